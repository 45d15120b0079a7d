"""The worker's side of a run: it starts the solver's process, saves its progress and passes on Stop."""

import json
import logging
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress
from typing import Any

import psutil
from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models.functions import Now
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import to_locale

from apps.planning.limits import GUARD_SECONDS
from apps.planning.models import Failure, Run, State
from apps.planning.resuming import keep_better
from apps.planning.runs import Proof, claim_run, end_run, held, retry_run
from scheduler.result import Status

logger = logging.getLogger(__name__)

BEAT_SECONDS = 0.5
# A solver cannot always listen. After these waits it is killed, and what it had reported is kept.
STOP_GRACE_SECONDS = 5
OVERTIME_SECONDS = 60


class Solver:
    """A running `solver_process`, and the latest that it has said."""

    def __init__(self, run: Run) -> None:
        self.progress: dict[str, Any] = {}  # replaced whole, never changed, so another thread may read it
        self.proof: Proof | None = None
        self.failure: Failure | None = None
        self.done = self.stopping = self.overdue = self.oversized = False
        self._run = run
        self._deadline = time.monotonic() + run.time_limit + OVERTIME_SECONDS
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "apps.planning.solver_process"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        job = {
            "problem": run.problem,
            "goal": run.goal,
            "request": run.request,
            "start": run.meetings,
            "time_limit": run.time_limit,
            "seed": run.seed,
            "languages": {
                "folder": str(settings.LOCALE_PATHS[0]),
                "locales": {code: to_locale(code) for code, _name in settings.LANGUAGES},
                "own": run.language,
            },
        }
        self._listener = threading.Thread(target=self._listen, args=[job], daemon=True)
        self._job_sent = threading.Event()
        self._listener.start()
        threading.Thread(target=self._guard, daemon=True).start()

    def wait(self, seconds: float) -> bool:
        """Returns whether the solver has ended."""
        self._listener.join(seconds)
        return not self._listener.is_alive()

    def stop(self) -> None:
        if not self.stopping and self._job_sent.is_set():
            self.stopping = True
            self._deadline = time.monotonic() + STOP_GRACE_SECONDS
            self._tell("stop")

    def close(self) -> None:
        self._process.kill()
        self._listener.join()
        with suppress(OSError), self._process:
            pass  # leaving the block closes its pipes and collects its exit code

    def _guard(self) -> None:
        """In a thread of its own, so that the limits hold while the database keeps the worker waiting."""
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(self._process.pid)
            while not self.wait(GUARD_SECONDS):
                # Resident memory: the solvers reserve far more address space than they use.
                self.oversized = process.memory_info().rss > settings.SOLVER_MEMORY_MB * 2**20
                self.overdue = time.monotonic() > self._deadline
                if self.oversized or self.overdue:
                    self._process.kill()
                    return

    def _tell(self, message: object) -> None:
        assert self._process.stdin is not None
        with suppress(OSError):  # it has died, which the listener notices
            self._process.stdin.write(json.dumps(message).encode() + b"\n")
            self._process.stdin.flush()

    def _listen(self, job: dict[str, Any]) -> None:
        # A large job fills the pipe until the solver has started, and heartbeats must not wait for that.
        self._tell(job)
        self._job_sent.set()
        assert self._process.stdout is not None
        for line in self._process.stdout:
            if not line.endswith(b"\n"):
                return  # killed in the middle of a message
            message = keep_better(self._run, json.loads(line))
            self.progress = self.progress | message.get("progress", {})
            if "proof" in message:
                self.proof = Proof(**message["proof"])
            self.done = "done" in message
            if "failure" in message:
                self.failure = Failure(message["failure"])


def work_on(run_id: int) -> None:
    if run := claim_run(run_id):
        with closing(Solver(run)) as solver:
            _follow(run, solver)


def _follow(run: Run, solver: Solver) -> None:
    saved: dict[str, Any] = {}
    database_away = False
    while True:
        ended = solver.wait(BEAT_SECONDS)
        progress = solver.progress
        news = {name: value for name, value in progress.items() if value is not saved.get(name)}
        try:
            with transaction.atomic():
                if not held(run).update(heartbeat_at=Now(), missed_at=None, **news):
                    return  # its term was deleted, or this worker was given up for lost
                if ended:
                    _conclude(run, solver)
                    return
                if held(run).filter(stop_requested=True).exists():
                    solver.stop()
        except (InterfaceError, OperationalError) as error:
            if not database_away:
                logger.warning("Run %s will be saved when the database is back: %s", run.pk, error)
            database_away = True
            connection.close()
            time.sleep(BEAT_SECONDS)
        else:
            saved, database_away = progress, False


def _conclude(run: Run, solver: Solver) -> None:
    proved = solver.proof is not None and solver.proof.status == Status.OPTIMAL
    if solver.failure:
        end_run(run, State.FAILED, failure=solver.failure)
    elif solver.oversized and not solver.done:
        with translation.override(run.language):
            cause = _("It passed its limit of %(size)d MB. Whoever looks after Jadwal can raise the limit.")
        held(run).update(faults=[cause % {"size": settings.SOLVER_MEMORY_MB}])
        end_run(run, State.FAILED, proof=solver.proof, failure=Failure.OUT_OF_MEMORY)
    elif solver.stopping and not proved:
        end_run(run, State.STOPPED, proof=solver.proof)
    elif solver.done or solver.overdue:
        end_run(run, State.FINISHED, proof=solver.proof)
    else:
        retry_run(run, Failure.SOLVER_LOST)
