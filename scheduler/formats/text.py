"""Bytes to text, however the file was saved."""

import codecs
from pathlib import Path

from scheduler.errors import InputError
from scheduler.language import gettext

LARGEST_FILE = 10 * 1024 * 1024
USUAL_IN_THE_WEST = frozenset("áàâãäçéèêëíîïñóôõöúüßÁÀÂÃÄÇÉÈÊÍÑÓÔÕÖÚÜºª°\xa0–’")

# UTF-32's marks come first, because one of them begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        cause = gettext("cannot be read: %(reason)s") % {"reason": error.strerror}
        raise InputError.at("", cause) from None


def require_small(content: bytes) -> None:
    if len(content) > LARGEST_FILE:
        cause = gettext("the file is larger than %(size)d MB") % {"size": LARGEST_FILE >> 20}
        raise InputError.at("", cause)


def is_unicode(content: bytes) -> bool:
    try:
        content.decode(_encoding(content))
    except UnicodeDecodeError:
        return False
    return True


def decode(content: bytes, legacy: str = "cp1252") -> str:
    """Unicode in any of its encodings, or else `legacy`."""
    require_small(content)
    unicode = _encoding(content)
    for encoding in (unicode, legacy) if unicode == "utf-8" else (unicode,):
        try:
            text = content.decode(encoding).lstrip("\ufeff")
        except UnicodeDecodeError:
            continue
        if not text.strip():
            raise InputError.at("", gettext("the file is empty"))
        if "\0" not in text:
            return text
    raise InputError.at("", gettext("this is not a text file. Save it as UTF-8"))


def decode_unasked(content: bytes) -> str:
    """For a reader that cannot ask. What is not Unicode must read as ordinary western European text."""
    text = decode(content)
    if not is_unicode(content):
        require_unmixed(content)
        for offset, letter in enumerate(text):
            if not letter.isascii() and letter not in USUAL_IN_THE_WEST:
                cause = gettext("the file does not say how its letters are encoded. Save it as UTF-8")
                raise InputError.at(line_at(text, offset), cause)
    return text


def require_unmixed(content: bytes) -> None:
    """For a file that is not Unicode. If most of it is UTF-8, any other reading would garble that."""
    as_utf8 = content.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    if len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - broken >= broken:
        cause = gettext("the file is cut short here, or mixes UTF-8 with another encoding. Save it again")
        raise InputError.at(line_at(as_utf8, as_utf8.index("\ufffd")), cause)


def line_at(text: str, offset: int) -> str:
    return gettext("line %(line)d") % {"line": text.count("\n", 0, offset) + 1}


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Both formats begin with a Latin character, whose other byte in UTF-16 is zero.
    if content[1:2] == b"\0":
        return "utf-16-le"
    if content[:1] == b"\0":
        return "utf-16-be"
    return "utf-8"
