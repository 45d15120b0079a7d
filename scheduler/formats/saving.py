"""Writing files that appear whole or not at all."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from glob import escape
from pathlib import Path
from secrets import token_hex
from typing import IO

_ABANDONED_AFTER_SECONDS = 3600


@contextmanager
def replacing(path: Path, mode: int = 0o600) -> Iterator[IO[bytes]]:
    """The file takes the path's place if the block ends well. By default only its owner can read it."""
    prefix, suffix = f".{path.name[:50]}.", ".partial"
    for earlier in path.parent.glob(f"{escape(prefix)}*{suffix}"):  # of a process that was killed
        with suppress(OSError):
            if time.time() - earlier.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                earlier.unlink()
    draft = path.with_name(f"{prefix}{token_hex(4)}{suffix}")
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            sync(file)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def sync(file: IO[bytes]) -> None:
    """Some file systems say only now that there is no room."""
    file.flush()
    os.fsync(file.fileno())
