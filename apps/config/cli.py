"""The `jadwal` command. Django and Celery load only for the subcommands that need them."""

import os
import sys
from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    os.environ["DJANGO_SETTINGS_MODULE"] = "apps.config.settings"
    from django.core.management import execute_from_command_line

    execute_from_command_line(["jadwal manage", *arguments[1:]])
    return 0
