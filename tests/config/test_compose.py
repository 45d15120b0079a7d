"""Runs what docker-compose.yml says, with processes and loopback ports in place of containers."""

import json
import re
import secrets
import shutil
import subprocess
import sys
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import psycopg
import pytest
import yaml

from scheduler.formats.term_file import write_term
from tests.planning.terms import SMALL
from tests.servers import JADWAL, clean_environment, find_free_port, wait_for

ROOT = Path(__file__).parents[2]
HOST = "jadwal.example.edu"
SITE = f"https://{HOST}"


@pytest.fixture
def compose(tmp_path):
    if not shutil.which("docker-compose"):
        pytest.skip("needs Compose, but no engine: install docker-compose")
    for name in ("docker-compose.yml", "Dockerfile"):
        shutil.copy(ROOT / name, tmp_path)

    def config(**filled):
        example = (ROOT / ".env.example").read_text()
        (tmp_path / ".env").write_text(
            re.sub(r"(?m)^(\w+)=$", lambda m: m[0] + filled.get(m[1], ""), example)
        )
        command = ["docker-compose", "config"]
        return subprocess.run(command, cwd=tmp_path, env=clean_environment(), capture_output=True, text=True)

    return config


class Stack:
    def __init__(self, services, postgres, redis, folder):
        self.services, self.folder, self.port, self.processes = services, folder, find_free_port(), []
        self.database = postgres.create_database()
        # The user and the password stay as the file gives them.
        address = services["web"]["environment"]["DATABASE_URL"].removesuffix("postgres:5432/jadwal")
        self.addresses = {"DATABASE_URL": address + self.database.rpartition("@")[2], "REDIS_URL": redis.url}
        self.ports = {"8000": self.port, "5432": postgres.port, "6379": redis.port}
        self.programs = {
            "jadwal": JADWAL,
            "python": [sys.executable],
            "pg_isready": [postgres.programs / "pg_isready"],
            "redis-cli": ["redis-cli", "-a", redis.password],
        }

    def _launch(self, service, command, **options):
        program, *words = command
        words = [word.replace("0.0.0.0", "127.0.0.1") for word in words]
        words = [re.sub("|".join(self.ports), lambda port: str(self.ports[port[0]]), one) for one in words]
        env = self.services[service].get("environment", {}) | self.addresses
        env = clean_environment(**env, JADWAL_DATA_DIR=str(self.folder / service))
        return subprocess.Popen([*self.programs[program], *words], env=env, text=True, **options)

    def start(self, service):
        with (self.folder / "log").open("a") as log:
            process = self._launch(service, self.services[service]["command"], stdout=log, stderr=log)
        self.processes.append(process)
        return process

    def execute(self, service, command):
        process = self._launch(service, command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        return process.communicate(timeout=300)[0], process.returncode

    def is_healthy(self, service):
        return self.execute(service, self.services[service]["healthcheck"]["test"][1:])[1] == 0

    @property
    def log(self):
        return (self.folder / "log").read_text()


class Reader:
    """A browser, as the web server sees it through a proxy."""

    def __init__(self, port, address="192.0.2.7"):
        self.port, self.cookies = port, SimpleCookie()
        self.headers = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": HOST, "X-Forwarded-For": address}
        self.headers["Origin"] = SITE

    def ask(self, path, body=None, content_type="application/json"):
        cookies = "; ".join(f"{name}={cookie.value}" for name, cookie in self.cookies.items())
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        headers = self.headers | {"Cookie": cookies, "Content-Type": content_type}
        connection.request("GET" if body is None else "POST", path, body and body.encode(), headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        connection.close()
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        assert "default-src 'self'" in response.headers["Content-Security-Policy"]
        return response

    def send(self, path, **fields):
        self.ask(path)
        fields["csrfmiddlewaretoken"] = self.cookies["csrftoken"].value
        return self.ask(path, urlencode(fields), "application/x-www-form-urlencoded")

    def json(self, path, body=None):
        return json.loads(self.ask(path, body).text)


@pytest.fixture
def stack(compose, postgres, redis, tmp_path):
    secret = {"SECRET_KEY": secrets.token_hex(32), "POSTGRES_PASSWORD": postgres.password}
    result = compose(ALLOWED_HOSTS=f"{HOST},localhost", **secret)
    assert (result.returncode, result.stderr) == (0, "")
    services = yaml.safe_load(result.stdout)["services"]
    services["web"]["environment"]["JADWAL_TRUSTED_PROXIES"] += ",127.0.0.1"
    yield (stack := Stack(services, postgres, redis, tmp_path))
    for process in stack.processes:
        process.kill()
        process.wait()
    print(stack.log)


@pytest.mark.parametrize("missing", ["SECRET_KEY", "POSTGRES_PASSWORD"])
def test_no_secret_has_a_default(compose, missing):
    given = dict.fromkeys({"ALLOWED_HOSTS", "SECRET_KEY", "POSTGRES_PASSWORD"} - {missing}, "given")

    result = compose(**given)

    assert result.returncode != 0
    assert "set it in .env" in result.stderr


def test_from_an_empty_database_to_a_solved_run_and_through_each_outage(stack, postgres, redis):
    assert stack.is_healthy("postgres") and stack.is_healthy("redis")
    assert stack.start("migrate").wait(300) == 0
    clean = "System check identified no issues (0 silenced).\n"
    assert stack.execute("web", ["jadwal", "manage", "check", "--deploy"]) == (clean, 0)
    web = stack.start("web")
    wait_for(lambda: "Jadwal is listening" in stack.log, 300)
    assert stack.is_healthy("web")

    # The first account, over HTTPS
    link, _ = stack.execute("web", ["jadwal", "manage", "first_start_link", "--site", SITE])
    office, password = Reader(stack.port), "correct horse"
    account = {"department": "Maths", "name": "Siti", "email": "siti@example.org", "password": password}
    made = office.send(urlsplit(link.strip()).path, **account, password_again=password)
    assert (made.status, office.cookies["jadwal_session"]["secure"]) == (302, True)
    assert made.headers["Strict-Transport-Security"].startswith("max-age=31536000")
    token = re.search(r"jdw_\w{40}", office.send("/account/api-tokens/", name="Script").text)[0]
    office.headers["Authorization"] = f"Bearer {token}"
    assert office.json("/api/v1/")["terms"] == f"{SITE}/api/v1/terms/"

    # Plain HTTP works for this computer only, and a failed sign-in is held against the reader's address.
    plain = Reader(stack.port)
    plain.headers = {"Host": HOST}
    assert plain.ask("/terms/").headers["Location"] == f"{SITE}/terms/"
    plain.headers = {"Host": "elsewhere.example"}
    assert plain.ask("/").status == 400
    plain.headers = {"Host": "localhost", "Origin": "http://localhost"}
    assert plain.send("/account/sign-in/", username=account["email"], password=password).status == 302
    assert not plain.cookies["jadwal_session"]["secure"]
    Reader(stack.port, "192.0.2.8").send("/account/sign-in/", username=account["email"], password="wrong")
    with psycopg.connect(stack.database) as database:
        assert list(database.execute("SELECT host(ip_address) FROM axes_accessattempt")) == [("192.0.2.8",)]

    # A run waits for a worker.
    term = office.json("/api/v1/terms/upload/", write_term(SMALL))["id"]
    run = office.json(f"/api/v1/terms/{term}/runs/", "{}")["id"]
    assert office.json("/readyz") == {"database": "ok", "broker": "ok", "workers": "missing"}
    assert "No worker is running." in office.ask("/terms/").text
    worker = stack.start("worker")
    wait_for(lambda: f"Run {run} of term {term} has ended (finished)." in stack.log, 300)
    assert office.json(f"/api/v1/terms/{term}/drafts/")["results"][0]["status"] == "optimal"
    assert stack.is_healthy("worker")
    assert (office.ask("/readyz").status, 'id="outage"' in office.ask("/terms/").text) == (200, False)
    worker.terminate()
    assert (worker.wait(120), office.json("/readyz")["workers"]) == (0, "missing")

    redis.stop()
    assert office.json("/readyz")["broker"] == "missing"
    wait_for(lambda: "Jadwal cannot reach Redis" in office.ask("/terms/").text)

    postgres.stop()
    for page in (office.ask("/terms/"), office.ask(f"/account/link/{token}/")):
        assert (page.status, "<h1>Jadwal cannot use its database</h1>" in page.text) == (503, True)
    assert office.json("/readyz") == {"database": "missing", "broker": "missing", "workers": "unknown"}
    assert office.ask("/healthz").status == 200
    postgres.start()
    assert office.ask("/terms/").status == 200

    web.terminate()
    assert web.wait(120) == 0
    assert "Service Unavailable: /account/link/[token]/" in stack.log
    assert [
        word for word in ("jdw_", "Traceback", postgres.password, redis.password) if word in stack.log
    ] == []
