from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta

import pytest
from django.apps import apps
from django.core import serializers
from django.test import Client
from django.utils import timezone

from apps.availability import panels
from apps.availability.links import find_link
from apps.availability.models import Respondent, Round, today_in
from apps.catalog.models import Lecturer
from apps.catalog.problems import create_term
from scheduler import records
from scheduler.week import Period, Slot, Week, Weekday
from tests.availability.terms import ASKED, SITI, SITI_ESCAPED, answer_data, fresh, open_round

MONDAY = {"Monday": [1, 2, 3, 4]}


def stored(lecturer):
    columns = ["unavailable", "avoided", "preferred", "reason", "wants_free_day", "daily_limit"]
    return {name: value for name in columns if (value := getattr(fresh(lecturer), name))}


def dump():
    return serializers.serialize(
        "json", [row for one in apps.get_models() for row in one._default_manager.all()]
    )


def test_an_answer_needs_no_cookie_and_is_stored_and_logged(link, siti, term):
    fields = {"reason": "Clinic\r\nall day", "wants_free_day": "on", "daily_limit": "2"}
    data = answer_data(siti, fields, unavailable=MONDAY, preferred={"Tuesday": [1, 2]})

    response = Client(enforce_csrf_checks=True).post(link, data, follow=True)

    assert "Your answer is saved." in response.text
    assert stored(siti) == {
        "unavailable": MONDAY,
        "preferred": {"Tuesday": [1, 2]},
        "reason": "Clinic\nall day",
        "wants_free_day": True,
        "daily_limit": 2,
    }
    assert (term.changes.first().actor_name, fresh(siti).respondent.answered_by) == (SITI, "")


def test_confirming_the_week_as_it_is_counts_as_an_answer_and_outdates_nothing(client, link, siti, term):
    client.post(link, answer_data(siti))

    assert fresh(siti).respondent.answered_at
    assert fresh(siti).term.revision == term.revision


def test_a_scanner_changes_nothing_and_the_token_is_stored_nowhere(client, link):
    before = dump()

    responses = [client.head(link), client.get(link), client.get(link)]

    assert [(one.status_code, dict(one.cookies)) for one in responses] == [(200, {})] * 3
    assert dump() == before
    assert link.split("-")[-1].strip("/") not in before
    assert responses[1].headers["Referrer-Policy"] == "strict-origin"
    assert "no-store" in responses[1].headers["Cache-Control"]


def test_the_page_shows_their_own_teaching_and_nobody_elses_reason(client, link, term):
    term.lecturers.filter(name="Budi").update(reason="Dialysis")

    text = client.get(link).text

    assert all(words in text for words in (SITI_ESCAPED, "Algebra", "2+2", "May go to a colleague"))
    assert not any(words in text for words in (SITI, "Dialysis", "Budi"))
    assert "11 periods left, 4 to teach." in text


def test_other_apps_add_panels(client, link, monkeypatch):
    monkeypatch.setattr(panels, "_panels", [])
    panels.register_panel(lambda request, lecturer: f"The week of {lecturer.email}")

    assert "The week of siti@lecturers.example" in client.get(link).text


@pytest.mark.parametrize(
    "fault", ["cut short", "another lecturer", "too large", "expired", "lecturer deleted"]
)
def test_a_bad_link_opens_and_stores_nothing(client, link, siti, fault):
    data, long_ago = answer_data(siti, unavailable=MONDAY), date(2020, 1, 1)
    if fault == "expired":
        Round.objects.update(deadline=long_ago, links_until=long_ago)
    if fault == "lecturer deleted":
        siti.delete()
    link = {
        "cut short": link[:-2] + "/",
        "another lecturer": link.replace(f"_{siti.pk}-", f"_{(siti.pk or 0) + 1}-"),
        "too large": link.replace("_", "_" + "9" * 30),
    }.get(fault, link)

    for response in (client.get(link), client.post(link, data), client.post(f"{link}review/", data)):
        assert (response.status_code, "This link does not work" in response.text) == (404, True)
    assert not Lecturer.objects.exclude(unavailable={}).exists()


@pytest.mark.parametrize(("minute", "saved"), [((16, 59), True), ((17, 0), False)])
def test_the_deadline_ends_at_midnight_in_the_terms_zone(
    client, link, siti, round_, monkeypatch, minute, saved
):
    monkeypatch.setattr(timezone, "now", lambda: datetime.combine(round_.deadline, time(*minute), UTC))

    response = client.post(link, answer_data(siti, {"reason": "Clinic"}), follow=True)

    assert stored(siti) == ({"reason": "Clinic"} if saved else {})
    assert ("The form has closed" in response.text, "Clinic</textarea>" in response.text) == (not saved, True)


