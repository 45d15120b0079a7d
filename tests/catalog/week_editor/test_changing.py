import random
from dataclasses import replace
from datetime import time

import pytest

from apps.catalog.changes import StaleEdit
from apps.catalog.editing import save_record
from apps.catalog.models import Term
from apps.catalog.problems import create_term, problem_of
from apps.catalog.week_editor.bells import generate_bells
from apps.catalog.week_editor.changing import Effect, NeedsAgreement, change_week, merge_effects
from apps.catalog.week_editor.remapping import Follow
from scheduler import rules
from scheduler.errors import InputError
from scheduler.problem import Problem
from scheduler.records import Availability, Lecturer
from scheduler.validation import faults_of
from scheduler.week import Period, Week, Weekday
from tests.catalog.full_term import FULL_TERM, MONDAY, SITI, SUNDAY, slots

DAYS, BELLS = FULL_TERM.week.days, FULL_TERM.week.periods


def ask(term, *week, **options):
    before = problem_of(term)
    with pytest.raises(NeedsAgreement) as question:
        change_week(term, "Ani", *week, **options)
    assert problem_of(term) == before
    return question.value


def agree(term, *week, **options):
    question = ask(term, *week, **options)
    change_week(term, "Ani", *week, **options, agreed=question.token)
    return question.effects


def small_term(department, marks, *own_rules):
    week = Week(days=DAYS, periods=generate_bells(time(8), 60, 4))
    lecturers = (Lecturer(name="Ani", availability=marks),)
    return create_term(department, Problem(name="Small", week=week, lecturers=lecturers, rules=own_rules))


def test_bells_are_generated_with_gaps_and_breaks():
    assert generate_bells(time(8), 50, 4, gap=10, breaks={3: 130}) == BELLS
    with pytest.raises(InputError, match="Period 2 would not end before midnight"):
        generate_bells(time(22), 60, 2)


def test_an_earlier_period_renumbers_marks_and_rules_so_that_they_keep_their_times(term):
    change_week(term, "Ani", DAYS, (Period(time(7), time(7, 50)), *BELLS))
    after = problem_of(term)
    assert (after.week.closed, after.rooms[0].unavailable) == (slots(MONDAY, 5), slots(MONDAY, 3))
    marks = Availability(
        unavailable=slots(SUNDAY, 2, 3), avoided=slots(MONDAY, 2), preferred=slots(MONDAY, 4)
    )
    assert after.lecturer_named[SITI].availability == after.group_named["Year 1"].availability == marks
    assert [rule.sentence(after) for rule in after.rules] == [
        rule.sentence(FULL_TERM) for rule in FULL_TERM.rules
    ]
    assert (term.revision, term.lecturers.get(name=SITI).version, term.changes.count()) == (2, 2, 1)


def test_a_day_goes_with_its_marks_and_rules_only_after_asking(department):
    both, monday = rules.AllowedDays(days=DAYS), rules.AvoidTimes(times=slots(MONDAY, 1))
    costs = rules.TimePreferences(weight=5, extra_factor=2, extra_times=slots(MONDAY, 1))
    term = small_term(department, Availability(unavailable=slots(MONDAY, 2)), both, monday, costs)
    before = problem_of(term)
    effects = agree(term, [SUNDAY], before.week.periods)
    after = problem_of(term)
    assert after.rules == (rules.AllowedDays(days=(SUNDAY,)), rules.TimePreferences(weight=5))
    assert effects == [
        Effect("Ani", "Unavailable", "on Monday at 09:00–10:00", ""),
        Effect("", "Rule", both.sentence(before), after.rules[0].sentence(after)),
        Effect("", "Rule", monday.sentence(before), ""),
        Effect("", "Rule", costs.sentence(before), after.rules[1].sentence(after)),
    ]
    assert term.lecturers.get().unavailable == {}
    assert [one.action for one in term.changes.all()] == [
        "changed",
        "changed",
        "deleted",
        "changed",
        "changed",
    ]


