"""A record's values in words, for the log and for the page that shows two people's edits side by side."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date, time
from decimal import Decimal
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext

from apps.catalog.lengths import Lengths
from apps.catalog.models import Period, Term
from apps.catalog.record_rows import read_slots, read_stored, week_from_rows
from scheduler.language import all_of, any_of, minutes, number
from scheduler.records import ListedTime, Listing, pattern_text
from scheduler.week import LAST_MINUTE, DayBells, Interval, UsualStarts, Week, clock, minute_of, read_weekday
from scheduler.week import Period as Bell

# Fields that hold a set of slots, as {"Monday": [1, 2]}.
MARK_FIELDS = ("closed", "discouraged", "unavailable", "avoided", "preferred")

Links = Mapping[str, Iterable[Model]]


def week_of(term: Term) -> Week:
    return week_from_rows(term, list(Period.objects.filter(term=term)))


def term_of(record: Model) -> Term:
    term: Term = record if isinstance(record, Term) else record.term  # type: ignore[attr-defined]
    return term


def describe_record(record: Model, links: Links | None = None, *, week: Week | None = None) -> dict[str, str]:
    """Each field's value under its name. `links` stands in for what many-to-many fields have stored."""
    words = {}
    for field in record._meta.concrete_fields:
        if field.primary_key or not field.editable or field.name in ("term", "department"):
            continue
        value = getattr(record, field.name)
        if field.name in MARK_FIELDS and value:
            week = week or week_of(term_of(record))
            words[field.name] = week.describe(read_slots(value, week))
        else:
            words[field.name] = _in_words(field.name, value)
    for link in record._meta.many_to_many:
        if links and link.name in links:
            others = links[link.name]
        else:
            others = getattr(record, link.name).all() if record.pk else []
        words[link.name] = "; ".join(sorted(map(str, others)))
    return words


def describe_bells(bells: Iterable[Bell]) -> str:
    return ", ".join(f"{clock(bell.start)}\N{EN DASH}{clock(bell.end)}" for bell in bells)


def describe_day_bells(bells: DayBells) -> str:
    return f"{all_of(day.label for day in bells.days)}: {describe_bells(bells.periods)}"


def describe_starts(starts: UsualStarts) -> str:
    """'Meetings of 100 minutes tagged lab start on Monday at 07:30 or 09:10'."""
    meetings = gettext("Meetings")
    if starts.minutes:
        meetings = gettext("Meetings of %(length)s") % {"length": minutes(starts.minutes)}
    if starts.tag:
        meetings += " " + gettext("tagged %(names)s") % {"names": starts.tag}
    words = {"days": all_of(day.label for day in starts.days), "hours": any_of(map(clock, starts.times))}
    when = gettext("on %(days)s at %(hours)s") if starts.days else gettext("at %(hours)s")
    return gettext("%(meetings)s start %(when)s") % {"meetings": meetings, "when": when % words}


def describe_listed_time(listed: ListedTime) -> str:
    start = minute_of(listed.start)
    return f"{listed.day.label} {Interval(listed.day, start, min(start + listed.minutes, LAST_MINUTE)).hours}"


def describe_listing(listing: Listing) -> str:
    return f"{listing.key} ({listing.title})" if listing.title else str(listing.key)


_STORED_LISTS: dict[str, tuple[Any, Callable[[Any], str]]] = {
    "day_bells": (DayBells, describe_day_bells),
    "usual_starts": (UsualStarts, describe_starts),
    "listed_times": (ListedTime, describe_listed_time),
    "also_listed_as": (Listing, describe_listing),
}


def _in_words(name: str, value: Any) -> str:
    match value:
        case bool():
            return gettext("yes") if value else gettext("no")
        case _ if value in (None, [], {}):
            return ""
        case list() if name == "pattern":
            return pattern_text(value)
        case list() if name == "minutes":
            return str(Lengths(minutes=tuple(value)))
        case list() if name in _STORED_LISTS:
            kind, describe = _STORED_LISTS[name]
            return "; ".join(map(describe, read_stored(kind, value)))
        case list() if name == "days":
            return ", ".join(read_weekday(day).label for day in value)
        case list():
            return ", ".join(f'"{one}"' if "," in str(one) else str(one) for one in value)
        case Decimal() | float():
            return number(float(value))
        case date():
            return value.isoformat()
        case time():
            return clock(value)
    return str(value)