def test_after_the_deadline_the_answer_is_shown_and_the_form_is_not(client, link, siti, term):
    client.post(link, answer_data(siti, unavailable=MONDAY))
    Round.objects.update(deadline=today_in(term) - timedelta(days=1))

    text = client.get(link).text

    assert ("<b>Unavailable</b> on Monday" in text, "<form" in text) == (True, False)


def test_the_cap_refuses_and_keeps_the_marks_and_ignores_closed_periods(client, link, siti):
    Round.objects.update(cap=3)

    refused = client.post(link, answer_data(siti, unavailable=MONDAY))

    assert refused.context["form"].errors == {
        "marks": [
            "4 periods are marked unavailable, and the head office allows 3. "
            "Change at least 1 to “Rather not”."
        ]
    }
    assert (refused.text.count('data-tone="danger" selected'), stored(siti)) == (4, {})
    client.post(link, answer_data(siti, unavailable={"Wednesday": [1, 2, 3, 4]}))
    assert stored(siti) == {"unavailable": {"Wednesday": [1, 2, 3, 4]}}


def test_bad_input_is_named_beside_its_field_and_the_rest_stays(client, link, siti):
    response = client.post(link, answer_data(siti, {"daily_limit": "0", "reason": SITI}, avoided=MONDAY))

    assert list(response.context["form"].errors) == ["daily_limit"]
    assert response.text.count('data-tone="warning" selected') == 4
    assert (f"{SITI_ESCAPED}</textarea>" in response.text, stored(siti)) == (True, {})


def test_a_form_from_before_the_bells_changed_is_not_stored(client, link, siti, term):
    data = answer_data(siti, unavailable={"Monday": [1]})
    term.periods.create(start=time(7), end=time(7, 50))

    response = client.post(link, data)

    assert ("were changed after this page was opened" in response.text, stored(siti)) == (True, {})
    assert response.context["form"].answer.marks["unavailable"] == {Slot(Weekday.MONDAY, 2)}


def test_the_second_of_two_answers_is_told_and_can_then_replace_the_first(
    client, office_client, link, siti, overview
):
    mine = answer_data(siti, {"daily_limit": 1})
    office_client.post(f"{overview}{siti.pk}/", answer_data(siti, {"daily_limit": 2}))

    told = client.post(link, mine)

    assert "Siti Rahma changed this while you were editing it." in told.text
    assert stored(siti) == {"daily_limit": 2}
    client.post(link, mine | {"original": told.context["form"]["original"].value()})
    assert stored(siti) == {"daily_limit": 1}


def test_a_double_press_and_an_edit_of_the_name_are_no_conflict(client, link, siti):
    data = answer_data(siti, unavailable=MONDAY)
    Lecturer.objects.filter(pk=siti.pk).update(name="Siti", version=7)

    assert [client.post(link, data).status_code for _ in range(2)] == [302, 302]
    assert (fresh(siti).name, stored(siti)) == ("Siti", {"unavailable": MONDAY})


def test_the_review_warns_and_stores_nothing(client, link, siti):
    data = answer_data(siti, unavailable=MONDAY | {"Tuesday": [1, 2, 3, 4]})

    assert "3 periods for 4 periods of teaching" in client.post(f"{link}review/", data).text
    assert (stored(siti), Respondent.objects.count()) == ({}, 0)


@pytest.mark.parametrize(
    ("then", "own_department", "offered"),
    [
        ([("Dr Siti", "SITI@lecturers.example")], True, True),
        ([(SITI, "")], True, True),
        ([(SITI, "namesake@lecturers.example")], True, False),
        ([("Eka", "siti@lecturers.example"), ("Fitri", "siti@lecturers.example")], True, False),
        ([(SITI, "siti@lecturers.example")], False, False),
    ],
)
def test_last_terms_answer_follows_the_person_and_the_clock(
    client, department, other_department, then, own_department, offered
):
    week = Week(days=(Weekday.MONDAY, Weekday.FRIDAY), periods=(Period(time(8, 40), time(10, 20)),))
    marks = records.Availability(unavailable=frozenset(week.slots[1:]), preferred=frozenset(week.slots[:1]))
    people = [
        records.Lecturer(name=name, email=email, availability=marks, reason="Then") for name, email in then
    ]
    earlier = replace(ASKED, name="Even term", week=week, lecturers=tuple(people), sections=())
    for lecturer in create_term(department if own_department else other_department, earlier).lecturers.all():
        Respondent.objects.create(lecturer=lecturer, own_reason="Then")
    siti = open_round(create_term(department, ASKED)).term.lecturers.get(name=SITI)

    offer, started = client.get(find_link(siti)), client.get(find_link(siti), {"start": "last-term"})

    assert ("Start from the answer for Even term" in offer.text) == offered
    answer = started.context["form"].answer
    morning = {Slot(Weekday.MONDAY, period) for period in (1, 2, 3)}
    assert (answer.reason, answer.marks["preferred"]) == (("Then", morning) if offered else ("", set()))
    assert (answer.marks["unavailable"], stored(siti)) == (set(), {})
