"""A real `jadwal serve`, for tests."""

import os
import re
import socket
import subprocess
import sys
import time
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

JADWAL = [sys.executable, "-m", "apps.config"]


def find_free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def clean_environment(**variables):
    """This process's environment, less whatever would point Jadwal at someone's real installation."""
    dropped = ("JADWAL_", "DJANGO_", "EMAIL_", "DATABASE_URL", "REDIS_URL", "SECRET_KEY", "ALLOWED_HOSTS")
    return {name: value for name, value in os.environ.items() if not name.startswith(dropped)} | variables


class Server:
    def __init__(self, data_dir, log, *options, command=JADWAL, cwd=None, env=None):
        self.data_dir = data_dir
        self.log = log
        self.port = find_free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        with log.open("w") as output:
            self.process = subprocess.Popen(
                [*command, "serve", "--port", str(self.port), "--data-dir", str(data_dir), *options],
                stdout=output,
                stderr=subprocess.STDOUT,
                cwd=cwd,
                env=clean_environment(**env or {}),
            )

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
