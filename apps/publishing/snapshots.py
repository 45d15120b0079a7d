"""What a release holds: a timetable with nothing private in it."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

from apps.planning.grids.views import By, View, views_of, years_of
from apps.publishing.addresses import Slugs
from scheduler.problem import Problem
from scheduler.records import Course, Group, Lecturer, Room, Section
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Week

# A kind of filter and a name, such as ("room", "R2") or ("section", SectionKey("ALG", "A")).
Facet = tuple[str, object]

# A mistyped year must not make a calendar of centuries, or one beyond the last date that Python has.
LONGEST_TERM = timedelta(days=5 * 366)
YEARS = range(1970, 2200)


def calendar_span(problem: Problem) -> tuple[date, date] | None:
    """The term's first and last day, if its classes can be put in a calendar."""
    first, last = problem.starts_on, problem.ends_on
    return (first, last) if first and last and first.year in YEARS and last - first <= LONGEST_TERM else None


def make_public(timetable: Timetable) -> Timetable:
    """Copies only what students may see, so that a field added to a record later stays private."""
    problem, week = timetable.problem, timetable.problem.week
    public = Problem(
        name=problem.name,
        starts_on=problem.starts_on,
        ends_on=problem.ends_on,
        time_zone=problem.time_zone,
        holidays=problem.holidays,
        week=Week(days=week.days, periods=week.periods, day_bells=week.day_bells, closed=week.closed),
        groups=tuple(Group(name=one.name, parent=one.parent, year=one.year) for one in problem.groups),
        lecturers=tuple(Lecturer(name=one.name) for one in problem.lecturers),
        rooms=tuple(Room(name=one.name) for one in problem.rooms),
        courses=tuple(Course(code=one.code, name=one.name, year=one.year) for one in problem.courses),
        sections=tuple(_public_section(one, timetable) for one in problem.sections),
        rules=(),
    )
    return Timetable(public, timetable.meetings)


def _public_section(section: Section, timetable: Timetable) -> Section:
    meetings = timetable.meetings_of(section)
    return Section(
        course=section.course,
        name=section.name,
        credits=section.credits,
        pattern=section.pattern,
        minutes=section.minutes,
        needs_time=section.needs_time,
        also_listed_as=section.also_listed_as,
        lecturers=meetings[0].lecturers if meetings else section.lecturers,
        groups=section.groups,
        needs_room=section.needs_room,
    )


@dataclass(frozen=True)
class Snapshot:
    timetable: Timetable
    uids: dict[Meeting, str]  # a meeting keeps its UID from release to release
    slugs: Slugs
    calendar_events: dict[Meeting, bytes] = field(default_factory=dict, compare=False)  # those written so far

    @classmethod
    def empty(cls, problem: Problem) -> "Snapshot":
        """What readers have before the first release."""
        return cls(Timetable(problem), {}, Slugs({}))

    @property
    def problem(self) -> Problem:
        return self.timetable.problem

    @cached_property
    def views(self) -> dict[By, list[View]]:
        return views_of(self.problem)

    @cached_property
    def untimed(self) -> list[Section]:
        return [section for section in self.problem.sections if not section.needs_time]

    @cached_property
    def facets(self) -> dict[Meeting, set[Facet]]:
        """The views and filters in which each meeting shows."""
        return {meeting: self.facets_of_meeting(meeting) for meeting in self.timetable.meetings}

    def facets_of_meeting(self, meeting: Meeting) -> set[Facet]:
        facets = self.facets_of(self.timetable.section_of(meeting)) | {("day", meeting.day.name.lower())}
        return facets | {("room", meeting.room)} if meeting.room else facets

    def facets_of(self, section: Section) -> set[Facet]:
        problem = self.problem
        lines = (problem.lineage[cohort.name] for cohort in problem.cohorts_of(section))
        return {
            *(("section", key) for key in section.keys),
            *(("course", key.course) for key in section.keys),
            *(("lecturer", name) for name in section.lecturers),
            *(("year", str(year)) for year in years_of(section, problem)),
            *(("group", group.name) for line in lines for group in line),
        }
