from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import escape

from apps.catalog.changes import draft_change
from apps.catalog.editing import delete_record, save_record
from apps.catalog.models import Change, Course, Group, Holiday, Lecturer, Programme, Room, Section
from apps.catalog.painter import ROOM_BRUSHES, PainterWidget
from apps.catalog.problems import create_term, problem_of
from scheduler.problem import Problem
from tests.catalog.full_term import FULL_TERM, SITI
from tests.catalog.pages import errors_of, inputs_of, submit

KINDS = ["courses", "lecturers", "groups", "programmes", "rooms", "holidays"]
NAME = f"Dr {SITI}"
ADDED = {
    "courses": ({"code": NAME, "year": "2", "tags": "b, a,,b"}, {"year": 2, "tags": ["a", "b"]}),
    "lecturers": ({"name": NAME, "max_load": "7.5"}, {"max_load": Decimal("7.5")}),
    "groups": ({"name": NAME, "marks-sunday-0900-0950": "avoided"}, {"avoided": {"Sunday": [2]}}),
    "programmes": ({"name": f" {NAME} "}, {"name": NAME}),
    "rooms": ({"name": NAME, "marks-sunday": "unavailable"}, {"unavailable": {"Sunday": [1, 2, 3, 4]}}),
    "holidays": ({"name": NAME, "starts_on": "2027-04-01"}, {"ends_on": date(2027, 4, 1)}),
}


def names_in(response):
    return [str(record) for record, _ in response.context["rows"]]


@pytest.mark.parametrize("kind", KINDS)
def test_a_record_is_added_listed_and_deleted_with_its_name_kept_as_text(term, office_client, kind):
    base, (typed, stored) = f"/terms/{term.pk}/{kind}/", ADDED[kind]
    assert submit(office_client, f"{base}add/", **typed).url == base
    record = getattr(term, kind).last()
    assert {name: getattr(record, name) for name in stored} == stored
    for path in (base, f"{base}{record.pk}/", f"{base}{record.pk}/delete/", f"/terms/{term.pk}/log/"):
        text = office_client.get(path).text
        assert escape(NAME) in text
        assert "<b>" not in text
    assert submit(office_client, f"{base}{record.pk}/delete/").url == base
    assert problem_of(term) == FULL_TERM
    assert [(one.action, one.label) for one in term.changes.all()] == [("deleted", NAME), ("added", NAME)]


def test_saving_every_form_untouched_changes_nothing(term, office_client):
    term.rooms.update(tags=["first floor, east"])
    before = problem_of(term)
    for kind in KINDS:
        for record in getattr(term, kind).all():
            assert submit(office_client, f"/terms/{term.pk}/{kind}/{record.pk}/").status_code == 302
    assert submit(office_client, f"/terms/{term.pk}/week/").status_code == 302
    assert submit(office_client, f"/terms/{term.pk}/week/bells/").status_code == 302
    assert (problem_of(term), term.changes.count()) == (before, 0)


BAD = [
    ("courses", {"code": "MA"}, "code", "This term already has a course with the code “MA”."),
    ("courses", {"code": "X", "year": "21"}, "year", "Enter a number from 1 to 20."),
    ("courses", {"code": "X", "tags": "t" * 201}, "tags", "Use at most 200 characters."),
    ("lecturers", {"name": SITI}, "name", f"This term already has a lecturer called “{SITI}”."),
    ("lecturers", {"name": "A", "email": "a@"}, "email", "Enter a valid email address."),
    (
        "lecturers",
        {"name": "A", "min_load": "3", "max_load": "2"},
        "min_load",
        "The lowest load is above the highest.",
    ),
    (
        "lecturers",
        {"name": "A; B"},
        "name",
        "A name may not contain a semicolon, which stands between lecturers.",
    ),
    ("groups", {"name": "Lab A"}, "name", "This term already has a group called “Lab A”."),
    ("groups", {"name": "a\tb"}, "name", "Write one line of ordinary text."),
    ("programmes", {"name": "Pure"}, "name", "This term already has a programme called “Pure”."),
    ("programmes", {"name": " "}, "name", "This field is required."),
    ("rooms", {"name": "Hall"}, "name", "This term already has a room called “Hall”."),
    ("rooms", {"name": "R", "seats": "9" * 30}, "seats", "Enter a number from 0 to 100000."),
    ("rooms", {"name": "R", "seats": "many"}, "seats", "Enter a whole number."),
    (
        "holidays",
        {"starts_on": "2027-04-02", "ends_on": "2027-04-01"},
        "ends_on",
        "The last day is before the first.",
    ),
]


