"""`jadwal serve`: a whole installation on one machine."""

import signal
import socket
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connections

from apps.accounts.departments import issue_first_start_link
from apps.config import disk
from apps.config.demo import prepare_demo
from apps.config.supervisor import WorkerSupervisor
from apps.config.web import CannotListen, create_web_server, open_port
from apps.planning.runs import recover_runs

HOST = "127.0.0.1"


class CannotServe(Exception):
    """Says what stands in the way and what to do about it."""


def serve(*, port: int, demo: bool) -> None:
    """Runs until Ctrl-C or SIGTERM. No request is answered before the database and the worker are ready."""
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop_signal, signal.default_int_handler)

    with suppress(KeyboardInterrupt), listen(port) as listener, lock_data_dir():
        address = f"http://{HOST}:{listener.getsockname()[1]}"
        say(f"Starting Jadwal with its data in {settings.DATA_DIR}")
        require_room()
        migrate()
        recover_runs()
        with closing(WorkerSupervisor()) as worker:
            links = prepare_demo() if demo else prepare_first_start()
            connections.close_all()
            if not worker.wait_until_ready():
                require_room()
                raise CannotServe("The worker did not start. The lines above say why.")
            server = create_web_server(listener)
            say(f"Jadwal is ready at {address}/ (Ctrl-C stops it)")
            for reader, path in links.items():
                say(f"{reader}: {address}{path}")
            server.run()
    say("Jadwal has stopped.")


def prepare_first_start() -> dict[str, str]:
    path = issue_first_start_link()
    return {"First start": path} if path else {}


def say(line: str) -> None:
    print(line, flush=True)


def listen(port: int) -> socket.socket:
    try:
        return open_port(HOST, port)
    except CannotListen as error:
        raise CannotServe(f"{error} Choose another with --port.") from error


@contextmanager
def lock_data_dir() -> Iterator[None]:
    """Keeps out a second server, which would take this one's runs for abandoned ones.

    SQLite's lock works on every system, and ends with the process however that ends.
    """
    with ExitStack() as held:
        try:
            lock = held.enter_context(closing(sqlite3.connect(settings.DATA_DIR / "serve.lock", timeout=0)))
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                cause = f"Another Jadwal is using {settings.DATA_DIR}. Stop it, or choose another --data-dir."
            else:
                cause = f"Cannot use {settings.DATA_DIR} as the data folder: {error}."
            raise CannotServe(cause) from error
        yield


def require_room() -> None:
    if disk.is_full(settings.DATA_DIR):
        raise CannotServe(disk.full_disk(settings.DATA_DIR))


def migrate() -> None:
    try:
        call_command("migrate", interactive=False, verbosity=0)
    except DatabaseError as error:
        raise CannotServe(f"The database cannot be used: {error}") from error
