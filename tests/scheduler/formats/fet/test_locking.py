import re
import shutil

import pytest

from scheduler import InputError, solve
from scheduler.formats.fet import read_fet, read_locked, write_locked
from tests.scheduler.formats.fet.building import (
    activity,
    among,
    at,
    broken_by_fets_count,
    constraint,
    fet_file,
    inside,
)

LAB = "R&D <lab> "
# Only one of 4 and 5 can have the lab, and the four meetings of Algebra cannot all have a day of their own.
SOURCE = fet_file(
    [*(activity(n, by="Ani") for n in (1, 2, 3)), activity(6, by="Ani", length=2), activity(4), activity(5)],
    constraint(
        "MinDaysBetweenActivities", 95, Consecutive_If_Same_Day="true", **among(1, 2, 3, 6), MinDays=1
    ),
    *(at(1, 2, 3), at(4, 0, 0), at(5, 0, 0), inside(4, LAB, 90), inside(5, LAB, 80)),
    rooms={LAB: 10},
)
TERM = read_fet(SOURCE)


@pytest.fixture(scope="module")
def result():
    return solve(TERM.problem)


def test_the_locked_file_is_the_source_with_locks_and_reads_back(result):
    locked = write_locked(TERM, result.timetable)
    added = re.compile(r"<(ConstraintActivityPreferred\w+)>\n\t.*?</\1>\n", re.DOTALL)
    assert added.findall(locked) == ["ConstraintActivityPreferredStartingTime"] * 3 + [
        "ConstraintActivityPreferredRoom"
    ]
    assert added.sub("", locked) == SOURCE.decode()
    assert read_locked(TERM, locked.encode()) == result.timetable
    assert result.cost == 1095 + 1080


@pytest.mark.skipif(not shutil.which("fet-cl"), reason="FET is not installed")
def test_fet_accepts_it_and_counts_the_same_breaches(result, tmp_path):
    assert broken_by_fets_count(write_locked(TERM, result.timetable).encode(), tmp_path) == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            fet_file([activity(2)]),
            "activity 1 is not the same as in the source, so this is not its timetable",
        ),
        (fet_file([activity(1, length=2)], at(1, 0, 0), at(1, 1, 0)), "activity 1 is locked in two ways"),
        (fet_file([activity(1, length=2)], at(1, 0, 3)), "activity 1 runs past the end of the day"),
    ],
    ids=["another term", "twice", "too late"],
)
def test_a_file_that_is_not_a_timetable_of_the_source_is_refused(content, cause):
    with pytest.raises(InputError) as caught:
        read_locked(read_fet(fet_file([activity(1, length=2)])), content)
    assert [fault.cause for fault in caught.value.faults] == [cause]
