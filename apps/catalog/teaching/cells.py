"""Saving cells that were typed or pasted into the table.

A cell is compared with what its editor saw in it, so two people can work on one row at once.
Each cell stands alone: a mistake in one does not cost the others.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial
from typing import Annotated, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext
from pydantic import AfterValidator, BaseModel, Field

from apps.catalog.changes import Actor, hold_term, stale_edit
from apps.catalog.models import Course, Section, Term
from apps.catalog.teaching.forms import field_for
from apps.catalog.teaching.renames import Renames
from apps.catalog.teaching.sections import Edit, Refusal, Refused, change_sections
from apps.catalog.teaching.sheet import COLUMNS, Row, Sheet

Place = tuple[int, str]


def _column(name: str) -> str:
    if name not in COLUMNS:
        raise ValueError(name)
    return name


class Cell(BaseModel):
    section: int
    column: Annotated[str, AfterValidator(_column)]
    value: str
    seen: str
    as_of: Annotated[int, Field(ge=0, lt=2**63)] | None = None  # when its names were shown: see `Renames`


class Cells(BaseModel):
    cells: Annotated[list[Cell], Field(max_length=5000)]
    add_missing: bool = False


class Outcome(NamedTuple):
    refusals: dict[Place, Refusal]
    conflicts: set[Place]  # those of the refused cells that someone else changed
    doubts: dict[Place, str]  # those with a name that could not be followed, and their text as of now


@transaction.atomic
def save_cells(term: Term, cells: Sequence[Cell], actor: Actor, *, add_missing: bool = False) -> Outcome:
    hold_term(term)
    sheet, outcome = Sheet(term), Outcome({}, set(), {})
    renames_since, values = cache(partial(Renames, term)), {}
    for cell in cells:
        place, row = (cell.section, cell.column), sheet.rows.get(cell.section)
        renames = renames_since(cell.as_of)
        (text, doubt), seen = (
            renames.follow(cell.column, cell.value),
            renames.follow(cell.column, cell.seen).text,
        )
        if row is None:
            outcome.refusals[place] = Refusal(*place, gettext("This section has been deleted."))
        elif not any(_holds(sheet, row, cell.column, version) for version in (seen, text)):
            outcome.refusals[place] = Refusal(*place, _conflict(row, cell.column))
            outcome.conflicts.add(place)
        elif doubt:
            outcome.refusals[place] = Refusal(*place, doubt)
            outcome.doubts[place] = text
        else:
            try:
                values[place] = field_for(cell.column, sheet).clean(text)
            except ValidationError as error:
                outcome.refusals[place] = Refusal(*place, " ".join(error.messages))
    while values:
        by_section: dict[int, dict[str, object]] = defaultdict(dict)
        for (section, column), value in values.items():
            by_section[section][column] = value
        edits = [Edit(pk, sheet.rows[pk].version, edited) for pk, edited in by_section.items()]
        try:
            change_sections(term, edits, actor, add_missing=add_missing)
            break
        except Refused as refused:
            found = {(one.section or 0, one.column): one for one in refused.refusals}
            outcome.refusals.update(found)
            for place in found:
                del values[place]
    return outcome


def _holds(sheet: Sheet, row: Row, column: str, text: str) -> bool:
    """Whether the cell holds this, in whichever language it was written."""
    if text == row.cells[column]:
        return True
    field = field_for(column, sheet)
    try:
        return bool(field.clean(text) == field.clean(row.cells[column]))
    except ValidationError:
        return False


def _conflict(row: Row, column: str) -> str:
    record = Course(pk=row.course.pk) if column == "course_name" else Section(pk=row.pk)
    now = row.cells[column]
    state = gettext("It is now “%(value)s”.") % {"value": now} if now else gettext("It is now empty.")
    return f"{stale_edit(record)} {state}"
