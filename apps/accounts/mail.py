"""Sends plain-text mail through the server that EMAIL_URL names.

    if can_send_mail():
        with Mailer() as mailer:  # one connection for all; raises MailFailure when there is none
            for letter in letters:
                try:
                    mailer.send(letter)
                except LetterFailure: ...  # this one only
                except MailFailure: ...  # the server: the rest would fail too

A failure's text is a sentence for the office. Tests turn mail on with `settings.MAIL_IS_SET_UP = True`.
"""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from email.headerregistry import Address
from itertools import chain
from typing import Self

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage, get_connection
from django.core.validators import validate_email
from django.utils.translation import gettext

from apps.accounts.mail_failures import (
    AddressRefused,
    LetterFailure,
    MailFailure,
    address_refused,
    failure_of,
    reply_in,
)

__all__ = [
    "AddressRefused",
    "Letter",
    "LetterFailure",
    "MailFailure",
    "Mailer",
    "can_send_mail",
    "send_letter",
]

logger = logging.getLogger(__name__)

# Mail goes out while the office waits, well inside a proxy's patience. The rest goes at the next press.
SECONDS_TO_SEND = 25
PAUSES = (1, 2, 3)  # in seconds, between tries. All letters of a mailing share them


@dataclass(frozen=True, kw_only=True)
class Letter:
    to: str
    name: str = ""  # of the recipient
    subject: str
    body: str
    reply_to: str = ""


def can_send_mail() -> bool:
    return settings.MAIL_IS_SET_UP


def send_letter(letter: Letter) -> None:
    with Mailer() as mailer:
        mailer.send(letter)


class Mailer:
    def __enter__(self) -> Self:
        if not can_send_mail():
            raise MailFailure(gettext("No mail server is set up."))
        self._connection, self._pauses = get_connection(), iter(PAUSES)
        self._try(lambda: None)
        return self

    def __exit__(self, *exception: object) -> None:
        self._disconnect()

    def send(self, letter: Letter) -> None:
        try:
            validate_email(letter.to)
            message = EmailMessage(
                subject=_header_text(letter.subject),
                body=letter.body,
                to=[str(Address(_header_text(letter.name), addr_spec=letter.to))],
                reply_to=[letter.reply_to] if letter.reply_to else None,
                headers={"Auto-Submitted": "auto-generated"},
                connection=self._connection,
            )
            self._try(message.send, letter.to)
        except (ValidationError, ValueError) as error:
            logger.warning("Mail was not sent to %r, which is not an address.", letter.to)
            raise address_refused(letter.to) from error

    def _try(self, action: Callable[[], object], email: str = "") -> None:
        """Repeats only what the server has put off. After silence, it may have taken the letter."""
        pauses = chain([0], self._pauses)
        while True:
            try:
                self._connection.open()
                action()
                return
            except (OSError, UnicodeEncodeError) as error:
                reply, failure = reply_in(error), failure_of(error, email)
                cause = f"{type(error).__name__}: {reply or error}"
                logger.warning("Mail%s was not sent: %s", email and f" to {email}", cause)
                if not isinstance(failure, AddressRefused):
                    self._disconnect()  # the server may have hung up, or be waiting in the middle of a letter
                if not (reply and reply.temporary) or (pause := next(pauses, None)) is None:
                    raise failure from error
            time.sleep(pause)

    def _disconnect(self) -> None:
        with suppress(OSError):
            self._connection.close()


def _header_text(text: str) -> str:
    # A line break would start another header, and a mail reader would decode whatever follows "=?".
    return " ".join(text.split()).replace("=?", "= ?")
