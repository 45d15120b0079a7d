import random
from dataclasses import replace
from datetime import time

import pytest

from apps.catalog.problems import create_term, problem_of
from apps.catalog.week_editor.bells import generate_bells
from apps.catalog.week_editor.changing import Effect, NeedsAgreement, change_week
from apps.catalog.week_editor.remapping import Follow
from scheduler import rules
from scheduler.errors import InputError
from scheduler.fields import SectionKey
from scheduler.problem import Problem
from scheduler.records import Availability, Course, Lecturer, Section
from scheduler.validation import faults_of
from scheduler.week import DayBells, UsualStarts, Week
from tests.catalog.full_term import CLOCK_TERM, MONDAY, MONDAY_BELLS, OPTICS, SUNDAY, slots
from tests.catalog.pages import errors_of, inputs_of, submit

WEEK = CLOCK_TERM.week
HOURLY = Problem(
    name="Hourly",
    week=Week(days=(SUNDAY, MONDAY), periods=generate_bells(time(8), 60, 4)),
    lecturers=(
        Lecturer(name="Ani", availability=Availability(unavailable=slots(MONDAY, 2) | slots(SUNDAY, 2))),
    ),
    courses=(Course(code="MA"),),
    sections=(
        Section(course="MA", name="A", credits=3),
        Section(course="MA", name="B", credits=3, minutes=(150,)),
    ),
    rules=(rules.StartsAt(section=SectionKey("MA", "A"), day=MONDAY, period=3),),
)


@pytest.fixture
def hourly(department):
    return create_term(department, HOURLY)


def agree(term, *week, **options):
    try:
        change_week(term, "Ani", *week, **options)
    except NeedsAgreement as question:
        change_week(term, "Ani", *week, **options, agreed=question.token)
        return question.effects
    return []


def test_a_day_gets_its_own_bells_and_gives_them_up(hourly, office_client):
    path = f"/terms/{hourly.pk}/week/bells/monday/"
    later = {"remove_1": "on"}
    assert submit(office_client, path, **later).url == f"/terms/{hourly.pk}/week/"
    after = problem_of(hourly)
    assert after.week.day_bells == (DayBells(days=(MONDAY,), periods=HOURLY.week.periods[1:]),)
    assert after.lecturers[0].availability.unavailable == slots(MONDAY, 1) | slots(SUNDAY, 2)
    assert after.rules[0].sentence(after) == HOURLY.rules[0].sentence(HOURLY)
    rule_form = office_client.get(f"/terms/{hourly.pk}/rules/{hourly.rules.get().pk}/")
    assert "selected>09:00 (Monday 10:00)<" in rule_form.text
    submit(office_client, path, days=[])
    assert problem_of(hourly) == HOURLY


def test_a_days_bells_ask_before_a_mark_goes_and_cannot_outnumber_the_usual_ones(hourly, office_client):
    path = f"/terms/{hourly.pk}/week/bells/monday/"
    assert errors_of(submit(office_client, path, start_5="13:00", end_5="14:00")) == {
        "__all__": ["A day can have at most 4 periods, like the usual bells. Add to those first."]
    }
    asked = submit(office_client, path, remove_2="on")
    assert asked.context["effects"] == [
        Effect("Ani", "Unavailable", "at 09:00–10:00", "on Sunday at 09:00–10:00")
    ]
    assert problem_of(hourly) == HOURLY
    submit(office_client, path, asked, agreed=asked.context["question"].token)
    assert hourly.lecturers.get().unavailable == {"Sunday": [2]}
    assert office_client.get(path.replace("monday", "friday")).status_code == 404


@pytest.mark.parametrize("seed", range(6))
def test_no_change_of_bells_alters_a_meeting_in_minutes(clock_term, seed):
    chance = random.Random(seed)
    bells, own = (
        generate_bells(time(chance.randint(6, 10), 25), chance.choice([25, 40, 100]), count)
        for count in (6, chance.randint(1, 6))
    )
    day_bells = [DayBells(days=(chance.choice(WEEK.days),), periods=own)]
    agree(clock_term, WEEK.days, bells, day_bells=day_bells, follow=chance.choice(list(Follow)))
    after = problem_of(clock_term)
    assert (after.sections, after.rules[-8:]) == (CLOCK_TERM.sections, CLOCK_TERM.rules[-8:])
    assert (after.week.usual_starts, list(faults_of(after))) == (WEEK.usual_starts, [])


def test_bells_that_leave_a_meeting_in_minutes_no_start_are_refused(hourly):
    with pytest.raises(InputError, match="too short for a meeting of MA B"):
        change_week(hourly, "Ani", WEEK.days, generate_bells(time(8), 30, 4))


