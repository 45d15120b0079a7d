from dataclasses import replace

import pytest

from scheduler import InputError, Problem, load_example, validation
from scheduler.formats import itc, term_file
from scheduler.formats.term_file import term_from_data, term_to_data
from scheduler.limits import MOST, nested_too_deeply
from scheduler.records import Group
from scheduler.validation import faults_of

TERM = load_example("itera")


def refuse(*_, **__):
    raise AssertionError("the work came before the limit")


def chain(length):
    return {f"G{number}": f"G{number - 1}" if number else None for number in range(length)}


@pytest.mark.parametrize(
    ("parents", "expected"),
    [
        (chain(20), []),
        (chain(21), ["G20"]),
        (dict(reversed(chain(50_000).items())), ["G20"]),
        (chain(20) | {"G0": "G19"}, []),
        (chain(1000) | {"G0": "G999"}, ["G21"]),
        (chain(20) | {"G0": "unknown"}, []),
        (chain(21) | {"beside": "G19"}, ["G20", "beside"]),
    ],
)
def test_the_groups_just_past_the_limit_are_named(parents, expected):
    assert nested_too_deeply(parents) == expected


def test_depth_is_checked_before_any_lineage_is_listed(monkeypatch):
    monkeypatch.setattr(Problem, "lineage", property(refuse))
    groups = tuple(Group(name=name, parent=parent) for name, parent in chain(1000).items())
    assert list(map(str, faults_of(replace(TERM, groups=groups)))) == [
        'group "G20", parent: groups can be nested at most 20 deep'
    ]


@pytest.mark.parametrize("records", MOST)
def test_a_term_file_is_counted_before_its_records_are_built(records, monkeypatch):
    monkeypatch.setattr(term_file, "from_plain", refuse)
    with pytest.raises(InputError, match=f"at most {MOST[records]} {records}"):
        term_from_data(term_to_data(TERM) | {records: [{}] * (MOST[records] + 1)})


def test_an_itc_instance_is_counted_before_its_records_are_built(monkeypatch):
    monkeypatch.setattr(itc, "Room", refuse)
    head = "Name: x\nCourses: 0\nRooms: 5001\nDays: 1\nPeriods_per_day: 1\nCurricula: 0\nConstraints: 0\n"
    with pytest.raises(InputError, match="at most 5000 rooms"):
        itc.read_ctt((head + "ROOMS:\n" + "r 1\n" * 5001).encode())


def test_every_unknown_name_is_listed_and_only_the_first_get_a_suggestion():
    groups = tuple(Group(name=f"Year {number}", parent="Yeer 1") for number in range(30))
    causes = [fault.cause for fault in faults_of(Problem(name="T", week=TERM.week, groups=groups))]
    suggested = validation.Known.suggestions_left
    assert causes == [
        *['the term has no group "Yeer 1". Did you mean "Year 1"?'] * suggested,
        *['the term has no group "Yeer 1"'] * (30 - suggested),
    ]
