"""FET's constraints on rooms. An activity that none of them names gets no room."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from scheduler import rules
from scheduler.formats.fet.demands import (
    Activities,
    Among,
    Constraint,
    Demand,
    Marks,
    NotExpressible,
    OfEach,
    RoomWish,
    Translation,
)
from scheduler.formats.fet.institution import Activity
from scheduler.formats.fet.people_constraints import FORMS
from scheduler.selections import Rooms
from scheduler.week import MOST_PERIODS


def _rooms(given: Constraint, housed: Activities = frozenset()) -> frozenset[str]:
    names = frozenset(room.among(given.institution.rooms) for room in given.element.each("Room"))
    if not names or not names <= given.institution.real_rooms.keys():
        raise NotExpressible(housed)  # a virtual room is several rooms at once
    return names


def _preferred(given: Constraint) -> Iterator[Demand]:
    activities = given.matching()
    yield RoomWish(activities, _rooms(given, activities), given.weight)


def _teacher_home(given: Constraint) -> Iterator[Demand]:
    alone = {given.element.one("Teacher").among(given.institution.teachers)}
    own = frozenset(one for one in given.institution.activities.values() if one.teachers == alone)
    yield RoomWish(own, _rooms(given), given.weight, home=True)


def _students_home(given: Constraint) -> Iterator[Demand]:
    """It covers activities for exactly this set, and not those for a set inside or around it."""
    (named := given.element.one("Students")).among(given.institution.students.names)
    own = frozenset(one for one in given.institution.activities.values() if one.students == (named.text,))
    yield RoomWish(own, _rooms(given), given.weight, home=True)


def _unavailable(given: Constraint) -> Iterator[Demand]:
    names, times = tuple(_rooms(given)), given.slots("Not_Available_Time")
    if given.weight is None:
        yield Marks("rooms", names, times)
    elif times:
        yield rules.UnavailableRooms(rooms=Rooms(rooms=names), times=times, weight=given.weight)


def _few_rooms(given: Constraint) -> Iterator[Demand]:
    activities = given.listed()
    limit = given.element.one("Max_Number_of_Different_Rooms").number(1)
    if limit < min(len(activities), len(given.institution.real_rooms)):
        if limit > MOST_PERIODS:
            raise NotExpressible
        yield Among(rules.FewRooms(limit=limit, weight=given.weight), activities)


def _building_changes(given: Constraint) -> Iterator[Demand]:
    """No rule counts them, but with one building there are none."""
    if len({building for room in given.institution.real_rooms.values() for building in room.tags}) > 1:
        raise NotExpressible
    for field in given.element.children:
        field.seen = True
    return iter(())


def room_demands(wishes: Iterable[RoomWish], elsewhere: set[Activity], no_room: str) -> Iterator[OfEach]:
    """Where nothing requires a room, FET may give none. `no_room` is the room that stands for that.

    A home room is for activities that get none of their preferred rooms. Those `elsewhere` had
    a wish that was not carried over, and are not sent home for that.
    """
    by_activity: dict[Activity, list[RoomWish]] = defaultdict(list)
    for wish in wishes:
        for activity in wish.activities - elsewhere if wish.home else wish.activities:
            by_activity[activity].append(wish)
    for activity, own in sorted(by_activity.items(), key=lambda item: item[0].id):
        for rooms, weight in _choices(own, no_room):
            yield OfEach(
                rules.AllowedRooms(rooms=Rooms(rooms=tuple(rooms)), weight=weight), frozenset([activity])
            )


def _choices(wishes: list[RoomWish], no_room: str) -> Iterator[tuple[frozenset[str], int | None]]:
    preferred, homes = [wish for wish in wishes if not wish.home], [wish for wish in wishes if wish.home]
    yield from ((wish.rooms, wish.weight) for wish in preferred)
    if any(wish.weight is None for wish in preferred):
        return
    wished = frozenset[str]().union(*(wish.rooms for wish in preferred))
    at_home = frozenset.intersection(*(wish.rooms for wish in homes)) if homes else frozenset()
    if any(wish.weight is None for wish in homes):
        yield from ((wished | wish.rooms, None) for wish in homes)
        return
    yield from ((wished | (at_home or wish.rooms), wish.weight) for wish in homes)
    yield wished | at_home | {no_room}, None


TRANSLATIONS: dict[str, Translation] = {
    **{
        f"{who}PreferredRoom{plural}": _preferred
        for who in ("Activity", "Subject", "ActivityTag", "SubjectActivityTag")
        for plural in ("", "s")
    },
    "TeacherHomeRoom": _teacher_home,
    "TeacherHomeRooms": _teacher_home,
    "StudentsSetHomeRoom": _students_home,
    "StudentsSetHomeRooms": _students_home,
    "RoomNotAvailableTimes": _unavailable,
    "ActivitiesOccupyMaxDifferentRooms": _few_rooms,
    **{
        form + name: _building_changes
        for form in FORMS
        for name in ("MaxBuildingChangesPerDay", "MaxBuildingChangesPerWeek", "MinGapsBetweenBuildingChanges")
    },
}
