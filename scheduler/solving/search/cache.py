"""Where the compiled search is kept, and compiling it without holding up a solve."""

import errno
import hashlib
import logging
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from threading import Event

from platformdirs import user_cache_path

from scheduler.language import gettext

logger = logging.getLogger(__name__)

_PACKAGE = Path(__file__).parent
# A claim that is not renewed for this long belongs to a compiler that has died.
CLAIM_SECONDS = 10
_BYTES_NEEDED = 5 * 1024 * 1024
_RETRY_SECONDS, _LONGEST_RETRY_SECONDS = 10, 3600
_ends_with_us = Event()


@cache
def folder() -> Path:
    """One folder for each state of the sources, since numba notices changes to one file only."""
    digest = hashlib.sha256(f"{_PACKAGE} {sys.version} {version('numba')}".encode())
    for source in [_PACKAGE / "layout.py", *sorted(_PACKAGE.glob("*/*.py"))]:
        status = source.stat()
        digest.update(f"{source.name} {status.st_mtime_ns} {status.st_size}".encode())
    place = Path(os.environ.get("JADWAL_CACHE_DIR") or user_cache_path("jadwal")) / digest.hexdigest()[:16]
    try:
        place.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            return place  # it is made once there is room
    if not os.access(place, os.W_OK):
        # In the environment, so that a worker's solvers find what it has compiled.
        os.environ["JADWAL_CACHE_DIR"] = tempfile.mkdtemp(prefix="jadwal-")
        place = Path(os.environ["JADWAL_CACHE_DIR"], place.name)
        place.mkdir()
    return place


def is_compiled(kernel: str = "") -> bool:
    """One of the searches, or else both."""
    return (folder() / "ready").exists() or bool(kernel and (folder() / f"ready-{kernel}").exists())


def has_room() -> bool:
    try:
        folder().mkdir(parents=True, exist_ok=True)
        return shutil.disk_usage(folder()).free >= _BYTES_NEEDED
    except OSError:
        return False


def note_failure(cause: str) -> None:
    with suppress(OSError):
        (folder() / "failed").write_text(cause, encoding="utf-8")


def warning() -> str | None:
    """Says so if the search is missing for a worse reason than that it is still being compiled."""
    if is_compiled():
        return None
    if not has_room():
        cause = gettext("the disk that holds %(folder)s is full") % {"folder": folder().parent}
    else:
        try:
            cause = (folder() / "failed").read_text(encoding="utf-8") or os.strerror(errno.ENOSPC)
        except OSError:
            return None
    sentence = gettext("The local search could not be compiled, so timetables may be much worse: %(cause)s.")
    return sentence % {"cause": cause}


def end_compiler_with_this_process() -> None:
    """For a server, which must leave no process behind.

    Otherwise the compiler is left to finish when a short solve ends first, or short solves would start
    from nothing every time.
    """
    _ends_with_us.set()


def start_compiling(first: str = "") -> "subprocess.Popen[bytes] | None":
    """Compile in another process, unless that is done or under way. Raises OSError."""
    claim = folder() / "compiling"
    with suppress(FileNotFoundError):
        if time.time() - claim.stat().st_mtime < CLAIM_SECONDS:
            return None
    if is_compiled():
        return None
    claim.touch()
    end_with_parent = _ends_with_us.is_set()
    flags = ["--end-with-parent"] if end_with_parent else []
    flags += [f"--first={first}"] if first else []
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "scheduler.solving.search.compiling", *flags],
        env={**os.environ, "JADWAL_CACHE_DIR": str(folder().parent), "PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=subprocess.PIPE if end_with_parent else subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def wait_until_compiled(cancelled: Event, kernel: str = "") -> None:
    """If the compiler fails this logs why and returns, so that the caller can compile for itself."""
    compiler = None
    while not is_compiled(kernel) and not cancelled.is_set() and has_room():
        try:
            compiler = compiler or start_compiling(kernel)
        except OSError as error:
            note_failure(str(error))
            break
        if compiler and (code := compiler.poll()) is not None:
            if code < 0:  # it had no chance to say why
                note_failure(f"signal {-code}")
            break
        cancelled.wait(0.1)
    if not cancelled.is_set() and not is_compiled(kernel) and (sentence := warning()):
        logger.warning(sentence)


def keep_compiled(cancelled: Event) -> None:
    """For a worker: a solver's own compiler ends with it, and so seldom finishes."""
    pause = _RETRY_SECONDS
    while not cancelled.is_set():
        wait_until_compiled(cancelled)
        if has_room():  # a compiler that keeps failing must not hold a core for ever
            pause = _RETRY_SECONDS if is_compiled() else min(2 * pause, _LONGEST_RETRY_SECONDS)
        cancelled.wait(pause)
        while not has_room() and not cancelled.wait(_RETRY_SECONDS):
            pass
