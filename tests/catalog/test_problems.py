from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import fields, is_dataclass, replace

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from apps.catalog import rule_rows
from apps.catalog.changes import touch_term
from apps.catalog.models import Term
from apps.catalog.problems import create_term, problem_of, snapshot_of
from scheduler.errors import InputError
from scheduler.examples import EXAMPLES, load_example
from scheduler.formats.term_file import write_term
from scheduler.records import Section
from scheduler.rules import KINDS
from scheduler.validation import faults_of
from tests.catalog.full_term import CLOCK_TERM, FULL_TERM, MONDAY, slots


def parts_of(value):
    if is_dataclass(value):
        yield value
        value = tuple(getattr(value, field.name) for field in fields(value))
    if isinstance(value, tuple):
        for one in value:
            yield from parts_of(one)


def test_the_full_term_uses_every_kind_of_rule_and_every_field():
    every = [(type(part).__name__, part, field) for part in parts_of(CLOCK_TERM) for field in fields(part)]
    used = {(kind, field.name) for kind, part, field in every if getattr(part, field.name) != field.default}
    assert {(kind, field.name) for kind, _, field in every} - used == {
        ("MayOverlap", "weight"),
        ("MeetingRoom", "weight"),
    }
    assert {rule.kind for rule in CLOCK_TERM.rules} == set(KINDS)


@pytest.mark.parametrize("name", ["full", "clock", *EXAMPLES])
def test_nothing_is_lost_on_the_way_in_and_out(department, name):
    problem = {"full": FULL_TERM, "clock": CLOCK_TERM}.get(name) or load_example(name)
    stored = problem_of(create_term(department, problem))
    assert stored == problem
    assert write_term(stored) == write_term(problem)


def test_reading_takes_as_many_queries_for_a_large_term(department, term, django_assert_num_queries):
    large = create_term(department, load_example("its"))
    with CaptureQueriesContext(connection) as small:
        problem_of(term)
    with django_assert_num_queries(len(small)):
        problem_of(large)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"name": " "}, "name: may not be empty"),
        (
            {"sections": (*FULL_TERM.sections, Section(course="MA", name="B", credits=1, pool=("Zed",)))},
            'section "MA B", pool: the term has no lecturer "Zed"',
        ),
    ],
)
def test_a_faulty_problem_is_refused(department, change, message):
    with pytest.raises(InputError) as refusal:
        create_term(department, replace(FULL_TERM, **change))
    assert str(refusal.value) == message
    assert not Term.objects.exists()


def test_a_failure_half_way_stores_nothing(department, monkeypatch):
    monkeypatch.setattr(rule_rows, "columns_for", lambda rule: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        create_term(department, FULL_TERM)
    assert not Term.objects.exists()


def test_slugs_are_readable_and_unique_in_a_department(department, other_department):
    def slug(owner, name):
        return create_term(owner, replace(FULL_TERM, name=name)).slug

    names = ["Été 2027", "Ete 2027", "الفصل", "x" * 200]
    assert [slug(department, name) for name in names] == ["ete-2027", "ete-2027-2", "term", "x" * 54]
    assert slug(other_department, "Été 2027") == "ete-2027"


def test_the_usual_pattern_follows_the_credits_and_a_chosen_one_stays(term):
    term.sections.update(credits=5)
    assert [section.pattern for section in problem_of(term).sections] == [(1, 2, 1), (3, 2)]


def test_marks_outside_a_shortened_week_wait_for_it_to_grow_again(term):
    term.rules.all().delete()
    Term.objects.update(days=["Monday"])
    shortened = problem_of(term)
    assert list(faults_of(shortened)) == []
    assert shortened.group_named["Year 1"].availability.unavailable == frozenset()
    assert shortened.group_named["Year 1"].availability.avoided == slots(MONDAY, 1)
    Term.objects.update(days=["Sunday", "Monday"])
    assert problem_of(term) == replace(FULL_TERM, rules=())


@pytest.mark.django_db(transaction=True)
def test_a_change_cannot_land_in_the_middle_of_a_snapshot(term):
    def rename():
        with transaction.atomic():
            touch_term(Term.objects.get())
            term.lecturers.filter(name="ani").update(name="Ani Lestari")
        connection.close()

    edits = []

    def edit_half_way(execute, sql, *arguments):
        if 'FROM "catalog_room"' in sql:
            edits.append(pool.submit(rename))
            wait(edits, timeout=0.3)
        return execute(sql, *arguments)

    with ThreadPoolExecutor() as pool, connection.execute_wrapper(edit_half_way):
        during = snapshot_of(term)
    assert [edit.result() for edit in edits] == [None]
    assert during == (FULL_TERM, 1)
    after = snapshot_of(term)
    assert (after.problem.lecturers[1].name, after.revision) == ("Ani Lestari", 2)
