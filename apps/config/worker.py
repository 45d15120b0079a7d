"""The Celery worker that `jadwal serve` starts.

It writes one line to standard output when it is ready, and ends when its standard input closes, so it
never outlives a server that was killed.
"""

import os
import sys
import threading
import warnings

from celery.exceptions import SecurityWarning
from celery.signals import worker_ready
from kombu.transport.sqlalchemy import Transport

from apps.config.celery import app


def end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def main() -> None:
    threading.Thread(target=end_with_parent, daemon=True).start()

    # Nobody reads the pipe after the first line, so anything else that is printed goes to the log.
    to_parent = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    worker_ready.connect(lambda **_: os.write(to_parent, b"ready\n"), weak=False)

    # The default is a second between Solve and the start. As a transport option, this crashes the worker.
    Transport.polling_interval = 0.2

    # Run as root, Celery advises a --uid option that `jadwal serve` does not have.
    warnings.filterwarnings("ignore", "You're running the worker with superuser", SecurityWarning)

    # Solving happens in child processes, so threads are enough, and they work on Windows too.
    app.Worker(
        pool_cls="threads",
        concurrency=2,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    ).start()


if __name__ == "__main__":
    main()
