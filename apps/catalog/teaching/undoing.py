"""Taking back the last change of ticked rows, which the session of its maker remembers."""

from collections.abc import Sequence

from django.contrib.sessions.backends.base import SessionBase
from pydantic import BaseModel

from apps.catalog.models import Term
from apps.catalog.teaching.cells import Cell
from apps.catalog.teaching.sheet import COLUMNS, Row, Sheet

KEY = "bulk_change"


class BulkChange(BaseModel):
    term: int
    column: str
    as_of: int  # its own last entry in the log, which tells it from any other
    texts: list[tuple[int, str, str]]  # each section's id, and its cell before and after

    @property
    def label(self) -> str:
        return str(COLUMNS[self.column])

    def reversed_cells(self) -> list[Cell]:
        return [
            Cell(section=section, column=self.column, value=before, seen=after, as_of=self.as_of)
            for section, before, after in self.texts
        ]


def remember_change(session: SessionBase, rows: Sequence[Row], column: str, after: Sheet) -> None:
    texts = [(row.pk, row.cells[column], after.rows[row.pk].cells[column]) for row in rows]
    if changed := [(section, old, new) for section, old, new in texts if old != new]:
        change = BulkChange(term=after.term.pk, column=column, as_of=after.as_of, texts=changed)
        session[KEY] = change.model_dump()


def last_change(session: SessionBase, term: Term) -> BulkChange | None:
    stored = session.get(KEY)
    return BulkChange(**stored) if stored and stored["term"] == term.pk else None


def forget_change(session: SessionBase) -> None:
    del session[KEY]
