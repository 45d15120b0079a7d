"""Small timetables of kinds that departments have, imported on the assumed answers and solved."""

from scheduler import check
from scheduler.week import Weekday
from tests.scheduler.formats.spreadsheets.files import SAMPLES, imported, placed
from tests.scheduler.formats.spreadsheets.inference.helpers import (
    breaches,
    first_valid,
    groups,
    moved,
    named,
    offered,
)


def sample(name):
    result = imported((SAMPLES / "needs" / f"{name}.csv").read_bytes())
    assert result.findings.errors == [] and not any(one.blocks for one in result.findings.questions.values())
    assert check(result.timetable).valid
    return result.problem, result.timetable


def test_each_length_keeps_its_own_kind_of_days():
    problem, _ = sample("two-lengths")
    solved = first_valid(problem)
    weeks = [solved.meetings_of(section) for section in problem.sections]
    assert [" ".join(f"{one.day.english[:3]}{one.minutes}" for one in week) for week in weeks] == [
        *["Mon50 Wed50 Fri50"] * 6,
        *["Tue75 Thu75"] * 5,
    ]
    assert {len({one.starts_at for one in week}) for week in weeks} == {1}
    assert offered(problem, "C07 A") == dict.fromkeys(("Tue", "Thu"), "08:00 09:30 11:00 13:00 14:30")


def test_friday_keeps_its_own_starts():
    problem, by_hand = sample("friday-bells")
    starts = dict.fromkeys(("Mon", "Tue", "Wed", "Thu"), "08:00 10:00 13:00") | {"Fri": "07:30 09:20 13:30"}
    assert len(by_hand.meetings) == 15
    assert offered(problem, "C01 A") == offered(problem, "C15 A") == starts
    assert all(
        f"{one.starts_at:%H:%M}" in starts[one.day.english[:3]] for one in first_valid(problem).meetings
    )


def test_a_night_class_stays_at_night():
    problem, by_hand = sample("shifts")
    assert groups(problem) == {
        f"{code} {name}": f"1{name}" for name in ("MI", "NB") for code in ("MAT1", "FIS1", "QUI1")
    }
    for meeting in first_valid(problem).meetings:
        assert (
            f"{meeting.starts_at:%H:%M}"
            in {"MI": "07:30 09:15", "NB": "18:15 20:00"}[meeting.section.section]
        )
    assert not check(moved(by_hand, "MAT1 NB", Weekday.TUESDAY, "07:30")).valid


def test_a_file_with_no_credits_or_codes_needs_none():
    problem, _ = sample("no-credits")
    assert {room.name: room.seats for room in problem.rooms} == {"C1": 52, "C2": 58, "LAB 1": 30}
    solved = first_valid(problem)
    assert [meeting.minutes for meeting in solved.meetings] == [90] * 8
    assert [line.split(" BS")[0] for line in placed(solved) if "LAB 1" in line] == ["Statistics (Lab)"]
    assert [one.section.course for one in solved.meetings if one.starts_at.hour > 14] == ["Ethics"]
    assert named(problem, "Logic BS 2A").credits == 4


def test_a_specialisation_stays_apart_from_the_class_that_is_free_to_take_it():
    problem, by_hand = sample("specialisation")
    assert groups(problem)["IF58 5RPL-A"] == groups(problem)["IF59 5RPL-A"] == "5C 5RPL-A"
    assert [group.parent for group in problem.groups] == [None] * 3
    assert breaches(moved(by_hand, "IF58 5RPL-A", Weekday.TUESDAY, "07:30")) == [
        ("5C", "IF51 5C", "IF58 5RPL-A")
    ]
    assert len(first_valid(problem).meetings) == 6
