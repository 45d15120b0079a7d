"""The address at which others will reach this installation, as far as a request shows it."""

import shlex
import shutil
import sys
from pathlib import Path

from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port


def site_of(request: HttpRequest) -> str:
    return f"{request.scheme}://{request.get_host()}"


def is_local(request: HttpRequest) -> bool:
    """Whether a link made now would open on this computer only."""
    return split_domain_port(request.get_host())[0] in ("localhost", "127.0.0.1", "[::1]")


def manage_command(request: HttpRequest, *words: str) -> str:
    """What to type for a command that prints a link. Only someone at this computer is told its folders."""
    program, options = "jadwal", ["--site", site_of(request)]
    if is_local(request) and request.META.get("REMOTE_ADDR") in ("127.0.0.1", "::1"):
        options += ["--data-dir", str(settings.DATA_DIR)]
        program = shutil.which(program, path=Path(sys.executable).parent) or program
    return shlex.join([program, "manage", *words, *options])
