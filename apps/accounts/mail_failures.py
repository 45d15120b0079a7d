"""Who is at fault when a letter does not go: the address, the letter, the moment or the settings.

smtplib's classes do not tell. `SMTPRecipientsRefused` also stands for a busy server and a refused relay.
A failure's text is a sentence for the office.
"""

import re
import smtplib
import ssl
from typing import NamedTuple

from django.utils.translation import gettext

_ENHANCED_STATUS = re.compile(r"[45]\.(\d+\.\d+)")  # RFC 3463: the subject and the detail
_CLOSING, _TOO_LARGE = 421, 552
_LOGIN_CODES = (530, 534, 535, 538)
_ADDRESS_CODES = (501, 550, 551, 552, 553)


class MailFailure(Exception):
    """The letter was not sent."""


class LetterFailure(MailFailure):
    """Other letters may still go."""


class AddressRefused(LetterFailure):
    """The address is wrong, or takes no mail."""


class Reply(NamedTuple):
    code: int
    text: str

    def __str__(self) -> str:
        return f"{self.code} {self.text}"

    @property
    def temporary(self) -> bool:
        return 400 <= self.code < 500

    @property
    def status(self) -> str:
        return match[1] if (match := _ENHANCED_STATUS.match(self.text)) else ""

    @property
    def blames_address(self) -> bool:
        if self.status.startswith(("1.", "2.")):
            return self.status not in ("1.7", "1.8")  # these are about the sender
        about_us = self.status.startswith("7.") or re.search("(?i)relay|authenticat|sender|helo", self.text)
        return self.code in _ADDRESS_CODES and not about_us


def reply_in(error: Exception) -> Reply | None:
    words: str | bytes
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, words = next(iter(error.recipients.values()), (550, ""))
    elif isinstance(error, smtplib.SMTPResponseException):
        code, words = error.smtp_code, error.smtp_error
    else:
        return None
    text = " ".join((words.decode(errors="replace") if isinstance(words, bytes) else words).split())
    return Reply(code, "".join(filter(str.isprintable, text))[:200])


def address_refused(email: str) -> AddressRefused:
    return AddressRefused(gettext("The address %(email)s was refused.") % {"email": email})


def failure_of(error: Exception, email: str = "") -> MailFailure:
    if (reply := reply_in(error)) is None:
        return MailFailure(_connection_fault(error))
    kind, sentence = _refusal(error, reply, email)
    return kind(f"{sentence} {gettext('The mail server said: “%(reply)s”.') % {'reply': reply}}")


def _refusal(error: Exception, reply: Reply, email: str) -> tuple[type[MailFailure], str]:
    about_recipient = isinstance(error, smtplib.SMTPRecipientsRefused)
    about_letter = about_recipient or isinstance(error, smtplib.SMTPDataError)
    words = {"email": email}
    if reply.code in _LOGIN_CODES:
        if isinstance(error, smtplib.SMTPAuthenticationError):
            return MailFailure, _settings(gettext("The mail server refused Jadwal’s user name or password."))
        return MailFailure, _settings(gettext("The mail server wants a login or an encrypted connection."))
    # Postfix puts off a refused relay for ever. It may still take mail for its own campus.
    no_relay = reply.status.startswith("7.") and "relay" in reply.text.lower()
    if about_recipient and (no_relay or not (reply.temporary or reply.blames_address)):
        sentence = gettext("The mail server does not let Jadwal write to %(email)s.")
        return LetterFailure, _settings(sentence % words)
    if reply.temporary and about_letter and reply.code != _CLOSING:
        return LetterFailure, gettext("The mail to %(email)s was put off. Send it again later.") % words
    if reply.temporary:
        return MailFailure, gettext("The mail server is not taking mail just now. Try again later.")
    if about_recipient:
        return AddressRefused, str(address_refused(email))
    if about_letter or reply.code == _TOO_LARGE:
        return LetterFailure, gettext("The message to %(email)s was refused.") % words
    if isinstance(error, smtplib.SMTPSenderRefused):
        return MailFailure, _settings(gettext("The mail server refused the address that Jadwal sends from."))
    return MailFailure, _settings(gettext("The mail server takes no mail from Jadwal."))


def _connection_fault(error: Exception) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        return _settings(gettext("The mail server’s certificate is not trusted, so nothing was sent to it."))
    if isinstance(error, UnicodeError):
        return _settings(gettext("The mail server’s name, user or password has letters that cannot be sent."))
    # smtplib raises its base class when it has no way of logging in that the server has too.
    if (
        isinstance(error, ssl.SSLError | smtplib.SMTPNotSupportedError)
        or type(error) is smtplib.SMTPException
    ):
        return _settings(gettext("The mail server does not offer the encryption or login that is set."))
    return gettext("The mail server cannot be reached.")


def _settings(fault: str) -> str:
    return f"{fault} {gettext('Whoever runs this site should check EMAIL_URL and EMAIL_FROM.')}"
