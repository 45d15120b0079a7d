"""Days and clock times in a cell, such as "Senin, 07.30 s/d 09.10" or "TTh 1:00-2:20 pm"."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from scheduler.formats.spreadsheets.days import Scheme, coded_days, named_day
from scheduler.formats.spreadsheets.words import ROMAN, excerpt, is_blank, phrases, squeeze, unaccented
from scheduler.language import gettext
from scheduler.week import MOST_PERIODS, Weekday

EARLIEST_HOUR = 6  # with no a.m. or p.m., and no leading zero, an earlier hour is in the afternoon


class Hours(NamedTuple):
    """Minutes from midnight, or the numbers of the first and last period."""

    start: int
    end: int
    numbered: bool = False


class When(NamedTuple):
    day: Weekday | None
    hours: Hours | None


class NotADay(ValueError):
    """The fault is in the day, and not in the hours."""


class TwoDays(ValueError):
    """The hours name another day than the day's cell does."""


_DATES = re.compile(r"\b\d{4}-\d\d-\d\d\b|\b\d\d?/\d\d?/\d{2,4}\b")
_UNTIL = re.compile(r"\bs ?[/.] ?d\b\.?|\b(sd|sampai|hingga|to|until|through|hasta|ate)\b|(?<= )(as?)(?= )")
_ROOM_WORD = r"(?:ruang\w*|r\.|r(?=\d)|lab\w*|gedung|gd|room|sala|sal[oó]n|aula)(?![a-z])"
_ROOM = re.compile(
    rf"(?:(?<=\d)|(?<=wib)|(?<=wita)|(?<=wit))(?:[ ,/]*@ ?|[ ,/]+(?:di )?(?={_ROOM_WORD}))([^\n;]*)"
    rf"|(?<=[\d ])\(({_ROOM_WORD}[^()]*)\)",
    re.IGNORECASE,
)
_TOKEN = re.compile(
    r"""(?P<fraction>\b0[.,]\d{3,}|\b0[.,](?:5|75)\b)
    |(?P<word>\b[2-6]\.?a\b(?!\.?m)|[^\W\d_]+)
    |(?P<clock>(?:(?P<hour>\d\d?)(?:\ ?[:.]\ ?|h|,(?=\d\d?\b))(?P<minute>\d\d?)(?:[:.]\d\d(?!\d*[:.]))?
        |(?P<digits>\d+))(?:\ ?(?P<half>[ap])\.?\ ?m\b\.?|(?P<short>[ap])\b)?)
    |(?P<until>~)|(?P<dash>[-–—−])""",
    re.VERBOSE,
)
_FILLERS = phrases("""wib, wita, wit, jam, pukul, pkl, hari, ke, sesi, dan, and, y, e, de, das, da, las,
    at, from, h, hs, hr, hrs, horas, min, feira, period, periods""")
_UNSET = phrases("""tba, tbd, arr, arranged, by arrangement, online, daring, menyusul, tentatif, menyesuaikan,
    a definir, a combinar, por definir, por asignar, asynchronous, async""")
_WHOLE_DAY = phrases("all day, whole day, sepanjang hari, seharian, todo el dia, dia todo")
_PARTS_OF_DAY = {
    **dict.fromkeys(("morning", "pagi", "manana", "manha"), Hours(0, 12 * 60)),
    **dict.fromkeys(("afternoon", "tarde"), Hours(12 * 60, 18 * 60)),
    **dict.fromkeys(("evening", "malam", "noche", "noite"), Hours(18 * 60, 24 * 60)),
    "siang": Hours(12 * 60, 15 * 60),
    "sore": Hours(15 * 60, 18 * 60),
}


def is_unset(cell: str) -> bool:
    return is_blank(cell) or squeeze(cell) in _UNSET


def has_clock(cell: str) -> bool:
    return re.search(r"\d ?[:.h] ?\d|\d{3}|\d ?[ap]\.?m|\dh", cell, re.IGNORECASE) is not None


