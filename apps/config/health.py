"""Whether the database, the broker and a worker are there."""

import logging
import os
import socket
import threading
import time
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.db import Error as DatabaseFault
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from apps.config import disk
from apps.config.models import Heartbeat
from scheduler.solving.search import cache

logger = logging.getLogger(__name__)

BEAT_SECONDS = 5
MISSING_AFTER = timedelta(seconds=20)
BROKER_TIMEOUT_SECONDS = 2
ASK_BROKER_EVERY_SECONDS = 5
FULL_NOTE, FULL_FOR_SECONDS = "database-was-full", 120


def check_services(*, on_this_host: bool = False) -> dict[str, str]:
    alive = live_workers().filter(host=socket.gethostname()) if on_this_host else live_workers()
    try:
        database, workers = "ok", "ok" if alive.exists() else "missing"
    except DatabaseFault:
        database, workers = "missing", "unknown"
    if database_is_full():  # a worker can then no longer say that it is alive
        database, workers = "full", "ok" if workers == "ok" else "unknown"
    return {"database": database, "broker": "ok" if broker_answers() else "missing", "workers": workers}


def database_is_full() -> bool:
    """PostgreSQL's disk cannot be seen from here, so it counts as full for a while after it has said so."""
    if connection.vendor == "sqlite":
        return disk.is_full(settings.DATA_DIR)
    try:
        return time.time() - (settings.DATA_DIR / FULL_NOTE).stat().st_mtime < FULL_FOR_SECONDS
    except OSError:
        return False


def note_full_disk(error: BaseException | None) -> bool:
    """Returns whether that is what the error means."""
    if not disk.is_lack_of_room(error, settings.DATA_DIR):
        return False
    if isinstance(error, DatabaseFault) and connection.vendor != "sqlite":
        with suppress(OSError):
            (settings.DATA_DIR / FULL_NOTE).touch()
    return True


def live_workers() -> QuerySet[Heartbeat]:
    return Heartbeat.objects.filter(seen_at__gt=timezone.now() - MISSING_AFTER)


def broker_answers() -> bool:
    if not settings.CELERY_BROKER_URL.startswith("redis"):
        return True  # the embedded broker is a file in the data folder
    import redis

    limits = dict.fromkeys(["socket_timeout", "socket_connect_timeout"], BROKER_TIMEOUT_SECONDS)
    try:
        with redis.Redis.from_url(settings.CELERY_BROKER_URL, retry=None, **limits) as broker:
            return bool(broker.ping())
    except redis.RedisError:
        return False


class BrokerWatch:
    """Says how the broker was when last asked. It asks in the background, so no page waits for it."""

    def __init__(self) -> None:
        self._answered = True
        self._asking = threading.Lock()

    def is_missing(self) -> bool:
        if self._asking.acquire(blocking=False):
            asked = threading.Event()
            threading.Thread(target=self._ask, args=[asked], daemon=True).start()
            asked.wait(0.05)  # enough for a broker that answers or refuses, so that old news is rare
        return not self._answered

    def _ask(self, asked: threading.Event) -> None:
        try:
            self._answered = broker_answers()
            asked.set()
            time.sleep(ASK_BROKER_EVERY_SECONDS)
        finally:
            self._asking.release()


def beat() -> None:
    now = timezone.now()
    news = {"seen_at": now, "lacks_search": cache.warning() is not None}
    if not _own_heartbeat().update(**news):
        Heartbeat.objects.filter(seen_at__lte=now - MISSING_AFTER).delete()
        Heartbeat.objects.create(host=socket.gethostname(), process=os.getpid(), **news)


def _own_heartbeat() -> QuerySet[Heartbeat]:
    return Heartbeat.objects.filter(host=socket.gethostname(), process=os.getpid())


class Pulse:
    """Keeps this worker's heartbeat fresh, from Celery's signal that it is ready to the one that it ends."""

    def __init__(self) -> None:
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._keep_beating, daemon=True)
        self._failing = False

    def start(self, **_: object) -> None:
        self._beat()
        self._thread.start()

    def stop(self, **_: object) -> None:
        self._ended.set()
        if self._thread.is_alive():
            self._thread.join()

    def _keep_beating(self) -> None:
        while not self._ended.wait(BEAT_SECONDS):
            self._beat()
        with suppress(DatabaseFault):
            _own_heartbeat().delete()

    def _beat(self) -> None:
        try:
            beat()
        except DatabaseFault as fault:
            if not self._failing:
                logger.warning("The worker cannot use the database: %s", " ".join(str(fault).split()))
            self._failing = True
        else:
            self._failing = False
        finally:
            connection.close()
