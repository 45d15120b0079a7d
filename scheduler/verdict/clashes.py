"""One item for each clash, however many people and rooms it catches, and the rules that would allow it."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from scheduler.checking import Report
from scheduler.fields import SectionKey
from scheduler.language import all_of, gettext
from scheduler.problem import Problem
from scheduler.records import Group, Lecturer, Room, Subject
from scheduler.rules import MayOverlap, NoClashes, NoRoomClashes, Rule, Violation
from scheduler.selections import Sections, few
from scheduler.timetable import Meeting, Timetable
from scheduler.week import clock, time_at


@dataclass(frozen=True)
class Clash:
    """Meetings of several sections that overlap, and that should not."""

    problem: Problem
    meetings: tuple[Meeting, ...]  # the earliest first
    violations: tuple[Violation, ...]  # each is of all the meetings, or of some

    @cached_property
    def subjects(self) -> tuple[Subject, ...]:
        """Who and what is double-booked: lecturers, then rooms, then groups."""
        found = dict.fromkeys(violation.subject for violation in self.violations)
        return tuple(
            subject for kind in (Lecturer, Room, Group) for subject in found if type(subject) is kind
        )

    def names(self, kind: type[Subject]) -> list[str]:
        return [subject.label for subject in self.subjects if isinstance(subject, kind)]

    @property
    def id(self) -> str:
        """The same for as long as the same meetings share the same things, in any language."""
        times = sorted((meeting.section, *self.problem.week.interval(meeting)) for meeting in self.meetings)
        shared = [sorted(self.names(kind)) for kind in (Lecturer, Room, Group)]
        return hashlib.sha256(json.dumps([times, shared]).encode()).hexdigest()[:16]

    @property
    def sentence(self) -> str:
        shared = self.names(Lecturer)
        shared += [gettext("room %(name)s") % {"name": name} for name in self.names(Room)]
        if groups := self.names(Group):
            shared.append(gettext("the students of %(groups)s") % {"groups": all_of(few(groups))})
        return gettext("%(classes)s overlap on %(day)s, and share %(shared)s.") % {
            "classes": all_of(map(self._describe, self.meetings)),
            "day": self.meetings[0].day.label,
            "shared": all_of(shared).removesuffix("."),  # a degree may end in a full stop
        }

    def to_data(self) -> dict[str, Any]:
        meetings = []
        for meeting in self.meetings:
            interval = self.problem.week.interval(meeting)
            meetings.append(
                {
                    "course": meeting.section.course,
                    "course_name": self.problem.course_coded[meeting.section.course].name,
                    "section": meeting.section.section,
                    "start": clock(time_at(interval.start)),
                    "end": clock(time_at(interval.end)),
                }
            )
        return {
            "id": self.id,
            "sentence": self.sentence,
            "day": self.meetings[0].day.english,
            "meetings": meetings,
            "lecturers": self.names(Lecturer),
            "rooms": self.names(Room),
            "groups": self.names(Group),
        }

    def _describe(self, meeting: Meeting) -> str:
        """A course is named once, however many of its sections take part."""
        course = self.problem.course_coded[meeting.section.course]
        hours = self.problem.week.interval(meeting).hours
        first = next(other for other in self.meetings if other.section.course == course.code)
        names = " / ".join(map(str, self.problem.section_keyed[meeting.section].keys))
        if course.name in ("", course.code) or meeting is not first:
            return f"{names} ({hours})"
        return f"{course.name} ({names}, {hours})"


def forbids_clashes(rule: Rule) -> bool:
    return rule.required and isinstance(rule, NoClashes | NoRoomClashes)


def _keys(meetings: Iterable[Meeting]) -> frozenset[SectionKey]:
    return frozenset(meeting.section for meeting in meetings)


def find_clashes(report: Report) -> list[Clash]:
    """The breaches of required clash rules, in order of time."""
    outcomes = (outcome for outcome in report.outcomes if forbids_clashes(outcome.rule))
    return _merge((violation for outcome in outcomes for violation in outcome.violations), report.timetable)


def find_wished_away(report: Report) -> list[Clash]:
    """The overlaps that only a wish speaks against."""
    rules = NoClashes | NoRoomClashes
    outcomes = (outcome for outcome in report.outcomes if isinstance(outcome.rule, rules))
    missed = (
        violation for outcome in outcomes if not outcome.rule.required for violation in outcome.violations
    )
    counted = {clash.meetings for clash in find_clashes(report)}
    return [clash for clash in _merge(missed, report.timetable) if clash.meetings not in counted]


def other_breaches(report: Report) -> list[Violation]:
    """Those that `find_clashes` leaves out. A section that overlaps itself is among them, as malformed."""
    outcomes = (outcome for outcome in report.outcomes if forbids_clashes(outcome.rule))
    clashing = {id(violation) for outcome in outcomes for violation in outcome.violations}
    others = (violation for violation in report.breaches if id(violation) not in clashing)
    return list({violation.sentence: violation for violation in others}.values())


def breach_sentences(report: Report) -> list[str]:
    """`report.breaches`, with each clash said once."""
    clashes = [clash.sentence for clash in find_clashes(report)]
    return clashes + [breach.sentence for breach in other_breaches(report)]


def _merge(violations: Iterable[Violation], timetable: Timetable) -> list[Clash]:
    """Where a room holds three classes and a lecturer has two of them, that is one clash."""
    week = timetable.problem.week
    found: dict[frozenset[Meeting], list[Violation]] = {}
    holding: dict[Meeting, list[frozenset[Meeting]]] = defaultdict(list)
    for violation in sorted(violations, key=lambda violation: -len(violation.meetings)):
        if len(_keys(violation.meetings)) < 2:
            continue
        own = frozenset(violation.meetings)
        home = next((larger for larger in holding[violation.meetings[0]] if own <= larger), own)
        if home not in found:
            found[home] = []
            for meeting in home:
                holding[meeting].append(home)
        found[home].append(violation)

    def order(meeting: Meeting) -> tuple[int, int, SectionKey]:
        return week.days.index(meeting.day), week.interval(meeting).start, meeting.section

    clashes = [
        Clash(timetable.problem, tuple(sorted(meetings, key=order)), tuple(merged))
        for meetings, merged in found.items()
    ]
    return sorted(clashes, key=lambda clash: list(map(order, clash.meetings)))


def permissions_for(clashes: Iterable[Clash]) -> list[MayOverlap]:
    """The rules that allow these clashes: each lets some sections share just what they share now."""
    shared: dict[frozenset[SectionKey], set[type]] = defaultdict(set)
    for clash in clashes:
        for violation in clash.violations:
            shared[_keys(violation.meetings)].add(type(violation.subject))
    permissions = []
    for keys, kinds in shared.items():
        if needed := kinds.difference(*(shared[larger] for larger in shared if keys < larger)):
            permissions.append(
                MayOverlap(
                    sections=Sections(sections=tuple(sorted(keys))),
                    students=Group in needed,
                    lecturers=Lecturer in needed,
                    rooms=Room in needed,
                )
            )
    return permissions


def find_intended(timetable: Timetable) -> Iterator[tuple[int, list[Clash]]]:
    """The overlaps that each rule allows here, with its place from 1. Only for rules that name sections."""
    problem = timetable.problem
    naming = {
        position: rule
        for position, rule in enumerate(problem.rules, 1)
        if isinstance(rule, MayOverlap)
        and rule.enabled
        and rule.sections.sections
        and rule.sections == Sections(sections=rule.sections.sections)
    }
    if not naming:
        return
    named = {key for rule in naming.values() for key in rule.sections.sections}
    kept = tuple(rule for position, rule in enumerate(problem.rules, 1) if position not in naming)
    strict = Timetable(
        replace(problem, rules=kept),
        tuple(meeting for meeting in timetable.meetings if meeting.section in named),
    )
    rules = filter(forbids_clashes, strict.problem.active_rules)
    overlaps = [violation for rule in rules for violation in rule.violations(strict)]
    for position, rule in naming.items():
        allows = {Group: rule.students, Lecturer: rule.lecturers, Room: rule.rooms}
        allowed = (
            replace(violation, meetings=meetings)
            for violation in overlaps
            if allows.get(type(violation.subject))
            and (meetings := [m for m in violation.meetings if m.section in rule.sections.sections])
        )
        if clashes := _merge(allowed, timetable):
            yield position, clashes
