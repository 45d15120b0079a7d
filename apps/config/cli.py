"""The `jadwal` command. Django and Celery load only for the subcommands that need them."""

import argparse
import gettext
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version

from apps.config import disk
from apps.config.folders import ASSETS_DIR
from scheduler import language
from scheduler.cli import add_commands

UNHEALTHY = 1
BAD_INPUT = 2
INTERRUPTED = 130
MOST_PROCESSES = 64


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        # Everything after `manage` is Django's to read, and argparse would claim options such as --help.
        if words[:1] == ["manage"]:
            return run_manage(words[1:])
        arguments = build_parser().parse_args(words)
        follow_locale()
        exit_code: int = arguments.run(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if not (cause := explain_full_disk(error)):
            raise
        print(f"jadwal: {cause}", file=sys.stderr)
        return BAD_INPUT
    return exit_code


def explain_full_disk(error: Exception) -> str | None:
    """Any command may meet one, in a file or in the database, and under any library's name for it."""
    data_dir = getattr(sys.modules.get("apps.config.settings"), "DATA_DIR", None)
    if not disk.is_lack_of_room(error, data_dir):
        return None
    return disk.full_disk(data_dir if data_dir and disk.is_full(data_dir) else "the database or the output")


def follow_locale() -> None:
    """The engine's sentences, in the terminal's language. Only its first choice counts."""
    wanted = next(filter(None, map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))), "C")
    with suppress(FileNotFoundError):
        words = gettext.translation("django", ASSETS_DIR / "locale", wanted.split(":")[:1])
        language.install(words.gettext, words.ngettext)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="jadwal", description="Timetables a university department.")
    parser.add_argument("--version", action="version", version=f"jadwal {version('jadwal')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    serve = commands.add_parser(
        "serve",
        help="run the web server and a worker on this machine",
        description="Brings the database up to date, then runs the web server and a worker on loopback.",
    )
    serve.add_argument("--demo", action="store_true", help="load the examples and print a sign-in link")
    serve.add_argument("--port", type=parse_port, default=8000, metavar="N", help="default: %(default)s")
    add_data_dir(serve)
    serve.set_defaults(run=run_serve)

    web = commands.add_parser(
        "web",
        help="run only the web server, for a deployment",
        description="Runs the web server. It starts no worker, and leaves the database as it is.",
    )
    web.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    web.add_argument("--port", type=parse_port, default=8000, metavar="N", help="default: %(default)s")
    web.add_argument(
        "--processes",
        type=parse_processes,
        default=min(os.cpu_count() or 1, 4),
        metavar="N",
        help="default: one for each core, up to 4",
    )
    web.set_defaults(run=run_web)

    worker = commands.add_parser(
        "worker",
        help="run only a worker, for a deployment",
        description="Solves the runs that the web server queues. Start as many workers as you like.",
    )
    worker.add_argument(
        "--concurrency", type=parse_processes, default=1, metavar="N", help="runs at once (default: 1)"
    )
    worker.add_argument(
        "--check", action="store_true", help="start nothing, and say whether a worker on this host is healthy"
    )
    worker.set_defaults(run=run_worker)

    backup = commands.add_parser(
        "backup",
        help="copy all data to a file",
        description="Copies the database as it is at one moment. The server may keep running.",
    )
    backup.add_argument("file", metavar="FILE", help="such as jadwal.zip, or - for standard output")
    add_data_dir(backup)
    backup.set_defaults(run=run_backup_command, restoring=False)

    restore = commands.add_parser(
        "restore",
        help="load a backup, into SQLite or PostgreSQL",
        description="Loads a backup whole or not at all. Stop the web server and the workers first.",
    )
    restore.add_argument("file", metavar="FILE", help="a backup, or - for standard input")
    restore.add_argument("--replace", action="store_true", help="delete the data that the database has")
    add_data_dir(restore)
    restore.set_defaults(run=run_backup_command, restoring=True)

    add_commands(commands)
    commands.add_parser("manage", help="run one of Django's commands")
    return parser


def add_data_dir(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--data-dir",
        metavar="DIR",
        help="where the database is kept (default: JADWAL_DATA_DIR, or your account's data folder)",
    )


def parse_port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port: give a number up to 65535")
    return int(text)


def parse_processes(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= MOST_PROCESSES):
        raise argparse.ArgumentTypeError(f"give a number from 1 to {MOST_PROCESSES}, not {text!r}")
    return int(text)


def run_serve(arguments: argparse.Namespace) -> int:
    if not set_up_django(arguments.data_dir):
        return BAD_INPUT
    from apps.config.serve import CannotServe, serve

    try:
        serve(port=arguments.port, demo=arguments.demo)
    except CannotServe as error:
        print(f"jadwal: {explain_full_disk(error) or error}", file=sys.stderr)
        return BAD_INPUT
    return 0


def run_web(arguments: argparse.Namespace) -> int:
    if not set_up_django():
        return BAD_INPUT
    from apps.config.web import CannotListen, open_port, serve_web

    try:
        listener = open_port(arguments.host, arguments.port)
    except CannotListen as error:
        print(f"jadwal: {error}", file=sys.stderr)
        return BAD_INPUT
    with listener:
        serve_web(listener, arguments.processes)
    return 0


def run_worker(arguments: argparse.Namespace) -> int:
    if not set_up_django():
        return BAD_INPUT
    from apps.config.health import check_services
    from apps.config.worker import work

    if not arguments.check:
        return work(arguments.concurrency, when_ready=lambda: print("The worker is ready.", flush=True))
    services = check_services(on_this_host=True)
    print(", ".join(f"{name}: {state}" for name, state in services.items()))
    return 0 if set(services.values()) == {"ok"} else UNHEALTHY


def run_backup_command(arguments: argparse.Namespace) -> int:
    if not set_up_django(arguments.data_dir):
        return BAD_INPUT
    from apps.config.backups.archive import Refused
    from apps.config.backups.commands import run_backup, run_restore

    try:
        if arguments.restoring:
            run_restore(arguments.file, replace=arguments.replace)
        else:
            run_backup(arguments.file)
    except Refused as error:
        print(f"jadwal: {error}", file=sys.stderr)
        return BAD_INPUT
    return 0


def run_manage(words: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="jadwal manage", add_help=False, allow_abbrev=False)
    add_data_dir(parser)
    own, words = parser.parse_known_args(words)
    if not set_up_django(own.data_dir):
        return BAD_INPUT
    from django.core.management import execute_from_command_line
    from django.db import OperationalError

    try:
        execute_from_command_line(["jadwal manage", *words])
    except OperationalError as error:
        if "--traceback" in words:
            raise
        cause = explain_full_disk(error) or f"The database cannot be used: {' '.join(str(error).split())}"
        print(f"jadwal: {cause}", file=sys.stderr)
        return BAD_INPUT
    return 0


def set_up_django(data_dir: str | None = None) -> bool:
    """Returns whether the settings could be used, and says why if not."""
    import django
    from django.core.exceptions import ImproperlyConfigured

    if data_dir:
        os.environ["JADWAL_DATA_DIR"] = data_dir
    # Not a default: a value left over from another Django project would have `serve` migrate its database.
    os.environ["DJANGO_SETTINGS_MODULE"] = "apps.config.settings"
    try:
        django.setup()
    except ImproperlyConfigured as error:
        print(f"jadwal: {error}", file=sys.stderr)
        return False
    return True
