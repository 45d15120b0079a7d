"""`jadwal serve`: a whole installation on one machine."""

import os
import signal
import socket
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext, suppress

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connections
from waitress.server import create_server

from apps.accounts.departments import issue_first_start_link
from apps.config.demo import prepare_demo
from apps.config.supervisor import WorkerSupervisor
from apps.config.wsgi import application
from apps.planning.runs import recover_runs
from scheduler.solving.search.cache import start_compiling

HOST = "127.0.0.1"
WEB_THREADS = 8
MOST_CONNECTIONS = 2000  # a browser keeps up to six open, so this holds over 300 readers
OTHER_OPEN_FILES = 100  # the database, static files and buffered uploads


class CannotServe(Exception):
    """Says what stands in the way and what to do about it."""


def serve(*, port: int, demo: bool) -> None:
    """Runs until Ctrl-C or SIGTERM. No request is answered before the database and the worker are ready."""
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop_signal, signal.default_int_handler)

    with suppress(KeyboardInterrupt), listen(port) as listener, lock_data_dir():
        address = f"http://{HOST}:{listener.getsockname()[1]}"
        say(f"Starting Jadwal with its data in {settings.DATA_DIR}")
        migrate()
        recover_runs()
        with closing(WorkerSupervisor()) as worker:
            links = prepare_demo() if demo else prepare_first_start()
            connections.close_all()
            if not worker.wait_until_ready():
                raise CannotServe("The worker did not start. The lines above say why.")
            server = create_server(
                application,
                sockets=[listener],
                threads=WEB_THREADS,
                max_request_body_size=settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
                connection_limit=make_room_for_connections(),
                asyncore_use_poll=True,  # select() cannot watch more than 1,024 sockets
            )
            say(f"Jadwal is ready at {address}/ (Ctrl-C stops it)")
            for reader, path in links.items():
                say(f"{reader}: {address}{path}")
            with compiling_search():
                server.run()
    say("Jadwal has stopped.")


@contextmanager
def compiling_search() -> Iterator[None]:
    """On a first start, so that the first large term does not wait for the compiler."""
    with start_compiling(end_with_parent=True) or nullcontext():
        yield


def make_room_for_connections() -> int:
    """Raises the limit on open files, which is often 256 or 1,024, and returns how many connections fit."""
    if sys.platform == "win32":
        return 500  # its select() watches 512 sockets
    import resource

    wanted = MOST_CONNECTIONS + OTHER_OPEN_FILES
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    if soft != resource.RLIM_INFINITY and soft < allowed:
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
    return allowed - OTHER_OPEN_FILES


def prepare_first_start() -> dict[str, str]:
    path = issue_first_start_link()
    return {"First start": path} if path else {}


def say(line: str) -> None:
    print(line, flush=True)


def listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        cause = os.strerror(error.errno).lower() if error.errno else error
        raise CannotServe(f"Cannot use port {port}: {cause}. Choose another with --port.") from error


@contextmanager
def lock_data_dir() -> Iterator[None]:
    """Keeps out a second server, which would take this one's runs for abandoned ones.

    SQLite's lock works on every system, and ends with the process however that ends.
    """
    with closing(sqlite3.connect(settings.DATA_DIR / "serve.lock", timeout=0)) as lock:
        try:
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            raise CannotServe(
                f"Another Jadwal is using {settings.DATA_DIR}. Stop it, or choose another --data-dir."
            ) from error
        yield


def migrate() -> None:
    try:
        call_command("migrate", interactive=False, verbosity=0)
    except DatabaseError as error:
        raise CannotServe(f"The database cannot be used: {error}") from error
