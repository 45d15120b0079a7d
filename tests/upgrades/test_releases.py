"""Each folder here was made by `freeze` for one release, and is never edited once that is out."""

import json
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import psycopg
import pytest
from django.db.migrations.loader import MigrationLoader

from scheduler import check, read_term, read_timetable, write_term
from tests.servers import JADWAL, clean_environment
from tests.upgrades.freeze import SECRET_KEY
from tests.upgrades.surface import list_surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.txt"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def pinned(release):
    return set((release / "surface.txt").read_text(encoding="utf-8").splitlines())


def as_far_as(now, then):
    """`now`, less the fields that were added since `then`."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: as_far_as(now[name], then[name]) for name in now if name in then}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return [as_far_as(one, other) for one, other in zip(now, then, strict=True)]
    return now


def test_nothing_public_is_lost():
    assert RELEASES
    assert set().union(*map(pinned, RELEASES)) - set(list_surface()) == set()


@each_release
def test_term_files_and_timetables_open_whole(release):
    content = (release / "term.json").read_bytes()
    then, now = json.loads(content), json.loads(write_term(read_term(content)))
    small = read_term((release / "small-term.json").read_bytes())
    reports = [check(read_timetable(small, path.read_bytes())) for path in release.glob("timetable.*")]

    assert as_far_as(now | {"version": then["version"]}, then) == then
    assert [(report.valid, report.cost) for report in reports] == [(True, 231)] * 2


def from_its_database(release, data_dir):
    data_dir.mkdir()
    with closing(sqlite3.connect(data_dir / "jadwal.sqlite3")) as database:
        database.executescript((release / "database.sql").read_bytes().decode())


def from_its_backup(release, data_dir):
    command = [*JADWAL, "restore", str(release / "backup.zip"), "--data-dir", str(data_dir)]
    subprocess.run(command, check=True, env=clean_environment(SECRET_KEY=SECRET_KEY))


@each_release
@pytest.mark.parametrize("bring_back", [from_its_database, from_its_backup])
def test_an_installation_opens_whole(release, bring_back, serve, tmp_path):
    expected = json.loads((release / "expected.json").read_text(encoding="utf-8"))
    bring_back(release, tmp_path / "data")

    server = serve(env={"SECRET_KEY": SECRET_KEY})

    for path, then in expected["api"].items():
        request = Request(
            f"{server.url}/api/v1/{path}", headers={"Authorization": f"Bearer {expected['token']}"}
        )
        with build_opener(ProxyHandler({})).open(request, timeout=90) as response:
            now = json.loads(response.read().decode().replace(server.url, "http://testserver"))
        assert as_far_as(now, then) == then, path
    for path, words in expected["pages"].items():
        assert words in server.fetch(path)


@each_release
def test_a_backup_is_restored_and_migrated_in_one_transaction_of_postgresql(release, postgres, tmp_path):
    database = postgres.create_database()
    env = clean_environment(DATABASE_URL=database, JADWAL_DATA_DIR=str(tmp_path), SECRET_KEY=SECRET_KEY)

    subprocess.run([*JADWAL, "restore", str(release / "backup.zip")], check=True, env=env)

    with psycopg.connect(database) as restored:
        applied = set(restored.execute("SELECT app, name FROM django_migrations"))
    assert applied == set(MigrationLoader(None).graph.nodes)