def rooms_in(cell: str) -> list[str]:
    """Those written after the times, as in "07:30-10:00 @ GKB 2"."""
    return [(after or bracketed).strip(" ,") for after, bracketed in _ROOM.findall(cell)]


def day_codes(cell: str, *, numbers: bool) -> Iterator[str]:
    """The words of a cell that may be abbreviated days."""
    if is_unset(cell) or named_day(cell) is not None:
        return
    for token in _TOKEN.finditer(_without_remarks(cell)):
        if (word := token["word"]) and word not in _FILLERS and named_day(word) is None:
            yield word
        elif numbers and token["digits"] and not has_clock(cell):
            yield token["digits"]


def _prepared(cell: str) -> str:
    text = re.sub(r"\b([2-6]) ?[ªº°]", r"\1a ", cell)
    return _UNTIL.sub("~", _DATES.sub(" ", unaccented(text)))


def _without_remarks(cell: str) -> str:
    """A room or a remark in brackets is passed over, unless the brackets hold the time itself."""
    text = _ROOM.sub("", _prepared(cell))
    if has_clock(bare := re.sub(r"\([^()]*\)", " ", text)):
        return bare
    return re.sub(r"\b\d\d?(?: ?[-~,] ?\d\d?)* ?(?=\()", " ", text) if has_clock(text) else text


def read_when(days: str, hours: str, scheme: Scheme, *, numbered: bool, loose: bool = False) -> list[When]:
    """Pairs the days and hours of two cells, either of which may hold both. Raises ValueError.

    `numbered` takes bare numbers as periods. `loose` is for availability, where "Mon-Fri" is five
    days and "morning" is a time.
    """
    first = _read_parts(days, scheme, numbered=numbered, loose=loose, is_day=True)
    second = _read_parts(hours, scheme, numbered=numbered, loose=loose, is_day=False)
    own, repeated = ({part for part in parts if isinstance(part, Weekday)} for parts in (first, second))
    if own and repeated and own != repeated:
        raise TwoDays(gettext('"%(time)s" names another day than "%(day)s"') % _both(days, hours))
    runs: list[tuple[list[Weekday], list[Hours]]] = []
    parts = second if repeated else first + second
    days_lead = not parts or isinstance(parts[0], Weekday)
    for part in parts:
        if not runs or (isinstance(part, Weekday) == days_lead and runs[-1][days_lead]):
            runs.append(([], []))
        if isinstance(part, Weekday):
            runs[-1][0].append(part)
        else:
            runs[-1][1].append(part)
    found: list[When] = []
    for on, at in runs:
        if len(on) > 1 and len(at) > 1 and not loose:
            if len(on) != len(at):
                cause = gettext('it is not clear which of "%(time)s" is on which of "%(day)s"')
                raise ValueError(cause % _both(days, hours))
            found += map(When, on, at)
        else:
            found += [When(day, span) for day in on or (None,) for span in at or (None,)]
    return list(dict.fromkeys(found))


def _both(days: str, hours: str) -> dict[str, str]:
    return {"day": excerpt(days or hours), "time": excerpt(hours or days)}


