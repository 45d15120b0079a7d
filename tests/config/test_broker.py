"""Real workers on a Redis that speaks only TLS."""

import shutil
import subprocess
from contextlib import ExitStack

import pytest
import redis
from kombu import Connection
from kombu.exceptions import OperationalError

from apps.config import environment, health
from tests.certificates import Certificates
from tests.conftest import start_or_skip
from tests.faults.installations import Office, found_department
from tests.planning.terms import endless_problem
from tests.servers import JADWAL, Redis, WebServer, clean_environment, wait_for


class SecureRedis(Redis):
    def prepare(self):
        self.certificates = Certificates(self.folder)
        self.address = f"rediss://:{self.password}@127.0.0.1:{self.port}/0"
        self.url = f"{self.address}?ssl_ca_certs={self.certificates.authority}"

    def command(self):
        pem = self.certificates.server
        options = f"--port 0 --tls-port {self.port} --tls-auth-clients no"
        options += f" --tls-cert-file {pem} --tls-key-file {pem}"
        return [*super().command(), *options.split()]


@pytest.fixture(scope="module")
def secure():
    with start_or_skip(SecureRedis) as server:
        yield server


@pytest.mark.parametrize(
    ("host", "query", "accepted"),
    [
        ("127.0.0.1", "ssl_ca_certs={}", True),
        ("127.0.0.1", "ssl_ca_certs={}&ssl_cert_reqs=CERT_REQUIRED", True),
        ("127.0.0.1", "ssl_cert_reqs=CERT_NONE", True),
        ("127.0.0.1", "", False),
        ("127.0.0.1", "ssl_cert_reqs=Required", False),
        ("localhost", "ssl_ca_certs={}", False),  # not the name on the certificate
    ],
)
def test_celery_and_the_health_check_trust_the_same_servers(
    secure, settings, monkeypatch, host, query, accepted
):
    address = secure.address.replace("127.0.0.1", host)
    monkeypatch.setenv("REDIS_URL", f"{address}?{query.format(secure.certificates.authority)}")
    settings.CELERY_BROKER_URL = environment.read_broker_url(settings.DATA_DIR)

    with Connection(settings.CELERY_BROKER_URL) as broker:
        try:
            connected = broker.ensure_connection(max_retries=0).connected
        except OperationalError as error:
            connected = False
            assert "CERTIFICATE_VERIFY_FAILED" in str(error)

    assert (connected, health.broker_answers()) == (accepted, accepted)


def test_a_busy_worker_leaves_the_next_run_in_the_queue(secure, tmp_path, migrated_database):
    shutil.copy(migrated_database, tmp_path)
    # No run is sent a second time, which would hide one that a busy worker keeps.
    env = {"JADWAL_DATA_DIR": str(tmp_path), "REDIS_URL": secure.url, "JADWAL_LOST_AFTER_SECONDS": "600"}
    with ExitStack() as running:
        web = WebServer(tmp_path, tmp_path / "web.log", "--processes", "1", env=env)
        running.callback(web.stop)
        worker = running.enter_context(subprocess.Popen([*JADWAL, "worker"], env=clean_environment(**env)))
        running.callback(worker.kill)
        queue = running.enter_context(redis.Redis.from_url(secure.url))
        office = Office(web.url, found_department(env))
        web.wait_until_ready()

        first = office.solve(endless_problem())
        wait_for(lambda: first.read()["seconds"] > 0)
        second = office.solve()
        then = first.read()["seconds"]
        wait_for(lambda: first.read()["seconds"] > then)
        assert (second.read()["state"], queue.llen("celery")) == ("queued", 1)

        first.stop()
        assert second.draft()["status"] == "optimal"
