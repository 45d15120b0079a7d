"""Numbers, lists and names in a cell. Each reader raises ValueError with the cause."""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from scheduler.fields import LONGEST_NAME
from scheduler.formats.spreadsheets.words import (
    REMEMBERED,
    ROMAN,
    excerpt,
    flat,
    fold,
    is_blank,
    phrases,
    squeeze,
)
from scheduler.language import gettext
from scheduler.week import LAST_MINUTE, MOST_PERIODS

_NUMBER = r"\d{1,4}(?:[.,]\d+)?"
_UNIT = re.compile(r"\s*(sks|cr[eé]d\w*|cr|units?|ects|hrs?|hours?)\b\.?|\*", re.IGNORECASE)
_YES = phrases("yes, y, true, 1, ya, iya, si, sim")
_NO = phrases("no, n, false, 0, tidak, nao")
_NO_MEETINGS = phrases("none, no meetings, tidak ada, tanpa pertemuan, ninguna, nenhuma")
_IN_MINUTES = re.compile(
    r"(\d{1,4}(?: ?\+ ?\d{1,4})*) ?(?:min|mins|minutes|menit|mnt|minutos|['′])\.?", re.IGNORECASE
)
_ORDINAL_WORDS = """first primer primero primeiro pertama, second segundo kedua,
    third tercer tercero terceiro ketiga, fourth cuarto quarto keempat, fifth quinto kelima,
    sixth sexto keenam, seventh septimo setimo ketujuh, eighth octavo oitavo kedelapan, ninth noveno nono,
    tenth decimo"""
_ORDINALS = {word: at for at, words in enumerate(_ORDINAL_WORDS.split(","), 1) for word in words.split()}
_ORDINAL_MARK = r"\.? ?(?:[º°ªo]|st|nd|rd|th|er|[drtmvn]o)\.?(?: .*)?"
_NOWHERE = phrases("tba, tbd, belum ada, menyusul, a definir, por definir, por asignar, sin asignar, 0")
_ONLINE = re.compile(
    r"(kuliah|kelas)?(online|daring|virtual|zoom(meeting)?|gmeet|googlemeet|elearning|remot[eoa]|enlinea|ead)"
)
_SEATS_IN_NAME = re.compile(
    r"\s*[(\[]\s*(?:(?:kap|cap|cupo|seats)\w*[\s.:=]*(\d{1,4})\s*[^\W\d]*"
    r"|(\d{1,4})\s*(?:kursi|orang|org|mhs|seats|lugares|alumnos|pax)|([1-9]\d|[1-3]\d0)[mf]?)\s*[)\]]$",
    re.IGNORECASE,
)


class Credits(NamedTuple):
    amount: float
    doubtful: bool = False  # written as 2-1 or 2/1, which are usually parts, and may be a range or a share


class Lengths(NamedTuple):
    """Named as a section's fields. With neither periods nor minutes, the meetings follow the credits."""

    pattern: tuple[int, ...] = ()
    minutes: tuple[int, ...] = ()
    needs_time: bool = True


class Venue(NamedTuple):
    name: str | None
    seats: int | None = None
    online: bool = False


def read_name(cell: str) -> str:
    if len(cell) > LONGEST_NAME:
        raise ValueError(gettext("is longer than %(count)d characters") % {"count": LONGEST_NAME})
    return flat(cell)


def read_amount(cell: str) -> float:
    text = _UNIT.sub("", unicodedata.normalize("NFKC", cell)).strip()
    if (
        not re.fullmatch(rf"{_NUMBER}([eE][-+]0\d)?", text)
        or (amount := round(float(text.replace(",", ".")), 2)) > 1000
    ):
        raise ValueError(gettext('"%(value)s" is not a number such as 3 or 1.5') % {"value": excerpt(cell)})
    return amount


@lru_cache(maxsize=REMEMBERED)
def read_credits(cell: str) -> Credits:
    """3, "3 SKS", "1,5", "2+1", "3 (2-1)", "2T+1P", and the date that a spreadsheet made of 2-1."""
    text = _UNIT.sub("", cell).strip()
    if total := re.fullmatch(rf"({_NUMBER}) ?[(\[=].*|\(.*\) ?=? ?({_NUMBER})", text):
        return Credits(read_amount(total[1] or total[2]))
    if date := re.fullmatch(r"\d{4}-0(\d)-0(\d)", text):
        return Credits(int(date[1]) + int(date[2]), doubtful=True)
    text = re.sub(r"(?i)(?<=\d[TPLK]),? (?=\d)|(?<=\d)[,;]? (?=[TPLK][:=]? ?\d)", "+", text)
    text = re.sub(r"[()]|(?<![^\W\d])[TPLK](?![^\W\d])[:=]?", "", text, flags=re.IGNORECASE).strip()
    if re.fullmatch(rf"{_NUMBER}( ?[-+/–] ?{_NUMBER}){{1,3}}", text):
        parts = [read_amount(part) for part in re.findall(_NUMBER, text)]
        return Credits(
            read_amount(f"{sum(parts):.2f}"), doubtful="+" not in text and sum(map(bool, parts)) > 1
        )
    return Credits(read_amount(text if re.fullmatch(_NUMBER, text) else cell))


