"""What a class is called. A joint class has several names, and shows them all."""

from collections.abc import Iterable

from scheduler.fields import SectionKey
from scheduler.problem import Problem
from scheduler.records import Course, Section

BETWEEN_NAMES = "\N{NO-BREAK SPACE}/ "


def labels_of(section: Section) -> str:
    """'ALG A / MAT B'."""
    return BETWEEN_NAMES.join(map(str, section.keys))


def course_titles(section: Section, problem: Problem) -> dict[SectionKey, str]:
    """The name of the course under each of the section's keys."""
    titles = {section.key: problem.course_of(section).name}
    for listing in section.also_listed_as:
        course = problem.course_coded.get(listing.course)
        titles[listing.key] = listing.title or (course.name if course else "")
    return titles


def titles_of(section: Section, problem: Problem) -> str:
    """Its courses' names, less those that only repeat a code or each other."""
    titles = course_titles(section, problem)
    return BETWEEN_NAMES.join({title: None for key, title in titles.items() if title not in ("", key.course)})


def listed_courses(problem: Problem) -> tuple[Course, ...]:
    """The term's courses, then those that it knows only as another name of a joint class."""
    others = {
        listing.course: Course(code=listing.course, name=listing.title)
        for section in problem.sections
        for listing in section.also_listed_as
        if listing.course not in problem.course_coded
    }
    return (*problem.courses, *others.values())


def list_untimed(sections: Iterable[Section], problem: Problem) -> list[str]:
    """Sections that need no time have no card, so each is named with its course."""
    return [f"{labels_of(section)} {titles_of(section, problem)}".rstrip() for section in sections]
