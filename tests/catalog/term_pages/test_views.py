from dataclasses import replace
from datetime import date

import pytest

from apps.catalog.editing import save_record
from apps.catalog.models import Room, Term
from apps.catalog.problems import create_term, problem_of
from apps.catalog.term_pages.presets import PRESETS
from scheduler.problem import Problem
from scheduler.records import Availability
from scheduler.rules import StartsAt, starting_rules
from tests.catalog.full_term import FULL_TERM, SITI
from tests.catalog.pages import errors_of, inputs_of, submit
from tests.catalog.teaching.terms import column_of
from tests.planning.terms import PLACED, SMALL, draft_of


def test_each_preset_starts_a_term_with_the_starting_rules(department, office_client):
    for preset, week in PRESETS.items():
        typed = {"name": SITI, "preset": preset, "starts_on": "2027-02-01", "time_zone": "Asia/Jakarta"}
        response = submit(office_client, "/terms/add/", **typed)
        term = department.terms.first()
        assert response.url == term.get_absolute_url()
        assert problem_of(term) == Problem(
            name=SITI,
            week=week,
            starts_on=date(2027, 2, 1),
            time_zone="Asia/Jakarta",
            rules=starting_rules(week),
        )
        assert [(one.actor_name, one.action) for one in term.changes.all()] == [("Siti Rahma", "added")]


@pytest.mark.parametrize("keep", [False, True])
def test_a_copy_has_all_but_the_calendar_and_the_answers(term, office_client, keep):
    submit(office_client, "/terms/copy/", name="Next", keep_answers="on" * keep)
    siti = FULL_TERM.lecturers[-1]
    if not keep:
        siti = replace(siti, availability=Availability(), reason="", wants_free_day=False, daily_limit=None)
    undated = {"description": "", "starts_on": None, "ends_on": None, "holidays": ()}
    expected = replace(FULL_TERM, name="Next", lecturers=(*FULL_TERM.lecturers[:-1], siti), **undated)
    assert [problem_of(one) for one in term.department.terms.all()] == [expected, FULL_TERM]


def test_a_copy_keeps_a_typed_pattern_that_the_credits_would_give_too(department, office_client):
    term = create_term(department, SMALL)
    term.sections.filter(name="B").update(pattern=[2])
    submit(office_client, "/terms/copy/", name="Next")
    typed = column_of(department.terms.get(name="Next"), "pattern")
    assert typed == {"ALG A": "", "ALG B": "2", "GEO A": ""}


def test_another_departments_term_cannot_be_copied(term, other_department, other_office_client):
    assert other_office_client.get("/terms/copy/").url == "/terms/add/"
    create_term(other_department, FULL_TERM)
    assert list(errors_of(submit(other_office_client, "/terms/copy/", name="N", source=term.pk))) == [
        "source"
    ]


def test_a_term_with_mistakes_is_not_copied_and_they_are_named(term, office_client):
    term.sections.filter(name="2 01").update(pattern=[9])
    errors = errors_of(submit(office_client, "/terms/copy/", name="Next"))["__all__"]
    assert (
        errors[1]
        == 'section "MA 2 01", pattern: a meeting of 9 periods is longer than any day, which has 4 periods'
    )
    assert Term.objects.count() == 1


@pytest.mark.parametrize("page", ["add/", "copy/", "{}/settings/"])
def test_a_bad_calendar_stays_typed_with_a_message_beside_its_field(term, office_client, page):
    path = f"/terms/{page.format(term.pk)}"
    typed = {"name": "A\tB", "starts_on": "2027-02-01", "ends_on": "2027-01-01"}
    response = submit(office_client, path, **typed)
    assert errors_of(response) == {
        "name": ["Write one line of ordinary text."],
        "ends_on": ["The last day is before the first."],
    }
    assert typed.items() <= inputs_of(response).items()
    assert list(errors_of(submit(office_client, path, name="A", time_zone="Mars/Olympus"))) == ["time_zone"]
    assert [problem_of(one) for one in Term.objects.all()] == [FULL_TERM]


def test_settings_are_saved_without_undoing_the_terms_revision(term, office_client):
    path = f"/terms/{term.pk}/settings/"
    opened = office_client.get(path)
    save_record(Room(term=term, name="New"), "Budi")
    submit(office_client, path, opened, name="Renamed", time_zone="Asia/Jakarta")
    term.refresh_from_db()
    assert (term.name, term.slug, term.time_zone, term.revision) == ("Renamed", "full", "Asia/Jakarta", 3)


def test_the_longest_meeting_must_fit_a_day(term, office_client):
    term.sections.filter(name="2 01").update(credits=5)
    response = submit(office_client, f"/terms/{term.pk}/settings/", longest_meeting=5)
    assert errors_of(response) == {"longest_meeting": ["A day has only 4 periods."]}


def test_a_term_is_deleted_by_its_name_unless_it_has_just_changed(term, office_client):
    kept, path = create_term(term.department, FULL_TERM), f"/terms/{term.pk}/delete/"
    opened = office_client.get(path)
    assert {("Lecturers", 4), ("Sections", 2)} <= set(opened.context["contents"])
    assert list(errors_of(submit(office_client, path, name="yes"))) == ["name"]
    save_record(Room(term=term, name="New"), "Budi")
    assert submit(office_client, path, opened, name=term.name).url == path
    assert submit(office_client, path, name=term.name).url == "/terms/"
    assert list(Term.objects.all()) == [kept]
    assert problem_of(kept) == FULL_TERM


def test_a_term_is_not_deleted_with_a_draft_that_was_never_counted(department, office_client):
    term = create_term(department, SMALL)
    opened = office_client.get(path := f"/terms/{term.pk}/delete/")
    draft_of(term, PLACED)
    assert submit(office_client, path, opened, name=term.name).url == path


def test_a_browsers_line_ends_do_not_change_a_description(department, office_client):
    term = create_term(department, replace(SMALL, description="Two\nlines"))
    assert submit(office_client, f"/terms/{term.pk}/settings/", description="Two\r\nlines").status_code == 302
    assert Term.objects.get().revision == term.revision


def test_meetings_are_not_split_under_a_fixed_time(department, office_client):
    fixed = StartsAt(section=SMALL.sections[0].key, day=SMALL.week.days[0], period=1, length=2)
    term = create_term(department, replace(SMALL, rules=(fixed,)))
    term.sections.update(pattern=[])
    errors = errors_of(submit(office_client, f"/terms/{term.pk}/settings/", longest_meeting=1))
    assert "This would break the rule “A fixed or wanted time”" in str(errors["longest_meeting"])
