from dataclasses import replace
from datetime import time
from html.parser import HTMLParser

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.catalog.editing import delete_record
from apps.catalog.problems import create_term, problem_of
from apps.catalog.rule_editor.reading import example_of
from apps.catalog.rules import rule_of
from apps.catalog.week_editor.changing import change_week
from scheduler import rules
from scheduler.selections import Attendees
from scheduler.week import Period
from tests.catalog.full_term import CLOCK_TERM, SITI
from tests.catalog.teaching.terms import SMALL, large


def url(name, term, *args, **query):
    return reverse(f"catalog:{name}", args=[term.pk, *args], query=query)


class Sent(HTMLParser):
    """What a browser would send if the page's form were saved as it stands."""

    def __init__(self, response):
        super().__init__()
        self.data, self.select = {}, None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        held = dict(attributes)
        if tag == "select":
            self.select = held["name"]
        if tag == "option" and "selected" in held:
            self.data.setdefault(self.select, []).append(held["value"])
        if tag == "input" and ("checked" in held or held["type"] not in ("checkbox", "radio")):
            self.data.setdefault(held["name"], []).append(
                held.get("value", "on" if "checked" in held else "")
            )


def fill(client, address, **typed):
    return client.post(address, Sent(client.get(address)).data | typed)


def sentences(response):
    return [line.reading.sentence for line in response.context["page"]]


@pytest.fixture
def small(department):
    return create_term(department, SMALL)


def test_every_kind_is_offered_opened_and_saved(office_client, department):
    examples = [example_of(kind, SMALL) for kind in rules.KINDS.values()]
    assert [kind for kind, rule in zip(rules.KINDS, examples, strict=True) if rule is None] == []
    term = create_term(department, replace(SMALL, rules=tuple(examples)))
    offered = office_client.get(url("rule-kinds", term)).text
    for row, rule in zip(list(term.rules.all()), examples, strict=True):
        new = url("add-rule", term, row.kind)
        assert f'href="{new}"' in offered
        blank, filled = (
            Sent(office_client.get(address)).data for address in (new, url("rule", term, row.pk))
        )
        office_client.post(new, blank | filled)
        assert (term.rules.last() != row, rule_of(term.rules.last())) == (True, rule)
    assert term.rules.count() == 2 * len(rules.KINDS)


def test_every_parameter_survives_being_saved(office_client, clock_term):
    for row in clock_term.rules.all():
        fill(office_client, url("rule", clock_term, row.pk), note="Seen")
    assert problem_of(clock_term).rules == tuple(replace(rule, note="Seen") for rule in CLOCK_TERM.rules)


def test_an_allowed_overlap_has_no_importance(office_client, small):
    address = url("add-rule", small, "may_overlap")
    assert "importance" not in Sent(office_client.get(address)).data
    fill(office_client, address, importance="100")
    assert rule_of(small.rules.last()) == rules.MayOverlap()


def test_saving_untouched_outdates_no_draft(office_client, small):
    assert fill(office_client, url("rule", small, small.rules.last().pk)).url == url("rules", small)
    assert (small.changes.count(), small.rules.last().version) == (0, 1)


@pytest.mark.parametrize(
    ("typed", "weight", "words"),
    [
        ({"importance": "required", "weight": "nonsense"}, None, "Required"),
        ({"importance": "100", "weight": "7"}, 100, "Important"),
        ({"importance": "exact", "weight": "7"}, 7, "Weight 7"),
    ],
)
def test_importance(office_client, small, typed, weight, words):
    fill(office_client, url("add-rule", small, "classes_per_day"), limit="2", **typed)
    assert rule_of(small.rules.last()) == rules.ClassesPerDay(limit=2, weight=weight)
    assert {"field": "Importance", "old": "", "new": words} in small.changes.get().differences


def test_what_the_other_role_had_is_left_out(office_client, small):
    typed = {"who.role": "groups", "who.years": "1, 2", "who.lecturers": small.lecturers.first().pk}
    fill(office_client, url("add-rule", small, "no_clashes"), **typed)
    assert rule_of(small.rules.last()) == rules.NoClashes(who=Attendees(role="groups", years=(1, 2)))


def test_mistakes_stand_beside_their_fields(office_client, small, other_department):
    section, theirs = small.sections.first().pk, create_term(other_department, SMALL).sections.first().pk
    cases = [
        (
            "starts_at",
            {"section": section, "day": "Monday", "period": "08:00", "length": 5},
            "length",
            "MA10 A has no meeting of 5 periods.",
        ),
        ("back_to_back", {"first": section, "second": section}, "second", "Choose two different sections."),
        (
            "back_to_back",
            {"first": section, "second": theirs},
            "second",
            "That is not in this term. It may just have been deleted. Choose again.",
        ),
        ("different_days", {"sections.years": "1, x"}, "sections.years", "Enter a whole number."),
        (
            "different_days",
            {"sections.credits": "1.234"},
            "sections.credits",
            "May have at most two decimals.",
        ),
        ("different_days", {"importance": "exact"}, "weight", "Enter a number from 1 to 1000000."),
        ("avoid_times", {}, "times", "Mark at least one period."),
    ]
    for kind, typed, field, cause in cases:
        response = fill(office_client, url("add-rule", small, kind), note=SITI, **typed)
        form = response.context["form"]
        assert (form.errors, Sent(response).data["note"]) == ({field: [cause]}, [SITI])
        assert field not in [folded.name for part in form.parts() for folded, _ in part.folded]
    assert problem_of(small) == SMALL


