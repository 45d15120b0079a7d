"""Sections of one class of students that may overlap, because its students choose among them."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from itertools import combinations

from scheduler.fields import SectionKey
from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.inference.evidence import (
    Evidence,
    Offering,
    cells_of,
    keep_apart,
    key_of,
    meeting_cells,
    meetings_in,
    names_of,
    selection_of,
    simultaneous,
)
from scheduler.formats.spreadsheets.inference.vocabulary import is_elective
from scheduler.language import all_of, gettext
from scheduler.rules import AtOnce, MayOverlap, NoClashes
from scheduler.selections import Attendees, few

MOST_CREDITS = 32  # that any student takes in a term
_OVERLAP_WEIGHT = 100
_MOST_SECTIONS = 30  # of one course, among which pairs are sought

Sets = dict[frozenset[Offering], list[str]]  # sections that overlap, and the groups that attend them


def _by_group(offerings: Collection[Offering]) -> dict[str, list[Offering]]:
    attended = defaultdict(list)
    for offering in offerings:
        for group in sorted(offering.groups or offering.fields.get("groups", ())):
            attended[group].append(offering)
    return attended


def _in_order(offerings: Collection[Offering]) -> list[Offering]:
    return sorted(offerings, key=lambda offering: offering.key)


def _is_elective(offering: Offering) -> bool:
    return any(is_elective(entry.title or entry.key.course) for entry in offering.entries)


def learn_overlaps(evidence: Evidence, tracks: Collection[Offering]) -> None:
    """What the office let overlap may go on doing so, if a pattern supports it. A lone overlap is a clash."""
    excused: dict[SectionKey, set[int]] = defaultdict(set)
    for number, rule in enumerate(evidence.rules):
        for key in rule.sections.sections if isinstance(rule, MayOverlap) and rule.students else ():
            excused[key].add(number)
    sections_of = Counter(offering.key.course for offering in evidence.offerings)

    def is_chosen(offering: Offering, other: Offering) -> bool:
        """Its mark says so, or its enrolment shows that it does not have the other's students."""
        if _is_elective(offering) or offering in tracks:
            return True
        if offering.enrolled is None or other.enrolled is None:
            return False
        parallel = max(sections_of[offering.key.course], sections_of[other.key.course]) > 1
        return offering.enrolled < (0.8 if parallel else 0.5) * other.enrolled

    meant: Sets = defaultdict(list)
    lone: Sets = defaultdict(list)
    guessed: Sets = defaultdict(list)
    for group, own in _by_group(evidence.timed).items():
        sets = [
            frozenset(together)
            for together in simultaneous(own)
            if not set.intersection(*(excused[offering.key] for offering in together))
        ]
        # One misplaced section may overlap several, and is still one slip.
        habitual = len(sets) > 1 and not frozenset.intersection(*sets)
        for together in sets:
            pairs = list(combinations(together, 2))
            if len({offering.key.course for offering in together}) == 1:
                lone[together].append(group)  # the office has said that they are no choice
            elif habitual or all(is_chosen(a, b) or is_chosen(b, a) for a, b in pairs):
                meant[together].append(group)
            elif all(group in a.guessed | b.guessed for a, b in pairs):
                guessed[together].append(group)
            else:
                lone[together].append(group)
    # That a class may take a course is only a guess, and a guess makes no clash.
    for together, groups in guessed.items():
        if not any(together <= clash for clash in lone):
            meant[together] += groups
    if meant and evidence.holds(
        "electives",
        Topic.STUDENTS,
        gettext("Students of %(groups)s choose among courses, so the office lets some of these overlap.")
        % {"groups": all_of(few(sorted({group for groups in meant.values() for group in groups})))},
        gettext("Yes, those that overlap in the file may do so"),
        gettext("No, keep them apart"),
        meeting_cells(meetings_in(offering for together in meant for offering in _in_order(together))),
    ):
        evidence.rules += (MayOverlap(sections=selection_of(together)) for together in meant)
    for together, groups in lone.items():
        if together not in meant and evidence.holds(
            key_of("overlap", together),
            Topic.STUDENTS,
            gettext("%(sections)s overlap for %(groups)s, and nothing shows that this is intended.")
            % {"sections": names_of(_in_order(together)), "groups": all_of(few(groups))},
            gettext("It is intended, since students choose among them"),
            keep_apart(),
            meeting_cells(meetings_in(_in_order(together))),
            likely=False,
        ):
            evidence.rules.append(MayOverlap(sections=selection_of(together)))


def learn_full_lists(evidence: Evidence) -> None:
    """With no times to go by: a class that is offered more than anyone takes chooses among its courses."""
    offered: Sets = defaultdict(list)
    for group, own in _by_group([offering for offering in evidence.offerings if offering.groups]).items():
        if _credits(own) > MOST_CREDITS:
            electives = list(filter(_is_elective, own))
            enough = len(electives) > 1 and _credits(set(own) - set(electives)) <= MOST_CREDITS - 3
            offered[frozenset(electives if enough else own)].append(group)
    groups = sorted(group for groups in offered.values() for group in groups)
    if offered and evidence.holds(
        "electives",
        Topic.STUDENTS,
        gettext("%(groups)s: more credits are listed than a student takes, so students choose among them.")
        % {"groups": all_of(few(groups))},
        gettext("Yes, let them overlap as little as possible"),
        gettext("No, keep them apart"),
        cells_of((offering for together in offered for offering in _in_order(together)), Meaning.CREDITS),
    ):
        evidence.rules += (MayOverlap(sections=selection_of(together)) for together in offered)
        known = {*evidence.reader.contents.groups, *evidence.term.group_named}
        if named := tuple(name for group in groups if (name := evidence.reader.groups.find(group)) in known):
            evidence.rules.append(
                NoClashes(who=Attendees(role="groups", groups=named), weight=_OVERLAP_WEIGHT)
            )


def _credits(offerings: Collection[Offering]) -> float:
    of_course = {offering.key.course: offering.fields.get("credits") for offering in offerings}
    return sum(credits for credits in of_course.values() if isinstance(credits, float))


def learn_lectures_and_labs(evidence: Evidence) -> None:
    """With no groups to say so, a lab's students still attend a lecture of its course."""
    courses = defaultdict(list)
    for offering in evidence.timed:
        stored = evidence.term.section_keyed.get(offering.key)
        if not (offering.groups or offering.fields.get("groups") or (stored and stored.groups)):
            courses[re.sub(r"(?<=\d) ?L$", "", offering.key.course)].append(offering)
    pairs = [
        (one, other)
        for own in courses.values()
        for one, other in combinations(own[:_MOST_SECTIONS], 2)
        if one.is_lab_work(one.rows[0]) != other.is_lab_work(other.rows[0]) and not one.overlaps(other)
    ]
    sections = list(dict.fromkeys(offering for pair in pairs for offering in pair))
    if pairs and evidence.holds(
        "lectures-and-labs",
        Topic.STUDENTS,
        gettext("Students take both a lecture and a lab among %(sections)s.")
        % {"sections": names_of(sections)},
        gettext("Yes, keep each course’s lectures apart from its labs"),
        gettext("No, they may overlap"),
        meeting_cells(meetings_in(sections)),
    ):
        evidence.rules += (AtOnce(sections=selection_of(pair), limit=1) for pair in pairs)
