import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler import EXAMPLES, InputError, load_example, read_term, write_term
from scheduler.formats.term_file import term_from_data, term_to_data
from scheduler.rules import KINDS, USUAL_RULES
from tests.scheduler.random_terms import tiny_term


def small():
    return {
        "format": "jadwal-term",
        "version": 1,
        "name": "Génap",
        "week": {
            "days": ["Monday", "Tuesday"],
            "periods": [{"start": "08:00", "end": "09:00"}, {"start": "09:00", "end": "10:00"}],
        },
        "groups": [{"name": "1A"}],
        "lecturers": [{"name": "Ani"}],
        "courses": [{"code": "ALG"}],
        "sections": [{"course": "ALG", "name": "01", "credits": 3, "lecturers": ["Ani"]}],
    }


def edited(data, path, value):
    inner = data
    for step in path[:-1]:
        inner = inner[step]
    inner[path[-1]] = value
    return data


def refusal(content):
    with pytest.raises(InputError) as raised:
        read_term(content if isinstance(content, bytes) else json.dumps(content).encode())
    return str(raised.value)


def test_a_short_file_gets_patterns_and_the_usual_rules():
    problem = term_from_data(small())
    assert (problem.sections[0].pattern, problem.rules) == ((2, 1), USUAL_RULES)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_written_and_read_with_nothing_lost(name):
    assert read_term(write_term(problem := load_example(name)).encode()) == problem


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_rule_is_written_and_read_with_nothing_lost(kind):
    assert read_term(write_term(problem := tiny_term(0, kind, 2)).encode()) == problem


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_any_usual_encoding_is_read(encoding):
    assert read_term(json.dumps(small(), ensure_ascii=False).encode(encoding)).name == "Génap"


def test_a_whole_number_may_be_written_with_a_point():
    data = edited(edited(small(), ["version"], 1.0), ["sections", 0, "pattern"], [2.0, 1.0])
    assert read_term(json.dumps(data).encode()) == term_from_data(small())


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["version"], 3, "version: the file has version 3, which needs a newer Jadwal"),
        (["lectures"], [], "lectures: is not a known field"),
        (["time_zone"], "Bandung", 'time_zone: "Bandung" is not a time zone such as Asia/Jakarta'),
        (["week", "days", 1], "Funday", 'week.days, item 2: "Funday" is not a day. Write Monday to Sunday'),
        (["week", "days"], [], "week.days: may not be empty"),
        (["week", "periods", 1, "start"], "8:30", "week, periods: period 2 starts before the last one ends at 09:00"),
        (["week", "closed"], {"Friday": [1]}, "week, closed: Friday is not a teaching day"),
        (["week", "closed"], {"Monday": [1], "monday": [2]}, "week.closed: names one day twice"),
        (["groups", 0, "size"], 2.5, "groups, item 1 (1A), size: must be a whole number, not 2.5"),
        (["groups", 0, "parent"], "1A", 'group "1A", parent: a group cannot lie inside itself'),
        (["lecturers"], [{"name": "Ani"}] * 2, 'lecturer "Ani": is listed 2 times'),
        (["lecturers", 0, "availability"], {"avoided": {"Monday": [3]}}, 'lecturer "Ani", availability.avoided: there is no period 3: a day has 2 periods'),
        (["sections", 0, "name"], 1, "sections, item 1 (ALG 1), name: must be text in double quotes, not 1"),
        (["sections", 0, "credits"], "three", 'sections, item 1 (ALG 01), credits: must be a number, not "three"'),
        (["sections", 0, "lecturers"], ["Anii"], 'section "ALG 01", lecturers: the term has no lecturer "Anii". Did you mean "Ani"?'),
        (["sections", 0, "pattern"], [3], 'section "ALG 01", pattern: a meeting of 3 periods is longer than any day, which has 2 periods'),
        (["rules"], [{"kind": "no_clash"}], 'rule 1 (no_clash), kind: "no_clash" is not a kind of rule. Did you mean "no_clashes"?'),
        (["rules"], [{"kind": "at_once"}], "rule 1 (at_once), limit: is missing"),
        (["rules"], [{"kind": "free_days", "weight": 0}], "rule 1 (free_days), weight: must be at least 1, not 0"),
        (["rules"], [{"kind": "in_step", "sections": {"courses": ["BIO"]}}], 'rule 1 (in_step), sections.courses: the term has no course "BIO"'),
        (["rules"], [{"kind": "free_days", "who": {"groups": ["1A"]}}], "rule 1 (free_days), who: groups and years do not select lecturers. Set the role to groups"),
    ],
)  # fmt: skip
def test_a_mistake_is_named_with_its_place_and_cause(path, value, message):
    assert refusal(edited(small(), path, value)) == message


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b'{"format":\n oops}', "line 2, column 2: this is not valid JSON (Expecting value)"),
        (b'{"name": 1, "name": 2}', "name: stands twice in one object"),
        (
            '{"name": "Génap",\n"x": "'.encode() + b'\xe9"}',
            "line 2: the file is cut short here, or mixes UTF-8 with another encoding. Save it again",
        ),
        (
            '{\n"name": "Осень"}'.encode("cp1251"),
            "line 2: the file does not say how its letters are encoded. Save it as UTF-8",
        ),
        (
            '{"name": "Łódź"}'.encode("cp1250"),
            "line 1: the file does not say how its letters are encoded. Save it as UTF-8",
        ),
        (b"[" * 100_000, "the JSON is nested too deeply, or has a number that is far too long"),
        (b"PK\3\4\0\0\0", "this is not a text file. Save it as UTF-8"),
        (b" " * (10 * 2**20 + 1), "the file is larger than 10 MB"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else value,
)
def test_a_file_that_is_no_term_is_refused(content, message):
    assert refusal(content) == message


def paths(data, above=()):
    steps = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    return [path for step in steps for path in [(*above, step), *paths(data[step], (*above, step))]]


SCALARS = st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters(), max_size=5)
VALUES = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=3,
)
FULL = json.dumps(term_to_data(tiny_term(0, "starts_at", 2)))


@settings(derandomize=True, database=None, deadline=None, max_examples=400)
@given(st.sampled_from(paths(json.loads(FULL))), VALUES)
def test_any_value_anywhere_gives_a_term_or_a_clear_error(path, value):
    with suppress(InputError):
        problem = read_term(json.dumps(edited(json.loads(FULL), path, value)).encode())
        assert read_term(write_term(problem).encode()) == problem
