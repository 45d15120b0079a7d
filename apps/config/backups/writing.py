"""Copies the database as it is at one moment, while others go on using it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import BinaryField, JSONField, Model, TextField
from django.db.models.functions import Cast
from django.utils import timezone

from apps.config.backups import archive
from apps.config.backups.archive import Manifest, Refused, Table
from apps.config.backups.sequences import read_last_id
from scheduler.formats import saving

ROWS_AT_ONCE = 20


def back_up_to(path: Path) -> Manifest:
    """The file appears whole or not at all, and only its owner can read it."""
    if path.exists() and not _is_backup(path):
        raise Refused(f"{path} exists and is not a backup. Choose another name.")
    with saving.replacing(path) as file:
        return write_backup(file)


def write_backup(file: IO[bytes]) -> Manifest:
    with _snapshot():
        # The models are those of the migrations applied, so a new release can back up before it migrates.
        loader = MigrationLoader(connection)
        applied = _applied_migrations(loader)
        models = archive.models_by_table(loader.project_state(applied).apps)
        with ZipFile(file, "w", ZIP_DEFLATED) as zipped:
            manifest = Manifest(
                format="jadwal-backup",
                version=archive.VERSION,
                jadwal=version("jadwal"),
                made_at=timezone.now().isoformat(timespec="seconds"),
                key_fingerprint=archive.fingerprint(settings.SECRET_KEY),
                migrations=applied,
                tables={table: _write_table(zipped, model) for table, model in sorted(models.items())},
            )
            if not settings.SECRET_KEY_IS_GIVEN:
                # Nobody else knows this key, and personal links are worked out from it.
                zipped.writestr(archive.SECRET_KEY, settings.SECRET_KEY)
            zipped.writestr(archive.MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def _is_backup(path: Path) -> bool:
    if path.is_file():
        with suppress(BadZipFile, KeyError, ValueError), ZipFile(path) as zipped:
            return bool(archive.Label.model_validate_json(zipped.read(archive.MANIFEST)))
    return False


@contextmanager
def _snapshot() -> Iterator[None]:
    """By hand, since `atomic` would take SQLite's write lock and keep everyone else from saving."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield


def _applied_migrations(loader: MigrationLoader) -> list[tuple[str, str]]:
    applied = set(loader.applied_migrations or ())
    if not any(app == "accounts" for app, _ in applied):
        raise Refused("The database holds nothing of Jadwal's. Check --data-dir or DATABASE_URL.")
    archive.require_known(applied, loader, "The database")
    return sorted(applied & set(loader.graph.nodes))


def _write_table(zipped: ZipFile, model: type[Model]) -> Table:
    fields = archive.fields_by_column(model)
    # JSON is copied as text, which keeps a JSON null apart from no value.
    values = [
        Cast(one.name, TextField()) if isinstance(one, JSONField) else one.attname for one in fields.values()
    ]
    entry = ZipInfo(archive.member_of(model._meta.db_table), timezone.localtime().timetuple()[:6])
    entry.compress_type = ZIP_DEFLATED
    holds_files = any(isinstance(one, BinaryField) for one in fields.values())  # of up to 10 MB each
    at_once, count = 1 if holds_files else ROWS_AT_ONCE, 0
    with zipped.open(entry, "w", force_zip64=True) as member:
        for row in model._base_manager.order_by("pk").values_list(*values).iterator(at_once):
            member.write(json.dumps(row, default=archive.as_text).encode() + b"\n")
            count += 1
    return Table(columns=list(fields), rows=count, last_id=read_last_id(model))
