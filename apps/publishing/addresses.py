"""The short names by which a release's groups, lecturers, rooms, courses and sections stand in addresses."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any

from apps.catalog.searching import fold
from apps.planning.carrying import Renames, name_from_data, name_to_data
from apps.planning.grids.names import listed_courses
from scheduler.problem import Problem

LONGEST_SLUG = 80
UNNAMED = ("day", "year")  # they cannot be renamed, so each takes its slug afresh


def slug_of(text: str) -> str:
    return re.sub(r"[\W_]+", "-", unicodedata.normalize("NFC", fold(text)))[:LONGEST_SLUG].strip("-")


@dataclass(frozen=True)
class Slugs:
    """Every slug that the term has ever published, so that no link or subscription is lost.

    A renamed record answers to its old slugs too. The slug of a deleted one names None.
    """

    names: dict[str, dict[str, Any]]  # by kind, then by slug; of a record's slugs, the last is its own

    @classmethod
    def from_data(cls, data: dict[str, list[list[Any]]]) -> "Slugs":
        return cls({kind: {slug: name_from_data(name) for slug, name in rows} for kind, rows in data.items()})

    def to_data(self) -> dict[str, list[list[Any]]]:
        # Lists, because PostgreSQL does not keep the order of an object's keys.
        return {
            kind: [[slug, name_to_data(name)] for slug, name in names.items()]
            for kind, names in self.names.items()
        }

    @cached_property
    def _own(self) -> dict[tuple[str, Any], str]:
        return {(kind, name): slug for kind, names in self.names.items() for slug, name in names.items()}

    def of(self, kind: str, name: Any) -> str:
        return self._own[kind, name]

    def find(self, kind: str, text: str) -> Any:
        """By slug, or else by name. Raises KeyError for what the term never had."""
        names = self.names[kind]
        if text in names:
            return names[text]
        return {str(name): name for name in names.values() if name is not None}[text]


def assign_slugs(problem: Problem, earlier: Slugs, renames: Renames) -> Slugs:
    assigned = {}
    for kind, present in _names_in(problem).items():
        names = {
            slug: None if kind in UNNAMED else renames.follow(kind, name)
            for slug, name in earlier.names.get(kind, {}).items()
        }
        for name in present:
            candidates = list(_candidates(slug_of(str(name)) or kind, names))
            own = next((slug for slug in candidates if names.get(slug) == name), None)
            slug = own or next(slug for slug in candidates if names.get(slug) is None)
            names.pop(slug, None)
            names[slug] = name
        assigned[kind] = names
    return Slugs(assigned)


def _candidates(stem: str, known: dict[str, Any]) -> Iterator[str]:
    """The stem and its numbered forms, up to the first that was never used."""
    for number in count(1):
        slug = stem if number == 1 else f"{stem}-{number}"
        yield slug
        if slug not in known:
            return


def _names_in(problem: Problem) -> dict[str, list[Any]]:
    years = {record.year for record in problem.courses} | {record.year for record in problem.groups}
    return {
        "day": [day.name.lower() for day in problem.week.days],
        "year": [str(year) for year in sorted(year for year in years if year)],
        "group": list(problem.group_named),
        "lecturer": list(problem.lecturer_named),
        "room": list(problem.room_named),
        "course": [course.code for course in listed_courses(problem)],
        "section": [key for section in problem.sections for key in section.keys],
    }
