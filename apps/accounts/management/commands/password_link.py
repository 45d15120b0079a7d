from typing import Any

from django.core.management.base import CommandError, CommandParser

from apps.accounts.colleagues import find_account
from apps.accounts.management.printing import LinkCommand
from apps.accounts.passwords import issue_password_link


class Command(LinkCommand):
    help = "Prints a link on which one person can set a new password. It works once, within a day."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email", help="the address with which they sign in")
        super().add_arguments(parser)

    def handle(self, *, email: str, site: str, **options: Any) -> None:
        if (user := find_account(email.strip())) is None:
            raise CommandError(f"No account has the address {email}.", returncode=2)
        self.print_link(site, issue_password_link(user))