def read_count(cell: str) -> int:
    if re.fullmatch(r"\d{1,4}( ?\+ ?\d{1,4}){1,5}", cell):  # this year's students, and those who repeat
        return sum(map(int, cell.split("+")))
    found = re.fullmatch(r"[±~]? ?(\d{1,5})(?:[.,]00?)?(?: ?[^\W\d]+\.?)?", cell)
    if not found:
        raise ValueError(gettext('"%(value)s" is not a whole number') % {"value": excerpt(cell)})
    return int(found[1])


def read_year(cell: str) -> int:
    if (spelt := _ORDINALS.get(fold(cell).partition(" ")[0])) and not any(map(str.isdecimal, cell)):
        return spelt
    found = re.fullmatch(
        rf"(?:[^\W\d]+\.? )?(\d\d?|[ivx]+)(?:\.0|{_ORDINAL_MARK}|[ /-]?[a-h]| .*)?",
        cell.lower(),
    )
    number = ROMAN.get(found[1], found[1]) if found else 0
    if not str(number).isdecimal() or not 1 <= int(number) <= 20:
        raise ValueError(gettext('"%(value)s" is not a number from 1 to 20') % {"value": excerpt(cell)})
    return int(number)


def read_pattern(cell: str) -> tuple[int, ...]:
    lengths = tuple(map(int, cell.split("+"))) if re.fullmatch(r"\d\d?( ?\+ ?\d\d?)*", cell) else ()
    if not lengths or not all(1 <= length <= MOST_PERIODS for length in lengths):
        raise ValueError(gettext('"%(value)s" is not a pattern such as 2+1') % {"value": excerpt(cell)})
    return lengths


def read_lengths(cell: str) -> Lengths:
    """ "2+1" in periods, "100+50 min", or "none"."""
    if squeeze(cell) in _NO_MEETINGS:
        return Lengths(needs_time=False)
    if not (found := _IN_MINUTES.fullmatch(cell)):
        return Lengths(read_pattern(cell))
    minutes = tuple(map(int, found[1].split("+")))
    if not all(1 <= length <= LAST_MINUTE for length in minutes):
        raise ValueError(gettext('"%(value)s" is not a pattern such as 2+1') % {"value": excerpt(cell)})
    return Lengths(minutes=minutes)


def is_lengths(cell: str) -> bool:
    in_periods = re.fullmatch(r"\d\d?( ?\+ ?\d\d?)*", cell)
    return bool(in_periods or _IN_MINUTES.fullmatch(cell)) or squeeze(cell) in _NO_MEETINGS


def read_flag(cell: str) -> bool:
    if squeeze(cell) not in _YES | _NO:
        raise ValueError(gettext('"%(value)s" is neither yes nor no') % {"value": excerpt(cell)})
    return squeeze(cell) in _YES


def read_email(cell: str) -> str:
    """The first, where there are several."""
    first = re.split(r" ?[;,/] ?| ", re.sub(r"(?i)^mailto:|^[^<@]*<|>$", "", cell))[0]
    if not re.fullmatch(r"[\w.+'%&=-]+@[\w-]+(\.[\w-]+)+", read_name(first)):
        raise ValueError(gettext('"%(value)s" is not an email address') % {"value": excerpt(cell)})
    return first


def read_list(cell: str, known: Container[str] = (), *, commas: bool = True) -> list[str]:
    if flat(cell) in known:
        return [flat(cell)]
    parts = cell.split("\n") if "\n" in cell else cell.split(";")
    if commas:
        parts = [bit for part in parts for bit in ([part] if part.strip() in known else part.split(","))]
    return [read_name(part.strip(" ;")) for part in parts if not is_blank(part.strip(" ;"))]


@lru_cache(maxsize=REMEMBERED)
def read_venue(cell: str) -> Venue:
    if is_blank(cell) or squeeze(cell) in _NOWHERE:
        return Venue(None)
    if _ONLINE.fullmatch(squeeze(cell)):
        return Venue(None, online=True)
    if (seats := _SEATS_IN_NAME.search(name := read_name(cell))) and seats.start():
        return Venue(name[: seats.start()], int(seats[1] or seats[2] or seats[3]))
    return Venue(name)