@pytest.mark.parametrize(
    ("follow", "period", "hours"), [(Follow.CLOCK, 2, "10:10–11:10"), (Follow.NUMBER, 3, "11:10–12:10")]
)
def test_marks_follow_the_clock_or_the_number(department, follow, period, hours):
    term = small_term(department, Availability(unavailable=slots(MONDAY, 3)))
    effects = agree(term, DAYS, generate_bells(time(9, 10), 60, 4), follow=follow)
    assert effects == [Effect("Ani", "Unavailable", "on Monday at 10:00–11:00", f"on Monday at {hours}")]
    assert term.lecturers.get().unavailable == {"Monday": [period]}


def test_the_stricter_mark_wins_where_periods_merge(department):
    term = small_term(department, Availability(preferred=slots(MONDAY, 1, 3), unavailable=slots(MONDAY, 2)))
    agree(term, DAYS, generate_bells(time(8), 120, 2))
    assert term.lecturers.values_list("unavailable", "preferred").get() == ({"Monday": [1]}, {"Monday": [2]})


def test_a_whole_day_stays_whole_when_the_day_grows(department):
    term = small_term(department, Availability(unavailable=slots(MONDAY, 1, 2, 3, 4) | slots(SUNDAY, 4)))
    change_week(term, "Ani", DAYS, generate_bells(time(8), 60, 5))
    assert term.lecturers.get().unavailable == {"Monday": [1, 2, 3, 4, 5], "Sunday": [4]}


def test_an_answer_that_arrives_after_the_question_is_asked_about_too(term):
    first, ani = ask(term, [SUNDAY], BELLS), term.lecturers.get(name="ani")
    ani.unavailable = {"Monday": [1]}
    save_record(ani, ani)
    second = ask(term, [SUNDAY], BELLS, agreed=first.token)
    assert set(second.effects) - set(first.effects) == {
        Effect("ani", "Unavailable", "on Monday at 08:00–08:50", "")
    }


def test_a_week_too_short_for_the_teaching_and_a_stale_one_are_refused(term):
    with pytest.raises(
        InputError, match="A day of 1 period is too short for a meeting of MA 2 01 and MA 2 01"
    ):
        change_week(term, "Ani", DAYS, BELLS[:1])
    stale = Term.objects.get(pk=term.pk)
    change_week(term, "Ani", DAYS, (*BELLS, Period(time(15), time(16))))
    with pytest.raises(StaleEdit, match="Ani changed this"):
        change_week(stale, "Budi", DAYS, BELLS)


@pytest.mark.parametrize("seed", range(12))
def test_no_change_of_the_week_leaves_an_invalid_term(department, seed):
    chance = random.Random(seed)
    term = create_term(
        department, replace(FULL_TERM, rules=tuple(replace(rule, enabled=True) for rule in FULL_TERM.rules))
    )
    days = chance.sample([*DAYS, Weekday.FRIDAY], chance.randint(1, 3))
    start = time(chance.randint(6, 11), chance.choice([0, 25]))
    bells = generate_bells(start, chance.choice([25, 50, 100]), chance.randint(3, 7))
    agree(term, days, bells, follow=chance.choice(list(Follow)))
    after = problem_of(term)
    assert (after.week.days, after.week.periods) == (tuple(days), bells)
    assert list(faults_of(after)) == []


def test_like_effects_share_a_line_after_those_that_drop_something():
    moved = [Effect(name, "Preferred", "at 07:00", "at 08:00") for name in ("Ani", "Budi")]
    dropped = Effect("", "Rule", "No class at 07:00.", "")
    assert merge_effects([*moved, dropped]) == [dropped, replace(moved[0], whose="Ani and Budi")]


def test_a_renumbering_is_not_blamed_on_the_records_last_editor(term):
    lab = term.rooms.get(name="Lab")
    lab.seats = 30
    save_record(lab, "Budi")
    change_week(term, "Ani", DAYS, (Period(time(7), time(7, 50)), *BELLS))
    with pytest.raises(StaleEdit, match="Someone else changed this"):
        save_record(lab, "Citra")
