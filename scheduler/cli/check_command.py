"""`jadwal check`."""

import argparse
import json
from time import monotonic
from typing import Any

from scheduler.checking import check
from scheduler.cli.files import SOURCE_HELP
from scheduler.cli.findings import add_choice_options, add_timetable_argument, timetable_of
from scheduler.cli.output import (
    NOT_VALID,
    VALID,
    report_data,
    source_data,
    source_lines,
    valid_for,
    verdict_lines,
    wish_lines,
)
from scheduler.cli.workbooks import WORKBOOK_HELP, add_after_option, open_sources


def add_parser(commands: Any) -> argparse.ArgumentParser:
    summary = "judge a timetable, one made by hand too"
    parser: argparse.ArgumentParser = commands.add_parser("check", help=summary, description=summary)
    parser.add_argument("source", metavar="SOURCE", help=f"{SOURCE_HELP}, {WORKBOOK_HELP}")
    add_timetable_argument(parser)
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    add_choice_options(parser)
    add_after_option(parser)
    return parser


def run(arguments: argparse.Namespace) -> int:
    started = monotonic()
    source = open_sources([arguments.source], arguments)
    report = check(timetable_of(arguments, source))
    if arguments.json:
        # A check proves nothing about other timetables, so it has no bound and is never "optimal".
        status = "feasible" if report.valid else "invalid"
        seconds = round(monotonic() - started, 3)
        head = {"status": status, "bound": None, "seconds": seconds}
        print(json.dumps(head | report_data(report) | source_data(source, report)))
    else:
        faults = [f"{section.label} is not placed." for section in report.unplaced]
        faults += [violation.sentence for violation in report.broken]
        verdict = "Complete, and every required rule is kept" if report.valid else "Not valid"
        print(
            *wish_lines(report),
            *source_lines(source),
            *verdict_lines(source, report),
            f"{verdict}: cost {report.cost:,}.",
            *faults,
            sep="\n",
        )
    return VALID if valid_for(source, report) else NOT_VALID