def test_a_day_takes_its_bells_starts_and_listed_times_with_it_after_asking(department):
    mondays = UsualStarts(times=(time(7),), minutes=200, days=(MONDAY,))
    week = replace(WEEK, usual_starts=(*WEEK.usual_starts, mondays))
    term = create_term(department, replace(CLOCK_TERM, week=week))
    effects = agree(term, [SUNDAY], WEEK.periods)
    after = problem_of(term)
    assert {
        Effect("", "Usual starts", "Meetings of 200 minutes start on Monday at 07:00", ""),
        Effect("MA Optics", "Listed times", "Monday 10:10–11:25; Sunday 08:05–09:45", "Sunday 08:05–09:45"),
    } <= set(effects)
    assert after.week.day_bells == ()
    assert after.week.usual_starts == (WEEK.usual_starts[0], replace(WEEK.usual_starts[1], days=(SUNDAY,)))
    assert [listed.day for listed in after.section_keyed[OPTICS].listed_times] == [SUNDAY]


def test_the_usual_bells_change_and_a_days_own_stay(clock_term, office_client):
    submit(office_client, f"/terms/{clock_term.pk}/week/bells/", start_5="15:00", end_5="16:00")
    week = problem_of(clock_term).week
    assert (len(week.periods), week.day_bells, week.closed) == (5, (MONDAY_BELLS,), WEEK.closed)


def test_minutes_a_credit_and_usual_starts_are_added_and_removed(hourly, office_client):
    page, path = f"/terms/{hourly.pk}/week/", f"/terms/{hourly.pk}/week/starts/"
    hourly.rules.all().delete()
    typed = {"minutes_0": 150, "days_0": ["Monday"], "tag_0": "lab", "times_0": "13.00 7:30, 07:30"}
    assert submit(office_client, path, credit_minutes=45, more="", **typed).url == path
    submit(office_client, path, times_1="09:10")
    after = problem_of(hourly)
    first = UsualStarts(times=(time(7, 30), time(13)), minutes=150, days=(MONDAY,), tag="lab")
    assert after.week.usual_starts == (first, UsualStarts(times=(time(9, 10),)))
    assert [section.minutes for section in after.sections] == [(90, 45), (150,)]
    sentence = "Meetings of 150 minutes tagged lab start on Monday at 07:30 or 13:00"
    assert office_client.get(page).context["usual_starts"] == [
        (sentence, False),
        ("Meetings start at 09:10", True),
    ]
    submit(office_client, path, remove_0="on", times_0="nonsense")
    assert problem_of(hourly).week.usual_starts == (UsualStarts(times=(time(9, 10),)),)


def test_a_department_in_periods_is_shown_none_of_it(term, office_client):
    text = office_client.get(f"/terms/{term.pk}/week/").text
    assert [words for words in ("usual starts", "own bells", "painter-own-start") if words in text] == []


@pytest.mark.parametrize(
    ("typed", "errors"),
    [
        ({"times_2": "7:30, noon"}, {"times_2": ['"noon" is not a time such as 07:30.']}),
        ({"minutes_2": 50}, {"times_2": ["Enter at least one time, such as 07:30."]}),
        ({"minutes_2": 100, "times_2": "23:00"}, {"times_2": ["A meeting must end before midnight."]}),
        ({"credit_minutes": 0}, {"credit_minutes": ["Enter a number from 1 to 1439."]}),
        ({"credit_minutes": 800}, {"credit_minutes": ["A meeting cannot be longer than a day."]}),
    ],
)
def test_mistakes_stand_beside_their_fields(clock_term, office_client, typed, errors):
    response = submit(office_client, f"/terms/{clock_term.pk}/week/starts/", **typed)
    assert (errors_of(response), problem_of(clock_term)) == (errors, CLOCK_TERM)


def test_a_start_that_a_wish_needs_stays(clock_term, office_client):
    clock_term.rules.filter(kind="held_at").update(enabled=True)
    response = submit(office_client, f"/terms/{clock_term.pk}/week/starts/", times_0="08:00")
    assert "Sunday at 09:40 is not one of the starts of MA Optics" in errors_of(response)["__all__"][0]


def test_a_colleagues_change_to_the_lists_is_kept(clock_term, office_client):
    path = f"/terms/{clock_term.pk}/week/starts/"
    opened = office_client.get(path)
    submit(office_client, path, remove_0="on")
    told = submit(office_client, path, opened, credit_minutes=45)
    assert (inputs_of(told)["times_0"], inputs_of(told)["times_1"]) == ("13:15", "")
    submit(office_client, path, told)
    after = problem_of(clock_term)
    assert (after.credit_minutes, after.week.usual_starts) == (45, WEEK.usual_starts[1:])
