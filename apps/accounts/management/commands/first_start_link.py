from typing import Any

from django.core.management.base import CommandError

from apps.accounts.departments import issue_first_start_link
from apps.accounts.management.printing import LinkCommand


class Command(LinkCommand):
    help = "Prints the link that creates the first account and department. It works once, within a day."

    def handle(self, *, site: str, **options: Any) -> None:
        if (path := issue_first_start_link()) is None:
            raise CommandError(
                "There is an account already. To get into it, use password_link.", returncode=2
            )
        self.print_link(site, path)
