"""The ways of looking at a timetable: the whole week, or one day, year, group, lecturer, room or course."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from apps.planning.grids.names import listed_courses
from scheduler.language import gettext, gettext_noop
from scheduler.problem import Problem
from scheduler.records import Course, Group, Lecturer, Room, Section, Subject
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Weekday


class By(StrEnum):
    WEEK = "week"
    DAY = "day"
    YEAR = "year"
    GROUP = "group"
    LECTURER = "lecturer"
    ROOM = "room"
    COURSE = "course"

    @property
    def label(self) -> str:
        return gettext(_LABELS[self])


_LABELS = {
    By.WEEK: gettext_noop("Whole week"),
    By.DAY: gettext_noop("By day"),
    By.YEAR: gettext_noop("By year"),
    By.GROUP: gettext_noop("By group"),
    By.LECTURER: gettext_noop("By lecturer"),
    By.ROOM: gettext_noop("By room"),
    By.COURSE: gettext_noop("By course"),
}


@dataclass(frozen=True)
class View:
    by: By
    key: str  # names it in an address, in any language
    title: str

    def days(self, problem: Problem) -> tuple[Weekday, ...]:
        return (Weekday[self.key.upper()],) if self.by is By.DAY else problem.week.days

    def meetings(self, timetable: Timetable) -> list[Meeting]:
        problem = timetable.problem
        match self.by:
            case By.WEEK:
                return list(timetable.meetings)
            case By.DAY:
                return [meeting for meeting in timetable.meetings if meeting.day in self.days(problem)]
            case By.YEAR | By.COURSE:
                return timetable.meetings_in(s for s in problem.sections if self.includes(s, problem))
            case By.GROUP:
                return timetable.meetings_of(problem.group_named[self.key])
            case By.LECTURER:
                return timetable.meetings_of(problem.lecturer_named[self.key])
            case By.ROOM:
                return timetable.meetings_of(problem.room_named[self.key])

    def includes(self, section: Section, problem: Problem) -> bool:
        """The section belongs here wherever it meets, or if it has no time at all."""
        match self.by:
            case By.YEAR:
                return int(self.key) in years_of(section, problem)
            case By.GROUP:
                return self.key in problem.groups_attending(section)
            case By.LECTURER:
                return self.key in section.lecturers
            case By.COURSE:
                return section.course == self.key or any(
                    other.course == self.key for other in section.also_listed_as
                )
        return self.by is By.WEEK


# Each page that shows grids has addresses of its own.
Address = Callable[[View], str]


def years_of(section: Section, problem: Problem) -> list[int]:
    """Its course's year, then those of the students who attend it and of a joint class's other courses."""
    lines = (problem.lineage[cohort.name] for cohort in problem.cohorts_of(section))
    years = [problem.course_of(section).year, *(group.year for line in lines for group in line)]
    years += [
        course.year for other in section.also_listed_as if (course := problem.course_coded.get(other.course))
    ]
    return list(dict.fromkeys(year for year in years if year))


def year_label(year: int) -> str:
    return gettext("Year %(year)d") % {"year": year}


def view_of(subject: Subject, problem: Problem) -> View:
    """The grid in which to look for a person, a room, a course or a section."""
    match subject:
        case Lecturer():
            return View(By.LECTURER, subject.name, subject.name)
        case Group():
            return View(By.GROUP, subject.name, subject.name)
        case Room():
            return View(By.ROOM, subject.name, subject.name)
        case Course():
            named = subject.name not in ("", subject.code)
            return View(By.COURSE, subject.code, f"{subject.code} {subject.name}" if named else subject.code)
        case Section():
            return view_of(problem.course_of(subject), problem)


def views_of(problem: Problem) -> dict[By, list[View]]:
    """Every view that makes sense for the term. A term without rooms has none by room."""

    def alphabetical(subjects: tuple[Subject, ...]) -> list[View]:
        return sorted((view_of(subject, problem) for subject in subjects), key=_natural_order)

    years = sorted({year for section in problem.sections for year in years_of(section, problem)})
    views = {
        By.WEEK: [View(By.WEEK, "", By.WEEK.label)],
        By.DAY: [View(By.DAY, day.name.lower(), day.label) for day in problem.week.days],
        By.YEAR: [View(By.YEAR, str(year), year_label(year)) for year in years],
        By.GROUP: [view_of(group, problem) for group in _nested(problem, None)],
        By.LECTURER: alphabetical(problem.lecturers),
        By.ROOM: alphabetical(problem.rooms),
        By.COURSE: alphabetical(listed_courses(problem)),
    }
    return {by: found for by, found in views.items() if found}


def find_view(views: dict[By, list[View]], by: str, key: str | None = None) -> View | None:
    """Without a key, the first of its kind."""
    candidates = next((found for kind, found in views.items() if kind == by), [])
    return next((view for view in candidates if key in (None, view.key)), None)


def _nested(problem: Problem, parent: str | None) -> Iterator[Group]:
    inside = (group for group in problem.groups if group.parent == parent)
    for group in sorted(inside, key=lambda group: _natural_order(view_of(group, problem))):
        yield group
        yield from _nested(problem, group.name)


def _natural_order(view: View) -> list[str]:
    """Room 2 comes before Room 10."""
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", view.title.casefold())]
