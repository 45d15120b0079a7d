"""The short-lived process that answers one "Why not here?". It has no Django and no database.

Standard input brings the question as JSON, and standard output carries the answer.
"""

import json
import os
import sys
from typing import Any

from apps.planning.children import claim_output, moves_from_rows
from apps.planning.limits import limit_this_process
from scheduler.adjusting.making_way import make_way
from scheduler.formats.term_file import term_from_data
from scheduler.formats.timetable_file import timetable_from_rows, timetable_to_rows
from scheduler.result import Options


def answer(question: dict[str, Any]) -> dict[str, Any]:
    problem = term_from_data(question["problem"])
    way = make_way(
        timetable_from_rows(problem, question["meetings"]),
        moves_from_rows(problem, [question["wanted"]])[0],
        timetable_from_rows(problem, question["pins"]).meetings,
        Options(time_limit=question["time_limit"]),
    )
    return {"meetings": way.timetable and timetable_to_rows(way.timetable), "proved": way.proved}


def main() -> None:
    output = claim_output()
    question = json.load(sys.stdin)
    limit_this_process(question["patience"], question["memory_mb"])
    json.dump(answer(question), output)
    output.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
