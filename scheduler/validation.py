"""Mistakes that only show when a term is seen whole, such as a name that nothing bears."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from difflib import get_close_matches
from itertools import pairwise
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from scheduler.errors import Fault, InputError
from scheduler.fields import REFERENCES, Data, Holds, values_of
from scheduler.language import gettext, periods
from scheduler.limits import size_faults
from scheduler.problem import Problem
from scheduler.records import Availability, Group, Lecturer, Section
from scheduler.rules import Rule
from scheduler.rules.internal import InternalRule
from scheduler.week import LAST_MINUTE, Period, Slot, Week, clock, minute_of


class Known(dict[Holds, Collection[Any]]):
    """The names that a term has."""

    suggestions_left = 20  # each one reads every name, so thousands of them would take minutes

    def cause(self, holds: Holds, name: object) -> str:
        self.suggestions_left -= 1
        return unknown(holds, name, self[holds] if self.suggestions_left >= 0 else ())


# The values that are right or wrong by the term that they stand in.
_PLACED = REFERENCES | {Holds.TIMES, Holds.DAY, Holds.PERIOD}


def require_valid(problem: Problem) -> None:
    if faults := list(faults_of(problem)):
        raise InputError(faults)


def faults_of(problem: Problem) -> Iterator[Fault]:
    if too_large := list(size_faults(problem)):
        yield from too_large
        return
    yield from _calendar_faults(problem)
    yield from _week_faults(problem.week)
    for holds, names in _names(problem).items():
        for name, count in Counter(names).items():
            if count > 1:
                cause = gettext("is listed %(count)d times") % {"count": count}
                yield Fault(_place(holds, name), cause)
    yield from _listing_faults(problem)
    known = _known(problem)
    for holds, name, record in _records(problem):
        mistakes = [*_misnamed(record, problem.week, known), *_record_mistakes(record, problem)]
        for path, cause in mistakes:
            yield Fault(f"{_place(holds, name)}, {path}", cause)
    for position, rule in enumerate(problem.rules, 1):
        for path, cause in _rule_mistakes(rule, problem, known):
            yield Fault(f"{rule_place(position, rule.kind)}, {path}", cause)


def rule_mistakes(rule: Rule, problem: Problem) -> list[tuple[str, str]]:
    """What is wrong with a rule in this term, as (dotted parameter, cause)."""
    return _rule_mistakes(rule, problem, _known(problem))


def rule_place(position: int, kind: str) -> str:
    return gettext("rule %(position)d (%(kind)s)") % {"position": position, "kind": kind}


def _rule_mistakes(rule: Rule, problem: Problem, known: Known) -> list[tuple[str, str]]:
    if isinstance(rule, InternalRule):
        return []
    return list(_misnamed(rule, problem.week, known)) or list(rule.mistakes(problem))


def _listing_faults(problem: Problem) -> Iterator[Fault]:
    taken = set(problem.section_keyed)
    for section in problem.sections:
        for listing in section.also_listed_as:
            if listing.key in taken:
                cause = gettext('"%(name)s" is already the name of a section') % {"name": listing.key}
                yield Fault(f"{_place(Holds.SECTION, section.key)}, also_listed_as", cause)
            taken.add(listing.key)


def _records(problem: Problem) -> Iterator[tuple[Holds, object, Data]]:
    yield from ((Holds.PROGRAMME, one.name, one) for one in problem.programmes)
    yield from ((Holds.GROUP, one.name, one) for one in problem.groups)
    yield from ((Holds.LECTURER, one.name, one) for one in problem.lecturers)
    yield from ((Holds.ROOM, one.name, one) for one in problem.rooms)
    yield from ((Holds.COURSE, one.code, one) for one in problem.courses)
    yield from ((Holds.SECTION, one.key, one) for one in problem.sections)


def _names(problem: Problem) -> dict[Holds, list[object]]:
    names: dict[Holds, list[object]] = {holds: [] for holds in Holds if holds in REFERENCES}
    for holds, name, _ in _records(problem):
        names[holds].append(name)
    return names


def _known(problem: Problem) -> Known:
    names: dict[Holds, Collection[Any]] = {
        Holds.PROGRAMME: {one.name for one in problem.programmes},
        Holds.GROUP: problem.group_named,
        Holds.LECTURER: problem.lecturer_named,
        Holds.ROOM: problem.room_named,
        Holds.COURSE: problem.course_coded,
        Holds.SECTION: problem.section_keyed,
    }
    return Known(names)


def _place(holds: Holds, name: object) -> str:
    return {
        Holds.PROGRAMME: gettext('programme "%(name)s"'),
        Holds.GROUP: gettext('group "%(name)s"'),
        Holds.LECTURER: gettext('lecturer "%(name)s"'),
        Holds.ROOM: gettext('room "%(name)s"'),
        Holds.COURSE: gettext('course "%(name)s"'),
        Holds.SECTION: gettext('section "%(name)s"'),
    }[holds] % {"name": name}


def unknown(holds: Holds, name: object, known: Collection[object]) -> str:
    """'the term has no lecturer "L9"', with the nearest name that it does have."""
    cause = gettext("the term has no %(record)s") % {"record": _place(holds, name)}
    return cause + suggestion(name, known)


def suggestion(name: object, known: Iterable[object]) -> str:
    if near := get_close_matches(str(name), sorted(map(str, known)), n=1, cutoff=0.7):
        return ". " + gettext('Did you mean "%(name)s"?') % {"name": near[0]}
    return ""


def _misnamed(data: Data, week: Week, known: Known) -> Iterator[tuple[str, str]]:
    for path, field, value in values_of(data, _PLACED):
        if field.holds in REFERENCES and value not in known[field.holds]:
            yield path, known.cause(field.holds, value)
        elif field.holds is Holds.TIMES and value:
            yield from ((path, cause) for cause in _outside(week, value))
        elif field.holds is Holds.DAY and value not in week.days:
            yield from ((path, cause) for cause in _outside(week, [Slot(value, 1)]))
        elif field.holds is Holds.PERIOD and value > len(week.periods):
            yield path, next(_outside(week, [Slot(week.days[0], value)]))


def _outside(week: Week, slots: Collection[Slot]) -> Iterator[str]:
    for day in sorted({slot.day for slot in slots}.difference(week.days)):
        yield gettext("%(day)s is not a teaching day") % {"day": day.label}
    if (last := max((slot.period for slot in slots), default=0)) > len(week.periods):
        words = {"period": last, "periods": periods(len(week.periods))}
        yield gettext("there is no period %(period)d: a day has %(periods)s") % words
    elif week.day_bells and (lacking := [s for s in slots if s.period > len(week.periods_on(s.day))]):
        cause = gettext("%(day)s has no period %(period)d")
        yield cause % {"day": min(lacking).day.label, "period": min(lacking).period}


def _record_mistakes(record: Data, problem: Problem) -> Iterator[tuple[str, str]]:
    if isinstance(record, Section):
        yield from _section_mistakes(record, problem)
    if isinstance(record, Lecturer):
        yield from _lecturer_mistakes(record)
    if isinstance(marks := getattr(record, "availability", None), Availability):
        counts = Counter([*marks.unavailable, *marks.avoided, *marks.preferred])
        if twice := sorted(slot for slot, count in counts.items() if count > 1):
            cause = gettext("period %(period)d of %(day)s is marked in two ways")
            yield "availability", cause % {"day": twice[0].day.label, "period": twice[0].period}
    if isinstance(record, Group) and record in problem.lineage.get(record.parent or "", ()):
        yield "parent", gettext("a group cannot lie inside itself")


def _section_mistakes(section: Section, problem: Problem) -> Iterator[tuple[str, str]]:
    week = problem.week
    if section.pattern and section.minutes:
        yield "minutes", gettext("give the lengths in minutes or in periods, not both")
    if max(section.minutes, default=0) > LAST_MINUTE:
        yield "credits", gettext("a meeting would be longer than a day")
    if any(minute_of(time.start) + time.minutes > LAST_MINUTE for time in section.listed_times):
        yield "listed_times", gettext("must end after it starts, and before midnight")
    if (longest := max(section.pattern, default=0)) > len(week.periods):
        words = {"length": periods(longest), "day": periods(len(week.periods))}
        cause = gettext("a meeting of %(length)s is longer than any day, which has %(day)s")
        yield "pattern", cause % words
    for name in sorted(set(section.lecturers) & set(section.pool)):
        yield "pool", gettext('"%(name)s" already teaches this section') % {"name": name}


def _lecturer_mistakes(lecturer: Lecturer) -> Iterator[tuple[str, str]]:
    if ";" in lecturer.name:
        yield "name", gettext("may not contain a semicolon, which stands between lecturers")
    if lecturer.max_load is not None and (lecturer.min_load or 0) > lecturer.max_load:
        yield "min_load", gettext("is above the highest load")


def _bell_mistakes(bells: tuple[Period, ...]) -> Iterator[str]:
    for position, period in enumerate(bells, 1):
        if period.end <= period.start:
            yield gettext("period %(period)d does not end after it starts") % {"period": position}
    for position, (before, period) in enumerate(pairwise(bells), 2):
        if period.start < before.end:
            words = {"period": position, "time": clock(before.end)}
            yield gettext("period %(period)d starts before the last one ends at %(time)s") % words


def _own_bell_mistakes(week: Week) -> Iterator[str]:
    days = Counter(day for bells in week.day_bells for day in bells.days)
    yield from _outside(week, [Slot(day, 1) for day in days])
    yield from (gettext("%(day)s is listed twice") % {"day": day.label} for day in days if days[day] > 1)
    for bells in week.day_bells:
        yield from (f"{bells.days[0].label}: {cause}" for cause in _bell_mistakes(bells.periods))
        if len(bells.periods) > len(week.periods):
            cause = gettext("%(day)s may not have more periods than other days, which have %(periods)s")
            yield cause % {"day": bells.days[0].label, "periods": periods(len(week.periods))}


def _week_faults(week: Week) -> Iterator[Fault]:
    def place(field: str) -> str:
        return gettext("week, %(field)s") % {"field": field}

    for day, count in Counter(week.days).items():
        if count > 1:
            yield Fault(place("days"), gettext("%(day)s is listed twice") % {"day": day.label})
    yield from (Fault(place("periods"), cause) for cause in _bell_mistakes(week.periods))
    yield from (Fault(place("day_bells"), cause) for cause in _own_bell_mistakes(week))
    named = [Slot(day, 1) for starts in week.usual_starts for day in starts.days]
    yield from (Fault(place("usual_starts"), cause) for cause in _outside(week, named))
    for field, slots in (("closed", week.closed), ("discouraged", week.discouraged)):
        yield from (Fault(place(field), cause) for cause in _outside(week, slots))
    if both := sorted(week.closed & week.discouraged):
        cause = gettext("period %(period)d of %(day)s is marked in two ways")
        yield Fault(place("closed"), cause % {"day": both[0].day.label, "period": both[0].period})


def _calendar_faults(problem: Problem) -> Iterator[Fault]:
    if problem.starts_on and problem.ends_on and problem.ends_on < problem.starts_on:
        yield Fault("ends_on", gettext("the term ends before it starts"))
    for holiday in problem.holidays:
        if holiday.ends_on < holiday.starts_on:
            cause = gettext("the holiday from %(date)s ends before it starts")
            yield Fault("holidays", cause % {"date": holiday.starts_on})
    if not is_time_zone(problem.time_zone):
        cause = gettext('"%(name)s" is not a time zone such as Asia/Jakarta')
        yield Fault("time_zone", cause % {"name": problem.time_zone})


def is_time_zone(name: str) -> bool:
    if name.partition("/")[0] in ("localtime", "Factory", "posixrules", "posix", "right"):
        return False  # files among the system's zones that no browser or calendar knows
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return False
    return True
