"""Public answers, kept in each web process's memory under the stamp of what is published.

A request reads the stamp from the database and nothing else. Publishing changes the stamp, so every process
answers from the new release at once, and nothing has to be told to forget.
"""

import gzip
import hashlib
import threading
from collections.abc import Callable
from dataclasses import dataclass
from http import HTTPStatus

from cachetools import LRUCache, cached
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.middleware.gzip import re_accepts_gzip
from django.utils.http import content_disposition_header, parse_etags
from django.utils.translation import get_language

MOST_BYTES = 64 * 1024 * 1024
ENTRY_BYTES = 1024  # what an entry takes besides its content


@dataclass(frozen=True)
class Answer:
    content: bytes
    content_type: str = "text/html; charset=utf-8"
    filename: str = ""
    status: int = HTTPStatus.OK


@dataclass(frozen=True)
class Entry:
    answer: Answer
    zipped: bytes  # empty for a format that is compressed already
    etag: str

    @property
    def size(self) -> int:
        return len(self.answer.content) + len(self.zipped) + ENTRY_BYTES


def _build_entry(key: bytes, build: Callable[[], Answer]) -> Entry:
    answer = build()
    text = answer.content_type.startswith(("text/", "application/json"))
    zipped = gzip.compress(answer.content, compresslevel=6, mtime=0) if text else b""
    return Entry(answer, zipped, f'"{hashlib.sha256(answer.content).hexdigest()[:32]}"')


_entries: LRUCache[bytes, Entry] = LRUCache(MOST_BYTES, getsizeof=lambda entry: entry.size)
_guard = threading.Condition()
# The condition makes a crowd that asks for a new page wait while one of them builds it.
_page_entry = cached(_entries, key=lambda key, build: key, condition=_guard)(_build_entry)
# A crowd that waited here for a document would hold every thread. `documents` limits how many may wait.
_document_entry = cached(_entries, key=lambda key, build: key, lock=_guard)(_build_entry)


def look_up(address: str) -> tuple[object, int | None] | None:
    """A publication's stamp and its release's id. The ORM would take longer to write this than to run it."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT stamp, release_id FROM publishing_publication WHERE address = %s", [address])
        row = cursor.fetchone()
    return (row[0], row[1]) if row else None


def respond(
    request: HttpRequest, key: tuple[object, ...], build: Callable[[], Answer], *, document: bool = False
) -> HttpResponse:
    """`key` holds everything but the language that the answer depends on."""
    find = _document_entry if document else _page_entry
    entry = find(hashlib.sha256(ascii((get_language(), key)).encode()).digest(), build)
    answer = entry.answer
    # "no-cache" lets browsers and proxies keep a copy, and has them ask each time whether it still holds.
    headers = {"Cache-Control": "public, no-cache", "Vary": "Accept-Encoding"}
    if answer.status == HTTPStatus.OK:
        headers["ETag"] = f"W/{entry.etag}"  # weak, because it stands for the compressed form too
        held = {tag.removeprefix("W/") for tag in parse_etags(request.META.get("HTTP_IF_NONE_MATCH", ""))}
        if held & {entry.etag, "*"}:
            unchanged = HttpResponse(status=HTTPStatus.NOT_MODIFIED, headers=headers)
            del unchanged["Content-Type"]
            return unchanged
    if answer.filename:
        shown = answer.content_type == "application/pdf"
        headers["Content-Disposition"] = content_disposition_header(not shown, answer.filename) or ""
    content = answer.content
    if entry.zipped and re_accepts_gzip.search(request.META.get("HTTP_ACCEPT_ENCODING", "")):
        content, headers["Content-Encoding"] = entry.zipped, "gzip"
    return HttpResponse(content, answer.content_type, answer.status, headers=headers)
