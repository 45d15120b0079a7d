"""`jadwal solve`."""

import argparse
import json
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from math import isfinite
from pathlib import Path
from time import monotonic
from typing import Any

from scheduler.cli.files import SOURCE_HELP, timetable_saver
from scheduler.cli.findings import add_choice_options
from scheduler.cli.output import (
    NOT_VALID,
    VALID,
    report_data,
    source_data,
    source_lines,
    timetable_lines,
    valid_for,
    verdict_lines,
    wish_lines,
)
from scheduler.cli.workbooks import WORKBOOK_HELP, add_after_option, open_sources
from scheduler.result import Options, Progress, Result, Status
from scheduler.solver import solve
from scheduler.verdict.caveats import proof_scope


def add_parser(commands: Any) -> argparse.ArgumentParser:
    summary = "find the best timetable, with no database"
    parser: argparse.ArgumentParser = commands.add_parser("solve", help=summary, description=summary)
    words = f"{SOURCE_HELP}, {WORKBOOK_HELP}. Several spreadsheets are solved together"
    parser.add_argument("source", metavar="SOURCE", nargs="+", help=words)
    add_solving_options(parser)
    add_choice_options(parser)
    add_after_option(parser)
    return parser


def add_solving_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--output", metavar="FILE", type=Path, help="write the timetable as .csv, .json, .sol or .fet"
    )
    parser.add_argument(
        "--time-limit",
        metavar="S",
        type=positive_seconds,
        default=Options.time_limit,
        help="default: %(default)s",
    )
    parser.add_argument("--seed", metavar="N", type=int, default=Options.seed, help="default: %(default)s")
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")


def options_of(arguments: argparse.Namespace, began: float, interrupted: threading.Event) -> Options:
    """Reading the files counts towards the time limit."""
    return Options(
        time_limit=max(arguments.time_limit / 2, arguments.time_limit - (monotonic() - began)),
        seed=arguments.seed,
        on_progress=_show_progress,
        should_stop=interrupted.is_set,
    )


def positive_seconds(text: str) -> float:
    try:
        if isfinite(seconds := float(text)) and seconds > 0:
            return seconds
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above zero")


def run(arguments: argparse.Namespace) -> int:
    began = monotonic()
    source = open_sources(arguments.source, arguments)
    save = timetable_saver(arguments.output, source, *arguments.source) if arguments.output else None
    with stop_on_interrupt() as interrupted:
        result = solve(source.problem, options_of(arguments, began, interrupted))
    if save:
        save(result.timetable)
    if arguments.json:
        print(json.dumps(result_data(result) | source_data(source, result.report)))
    else:
        table = [] if save else [*timetable_lines(result.timetable), ""]
        figures = [*wish_lines(result.report), *source_lines(source), *verdict_lines(source, result.report)]
        verdict = [_headline(result), *result.explanation]
        if result.status is Status.OPTIMAL or (result.status is Status.FEASIBLE and result.bound):
            verdict += filter(None, [proof_scope(source.problem)])
        print(*table, *figures, *verdict, sep="\n")
    return VALID if valid_for(source, result.report) else NOT_VALID


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """Ctrl-C is the Stop button: the best timetable so far is still written."""
    interrupted = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)


def _show_progress(progress: Progress) -> None:
    words = [f"{progress.seconds:6.1f} s", f"best {progress.best.cost:,}" if progress.best else "searching"]
    if progress.best and progress.best.unplaced:
        words.append(f"unplaced {len(progress.best.unplaced)}")
    if progress.bound is not None:
        words.append(f"bound {progress.bound:,}")
    print("  ".join(words), file=sys.stderr)


def result_data(result: Result) -> dict[str, Any]:
    return {
        "status": result.status.value,
        "bound": result.bound,
        "proof_scope": proof_scope(result.timetable.problem) or None,
        "seconds": round(result.seconds, 3),
        "explanation": list(result.explanation),
        **result.diagnosis.to_data(),
        **report_data(result.report),
    }


def _headline(result: Result) -> str:
    match result.status:
        case Status.OPTIMAL:
            return f"Proved best possible: cost {result.cost:,}."
        case Status.FEASIBLE:
            bound = f" None can cost less than {result.bound:,}." if result.bound else ""
            return f"A complete timetable of cost {result.cost:,}, not proved best.{bound}"
        case Status.IMPOSSIBLE:
            return "No complete timetable exists."
        case Status.UNKNOWN:
            return f"No complete timetable was found in the time. Sections unplaced: {len(result.unplaced)}."
