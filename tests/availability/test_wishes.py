from dataclasses import replace

import pytest

from apps.availability.checklist import describe_round
from apps.availability.links import find_link
from apps.availability.wishes import unread_wishes
from apps.catalog.problems import create_term, problem_of
from scheduler import load_example
from scheduler.rules import USUAL_RULES, RequestedFreeDay, TimePreferences, UnwantedPeriods
from tests.availability.terms import ASKED, fresh, open_round

REQUESTS = ["wants_free_day", "daily_limit"]


@pytest.mark.parametrize(
    ("rules", "unread"),
    [
        (USUAL_RULES, []),
        ([TimePreferences(weight=1, discouraged=5)], ["preferred", "avoided", *REQUESTS]),
        ([TimePreferences()], ["preferred", *REQUESTS]),
        ([UnwantedPeriods(weight=1), RequestedFreeDay(weight=1, enabled=False)], REQUESTS),
    ],
)
def test_a_wish_is_read_only_by_a_rule_that_weighs_it(department, rules, unread):
    assert list(unread_wishes(create_term(department, replace(ASKED, rules=tuple(rules))))) == unread


def test_wishes_that_no_rule_reads_are_named_until_the_office_adds_rules(department, office_client, client):
    term = create_term(department, load_example("itera"))
    open_round(term)
    link, overview = find_link(fresh(term.lecturers.first())), f"/terms/{term.pk}/availability/"

    def said():
        form = client.get(link).text
        return [
            "No rule of this term reads these wishes" in office_client.get(overview).text,
            "No rule of this term reads" in str(describe_round(term)),
            "does not take account of preferred times" in form,
            'name="wants_free_day"' not in form,
        ]

    before = len(problem_of(term).rules)
    assert said() == [True] * 4
    for _press in range(2):
        office_client.post(f"{overview}heed-wishes/")
    assert said() == [False] * 4
    assert [rule.weight for rule in problem_of(term).rules[before:]] == [10, 100, 100]
