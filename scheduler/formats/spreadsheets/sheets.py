"""A sheet as rows of text, whichever format it came in, and the limits on its size."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from scheduler.errors import InputError
from scheduler.language import gettext, grouped

MOST_ROWS = 50_000  # that hold something, in all sheets together, besides one header
MOST_COLUMNS = 256
MOST_CELLS = 4_000_000  # from A1 to the last filled row and column, in all sheets together
MOST_SHEETS = 200
LARGEST_UNPACKED = 100 * 1024 * 1024

Merge = Sequence[int]  # top, left, bottom, right, counted from 0


@dataclass
class Sheet:
    name: str  # empty for a text file
    rows: dict[int, list[str]]  # those that hold something, under their numbers from 1
    delimiter: str = ""
    # The last column of each cell that is merged across, under its row's number and its first column.
    spans: dict[tuple[int, int], int] = field(default_factory=dict)
    alone: bool = False  # no other sheet is read with it
    file: str = ""  # only where several are read together
    programme: str = ""  # that file's

    @property
    def identity(self) -> str:
        return f"{self.file}/{self.name}" if self.file else self.name

    def place(self, row: int | None = None, column: int | None = None, heading: str = "") -> str:
        parts = [self.file] if self.file else []
        if self.name:
            parts.append(gettext('sheet "%(name)s"') % {"name": self.name})
        if row is not None:
            parts.append(gettext("row %(row)d") % {"row": row})
        if column is not None:
            words = gettext("column %(letter)s") % {"letter": column_letter(column)}
            parts.append(f"{words} ({heading})" if heading else words)
        return ", ".join(parts)

    def fill(self, merges: Iterable[Merge]) -> None:
        """Repeats each merged cell in the rows below it that hold something of their own."""
        last, budget = max(self.rows, default=0), MOST_CELLS
        for top, left, bottom, right in merges:
            cells = self.rows.get(top + 1, [])
            if left >= len(cells) or not cells[left]:
                continue
            numbers = range(top + 1, min(bottom + 1, last) + 1)
            if (budget := budget - len(numbers)) < 0:
                raise too_wide()
            for number in filter(self.rows.__contains__, numbers):
                row = self.rows[number]
                row.extend([""] * (left + 1 - len(row)))
                row[left] = cells[left]
                if right > left:
                    self.spans[number, left] = min(right, MOST_COLUMNS - 1)


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def too_long() -> InputError:
    cause = gettext("the file has more than %(rows)s rows. Divide it, and import each part")
    return InputError.at("", cause % {"rows": grouped(MOST_ROWS)})


def too_wide() -> InputError:
    cause = gettext(
        "the file spreads over more than %(columns)d columns or %(cells)s cells. "
        "Delete stray cells far from the table, or copy the table to a new workbook"
    )
    return InputError.at("", cause % {"columns": MOST_COLUMNS, "cells": grouped(MOST_CELLS)})
