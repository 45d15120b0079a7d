from datetime import date, time

import pytest
from django.apps import apps
from django.db import IntegrityError
from django.db.models import F, RestrictedError

from apps.catalog.models import (
    Course,
    Group,
    Holiday,
    Lecturer,
    Period,
    Programme,
    Room,
    Rule,
    RuleTarget,
    Section,
    Term,
)
from apps.catalog.models.rules import TARGET_FIELDS
from apps.catalog.problems import create_term, problem_of
from tests.catalog.full_term import FULL_TERM

BREACHES = [
    (Term, {"name": ""}, "term_name_filled"),
    (Term, {"slug": ""}, "term_slug_filled"),
    (Term, {"ends_on": date(2027, 1, 31)}, "term_ends_after_it_starts"),
    (Term, {"longest_meeting": 0}, "term_longest_meeting_in_range"),
    (Holiday, {"ends_on": date(2027, 1, 1)}, "holiday_ends_after_it_starts"),
    (Period, {"end": F("start")}, "period_ends_after_it_starts"),
    (Period, {"start": time(9), "end": time(10)}, "(?i)unique"),
    (Programme, {"name": "Applied"}, "(?i)unique"),
    (Programme, {"name": ""}, "programme_name_filled"),
    (Group, {"name": "Year 1"}, "(?i)unique"),
    (Group, {"parent": F("id")}, "group_not_inside_itself"),
    (Group, {"year": 0}, "group_year_in_range"),
    (Group, {"size": 100_001}, "group_size_in_range"),
    (Lecturer, {"name": "Ani"}, "(?i)unique"),
    (Lecturer, {"name": "Ani; Budi"}, "lecturer_name_without_semicolon"),
    (Lecturer, {"min_load": 10, "max_load": 9}, "lecturer_loads_in_order"),
    (Lecturer, {"min_load": -1}, "lecturer_min_load_in_range"),
    (Lecturer, {"max_load": 1001}, "lecturer_max_load_in_range"),
    (Lecturer, {"daily_limit": 0}, "lecturer_daily_limit_in_range"),
    (Room, {"name": "Hall"}, "(?i)unique"),
    (Room, {"seats": 100_001}, "room_seats_in_range"),
    (Course, {"code": "MA"}, "(?i)unique"),
    (Course, {"code": ""}, "course_code_filled"),
    (Course, {"year": 21}, "course_year_in_range"),
    (Section, {"name": ""}, "section_name_filled"),
    (Section, {"credits": -1}, "section_credits_in_range"),
    (Section, {"size": 100_001}, "section_size_in_range"),
    (Rule, {"weight": 0}, "rule_weight_in_range"),
    (Rule, {"kind": ""}, "rule_kind_filled"),
    (RuleTarget, dict.fromkeys(TARGET_FIELDS.values()), "ruletarget_names_one_record"),
]


@pytest.mark.parametrize(("model", "values", "constraint"), BREACHES)
def test_the_database_refuses(term, model, values, constraint):
    with pytest.raises(IntegrityError, match=constraint):
        model.objects.filter(pk=model.objects.first().pk).update(**values)


@pytest.mark.parametrize("model", [Term, Section, RuleTarget])
def test_the_database_refuses_a_second_copy(term, model):
    row = model.objects.first()
    row.pk = None
    with pytest.raises(IntegrityError, match=r"(?i)unique"):
        row.save()


def test_a_target_cannot_name_two_records(term):
    with pytest.raises(IntegrityError, match="ruletarget_names_one_record"):
        RuleTarget.objects.filter(room=None).update(room=term.rooms.first())


@pytest.mark.parametrize("field", TARGET_FIELDS.values())
def test_a_record_that_a_rule_names_cannot_be_deleted_from_under_it(term, field):
    target = RuleTarget.objects.exclude(**{field: None}).first()
    with pytest.raises(RestrictedError) as refusal:
        getattr(target, field).delete()
    assert target in refusal.value.restricted_objects
    assert problem_of(term) == FULL_TERM


def test_deleting_a_term_takes_all_of_it_and_nothing_else(department, term):
    def count_rows():
        models = apps.get_app_config("catalog").get_models(include_auto_created=True)
        return {model: model.objects.count() for model in models}

    before = count_rows()
    create_term(department, FULL_TERM).delete()
    assert count_rows() == before
    assert problem_of(term) == FULL_TERM
    department.delete()
    assert set(count_rows().values()) == {0}
