from dataclasses import replace

from django.urls import reverse

from apps.api.tokens import issue_token
from apps.catalog.problems import create_term, problem_of
from apps.importing.drafts import load_draft
from apps.planning.measuring import measure_draft
from apps.planning.models import Draft
from apps.planning.verdicts import judge_draft
from apps.publishing.releases import publish
from scheduler import Timetable, check
from scheduler.rules import NoClashes
from tests.api.script import Script
from tests.planning.terms import MONDAY, PLACED, SMALL, draft_of, meet
from tests.scheduler.building import term as engine_term
from tests.scheduler.building import timed
from tests.scheduler.clock_terms import by_clock

ONE_DAY = Timetable(SMALL, (*PLACED.meetings[:2], meet("GEO A", MONDAY, 4, 1, "Ani", room="R2")))


def measured(draft):
    return measure_draft(draft, check(draft.timetable))


def test_a_draft_stands_beside_the_import_or_else_the_last_release(term, office_user):
    first = draft_of(term, PLACED)
    assert measured(first).baseline is None
    publish(first, office_user)
    assert measured(first).baseline is None

    second = draft_of(term, ONE_DAY)
    assert (measured(second).baseline.name, measured(second).comparison) == (
        "Release 1",
        ["Better: lecturers’ days.", "No figure is worse."],
    )

    imported = load_draft(term, ONE_DAY, "old.xlsx")
    assert (measured(first).baseline.name, measured(first).comparison) == (
        "From old.xlsx",
        ["Worse: lecturers’ days."],
    )
    assert measured(imported).baseline.name == "Release 1"


def test_the_baseline_is_measured_with_the_drafts_own_people(term):
    load_draft(term, PLACED, "old.xlsx")
    term.sections.get(course__code="GEO").groups.add(term.groups.get(name="1B"))
    term.lecturers.filter(name="Budi <b>&").update(name="Dr Budi")
    meetings = [
        replace(meeting, lecturers=("Dr Budi",)) if "Ani" not in meeting.lecturers else meeting
        for meeting in ONE_DAY.meetings
    ]

    figures = measured(draft_of(term, Timetable(problem_of(term), tuple(meetings)))).figures

    assert [(figure.name, figure.value, figure.before) for figure in figures[-2:]] == [
        ("student_days", 2, 3),
        ("lecturer_days", 2, 3),
    ]


def test_the_page_and_the_api_say_what_was_not_judged(department, office_client, office_user):
    problem = replace(SMALL, rules=tuple(rule for rule in SMALL.rules if not isinstance(rule, NoClashes)))
    term = create_term(department, problem)
    draft = draft_of(term, Timetable(problem, PLACED.meetings))
    api = Script(issue_token(department, office_user, "Tests"))

    page = office_client.get(reverse("planning:summary", args=[term.pk, draft.pk])).text
    verdict = api("GET", f"terms/{term.pk}/drafts/{draft.pk}/")["verdict"]

    [caution] = verdict["cautions"]
    assert caution.startswith("Nothing in this term keeps students’ classes apart") and caution in page
    seats = "Classes get a room with a seat for every student."
    assert {"sentence": seats, "reason": "No room has a number of seats."} in verdict["unjudged"]
    assert "No room has a number of seats." in page
    assert verdict["figures"][-1] == {
        "name": "lecturer_days",
        "title": "Lecturers’ days",
        "value": 3,
        "meaning": "Days with a class, added up over 2 lecturers.",
        "before": None,
        "trend": None,
    }


def test_a_proof_in_minutes_says_which_starts_it_holds_for():
    problem = engine_term(timed("ALG A", 100))
    complete, empty = check(by_clock(problem, ("ALG A", MONDAY, "08:00"))), check(Timetable(problem))

    details = [
        judge_draft(Draft(status="optimal", cost=0, bound=0, unplaced=0), complete).detail,
        judge_draft(Draft(status="impossible", cost=0, unplaced=1), empty).detail,
        judge_draft(Draft(status="feasible", cost=0, unplaced=0), complete).detail,
    ]

    assert ["the starting times that the term allows" in detail for detail in details] == [True, True, False]
