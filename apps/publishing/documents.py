"""Every route gets its files here. A PDF or a workbook is built once, and kept for all web processes."""

import hashlib
import logging
import os
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from django.conf import settings
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.publishing.exports import FORMATS, SLOW_FORMATS, Export, describe_export
from apps.publishing.exports.boards import Job
from apps.publishing.models import Release
from apps.publishing.selections import Filters
from scheduler.formats import saving

logger = logging.getLogger(__name__)

MOST_BUILDS = 2  # at once, among all the processes that share the data folder
MOST_BYTES = 128 * 1024 * 1024
WAIT_SECONDS, POLL_SECONDS = 10, 0.05
RETRY_SECONDS = 3

# Half of the server's threads may build a document or wait for one.
_threads = threading.BoundedSemaphore(4)
# A restart may bring a new layout or font. Web processes are forked after this is imported, so they share it.
_SERVER_START = uuid4()


class TooManyDocuments(Exception):
    """Others are being built. The same request will succeed later."""

    wait = RETRY_SECONDS

    def __init__(self) -> None:
        super().__init__(_("Many people are asking for files just now. Try again in a few seconds."))


def get_file(
    release: Release,
    format: str,
    filters: Filters | None = None,
    *,
    pages: str = "",
    before_building: Callable[[], None] = lambda: None,
) -> Export:
    """As `export`, and it may also raise TooManyDocuments or NotTypeset."""
    job, filename = describe_export(release, format, filters, pages)
    content_type, write = FORMATS[format]
    if format not in SLOW_FORMATS:
        return Export(write(job), content_type, filename)
    path = _path_of(job, format)
    if (content := _read(path)) is None:
        before_building()
        if not _threads.acquire(blocking=False):
            raise TooManyDocuments
        try:
            content = _build_once(path, lambda: write(job))
        finally:
            _threads.release()
    return Export(content, content_type, filename)


def _path_of(job: Job, format: str) -> Path:
    release = job.release
    key = (_SERVER_START, release.pk, release.published_at, job.selection.names, job.pages, get_language())
    return Path(settings.DATA_DIR, "documents", f"{hashlib.sha256(ascii(key).encode()).hexdigest()}.{format}")


def _build_once(path: Path, build: Callable[[], bytes]) -> bytes:
    locks, deadline = path.parent / "locks", time.monotonic() + WAIT_SECONDS
    while True:
        with ExitStack() as held:
            # Documents share 256 locks, so that lock files never need to be deleted.
            mine = held.enter_context(_try_lock(locks / path.name[:2]))
            if (content := _read(path)) is not None:
                return content
            slots = (locks / f"build-{number}" for number in range(MOST_BUILDS))
            if mine and any(held.enter_context(_try_lock(slot)) for slot in slots):
                _store(path, content := build())
                return content
        if time.monotonic() > deadline:
            raise TooManyDocuments
        time.sleep(POLL_SECONDS)


@contextmanager
def _try_lock(path: Path) -> Iterator[bool]:
    """SQLite's lock holds between threads and processes on every system, and ends with its process."""
    with ExitStack() as opened:
        free = True
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            lock = opened.enter_context(closing(sqlite3.connect(path, timeout=0)))
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN IMMEDIATE")
        except (OSError, sqlite3.Error) as error:
            # On a full disk the document is still built, under the limit on threads alone.
            free = getattr(error, "sqlite_errorcode", None) != sqlite3.SQLITE_BUSY
        yield free


def _read(path: Path) -> bytes | None:
    try:
        os.utime(path)  # the least recently used are deleted first
        return path.read_bytes()
    except OSError:
        return None


def _store(path: Path, content: bytes) -> None:
    try:
        with saving.replacing(path) as file:
            file.write(content)
    except OSError as error:
        logger.warning("A document could not be kept, and will be built again: %s", error)
    with suppress(OSError):  # another process may be pruning too
        _prune(path.parent)


def _prune(folder: Path) -> None:
    files = {path: path.stat() for path in folder.glob("*.*")}
    total = sum(status.st_size for status in files.values())
    for path in sorted(files, key=lambda path: files[path].st_mtime)[:-1]:
        if total > MOST_BYTES:
            total -= files[path].st_size
            path.unlink()
