from dataclasses import replace

import pytest

from apps.availability.links import find_link
from apps.availability.overview import list_standings
from apps.catalog.problems import create_term
from scheduler.records import Lecturer, Section
from scheduler.rules import USUAL_RULES, AllowedDays, StartsAt
from scheduler.week import Weekday
from tests.availability.terms import ASKED, WEEK, answer_data, open_round

DAY = [1, 2, 3, 4]
ALL_WEEK = {"Monday": DAY, "Tuesday": DAY, "Wednesday": DAY}
OWN = Section(course="ALG", name="A", credits=2, lecturers=("Ani",))
SHARED = Section(course="GEO", name="A", credits=2, pool=("Ani", "Budi"))
ALONE = replace(SHARED, pool=("Ani",))
FIXED = StartsAt(section=OWN.key, day=Weekday.MONDAY, period=1)


def answer_with(client, department, marks, sections, *rules, min_load=None):
    lecturers = (Lecturer(name="Ani", min_load=min_load), Lecturer(name="Budi"))
    problem = replace(ASKED, lecturers=lecturers, sections=tuple(sections), rules=(*USUAL_RULES, *rules))
    ani = open_round(create_term(department, problem)).term.lecturers.get(name="Ani")
    link, data = find_link(ani), answer_data(ani, unavailable=marks)
    live = client.post(f"{link}review/", data).context["warnings"]
    saved = client.post(link, data, follow=True)
    assert saved.context["warnings"] == live
    assert ("It leaves too little time for your teaching." in saved.text) == bool(live)
    return live


def test_a_pool_of_one_is_certain(client, department):
    sentence = "Too little time is left: 0 periods for 2 periods of teaching."
    assert answer_with(client, department, ALL_WEEK, [ALONE]) == [sentence]
    assert [standing.shortage for standing in list_standings(department.terms.get(), WEEK)] == [sentence, ""]


def test_a_shared_section_that_no_longer_fits_is_named(client, department):
    assert answer_with(client, department, ALL_WEEK | {"Monday": [3, 4]}, [OWN, SHARED]) == [
        "No time is left for GEO A, so a colleague would have to take that on."
    ]


@pytest.mark.parametrize(("monday", "warned"), [([4], True), ([], False)])
def test_the_lowest_load_must_fit(client, department, monday, warned):
    sections = [SHARED, replace(SHARED, name="B")]
    warnings = answer_with(client, department, ALL_WEEK | {"Monday": monday}, sections, min_load=4)
    assert warnings == ["Too little time is left for the lowest teaching load, which is 4."] * warned


@pytest.mark.parametrize(
    ("section", "rule", "words"),
    [
        (OWN, FIXED, "ALG A is fixed on Monday"),
        (OWN, AllowedDays(days=(Weekday.MONDAY,)), "leave ALG A no time"),
        (ALONE, AllowedDays(days=(Weekday.MONDAY,)), "leave GEO A no time"),
    ],
)
def test_the_time_that_is_left_must_be_one_that_the_rules_allow(client, department, section, rule, words):
    [warning] = answer_with(client, department, {"Monday": DAY}, [section], rule)
    assert words in warning


def test_what_was_impossible_anyway_is_not_laid_at_her_door(client, department):
    never = AllowedDays(days=(Weekday.TUESDAY,))
    assert answer_with(client, department, {"Wednesday": DAY}, [OWN], FIXED, never) == []
