"""Every kind of rule, by family, and the rules that a new term starts with."""

from scheduler.language import gettext_noop
from scheduler.rules.base import Rule, Violation
from scheduler.rules.clashes import AtOnce, NoClashes, NoRoomClashes
from scheduler.rules.days import NoLoneClasses
from scheduler.rules.preferences import TimePreferences
from scheduler.rules.relations import BackToBack, DifferentDays, InStep, SpreadOverDays
from scheduler.rules.rooms import AllowedRooms, FewRooms, RoomOwners, RoomSeats, RoomTypes, UnavailableRooms
from scheduler.rules.times import (
    AllowedDays,
    AllowedStarts,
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

FAMILIES: dict[str, tuple[type[Rule], ...]] = {
    gettext_noop("Clashes"): (NoClashes, NoRoomClashes, AtOnce),
    gettext_noop("Times"): (
        ClosedPeriods,
        UnavailableTimes,
        TimePreferences,
        AvoidTimes,
        AllowedDays,
        AllowedStarts,
        NotAcrossBreaks,
        StartsAt,
    ),
    gettext_noop("Meetings and sections"): (DifferentDays, SpreadOverDays, InStep, BackToBack),
    gettext_noop("Workload"): (
        ClassesPerDay,
        NoAdjacentClasses,
        NoLoneClasses,
        FreeDays,
        RequestedFreeDay,
        RequestedDailyLimit,
        TeachingLoads,
    ),
    gettext_noop("Rooms"): (RoomTypes, RoomSeats, RoomOwners, AllowedRooms, FewRooms, UnavailableRooms),
}

KINDS: dict[str, type[Rule]] = {kind.kind: kind for family in FAMILIES.values() for kind in family}

# Together these heed everything that can be entered about people, rooms and the week.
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

__all__ = [
    "FAMILIES",
    "KINDS",
    "USUAL_RULES",
    "AllowedDays",
    "AllowedRooms",
    "AllowedStarts",
    "AtOnce",
    "AvoidTimes",
    "BackToBack",
    "ClassesPerDay",
    "ClosedPeriods",
    "DifferentDays",
    "FewRooms",
    "FreeDays",
    "InStep",
    "NoAdjacentClasses",
    "NoClashes",
    "NoLoneClasses",
    "NoRoomClashes",
    "NotAcrossBreaks",
    "RequestedDailyLimit",
    "RequestedFreeDay",
    "RoomOwners",
    "RoomSeats",
    "RoomTypes",
    "Rule",
    "SpreadOverDays",
    "StartsAt",
    "TeachingLoads",
    "TimePreferences",
    "UnavailableRooms",
    "UnavailableTimes",
    "Violation",
]
