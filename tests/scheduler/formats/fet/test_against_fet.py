"""Each kind of constraint against FET itself, on seeded random timetables of a small school."""

import os
import random
import re
import shutil
from itertools import product
from time import monotonic

import pytest

from scheduler import Meeting, Timetable, check
from scheduler.formats.fet import read_fet
from scheduler.formats.fet.constraints import TRANSLATIONS
from scheduler.formats.fet.people_constraints import FORMS
from tests.scheduler.formats.fet.building import (
    DAYS,
    HOURS,
    activity,
    among,
    at,
    broken_by_fets_count,
    constraint,
    fet_file,
    inside,
    students,
    times,
)

pytestmark = pytest.mark.skipif(not shutil.which("fet-cl"), reason="FET is not installed")

ROUNDS = int(os.environ.get("JADWAL_FET_ROUNDS", "1"))
SLOTS = list(product(range(len(DAYS)), range(len(HOURS))))
ROOMS = {"Hall": 100, "Lab": 100, "Study": 100}
SPLIT = {"Total_Duration": 3, "Activity_Group_Id": 1}
ACTIVITIES = [
    *(activity(n, "Algebra", "Ani", "Year", tagged="lecture", **SPLIT) for n in (1, 2, 3)),
    activity(4, "Biology", "Ani Budi", "A", 2, tagged="lab"),
    activity(5, "Biology", "Budi", "B", tagged="lab"),
    activity(6, "Chemistry", "Budi", "A", tagged="lecture"),
    activity(7, "Drama", "", "Other", tagged="lab"),
    *(activity(n, "Drama", "", "Other") for n in (8, 9)),
]
YEARS = [students("Year", Group=[students("A"), students("B")]), students("Other")]
SCENERY = [
    constraint("BreakTimes", **times("Break_Time", (0, 1))),
    constraint("TeacherNotAvailableTimes", Teacher="Budi", **times("Not_Available_Time", (1, 2))),
    constraint("StudentsSetNotAvailableTimes", Students="A", **times("Not_Available_Time", (2, 0))),
]


def activity_fields(rng):
    def some(tag, count=7):
        return times(tag, *sorted(rng.sample(SLOTS, count)))

    one, two, three = rng.sample(range(1, 8), 3)
    pair = {"First_Activity_Id": one, "Second_Activity_Id": two}
    these = rng.choice([among(1, 2, 3), among(one, two, three), among(one, two)])
    filters = {"Teacher_Name": "Budi", "Students_Name": "B", "Subject_Name": "Algebra"}
    filters = {tag: rng.choice([name, ""]) for tag, name in filters.items()} | {"Activity_Tag_Name": ""}
    component = {"Component_Number": rng.choice([1, 2]), **filters}
    rooms = {"Number_of_Preferred_Rooms": 2, "Preferred_Room": ["Hall", "Lab"]}
    starts, slots, selected = (
        some("Preferred_Starting_Time"),
        some("Preferred_Time_Slot"),
        some("Selected_Time_Slot", 3),
    )
    adjacent = rng.choice(["true", "false"])
    return {
        "ActivityPreferredDay": {"Activity_Id": one, "Preferred_Day": DAYS[1]},
        "ActivityPreferredStartingTimes": {"Activity_Id": one, **starts},
        "ActivitiesPreferredStartingTimes": filters | starts,
        "SubactivitiesPreferredStartingTimes": component | starts,
        "ActivityPreferredTimeSlots": {"Activity_Id": 4, **slots},
        "ActivitiesPreferredTimeSlots": filters | {"Duration": rng.choice(["", 2])} | slots,
        "SubactivitiesPreferredTimeSlots": component | slots,
        "MinDaysBetweenActivities": {
            "Consecutive_If_Same_Day": adjacent,
            **these,
            "MinDays": rng.choice([1, 1, 2]),
        },
        "MaxDaysBetweenActivities": these | {"MaxDays": 1},
        "MinGapsBetweenActivities": these | {"MinGaps": rng.choice([1, 2])},
        "ActivitiesSameStartingTime": among(one, 7),
        "ActivitiesSameStartingHour": these,
        "ActivitiesSameStartingDay": these,
        "ActivitiesNotOverlapping": among(4, 7, 8),
        "ActivityTagsNotOverlapping": {"Number_of_Activity_Tags": 2, "Activity_Tag": ["lab", "lecture"]},
        "TwoActivitiesOrdered": pair,
        "TwoActivitiesOrderedIfSameDay": pair,
        "TwoSetsOfActivitiesOrdered": {
            "First_Activities_Ids_Set": among(one),
            "Second_Activities_Ids_Set": among(two, three),
        },
        "TwoActivitiesConsecutive": pair,
        "TwoActivitiesGrouped": pair,
        "ThreeActivitiesGrouped": pair | {"Third_Activity_Id": three},
        **{f"Activity{edge}s{who}Day": {"Activity_Id": rng.randint(1, 6)} for edge, who in EDGES},
        **{f"Activities{edge}{who}Day": filters | {"Subject_Name": "Biology"} for edge, who in EDGES},
        "ActivitiesOccupyMaxTimeSlotsFromSelection": these
        | selected
        | {"Max_Number_of_Occupied_Time_Slots": 1},
        "ActivitiesOccupyMinTimeSlotsFromSelection": these
        | selected
        | {"Min_Number_of_Occupied_Time_Slots": 2},
        "ActivitiesMaxSimultaneousInSelectedTimeSlots": among(4, 5, 7, 8)
        | selected
        | {"Max_Number_of_Simultaneous_Activities": 1},
        "ActivitiesMinSimultaneousInSelectedTimeSlots": among(4, 5, 7, 8)
        | selected
        | {"Min_Number_of_Simultaneous_Activities": 1, "Allow_Empty_Slots": "false"},
        "ActivityPreferredRooms": {"Activity_Id": one, **rooms},
        "SubjectPreferredRoom": {"Subject": "Biology", "Room": "Lab"},
        "SubjectPreferredRooms": {"Subject": "Biology", **rooms},
        "ActivityTagPreferredRoom": {"Activity_Tag": "lab", "Room": "Lab"},
        "ActivityTagPreferredRooms": {"Activity_Tag": "lab", **rooms},
        "SubjectActivityTagPreferredRoom": {"Subject": "Drama", "Activity_Tag": "lab", "Room": "Lab"},
        "SubjectActivityTagPreferredRooms": {"Subject": "Drama", "Activity_Tag": "lab", **rooms},
        "RoomNotAvailableTimes": {"Room": "Lab", **some("Not_Available_Time")},
        "ActivitiesOccupyMaxDifferentRooms": these | {"Max_Number_of_Different_Rooms": 1},
    }


