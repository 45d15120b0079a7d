"""Solves ITC-2007 (.ctt) and FET (.fet) files, and has each result judged by another program.

    python -m benchmarks.instances FOLDER --time-limit 60 --only 'comp*' --scorer PROGRAM

The scorer is called as `PROGRAM INSTANCE SOLUTION`. FET files are judged by `fet-cl`.
"""

import argparse
import re
import subprocess
import tempfile
from fnmatch import fnmatch
from pathlib import Path
from threading import Event

from benchmarks.solve_process import HEADING, measure_solve
from scheduler.solving.search import cache


def judged_by_fet(locked: Path) -> str:
    """`fet-cl` exits 0 even when it fails, and can overrun its own time limit."""
    folder = locked.with_suffix("")
    command = [
        "fet-cl",
        f"--inputfile={locked}",
        f"--outputdir={folder}",
        "--timelimitseconds=20",
        "--htmllevel=0",
    ]
    try:
        said = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False).stdout
    except subprocess.TimeoutExpired:
        return "refused"
    if "Simulation successful" not in said:
        return "refused"
    conflicts = next(folder.rglob("*soft_conflicts.txt")).read_text(encoding="utf-8")
    return f"accepted, {re.findall(r'broken soft constraints: ([0-9]+)', conflicts)[0]} soft broken"


def judged(instance: Path, solution: Path, scorer: str | None) -> str:
    if instance.suffix == ".fet":
        return judged_by_fet(solution)
    if scorer is None:
        return "-"
    return subprocess.run(
        [scorer, instance, solution], capture_output=True, text=True, check=False
    ).stdout.strip()


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--only", nargs="+", default=["*"], metavar="PATTERN", help="names, without the ending"
    )
    parser.add_argument("--time-limit", default="60")
    parser.add_argument("--seed", default="0")
    parser.add_argument("--scorer", metavar="PROGRAM")
    arguments = parser.parse_args()
    found = {
        path.stem: path for path in sorted(arguments.folder.rglob("*")) if path.suffix in (".ctt", ".fet")
    }
    cache.wait_until_compiled(Event())
    print(HEADING, "Judged |")
    total = 0
    for name in sorted(name for name in found if any(fnmatch(name, pattern) for pattern in arguments.only)):
        with tempfile.TemporaryDirectory() as folder:
            solution = Path(folder, "out.fet" if found[name].suffix == ".fet" else "out.sol")
            flags = ["--time-limit", arguments.time_limit, "--seed", arguments.seed, "--output", solution]
            run = measure_solve(found[name], *flags)
            print(run.row(name), judged(found[name], solution, arguments.scorer), "|", flush=True)
        total += run.result["cost"]
    print(f"Total cost: {total}")


if __name__ == "__main__":
    main()
