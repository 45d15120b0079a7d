import socket
import threading
from copy import deepcopy
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.utils import timezone

from apps.config import health, views
from apps.config.models import Heartbeat
from tests.servers import wait_for


@pytest.fixture
def banner(settings, monkeypatch):
    templates = deepcopy(settings.TEMPLATES)
    templates[0]["OPTIONS"]["context_processors"].append("apps.config.views.outage")
    settings.TEMPLATES = templates
    monkeypatch.setattr(views, "broker_watch", health.BrokerWatch())


def readiness(client):
    response = client.get("/readyz", headers={"host": "192.0.2.1"})
    return response.status_code, list(response.json().values())


def test_healthz_needs_no_database_and_no_known_host(client):
    assert client.get("/healthz", headers={"host": "192.0.2.1"}).text == "ok\n"


def test_a_worker_counts_for_as_long_as_it_beats(office_client, banner):
    health.beat()
    assert readiness(office_client) == (200, ["ok", "ok", "ok"])
    assert 'id="outage"' not in office_client.get("/terms/").text

    Heartbeat.objects.update(seen_at=timezone.now() - health.MISSING_AFTER - timedelta(seconds=1))

    assert readiness(office_client) == (503, ["ok", "ok", "missing"])
    assert "No worker is running." in office_client.get("/terms/").text
    assert 'id="outage"' not in Client().get("/account/sign-in/").text


def test_a_worker_elsewhere_does_not_vouch_for_this_host(db):
    Heartbeat.objects.create(host="elsewhere", process=1, seen_at=timezone.now())

    assert [health.check_services(on_this_host=here)["workers"] for here in (False, True)] == [
        "ok",
        "missing",
    ]


def test_a_broker_that_never_answers_is_missing(settings, monkeypatch):
    monkeypatch.setattr(health, "BROKER_TIMEOUT_SECONDS", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{silent.getsockname()[1]}/0"

        assert health.broker_answers() is False


def test_no_page_waits_for_the_broker(office_client, banner, monkeypatch):
    gave_up = threading.Event()
    monkeypatch.setattr(health, "broker_answers", lambda: not gave_up.wait(90))
    health.beat()

    assert 'id="outage"' not in office_client.get("/terms/").text
    gave_up.set()
    wait_for(lambda: "Jadwal cannot reach Redis" in office_client.get("/terms/").text)


def test_the_api_says_in_its_own_shape_that_the_database_is_away(db):
    def refuse(*_):
        raise OperationalError("connection refused")

    with connection.execute_wrapper(refuse):
        response = Client(raise_request_exception=False).get("/api/v1/releases/")

    assert (response.status_code, response["Retry-After"], response.json()) == (
        503,
        "30",
        {
            "code": "unavailable",
            "message": "Jadwal cannot use its database. Try again in a minute.",
            "faults": [],
        },
    )


def test_the_office_hears_of_a_search_that_failed_and_of_a_full_disk(office_client, banner, monkeypatch):
    monkeypatch.setattr(health.cache, "warning", lambda: "It failed.")
    health.beat()
    assert "A worker could not compile its search" in office_client.get("/terms/").text

    monkeypatch.setattr(health.cache, "warning", lambda: None)
    health.beat()
    assert 'id="outage"' not in office_client.get("/terms/").text

    monkeypatch.setattr(health, "database_is_full", lambda: True)
    assert "The server’s disk is full" in office_client.get("/terms/").text
