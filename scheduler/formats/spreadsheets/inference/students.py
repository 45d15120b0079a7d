"""Who attends what, from each section's semester and name. Times, where there are any, settle the doubts.

Where it cannot tell whether a class takes a section, it keeps the two apart, unless the office did not.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from statistics import median
from typing import NamedTuple

from scheduler.fields import LONGEST_NAME
from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.inference.class_names import ClassName, read_class_name
from scheduler.formats.spreadsheets.inference.evidence import (
    Entry,
    Evidence,
    Offering,
    cells_of,
    key_of,
    names_of,
    selection_of,
    simultaneous,
)
from scheduler.formats.spreadsheets.inference.shifts import is_nightly
from scheduler.formats.spreadsheets.inference.vocabulary import PRACTICAL
from scheduler.formats.spreadsheets.labels import several_sections
from scheduler.language import all_of, gettext
from scheduler.rules import MayOverlap, SameStart
from scheduler.selections import few

M = Meaning
_HALVES_WEIGHT = 200
MOST_COURSES = 14  # that a class takes
MOST_SECTIONS = 30  # under one name in one semester. With more, the name is no class of students


class Stage(NamedTuple):
    """A semester of one programme, whose classes run in parallel."""

    programme: str
    semester: int | None
    year: int | None
    stream: str


class Member(NamedTuple):
    offering: Offering
    course: str
    written: str
    name: ClassName


@dataclass(eq=False)
class StudentClass:
    stage: Stage
    written: str
    name: ClassName
    own: list[Offering] = field(default_factory=list)  # the sections that bear its name
    also: list[Offering] = field(default_factory=list)  # those that its students may take too
    parent: "StudentClass | None" = None
    is_track: bool = False

    def is_free_for(self, offerings: Iterable[Offering]) -> bool:
        """Whether its students could attend these, by the office's own times."""
        nightly = {is_nightly(own) for own in self.own if own.meetings}
        return all(
            not any(offering.overlaps(own) for own in self.own if own.key.course != offering.key.course)
            and (not offering.meetings or not nightly or is_nightly(offering) in nightly)
            for offering in offerings
        )


def learn_classes(evidence: Evidence, *, likely: bool) -> list[StudentClass]:
    """Makes a group of each, and gives the sections their groups."""
    stages = _stages(evidence)
    sorters = [_Sorter(evidence, stage, members) for stage, members in stages.items()]
    classes = [found for sorter in sorters for found in sorter.classes.values()]
    if not any(len(found.own) > 1 for found in classes):
        return []
    names = _group_names(evidence, classes)
    if not evidence.holds(
        "groups",
        Topic.STUDENTS,
        gettext("Sections with the same semester and class name have the same students: %(groups)s.")
        % {"groups": all_of(few(sorted(names.values())))},
        gettext("Yes, make a student group of each"),
        gettext("No, make no groups"),
        cells_of((found.own[0] for found in classes if found.own), M.SECTION, M.SEMESTER),
        likely=likely,
    ):
        return []
    for sorter in sorters:
        sorter.place_the_rest(names)
    _share_single_courses(evidence, sorters)
    _make_groups(evidence, classes, names)
    return classes


def _stages(evidence: Evidence) -> dict[Stage, list[Member]]:
    stages = defaultdict(list)
    for offering in evidence.offerings:
        if (
            "groups" in offering.fields
            or offering.rows[0].says(M.JOINT)
            or offering.fields.get("needs_time") is False
        ):
            continue
        for entry in offering.entries:
            for written in several_sections(entry.class_name) or [entry.class_name]:
                name = read_class_name(written)
                stages[_stage_of(entry, name)].append(Member(offering, entry.key.course, written, name))
    for stage, members in list(stages.items()):
        if not (stage.semester or stage.year or stage.stream):
            stages[stage] = [*_evident_classes(members), *_numbered_classes(members)]
            for level, own in _levels(members).items():
                stages[stage._replace(stream=level)] += own
    return stages


