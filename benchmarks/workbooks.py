"""Imports each hand-made timetable in a folder on the assumed answers, solves it, and compares the two.

python -m benchmarks.workbooks FOLDER [--time-limit 30] [--scorer 'COMMAND {workbook} {timetable}']

With --next-term, what is solved is the workbook with its days, times and rooms blanked, imported as the
term after the whole one.

A scorer gives a second opinion. It gets the workbook and the solved timetable as CSV, exits with 0 if it
finds no fault, and prints a JSON object. Each object of numbers in that is summed over the workbooks.
"""

import argparse
import io
import json
import shlex
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

import xlsxwriter

from scheduler import Options, Progress, Result, Timetable, check, solve, write_csv
from scheduler.formats.spreadsheets.columns import WHEN
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.importing import import_spreadsheet
from scheduler.formats.spreadsheets.reading import Reading
from scheduler.problem import Problem
from scheduler.verdict.figures import measure

SUFFIXES = (".xls", ".xlsx", ".xlsm", ".ods", ".csv")
FIGURES = ("clashes", "waiting", "no_lunch", "long_days", "late_classes", "student_days", "lecturer_days")
ROW = "{:<18}" + "{:>9}" * 3 + "{:>14}" * len(FIGURES)


def figures_of(timetable: Timetable) -> Counter[str]:
    """Those of a draft's verdict."""
    return Counter({figure.name: figure.value or 0 for figure in measure(check(timetable))})


def without_times(reading: Reading) -> bytes:
    """The same sheets, with nothing under the headings of days, times and rooms."""
    blanked = {
        (table.sheet.name, number, column.index)
        for table in reading.tables
        for column in table.columns
        if not {*WHEN, Meaning.ROOM, Meaning.BUILDING}.isdisjoint((column.meaning, *column.parts))
        for number in table.body
    }
    with xlsxwriter.Workbook(output := io.BytesIO()) as book:
        for name, sheet in {table.sheet.name: table.sheet for table in reading.tables}.items():
            written = book.add_worksheet()
            for number, cells in sheet.rows.items():
                for index, cell in enumerate(cells):
                    if cell and (name, number, index) not in blanked:
                        written.write_string(number - 1, index, cell)
    return output.getvalue()


def timed_solve(problem: Problem, time_limit: float, seed: int) -> tuple[Result, float | None]:
    """With the seconds to the first valid timetable."""
    began, valid_at = monotonic(), []

    def note(progress: Progress) -> None:
        if progress.best and progress.best.valid:
            valid_at.append(monotonic() - began)

    result = solve(problem, Options(time_limit=time_limit, seed=seed, on_progress=note))
    return result, min(valid_at, default=monotonic() - began if result.report.valid else None)


def score(command: str, workbook: Path, timetable: Timetable, totals: dict[str, Counter[str]]) -> bool:
    with TemporaryDirectory() as folder:
        (saved := Path(folder, "timetable.csv")).write_text(
            write_csv(timetable), encoding="utf-8", newline=""
        )
        words = [word.format(workbook=workbook, timetable=saved) for word in shlex.split(command)]
        scored = subprocess.run(words, capture_output=True, text=True, check=False)
    try:
        verdict = json.loads(scored.stdout)
    except ValueError:
        sys.exit(f"The scorer printed no JSON for {workbook.name}:\n{scored.stdout}{scored.stderr}")
    for name, part in verdict.items():
        if isinstance(part, dict) and all(isinstance(value, int | float) for value in part.values()):
            totals[name].update(part)
    if scored.returncode:
        print(f"  The scorer finds fault: {json.dumps(verdict)[:500]}")
    return not scored.returncode


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--scorer", metavar="COMMAND")
    parser.add_argument("--only", metavar="PATTERN", default="*", help="such as '*.xls'")
    parser.add_argument("--next-term", action="store_true")
    arguments = parser.parse_args()
    paths = sorted(path for path in arguments.folder.glob(arguments.only) if path.suffix.lower() in SUFFIXES)
    # Beside workbooks, a folder's text files are usually about them.
    paths = [path for path in paths if path.suffix.lower() != ".csv"] or paths
    if not paths:
        parser.error(f"{arguments.folder} has no workbooks")
    by_hand: Counter[str] = Counter()
    solved: Counter[str] = Counter()
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    failed = []
    print(ROW.format("by hand > solved", "sections", "valid at", "status", *FIGURES))
    for path in paths:
        imported = import_spreadsheet(path.read_bytes(), path.name)
        if imported.findings.errors or not imported.timetable:
            print(f"{path.name}: {next(iter(imported.findings.errors), 'it has no timetable')}")
            failed.append(path.name)
            continue
        problem = imported.problem
        if arguments.next_term:
            following = import_spreadsheet(without_times(imported.reading), path.name, previous=problem)
            if following.findings.errors or following.timetable:
                print(
                    f"{path.name}: {next(iter(following.findings.errors), 'its times could not be blanked')}"
                )
                failed.append(path.name)
                continue
            problem = following.problem
        result, valid_at = timed_solve(problem, arguments.time_limit, arguments.seed)
        before, after = figures_of(imported.timetable), figures_of(result.timetable)
        by_hand.update(before)
        solved.update(after)
        head = path.stem[:17], len(problem.sections), f"{valid_at:.1f} s" if valid_at else "never"
        print(
            ROW.format(*head, result.status.value, *(f"{before[h]} > {after[h]}" for h in FIGURES)),
            flush=True,
        )
        accepted = not arguments.scorer or score(arguments.scorer, path, result.timetable, totals)
        if not (accepted and result.report.valid):
            failed.append(path.name)
    print(ROW.format("in all", "", "", "", *(f"{by_hand[h]} > {solved[h]}" for h in FIGURES)))
    for name, sums in totals.items():
        if sums:
            print(
                f"The scorer's {name}: {', '.join(f'{figure} {amount:,}' for figure, amount in sums.items())}"
            )
    print(f"{len(paths) - len(failed)} of {len(paths)} have no fault.", *failed)
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
