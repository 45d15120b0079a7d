"""A FET file as a tree of elements that know their line. Entities are refused."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TypeVar
from xml.parsers import expat

from scheduler.errors import InputError
from scheduler.formats.text import LARGEST_FILE, decode
from scheduler.language import gettext

T = TypeVar("T")

_DEEPEST = 20
_MOST_ELEMENTS = 500_000
_DECLARATION = re.compile(r"(\s*)(?:<\?xml\s[^>]*\?>)?")
_OLD_ENCODING = re.compile(
    rb"""<\?xml[^>]*encoding=["']((?:iso|windows|cp|latin|gb|big5|shift|euc|koi8)[-\w]{0,12})["']""", re.I
)
_OTHER_MODES = re.compile(r"-(ma[0-9]*|algeria[0-9]*|morocco[0-9]*|bp|mathmake)\b")
# FET's versions and constraints spell the same field in several ways.
_SPELLINGS = {
    **{
        f"{use}_{unit}": unit
        for use in ("Preferred", "Preferred_Starting", "Selected")
        for unit in ("Day", "Hour")
    },
    **{f"{record}_Name": record for record in ("Teacher", "Students", "Subject", "Activity_Tag", "Room")},
    "Subject_Tag": "Activity_Tag",
    "Subject_Tag_Name": "Activity_Tag",
    "Subject_Tags_List": "Activity_Tags_List",
    "Preferred_Room": "Room",
    "Preferred_Time": "Preferred_Starting_Time",
    "Adjacent_If_Broken": "Consecutive_If_Same_Day",
    "Number_Of_Students": "Number_of_Students",
}


@dataclass(slots=True, eq=False)
class Element:
    tag: str
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)
    closes_at: int = 0  # the position of its end tag in the document's bytes
    seen: bool = False  # the reader has looked at it

    def error(self, cause: str) -> InputError:
        return InputError.at(
            gettext("line %(line)d (%(tag)s)") % {"line": self.line, "tag": self.tag[:80]}, cause
        )

    def each(self, *path: str) -> list["Element"]:
        found = [self]
        for tag in path:
            found = [child for element in found for child in element.children if child.tag == tag]
            for element in found:
                element.seen = True
        return found

    def optional(self, tag: str) -> "Element | None":
        """None also when it is empty, which is how FET leaves a field out."""
        return next((child for child in self.each(tag) if child.text), None)

    def one(self, tag: str) -> "Element":
        if not (found := self.each(tag)):
            raise self.error(gettext("has no %(tag)s") % {"tag": tag})
        return found[0]

    def number(self, least: int = 0, most: int = 999_999_999) -> int:
        if not re.fullmatch(r"\s*[0-9]{1,9}\s*", self.text) or not least <= int(self.text) <= most:
            cause = gettext('"%(value)s" is not a whole number from %(least)d to %(most)d')
            raise self.error(cause % {"value": self.text[:40], "least": least, "most": most})
        return int(self.text)

    def flag(self, tag: str, default: bool) -> bool:
        if (child := self.optional(tag)) is None:
            return default
        if (word := child.text.strip().lower()) not in ("true", "yes", "1", "false", "no", "0"):
            raise child.error(gettext("must be true or false, not %(found)s") % {"found": child.text[:40]})
        return word in ("true", "yes", "1")

    def among(self, known: Mapping[str, T]) -> T:
        """What this name stands for. FET tells names apart by every space and capital."""
        if self.text not in known:
            raise self.error(gettext('the file lists no "%(name)s"') % {"name": self.text[:200]})
        return known[self.text]


@dataclass(frozen=True)
class Document:
    content: bytes  # in UTF-8, whatever the file was saved in
    root: Element

    def constraints(self) -> list[Element]:
        lists = self.root.each("Time_Constraints_List") + self.root.each("Space_Constraints_List")
        return [one for listed in lists for one in listed.children if one.flag("Active", True)]


def percent_of(constraint: Element) -> float:
    given = constraint.one("Weight_Percentage")
    with suppress(ValueError):
        if 0 <= (percent := float(given.text)) <= 100:
            return percent
    raise given.error(gettext('"%(value)s" is not a percentage') % {"value": given.text[:40]})


def parse(data: bytes) -> Document:
    content = _DECLARATION.sub(r'<?xml version="1.0" encoding="UTF-8"?>\1', _text_of(data), count=1).encode()
    builder = _Builder()
    try:
        builder.parser.Parse(content, True)
    except expat.ExpatError as error:
        place = gettext("line %(line)d") % {"line": error.lineno}
        cause = gettext("this is not valid XML (%(reason)s)") % {"reason": expat.ErrorString(error.code)}
        raise InputError.at(place, cause) from None
    (root,) = builder.open[0].children
    _require_official(root, builder.version)
    return Document(content, root)


def _text_of(data: bytes) -> str:
    """XML says its encoding, so none is guessed: a wrong guess would garble every name."""
    if len(data) > LARGEST_FILE or b"\0" in data:
        return decode(data)  # which reads UTF-16 and UTF-32, or says what is wrong
    try:
        data.decode()  # first, as an editor that saves as UTF-8 leaves the old declaration in place
    except UnicodeDecodeError as error:
        if declared := _OLD_ENCODING.match(data):
            with suppress(LookupError, UnicodeDecodeError):
                return data.decode(declared[1].decode())
        place = gettext("line %(line)d") % {"line": data.count(b"\n", 0, error.start) + 1}
        cause = gettext("this is not in the encoding that the file declares. Save it as UTF-8")
        raise InputError.at(place, cause) from None
    return decode(data)


def _require_official(root: Element, version: str) -> None:
    if root.tag.lower() != "fet":
        raise root.error(gettext("this is not a FET file, which begins <fet>"))
    if re.match(r"[0-4]\.", version):
        raise root.error(gettext("the file is older than FET 5. Open it in a current FET and save it"))
    mode = root.optional("Mode")
    if (mode and mode.text.strip() != "Official") or (not mode and _OTHER_MODES.search(version)):
        cause = gettext("only FET's official mode can be read, and this file is for %(mode)s")
        raise (mode or root).error(cause % {"mode": (mode.text if mode else version)[:40]})


class _Builder:
    def __init__(self) -> None:
        self.open = [Element("", 0)]
        self.version, self.count = "", 0
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._characters
        self.parser.StartDoctypeDeclHandler = self._doctype

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        element = Element(_SPELLINGS.get(tag, tag), self.parser.CurrentLineNumber)
        self.count += 1
        if len(self.open) > _DEEPEST or self.count > _MOST_ELEMENTS:
            raise element.error(gettext("the file is nested too deeply, or has far too many elements"))
        if self.count == 1:
            self.version = attributes.get("version", "")
        self.open[-1].children.append(element)
        self.open.append(element)

    def _end(self, tag: str) -> None:
        self.open.pop().closes_at = self.parser.CurrentByteIndex

    def _characters(self, text: str) -> None:
        if not (element := self.open[-1]).children:
            element.text += text

    def _doctype(self, name: str, system: str | None, public: str | None, has_subset: int) -> None:
        # Old versions of FET write a bare <!DOCTYPE FET>, which can declare nothing.
        if system or public or has_subset:
            place = gettext("line %(line)d") % {"line": self.parser.CurrentLineNumber}
            raise InputError.at(place, gettext("a FET file may not declare entities or a document type"))