def _read_parts(
    cell: str, scheme: Scheme, *, numbered: bool, loose: bool, is_day: bool
) -> list[Weekday | Hours]:
    if is_unset(cell) or (loose and squeeze(cell) in _WHOLE_DAY):
        return []
    if (day := named_day(cell)) is not None:
        return [day]
    timed = has_clock(cell)
    text = _without_remarks(cell)
    if numbered and not timed and not is_day:
        text = re.sub(r"\b[ivx]+\b", lambda word: str(ROMAN.get(word[0], word[0])), text)
    if not timed and (numbered or is_day):
        text = text.replace(",", " ")
    parts: list[Weekday | Hours] = []
    clocks: list[re.Match[str]] = []
    link = ""
    for token in _TOKEN.finditer(text):
        word = token["word"] or (token["digits"] if is_day and not timed else "")
        if token["until"] or token["dash"]:
            link = token[0]
            continue
        if not word and numbered and not timed:
            _add_period(parts, int(token["digits"] or 0), bool(link), cell)
        elif not word:
            clocks.append(token)
        elif word in _FILLERS and not (word == "h" and is_day and not timed):
            continue
        elif loose and word in _PARTS_OF_DAY:
            parts += [] if timed else [_PARTS_OF_DAY[word]]
        elif days := [day] if (day := named_day(word)) is not None else coded_days(word, scheme):
            last = parts[-1] if parts and not clocks else None
            if isinstance(last, Weekday) and (link == "~" or (link and loose)):
                parts += (Weekday((last + step) % 7) for step in range(1, (days[0] - last) % 7))
            parts += days
        else:
            raise _not_a_day(cell) if is_day and not timed else _not_a_time(cell)
        if len(clocks) == 2:
            parts.append(_span(clocks.pop(0), clocks.pop(), cell))
        link = ""
    if clocks or not parts:
        raise _not_a_day(cell) if is_day and not timed else _not_a_time(cell)
    return parts


def _add_period(parts: list[Weekday | Hours], number: int, linked: bool, cell: str) -> None:
    last = parts[-1] if parts else None
    if not 1 <= number <= MOST_PERIODS or (linked and isinstance(last, Hours) and number < last.end):
        raise ValueError(
            gettext('"%(value)s" is not a run of periods such as 1-3') % {"value": excerpt(cell)}
        )
    if isinstance(last, Hours) and (linked or number == last.end + 1):
        parts[-1] = last._replace(end=number)
    else:
        parts.append(Hours(number, number, numbered=True))


def _span(first: re.Match[str], last: re.Match[str], cell: str) -> Hours:
    start, end = _minutes(first, cell), _minutes(last, cell)
    noon = 12 * 60
    if not _half(first) and _half(last) == "p" and start + noon < end:
        start += noon
    if (
        not _half(last)
        and end <= start < end + noon <= start + 6 * 60
        and end < noon
        and not last[0].startswith("0")
    ):
        end += noon
    if end % 10 == 9 and end < 24 * 60 - 1:
        end += 1  # 0700-0859 counts its last minute
    if end <= start:
        raise ValueError(gettext('"%(value)s" does not end after it starts') % {"value": excerpt(cell)})
    return Hours(start, end)


def _half(token: re.Match[str]) -> str:
    return token["half"] or token["short"] or ""


def _minutes(token: re.Match[str], cell: str) -> int:
    if token["fraction"]:  # a part of a day, as a spreadsheet stores a time
        return min(round(float(token[0].replace(",", ".")) * 24 * 60), 24 * 60 - 1)
    digits = token["digits"] or ""
    if len(digits) > 4:
        raise _not_a_time(cell)
    hour = int(token["hour"] or (digits[:-2] if len(digits) > 2 else digits))
    # The number 7.3 was typed as 7.30.
    minute = int((token["minute"] or (digits[-2:] if len(digits) > 2 else "0")).ljust(2, "0"))
    if hour > 23 or minute > 59:
        raise _not_a_time(cell)
    if _half(token) and hour <= 12:
        hour = hour % 12 + (12 if _half(token) == "p" else 0)
    elif hour < EARLIEST_HOUR and not token[0].startswith("0"):
        hour += 12
    return hour * 60 + minute


def _not_a_day(cell: str) -> ValueError:
    return NotADay(gettext('"%(value)s" is not a day of the week') % {"value": excerpt(cell)})


def _not_a_time(cell: str) -> ValueError:
    cause = gettext('"%(value)s" is not a start and an end, such as 07:30-09:10')
    return ValueError(cause % {"value": excerpt(cell)})
