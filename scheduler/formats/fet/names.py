"""FET's names are any text. Ours are one short line, and must stay different once tidied."""

import re
from collections.abc import Iterable

from scheduler.fields import LONGEST_NAME
from scheduler.formats.fet.document import Element
from scheduler.language import gettext


def tidy(text: str) -> str:
    return re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text).strip()[: LONGEST_NAME - 10].strip()


class Namer:
    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._last_number: dict[str, int] = {}

    def unique(self, text: str) -> str:
        name = base = tidy(text) or "?"
        while name in self._taken:
            self._last_number[base] = self._last_number.get(base, 1) + 1
            name = f"{base} ({self._last_number[base]})"
        self._taken.add(name)
        return name


def listed_once(names: Iterable[Element]) -> list[str]:
    texts: dict[str, None] = {}
    for name in names:
        if name.text in texts:
            raise name.error(gettext('"%(name)s" is listed twice') % {"name": name.text[:LONGEST_NAME]})
        texts[name.text] = None
    return list(texts)


def our_names(texts: Iterable[str], *, semicolons: bool = True) -> dict[str, str]:
    namer = Namer()
    return {text: namer.unique(text if semicolons else text.replace(";", ",")) for text in texts}
