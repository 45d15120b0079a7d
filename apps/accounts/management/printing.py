from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.db.migrations.executor import MigrationExecutor


class LinkCommand(BaseCommand):
    """Prints a link. With no request at hand, it has to be told the site's address."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--site", default="http://127.0.0.1:8000", metavar="URL", help="default: %(default)s"
        )

    def execute(self, *args: Any, **options: Any) -> str | None:
        _require_tables()
        return super().execute(*args, **options)

    def print_link(self, site: str, path: str) -> None:
        self.stdout.write(site.rstrip("/") + path)


def _require_tables() -> None:
    executor, name = MigrationExecutor(connection), connection.settings_dict["NAME"]
    if not executor.loader.applied_migrations:
        advice = "Give the --data-dir or the DATABASE_URL that the server has."
        raise CommandError(f"The database {name} holds nothing of Jadwal's. {advice}", returncode=2)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise CommandError(f"The database {name} is out of date. Run `jadwal manage migrate`.", returncode=2)
