"""A spreadsheet read as a timetable of a term that is already known, so that it can be checked."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from scheduler.errors import Fault, InputError
from scheduler.fields import Holds, SectionKey
from scheduler.formats.spreadsheets.assignments import Assignment, read_assignments
from scheduler.formats.spreadsheets.bells import bells_on
from scheduler.formats.spreadsheets.columns import TIMES, WHEN, Kind
from scheduler.formats.spreadsheets.contents import Reader
from scheduler.formats.spreadsheets.findings import Findings
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.homes import names_under_homes
from scheduler.formats.spreadsheets.inference.lengths import rounded
from scheduler.formats.spreadsheets.meetings import Sitting
from scheduler.formats.spreadsheets.placing import join_adjacent
from scheduler.formats.spreadsheets.reading import open_tables, usable_tables
from scheduler.formats.spreadsheets.sections import loosely
from scheduler.formats.spreadsheets.tables import Table
from scheduler.formats.spreadsheets.words import spelling_key, tidy
from scheduler.language import all_of, gettext
from scheduler.problem import Problem
from scheduler.records import ListedTime, Section
from scheduler.timetable import Meeting, Timetable
from scheduler.validation import unknown
from scheduler.week import Interval, Slot, Start, clock, time_at

M = Meaning


def read_timetable_sheets(problem: Problem, content: bytes, name: str, findings: Findings) -> Timetable:
    """Raises InputError with every row that cannot be understood, and every question that is open."""
    tables = [
        table for table in usable_tables(open_tables(content, name, findings), findings) if _timed(table)
    ]
    if not tables and not findings.errors:
        cause = gettext("no timetable was found. It needs columns for the course, the day and the time")
        findings.error("", cause)
    matcher = _Matcher(problem, findings)
    meetings: list[Meeting] = []
    for table in tables:
        meetings += matcher.meetings_in(table)
    unanswered = [Fault("", one.text) for one in findings.questions.values() if one.blocks]
    if findings.errors or unanswered:
        raise InputError([*findings.errors, *unanswered])
    return Timetable(problem, tuple(meetings))


def _timed(table: Table) -> bool:
    return table.kind is Kind.TEACHING and table.has(*WHEN)


class _Matcher:
    def __init__(self, problem: Problem, findings: Findings) -> None:
        self.problem, self.findings = problem, findings
        self.names = Reader(problem, findings)
        self.listed = {key: section for section in problem.sections for key in section.keys}
        self.exact = {SectionKey(*map(tidy, key)): key for key in self.listed}
        self.alike: dict[tuple[str, str], set[SectionKey]] = defaultdict(set)
        for key, section in self.listed.items():
            titles = (listing.title for listing in section.also_listed_as if listing.key == key)
            for course in (key.course, next(titles, "") or problem.course_of(section).name or key.course):
                self.alike[loosely(SectionKey(course, key.section))].add(key)
                self.alike[spelling_key(course), ""].add(key)

    def meetings_in(self, table: Table) -> Iterator[Meeting]:
        names = self.names
        by_section: dict[SectionKey, list[Meeting]] = defaultdict(list)
        for one in read_assignments(table, names.people, names.courses, names.rooms, self.findings):
            try:
                for meeting in self._meetings(one):
                    by_section[meeting.section].append(meeting)
            except InputError as error:
                self.findings.errors += error.faults
        for key, meetings in by_section.items():
            if not table.is_template:
                yield from self._gathered(key, meetings)
            else:  # a joint class has a row under each of its names
                yield from dict.fromkeys(meetings) if self.listed[key].also_listed_as else meetings

    def _gathered(self, key: SectionKey, rows: list[Meeting]) -> list[Meeting]:
        """A hand-made list may give a row to each lecturer of a meeting, or to each of its periods."""
        teams: dict[Meeting, set[str]] = defaultdict(set)
        for one in rows:
            teams[replace(one, lecturers=())].update(one.lecturers)
        everyone = tuple(sorted({name for team in teams.values() for name in team}))
        meetings = [
            replace(place, lecturers=tuple(sorted(team)) or everyone) for place, team in teams.items()
        ]
        surplus = len(meetings) > len(self.listed[key].durations)
        return join_adjacent(meetings, self.problem.week) if surplus else meetings

    def _meetings(self, one: Assignment) -> Iterator[Meeting]:
        row = one.row
        if one.time_fault and not one.is_untimed:
            raise InputError.at(row.place(*one.time_fault_in), one.time_fault)
        section = self.listed[self._section(one)]
        lecturers = section.lecturers
        if row.table.has(M.LECTURERS):
            lecturers = tuple(sorted({self._lecturer(name, one) for name in one.lecturers}))
        if not one.sittings and section.needs_time:
            self.findings.warn(row.place(*WHEN), gettext("the row has no day and time, and is not a meeting"))
        for sitting in one.sittings:
            start, room = self._start(sitting, section), self._room(sitting)
            yield Meeting.at(start, section=section.key, lecturers=lecturers, room=room)

    def _section(self, one: Assignment) -> SectionKey:
        code, title, section = one.label
        written = SectionKey(code or title, section)
        if written in self.exact:
            return self.exact[written]
        for name, course in product((section, *names_under_homes(one)), filter(None, (code, title))):
            if len(found := self.alike.get(loosely(SectionKey(course, name)), ())) == 1:
                return next(iter(found))
        cause = unknown(Holds.SECTION, written, self.listed) if section else gettext("is missing")
        raise InputError.at(one.row.place(M.SECTION if one.row.table.has(M.SECTION) else M.COURSE), cause)

    def _lecturer(self, spelling: str, one: Assignment) -> str:
        people = self.names.people
        if (name := people.find(spelling)) is None and (name := people.likely(spelling)):
            cause = gettext('"%(spelling)s" is read as "%(name)s"') % {"spelling": spelling, "name": name}
            self.findings.warn("", cause)
        if name is None or name not in self.problem.lecturer_named:
            cause = unknown(Holds.LECTURER, spelling, self.problem.lecturer_named)
            raise InputError.at(one.row.place(M.LECTURERS), cause)
        return name

    def _room(self, sitting: Sitting) -> str | None:
        if (written := sitting.venue.name) is None:
            return None
        if (name := self.names.rooms.find(written)) is None:
            raise InputError.at(
                sitting.row.place(M.ROOM), unknown(Holds.ROOM, written, self.problem.room_named)
            )
        return name

    def _start(self, sitting: Sitting, section: Section) -> Start:
        week = self.problem.week
        row, day, hours, _ = sitting
        if day not in week.days:
            cause = gettext("%(day)s is not a teaching day") % {"day": day.label}
            raise InputError.at(row.place(*WHEN - TIMES), cause)
        if section.pattern or hours.numbered:
            run = self._periods(sitting)
            start = Start(len(run), Slot(day, run[0]))
            typed = week.interval(start)
            return start if section.pattern else week.start_at(day, typed.start, typed.minutes)
        typed = Interval(day, hours.start, hours.end)
        meant = typed if row.table.is_template else _as_imported(typed, section)
        return week.start_at(day, meant.start, meant.minutes)

    def _periods(self, sitting: Sitting) -> range:
        row, day, hours, _ = sitting
        own = bells_on(self.problem.week, day)
        if run := own.fit(hours):
            return run
        if hours.numbered:
            raise InputError.at(
                row.place(*TIMES), gettext("the term has no period %(period)d") % {"period": hours.end}
            )
        late = hours.start in own.starts
        moment, bells = (hours.end, own.ends) if late else (hours.start, own.starts)
        cause = gettext("%(time)s is not one of the term's bells, which are %(bells)s")
        words = {"time": clock(time_at(moment)), "bells": all_of(clock(time_at(bell)) for bell in bells)}
        raise InputError.at(row.place(*([M.END] if late and row.table.has(M.END) else TIMES)), cause % words)


def _as_imported(typed: Interval, section: Section) -> Interval:
    """A time such as 10:01 is rounded, if that makes it one of the section's."""

    def likeness(interval: Interval) -> tuple[bool, bool]:
        listed = ListedTime(interval.day, time_at(interval.start), interval.minutes)
        return listed in section.listed_times, interval.minutes in section.minutes

    return max(typed, rounded(typed), key=likeness)
