"""What a Celery worker does: it solves runs, and looks out for runs that other workers dropped."""

import logging
import threading
import time

from celery import shared_task
from celery.signals import worker_ready
from django.conf import settings
from django.db import InterfaceError, OperationalError, connection

from apps.planning.models import Run
from apps.planning.runs import tend_runs
from apps.planning.sending import SOLVE_TASK
from apps.planning.working import work_on
from scheduler.solving.search import cache

logger = logging.getLogger(__name__)


def watch_runs() -> None:
    database_away = False
    while True:
        time.sleep(settings.LOST_AFTER_SECONDS / 10)
        try:
            tend_runs(Run.objects.all())
            database_away = False
        except (InterfaceError, OperationalError) as error:
            if not database_away:
                logger.warning("Runs cannot be looked after while the database is away: %s", error)
            database_away = True
            connection.close()
        except Exception:  # the watch must outlast any one fault
            logger.exception("Runs could not be looked after.")
            connection.close()


def start_watching(**_: object) -> None:
    threading.Thread(target=watch_runs, daemon=True).start()


def start_compiling(**_: object) -> None:
    """On a first start, so that the first large term does not wait for the compiler."""
    cache.end_compiler_with_this_process()
    threading.Thread(target=cache.keep_compiled, args=[threading.Event()], daemon=True).start()


solve_run = shared_task(name=SOLVE_TASK)(work_on)
worker_ready.connect(start_watching)
worker_ready.connect(start_compiling)
