"""Counts requests by the minute, in a small file that all processes with this data folder share.

The database would make every reader wait for its writers, and public pages must work without Redis.
"""

import logging
import os
import sqlite3
import threading
from functools import cache
from time import time

from django.conf import settings

logger = logging.getLogger(__name__)

MINUTE = 60
FILE = "rates.sqlite3"


class Counts:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._shared: sqlite3.Connection | None = None
        self._own = _connect(":memory:")
        self._shared_failed_in: int | None = None

    def add(self, key: str, minute: int) -> int:
        """While the file cannot be written, as on a full disk, each process counts for itself."""
        with self._lock:
            if self._shared_failed_in != minute:
                try:
                    self._shared = self._shared or _connect(str(settings.DATA_DIR / FILE))
                    return _add(self._shared, key, minute)
                except sqlite3.Error as error:
                    logger.warning("Requests are counted in this process alone for a minute: %s", error)
                    self._shared, self._shared_failed_in = None, minute
            return _add(self._own, key, minute)


def _connect(name: str) -> sqlite3.Connection:
    connection = sqlite3.connect(name, timeout=1, check_same_thread=False)
    connection.executescript(
        """
        PRAGMA journal_mode=WAL;
        PRAGMA synchronous=NORMAL;
        CREATE TABLE IF NOT EXISTS counts (minute, key, count, PRIMARY KEY (minute, key)) WITHOUT ROWID;
        """
    )
    return connection


def _add(connection: sqlite3.Connection, key: str, minute: int) -> int:
    with connection:
        connection.execute("DELETE FROM counts WHERE minute < ?", [minute - 1])
        insert = (
            "INSERT INTO counts VALUES (?, ?, 1) ON CONFLICT (minute, key) DO UPDATE SET count = count + 1"
        )
        connection.execute(insert, [minute, key])
        query = "SELECT count FROM counts WHERE minute = ? AND key = ?"
        count: int = connection.execute(query, [minute, key]).fetchone()[0]
    return count


@cache
def _counts_of(process: int) -> Counts:
    """A connection must not be used across a fork."""
    return Counts()


def seconds_to_wait(key: str, most: int) -> int:
    """Counts one request. Returns 0 for the first `most` of a minute, and then what is left of it."""
    minute, second = divmod(int(time()), MINUTE)
    return MINUTE - second if _counts_of(os.getpid()).add(key, minute) > most else 0
