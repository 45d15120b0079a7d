"""`jadwal repair`."""

import argparse
import json
from time import monotonic
from typing import Any

from scheduler.cli.files import SOURCE_HELP, timetable_saver
from scheduler.cli.findings import add_choice_options, add_timetable_argument, timetable_of
from scheduler.cli.output import NOT_VALID, VALID, source_data, source_lines, timetable_lines, valid_for
from scheduler.cli.solve_command import add_solving_options, options_of, result_data, stop_on_interrupt
from scheduler.cli.workbooks import WORKBOOK_HELP, add_after_option, open_sources
from scheduler.formats.timetable_file import timetable_to_rows
from scheduler.moves import Move
from scheduler.problem import Problem
from scheduler.repairing import Repair, place_unplaced, repair
from scheduler.result import Status
from scheduler.timetable import Meeting, Timetable
from scheduler.verdict.caveats import proof_scope


def add_parser(commands: Any) -> argparse.ArgumentParser:
    summary = "mend a timetable by moving as few meetings as possible"
    parser: argparse.ArgumentParser = commands.add_parser("repair", help=summary, description=summary)
    parser.add_argument("source", metavar="SOURCE", help=f"{SOURCE_HELP}, {WORKBOOK_HELP}")
    add_timetable_argument(parser)
    add_solving_options(parser)
    parser.add_argument("--only-unplaced", action="store_true", help="move nothing, and place what fits")
    add_choice_options(parser)
    add_after_option(parser)
    return parser


def run(arguments: argparse.Namespace) -> int:
    began = monotonic()
    source = open_sources([arguments.source], arguments)
    base = timetable_of(arguments, source)
    save = timetable_saver(arguments.output, source, arguments.source) if arguments.output else None
    still = arguments.only_unplaced
    with stop_on_interrupt() as interrupted:
        options = options_of(arguments, began, interrupted)
        result = place_unplaced(base, options) if still else repair(base, options)
    if save:
        save(result.timetable)
    if arguments.json:
        print(json.dumps(_repair_data(result, still) | source_data(source, result.report)))
    else:
        table = [] if save else [*timetable_lines(result.timetable), ""]
        moves = [_move_line(move, base.problem) for move in result.moves]
        print(*table, *moves, *source_lines(source), *_verdict(result, still), sep="\n")
    return VALID if valid_for(source, result.report) else NOT_VALID


def _repair_data(result: Repair, still: bool) -> dict[str, Any]:
    def row(meeting: Meeting | None) -> dict[str, Any] | None:
        return timetable_to_rows(Timetable(result.timetable.problem, (meeting,)))[0] if meeting else None

    blocked = still and result.status is Status.IMPOSSIBLE
    # "Not without a move" proves nothing about the term.
    unproved = {"status": Status.UNKNOWN.value, "explanation": []} if blocked else {}
    moves = [{"before": row(move.before), "after": row(move.after)} for move in result.moves]
    fewest = result.fewest_moves and result.report.valid
    return result_data(result) | unproved | {"moves": moves, "fewest_moves": fewest, "blocked": blocked}


def _move_line(move: Move, problem: Problem) -> str:
    def place(meeting: Meeting | None) -> str:
        if meeting is None:
            return "unplaced"
        return ", ".join(filter(None, [problem.week.when(meeting), meeting.room, *meeting.lecturers]))

    section = next(meeting.section for meeting in move if meeting)
    return f"{section}: {place(move.before)} -> {place(move.after)}"


def _verdict(result: Repair, still: bool) -> list[str]:
    unplaced = f"Sections unplaced: {len(result.unplaced)}."
    if result.report.valid:
        moved = sum(bool(move.before and move.after) for move in result.moves)
        proof = "proved" if result.fewest_moves else "not proved"
        scope = proof_scope(result.timetable.problem) if result.fewest_moves and moved else ""
        line = f"Meetings moved: {moved}, {proof} to be the fewest. Cost {result.cost:,}."
        return [line, scope] if scope else [line]
    if result.status is not Status.IMPOSSIBLE:
        return [f"No repair was found within the time limit. {unplaced}"]
    if still and not result.unplaced:
        return [
            "Not every required rule can be kept without a move.",
            *(one.sentence for one in result.report.broken),
        ]
    if still:
        return [f"Not every section fits without a move. {unplaced}"]
    return ["No complete timetable exists.", *result.explanation]
