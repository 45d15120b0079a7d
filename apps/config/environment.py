"""Reads an installation's settings from the environment and its data folder."""

import os
import re
import secrets
from email.utils import parseaddr
from importlib.util import find_spec
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path

from apps.config import disk
from scheduler.formats import saving

KEY_FILE = "secret-key"
MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
DATABASE_ENGINES = ("django.db.backends.postgresql", "django.db.backends.sqlite3")
HOST_PATTERN = re.compile(r"\*|[a-z0-9.-]+|\[[a-f0-9:.]+\]", re.IGNORECASE)


def read_flag(name: str, default: bool = False) -> bool:
    value = os.environ.get(name, "").strip().lower() or str(default).lower()
    if value in {"1", "true", "yes", "on"}:
        return True
    if value in {"0", "false", "no", "off"}:
        return False
    raise ImproperlyConfigured(f"{name} must be true or false, not {value!r}.")


def read_count(name: str, default: int) -> int:
    value = os.environ.get(name, "").strip() or str(default)
    if not (value.isdecimal() and 1 <= int(value) <= 1_000_000):
        raise ImproperlyConfigured(f"{name} must be a whole number from 1 to 1000000, not {value!r}.")
    return int(value)


def read_list(name: str) -> list[str]:
    return [item.strip() for item in os.environ.get(name, "").split(",") if item.strip()]


def read_hosts() -> list[str]:
    hosts = read_list("ALLOWED_HOSTS")
    for host in hosts:
        if not HOST_PATTERN.fullmatch(host):
            raise ImproperlyConfigured(
                f"ALLOWED_HOSTS takes names such as jadwal.example.edu, with no scheme or port, not {host!r}."
            )
    return hosts


def read_proxies(default: list[str]) -> list[IPv4Network | IPv6Network]:
    networks = []
    for item in read_list("JADWAL_TRUSTED_PROXIES") or default:
        try:
            networks.append(ip_network(item, strict=False))
        except ValueError:
            raise ImproperlyConfigured(
                f"JADWAL_TRUSTED_PROXIES takes addresses such as 10.0.0.5 or 10.0.0.0/24, not {item!r}."
            ) from None
    return networks


def read_time_zone() -> str:
    name = os.environ.get("JADWAL_TIME_ZONE", "").strip() or "UTC"
    try:
        return ZoneInfo(name).key
    except (KeyError, OSError, ValueError):
        raise ImproperlyConfigured(
            f"JADWAL_TIME_ZONE must be a time zone such as Asia/Jakarta, not {name!r}."
        ) from None


def prepare_data_dir() -> Path:
    folder = Path(os.environ.get("JADWAL_DATA_DIR") or user_data_path("jadwal", appauthor=False))
    folder = folder.expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable(folder, error) from error
    if not os.access(folder, os.W_OK):
        raise ImproperlyConfigured(f"Cannot use {folder} as the data folder: it is read-only.")
    return folder


def read_secret_key(data_dir: Path) -> str:
    """SECRET_KEY, or else a key that is made once and that only its owner can read."""
    if key := os.environ.get("SECRET_KEY"):
        return key
    path = data_dir / KEY_FILE
    try:
        if not path.exists():
            with saving.replacing(path) as file:
                file.write(secrets.token_urlsafe(50).encode())
        return path.read_text().strip()
    except OSError as error:
        raise _unusable(data_dir, error) from error


def _unusable(data_dir: Path, error: OSError) -> ImproperlyConfigured:
    if disk.is_lack_of_room(error):
        return ImproperlyConfigured(disk.full_disk(data_dir))
    return ImproperlyConfigured(f"Cannot use {data_dir} as the data folder: {error.strerror}.")


def read_database(data_dir: Path) -> dict[str, Any]:
    database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": data_dir / "jadwal.sqlite3"}
    if url := os.environ.get("DATABASE_URL"):
        try:
            database = dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
        except ValueError:
            database = {}
        if database.get("ENGINE") not in DATABASE_ENGINES or not database.get("NAME"):
            # The address holds a password, so it stays out of the message.
            raise ImproperlyConfigured("DATABASE_URL must look like postgres://USER:PASSWORD@HOST:PORT/NAME.")
    if database["ENGINE"] == "django.db.backends.sqlite3":
        database["CONN_MAX_AGE"] = 60  # opening the file costs more than a whole cached page
        database["OPTIONS"] = {
            "init_command": "PRAGMA journal_mode=WAL",
            # A deferred transaction that starts writing fails at once when another writes. This one waits.
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
        }
    else:
        _require_driver("psycopg", "DATABASE_URL")
        # Otherwise a host that is gone would hold each request for over two minutes.
        database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
    return database


def read_broker_url(data_dir: Path) -> str:
    if not (url := os.environ.get("REDIS_URL", "").strip()):
        return f"sqla+sqlite:///{data_dir / 'broker.sqlite3'}"
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("redis", "rediss") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not (usable and re.fullmatch(r"/?[0-9]*", parts.path)):
        raise ImproperlyConfigured("REDIS_URL must look like redis://:PASSWORD@HOST:PORT/0.")
    _require_driver("redis", "REDIS_URL")
    if parts.scheme == "rediss":
        return parts._replace(query=urlencode(_verifying(dict(parse_qsl(parts.query))))).geturl()
    return url


def _verifying(options: dict[str, str]) -> dict[str, str]:
    """Celery takes any certificate unless it is told, and also for a spelling that it does not know.

    These spellings mean the same to it and to the health check's redis-py.
    """
    demand = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if demand not in ("required", "optional", "none"):
        raise ImproperlyConfigured("REDIS_URL takes ssl_cert_reqs=required, or none to trust any server.")
    return {"ssl_check_hostname": str(demand != "none").lower(), **options, "ssl_cert_reqs": demand}


def _require_driver(module: str, variable: str) -> None:
    if find_spec(module) is None:
        raise ImproperlyConfigured(
            f"{variable} needs the package {module}. Install Jadwal with its [server] extra."
        )


def read_mail() -> dict[str, Any]:
    """The mail server in EMAIL_URL and the sender in EMAIL_FROM, or nothing when there is none."""
    if not (url := os.environ.get("EMAIL_URL", "").strip()):
        return {}
    try:
        parts = urlsplit(url)
        usual_port = MAIL_PORTS[parts.scheme]
        host, port = parts.hostname, parts.port or usual_port
    except (KeyError, ValueError):
        host = None
    if not host or parts.path.strip("/") or parts.query or parts.fragment:
        # The address holds a password, so it stays out of the message.
        raise ImproperlyConfigured(
            "EMAIL_URL must look like smtp+tls://USER:PASSWORD@HOST:PORT (or smtp+ssl://, or smtp:// for "
            "no encryption), with any / ? or # in the password percent-encoded."
        )
    sender = os.environ.get("EMAIL_FROM", "").strip()
    if "@" not in parseaddr(sender)[1]:
        raise ImproperlyConfigured("With EMAIL_URL, set EMAIL_FROM to the address that mail is sent from.")
    return {
        "host": host,
        "port": port,
        "user": unquote(parts.username or ""),
        "password": unquote(parts.password or ""),
        "scheme": parts.scheme,
        "sender": sender,
    }
