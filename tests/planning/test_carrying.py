from dataclasses import replace

import pytest

from apps.planning.carrying import Renames, carry_what_fits
from apps.planning.changes import kinds_of_change, match_meetings
from scheduler.week import DayBells
from tests.planning.clock_term import CLOCKED, FRIDAY, MONDAY, ON_THE_CLOCK, bells, hours_in

ALG, GEO, LAB = hours_in(ON_THE_CLOCK)
IDS = {
    "section": [[pk, list(section.key)] for pk, section in enumerate(CLOCKED.sections)],
    "lecturer": [[1, "Ani"], [2, "Budi"]],
    "room": [[1, "R1"], [2, "R2"]],
}
SAME_NAMES = Renames(IDS, IDS)


def with_week(**changes):
    return replace(CLOCKED, week=replace(CLOCKED.week, closed=frozenset(), **changes))


def with_friday(*spans):
    return with_week(day_bells=(DayBells(days=(FRIDAY,), periods=bells(*spans)),))


def with_section(course, problem=CLOCKED, **changes):
    sections = (replace(old, **changes) if old.course == course else old for old in problem.sections)
    return replace(problem, sections=tuple(sections))


@pytest.mark.parametrize(
    ("now", "kept", "lost", "moved"),
    [
        (with_week(periods=bells("06:45-07:35", "07:35-08:25", "13:00-13:50")), [ALG, GEO, LAB], [], []),
        (
            with_friday("07:20-08:10", "08:10-09:00", "10:15-11:00"),
            [ALG, GEO, "Friday 08:10–09:00"],
            [],
            ["LAB"],
        ),
        (with_friday("08:15-09:00"), [ALG, GEO, LAB], [], []),
        (with_week(day_bells=()), [ALG, GEO], ["LAB"], ["LAB"]),
        (with_week(days=(MONDAY,), day_bells=()), [ALG, GEO], ["LAB"], ["LAB"]),
        (with_section("LAB", pattern=(), minutes=(45,)), [ALG, GEO, LAB], [], []),
        (with_section("ALG", pattern=(2,), minutes=()), [GEO, LAB], ["ALG"], ["ALG"]),
        (
            with_section(
                "ALG",
                with_week(periods=bells("07:30-08:20", "08:20-09:10", "09:10-10:00")),
                pattern=(2,),
                minutes=(),
            ),
            [ALG, GEO, LAB],
            [],
            [],
        ),
        (with_section("GEO", needs_time=False), [ALG, LAB], [], ["GEO"]),
    ],
)
def test_no_change_of_the_term_alters_a_meeting_in_minutes(now, kept, lost, moved):
    carried, left = carry_what_fits(ON_THE_CLOCK, now, SAME_NAMES)

    assert (hours_in(carried), [meeting.section.course for meeting in left]) == (kept, lost)
    assert all(
        bool(meeting.minutes) == bool(carried.section_of(meeting).minutes) for meeting in carried.meetings
    )
    pairs = match_meetings(ON_THE_CLOCK, carried, SAME_NAMES)
    changed = [pair for pair in pairs if kinds_of_change(pair, ON_THE_CLOCK, carried, SAME_NAMES)]
    assert [pair.before.section.course for pair in changed] == moved
