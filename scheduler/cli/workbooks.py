"""Spreadsheets as a command's source: imported into a new term, as the browser would."""

import argparse
import os
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from scheduler.cli.files import naming, open_source
from scheduler.cli.findings import choices_of, print_findings
from scheduler.errors import Fault, InputError
from scheduler.formats.sources import Source
from scheduler.formats.spreadsheets import Choices
from scheduler.formats.text import read_bytes
from scheduler.problem import Problem

WORKBOOK_HELP = "or a spreadsheet, which is imported on the assumed answers"
_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")


def add_after_option(parser: argparse.ArgumentParser) -> None:
    words = "the last term's workbook or term file, whose habits a teaching list with no times follows"
    parser.add_argument("--after", metavar="FILE", help=words)


def open_sources(names: Sequence[str], arguments: argparse.Namespace) -> Source:
    """One source of any kind, or several spreadsheets as the programmes of one term."""
    from_sheets = [name for name in names if _is_spreadsheet(name)]
    if len(names) == 1 and not from_sheets:
        if arguments.after:
            raise InputError.at(names[0], "--after goes only with a teaching list in a spreadsheet")
        return open_source(names[0])
    for name in names:
        if name not in from_sheets:
            found = os.path.exists(name)  # noqa: PTH110 - Path raises on long names
            raise InputError.at(
                name, "only spreadsheets can be solved together" if found else "is not a file"
            )
    previous = _last_term(arguments.after) if arguments.after else None
    return _imported([Path(name) for name in names], choices_of(arguments), previous)


def _last_term(name: str) -> Problem:
    """A workbook is imported on the assumed answers, since those that are given are about the list."""
    if not _is_spreadsheet(name):
        return open_source(name).problem
    from scheduler.formats.spreadsheets.importing import import_spreadsheet  # slow to load

    with naming(name):
        imported = import_spreadsheet(read_bytes(Path(name)), Path(name).name)
        if imported.findings.errors:
            raise InputError(imported.findings.errors)
        if not imported.timetable:
            raise InputError.at("", "has no days and times, so there are no habits to learn from it")
    return imported.problem


def _is_spreadsheet(name: str) -> bool:
    """A term file may have any name."""
    if not (name.lower().endswith(_SUFFIXES) and os.path.isfile(name)):  # noqa: PTH113
        return False
    with naming(name):
        return not read_bytes(Path(name)).lstrip(b" \t\r\n\0\xef\xbb\xbf\xfe\xff").startswith(b"{")


def _imported(paths: Sequence[Path], choices: Choices, previous: Problem | None) -> Source:
    from scheduler.formats.spreadsheets.importing import import_spreadsheets  # slow to load
    from scheduler.formats.spreadsheets.inference.habits import FOLLOW

    if previous:  # it was named, so it need not resemble the list
        choices = replace(choices, answers={FOLLOW: "yes", **choices.answers})
    alone = len(paths) == 1
    distinct = len({path.name for path in paths}) == len(paths)
    files = [(read_bytes(path), path.name if distinct else str(path)) for path in paths]
    with naming(paths[0]) if alone else nullcontext():
        imported = import_spreadsheets(files, choices=choices, previous=previous)
        findings = imported.findings
        if previous and FOLLOW not in findings.inferences:
            findings.warn("", "--after is not used, since the file's own times come first")
            findings.choices = replace(
                choices, answers={k: v for k, v in choices.answers.items() if k != FOLLOW}
            )
        print_findings(paths[0] if alone else f"{len(paths)} files", findings)
        open_questions = [question for question in findings.questions.values() if question.value is None]
        if faults := [*findings.errors, *(Fault("", question.text) for question in open_questions)]:
            raise InputError(faults)
        if not imported.problem.sections:
            raise InputError.at("", "no table of teaching was found")
    return Source(imported.problem, imported=imported.timetable)