def _stage_of(entry: Entry, name: ClassName) -> Stage:
    semester = entry.semester or (None if entry.year else name.semester)
    return Stage(entry.programme, semester, (semester + 1) // 2 if semester else entry.year, entry.stream)


def _evident_classes(members: list[Member]) -> Iterator[Member]:
    """With no semester, "A" may be any year's. A longer name is a class if one could take all its courses."""
    named = defaultdict(list)
    for member in members:
        if member.name.words and PRACTICAL.isdisjoint(member.name.words):
            named[member.name].append(member)
    for name, own in named.items():
        overlaps = sum(1 for _ in simultaneous(member.offering for member in own))
        shown = name.letter or any(member.offering.meetings for member in own)
        labs = all(member.offering.is_lab_work(member.offering.rows[0]) for member in own)  # as "L01" is
        if shown and not labs and 2 < len(own) <= MOST_COURSES and 5 * overlaps <= len(own):
            yield from own


def _numbered_classes(members: list[Member]) -> list[Member]:
    """ "302" is a class of the third semester in some countries, and only a section's number in others."""
    named = defaultdict(list)
    for member in members:
        if re.fullmatch(r"[1-9]\d{2,3}", member.written) and member.offering.meetings:
            named[member.written].append(
                member._replace(name=member.name._replace(semester=int(member.written[0])))
            )
    return [member for own in named.values() for member in own] if _are_classes(named.values()) else []


def _levels(members: list[Member]) -> dict[str, list[Member]]:
    """The sections with only a letter, by how their codes begin, if that sorts them into classes."""
    lettered = [m for m in members if m.offering.meetings and not m.name.words and m.name.letter.isalpha()]
    if len({member.name.letter for member in lettered}) < 2:
        return {}
    for digits in (1, 2, 3):
        levels, classes = defaultdict(list), defaultdict(list)
        for member in lettered:
            if level := re.match(rf"\D*\d{{{digits}}}(?=\d)", member.course):
                levels[level[0]].append(member)
                classes[level[0], member.name.letter].append(member)
        if len(classes) > len(levels) and _are_classes(classes.values()):
            return levels
    return {}


def _are_classes(candidates: Collection[list[Member]]) -> bool:
    """Nearly all have several courses, which the office kept apart too well for chance."""
    full = [own for own in candidates if 3 < len({member.course for member in own}) <= MOST_COURSES]
    overlaps = sum(1 for own in full for _ in simultaneous(member.offering for member in own))
    covered = sum(map(len, full))
    return len(full) > 1 and 4 * covered >= 3 * sum(map(len, candidates)) and 20 * overlaps <= covered


class _Sorter:
    """Sorts one stage's sections into its classes."""

    def __init__(self, evidence: Evidence, stage: Stage, members: list[Member]) -> None:
        self.evidence, self.stage = evidence, stage
        crowd = Counter(member.name for member in members)
        self.members = [member for member in members if crowd[member.name] <= MOST_SECTIONS]
        self.sections_of: dict[str, set[Offering]] = defaultdict(set)
        self.courses_under: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for member in self.members:
            self.sections_of[member.course].add(member.offering)
            self.courses_under[member.name.words].add(member.course)
        self.classes: dict[ClassName, StudentClass] = {}
        self.rest: list[Member] = []
        # The plainest names come first, since the others are told by them.
        for member in sorted(self.members, key=lambda member: len(member.name.words)):
            if (found := self._class_of(member)) is None:
                self.rest.append(member)
            elif member.offering not in found.own:
                found.own.append(member.offering)
        if self.rest and not self.classes:
            whole = self.classes[ClassName()] = StudentClass(stage, "", ClassName())
            whole.own = [member.offering for member in self.rest if self._is_single(member)]
            self.rest = [member for member in self.rest if not self._is_single(member)]

    def _is_single(self, member: Member) -> bool:
        return len(self.sections_of[member.course]) == 1

    def _class_of(self, member: Member) -> StudentClass | None:
        name = member.name._replace(semester=None)
        plain = name._replace(words=tuple(word for word in name.words if word not in PRACTICAL))
        if not (plain.words or plain.letter):
            return None
        if plain != name:
            return self._named(plain, " ".join([*plain.words, plain.letter + plain.half]).upper().strip())
        # A word that only one course bears describes that section, as a faith does.
        if name.words and len(self.courses_under[name.words]) == 1 and not member.name.semester:
            if not name.letter:
                return None
            lettered = name._replace(words=())
            if lettered not in self.classes or self.classes[lettered].is_free_for([member.offering]):
                return self._named(lettered, name.letter + name.half)
        return self._named(name, member.written)

    def _named(self, name: ClassName, written: str) -> StudentClass:
        if name not in self.classes:
            self.classes[name] = StudentClass(self.stage, written.upper(), name)
        return self.classes[name]

    def place_the_rest(self, names: dict[StudentClass, str]) -> None:
        self._find_halves(names)
        self._find_tracks(names)
        choices = defaultdict(list)
        for member in self.rest:
            for found in self.whole_classes:
                if found.is_free_for([member.offering]):
                    found.also.append(member.offering)
            if PRACTICAL.isdisjoint(member.name.words) and not self._is_single(member):
                choices[member.course].append(member.offering)
        for course in choices:
            self._offer_choice(sorted(self.sections_of[course], key=lambda offering: offering.key))

    @property
    def whole_classes(self) -> list[StudentClass]:
        return [found for found in self.classes.values() if not (found.parent or found.is_track)]

    def _find_halves(self, names: dict[StudentClass, str]) -> None:
        halves = defaultdict(list)
        for name, found in self.classes.items():
            if name.half and (whole := self.classes.get(name._replace(half=""))):
                halves[whole].append(found)
        for whole, parts in halves.items():
            sections = [offering for part in parts for offering in part.own]
            if self.evidence.holds(
                key_of("halves", sections),
                Topic.STUDENTS,
                gettext("Class %(whole)s is divided into %(parts)s for some courses.")
                % {"whole": names[whole], "parts": all_of(names[part] for part in parts)},
                gettext("Yes, they are parts of it"),
                gettext("No, they are separate classes"),
                cells_of(sections, M.SECTION),
            ):
                for part in parts:
                    part.parent = whole
                self.evidence.rules += _side_by_side(sections)

    def _find_tracks(self, names: dict[StudentClass, str]) -> None:
        """A specialisation adds a word to the classes' name, and has courses that none of them has."""
        for track in list(self.whole_classes):
            words = track.name.words
            sources = [
                found
                for found in self.whole_classes
                if set(found.name.words) < set(words)
                and self.courses_under[words].isdisjoint(self.courses_under[found.name.words])
            ]
            # If it overlaps them all, its students are its own.
            if not (free := [found for found in sources if found.is_free_for(track.own)]):
                continue
            sentence = gettext("%(track)s is a specialisation, whose students may come from %(groups)s.")
            track.is_track = self.evidence.holds(
                key_of("specialisation", track.own),
                Topic.STUDENTS,
                sentence % {"track": names[track], "groups": all_of(names[found] for found in free)},
                gettext("Yes, keep it apart from their classes"),
                gettext("No, it has students of its own"),
                cells_of(track.own, M.SECTION),
            )
            for found in free if track.is_track else ():
                found.also += track.own

    def _offer_choice(self, sections: list[Offering]) -> None:
        if self.evidence.holds(
            key_of("choice", sections),
            Topic.STUDENTS,
            gettext("A student takes only one of %(sections)s.") % {"sections": names_of(sections)},
            gettext("Yes, they may overlap each other"),
            gettext("No, keep them apart"),
            cells_of(sections, M.SECTION),
        ):
            self.evidence.rules.append(MayOverlap(sections=selection_of(sections)))

    def single_courses(self) -> Iterator[tuple[Offering, StudentClass]]:
        """A course's only section, with each other class that is free to take it."""
        sizes = [
            one.offering.enrolled
            for one in self.members
            if one.offering.enrolled and not self._is_single(one)
        ]
        # "A" is what any only section is called. "3A" names a class, unless it is too large for one.
        singles = {
            member.offering
            for member in self.members
            if self._is_single(member)
            and (
                not member.name.semester or (sizes and (member.offering.enrolled or 0) > 1.4 * median(sizes))
            )
        }
        for named in self.whole_classes:
            for offering in named.own:
                for found in self.whole_classes if offering in singles else ():
                    parallel = found.name.words == named.name.words and offering not in found.own
                    if parallel and found.is_free_for([offering]):
                        yield offering, found


def _side_by_side(sections: list[Offering]) -> Iterator[SameStart]:
    """Halves that the office taught at one time keep their class's day in one piece."""
    together = defaultdict(list)
    for offering in sections:
        if len(offering.meetings) == 1:
            together[offering.intervals[0]].append(offering)
    for own in together.values():
        if len(distinct := set(own)) > 1:
            yield SameStart(
                sections=selection_of(distinct), per="together", same_day=True, weight=_HALVES_WEIGHT
            )


def _share_single_courses(evidence: Evidence, sorters: list[_Sorter]) -> None:
    shared = [pair for sorter in sorters for pair in sorter.single_courses()]
    sections = list(dict.fromkeys(offering for offering, _ in shared))
    if shared and evidence.holds(
        "whole-semester",
        Topic.STUDENTS,
        gettext("A course with one section is for its whole semester: %(sections)s.")
        % {"sections": names_of(sections)},
        gettext("Yes, for every class that is free to take it"),
        gettext("No, only for the class that it names"),
        cells_of(sections, M.SECTION, M.SIZE),
    ):
        for offering, found in shared:
            found.also.append(offering)


def _group_names(evidence: Evidence, classes: list[StudentClass]) -> dict[StudentClass, str]:
    names = {found: _group_name(found) for found in classes}
    bearers = Counter(names.values())
    names = {
        found: f"{name} {found.stage.stream}".strip() if bearers[name] > 1 else name
        for found, name in names.items()
    }
    if programme := _other_programme(evidence, set(names.values())):
        names = {found: f"{programme} {name}" for found, name in names.items()}
    return {found: name[:LONGEST_NAME].strip() for found, name in names.items()}


def _group_name(found: StudentClass) -> str:
    programme, semester, year, stream = found.stage
    written, stage = found.written, semester or year
    if not stage:
        written = f"{stream} {written}"
    elif not written:
        stem = gettext("Semester %(number)d") if semester else gettext("Year %(number)d")
        written = stem % {"number": stage}
    elif not read_class_name(written).semester:
        written = f"{stage}{'-' * written[0].isdecimal()}{written}"
    return f"{programme[:150]} {written}".strip()


def _other_programme(evidence: Evidence, names: set[str]) -> str:
    """The programme in the file's title, if the term's groups of these names are evidently another's."""
    listed = evidence.reader.contents.first_rows
    attended = [section.key for section in evidence.term.sections if names.intersection(section.groups)]
    if 2 * sum(key in listed for key in attended) >= len(attended):
        return ""
    return next(iter(listed.values())).context.get(M.PROGRAMME, "")[:100]


def _make_groups(evidence: Evidence, classes: list[StudentClass], names: dict[StudentClass, str]) -> None:
    reader, attending = evidence.reader, defaultdict(list)
    parts, stages = defaultdict(list), defaultdict(list)
    for found in classes:
        parts[found.parent].append(found)
    for found in classes:
        stages[found.stage[:3]].append(names[found])
        for offering in (*found.own, *found.also):
            attending[offering].append(found)
            offering.groups.update(cohorts := [names[part] for part in parts.get(found, [found])])
            offering.guessed.update(() if offering in found.own else cohorts)
    evidence.parallel += stages.values()
    told = reader.findings.inferences["groups"].answer
    for offering, own in attending.items():
        stored = evidence.term.section_keyed.get(offering.key)
        if told or not (stored and stored.groups):  # the office may have corrected them since
            offering.fields["groups"] = tuple(_group(evidence, found, names) for found in own)


def _group(evidence: Evidence, found: StudentClass, names: dict[StudentClass, str]) -> str:
    reader = evidence.reader
    name = reader.group(names[found])
    if name not in evidence.term.group_named:
        programme = reader.programmes.find(found.stage.programme) if found.stage.programme else None
        parent = found.parent and _group(evidence, found.parent, names)
        fields = {"programme": programme, "year": found.stage.year, "parent": parent}
        reader.contents.groups[name] = fields | reader.contents.groups[name]
    return name
