"""How long a section's meetings are, and the short way in which people write that."""

import re
from decimal import Decimal
from typing import NamedTuple

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext, override

from apps.catalog.models import Section, Term
from scheduler import records
from scheduler.week import LAST_MINUTE, MOST_PERIODS

# After "3 x", a number from here up is minutes. With no "x", only one too large for periods is.
_FEWEST_IMPLIED_MINUTES = 20
_UNIT = re.compile(r"(?<=\d)\s*(?:minutes?|mins?|menit|mnt|m|['’′])\.?(?![^\W\d])")
_PART = re.compile(r"(?:([0-9]{1,2})x)?([0-9]{1,4})")


class Lengths(NamedTuple):
    """Named as a section's columns are. With neither periods nor minutes, they follow the credits."""

    pattern: tuple[int, ...] = ()
    minutes: tuple[int, ...] = ()
    needs_time: bool = True

    @classmethod
    def of(cls, section: Section | records.Section) -> "Lengths":
        return cls(tuple(section.pattern), tuple(section.minutes), section.needs_time)

    def in_effect(self, credits: Decimal | float, term: Term) -> "Lengths":
        """The meetings that a section has with these lengths."""
        if not self.needs_time:
            return NO_MEETINGS
        if self.pattern or self.minutes:
            return Lengths(tuple(self.pattern), tuple(self.minutes))
        if term.credit_minutes:
            split = records.credits_in_minutes(float(credits), term.longest_meeting, term.credit_minutes)
            return Lengths(minutes=split)
        return Lengths(records.split_credits(float(credits), term.longest_meeting))

    def __str__(self) -> str:
        """'2+1', '100+50 min' or '3 x 50 min'."""
        if not self.needs_time:
            return gettext("No meetings")
        if not self.minutes:
            return records.pattern_text(self.pattern)
        alike = len(self.minutes) > 1 and len(set(self.minutes)) == 1
        lengths = f"{len(self.minutes)} x {self.minutes[0]}" if alike else records.pattern_text(self.minutes)
        return gettext("%(lengths)s min") % {"lengths": lengths}


NO_MEETINGS = Lengths(needs_time=False)


def lengths_in_effect(section: Section, term: Term) -> Lengths:
    return Lengths.of(section).in_effect(section.credits, term)


def read_lengths(text: str) -> Lengths:
    """'2+1' or '2, 1' are periods. '100 min', '100+50' and '3 x 50' are minutes."""
    if not (text := text.strip().casefold()):
        return Lengths()
    if _says_none(text):
        return NO_MEETINGS
    bare, units = _UNIT.subn("", re.sub(r"\s*[x×*]\s*", "x", text))
    parts = [_PART.fullmatch(part) for part in re.split(r"\s*[+,;]\s*|\s+", bare)]
    read = [(int(part[1] or 1), int(part[2]), bool(part[1])) for part in parts if part]
    lengths = tuple(length for count, length, _ in read for _ in range(count))
    if len(read) < len(parts) or len(lengths) > MOST_PERIODS or any(0 in part[:2] for part in read):
        raise _unreadable()
    implied = any(n > MOST_PERIODS or (repeated and n >= _FEWEST_IMPLIED_MINUTES) for _, n, repeated in read)
    if not (units or implied):
        return Lengths(lengths)
    if not units and min(lengths) < _FEWEST_IMPLIED_MINUTES:
        raise _unreadable()  # "100+1" mixes minutes with periods
    if max(lengths) > LAST_MINUTE:
        raise ValidationError(gettext("A meeting cannot be longer than a day."))
    return Lengths(minutes=lengths)


def _says_none(text: str) -> bool:
    if text[0].isdigit():
        return False
    # The page may be in another language than this request, after a switch in another window.
    for language, _name in settings.LANGUAGES:
        with override(language):
            if text in (str(NO_MEETINGS).casefold(), gettext("none"), "-", "\N{EN DASH}"):
                return True
    return False


def _unreadable() -> ValidationError:
    return ValidationError(
        gettext("Write each meeting in periods, such as 2+1, or in minutes, such as 100 min or 3 x 50.")
    )
