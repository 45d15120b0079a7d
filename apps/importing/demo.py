"""The demo's invented department, imported as its office would import it."""

from dataclasses import replace
from datetime import date

from django.db import transaction

from apps.accounts.models import Department
from apps.catalog.changes import Actor
from apps.catalog.problems import create_term
from apps.importing.imports import apply_import, plan_import
from scheduler.examples import WORKBOOK_NAME, example_workbook
from scheduler.formats.spreadsheets.importing import new_term

SLUG = "teknik-mesin"
DESCRIPTION = (
    "An invented Indonesian department of mechanical engineering, imported from its office's workbook. "
    "The hand-made timetable is its first draft, with three clashes and much waiting. Every name is made up."
)


@transaction.atomic
def import_example(department: Department, actor: Actor) -> None:
    """Unless the department has it. An edited one is left alone."""
    if department.terms.filter(slug=SLUG).exists():
        return
    empty = replace(
        new_term("Teknik Mesin"),
        description=DESCRIPTION,
        starts_on=date(2027, 8, 30),
        ends_on=date(2027, 12, 17),
        time_zone="Asia/Jakarta",
    )
    term = create_term(department, empty, slug=SLUG)
    apply_import(plan_import(term, example_workbook(), WORKBOOK_NAME), actor)
