"""Keeps one worker process alive for as long as `jadwal serve` runs."""

import logging
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress

logger = logging.getLogger(__name__)

RESTART_DELAY_SECONDS = 1


class WorkerSupervisor:
    def __init__(self) -> None:
        self._closing = threading.Event()
        self._replacing = threading.Lock()
        self._process = start_worker()

    def wait_until_ready(self) -> bool:
        """Returns whether the worker came up. From then on, one that dies is replaced."""
        assert self._process.stdout is not None
        if not self._process.stdout.readline():
            return False
        threading.Thread(target=self._replace_dead_workers, daemon=True).start()
        return True

    def close(self) -> None:
        """Does not wait for a running solve: its best timetable is already in the database."""
        with self._replacing:
            self._closing.set()
            end_worker(self._process)

    def _replace_dead_workers(self) -> None:
        while True:
            exit_code = self._process.wait()
            self._closing.wait(RESTART_DELAY_SECONDS)
            with self._replacing:
                if self._closing.is_set():
                    return
                logger.warning("The worker ended with code %s. Starting another.", exit_code)
                end_worker(self._process)
                self._process = start_worker()


def start_worker() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        # -P: a folder named `apps` in the current directory must not stand in for ours.
        [sys.executable, "-P", "-m", "apps.config.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,  # so that the worker and its solvers can be ended as one group
    )


def end_worker(process: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        process.kill()
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
