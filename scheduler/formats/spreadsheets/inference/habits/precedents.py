"""Which of the last term's sections each new one takes after."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from scheduler.fields import SectionKey
from scheduler.formats.spreadsheets.contents import Reader
from scheduler.formats.spreadsheets.findings import Cell, Topic
from scheduler.formats.spreadsheets.people import parse_person
from scheduler.formats.spreadsheets.words import spelling_key
from scheduler.language import all_of, gettext
from scheduler.problem import Problem
from scheduler.records import Section
from scheduler.selections import few

FOLLOW = "habits"  # the key of the inference that says whether they are followed

Value = TypeVar("Value", bound=Hashable)
Edits = Mapping[SectionKey, Mapping[str, Any]]


def added_keys(term: Problem, reader: Reader) -> list[SectionKey]:
    known = {key for section in term.sections for key in section.keys}
    return [key for key in reader.contents.sections if key not in known]


def resembles(reader: Reader, previous: Problem) -> bool:
    """Whether the list is evidently the same department's. Its courses may all be the other semester's."""
    contents = reader.contents
    codes = [course.code for course in previous.courses]
    if _share(map(spelling_key, contents.courses), map(spelling_key, codes)):
        return True
    if contents.lecturers and previous.lecturers:
        return _share(map(_bare_name, contents.lecturers), map(_bare_name, previous.lecturer_named))
    return _share(map(_subject, contents.courses), map(_subject, codes))


def _share(listed: Iterable[str], known: Iterable[str]) -> bool:
    names = set(listed)
    return 4 * len(names.intersection(known)) >= max(len(names), 1)


def _bare_name(lecturer: str) -> str:
    return "".join(parse_person(lecturer).words) or lecturer


def _subject(code: str) -> str:
    return re.split(r"\d", spelling_key(code))[0] or code


def follows(term: Problem, reader: Reader, previous: Problem) -> bool:
    if not added_keys(term, reader):
        return False
    likely = resembles(reader, previous)
    if likely:
        sentence = gettext("This list is to be timetabled, and the last timetable was that of %(term)s.")
    else:
        sentence = gettext("The last timetable, that of %(term)s, had mostly other courses and lecturers.")
    options = {"yes": gettext("Follow its habits"), "no": gettext("Take nothing from it")}
    sentence %= {"term": previous.name}
    return reader.findings.infer(FOLLOW, Topic.TIME, sentence, options, "yes" if likely else "no") == "yes"


def holds(
    reader: Reader, key: str, topic: Topic, sentence: str, yes: str, no: str, cells: Iterable[Cell]
) -> bool:
    return (
        reader.findings.infer(f"habit-{key}", topic, sentence, {"yes": yes, "no": no}, "yes", cells) == "yes"
    )


def plain_key(key: SectionKey) -> tuple[str, str]:
    return spelling_key(key.course), spelling_key(key.section)


def commonest(values: Iterable[Value]) -> Value:
    return Counter(values).most_common(1)[0][0]


@dataclass
class NextTerm:
    """The term as the habits shape it, step by step."""

    term: Problem  # before the import
    reader: Reader
    previous: Problem  # without sections, if no timetable is followed
    problem: Problem

    @property
    def is_first_list(self) -> bool:
        return not self.term.sections

    @property
    def added(self) -> list[Section]:
        return [section for section in self.problem.sections if section.key not in self.term.section_keyed]

    def is_given(self, section: Section, *fields: str) -> bool:
        said = self.reader.contents.sections.get(section.key, {})
        return any(said.get(name) for name in fields)

    def has_own_lengths(self, section: Section) -> bool:
        said = self.reader.contents.sections.get(section.key, {})
        return self.is_given(section, "pattern", "minutes") or "needs_time" in said

    def edit(self, edits: Edits) -> None:
        sections = (replace(section, **edits.get(section.key, {})) for section in self.problem.sections)
        self.problem = replace(self.problem, sections=tuple(sections))

    def same_section(self, section: Section) -> Section | None:
        """The last term's section of this course and name."""
        names = ((self.last_code(key.course), spelling_key(key.section)) for key in section.keys)
        return next(filter(None, map(self._last_sections.get, names)), None)

    def same_course(self, section: Section) -> list[Section]:
        return self._last_courses.get(self.last_code(section.course), [])

    def precedents(self, section: Section) -> list[Section]:
        same = self.same_section(section)
        return [same] if same else self.same_course(section)

    def last_code(self, code: str) -> str:
        """A course that has a new code is known by its title."""
        key, course = spelling_key(code), self.problem.course_coded.get(code)
        if key in self._last_courses or not course or not course.name:
            return key
        return self._recoded.get(spelling_key(course.name), key)

    @cached_property
    def _last_sections(self) -> dict[tuple[str, str], Section]:
        return {plain_key(key): section for section in self.previous.sections for key in section.keys}

    @cached_property
    def _last_courses(self) -> dict[str, list[Section]]:
        found = defaultdict(list)
        for (code, _), section in self._last_sections.items():
            found[code].append(section)
        return dict(found)

    @cached_property
    def _recoded(self) -> dict[str, str]:
        kept = set(map(spelling_key, self.problem.course_coded))
        codes = defaultdict(list)
        for course in self.previous.courses:
            if course.name and spelling_key(course.code) not in kept:
                codes[spelling_key(course.name)].append(spelling_key(course.code))
        return {title: own[0] for title, own in codes.items() if len(own) == 1}

    def label(self, section: Section) -> str:
        return f"{self.problem.course_of(section).name or section.course} {section.name}"

    def names(self, sections: Collection[Section]) -> str:
        return all_of(few([self.label(section) for section in sections]))

    def courses(self, sections: Iterable[Section]) -> str:
        titles = (self.problem.course_of(section).name or section.course for section in sections)
        return all_of(few(dict.fromkeys(titles)))

    def cells(self, said: Iterable[tuple[Section, str]]) -> Iterator[Cell]:
        """Each section's row in the file, with what is assumed of it."""
        for section, words in said:
            place = self.reader.contents.first_rows[section.key].place()
            yield Cell(place, " · ".join(filter(None, [self.label(section), words])))

    def last_cells(self, lines: Iterable[str]) -> Iterator[Cell]:
        return (Cell(self.previous.name, line) for line in lines)
