"""The secrets in links. All begin alike, which is how the log knows one wherever it turns up."""

import hashlib
import logging
import re
import secrets

PREFIX = "jdw_"
_TOKEN = re.compile(rf"{PREFIX}[\w-]+", re.IGNORECASE)


def new_token() -> str:
    return PREFIX + secrets.token_hex(20)


def hash_token(token: str) -> str:
    # A token is 160 random bits, so unlike a password it needs no salt and no slow hash.
    return hashlib.sha256(token.encode()).hexdigest()


class TokenHidingFormatter(logging.Formatter):
    """Works on the finished entry, so a traceback is covered too."""

    def format(self, record: logging.LogRecord) -> str:
        return _TOKEN.sub("[token]", super().format(record))
