"""Every kind of rule, by family, and the rules that a new term starts with."""

from datetime import time

from scheduler.language import gettext_noop
from scheduler.rules.base import Rule, Violation
from scheduler.rules.clashes import AtOnce, NoClashes, NoRoomClashes, PeriodsUsed
from scheduler.rules.comfort import FewDays, LunchBreak, MinutesPerDay, Waiting
from scheduler.rules.days import DaysPerWeek, EarlyStarts, Gaps, NoLoneClasses, PeriodsInARow, PeriodsPerDay
from scheduler.rules.fairness import UnwantedPeriods
from scheduler.rules.hours import AvoidHours, HeldAt, WithinHours
from scheduler.rules.overlaps import MayOverlap
from scheduler.rules.preferences import TimePreferences
from scheduler.rules.relations import BackToBack, DifferentDays, InStep, OneBlock, SpreadOverDays
from scheduler.rules.rooms import (
    AllowedRooms,
    FewRooms,
    MeetingRoom,
    RoomOwners,
    RoomSeats,
    RoomTypes,
    UnavailableRooms,
)
from scheduler.rules.spacing import (
    DaysApart,
    DaySpan,
    EdgeOfDay,
    InOrder,
    PeriodsApart,
    RestOvernight,
    SameStart,
)
from scheduler.rules.times import (
    AllowedDays,
    AllowedStarts,
    AllowedTimes,
    AvoidTimes,
    ClosedPeriods,
    NotAcrossBreaks,
    StartsAt,
    UnavailableTimes,
)
from scheduler.rules.workload import (
    ClassesPerDay,
    FreeDays,
    NoAdjacentClasses,
    RequestedDailyLimit,
    RequestedFreeDay,
    TeachingLoads,
)
from scheduler.selections import Attendees
from scheduler.week import Week

FAMILIES: dict[str, tuple[type[Rule], ...]] = {
    gettext_noop("Clashes"): (NoClashes, NoRoomClashes, MayOverlap, AtOnce),
    gettext_noop("Times"): (
        ClosedPeriods,
        UnavailableTimes,
        TimePreferences,
        UnwantedPeriods,
        AvoidTimes,
        AvoidHours,
        AllowedTimes,
        WithinHours,
        AllowedDays,
        AllowedStarts,
        NotAcrossBreaks,
        StartsAt,
        HeldAt,
        PeriodsUsed,
    ),
    gettext_noop("Meetings and sections"): (
        DifferentDays,
        SpreadOverDays,
        DaysApart,
        PeriodsApart,
        InStep,
        SameStart,
        InOrder,
        BackToBack,
        OneBlock,
    ),
    gettext_noop("Workload"): (
        ClassesPerDay,
        PeriodsPerDay,
        MinutesPerDay,
        DaysPerWeek,
        FewDays,
        FreeDays,
        RequestedFreeDay,
        RequestedDailyLimit,
        TeachingLoads,
    ),
    gettext_noop("The shape of a day"): (
        Waiting,
        LunchBreak,
        PeriodsInARow,
        NoAdjacentClasses,
        NoLoneClasses,
        Gaps,
        EarlyStarts,
        EdgeOfDay,
        DaySpan,
        RestOvernight,
    ),
    gettext_noop("Rooms"): (
        RoomTypes,
        RoomSeats,
        RoomOwners,
        AllowedRooms,
        MeetingRoom,
        FewRooms,
        UnavailableRooms,
    ),
}

KINDS: dict[str, type[Rule]] = {kind.kind: kind for family in FAMILIES.values() for kind in family}

# Together these heed everything that can be entered about people, rooms and the week. A term file with no
# rules has them, so they never change.
USUAL_RULES: tuple[Rule, ...] = (
    NoClashes(),
    NoClashes(who=Attendees(role="groups")),
    NoRoomClashes(),
    ClosedPeriods(),
    UnavailableTimes(),
    UnavailableTimes(who=Attendees(role="groups")),
    NotAcrossBreaks(),
    DifferentDays(),
    TeachingLoads(),
    RoomTypes(),
    RoomSeats(),
    RoomOwners(),
    UnavailableRooms(),
    TimePreferences(
        weight=10,
        lecturer_prefers=0.1,
        lecturer_avoids=10,
        students_prefer=0.5,
        students_avoid=10,
        discouraged=10,
    ),
    RequestedFreeDay(weight=100),
    RequestedDailyLimit(weight=100),
)

_NOON, _LATE = time(12), time(16)


def starting_rules(week: Week) -> tuple[Rule, ...]:
    """The rules of a new term: the usual ones, and wishes for days that people like."""
    students = Attendees(role="groups")
    rules: list[Rule] = [
        *USUAL_RULES,
        Waiting(who=students, weight=20),
        LunchBreak(who=students, weight=300),
        MinutesPerDay(who=students, weight=60),
        FewDays(who=students, weight=60),
        LunchBreak(weight=30),
        MinutesPerDay(weight=5),
        FewDays(weight=20),
    ]
    # Late afternoon is not late in a week of afternoons or evenings.
    if week.periods[0].start < _NOON and week.periods[-1].end > _LATE:
        rules.append(WithinHours(latest=_LATE, weight=8))
    return tuple(rules)


__all__ = [
    "FAMILIES",
    "KINDS",
    "USUAL_RULES",
    "AllowedDays",
    "AllowedRooms",
    "AllowedStarts",
    "AllowedTimes",
    "AtOnce",
    "AvoidHours",
    "AvoidTimes",
    "BackToBack",
    "ClassesPerDay",
    "ClosedPeriods",
    "DaySpan",
    "DaysApart",
    "DaysPerWeek",
    "DifferentDays",
    "EarlyStarts",
    "EdgeOfDay",
    "FewDays",
    "FewRooms",
    "FreeDays",
    "Gaps",
    "HeldAt",
    "InOrder",
    "InStep",
    "LunchBreak",
    "MayOverlap",
    "MeetingRoom",
    "MinutesPerDay",
    "NoAdjacentClasses",
    "NoClashes",
    "NoLoneClasses",
    "NoRoomClashes",
    "NotAcrossBreaks",
    "OneBlock",
    "PeriodsApart",
    "PeriodsInARow",
    "PeriodsPerDay",
    "PeriodsUsed",
    "RequestedDailyLimit",
    "RequestedFreeDay",
    "RestOvernight",
    "RoomOwners",
    "RoomSeats",
    "RoomTypes",
    "Rule",
    "SameStart",
    "SpreadOverDays",
    "StartsAt",
    "TeachingLoads",
    "TimePreferences",
    "UnavailableRooms",
    "UnavailableTimes",
    "UnwantedPeriods",
    "Violation",
    "Waiting",
    "WithinHours",
    "starting_rules",
]
