"""What the two commands say. A file named - is standard output or input."""

import os
import shutil
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from django.conf import settings
from django.db import Error as DatabaseFault

from apps.config import disk
from apps.config.backups.archive import Manifest, Refused, fingerprint
from apps.config.backups.restoring import restore
from apps.config.backups.writing import back_up_to, write_backup
from apps.config.serve import CannotServe, lock_data_dir


def run_backup(name: str) -> None:
    with _explaining(f"Cannot write {name}", "the backup" if name == "-" else name):
        if name == "-" and sys.stdout.isatty():
            raise Refused("A backup is not text. Give a file's name, or add > FILE.")
        manifest = _back_up_to_output() if name == "-" else back_up_to(Path(name))
    _say(f"Backed up {_count_rows(manifest):,} rows.")
    if settings.SECRET_KEY_IS_GIVEN:
        _say("SECRET_KEY is not in the backup. Keep it too: lecturers' personal links depend on it.")


def _back_up_to_output() -> Manifest:
    """After a failure, a file that the shell made for it is cut back, so that it passes for no backup."""
    descriptor = sys.stdout.fileno()
    size = os.fstat(descriptor).st_size
    try:
        with os.fdopen(descriptor, "wb", closefd=False) as output:
            return write_backup(output)
    except BaseException:
        with suppress(OSError):  # a pipe
            os.ftruncate(descriptor, size)
        raise


def run_restore(name: str, *, replace: bool) -> None:
    with _explaining(f"Cannot read {name}", "the database"), _open(name) as file, lock_data_dir():
        manifest = restore(file, replace=replace)
    _say(f"Restored {_count_rows(manifest):,} rows, as they were at {manifest.made_at}.")
    if manifest.key_fingerprint != fingerprint(settings.SECRET_KEY):
        _say(
            "Warning: the backup was made with another secret key, so lecturers' personal links will not "
            "open and everyone is signed out. Set SECRET_KEY to the old key, or send the links again."
        )


@contextmanager
def _open(name: str) -> Iterator[IO[bytes]]:
    with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
        if file.seekable():
            yield file
        else:
            with tempfile.TemporaryFile(dir=settings.DATA_DIR) as copy:
                shutil.copyfileobj(file, copy)
                yield copy


@contextmanager
def _explaining(failure: str, written: str) -> Iterator[None]:
    # Ended by a scheduler or by Docker, it clears up as after Ctrl-C.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except (OSError, DatabaseFault) as error:
        if disk.is_lack_of_room(error, settings.DATA_DIR):
            place = settings.DATA_DIR if disk.is_full(settings.DATA_DIR) else written
            raise Refused(f"Nothing was changed. {disk.full_disk(place)}") from error
        if isinstance(error, OSError):
            raise Refused(f"{failure}: {(error.strerror or str(error)).lower()}.") from error
        raise Refused(f"The database cannot be used: {' '.join(str(error).split())}") from error
    except CannotServe as error:
        raise Refused(str(error)) from error
    finally:
        signal.signal(signal.SIGTERM, before)


def _count_rows(manifest: Manifest) -> int:
    return sum(table.rows for table in manifest.tables.values())


def _say(line: str) -> None:
    print(line, file=sys.stderr)
