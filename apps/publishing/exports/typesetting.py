"""Runs Typst in a process that ends, since it keeps all the memory that a document took."""

import json
import logging
import subprocess
import sys
from datetime import datetime
from importlib.resources import files
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from apps.publishing.exports.fonts import fonts_for

logger = logging.getLogger(__name__)

PATIENCE_SECONDS = 300


class NotTypeset(Exception):
    """Typst ran out of time or memory, or could not be started."""


def typeset(template: str, document: dict[str, Any], made_at: datetime) -> bytes:
    """`template` is a file of this package, which reads `document` as JSON. Raises NotTypeset."""
    data = json.dumps(document, ensure_ascii=False)
    job = {
        "template": files(__package__).joinpath(template).read_text("utf-8"),
        "document": data,
        "fonts": fonts_for(data),
        "timestamp": int(made_at.timestamp()),
        "patience": PATIENCE_SECONDS,
        "memory_mb": settings.SOLVER_MEMORY_MB,
    }
    try:
        return subprocess.run(
            [sys.executable, "-P", "-m", "apps.publishing.typst_process"],
            input=json.dumps(job).encode(),
            stdout=subprocess.PIPE,
            timeout=PATIENCE_SECONDS,
            check=True,
        ).stdout
    except (subprocess.SubprocessError, OSError) as error:
        logger.warning("A PDF could not be made: %s", error)
        sentence = _("This PDF could not be made. It may be too large, so try a part of the timetable.")
        raise NotTypeset(sentence) from error
