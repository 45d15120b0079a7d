"""SQLite is held to the pages that it has, and files get the error of a full disk."""

import errno
import os
import sqlite3
import sys
import tempfile
from contextlib import contextmanager

import psycopg
import pytest
from django.db import OperationalError, connection
from django.test import Client

from apps.accounts.models import Department
from apps.api.tokens import issue_token
from apps.config import cli, disk, environment, serve
from apps.config.backups import commands, restoring, writing
from apps.config.backups.archive import Refused
from scheduler.formats import saving
from scheduler.formats.term_file import write_term
from tests.config.test_backups import backup, everything
from tests.planning.terms import endless_problem


def no_room(*_, **__):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    return tmp_path


@pytest.fixture
def fill(monkeypatch):
    def fill():
        monkeypatch.setattr(os, "fsync", no_room)
        monkeypatch.setattr(tempfile, "TemporaryFile", no_room)

    return fill


@contextmanager
def full_database():
    def refuse(execute, sql, *arguments):
        if sql.startswith('INSERT INTO "catalog_section'):
            raise OperationalError("could not extend file") from psycopg.errors.DiskFull()
        return execute(sql, *arguments)

    if connection.vendor != "sqlite":
        with connection.execute_wrapper(refuse):
            yield
        return
    connection.cursor().execute("VACUUM")
    connection.cursor().execute("PRAGMA max_page_count = 1")
    try:
        yield
    finally:
        connection.close()


def test_a_save_says_that_the_disk_is_full_and_changes_nothing(
    transactional_db, office_client, office_user, department, fill, caplog
):
    script = Client(raise_request_exception=False)
    headers = {"Authorization": f"Bearer {issue_token(department, office_user, 'Script')}"}
    before, term = everything(), write_term(endless_problem())

    with full_database():
        answer = script.post("/api/v1/terms/upload/", term, "application/json", headers=headers)
    assert everything() == before
    if connection.vendor == "sqlite":
        fill()

    assert (answer.status_code, answer.json()["message"]) == (
        503,
        "The server’s disk is full, so this was not saved.",
    )
    ready = script.get("/readyz")
    assert (ready.status_code, ready.json()["database"]) == (503, "full")
    assert "(the disk is full)" in caplog.text


def test_a_page_names_a_full_disk_under_any_file(office_client, monkeypatch):
    monkeypatch.setattr("apps.accounts.department_views.create_department", no_room)
    office_client.raise_request_exception = False

    page = office_client.post("/account/add-department/", {"department": "Physics"})

    assert (page.status_code, "<h1>The disk is full</h1>" in page.text) == (503, True)


@pytest.mark.parametrize("step", ["key", "migrations"])
def test_a_restore_that_runs_out_of_room_changes_nothing(
    transactional_db, department, settings, folder, fill, monkeypatch, step
):
    (file := folder / "old.zip").write_bytes(backup())
    (folder / environment.KEY_FILE).write_text("another")
    settings.SECRET_KEY = "another"
    Department.objects.create(name="Later", slug="later")
    before = everything()
    fill() if step == "key" else monkeypatch.setattr(restoring, "emit_post_migrate_signal", no_room)

    with pytest.raises(Refused, match=r"^Nothing was changed\. The disk that holds .* is full\."):
        commands.run_restore(str(file), replace=True)

    assert (everything(), (folder / environment.KEY_FILE).read_text()) == (before, "another")
    assert sorted(path.name for path in folder.iterdir()) == ["old.zip", "secret-key", "serve.lock"]


def test_a_backup_that_runs_out_of_room_leaves_nothing(transactional_db, folder, monkeypatch):
    monkeypatch.setattr(writing.Manifest, "model_dump_json", no_room)  # the last member
    with (folder / "redirected.zip").open("w") as output:
        monkeypatch.setattr(sys, "stdout", output)
        for name in ("-", str(folder / "named.zip")):
            with pytest.raises(Refused, match="is full"):
                commands.run_backup(name)

    assert {path.name: path.stat().st_size for path in folder.iterdir()} == {"redirected.zip": 0}


def test_what_a_killed_backup_left_goes_with_a_later_one(folder):
    for name in (".a.zip.old.partial", ".a.zip.busy.partial", ".b.zip.old.partial"):
        (folder / name).touch()
        if "old" in name:
            os.utime(folder / name, (0, 0))

    with saving.replacing(folder / "a.zip") as file:
        file.write(b"whole")

    assert sorted(path.name for path in folder.iterdir()) == [
        ".a.zip.busy.partial",
        ".b.zip.old.partial",
        "a.zip",
    ]


def test_a_first_start_leaves_no_part_of_a_key(folder, fill, monkeypatch):
    monkeypatch.delenv("SECRET_KEY", raising=False)
    fill()

    with pytest.raises(environment.ImproperlyConfigured, match="is full"):
        environment.read_secret_key(folder)
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize("code", [None, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE])
def test_a_start_names_the_disk_and_no_other_jadwal(folder, fill, monkeypatch, capsys, code):
    def refuse(*_, **__):
        error = sqlite3.OperationalError("disk I/O error")
        error.sqlite_errorcode = code
        raise error

    monkeypatch.setattr(cli, "set_up_django", lambda data_dir: True)
    monkeypatch.setattr(cli, "follow_locale", lambda: None)
    monkeypatch.setattr(serve.signal, "signal", lambda *_: None)
    monkeypatch.setattr("apps.config.settings.DATA_DIR", folder)
    if code:
        monkeypatch.setattr(sqlite3, "connect", refuse)
    fill()

    assert cli.main(["serve", "--port", "0"]) == 2
    assert capsys.readouterr().err == f"jadwal: {disk.full_disk(folder)}\n"
