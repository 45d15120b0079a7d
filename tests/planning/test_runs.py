from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta

import pytest
from celery import Celery
from django.db import connection
from django.utils import timezone

from apps.catalog.problems import create_term
from apps.planning import runs
from apps.planning.models import Draft, Run, State
from apps.planning.runs import Proof, claim_run, end_run, recover_runs, start_run, stop_run, tend_runs
from scheduler import InputError
from scheduler.formats.term_file import term_from_data
from tests.planning.terms import PLACED, SMALL, running
from tests.servers import find_free_port


def test_a_run_freezes_its_term(term):
    run = start_run(term, time_limit=10, seed=4)
    term.courses.update(name="Renamed")
    run.refresh_from_db()
    assert (run.state, run.time_limit, run.seed, run.term_revision) == ("queued", 10, 4, term.revision)
    assert term_from_data(run.problem).courses == SMALL.courses


def test_people_who_press_solve_together_get_one_run(transactional_db, term):
    def press(_):
        try:
            return start_run(term).pk
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as people:
        assert list(people.map(press, range(4))) == [Run.objects.get().pk] * 4


def test_a_run_is_refused_with_the_reason(department, term):
    with pytest.raises(InputError, match="This term has no sections yet"):
        start_run(create_term(department, replace(SMALL, sections=())))
    with pytest.raises(InputError, match="time limit: must be from 1 to 3600 seconds"):
        start_run(term, time_limit=3601)
    assert not Run.objects.exists()


def test_a_run_is_claimed_once(term):
    run = start_run(term)
    assert [claim_run(run.pk), claim_run(run.pk)] == [run, None]


def test_a_run_stopped_while_it_waits_never_starts(term):
    run = start_run(term)
    stop_run(run)
    assert claim_run(run.pk) is None
    assert start_run(term) != run


def test_a_silent_worker_is_noticed_and_its_best_timetable_kept(term):
    run = running(term, PLACED, bound=40)
    tend_runs(Run.objects.all())
    assert Run.objects.get().state == "running"

    Run.objects.update(heartbeat_at=timezone.now() - timedelta(seconds=21))
    tend_runs(Run.objects.all())
    end_run(run, State.FINISHED, proof=Proof("optimal"))  # the worker wakes too late

    assert list(Run.objects.values_list("state", "failure")) == [("failed", "worker_lost")]
    draft = Draft.objects.get()
    assert (draft.name, draft.status, draft.stopped, draft.bound) == ("Draft 1", "feasible", True, 40)
    assert draft.timetable.meetings == PLACED.meetings


def test_a_new_server_leaves_the_runs_of_a_shared_broker_alone(term, settings):
    running(term)
    settings.CELERY_BROKER_URL = "redis://127.0.0.1/0"
    recover_runs()
    assert Run.objects.get().state == "running"
    settings.CELERY_BROKER_URL = "sqla+sqlite:///broker.sqlite3"
    recover_runs()
    assert (Run.objects.get().state, Draft.objects.count()) == ("failed", 0)


def test_a_run_outlasts_a_broker_that_is_down(transactional_db, term, monkeypatch):
    with monkeypatch.context() as patch:
        down = Celery(broker=f"amqp://127.0.0.1:{find_free_port()}", set_as_current=False)
        patch.setattr(runs, "current_app", down)
        start_run(term)
    assert list(Run.objects.values_list("state", "sent_at")) == [("queued", None)]
    tend_runs(Run.objects.all())
    assert Run.objects.get().sent_at is not None
