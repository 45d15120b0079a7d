"""Every constraint of a file, as demands or else counted as not carried over."""

from collections import Counter
from collections.abc import Iterator

from scheduler import rules
from scheduler.formats.fet import activity_constraints, people_constraints, room_constraints
from scheduler.formats.fet.demands import Among, Constraint, Demand, Fixed, NotExpressible, OfEach, RoomWish
from scheduler.formats.fet.document import Document, Element
from scheduler.formats.fet.institution import Activity, Institution
from scheduler.formats.fet.names import tidy
from scheduler.week import Slot

TRANSLATIONS = (
    activity_constraints.TRANSLATIONS | people_constraints.TRANSLATIONS | room_constraints.TRANSLATIONS
)
_OLD_NAMES = {
    "MinNDaysBetweenActivities": "MinDaysBetweenActivities",
    "ActivityPreferredTime": "ActivityPreferredStartingTime",
    "ActivityPreferredTimes": "ActivityPreferredStartingTimes",
    "ActivitiesPreferredTimes": "ActivitiesPreferredStartingTimes",
    "2ActivitiesConsecutive": "TwoActivitiesConsecutive",
    "2ActivitiesGrouped": "TwoActivitiesGrouped",
    "2ActivitiesOrdered": "TwoActivitiesOrdered",
    "3ActivitiesGrouped": "ThreeActivitiesGrouped",
    "SubjectSubjectTagPreferredRoom": "SubjectActivityTagPreferredRoom",
    "SubjectSubjectTagPreferredRooms": "SubjectActivityTagPreferredRooms",
}


def kind_of(constraint: Element) -> str:
    name = constraint.tag.removeprefix("Constraint")
    return _OLD_NAMES.get(name, name)


def read_constraints(
    document: Document, institution: Institution, no_room: str
) -> tuple[list[Demand], dict[str, int]]:
    read: list[tuple[str, list[Demand]]] = []
    dropped: Counter[str] = Counter()
    elsewhere: set[Activity] = set()
    for element in document.constraints():
        try:
            read.append((element.tag, _translated(element, institution)))
        except NotExpressible as lost:
            elsewhere |= lost.housed
            dropped[tidy(element.tag)] += 1
    wishes = (demand for _, demands in read for demand in demands if isinstance(demand, RoomWish))
    housing = list(room_constraints.room_demands(wishes, elsewhere, no_room))
    may_go_without = {one for demand in housing if _allows(demand, no_room) for one in demand.activities}
    kept: list[Demand] = []
    for tag, demands in read:
        if any(_counts_rooms_of(demand, may_go_without) for demand in demands):
            dropped[tag] += 1  # going without would count as one more room
        else:
            kept += [demand for demand in demands if not isinstance(demand, RoomWish)]
    return [*_fixed_once(kept), *housing], dict(sorted(dropped.items()))


def _translated(element: Element, institution: Institution) -> list[Demand]:
    if kind_of(element) not in TRANSLATIONS:
        raise NotExpressible
    constraint = Constraint(element, institution)
    demands = list(TRANSLATIONS[kind_of(element)](constraint))
    if constraint.has_unread_fields():
        raise NotExpressible
    return demands


def _allows(demand: OfEach, room: str) -> bool:
    return isinstance(demand.rule, rules.AllowedRooms) and room in demand.rule.rooms.rooms


def _counts_rooms_of(demand: Demand, activities: set[Activity]) -> bool:
    return (
        isinstance(demand, Among)
        and isinstance(demand.rule, rules.FewRooms)
        and bool(demand.activities & activities)
    )


def _fixed_once(demands: list[Demand]) -> Iterator[Demand]:
    """A fixed time binds some meeting of a section, so two that contradict must not share one."""
    starts: dict[Activity, Slot] = {}
    taken = set()
    for demand in demands:
        if not isinstance(demand, Fixed):
            yield demand
            continue
        activity, start = demand.activity, demand.start
        place = (activity.subject, activity.teachers, activity.cohorts, start)
        if activity not in starts and place not in taken:
            starts[activity] = start
            taken.add(place)
            yield demand
        elif starts.get(activity) != start:
            yield OfEach(rules.AllowedTimes(times=frozenset([start]), start_only=True), frozenset([activity]))
