"""Times the whole process of solving each example: python -m benchmarks.examples"""

from benchmarks.solve_process import HEADING, measure_solve
from scheduler import EXAMPLES

REPEATS = 3


def main() -> None:
    print(HEADING)
    for name in EXAMPLES:
        runs = sorted((measure_solve(name) for _ in range(REPEATS)), key=lambda run: run.seconds)
        print(runs[REPEATS // 2].row(name), flush=True)


if __name__ == "__main__":
    main()
