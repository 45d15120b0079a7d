from django.core.management.base import BaseCommand, CommandParser


class LinkCommand(BaseCommand):
    """Prints a link. With no request at hand, it has to be told the site's address."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--site", default="http://127.0.0.1:8000", metavar="URL", help="default: %(default)s"
        )

    def print_link(self, site: str, path: str) -> None:
        self.stdout.write(site.rstrip("/") + path)
