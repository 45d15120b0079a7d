from dataclasses import replace

import pytest
from django.urls import reverse

from apps.catalog import checklist
from apps.catalog.checklist import Finding, Progress, State, list_steps, next_step
from apps.catalog.models import Course, Lecturer, Room, Section, Term
from apps.catalog.problems import create_term
from apps.catalog.term_pages.presets import PRESETS
from apps.planning.models import Draft, Run
from scheduler import records
from scheduler.problem import Problem
from tests.catalog.full_term import MONDAY_BELLS


def progress_of(term, key):
    return next(step.progress for step in list_steps(term) if step.key == key)


def test_the_steps_follow_the_term_as_it_is_filled_in(department):
    term = create_term(department, Problem(name="New", week=PRESETS["sunday-thursday"]))
    states = {step.key: step.progress.state for step in list_steps(term)}
    assert list(states) == ["week", "teaching", "rooms", "availability", "rules", "solve", "publish"]
    assert [states[key] for key in ("week", "rooms", "rules", "solve")] == [
        "done",
        "optional",
        "done",
        "to-do",
    ]
    assert next_step(list_steps(term)).key == "teaching"

    course = Course.objects.create(term=term, code="MA")
    section = Section.objects.create(term=term, course=course, name="A", credits=2, room_type="lab")
    teaching = progress_of(term, "teaching")
    assert (teaching.state, teaching.warnings) == ("started", [Finding("1 section has no lecturer.")])
    section.pool.add(Lecturer.objects.create(term=term, name="Ani"))
    Room.objects.create(term=term, name="Hall")
    step = next_step(list_steps(term))
    assert step.key == "rooms"
    assert step.progress.warnings == [Finding("Some sections need a room of type “lab”, and there is none.")]
    Room.objects.create(term=term, name="Lab", type="lab")
    assert progress_of(term, "rooms").state == "done"


def test_teaching_without_groups_warns_that_students_may_clash(department, office_client):
    term = create_term(department, Problem(name="New", week=PRESETS["monday-friday"]))
    course, ani = Course.objects.create(term=term, code="MA"), Lecturer.objects.create(term=term, name="Ani")
    for name in "AB":
        Section.objects.create(term=term, course=course, name=name, credits=2).lecturers.add(ani)
    [warning] = progress_of(term, "teaching").warnings
    assert warning.sentence == "No section has a student group, so students’ classes may clash."
    assert warning.sentence in office_client.get(reverse("planning:solve", args=[term.pk])).text
    term.sections.first().groups.add(year := term.groups.create(name="Year 1"))
    [warning] = progress_of(term, "teaching").warnings
    assert warning.sentence.startswith("No two sections have a student group in common")
    term.sections.last().groups.add(year)
    assert progress_of(term, "teaching").warnings == []
    term.rules.filter(kind="no_clashes").update(enabled=False)
    assert progress_of(term, "teaching").warnings == [
        Finding(
            "No rule keeps a student group’s classes apart, so they may clash.", f"/terms/{term.pk}/rules/"
        )
    ]


def test_the_checklist_and_the_counts_speak_in_minutes(department, office_client):
    week = replace(PRESETS["monday-friday"], day_bells=(MONDAY_BELLS,))
    sections = (
        records.Section(course="MA", name="A", credits=2, minutes=(700,)),
        records.Section(course="MA", name="Thesis", credits=6, needs_time=False, room_type="lab"),
    )
    courses, rooms = (records.Course(code="MA"),), (records.Room(name="Hall"),)
    problem = Problem(
        name="New", week=week, credit_minutes=50, courses=courses, rooms=rooms, sections=sections
    )
    term = create_term(department, problem)
    assert progress_of(term, "week").summary.endswith("The bells differ on Monday. A credit is 50 minutes.")
    assert progress_of(term, "teaching").warnings == [Finding("1 section has no lecturer.")]
    assert progress_of(term, "rooms").warnings == []
    [finding] = office_client.get(term.get_absolute_url()).context["findings"]
    assert finding.sentence == "MA A has a meeting of 700 minutes, and the week allows it no start."


def test_the_solve_step_follows_runs_and_drafts(term):
    def state():
        progress = progress_of(term, "solve")
        return progress.state, progress.action

    run = Run.objects.create(term=term, term_revision=1, problem={}, time_limit=5)
    assert state() == ("started", "Watch the progress")
    run.delete()
    figures = {"term_revision": 1, "problem": {}, "meetings": [], "cost": 0}
    Draft.objects.create(term=term, name="First", status="impossible", unplaced=1, **figures)
    assert state() == ("attention", "See why")
    Draft.objects.create(term=term, name="Second", status="feasible", unplaced=0, **figures)
    assert state() == ("done", "Open the timetable")
    term.revision += 1
    assert state() == ("attention", "Open the timetable")


@pytest.mark.parametrize(
    ("states", "expected"),
    [
        ("to-do to-do to-do", "availability"),
        ("to-do done to-do", "publish"),
        ("started done done", None),
        ("attention done to-do", "availability"),
    ],
)
def test_a_step_that_was_passed_over_does_not_hold_up_a_solved_term(states, expected):
    keys = ("availability", "solve", "publish")
    steps = [
        checklist.Step(key, key, Progress(State(state), "", "", ""))
        for key, state in zip(keys, states.split(), strict=True)
    ]
    assert getattr(next_step(steps), "key", None) == expected


def test_a_term_with_nothing_in_it_starts_at_its_week(department, office_client):
    term = Term.objects.create(department=department, name="New", slug="new")
    response = office_client.get(term.get_absolute_url())
    assert response.context["next_step"].progress.url == f"/terms/{term.pk}/week/bells/"
    assert response.text.count("button primary") == 1
    assert [
        office_client.get(f"/terms/{term.pk}/{page}").status_code for page in ("week/", "week/bells/")
    ] == [200, 200]


def test_the_home_page_shows_an_apps_step_and_the_terms_mistakes(term, office_client, monkeypatch):
    monkeypatch.setattr(checklist, "_steps", dict(checklist._steps))
    checklist.register_step("print", "Print")(
        lambda _: Progress(State.TO_DO, "Not yet.", "/print/", "Print it")
    )
    term.sections.filter(name="2 01").update(pattern=[9])
    response = office_client.get(term.get_absolute_url())
    assert response.context["steps"][-1].title == "Print"
    assert "a meeting of 9 periods is longer than any day" in response.text


@pytest.mark.parametrize(
    ("page", "tab"),
    [("", "Overview"), ("week/bells/", "Week"), ("rooms/add/", "Rooms"), ("drafts/", "Timetables")],
)
def test_the_nearest_tab_is_current(term, office_client, page, tab):
    request = office_client.get(f"/terms/{term.pk}/{page}").wsgi_request
    assert [one.label for one in checklist.list_tabs(term, request) if one.current] == [tab]
