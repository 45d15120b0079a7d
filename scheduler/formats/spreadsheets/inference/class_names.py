"""What a section's name says of its students: "B", "A2", "III B", "TI-3A", "5RPL-A"."""

import re
from functools import lru_cache
from typing import NamedTuple

from scheduler.formats.spreadsheets.inference.vocabulary import words_of
from scheduler.formats.spreadsheets.words import REMEMBERED, ROMAN

LAST_SEMESTER = 14


class ClassName(NamedTuple):
    semester: int | None = None
    words: tuple[str, ...] = ()  # a programme, a specialisation, a shift or a faith
    letter: str = ""  # or the number that tells parallel classes apart
    half: str = ""


@lru_cache(maxsize=REMEMBERED)
def read_class_name(name: str) -> ClassName:
    words = words_of(re.sub(r"(?<=[a-z]{2})(?=[A-Z]\d?$)", " ", name))
    if len(words) > 1 and words[0] in ROMAN and (len(words[0]) > 1 or not words[1].isdecimal()):
        words[0] = str(ROMAN[words[0]])
    semester = None
    for position, word in enumerate(words):
        followed = position + 1 < len(words) and not words[position + 1].isdecimal()
        if followed and word.isdecimal() and len(word) < 3 and 0 < int(word) <= LAST_SEMESTER:
            semester = int(words.pop(position))
            break
    half = ""
    if len(words) > 1 and _is_letter(words[-2]) and words[-1].isdecimal() and len(words[-1]) == 1:
        half = words.pop()
    if words and (_is_letter(words[-1]) or words[-1].isdecimal()):
        return ClassName(semester, tuple(words[:-1]), words[-1].upper().lstrip("0") or "0", half)
    return ClassName(semester, tuple(words))


def _is_letter(word: str) -> bool:
    return len(word) == 1 and not word.isdecimal()
