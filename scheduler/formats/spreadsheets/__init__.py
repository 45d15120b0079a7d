"""The spreadsheets that departments already have.

A file passes through `opening` (bytes to sheets), `tables` (headers and columns), the readers of each
kind of table (`teaching`, `lists`, `availability`) and `merging` (the term that would result). Every
step puts what it skipped, doubted or refused into one `Findings`, and takes its answers from there.
"""

from scheduler.formats.spreadsheets.export import write_workbook
from scheduler.formats.spreadsheets.findings import Choices, Findings, Question
from scheduler.formats.spreadsheets.merging import Merged, merge_into
from scheduler.formats.spreadsheets.placing import choose_week
from scheduler.formats.spreadsheets.reading import Reading, read_spreadsheet

__all__ = [
    "Choices",
    "Findings",
    "Merged",
    "Question",
    "Reading",
    "choose_week",
    "merge_into",
    "read_spreadsheet",
    "write_workbook",
]
