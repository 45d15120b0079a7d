"""Weekdays and bells from FET's labels, which may say anything."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import time
from itertools import pairwise

from scheduler.week import Period, Weekday

# From Monday on.
_WEEKS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "senin selasa rabu kamis jumat sabtu minggu",
    "isnin selasa rabu khamis jumaat sabtu ahad",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miércoles jueves viernes sábado domingo",
    "segunda terça quarta quinta sexta sábado domingo",
    "lunedì martedì mercoledì giovedì venerdì sabato domenica",
    "luni marți miercuri joi vineri sâmbătă duminică",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "pazartesi salı çarşamba perşembe cuma cumartesi pazar",
    "الاثنين الثلاثاء الأربعاء الخميس الجمعة السبت الأحد",
    "دوشنبه سهشنبه چهارشنبه پنجشنبه جمعه شنبه یکشنبه",
)
_CLOCK = re.compile(r"(?<!\d)(\d{1,2})[:.h](\d\d)(?!\d)")
_NOON, _MIDNIGHT = 12 * 60, 24 * 60


def weekdays_of(labels: Sequence[str]) -> tuple[Weekday, ...] | None:
    """None unless most labels name a day. A misspelt one takes its place among the others."""
    readings = ([_day_named(label, week.split()) for label in labels] for week in _WEEKS)
    days = max(readings, key=lambda reading: len(set(reading) - {None}))
    named = {position: day for position, day in enumerate(days) if day is not None}
    if len(set(named.values())) == len(labels):
        return tuple(map(Weekday, named.values()))
    firsts = {(day - position) % 7 for position, day in named.items()}
    if len(firsts) == 1 and 2 * len(named) > len(labels):
        first = firsts.pop()
        return tuple(Weekday((first + step) % 7) for step in range(len(labels)))
    return None


def _day_named(label: str, names: list[str]) -> int | None:
    word, spelt = _letters(label), [_letters(name) for name in names]
    if word in spelt:
        return spelt.index(word)
    alike = [day for day, name in enumerate(spelt) if name.startswith(word) or word.startswith(name)]
    return alike[0] if len(alike) == 1 and len(word) > 1 else None


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, unicodedata.normalize("NFKD", text.casefold())))


def bells_of(labels: Sequence[str]) -> tuple[Period, ...] | None:
    """None unless every label has a time. A period with no end runs until the next one starts."""
    clocks = [[int(hour) * 60 + int(minute) for hour, minute in _CLOCK.findall(label)] for label in labels]
    if all(re.fullmatch(r"\s*\d{1,2}\s*", label) for label in labels) and int(labels[0]) >= 6:
        clocks = [[int(label) * 60] for label in labels]
    if not all(clocks):
        return None
    starts: list[int] = []
    for first, *_ in clocks:
        starts.append(_after(starts[-1] if starts else -1, first))
    if any(later <= earlier for earlier, later in pairwise(starts)) or starts[-1] >= _MIDNIGHT - 1:
        return None
    last_length = starts[-1] - starts[-2] if len(starts) > 1 else 60
    periods = []
    for start, following, (_, *ends) in zip(starts, [*starts[1:], None], clocks, strict=True):
        end = _after(start, ends[0]) if ends else 0
        if not start < end <= (following or _MIDNIGHT):
            end = following or start + last_length
        periods.append(Period(time(*divmod(start, 60)), time(*divmod(min(end, _MIDNIGHT - 1), 60))))
    return tuple(periods)


def _after(earlier: int, minutes: int) -> int:
    """1:30 after 12:30 is in the afternoon."""
    return minutes + _NOON if minutes < earlier and minutes < 8 * 60 else minutes
