"""Runs `jadwal solve` as a user would, and measures the whole process."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import Any


@dataclass(frozen=True)
class Measured:
    result: dict[str, Any]
    seconds: float
    first_valid: float | None  # when it first reported a complete timetable
    megabytes: float

    def row(self, name: str) -> str:
        first = "-" if self.first_valid is None else f"{self.first_valid:.1f}"
        status, cost, bound = (self.result[field] for field in ("status", "cost", "bound"))
        return (
            f"| {name} | {status} | {cost} | {bound} | {first} | {self.seconds:.1f} | {self.megabytes:.0f} |"
        )


HEADING = "| Instance | Status | Cost | Bound | First valid, s | Whole process, s | Peak MB |"


def measure_solve(source: object, *flags: object) -> Measured:
    command = [
        str(Path(sys.executable).with_name("jadwal")),
        "solve",
        str(source),
        "--json",
        *map(str, flags),
    ]
    began, first_valid, line = monotonic(), None, ""
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.PIPE, text=True)
        assert process.stderr is not None
        for line in process.stderr:
            if first_valid is None and "best" in line and "unplaced" not in line:
                first_valid = monotonic() - began
        usage = os.wait4(process.pid, 0)[2]
        seconds = monotonic() - began
        output.seek(0)
        if not (printed := output.read()):
            raise SystemExit(f"{source}: {line}")
    return Measured(json.loads(printed), seconds, first_valid, usage.ru_maxrss / 1024)
