"""Run as a program, it compiles the search into the cache."""

import os
import sys
from contextlib import suppress
from threading import Thread
from time import sleep

from scheduler.examples import load_example
from scheduler.solving.domains import Domains
from scheduler.solving.search import cache
from scheduler.solving.search.encoding import Encoding
from scheduler.solving.search.general.encoding import GeneralEncoding
from scheduler.solving.search.kernels import AnyEncoding


def compile_search() -> None:
    """Every problem has arrays of the same types, so any one will do."""
    from scheduler.solving.search.walker import Walker

    kinds: list[type[AnyEncoding]] = [GeneralEncoding, Encoding]
    for done, kind in enumerate(sorted(kinds, key=lambda kind: f"--first={kind.kernel}" not in sys.argv)):
        Walker(kind(Domains(load_example("itera"), ()), ()), seed=0).walk(0)
        if len(list(cache.folder().rglob("*.nbc"))) <= done:
            raise OSError("the compiled code was not saved")
        (cache.folder() / f"ready-{kind.kernel}").touch()
    (cache.folder() / "ready").touch()


def _renew_claim() -> None:
    while True:
        with suppress(OSError):
            (cache.folder() / "compiling").touch()
        sleep(cache.CLAIM_SECONDS / 5)


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    (cache.folder() / "compiling").unlink(missing_ok=True)
    os._exit(0)


def main() -> None:
    if cache.is_compiled():
        return
    if not cache.has_room():
        sys.exit(cache.warning())
    Thread(target=_renew_claim, daemon=True).start()
    if "--end-with-parent" in sys.argv:
        Thread(target=_end_with_parent, daemon=True).start()
    try:
        compile_search()
    except Exception as error:
        cache.note_failure(f"{type(error).__name__}: {error}".splitlines()[0])
        raise


if __name__ == "__main__":
    main()