def test_the_second_editor_is_told(office_client, small):
    address = url("rule", small, small.rules.first().pk)
    opened = Sent(office_client.get(address)).data
    office_client.post(address, opened | {"importance": "10"})
    response = office_client.post(address, opened | {"importance": "100"})
    assert response.context["form"].conflict.differences == [
        ("How much it matters", "Nice to have", "Important")
    ]
    assert small.rules.first().weight == 10
    office_client.post(address, Sent(response).data)
    assert small.rules.first().weight == 100


@pytest.mark.parametrize("keeps_the_bell", [True, False])
def test_a_time_chosen_before_the_bells_changed_is_that_time_or_none(office_client, small, keeps_the_bell):
    address, week = url("add-rule", small, "starts_at"), SMALL.week
    chosen = Sent(office_client.get(address)).data | {
        "section": small.sections.last().pk,
        "day": "Friday",
        "period": "10:00",
    }
    later = week.periods if keeps_the_bell else (*week.periods[:2], *week.periods[3:])
    change_week(small, "Budi", week.days, (Period(time(7), time(7, 50)), *later))

    response = office_client.post(address, chosen)

    if keeps_the_bell:
        assert problem_of(small).week.period(rule_of(small.rules.last()).period).start == time(10)
    else:
        assert "no longer has 10:00" in response.context["form"].errors["period"][0]
        assert small.rules.count() == len(SMALL.rules)


def test_a_changed_rule_is_not_deleted_unseen(office_client, small):
    row = small.rules.last()
    office_client.post(url("switch-rule", small, row.pk), {"enabled": "off"})
    response = office_client.post(url("delete-rule", small, row.pk), {"version": row.version})
    assert (response.context["stale"], small.rules.last().enabled) == (True, False)
    office_client.post(url("delete-rule", small, row.pk), Sent(response).data)
    assert problem_of(small).rules == SMALL.rules[:-1]


def test_a_rule_that_the_week_outgrew_can_be_found_and_put_right(office_client, small):
    row = small.rules.last()
    small.rules.filter(pk=row.pk).update(parameters={"day": "Sunday", "period": 9})
    [line] = office_client.get(url("rules", small, show="mistakes")).context["page"]
    causes = ["Sunday is not a teaching day", "there is no period 9: a day has 6 periods"]
    assert (line.pk, line.reading.mistakes) == (row.pk, causes)
    assert list(fill(office_client, url("rule", small, row.pk)).context["form"].errors) == ["day", "period"]
    fill(office_client, url("rule", small, row.pk), day="Monday", period="08:00", length=1)
    assert problem_of(small) == SMALL


def test_a_long_list_is_paged_and_searched_in_as_many_queries(office_client, department):
    counts = []
    for problem in (large(10, rules=1), large(300, rules=1500)):
        term = create_term(department, problem)
        with CaptureQueriesContext(connection) as queries:
            response = office_client.get(url("rules", term))
        counts.append(len(queries))
    assert (counts[0], len(sentences(response))) == (counts[1], 50)
    found = office_client.get(url("rules", term, q="c74 friday", family="times", show="required"))
    assert sentences(found) == [problem.rules[-1].sentence(problem)] * 5


def test_another_departments_rules_are_out_of_reach(other_office_client, other_department, small):
    own, pk = create_term(other_department, SMALL), small.rules.first().pk
    addresses = [
        url(name, term, pk) for name in ("rule", "switch-rule", "delete-rule") for term in (own, small)
    ]
    addresses += [url(name, small, "no_clashes") for name in ("add-rule", "rule-sentence")]
    assert {other_office_client.post(address).status_code for address in addresses} == {404}
    assert {other_office_client.get(url(name, small)).status_code for name in ("rules", "rule-kinds")} == {
        404
    }


def test_names_that_a_sentence_leaves_out_are_searched_and_logged(office_client, department):
    term = create_term(department, large(40))
    fill(
        office_client,
        url("add-rule", term, "no_clashes"),
        **{"who.lecturers": [one.pk for one in term.lecturers.all()]},
    )
    [sentence] = sentences(office_client.get(url("rules", term, q="L9")))
    logged = {one["field"]: one["new"] for one in term.changes.get().differences}
    assert ("L9" in sentence, logged["Also named"][-6:]) == (False, "L8, L9")


def test_a_rule_deleted_meanwhile_keeps_what_was_typed_and_can_be_added_again(office_client, small):
    row = small.rules.last()
    address = url("rule", small, row.pk)
    typed = Sent(office_client.get(address)).data | {"note": SITI}
    delete_record(row, "Budi")

    response = office_client.post(address, typed)

    assert response.context["form"].non_field_errors()[0] == "Budi deleted this while you were editing it."
    assert (problem_of(small).rules, office_client.get(address).status_code) == (SMALL.rules[:-1], 404)
    onward = url("add-rule", small, row.kind)
    assert f'action="{onward}' in response.text
    office_client.post(onward, Sent(response).data)
    assert problem_of(small).rules == (*SMALL.rules[:-1], replace(SMALL.rules[-1], note=SITI))