def test_bad_input_stays_typed_with_a_message_beside_its_field(term, office_client):
    for kind, typed, field, message in BAD:
        response = submit(office_client, f"/terms/{term.pk}/{kind}/add/", **typed)
        assert errors_of(response) == {field: [message]}
        assert f'id="id_{field}_error"><p>{escape(message)}</p>' in response.text
        assert typed.items() <= inputs_of(response).items()
    assert problem_of(term) == FULL_TERM


def test_groups_are_listed_nested_and_cannot_form_a_cycle(term, office_client):
    year, lab = term.groups.get(name="Year 1"), term.groups.get(name="Lab A")
    bench = Group.objects.create(term=term, name="Bench", parent=lab)
    rows = office_client.get(f"/terms/{term.pk}/groups/").context["rows"]
    assert [(group, group.depth) for group, _ in rows] == [(year, 0), (lab, 1), (bench, 2)]
    for parent in (year, lab, bench):
        response = submit(office_client, f"/terms/{term.pk}/groups/{year.pk}/", parent=parent.pk)
        message = "A group cannot lie inside itself, or inside one of its own subgroups."
        assert errors_of(response) == {"parent": [message]}


@pytest.mark.parametrize("owner", ["department", "other_department"])
def test_records_of_another_term_are_out_of_reach(term, office_client, request, owner):
    other = create_term(request.getfixturevalue(owner), FULL_TERM)
    typed = {"name": "New", "parent": other.groups.first().pk, "programme": other.programmes.first().pk}
    assert set(errors_of(submit(office_client, f"/terms/{term.pk}/groups/add/", **typed))) == {
        "parent",
        "programme",
    }
    for kind in KINDS:
        path = f"/terms/{term.pk}/{kind}/{getattr(other, kind).first().pk}/"
        answers = [
            send(path + end) for send in (office_client.get, office_client.post) for end in ("", "delete/")
        ]
        assert [answer.status_code for answer in answers] == [404] * 4
    assert problem_of(term) == problem_of(other) == FULL_TERM


def test_the_second_editor_sees_the_first_edit_and_keeps_their_own(term, office_client):
    hall = term.rooms.get(name="Hall")
    path = f"/terms/{term.pk}/rooms/{hall.pk}/"
    opened = office_client.get(path)
    hall.seats = 40
    save_record(hall, SITI)
    told = submit(office_client, path, opened, seats="50", type="hall")
    assert escape(f"{SITI} changed this while you were editing it.") in told.text
    assert told.context["form"].conflict.differences == [("Seats", "40", "50")]
    assert term.rooms.get(pk=hall.pk).seats == 40
    assert submit(office_client, path, told).status_code == 302
    assert term.rooms.values_list("seats", "type").get(pk=hall.pk) == (50, "hall")


def test_two_people_painting_one_week_keep_each_others_marks(term, office_client):
    path, week = f"/terms/{term.pk}/rooms/{term.rooms.get(name='Hall').pk}/", FULL_TERM.week
    free = sorted(set(week.slots) - week.closed - FULL_TERM.room_named["Hall"].unavailable)[:2]
    mine, theirs = (
        {PainterWidget(week, ROOM_BRUSHES).input_name("marks", *slot): "unavailable"} for slot in free
    )
    opened = office_client.get(path)
    submit(office_client, path, **theirs)

    submit(office_client, path, submit(office_client, path, opened, **mine))

    assert problem_of(term).room_named["Hall"].unavailable == FULL_TERM.room_named["Hall"].unavailable.union(
        free
    )


