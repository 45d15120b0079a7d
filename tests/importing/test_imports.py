import io
from dataclasses import replace
from datetime import timedelta

import openpyxl
import pytest
from django.utils import timezone

from apps.catalog.changes import log_change, touch_term
from apps.catalog.log import entries_of
from apps.catalog.models import Action
from apps.catalog.problems import create_term, problem_of
from apps.catalog.term_pages.presets import PRESETS
from apps.importing.demo import import_example
from apps.importing.imports import TermChanged, apply_import, plan_import
from apps.planning.verdicts import judge_draft
from scheduler import InputError, check
from scheduler.examples import example_workbook
from scheduler.formats.spreadsheets import Choices
from scheduler.formats.spreadsheets.export import write_workbook
from scheduler.formats.spreadsheets.importing import import_spreadsheet, new_term
from scheduler.records import Availability, Lecturer
from scheduler.rules import NoRoomClashes, starting_rules
from tests.catalog.full_term import FULL_TERM
from tests.importing.terms import CLASHING, NEXT, SHIFTS
from tests.scheduler import building
from tests.scheduler.building import MON, section, slots
from tests.scheduler.formats.spreadsheets.files import SAMPLES, as_text

LATE_WEEK = "Jumat | 08.00-09.40 | M5 | Peluang | Pagi | 3 | 2 | Dewi | R1"


def plan(term, table, columns=None, **answers):
    content = table if isinstance(table, bytes) else as_text(table).encode()
    return plan_import(term, content, "", Choices(answers, columns or {}))


def state(term):
    term.refresh_from_db()
    return problem_of(term), term.revision, term.changes.count(), term.drafts.count()


def counts(planned):
    return {
        one.kind: (len(one.added), len(one.changed), one.left_alone)
        for one in planned.tallies
        if one.added or one.changed
    }


@pytest.mark.parametrize(
    "name", ["faculty-list.xls", "section-in-name.xlsx", "horario.csv", "turmas.xlsx", "pasted.txt"]
)
def test_a_plan_writes_nothing_and_a_second_import_changes_nothing(term, name):
    content, empty = (SAMPLES / name).read_bytes(), state(term)
    first = plan(term, content)
    assert state(term) == empty
    draft = apply_import(first, "Siti")
    imported = state(term)
    assert {one.key: (one.credits, set(one.lecturers)) for one in imported[0].sections} == {
        key: (one["credits"], set(one["lecturers"])) for key, one in first.reading.contents.sections.items()
    }
    second = plan(term, content)
    assert (second.changes_term, second.adds_draft, apply_import(second, "Siti")) == (False, False, draft)
    assert state(term) == imported


def test_a_failure_at_the_last_step_undoes_all_of_it(term, monkeypatch):
    before = state(term)
    monkeypatch.setattr("apps.importing.imports.load_draft", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        apply_import(plan(term, CLASHING), "Siti")
    assert (state(term), term.imported_files.count()) == (before, 0)


def test_an_open_question_an_error_or_a_later_edit_stops_the_import(term):
    for table, obstacle in [
        ("Kode | Kelas\nA1 | A", "credits: The file gives no credits"),
        ("Kode | SKS\nA1 | x", "row 2, column B"),
    ]:
        with pytest.raises(InputError, match=obstacle):
            apply_import(plan(term, table), "Siti")
    planned = plan(term, CLASHING)
    touch_term(term)
    with pytest.raises(TermChanged):
        apply_import(planned, "Siti")
    assert not term.sections.exists()


def test_a_timetable_becomes_a_draft_with_its_clashes(term):
    draft = apply_import(plan(term, CLASHING), "Siti")
    (clash,) = check(draft.timetable).broken
    assert (clash.subject.name, [str(one.section) for one in clash.meetings]) == (
        "Dr. Ani Lestari, M.Si.",
        ["MA101 A", "MA102 A"],
    )
    assert (draft.out_of_date, draft.unplaced, judge_draft(draft).headline) == (False, 0, "Needs repair")
    mended = apply_import(plan(term, CLASHING.replace("      | 08.20", "Jumat | 08.20")), "Siti")
    assert judge_draft(mended).headline == "Complete, as imported"


def test_new_bells_carry_marks_over_by_the_clock(department):
    ani = Lecturer(name="Ani", availability=Availability(unavailable=slots(MON, 2)))
    term = create_term(department, building.term(lecturers=[ani]))
    planned = plan(term, CLASHING)
    assert planned.week_effects == []
    apply_import(planned, "Siti")
    stored = problem_of(term)
    marked = stored.lecturer_named["Ani"].availability.unavailable
    assert (marked, stored.week.describe(marked)) == (slots(MON, 3), "on Monday at 09:00–10:00")


def test_an_export_fills_an_empty_term(department):
    term = create_term(
        department, building.term(week=FULL_TERM.week, longest_meeting=FULL_TERM.longest_meeting)
    )
    apply_import(plan(term, write_workbook(FULL_TERM)), "Siti")
    stored = problem_of(term)
    assert (stored.sections, stored.groups, stored.rooms) == (
        FULL_TERM.sections,
        FULL_TERM.groups,
        FULL_TERM.rooms,
    )


def test_export_edit_import(department):
    sections = section("ALG 01", 2, by="Ani", groups="Y1"), section("GEO A", 1, by="Budi"), section("OLD A")
    term = create_term(department, building.term(*sections))
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(before := problem_of(term))))
    book["Teaching"]["D2"], book["Teaching"]["E2"], book["Lecturers"]["B2"] = (
        3,
        "Budi; Citra",
        "ani@example.org",
    )
    book["Teaching"].delete_rows(4)
    book["Groups"]["B2"] = "All"
    book["Availability"].append(["Budi", None, None, "Monday", "08:00", "10:00", "unavailable"])
    book.save(saved := io.BytesIO())
    assert plan(term, saved.getvalue()).removed == []

    planned = plan(term, saved.getvalue(), remove="delete")
    assert counts(planned) == {"groups": (1, 1, 0), "lecturers": (1, 2, 0), "sections": (0, 1, 1)}
    apply_import(planned, "Siti")
    (ani, budi), (year,) = before.lecturers, before.groups
    assert problem_of(term) == replace(
        before,
        sections=(section("ALG 01", 2, 1, by="Budi Citra", groups="Y1"), sections[1]),
        lecturers=(
            replace(ani, email="ani@example.org"),
            replace(budi, availability=Availability(unavailable=slots(MON, 1, 2))),
            Lecturer(name="Citra"),
        ),
        groups=(replace(year, parent="All"), replace(year, name="All")),
    )
    assert list(term.sections.values_list("version", flat=True)) == [2, 1]
    (entry,) = entries_of(term.changes.filter(label="ALG 01"))
    assert entry.differences == [
        ("Credits", "2", "3"),
        ("Meetings", "2", "2+1"),
        ("Lecturers", "Ani", "Budi; Citra"),
    ]


