"""Real servers for tests and benchmarks: `jadwal serve`, PostgreSQL and Redis, each on loopback.

with Postgres() as postgres, Redis() as redis:
    env = {"DATABASE_URL": postgres.create_database(), "REDIS_URL": redis.url}
"""

import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from urllib.error import URLError
from urllib.parse import quote
from urllib.request import ProxyHandler, build_opener

import psutil
import psycopg
import redis

JADWAL = [sys.executable, "-m", "apps.config"]


def find_free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def clean_environment(**variables):
    """This process's environment, less whatever would point Jadwal at someone's real installation."""
    dropped = ("JADWAL_", "DJANGO_", "EMAIL_", "DATABASE_URL", "REDIS_URL", "SECRET_KEY", "ALLOWED_HOSTS")
    return {name: value for name, value in os.environ.items() if not name.startswith(dropped)} | variables


def wait_for(condition, seconds=90):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(0.05)
    return value


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Server:
    def __init__(self, data_dir, log, *options, command=JADWAL, cwd=None, env=None):
        self.data_dir = data_dir
        self.log = log
        self.port = find_free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        with log.open("w") as output:
            self.process = subprocess.Popen(
                [*command, *self.subcommand(), "--port", str(self.port), *options],
                stdout=output,
                stderr=subprocess.STDOUT,
                cwd=cwd,
                env=clean_environment(**env or {}),
            )

    def subcommand(self):
        return ["serve", "--data-dir", str(self.data_dir)]

    @property
    def output(self):
        return self.log.read_text()

    @property
    def links(self):
        """The printed `Name: URL` lines, as in links["Head office"]."""
        return dict(re.findall(r"^([A-Z][\w ]+): (http\S+)$", self.output, re.MULTILINE))

    def fetch(self, path):
        with build_opener(ProxyHandler({})).open(self.url + path, timeout=90) as response:
            return response.read().decode()

    def wait_until_ready(self):
        deadline = time.monotonic() + 90
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                self.fetch("/healthz")
            except (URLError, ConnectionError):
                time.sleep(0.1)
            else:
                return
        raise AssertionError(f"jadwal serve did not become ready:\n{self.output}")

    def stop(self):
        self.process.terminate()
        try:
            return self.process.wait(20)
        finally:
            self.process.kill()


class WebServer(Server):
    """`jadwal web`, which neither migrates nor starts a worker."""

    def __init__(self, data_dir, log, *options, env=None):
        super().__init__(data_dir, log, *options, env={"JADWAL_DATA_DIR": str(data_dir), **(env or {})})

    def subcommand(self):
        return ["web"]


class NotInstalled(Exception):
    """Says what to install."""


class Service:
    """A server of our own in a temporary folder, running inside `with`. It keeps its port when restarted."""

    stop_signal = signal.SIGTERM

    def __init__(self):
        self.port = find_free_port()
        self.process = None
        self.account = {}

    def __enter__(self):
        # Not in pytest's folder, which only its owner may enter.
        self.folder = Path(tempfile.mkdtemp(prefix=f"jadwal-{type(self).__name__.lower()}-"))
        try:
            self.prepare()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    @property
    def running(self):
        return self.process is not None and self.process.poll() is None

    @property
    def output(self):
        return (self.folder / "log").read_text()

    def prepare(self):
        pass

    def start(self):
        """Returns when the server answers. Does nothing if it is running."""
        if self.running:
            return
        with (self.folder / "log").open("a") as log:
            self.process = subprocess.Popen(
                self.command(), stdout=log, stderr=subprocess.STDOUT, cwd=self.folder, **self.account
            )
        wait_for(lambda: not self.running or self.answers())
        assert self.running, self.output

    def stop(self):
        if self.running:
            self.process.send_signal(self.stop_signal)
            self.process.wait(60)

    def kill(self):
        """As in a crash: the server and its children get no warning."""
        server = psutil.Process(self.process.pid)
        server.suspend()  # or it could start a child that is not on the list
        children = server.children(recursive=True)
        for process in [server, *children]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self.process.wait()
        wait_for(lambda: not any(map(is_alive, children)))

    def restart(self):
        self.stop()
        self.start()


class Postgres(Service):
    stop_signal = signal.SIGINT  # SIGTERM would wait for every client to leave

    def __init__(self):
        super().__init__()
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        if not (initdb := debian[-1] if debian else shutil.which("initdb")):
            raise NotInstalled("needs PostgreSQL 15 or later: install postgresql")
        self.programs = Path(initdb).resolve().parent
        self.password = f"{secrets.token_hex(16)}/@#?%41"  # each of these has a meaning in an address
        self.url = self.url_of("postgres")
        if os.geteuid() == 0:  # it refuses to run as root
            self.account = {"user": 65534, "group": 65534, "extra_groups": []}

    def url_of(self, database):
        return f"postgres://jadwal:{quote(self.password, safe='')}@127.0.0.1:{self.port}/{database}"

    def create_database(self):
        """Returns the address of a new, empty database."""
        name = f"jadwal_{secrets.token_hex(4)}"
        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url_of(name)

    def prepare(self):
        (self.folder / "password").write_text(self.password)
        if self.account:
            for path in (self.folder, self.folder / "password"):
                os.chown(path, self.account["user"], self.account["group"])
        options = "-D data -U jadwal --pwfile password --auth scram-sha-256 --no-sync --encoding UTF8"
        # It sorts as most installations do, and unlike SQLite.
        options += " --locale C.UTF-8 --locale-provider icu --icu-locale en-US"
        made = subprocess.run(
            [self.programs / "initdb", *options.split()], capture_output=True, cwd=self.folder, **self.account
        )
        assert made.returncode == 0, made.stderr.decode()

    def command(self):
        options = f"-D data -h 127.0.0.1 -p {self.port} -c unix_socket_directories= -c fsync=off"
        return [self.programs / "postgres", *options.split()]

    def answers(self):
        with suppress(psycopg.OperationalError), psycopg.connect(self.url, connect_timeout=10):
            return True


class Redis(Service):
    """It saves nothing, so it always starts empty."""

    def __init__(self):
        super().__init__()
        if not shutil.which("redis-server"):
            raise NotInstalled("needs Redis: install redis-server")
        self.password = secrets.token_hex(16)
        self.url = f"redis://:{self.password}@127.0.0.1:{self.port}/0"

    def command(self):
        options = f"--bind 127.0.0.1 --port {self.port} --requirepass {self.password}"
        return ["redis-server", *options.split(), "--save", ""]

    def answers(self):
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url, retry=None) as client:
            return client.ping()
