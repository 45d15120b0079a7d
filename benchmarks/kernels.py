"""Anneals terms in periods with each of the search's kernels, on one core and with no integer program.

python -m benchmarks.kernels FILE... [--seconds 10]
"""

import argparse
from contextlib import suppress
from pathlib import Path
from threading import Event
from time import monotonic

from scheduler.formats.sources import read_source
from scheduler.solving.domains import Domains
from scheduler.solving.model import primitives_of
from scheduler.solving.search import cache
from scheduler.solving.search.annealer import Annealer
from scheduler.solving.search.board import Board
from scheduler.solving.search.encoding import Encoding
from scheduler.solving.search.general.encoding import GeneralEncoding
from scheduler.solving.search.walker import Walker
from scheduler.solving.tracker import Interrupted


class TimedBoard(Board):
    def post(self, find):
        super().post(find)
        if monotonic() > self.deadline:
            self.closed.set()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()
    cache.wait_until_compiled(Event())
    for path in arguments.files:
        problem = read_source(path.name, path.read_bytes()).problem
        primitives = primitives_of(problem)
        for kind in (Encoding, GeneralEncoding):
            encoding = kind(Domains(problem, primitives), primitives)
            Walker(encoding, seed=0).walk(0)  # loads the kernel
            board = TimedBoard(monotonic() + arguments.seconds)
            with suppress(Interrupted):
                Annealer(encoding, board, seed=0).run()
            print(f"{path.stem}, {kind.kernel} kernel: cost {board.best.cost}, {board.best.faults} faults")


if __name__ == "__main__":
    main()
