from dataclasses import replace

import pytest

from apps.catalog.changes import StaleEdit
from apps.catalog.models import Rule
from apps.catalog.problems import create_term, problem_of, snapshot_of
from apps.catalog.rules import rule_of, save_rule
from scheduler.errors import InputError
from scheduler.fields import SectionKey
from scheduler.rules import AtOnce, BackToBack, NoClashes
from scheduler.selections import Attendees, Sections
from tests.catalog.full_term import ALGEBRA, FULL_TERM, STATISTICS


def test_every_kind_is_added_at_the_end_and_read_back(department):
    term = create_term(department, replace(FULL_TERM, rules=()))
    for rule in FULL_TERM.rules:
        assert rule_of(save_rule(term, rule)) == rule
    assert snapshot_of(term) == (FULL_TERM, 1 + len(FULL_TERM.rules))


def test_names_are_stored_only_as_foreign_keys(term):
    row = save_rule(term, AtOnce(sections=Sections(courses=("MA",), years=(2,)), limit=1))
    assert row.parameters == {"sections": {"years": [2]}, "limit": 1}
    assert list(row.targets.values_list("path", "course__code")) == [("sections.courses", "MA")]


def test_a_rule_follows_a_rename(term):
    row = save_rule(term, BackToBack(first=ALGEBRA, second=STATISTICS))
    term.courses.filter(code="MA 2").update(code="AL")
    assert rule_of(row) == BackToBack(first=SectionKey("AL", "01"), second=STATISTICS)


def test_a_changed_rule_keeps_its_place_and_none_of_its_old_targets(term):
    first, _, *rest = FULL_TERM.rules
    changed = NoClashes(who=Attendees(lecturers=("Ani",)))
    row = save_rule(term, changed, term.rules.all()[1])
    assert problem_of(term).rules == (first, changed, *rest)
    assert (row.version, term.revision) == (2, 2)


def test_the_second_of_two_editors_is_told(term):
    mine, theirs = term.rules.first(), term.rules.first()
    save_rule(term, NoClashes(weight=1), theirs)
    with pytest.raises(StaleEdit):
        save_rule(term, NoClashes(weight=2), mine)
    assert rule_of(term.rules.first()) == NoClashes(weight=1)


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (NoClashes(who=Attendees(lecturers=("Zed",))), 'who.lecturers: the term has no lecturer "Zed"'),
        (NoClashes(weight=0), "weight: must be at least 1, not 0"),
        (BackToBack(first=ALGEBRA, second=ALGEBRA), "second: choose two different sections"),
    ],
)
def test_a_faulty_rule_changes_nothing(term, rule, message):
    with pytest.raises(InputError) as refusal:
        save_rule(term, rule, term.rules.first())
    assert str(refusal.value) == message
    assert snapshot_of(term) == (FULL_TERM, 1)


def test_another_terms_rule_is_not_replaced(term, other_department):
    other = create_term(other_department, FULL_TERM)
    with pytest.raises(Rule.DoesNotExist):
        save_rule(term, NoClashes(weight=1), other.rules.first())
    assert problem_of(other) == FULL_TERM
