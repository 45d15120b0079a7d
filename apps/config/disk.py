"""Telling a full disk from other faults."""

import errno
import sqlite3
import tempfile
from pathlib import Path

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
_POSTGRES_DISK_FULL = "53100"
_PROBE_BYTES = 256 * 1024


def is_full(folder: Path) -> bool:
    """By trying, since the free space that a system reports knows nothing of quotas."""
    try:
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(bytes(_PROBE_BYTES))
    except OSError as error:
        return error.errno in _NO_ROOM
    return False


def is_lack_of_room(error: BaseException | None, data_dir: Path | None = None) -> bool:
    """Looks at its causes too, since a rollback that fails in turn hides the first fault."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            return True
        if getattr(error, "sqlstate", None) == _POSTGRES_DISK_FULL:
            return True
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_FULL:
            return True
        # So SQLite puts it when there is no room for a journal or for shared memory.
        if code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN) and data_dir and is_full(data_dir):
            return True
        error = error.__cause__ or error.__context__
    return False


def full_disk(path: object) -> str:
    return f"The disk that holds {path} is full. Make room on it, and try again."
