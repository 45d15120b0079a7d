"""Run as a program, it compiles the search into the cache."""

import os
import sys
from threading import Thread
from time import sleep

from scheduler.examples import load_example
from scheduler.solving.domains import Domains
from scheduler.solving.search import cache
from scheduler.solving.search.encoding import Encoding


def compile_search() -> None:
    """Every problem has arrays of the same types, so any one will do."""
    from scheduler.solving.search.walker import Walker

    Walker(Encoding(Domains(load_example("itera"), ()), ()), seed=0).walk(0)
    (cache.folder() / "ready").touch()


def _renew_claim() -> None:
    while True:
        (cache.folder() / "compiling").touch()
        sleep(cache.CLAIM_SECONDS / 5)


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    (cache.folder() / "compiling").unlink(missing_ok=True)
    os._exit(0)


if __name__ == "__main__" and not cache.is_compiled():
    Thread(target=_renew_claim, daemon=True).start()
    if "--end-with-parent" in sys.argv:
        Thread(target=_end_with_parent, daemon=True).start()
    compile_search()