def people_fields(rng, form):
    teachers = form.startswith("Teacher")
    who = {"Teacher": {"Teacher_Name": "Budi"}, "StudentsSet": {"Students": rng.choice(["Year", "A"])}}.get(
        form, {}
    )
    tag = {"Activity_Tag_Name" if teachers else "Activity_Tag": rng.choice(["lecture", "lab"])}
    empty = {"Allow_Empty_Days": "true" if teachers else rng.choice(["true", "false"])}
    window = {"Interval_Start_Hour": HOURS[1], "Interval_End_Hour": rng.choice([HOURS[3], ""])}
    fields = {
        "MaxDaysPerWeek": {"Max_Days_Per_Week": 2},
        "IntervalMaxDaysPerWeek": window | {"Max_Days_Per_Week": 2},
        "MaxHoursDaily": {"Maximum_Hours_Daily": 2},
        "ActivityTagMaxHoursDaily": tag | {"Maximum_Hours_Daily": rng.choice([1, 2])},
        "MinHoursDaily": {"Minimum_Hours_Daily": 2 if empty["Allow_Empty_Days"] == "true" else 1} | empty,
        "ActivityTagMinHoursDaily": tag
        | {"Minimum_Hours_Daily": rng.choice([1, 2]), "Allow_Empty_Days": rng.choice(["true", "false"])},
        "MaxHoursContinuously": {"Maximum_Hours_Continuously": 2},
        "ActivityTagMaxHoursContinuously": tag | {"Maximum_Hours_Continuously": rng.choice([1, 2])},
        "MaxGapsPerDay": {"Max_Gaps": rng.choice([0, 1])},
        "MaxGapsPerWeek": {"Max_Gaps": rng.choice([0, 1])},
        "MaxSpanPerDay": {"Max_Span": rng.choice([2, 3])},
        "MinRestingHours": {
            "Minimum_Resting_Hours": rng.choice([1, 2, 3]),
            "Circular": rng.choice(["true", "false"]),
        },
        "MinGapsBetweenActivityTag": {"Activity_Tag": rng.choice(["lecture", "lab"]), "MinGaps": 1},
    }
    if teachers:
        fields["MinDaysPerWeek"] = {"Minimum_Days_Per_Week": 3}
    else:
        fields["EarlyMaxBeginningsAtSecondHour"] = {"Max_Beginnings_At_Second_Hour": rng.choice([0, 1, 2])}
    named = {name: who | own for name, own in fields.items()}
    if form == "Teacher":
        named["MinGapsBetweenActivityTag"] = {"Teacher": "Budi", **fields["MinGapsBetweenActivityTag"]}
    return {form + name: own for name, own in named.items()}


