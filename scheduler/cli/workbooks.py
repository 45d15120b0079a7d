"""Spreadsheets as a command's source: imported into a new term, as the browser would."""

import argparse
import os
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

from scheduler.cli.files import naming, open_source
from scheduler.cli.findings import choices_of, print_findings
from scheduler.errors import Fault, InputError
from scheduler.formats.sources import Source
from scheduler.formats.text import read_bytes

WORKBOOK_HELP = "or a spreadsheet, which is imported on the assumed answers"
_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")


def open_sources(names: Sequence[str], arguments: argparse.Namespace) -> Source:
    """One source of any kind, or several spreadsheets as the programmes of one term."""
    from_sheets = [name for name in names if _is_spreadsheet(name)]
    if len(names) == 1 and not from_sheets:
        return open_source(names[0])
    for name in names:
        if name not in from_sheets:
            found = os.path.exists(name)  # noqa: PTH110 - Path raises on long names
            raise InputError.at(
                name, "only spreadsheets can be solved together" if found else "is not a file"
            )
    return _imported([Path(name) for name in names], arguments)


def _is_spreadsheet(name: str) -> bool:
    """A term file may have any name."""
    if not (name.lower().endswith(_SUFFIXES) and os.path.isfile(name)):  # noqa: PTH113
        return False
    with naming(name):
        return not read_bytes(Path(name)).lstrip(b" \t\r\n\0\xef\xbb\xbf\xfe\xff").startswith(b"{")


def _imported(paths: Sequence[Path], arguments: argparse.Namespace) -> Source:
    from scheduler.formats.spreadsheets.importing import import_spreadsheets  # slow to load

    alone = len(paths) == 1
    distinct = len({path.name for path in paths}) == len(paths)
    files = [(read_bytes(path), path.name if distinct else str(path)) for path in paths]
    with naming(paths[0]) if alone else nullcontext():
        imported = import_spreadsheets(files, choices=choices_of(arguments))
        findings = imported.findings
        print_findings(paths[0] if alone else f"{len(paths)} files", findings)
        open_questions = [question for question in findings.questions.values() if question.value is None]
        if faults := [*findings.errors, *(Fault("", question.text) for question in open_questions)]:
            raise InputError(faults)
        if not imported.problem.sections:
            raise InputError.at("", "no table of teaching was found")
    return Source(imported.problem)
