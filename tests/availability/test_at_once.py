"""A hundred lecturers press Save together, on a real server with its own SQLite file."""

import json
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from threading import Barrier
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

from apps.accounts.models import Department
from apps.availability.links import find_link
from apps.catalog.problems import create_term
from scheduler.records import Lecturer
from tests.availability.terms import ASKED, answer_data, open_round
from tests.servers import JADWAL, clean_environment

NAMES = [f"L{number}" for number in range(100)]
MONDAY = {"Monday": [1, 2, 3, 4]}


def print_answers():
    """Runs in the server's installation."""
    problem = replace(ASKED, lecturers=tuple(Lecturer(name=name) for name in NAMES), sections=())
    term = open_round(create_term(Department.objects.create(name="Maths", slug="maths"), problem)).term
    people = term.lecturers.all()
    print(
        json.dumps(
            {find_link(one): answer_data(one, {"reason": one.name}, unavailable=MONDAY) for one in people}
        )
    )


def test_a_hundred_answers_at_once_are_all_stored(serve, pytestconfig):
    server = serve()
    script = "from tests.availability.test_at_once import print_answers; print_answers()"
    printed = subprocess.check_output(
        [*JADWAL, "manage", "shell", "--no-imports", "-v0", "-c", script],
        cwd=pytestconfig.rootpath,
        env=clean_environment(JADWAL_DATA_DIR=str(server.data_dir)),
    )
    answers, together = json.loads(printed), Barrier(len(NAMES))

    def submit(path):
        opener = build_opener(ProxyHandler({}))
        together.wait()
        with opener.open(server.url + path, urlencode(answers[path]).encode(), timeout=120) as response:
            return "Your answer is saved." in response.read().decode()

    with ThreadPoolExecutor(len(NAMES)) as pool:
        assert list(pool.map(submit, answers)) == [True] * 100
    with closing(sqlite3.connect(server.data_dir / "jadwal.sqlite3")) as database:
        rows = database.execute("SELECT reason, unavailable FROM catalog_lecturer ORDER BY id").fetchall()
    assert rows == [(name, json.dumps(MONDAY)) for name in NAMES]
    assert server.output.count("jdw_") == 1  # the link for the first start
