"""Adjusting meetings that go by the clock."""

from dataclasses import replace

import pytest

from apps.catalog.problems import create_term
from apps.planning.editor import why_not as asking
from apps.planning.editor.edits import Forbidden, edit_draft
from apps.planning.editor.finding import Order, hold
from apps.planning.editor.wording import describe_slots
from apps.planning.models import Draft
from apps.planning.revising.comparing import compare_drafts
from scheduler import InputError, Timetable
from scheduler.adjusting.holding import Held
from scheduler.rules import InStep, MayOverlap
from tests.planning.clock_term import CLOCKED, FRIDAY, MONDAY, ON_THE_CLOCK, hours_in, meet_at
from tests.planning.terms import draft_of

ALG, GEO, LAB = hours_in(ON_THE_CLOCK)


@pytest.fixture
def draft(department):
    return draft_of(create_term(department, CLOCKED), ON_THE_CLOCK)


@pytest.fixture
def edit(draft, office_user):
    def make(action, meeting=None, **fields):
        now = Draft.objects.get(pk=draft.pk)
        order = Order(version=now.version, action=action, meeting=meeting, **fields)
        return hours_in(edit_draft(now, office_user, order).draft.timetable)

    return make


def test_a_held_meeting_is_offered_its_usual_starts_and_its_own(draft):
    slots = describe_slots(hold(draft, Order(version=1, meeting=1)))["slots"]

    assert [(slot["day"], slot["start"], slot["end"], slot["state"], slot["notes"]) for slot in slots] == [
        ("Monday", "07:30", "10:00", "forbidden", ["GEO A would be in R2."]),
        ("Monday", "09:11", "11:41", "current", []),
        ("Monday", "09:20", "11:50", "free", []),
        ("Friday", "07:30", "10:00", "free", []),
        ("Friday", "09:20", "11:50", "forbidden", ["It would be outside the day’s hours."]),
    ]


def test_any_time_can_be_typed_and_is_judged_to_the_minute(edit):
    with pytest.raises(Forbidden):
        edit("move", 1, day="Monday", start="09:09")
    assert edit("move", 1, day="Monday", start="9.10") == [ALG, "Monday 09:10–11:40", LAB]
    assert edit("undo") == [ALG, GEO, LAB]


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ({"meeting": 1, "start": "22:00"}, "start: is too late for the meeting to end on the same day"),
        ({"meeting": 1, "start": "noon"}, 'start: "noon" is not a time such as 07:30'),
        ({"meeting": 2, "start": "08:00"}, "start: is not the start of a period"),
        ({"course": "THE", "section": "A", "start": "07:30"}, "section: needs no time"),
    ],
)
def test_a_time_that_cannot_be_is_refused(edit, order, message):
    with pytest.raises(InputError) as error:
        edit("move", day="Friday", **order)
    assert str(error.value) == message


def test_swapping_placing_and_pinning_keep_the_minutes(draft, edit):
    assert edit("swap", 0, other=1, force=True) == ["Monday 09:11–10:51", "Monday 07:30–10:00", LAB]
    with pytest.raises(InputError, match="one would start between bells"):
        edit("swap", 0, other=2)
    edit("unplace", 1)
    assert edit("move", course="GEO", section="A", day="Friday", start="07:35")[1] == "Friday 07:35–10:05"
    edit("pin", 1)
    edited = Draft.objects.get(pk=draft.pk)
    assert hours_in(Timetable(CLOCKED, tuple(edited.pinned))) == ["Friday 07:35–10:05"]
    [ani] = compare_drafts(draft, edited).lecturers
    assert [(load.periods, load.minutes, load.days) for load in ani.sides] == [(0, 250, 1), (0, 250, 2)]


def test_a_way_is_found_to_a_typed_time(draft, edit, monkeypatch):
    monkeypatch.setattr(asking, "SEARCH_SECONDS", 60)
    monkeypatch.setattr(asking, "PATIENCE_SECONDS", 120)

    way = asking.why_not(draft, Order(version=1, meeting=1, day="Monday", start="08:05"))

    assert (way["outcome"], way["fewest"]) == ("possible", True)
    assert edit("accept", proposal=way["proposal"]) == ["Friday 07:30–09:10", "Monday 08:05–10:35", LAB]


def test_only_meetings_at_the_same_clock_times_are_in_step():
    algebra, *_others = CLOCKED.sections
    twin = replace(algebra, name="B", lecturers=("Budi",), groups=(), also_listed_as=())
    problem = replace(CLOCKED, sections=(algebra, twin), rules=(InStep(),))

    def moved(start):
        meetings = (
            meet_at("ALG A", MONDAY, "07:30", 100, "Ani"),
            meet_at("ALG B", MONDAY, start, 100, "Budi"),
        )
        timetable = Timetable(problem, meetings)
        option = Held(timetable, timetable.meetings[0]).at(problem.week.start_at(FRIDAY, 8 * 60, 100))
        return hours_in(Timetable(problem, tuple(move.after for move in option.moves)))

    assert (moved("07:30"), moved("07:35")) == (["Friday 08:00–09:40"] * 2, ["Friday 08:00–09:40"])


def test_a_room_that_may_be_shared_is_kept():
    problem = replace(CLOCKED, rules=(*CLOCKED.rules, MayOverlap(lecturers=True, rooms=True)))
    timetable = Timetable(problem, ON_THE_CLOCK.meetings)

    option = Held(timetable, timetable.meetings[1]).at(problem.week.start_at(MONDAY, 8 * 60, 150))

    assert (option.moves[0].after.room, option.effect.breaks) == ("R1", ())
