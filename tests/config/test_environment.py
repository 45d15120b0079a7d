import re
import runpy
import sqlite3
import stat
from contextlib import closing
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db.utils import ConnectionHandler

from apps.config import environment

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def empty_environment(monkeypatch):
    for name in ["SECRET_KEY", "DATABASE_URL", "REDIS_URL"]:
        monkeypatch.delenv(name, raising=False)


def test_the_secret_key_is_made_once_and_is_private(tmp_path):
    key = environment.read_secret_key(tmp_path)

    assert len(key) >= 50
    assert environment.read_secret_key(tmp_path) == key
    assert {file.name: stat.S_IMODE(file.stat().st_mode) for file in tmp_path.iterdir()} == {
        "secret-key": 0o600
    }


def test_a_given_secret_key_is_not_written_down(tmp_path, monkeypatch):
    monkeypatch.setenv("SECRET_KEY", "given")

    assert (environment.read_secret_key(tmp_path), list(tmp_path.iterdir())) == ("given", [])


def test_addresses_switch_to_postgresql_and_redis(tmp_path, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgres://office:p%40ss@localhost:5433/jadwal")
    monkeypatch.setenv("REDIS_URL", "redis://localhost:6380/1")

    database = environment.read_database(tmp_path)

    assert [database.get(key) for key in ["ENGINE", "NAME", "PASSWORD", "PORT", "OPTIONS"]] == [
        "django.db.backends.postgresql",
        "jadwal",
        "p@ss",
        5433,
        {"connect_timeout": 5},
    ]
    assert environment.read_broker_url(tmp_path) == "redis://localhost:6380/1"


def test_a_bad_database_address_is_refused_without_its_password(tmp_path, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgress://office:secret@localhost/jadwal")

    with pytest.raises(ImproperlyConfigured) as refusal:
        environment.read_database(tmp_path)

    assert str(refusal.value) == "DATABASE_URL must look like postgres://USER:PASSWORD@HOST:PORT/NAME."


@pytest.mark.parametrize(("text", "meaning"), [("", False), ("0", False), ("False", False), ("True", True)])
def test_flags_mean_what_they_say(monkeypatch, text, meaning):
    monkeypatch.setenv("JADWAL_DEBUG", text)

    assert environment.read_flag("JADWAL_DEBUG") is meaning


def test_sqlite_takes_the_write_lock_at_once_and_lets_readers_by(tmp_path, django_db_blocker):
    database = {"default": environment.read_database(tmp_path)}
    ours = ConnectionHandler(database)["default"]
    with django_db_blocker.unblock(), closing(ours):
        ours.set_autocommit(False, force_begin_transaction_with_broken_autocommit=True)
        with closing(sqlite3.connect(tmp_path / "jadwal.sqlite3", timeout=0)) as other:
            assert other.execute("PRAGMA journal_mode").fetchone() == ("wal",)
            with pytest.raises(sqlite3.OperationalError, match="locked"):
                other.execute("BEGIN IMMEDIATE")


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("ALLOWED_HOSTS", "a.edu, https://b.edu", "with no scheme or port, not 'https://b.edu'."),
        ("ALLOWED_HOSTS", "a.edu:8000", "with no scheme or port, not 'a.edu:8000'."),
        ("JADWAL_HTTPS", "always", "must be true or false, not 'always'."),
        ("JADWAL_TRUSTED_PROXIES", "nginx", "such as 10.0.0.5 or 10.0.0.0/24, not 'nginx'."),
        ("JADWAL_TIME_ZONE", "WIB", "such as Asia/Jakarta, not 'WIB'."),
        ("JADWAL_TIME_ZONE", "Asia", "such as Asia/Jakarta, not 'Asia'."),
        ("DATABASE_URL", "mysql://office:secret@localhost/jadwal", "USER:PASSWORD@HOST:PORT/NAME."),
        ("DATABASE_URL", "postgres://office:secret@localhost", "USER:PASSWORD@HOST:PORT/NAME."),
        ("REDIS_URL", "rediss://localhost?ssl_cert_reqs=yes", "or none to trust any server."),
        ("REDIS_URL", "localhost:6379", "must look like redis://:PASSWORD@HOST:PORT/0."),
        ("REDIS_URL", "redis://:secret@localhost:port/0", "must look like redis://:PASSWORD@HOST:PORT/0."),
        ("REDIS_URL", "redis://localhost/jadwal", "must look like redis://:PASSWORD@HOST:PORT/0."),
    ],
)
def test_a_wrong_setting_is_named_in_one_line(monkeypatch, name, value, message):
    monkeypatch.setenv(name, value)

    with pytest.raises(ImproperlyConfigured, match=f"^{name} .*{re.escape(message)}$"):
        runpy.run_path(str(ROOT / "apps/config/settings.py"))


def test_the_manual_lists_exactly_the_variables_that_are_read():
    reading = re.compile(r'(?:os\.environ\.get\(|os\.environ\[|getenv\(|\bread_[a-z]+\()\s*"([A-Z_]+)"')
    sources = [*ROOT.glob("apps/**/*.py"), *ROOT.glob("scheduler/**/*.py")]
    read = {name for source in sources for name in reading.findall(source.read_text())}

    listed = re.findall(r"^\| `([A-Z_]+)` \|", (ROOT / "docs/deployment.md").read_text(), re.MULTILINE)

    assert sorted(listed) == sorted(read - {"DJANGO_SETTINGS_MODULE"})
