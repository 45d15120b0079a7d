"""Gathers a file's teaching rows into courses and sections."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from scheduler.fields import LONGEST_NAME, SectionKey
from scheduler.formats.spreadsheets import values
from scheduler.formats.spreadsheets.assignments import Assignment, read_assignments
from scheduler.formats.spreadsheets.contents import Fields, Reader
from scheduler.formats.spreadsheets.credits import settle_credits
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.meetings import Sitting
from scheduler.formats.spreadsheets.sections import gather_sections
from scheduler.formats.spreadsheets.tables import Table
from scheduler.formats.spreadsheets.words import spelling_key
from scheduler.language import gettext

M = Meaning


def read_teaching(tables: Iterable[Table], reader: Reader) -> None:
    findings, people = reader.findings, reader.people
    assignments = [
        assignment
        for table in tables
        for assignment in read_assignments(table, people, reader.courses, reader.rooms, findings)
        if _fits(assignment, reader)
    ]
    people.meet_fullest_first(name for one in assignments for name in one.lecturers + one.pool)
    for one in assignments:
        one.lecturers, one.pool = (list(map(people.name_of, names)) for names in (one.lecturers, one.pool))
        _add_lecturers(one, reader)
    sections = gather_sections(assignments, reader)
    by_course: dict[str, list[Assignment]] = defaultdict(list)
    for key, rows in sections.items():
        # A row for a joint class's other name says nothing of a course.
        by_course[key.course] += (one for one in rows if not one.row.says(M.JOINT))
        reader.contents.sections[key] = _section_fields(key, rows, reader)
        reader.contents.first_rows[key] = rows[0].row
        reader.contents.rows[key] = [one.row for one in rows]
        reader.contents.class_names[key] = rows[0].label.section
        _add_sittings(key, rows, reader)
    for code, rows in by_course.items():
        reader.contents.courses[code] = _course_fields(code, rows, reader)
    settle_credits(sections, reader)


def _fits(one: Assignment, reader: Reader) -> bool:
    texts = [*zip((M.CODE, M.COURSE, M.SECTION), one.label, strict=True)]
    texts += [(M.LECTURERS, name) for name in one.lecturers + one.pool]
    for meaning, text in texts:
        if len(text) > LONGEST_NAME:
            cause = gettext("is longer than %(count)d characters") % {"count": LONGEST_NAME}
            reader.findings.error(one.row.place(meaning), cause)
            return False
    if not (one.label.code or one.label.title):
        one.row.skip(reader.findings, gettext("it names no course"))
        return False
    return True


def _add_lecturers(one: Assignment, reader: Reader) -> None:
    for name in one.lecturers + one.pool:
        reader.contents.lecturers.setdefault(name, {})
    cells = " ".join(one.row.cells.get(M.EMAIL, ())).replace(";", " ").replace(",", " ").split()
    if cells and len(cells) != len(one.lecturers):
        cause = gettext("is not read, because it is not clear whose each address is")
        reader.findings.warn(one.row.place(M.EMAIL), cause)
        return
    for name, cell in zip(one.lecturers, cells, strict=False):
        try:
            email = values.read_email(cell)
        except ValueError as error:
            reader.findings.warn(one.row.place(M.EMAIL), str(error))
            continue
        if (
            kept := reader.contents.lecturers[name].setdefault("email", email)
        ).casefold() != email.casefold():
            cause = gettext(
                '"%(name)s" also has the address "%(email)s". If they are two people, tell them apart'
            )
            reader.findings.warn(one.row.place(M.EMAIL), cause % {"name": name, "email": kept})


def _said(
    rows: Sequence[Assignment],
    meaning: Meaning,
    read: Callable[[str], Any],
    complain: Callable[[str, str], None],
) -> list[Any]:
    found = (one.row.read(meaning, read, complain) for one in rows if meaning in one.row.cells)
    return [value for value in found if value is not None]


def _section_fields(key: SectionKey, rows: Sequence[Assignment], reader: Reader) -> Fields:
    findings, fields = reader.findings, Fields()
    has = {meaning for one in rows for meaning in one.row.cells}
    lecturers = tuple(dict.fromkeys(name for one in rows for name in one.lecturers))
    if lecturers or has & {M.LECTURERS, M.LECTURER_CODE}:
        fields["lecturers"] = lecturers
    if M.POOL in has:
        fields["pool"] = tuple(name for one in rows for name in one.pool)
    if M.GROUPS in has:
        fields["groups"] = tuple(map(reader.group, _listed(rows, M.GROUPS, reader)))
    if M.TAGS in has:
        fields["tags"] = tuple(_listed(rows, M.TAGS, reader))
    if has & {M.SIZE, M.SEATS}:
        enrolled, offered = (_said(rows, one, values.read_count, findings.warn) for one in (M.SIZE, M.SEATS))
        fields["size"] = max(enrolled if any(enrolled) else enrolled + offered, default=None)
    for meaning, name, read, blank in (
        (M.PATTERN, "lengths", values.read_lengths, values.Lengths()),
        (M.ROOM_TYPE, "room_type", values.read_name, None),
        (M.NEEDS_ROOM, "needs_room", values.read_flag, True),
    ):
        if meaning in has:
            fields[name], *others = dict.fromkeys(_said(rows, meaning, read, findings.error) or [blank])
            if others:
                cause = gettext("the rows of %(section)s disagree") % {"section": key}
                findings.error(rows[-1].row.place(meaning), cause)
    if lengths := fields.pop("lengths", None):
        fields |= lengths._asdict()
    return fields


def _listed(rows: Sequence[Assignment], meaning: Meaning, reader: Reader) -> Iterator[str]:
    return (name for one in rows if meaning in one.row.cells for name in reader.listed(one.row, meaning))


def _add_sittings(key: SectionKey, rows: Sequence[Assignment], reader: Reader) -> None:
    sittings: dict[object, Sitting] = {}
    for one in rows:
        if one.time_fault and not one.is_untimed:
            reader.findings.warn(one.row.place(*one.time_fault_in), one.time_fault)
            reader.contents.half_timed.add(key)
        for sitting in one.sittings:
            # With a row for each lecturer, one meeting is listed several times.
            first = sittings.setdefault((sitting.day, sitting.hours), sitting)
            names = {spelling_key(each.venue.name) for each in (first, sitting) if each.venue.name}
            if first.venue.name is None:
                sittings[sitting.day, sitting.hours] = sitting
            elif len(names) > 1:
                cause = gettext('%(section)s is already in "%(room)s" at this time, and keeps that room')
                reader.findings.warn(
                    one.row.place(M.ROOM), cause % {"section": key, "room": first.venue.name}
                )
    if sittings:
        reader.contents.sittings[key] = list(sittings.values())
    teams: dict[object, set[str]] = defaultdict(set)
    for one in rows:
        for sitting in one.sittings:
            teams[sitting.day, sitting.hours].update(one.lecturers)
    if len({frozenset(team) for team in teams.values() if team}) > 1:
        cause = gettext(
            "the meetings of %(section)s have different lecturers. All of them will attend each one"
        )
        reader.findings.warn(rows[-1].row.place(M.LECTURERS), cause % {"section": key})


def _course_fields(code: str, rows: Sequence[Assignment], reader: Reader) -> Fields:
    fields = Fields()
    has = {meaning for one in rows for meaning in one.row.cells}
    titled = [one for one in rows if one.label.title]
    if (any(one.label.code for one in rows) and M.COURSE in has) or (titled and titled[0].label.code):
        name = fields["name"] = titled[0].label.title if titled else ""
        if other := next(
            (one for one in titled if spelling_key(one.label.title) != spelling_key(name)), None
        ):
            cause = gettext('%(code)s is also called "%(name)s", which is the name that is kept')
            reader.findings.warn(other.row.place(M.COURSE), cause % {"code": code, "name": name})
    if M.PROGRAMME in has:
        programmes = {reader.programme(one.row) for one in rows} - {None}
        fields["programme"] = programmes.pop() if len(programmes) == 1 else None
    if M.YEAR in has:
        fields["year"] = next(iter(_said(rows, M.YEAR, values.read_year, reader.findings.warn)), None)
    elif semester := next(filter(None, (one.row.semester for one in rows)), None):
        fields["year"] = (semester + 1) // 2
    if M.COURSE_TAGS in has:
        fields["tags"] = tuple(_listed(rows, M.COURSE_TAGS, reader))
    return fields