def fields_by_kind(rng):
    return activity_fields(rng) | {k: v for form in FORMS for k, v in people_fields(rng, form).items()}


EDGES = list(product(["Begin", "End"], ["Students", "Teachers"]))
KINDS = list(fields_by_kind(random.Random(0)))
MAY_BE_SOFT = re.compile(
    "Preferred|MinDaysBetween|MinGapsBetweenActivities|SameStarting(Hour|Day)|TwoActivities|RoomNot"
)


def random_locks(rng, with_rooms):
    """A timetable that keeps the scenery and has no clash."""
    while True:
        taken = {(who, 0, 1) for who in ("A", "B", "Other")} | {("Budi", 1, 2), ("A", 2, 0)}
        locks = []
        for one in sorted(ACTIVITIES, key=lambda one: -one["Duration"]):
            room = rng.choice(list(ROOMS))
            cohorts = ["A", "B"] if one["Students"] == ["Year"] else one["Students"]
            users = [*one["Teacher"], *cohorts, *[room] * with_rooms]
            for day, hour in rng.sample(SLOTS, len(SLOTS)):
                needed = set(product(users, [day], range(hour, hour + one["Duration"])))
                if hour + one["Duration"] <= len(HOURS) and not needed & taken:
                    taken |= needed
                    locks.append((one["Id"], day, hour, room))
                    break
        if len(locks) == len(ACTIVITIES):
            return locks


def timetable_of(term, locks, with_rooms):
    section_of = {one.id: key for key, activities in term.activities.items() for one in activities}
    meetings = [
        Meeting(
            section=section_of[number],
            day=term.problem.week.days[day],
            period=hour + 1,
            length=term.institution.activities[number].length,
            lecturers=term.problem.section_keyed[section_of[number]].lecturers,
            room=room if with_rooms else None,
        )
        for number, day, hour, room in locks
    ]
    return Timetable(term.problem, tuple(meetings))


def trial(rng, kind, percent):
    """Locked files under one random constraint: one that keeps it, and one that breaks it."""
    with_rooms = "Room" in kind
    anywhere = {"Number_of_Preferred_Rooms": len(ROOMS), "Preferred_Room": list(ROOMS)}
    housed = [constraint("ActivityPreferredRooms", Activity_Id=one["Id"], **anywhere) for one in ACTIVITIES]
    for _ in range(40):
        given = [*SCENERY, *housed * with_rooms, constraint(kind, percent, **fields_by_kind(rng)[kind])]
        term = read_fet(fet_file(ACTIVITIES, *given, years=YEARS, rooms=ROOMS))
        assert term.not_carried_over == {}
        found = {}
        for _ in range(60):
            locks = random_locks(rng, with_rooms)
            report = check(timetable_of(term, locks, with_rooms))
            found[report.valid and not report.cost] = report, locks
            if len(found) == 2:
                for report, locks in (found[True], found[False]):
                    locked = [at(*lock[:3]) for lock in locks]
                    locked += [inside(lock[0], lock[3]) for lock in locks if with_rooms]
                    yield report, fet_file(ACTIVITIES, *given, *locked, years=YEARS, rooms=ROOMS)
                return
    pytest.fail(f"{kind} never matters")


def test_only_the_kinds_that_have_their_own_tests_are_left_out():
    elsewhere = re.compile(
        "Basic|BreakTimes|NotAvailable|Home|Building|^ActivityPreferred(StartingTime|Room)$"
    )
    not_in_fet = re.compile("^Students.*MinDays|^Teacher.*Early")
    untested = [kind for kind in TRANSLATIONS if kind not in KINDS and not elsewhere.search(kind)]
    assert [kind for kind in untested if not not_in_fet.search(kind)] == []


@pytest.mark.parametrize("kind", KINDS)
def test_fet_accepts_what_is_valid_and_nothing_else(kind, tmp_path):
    rng = random.Random(kind)
    for percent in [100, 90][: 1 + bool(MAY_BE_SOFT.search(kind))] * ROUNDS:
        for report, content in trial(rng, kind, percent):
            if report.valid:
                started = monotonic()
                breaches = sum(len(outcome.violations) for outcome in report.outcomes)
                assert broken_by_fets_count(content, tmp_path) == breaches
                patience = 2 * (monotonic() - started)
            else:  # FET never gives up, so it gets twice as long as it took to accept the other
                assert broken_by_fets_count(content, tmp_path, patience) is None