@pytest.mark.parametrize(
    ("kind", "field", "first", "second"),
    [
        ("lecturers", "name", "José Muñoz", "josé  muñoz"),
        ("lecturers", "name", "José", "Jose\N{COMBINING ACUTE ACCENT}"),
        ("rooms", "name", "R.101", "r.101"),
        ("groups", "name", "Straße", "STRASSE"),
        ("programmes", "name", "Applied maths", "Applied Maths"),
        ("courses", "code", "ZZ1", "zz1"),
    ],
)
def test_a_name_in_other_capitals_is_the_same_name(department, office_client, kind, field, first, second):
    term = create_term(department, Problem(name="Bare", week=FULL_TERM.week))
    path = f"/terms/{term.pk}/{kind}/"
    submit(office_client, f"{path}add/", **{field: first})

    assert errors_of(submit(office_client, f"{path}add/", **{field: second}))[field][0].endswith(
        f"“{first}”."
    )
    submit(office_client, f"{path}{getattr(term, kind).get().pk}/", **{field: second})
    assert str(getattr(term, kind).get()) == second


def test_two_such_names_from_a_file_can_still_be_edited(term, office_client):
    twin = term.rooms.create(name="HALL")
    submit(office_client, f"/terms/{term.pk}/rooms/{twin.pk}/", seats=7)
    assert term.rooms.get(name="HALL").seats == 7


def test_what_was_typed_survives_the_deletion_of_its_record(term, office_client):
    hall = term.rooms.get(name="Hall")
    path = f"/terms/{term.pk}/rooms/{hall.pk}/"
    opened = office_client.get(path)
    delete_record(hall, "Budi")
    told = submit(office_client, path, opened, seats="50")
    assert "Budi deleted this while you were editing it." in told.text
    assert not term.rooms.filter(name="Hall").exists()
    submit(office_client, f"/terms/{term.pk}/rooms/add/", told)
    assert term.rooms.get(name="Hall").seats == 50


def test_a_dependant_that_came_after_the_question_is_asked_about_too(term, office_client):
    course = Course.objects.create(term=term, code="NEW")
    path = f"/terms/{term.pk}/courses/{course.pk}/delete/"
    opened = office_client.get(path)
    assert "Nothing else depends on it." in opened.text
    Section.objects.create(term=term, course=course, name="A", credits=2)
    asked = submit(office_client, path, opened)
    assert asked.context["consequences"] == {"These sections will be deleted too": ["NEW A"]}
    submit(office_client, path, asked)
    assert problem_of(term) == FULL_TERM


def test_search_minds_neither_capitals_nor_accents(term, office_client):
    term.lecturers.create(name="Núñez", tags=["émérite"])
    found = [
        names_in(office_client.get(f"/terms/{term.pk}/lecturers/", {"q": q}))
        for q in ("NUNEZ", "émérite", "[")
    ]
    assert found == [["Núñez"], ["Núñez"], []]


def test_search_needs_every_word_and_pages_keep_it(term, office_client):
    Room.objects.bulk_create(Room(term=term, name=f"R{number:02}", type="studio") for number in range(60))
    path = f"/terms/{term.pk}/rooms/"
    assert names_in(office_client.get(path, {"q": "applied LAB\0"})) == ["Lab"]
    assert "?q=studio&amp;page=2" in office_client.get(path, {"q": "studio"}).text
    assert names_in(office_client.get(path, {"q": "studio", "page": "99"})) == [
        f"R{n}" for n in range(50, 60)
    ]
    assert "Nothing matches “%”" in office_client.get(path, {"q": "%"}).text


def test_pages_make_as_many_queries_for_a_thousand_rows_as_for_ten(term, office_client):
    programme, parent = term.programmes.first(), term.groups.first()

    def add(numbers):
        for model, field in ((Course, "code"), (Lecturer, "name"), (Room, "name")):
            model.objects.bulk_create(model(term=term, programme=programme, **{field: n}) for n in numbers)
        Group.objects.bulk_create(
            Group(term=term, name=n, parent=parent, programme=programme) for n in numbers
        )
        Programme.objects.bulk_create(Programme(term=term, name=n) for n in numbers)
        Holiday.objects.bulk_create(Holiday(term=term, starts_on=date.min, ends_on=date.min) for _ in numbers)
        Change.objects.bulk_create(
            draft_change(term, "Ani", "added", parent, new={"size": "1"}) for _ in numbers
        )

    def count_queries():
        counts = {}
        for page in ("", "log/", "groups/add/", *(f"{kind}/" for kind in KINDS)):
            with CaptureQueriesContext(connection) as queries:
                assert office_client.get(f"/terms/{term.pk}/{page}").status_code == 200
            counts[page] = len(queries)
        return counts

    add(range(10))
    few = count_queries()
    add(range(10, 1000))
    assert count_queries() == few
