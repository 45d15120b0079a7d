"""Where a meeting of each length may start, and the days on which a section's meetings repeat."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.inference.evidence import (
    Evidence,
    Offering,
    hour,
    meeting_cells,
    meetings_in,
    names_of,
    selection_of,
)
from scheduler.formats.spreadsheets.inference.hours import FRIDAY, Hours, Meetings
from scheduler.language import all_of, gettext
from scheduler.rules import AllowedDays, DaysApart, SameStart
from scheduler.selections import few
from scheduler.week import Interval, UsualStarts, Weekday, time_at

_MOST_SHARED = 24  # starts that one length takes from the others
_LEAST_ALIKE = 3  # sections that show which days their kind has


def learn_repeats(evidence: Evidence, days: Sequence[Weekday]) -> list[Offering]:
    """The sections that meet at one time on each of their days, if the department has that habit."""
    # A day-long meeting has only one start to choose from, and so shows no habit.
    several = [one for one in evidence.timed if len(one.meetings) > 1 and not (one.fixed or one.is_studio)]
    repeating = [offering for offering in several if len({i.start for i in offering.intervals}) == 1]
    if len(repeating) < 2 or 3 * len(repeating) < 2 * len(several):
        return []
    kinds = defaultdict(list)
    for offering in repeating:
        places = sorted(days.index(interval.day) for interval in offering.intervals)
        kinds[offering.fields["minutes"], tuple(b - a for a, b in pairwise(places))].append(offering)
    patterns = Counter(all_of(day.label for day in _days_of(offering)) for offering in repeating)
    if not evidence.holds(
        "repeats",
        Topic.TIME,
        gettext("A section meets at the same time on each of its days, such as %(days)s.")
        % {"days": "; ".join(pattern for pattern, _ in patterns.most_common(3))},
        gettext("Yes, and each keeps its kind of days"),
        gettext("No, any days and times will do"),
        meeting_cells(meetings_in(own[0] for own in kinds.values())),
    ):
        return []
    evidence.rules.append(SameStart(sections=selection_of(repeating)))
    for (_, gaps), own in kinds.items():
        if len(own) >= _LEAST_ALIKE and len(set(map(_days_of, own))) == 1:
            evidence.rules.append(AllowedDays(sections=selection_of(own), days=_days_of(own[0])))
        elif min(gaps) > 1 or sum(gaps) < len(days) - 1:
            evidence.rules.append(DaysApart(sections=selection_of(own), least=min(gaps), most=sum(gaps)))
    return repeating


def _days_of(offering: Offering) -> tuple[Weekday, ...]:
    return tuple(interval.day for interval in offering.intervals)


def learn_twice_a_day(evidence: Evidence) -> bool:
    """Tags the sections that the office gave two meetings on one day."""
    twice = [offering for offering in evidence.timed if len(set(_days_of(offering))) < len(offering.meetings)]
    holds = bool(twice) and evidence.holds(
        "twice-a-day",
        Topic.SECTIONS,
        gettext("The office gave two meetings on one day to %(sections)s.") % {"sections": names_of(twice)},
        gettext("Yes, that is allowed"),
        gettext("No, give each meeting a day of its own"),
        meeting_cells(meetings_in(twice)),
    )
    for offering in twice if holds else ():
        offering.tags.add(twice_tag())
    return holds


def twice_tag() -> str:
    return gettext("twice a day")


def learn_sharing(evidence: Evidence, meetings: Meetings) -> bool:
    """Whether a length may take the starts of other lengths. Compact days need that choice."""
    first_at = {meeting.interval.start: (offering, meeting) for offering, meeting in reversed(meetings)}
    return (
        evidence.choose(
            "starts",
            Topic.TIME,
            gettext("Classes start at %(times)s.")
            % {"times": all_of(few([hour(m) for m in sorted(first_at)]))},
            {
                "shared": gettext("A class may have any of these that suits its length"),
                "own": gettext("A class may have only those that the file gives its length"),
            },
            meeting_cells(first_at[start] for start in sorted(first_at)),
        )
        == "shared"
    )


def learn_own_days(evidence: Evidence, meetings: Meetings) -> set[Weekday]:
    """The days that have other bells, while the rest agree on theirs."""
    days_at = defaultdict(set)
    for _, meeting in meetings:
        days_at[meeting.interval.start].add(meeting.interval.day)
    found = set()
    for day in sorted(set().union(*days_at.values())):
        own = [pair for pair in meetings if pair[1].interval.day == day]
        starts = {meeting.interval.start for _, meeting in own}
        unique = sorted(start for start in starts if days_at[start] == {day})
        others = [len(days_at[m.interval.start] - {day}) > 1 for _, m in meetings if m.interval.day != day]
        agreed = len(others) > 3 and 5 * sum(others) >= 4 * len(others)
        if (
            agreed
            and len(unique) > 1
            and 2 * len(unique) > len(starts)
            and evidence.holds(
                f"starts-{day.english.lower()}",
                Topic.TIME,
                gettext("%(day)s has starting times of its own: %(times)s.")
                % {"day": day.label, "times": all_of(few([hour(start) for start in sorted(starts)]))},
                gettext("Yes, they are for that day alone"),
                gettext("No, all days have the same"),
                meeting_cells(own),
            )
        ):
            found.add(day)
    return found


def usual_starts(
    meetings: Meetings,
    hours: Hours,
    *,
    shared: bool,
    own_days: Collection[Weekday],
    repeating: Collection[Offering],
    tag: str | None = None,
) -> Iterator[UsualStarts]:
    """For each length of these meetings. Days with the same starts share a list."""
    of_length = defaultdict(list)
    for offering, meeting in meetings:
        of_length[meeting.interval.minutes].append((offering, meeting.interval))
    every = [meeting.interval for _, meeting in meetings]
    borrowed = {day: _starts_for(day, every, own_days, hours)[:_MOST_SHARED] for day in hours.days}
    for minutes, pairs in sorted(of_length.items()):
        own = [interval for _, interval in pairs]
        repeats = {offering for offering, _ in pairs if offering in repeating}
        is_kind = len(repeats) >= _LEAST_ALIKE and 2 * len(repeats) >= len(
            {offering for offering, _ in pairs}
        )
        through_lunch = bool(hours.lunch and 2 * sum(map(hours.lunch.meets, own)) > len(own))
        alike = defaultdict(list)
        for day in hours.days:
            if is_kind and all(interval.day != day for interval in own):
                continue
            starts = {
                *_starts_for(day, own, own_days, hours),
                *(borrowed[day] if shared and not is_kind else ()),
            }
            starts.update(hours.bells)
            fitting = (
                start
                for start in sorted(starts)
                if hours.admits(Interval(day, start, start + minutes), through_lunch=through_lunch)
            )
            alike[tuple(map(time_at, fitting))].append(day)
        for times, days in alike.items():
            if times:
                yield UsualStarts(times=times[:288], minutes=minutes, days=tuple(days), tag=tag)


def _starts_for(
    day: Weekday, intervals: Sequence[Interval], own_days: Collection[Weekday], hours: Hours
) -> list[int]:
    """The commonest first. What Friday does to get round its prayers is no habit of other days."""

    def lends(other: Weekday) -> bool:
        apart = day in own_days or other in own_days or (other == FRIDAY and hours.prayers)
        return other == day or not apart

    starts = Counter(sorted(interval.start for interval in intervals if lends(interval.day)))
    return [start for start, _ in starts.most_common()]
