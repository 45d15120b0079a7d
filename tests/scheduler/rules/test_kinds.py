"""What holds for every kind of rule."""

import re
from dataclasses import replace
from pathlib import Path

from scheduler import Status, rules, solve
from scheduler.rules.reference import reference
from scheduler.selections import Attendees
from tests.scheduler.building import section, term


def test_every_kind_has_a_test_here():
    source = "".join(path.read_text(encoding="utf-8") for path in Path(__file__).parent.glob("test_*.py"))
    assert set(rules.KINDS) - set(re.findall(r"def test_(\w+)\(", source)) == set()


def test_the_reference_is_current():
    page = Path(__file__).parents[3] / "docs" / "rules.md"
    assert page.read_text(encoding="utf-8") == reference(), (
        "python -m scheduler.rules.reference > docs/rules.md"
    )


def test_a_sentence_names_only_some_of_many_records():
    who = Attendees(lecturers=tuple("ABCDEFGHIJKLM"))
    assert (
        rules.NoClashes(who=who).sentence(term())
        == "Each of A, B, C, D, E, F and 7 more has one class at a time."
    )


def test_a_rule_that_is_switched_off_binds_nothing():
    rule = rules.AtOnce(limit=0)
    assert solve(term(section("ALG A"), rules=[rule])).status is Status.IMPOSSIBLE
    assert solve(term(section("ALG A"), rules=[replace(rule, enabled=False)])).status is Status.OPTIMAL
