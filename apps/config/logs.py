import logging

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.db import OperationalError

from apps.config import disk


def keep_useful(record: logging.LogRecord) -> bool:
    """Drops what robots cause all day, and gives one line where a trace would add nothing."""
    if record.name == "django.request" and getattr(record, "status_code", None) == 404:
        return False
    error = record.exc_info[1] if record.exc_info else None
    if isinstance(error, DisallowedHost):
        record.exc_info = None
    elif disk.is_lack_of_room(error, settings.DATA_DIR):
        record.msg, record.args, record.exc_info = "%s (the disk is full)", (record.getMessage(),), None
    elif isinstance(error, OperationalError) and type(error.__cause__).__module__.startswith("psycopg"):
        record.msg, record.args = "%s (%s)", (record.getMessage(), " ".join(str(error).split()))
        record.exc_info = None
    return True
