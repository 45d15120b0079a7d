"""Rebuilds the database as a backup found it and brings it up to date, in one transaction."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

from django.apps import apps
from django.apps.registry import Apps
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management.sql import emit_post_migrate_signal
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Field, JSONField, Model

from apps.config import environment
from apps.config.backups import archive
from apps.config.backups.archive import Manifest, Refused, Table
from apps.config.backups.sequences import set_last_id
from scheduler.formats import saving

# An installation that was started and never used has rows in these.
BOOKKEEPING = {
    "accounts_firststartlink",
    "auth_permission",
    "axes_accessattempt",
    "config_heartbeat",
    "django_content_type",
    "django_migrations",
    "django_session",
}
DAMAGED = "The file is damaged, cut short, or not a backup of Jadwal."


def restore(file: IO[bytes], *, replace: bool) -> Manifest:
    manifest, secret_key, zipped = _open(file)
    # SQLite alters tables only with its checks off, and cannot turn them off inside a transaction.
    with zipped, _installing(secret_key), connection.constraint_checks_disabled(), transaction.atomic():
        tables = _existing_tables()
        if not replace and any(map(_has_rows, tables - BOOKKEEPING)):
            raise Refused(
                "The database has data already. To lose it in favour of the backup's, add --replace."
            )
        _drop(tables)
        models = archive.models_by_table(_migrate_to(set(manifest.migrations)))
        if set(models) != set(manifest.tables):
            raise Refused(DAMAGED)
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SET CONSTRAINTS ALL DEFERRED")  # migrations leave some to be checked at once
        for name, table in manifest.tables.items():
            _load(zipped, models[name], table)
        with _naming("The backup's rows do not fit together"):
            connection.check_constraints()
        _bring_up_to_date()
    return manifest


@contextmanager
def _installing(secret_key: str) -> Iterator[None]:
    """The key is on the disk before the block begins, and only renamed after it, which takes no room."""
    if not secret_key or settings.SECRET_KEY_IS_GIVEN or secret_key == settings.SECRET_KEY:
        yield
        return
    with saving.replacing(settings.DATA_DIR / environment.KEY_FILE) as file:
        file.write(secret_key.encode())
        saving.sync(file)
        yield
    settings.SECRET_KEY = secret_key


def _bring_up_to_date() -> None:
    def settle(action: str, *_: object) -> None:
        # PostgreSQL alters no table whose rows have checks waiting, and no commit comes between migrations.
        if action == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    executor.migrate(executor.loader.graph.leaf_nodes())
    emit_post_migrate_signal(0, False, connection.alias)


def _open(file: IO[bytes]) -> tuple[Manifest, str, ZipFile]:
    try:
        zipped = ZipFile(file)
        text = zipped.read(archive.MANIFEST)
        if (version := archive.Label.model_validate_json(text).version) > archive.VERSION:
            raise Refused(f"The backup is in format {version}, which a later Jadwal wrote. Upgrade first.")
        manifest, names = Manifest.model_validate_json(text), set(zipped.namelist())
        if zipped.testzip() or not names.issuperset(map(archive.member_of, manifest.tables)):
            raise Refused(DAMAGED)
        secret_key = zipped.read(archive.SECRET_KEY).decode() if archive.SECRET_KEY in names else ""
    except (BadZipFile, EOFError, KeyError, OSError, RuntimeError, ValueError, zlib.error) as error:
        raise Refused(DAMAGED) from error
    return manifest, secret_key, zipped


def _existing_tables() -> set[str]:
    """Those of a later release too, so that an upgrade can be undone. Anyone else's are left alone."""
    labels = {"django", *apps.app_configs}
    labels |= {app for app, _ in MigrationRecorder(connection).applied_migrations()}
    prefixes = tuple(f"{label}_" for label in labels)
    return {table for table in connection.introspection.table_names() if table.startswith(prefixes)}


def _has_rows(table: str) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
        return cursor.fetchone() is not None


def _drop(tables: set[str]) -> None:
    with connection.schema_editor() as editor:
        for table in sorted(tables):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})


def _migrate_to(migrations: set[tuple[str, str]]) -> Apps:
    """Returns the models as they then were."""
    executor = MigrationExecutor(connection)
    archive.require_known(migrations, executor.loader, "The backup")
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    plan = [
        (one, backwards)
        for one, backwards in everything
        if (one.app_label, one.name) in migrations or (one.replaces and migrations.issuperset(one.replaces))
    ]
    return executor.migrate(None, plan).apps


def _load(zipped: ZipFile, model: type[Model], table: Table) -> None:
    """By plain SQL, since saving a model would give it today's date."""
    name, by_column = model._meta.db_table, archive.fields_by_column(model)
    if sorted(table.columns) != sorted(by_column):
        raise Refused(DAMAGED)
    quote, fields = connection.ops.quote_name, [by_column[column] for column in table.columns]
    columns, blanks = ", ".join(map(quote, table.columns)), ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quote(name)} ({columns}) VALUES ({blanks})"
    count = 0
    with zipped.open(archive.member_of(name)) as member, connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {quote(name)}")  # what a migration put there is in the backup too
        for count, line in enumerate(member, 1):
            with _naming(f"Line {count} of {archive.member_of(name)} cannot be stored"):
                cursor.execute(
                    insert, [_stored(*pair) for pair in zip(fields, json.loads(line), strict=True)]
                )
    if count != table.rows:
        raise Refused(DAMAGED)
    if table.last_id:
        set_last_id(model, table.last_id)


def _stored(field: "Field[Any, Any]", value: Any) -> Any:
    if value is None or isinstance(field, JSONField):
        return value
    return field.get_db_prep_save(field.to_python(value), connection)


@contextmanager
def _naming(place: str) -> Iterator[None]:
    try:
        yield
    except (DataError, IntegrityError, TypeError, ValidationError, ValueError) as error:
        raise Refused(f"{place}: {str(error).splitlines()[0].rstrip('.')}.") from error
