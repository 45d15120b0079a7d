from datetime import time

from apps.catalog.problems import create_term, problem_of
from apps.catalog.week_editor.changing import change_week
from scheduler.problem import Problem
from scheduler.week import Period, Week, Weekday
from tests.catalog.full_term import FULL_TERM, MONDAY, SUNDAY, slots
from tests.catalog.pages import errors_of, inputs_of, submit

WEEK = FULL_TERM.week


def test_periods_are_painted_closed_and_discouraged(term, office_client):
    strokes = {"marks-sunday-0800-0850": "closed", "marks-monday-1300-1350": "discouraged"}
    submit(office_client, f"/terms/{term.pk}/week/", **strokes)
    week = problem_of(term).week
    assert (week.closed, week.discouraged) == (slots(SUNDAY, 1), slots(SUNDAY, 4) | slots(MONDAY, 4))


def test_a_week_can_start_on_saturday_and_rows_are_put_in_order(term, office_client):
    path = f"/terms/{term.pk}/week/bells/"
    typed = {
        "days": ["Monday", "Saturday", "Sunday"],
        "first_day": "Saturday",
        "start_5": "11.00",
        "end_5": "11:50",
    }
    assert submit(office_client, path, **typed).url == f"/terms/{term.pk}/week/"
    week = problem_of(term).week
    assert week.days == (Weekday.SATURDAY, SUNDAY, MONDAY)
    assert week.periods == (*WEEK.periods[:3], Period(time(11), time(11, 50)), WEEK.periods[3])
    assert week.closed == slots(MONDAY, 5)


def test_bad_bells_stay_typed_with_a_message_beside_each(term, office_client):
    typed = {"start_2": "08:30", "end_3": "09:00", "end_4": "noon", "start_5": "15:00"}
    response = submit(office_client, f"/terms/{term.pk}/week/bells/", days=[], **typed)
    assert errors_of(response) == {
        "days": ["Choose at least one day."],
        "start_2": ["This starts before period 1 ends at 08:50."],
        "end_3": ["The period must end after it starts."],
        "end_4": ["Enter a time such as 07:30."],
        "end_5": ["Give both times, or neither."],
    }
    assert typed.items() <= inputs_of(response).items()
    response = submit(
        office_client, f"/terms/{term.pk}/week/bells/", **{f"remove_{n}": "on" for n in range(1, 5)}
    )
    assert errors_of(response) == {"start_1": ["A day needs at least one period."]}


def test_the_generator_starts_from_the_present_bells_and_saves_nothing(term, office_client):
    path = f"/terms/{term.pk}/week/bells/"
    recipe = {name: value for name, value in inputs_of(office_client.get(path)).items() if "generate" in name}
    assert office_client.get(path, recipe).context["generator"].cleaned_data["bells"] == WEEK.periods
    later = inputs_of(office_client.get(path, recipe | {"generate-start": "08:15"}))
    assert [later[f"start_{number}"] for number in range(1, 6)] == ["08:15", "09:15", "10:15", "13:15", ""]
    for typed, errors in [
        ({"generate-count": 40}, {"count": ["Period 15 would not end before midnight."]}),
        ({"generate-count": 3}, {"after_1": ["A break must come before the last period."]}),
        ({"generate-after_2": 1}, {"minutes_2": ["Give both the period and the minutes, or neither."]}),
    ]:
        assert office_client.get(path, recipe | typed).context["generator"].errors == errors
    assert problem_of(term) == FULL_TERM


def test_the_question_can_be_gone_back_from_or_agreed_to(term, office_client):
    path = f"/terms/{term.pk}/week/bells/"
    asked = submit(office_client, path, remove_4="on")
    assert inputs_of(submit(office_client, path, asked, back=""))["remove_4"] == "on"
    assert problem_of(term) == FULL_TERM
    submit(office_client, path, asked, agreed=asked.context["question"].token)
    assert (problem_of(term).week.periods, problem_of(term).week.closed) == (WEEK.periods[:3], set())


def test_the_second_editor_of_the_bells_is_told(term, office_client):
    path = f"/terms/{term.pk}/week/bells/"
    opened = office_client.get(path)
    change_week(term, "Budi", (*WEEK.days, Weekday.TUESDAY), WEEK.periods)
    told = submit(office_client, path, opened, start_5="15:00", end_5="16:00")
    conflict = told.context["form"].conflict
    assert conflict.sentence == "Budi changed this while you were editing it."
    assert (conflict.differences, conflict.taken_over) == ([], [("Teaching days", "Sunday, Monday, Tuesday")])
    submit(office_client, path, told)
    assert len(problem_of(term).week.slots) == 15


def test_changing_the_days_leaves_the_bells_as_a_colleague_made_them(department, office_client):
    term = create_term(department, Problem(name="Bare", week=Week(days=WEEK.days, periods=WEEK.periods[:1])))
    path = f"/terms/{term.pk}/week/bells/"
    opened = office_client.get(path)
    change_week(term, "Budi", WEEK.days, WEEK.periods)
    submit(office_client, path, submit(office_client, path, opened, days=["Sunday"]))
    assert problem_of(term).week == Week(days=(Weekday.SUNDAY,), periods=WEEK.periods)
