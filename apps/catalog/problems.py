"""A whole term, from its rows to the engine's frozen `Problem` and back.

Records come out in the order in which they were added, which no database's collation can change.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import count
from typing import Any, NamedTuple, TypeVar

from django.db import transaction
from django.db.models import Model
from django.utils.text import slugify

from apps.accounts.models import Department
from apps.catalog import record_rows, rule_rows
from apps.catalog.lengths import Lengths
from apps.catalog.models import (
    Course,
    Group,
    Holiday,
    Lecturer,
    Period,
    Programme,
    Room,
    Rule,
    RuleTarget,
    Section,
    Term,
)
from apps.catalog.models.rules import TARGET_FIELDS
from apps.catalog.models.terms import LONGEST_SLUG
from apps.catalog.remembering import Rereading, remembered
from scheduler import records, rules
from scheduler.errors import Fault
from scheduler.fields import Holds
from scheduler.formats.plain import to_plain
from scheduler.formats.term_file import term_from_data, term_to_data
from scheduler.problem import Problem
from scheduler.validation import faults_of

# A section's many-to-many fields, and the column of each link table that names the other side.
SECTION_LINKS = {"lecturers": "lecturer", "pool": "lecturer", "groups": "group"}

Names = Mapping[Holds, Mapping[int, Any]]
Value = TypeVar("Value")


class Snapshot(NamedTuple):
    problem: Problem
    revision: int  # the term's revision when it held exactly this problem


def problem_of(term: Term, *, with_rules: bool = True) -> Problem:
    """The term as it is stored now. It may be half entered, so `require_valid` it before solving."""
    return snapshot_of(term, with_rules=with_rules).problem


@transaction.atomic
def snapshot_of(term: Term, *, with_rules: bool = True) -> Snapshot:
    # Every change needs this row (see `touch_term`), so none can land between the queries below.
    term = Term.objects.select_for_update(no_key=True).get(pk=term.pk)
    reading = Rereading((term.pk, with_rules))
    week = reading.make("week", _same, record_rows.week_from_rows(term, list(term.periods.all())))
    programmes = dict(term.programmes.values_list("pk", "name"))
    group_rows = {row["id"]: row for row in term.groups.values()}
    group_names = reading.make("groups", _same, {pk: row["name"] for pk, row in group_rows.items()})

    def read(
        rows: Iterable[Any], model: type[Model], build: Callable[..., Any], *more: Any
    ) -> dict[int, Any]:
        return {row["id"]: reading.make((model, row["id"]), _built, build, model, row, *more) for row in rows}

    groups = read(group_rows.values(), Group, record_rows.group_from_row, week, programmes, group_names)
    lecturers = read(term.lecturers.values(), Lecturer, record_rows.lecturer_from_row, week, programmes)
    rooms = read(term.rooms.values(), Room, record_rows.room_from_row, week, programmes)
    courses = read(term.courses.values(), Course, record_rows.course_from_row, programmes)
    names: dict[Holds, Mapping[int, Any]] = {
        Holds.PROGRAMME: programmes,
        Holds.GROUP: group_names,
        Holds.COURSE: {pk: course.code for pk, course in courses.items()},
        Holds.LECTURER: {pk: lecturer.name for pk, lecturer in lecturers.items()},
        Holds.ROOM: {pk: room.name for pk, room in rooms.items()},
    }
    sections = _read_sections(term, names, reading)
    names[Holds.SECTION] = {pk: section.key for pk, section in sections.items()}
    problem = Problem(
        name=term.name,
        description=term.description,
        starts_on=term.starts_on,
        ends_on=term.ends_on,
        time_zone=term.time_zone,
        holidays=tuple(
            records.Holiday(**row) for row in term.holidays.values("name", "starts_on", "ends_on")
        ),
        week=week,
        longest_meeting=term.longest_meeting,
        credit_minutes=term.credit_minutes,
        programmes=tuple(records.Programme(name=name) for name in programmes.values()),
        groups=tuple(groups.values()),
        lecturers=tuple(lecturers.values()),
        rooms=tuple(rooms.values()),
        courses=tuple(courses.values()),
        sections=tuple(sections.values()),
        rules=_read_rules(term, names, reading) if with_rules else (),
    )
    problem = reading.make("problem", _same, problem)
    reading.finish()
    return Snapshot(problem, term.revision)


@remembered
def faults_in(problem: Problem) -> tuple[Fault, ...]:
    return tuple(faults_of(problem))


def _same(value: Value) -> Value:
    """Through `Rereading.make`, gives the earlier of two equal values, with all that it has worked out."""
    return value


def _built(build: Callable[..., Value], model: type[Model], row: dict[str, Any], *more: Any) -> Value:
    return build(model(**row), *more)


def _read_sections(term: Term, names: Names, reading: Rereading) -> dict[int, records.Section]:
    links: dict[int, dict[str, list[str]]] = defaultdict(lambda: {field: [] for field in SECTION_LINKS})
    for field, other in SECTION_LINKS.items():
        pairs = getattr(Section, field).through.objects.filter(section__term=term)
        others = names[Holds[other.upper()]]
        for section_id, other_id in pairs.values_list("section", other):
            links[section_id][field].append(others[other_id])
    courses = names[Holds.COURSE]
    usual = cache(lambda credits: Lengths().in_effect(credits, term))
    return {
        row["id"]: reading.make(
            (Section, row["id"]),
            _section,
            row,
            courses[row["course_id"]],
            links[row["id"]],
            usual(row["credits"]),
        )
        for row in term.sections.values()
    }


def _section(row: Any, course: str, links: dict[str, list[str]], usual: Lengths) -> records.Section:
    if row["needs_time"] and not (row["pattern"] or row["minutes"]):
        row = row | usual._asdict()
    return record_rows.section_from_row(Section(**row), {row["course_id"]: course}, links)


def _read_rules(term: Term, names: Names, reading: Rereading) -> tuple[rules.Rule, ...]:
    named: dict[int, list[tuple[str, Any]]] = defaultdict(list)
    kinds = [names[holds] for holds in TARGET_FIELDS]
    targets = RuleTarget.objects.filter(rule__term=term).values_list("rule", "path", *TARGET_FIELDS.values())
    for rule_id, path, *ids in targets:
        named[rule_id] += [(path, kind[pk]) for kind, pk in zip(kinds, ids, strict=True) if pk is not None]
    return tuple(
        reading.make((Rule, row["id"]), _built, rule_rows.rule_from_names, Rule, row, named[row["id"]])
        for row in term.rules.values("id", "parameters", *rule_rows.COLUMNS)
    )


def create_term(department: Department, problem: Problem, *, slug: str = "") -> Term:
    """Stores a problem as a new term, or raises InputError and stores nothing.

    The slug is made from `slug` or else the name, with a number added when it is taken.
    """
    problem = term_from_data(term_to_data(problem))  # data made in Python has passed no check yet
    with transaction.atomic():
        term = Term.objects.create(
            department=department,
            name=problem.name,
            slug=_free_slug(department, slug or problem.name),
            description=problem.description,
            starts_on=problem.starts_on,
            ends_on=problem.ends_on,
            time_zone=problem.time_zone,
            days=to_plain(problem.week.days),
            day_bells=to_plain(problem.week.day_bells),
            usual_starts=to_plain(problem.week.usual_starts),
            closed=to_plain(problem.week.closed),
            discouraged=to_plain(problem.week.discouraged),
            longest_meeting=problem.longest_meeting,
            credit_minutes=problem.credit_minutes,
        )
        _create_records(term, problem)
        ids = rule_rows.ids_in(term)
        _create_section_links(problem, ids)
        _create_rules(term, problem, ids)
    return term


def _free_slug(department: Department, words: str) -> str:
    # Held until the new term is stored, so that two at once cannot choose the same slug.
    Department.objects.select_for_update(no_key=True).get(pk=department.pk)
    taken = set(department.terms.values_list("slug", flat=True))
    stem = slugify(words)[: LONGEST_SLUG - len("-99999")].strip("-_") or "term"
    numbered = (f"{stem}-{number}" for number in count(2))
    return stem if stem not in taken else next(slug for slug in numbered if slug not in taken)


def _create_records(term: Term, problem: Problem) -> None:
    Period.objects.bulk_create(
        Period(term=term, start=one.start, end=one.end) for one in problem.week.periods
    )
    Holiday.objects.bulk_create(
        Holiday(term=term, name=one.name, starts_on=one.starts_on, ends_on=one.ends_on)
        for one in problem.holidays
    )
    programmes = _ids(
        Programme.objects.bulk_create(Programme(term=term, name=one.name) for one in problem.programmes)
    )
    _create_groups(term, problem, programmes)
    Lecturer.objects.bulk_create(record_rows.lecturer_row(one, term, programmes) for one in problem.lecturers)
    Room.objects.bulk_create(record_rows.room_row(one, term, programmes) for one in problem.rooms)
    courses = _ids(
        Course.objects.bulk_create(record_rows.course_row(one, term, programmes) for one in problem.courses)
    )
    Section.objects.bulk_create(record_rows.section_row(one, term, courses) for one in problem.sections)


def _create_groups(term: Term, problem: Problem, programmes: record_rows.Ids) -> None:
    rows = Group.objects.bulk_create(record_rows.group_row(one, term, programmes) for one in problem.groups)
    ids = _ids(rows)
    inner = [Group(pk=ids[one.name], parent_id=ids[one.parent]) for one in problem.groups if one.parent]
    Group.objects.bulk_update(inner, ["parent"])


def _create_section_links(problem: Problem, ids: rule_rows.Ids) -> None:
    for field, other in SECTION_LINKS.items():
        link, others = getattr(Section, field).through, ids[Holds[other.upper()]]
        link.objects.bulk_create(
            link(section_id=ids[Holds.SECTION][section.key], **{f"{other}_id": others[name]})
            for section in problem.sections
            for name in getattr(section, field)
        )


def _create_rules(term: Term, problem: Problem, ids: rule_rows.Ids) -> None:
    rows = Rule.objects.bulk_create(
        Rule(term=term, position=position, **rule_rows.columns_for(rule))
        for position, rule in enumerate(problem.rules, 1)
    )
    RuleTarget.objects.bulk_create(
        target
        for rule, row in zip(problem.rules, rows, strict=True)
        for target in rule_rows.targets_for(rule, row, ids)
    )


def _ids(rows: Iterable[Model]) -> dict[str, int]:
    return {str(row): row.pk for row in rows}
