"""Classes that belong to one part of the day or of the week: a night class stays at night."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from enum import StrEnum
from statistics import median
from typing import NamedTuple

from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.inference.evidence import (
    Evidence,
    Offering,
    hour,
    meeting_cells,
    meetings_in,
    names_of,
)
from scheduler.formats.spreadsheets.inference.vocabulary import SHIFT, mentions
from scheduler.language import any_of, gettext
from scheduler.week import Interval, Weekday

WEEKEND = (Weekday.SATURDAY, Weekday.SUNDAY)
_LEAST_MEETINGS = 3  # that show a class's part of the day, where no word names it


class Part(StrEnum):
    MORNING = "morning"
    AFTERNOON = "afternoon"
    EVENING = "evening"
    WEEKEND = "weekend"
    AFTER_WORK = "after-work"  # one section has both evenings and days at the weekend

    @property
    def tag(self) -> str:
        return {
            Part.MORNING: gettext("morning"),
            Part.AFTERNOON: gettext("afternoon"),
            Part.EVENING: gettext("evening"),
            Part.WEEKEND: gettext("weekend"),
            Part.AFTER_WORK: gettext("evening and weekend"),
        }[self]

    def admits(self, interval: Interval) -> bool:
        return {
            Part.MORNING: interval.start < 13 * 60 and interval.end <= 14 * 60 + 30,
            Part.AFTERNOON: interval.start >= 12 * 60,
            Part.EVENING: interval.start >= 15 * 60,
            Part.WEEKEND: interval.day in WEEKEND,
            Part.AFTER_WORK: interval.day in WEEKEND or is_evening(interval),
        }[self]


class Shift(NamedTuple):
    part: Part
    offerings: list[Offering]

    @property
    def intervals(self) -> list[Interval]:
        return [interval for offering in self.offerings for interval in offering.intervals]

    @property
    def first(self) -> int:
        return min(interval.start for interval in self.intervals)

    @property
    def last(self) -> int:
        return max(interval.end for interval in self.intervals)


def is_evening(interval: Interval) -> bool:
    """By its middle, so that the last class of an afternoon is not."""
    return interval.start >= 16 * 60 and interval.start + interval.end >= 2 * (17 * 60 + 45)


def is_nightly(offering: Offering) -> bool:
    """It has a meeting in the evening, and none before the late afternoon."""
    return any(map(is_evening, offering.intervals)) and all(map(Part.EVENING.admits, offering.intervals))


def _is_after_work(offering: Offering) -> bool:
    """It fits neither the evening nor the weekend alone."""
    fitting = {part for part in Part if all(map(part.admits, offering.intervals))}
    return Part.AFTER_WORK in fitting and fitting.isdisjoint((Part.EVENING, Part.WEEKEND))


def learn_shifts(evidence: Evidence) -> list[Shift]:
    """Tags their sections."""
    offerings = [offering for offering in evidence.timed if not offering.fixed]
    parts: dict[Offering, Part] = {}
    for part, own in _classes_in_shifts(evidence, offerings):
        parts |= {offering: part for offering in own if all(map(part.admits, offering.intervals))}
    parts |= {offering: Part.AFTER_WORK for offering in offerings if _is_after_work(offering)}
    rare = _rare_days([one for one in offerings if parts.get(one) not in (Part.WEEKEND, Part.AFTER_WORK)])
    for offering in offerings:
        if all(interval.day in rare for interval in offering.intervals):
            parts[offering] = Part.WEEKEND
        elif is_nightly(offering):
            parts.setdefault(offering, Part.EVENING)
    shifts = [
        Shift(part, [offering for offering in offerings if parts.get(offering) is part]) for part in Part
    ]
    # The hours of a department that teaches only at night are simply its hours.
    return [
        shift for shift in shifts if 0 < len(shift.offerings) < len(offerings) and _holds(evidence, shift)
    ]


def _holds(evidence: Evidence, shift: Shift) -> bool:
    days = sorted({interval.day for interval in shift.intervals})
    if shift.part is Part.WEEKEND:
        sentence = gettext("Classes on %(days)s are only for %(sections)s.")
    elif shift.part is Part.AFTER_WORK:
        sentence = gettext("A shift of evenings and weekends holds %(sections)s.")
    else:
        sentence = gettext("A shift from %(first)s to %(last)s holds %(sections)s.")
    words = {"first": hour(shift.first), "last": hour(shift.last), "days": any_of(day.label for day in days)}
    holds = evidence.holds(
        f"shift-{shift.part}",
        Topic.TIME,
        sentence % {"sections": names_of(shift.offerings), **words},
        gettext("Yes, they stay in it"),
        gettext("No, any class may be held at any of the file’s times"),
        meeting_cells(meetings_in(shift.offerings)),
    )
    for offering in shift.offerings if holds else ():
        offering.tags.add(shift.part.tag)
    return holds


def _classes_in_shifts(
    evidence: Evidence, offerings: Sequence[Offering]
) -> Iterator[tuple[Part, list[Offering]]]:
    """A word says that a class has a shift, or a parallel class has another part of the day."""
    streams, groups = defaultdict(list), defaultdict(list)
    given: set[str] = set()
    for offering in offerings:
        streams[offering.entries[0].stream].append(offering)
        given.update(() if offering.groups else offering.fields.get("groups", ()))
        for group in offering.groups or offering.fields.get("groups", ()):
            groups[group].append(offering)
    families = [{name: groups[name] for name in names} for names in (*evidence.parallel, sorted(given))]
    for family in (streams, *families):
        parts = {name: part for name, own in family.items() if name and own and (part := _part_of(own))}
        shown = {name for name in parts if len(meetings_in(family[name])) >= _LEAST_MEETINGS}
        contrasted = len({parts[name] for name in shown} - {Part.WEEKEND}) > 1
        for name, part in parts.items():
            unusual = part in (Part.EVENING, Part.WEEKEND)
            if mentions(name, SHIFT) or (name in shown and (contrasted or unusual)):
                yield part, family[name]
                if part is Part.EVENING:
                    yield Part.WEEKEND, family[name]  # people who work also come on Saturdays


def _part_of(offerings: Collection[Offering]) -> Part | None:
    """The one that has nine in ten of their meetings on weekdays."""
    intervals = [interval for offering in offerings for interval in offering.intervals]
    weekdays = [interval for interval in intervals if interval.day not in WEEKEND]
    if 10 * len(weekdays) <= len(intervals):
        return Part.WEEKEND
    nightly = 2 * sum(map(is_evening, weekdays)) >= len(weekdays)
    parts = (Part.EVENING, Part.AFTERNOON) if nightly else (Part.AFTERNOON, Part.MORNING)
    return next((part for part in parts if 10 * sum(map(part.admits, weekdays)) >= 9 * len(weekdays)), None)


def _rare_days(offerings: Sequence[Offering]) -> set[Weekday]:
    """One odd row does not open the weekend to all."""
    counts = Counter(interval.day for offering in offerings for interval in offering.intervals)
    if len(counts) < 3:
        return set()
    usual = median(counts.values())
    return {day for day in WEEKEND if 4 * counts[day] <= usual or (counts[day] == 1 and counts.total() > 5)}