def test_a_department_is_not_asked_twice_and_another_learns_nothing(term, other_department):
    table = "Was | Kelas | SKS | Dosen\nA1 | A | 2 | Budi Santoso\nA2 | A | 2 | Budi Santosa"
    (question,) = plan(term, table, {"A": "code"}).findings.questions.values()
    apply_import(plan(term, table, {"A": "code"}, **{question.key: next(iter(question.options))}), "Siti")
    later = plan(create_term(term.department, building.term()), table.replace("A2", "A3"))
    assert counts(later) == {"lecturers": (1, 0, 0), "courses": (2, 0, 0), "sections": (2, 0, 0)}
    assert not plan(create_term(other_department, building.term()), table).ready


def test_the_log_of_an_import_is_what_single_entries_would_be(term, office_user):
    def last_entry():
        entry = term.changes.values()[0]
        assert abs(entry.pop("made_at") - timezone.now()) < timedelta(minutes=10)
        return entry | {"id": None}

    def imported(seats):
        apply_import(plan_import(term, f"Ruang,Kapasitas\nR'1 %s,{seats}".encode()), office_user)
        return last_entry()

    def logged(action, old, new):
        log_change(term, office_user, action, term.rooms.get(name="R'1 %s"), old=old, new=new)
        return last_entry()

    assert imported(30) == logged(Action.ADDED, {}, {"name": "R'1 %s", "seats": "30"})
    assert imported(40) == logged(Action.CHANGED, {"seats": "30"}, {"seats": "40"})


@pytest.mark.parametrize("preset", PRESETS)
def test_all_that_is_learnt_is_stored_whatever_week_a_new_term_began_with(department, preset):
    week = PRESETS[preset]
    term = create_term(department, replace(new_term("-"), week=week, rules=starting_rules(week)))
    expected = import_spreadsheet(content := as_text(SHIFTS.replace("Rabu ", "Kamis") + LATE_WEEK).encode())

    draft = apply_import(plan(term, content), "Siti")

    stored = state(term)
    assert (stored[0], draft.timetable) == (expected.problem, expected.timetable)
    again = plan(term, content)
    assert (again.changes_term, again.adds_draft, apply_import(again, "Siti")) == (False, False, draft)
    assert state(term) == stored


def test_a_rule_that_an_import_adapts_keeps_its_place_and_is_logged(term):
    before = list(term.rules.values_list("kind", "pk"))
    apply_import(plan(term, SHIFTS), "Siti")

    after = list(term.rules.values_list("kind", "pk"))[: len(before)]
    assert [old[0] for old, new in zip(before, after, strict=True) if old != new] == [NoRoomClashes.kind]
    assert [kind for kind, _ in after] == [kind for kind, _ in before]
    logged = term.changes.filter(label__startswith="Each room").values_list("action", flat=True)
    assert sorted(logged) == sorted([Action.ADDED, Action.DELETED])


def test_corrections_and_rows_left_out_hold_when_the_file_comes_again(term):
    apply_import(
        plan(term, example_workbook(), **{"credit-minutes": "45", _key_of(term, "TM4101 A"): "skip"}), "Siti"
    )

    again = plan(term, example_workbook())

    assert (problem_of(term).credit_minutes, term.courses.filter(code="TM4101").count()) == (45, 0)
    assert (again.changes_term, again.adds_draft) == (False, False)


def _key_of(term, label):
    rows = plan(term, example_workbook()).reading.contents.first_rows
    return next(row.key for key, row in rows.items() if str(key) == label)


def test_a_list_follows_the_departments_latest_timetable_that_it_resembles(department, other_department):
    def new(owner=department):
        return create_term(owner, new_term("Next"))

    def rooms(planned):
        return {edit.key for tally in planned.tallies if tally.kind == "rooms" for edit in tally.added}

    import_example(department, "Siti")
    mechanical, unrelated = department.terms.get(), new()
    apply_import(plan(unrelated, SHIFTS), "Siti")
    apply_import(plan(new(), NEXT, habits="no"), "Siti")  # it has no timetable
    term = new()

    assert rooms(plan(new(other_department), NEXT)) == set()
    assert rooms(plan(term, NEXT, **{"last-term": str(unrelated.pk), "habits": "yes"})) == {"Gedung B", "R1"}
    apply_import(plan(term, NEXT), "Siti")
    expected = import_spreadsheet(
        as_text(NEXT).encode(), term=new_term("Next"), previous=problem_of(mechanical)
    )
    assert problem_of(term) == expected.problem
    assert not plan(term, NEXT).changes_term
