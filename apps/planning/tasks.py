"""What a Celery worker does: it solves runs, and looks out for runs that other workers dropped."""

import logging
import threading
import time

from celery import shared_task
from celery.signals import worker_ready
from django.db import connection

from apps.planning.models import Run
from apps.planning.runs import SOLVE_TASK, tend_runs
from apps.planning.working import work_on

logger = logging.getLogger(__name__)

WATCH_SECONDS = 5


def watch_runs() -> None:
    while True:
        time.sleep(WATCH_SECONDS)
        try:
            tend_runs(Run.objects.all())
        except Exception:  # the watch must outlast a database or a broker that is away
            logger.exception("Runs could not be looked after.")
        finally:
            connection.close()


def start_watching(**_: object) -> None:
    threading.Thread(target=watch_runs, daemon=True).start()


solve_run = shared_task(name=SOLVE_TASK)(work_on)
worker_ready.connect(start_watching)
