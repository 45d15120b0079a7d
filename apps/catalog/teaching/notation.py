"""The short ways in which people write section names, joint names and room needs."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator
from itertools import count
from string import ascii_uppercase
from typing import NamedTuple

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext, override

from scheduler.errors import InputError
from scheduler.formats.plain import from_plain
from scheduler.records import Listing

MOST_AT_ONCE = 100
_ENDING = re.compile(r"(.*?)([0-9]{1,6}|[A-Za-z])")


class RoomNeed(NamedTuple):
    needed: bool = True
    type: str = ""

    def __str__(self) -> str:
        return self.type if self.needed else gettext("No room")


def read_room_need(text: str, types: Collection[str]) -> RoomNeed:
    if text not in types:
        # The page may be in another language than this request, after a switch in another window.
        for language, _name in settings.LANGUAGES:
            with override(language):
                if text.casefold() == str(RoomNeed(False)).casefold():
                    return RoomNeed(False)
                if text.casefold() == gettext("Any room").casefold():
                    return RoomNeed()
        text = next((one for one in sorted(types) if one.casefold() == text.casefold()), text)
    return RoomNeed(True, text)


def read_listings(text: str) -> list[Listing]:
    """A line for each name: 'PH101; A; Optics'. The course's name may be left out."""
    listings = []
    for number, line in enumerate(text.splitlines(), 1):
        if not line.strip():
            continue
        cells = [cell.strip() for cell in next(csv.reader([line], delimiter=";", skipinitialspace=True))]
        if not (2 <= len(cells) <= 3 and cells[0] and cells[1]):
            cause = gettext("Write line %(line)d as a code, a section and a name, such as PH101; A; Optics.")
            raise ValidationError(cause % {"line": number})
        try:
            listings.append(from_plain(Listing, dict(zip(("course", "name", "title"), cells, strict=False))))
        except InputError as error:
            words = {"line": number, "cause": error.faults[0].cause}
            raise ValidationError(gettext("A name on line %(line)d %(cause)s.") % words) from None
    return listings


def write_listings(listings: Iterable[Listing]) -> str:
    def quoted(cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if ";" in cell or cell.startswith('"') else cell

    rows = ([listing.course, listing.name, listing.title] for listing in listings)
    return "\n".join("; ".join(map(quoted, filter(None, row))) for row in rows)


def read_section_names(text: str) -> list[str]:
    """'A-D', 'A to D', '01-04', 'K1-K3' or 'A, B, E'. Anything else, such as 'TI-1', is one name."""
    names = [name for part in re.split(r"[,;]", text) if part.strip() for name in _expand(part.strip())]
    if len(names) > MOST_AT_ONCE:
        raise _too_many()
    return list(dict.fromkeys(names))


def _expand(text: str) -> list[str]:
    joint = rf"\s*(?:[-–—…]|\.\.)\s*|\s+(?:to|{re.escape(gettext('to'))})\s+"
    for found in re.finditer(joint, text):
        first, last = _ENDING.fullmatch(text[: found.start()]), _ENDING.fullmatch(text[found.end() :])
        if first and last and (names := _between(first, last)):
            return names
    return [text]


def _between(first: re.Match[str], last: re.Match[str]) -> list[str]:
    stem, start, end = first[1], first[2], last[2]
    if start.isdigit() and end.isdigit() and last[1] in ("", stem):
        if int(end) - int(start) >= MOST_AT_ONCE:
            raise _too_many()
        return [f"{stem}{number:0{len(start)}d}" for number in range(int(start), int(end) + 1)]
    if (start + end).isalpha() and start.isupper() == end.isupper() and last[1] == stem:
        return [stem + chr(letter) for letter in range(ord(start), ord(end) + 1)]
    return []


def _too_many() -> ValidationError:
    return ValidationError(gettext("Add at most %(count)d sections at once.") % {"count": MOST_AT_ONCE})


def next_section_name(names: list[str]) -> str:
    """What follows the last of a course's names: C after B, 03 after 02, and A for its first."""
    last = _ENDING.fullmatch(names[-1]) if names else None
    if last and last[2].isdigit():
        following = (f"{last[1]}{number:0{len(last[2])}d}" for number in count(int(last[2]) + 1))
    else:
        following = (stem + letter for stem in _stems() for letter in ascii_uppercase)
    return next(name for name in following if name not in names)


def _stems() -> Iterator[str]:
    yield ""
    yield from map(str, count(2))
