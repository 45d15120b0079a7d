"""What a lecturer will teach, and whether an answer leaves time for it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext

from apps.availability.answers import Answer
from apps.catalog.lengths import Lengths, lengths_in_effect
from apps.catalog.models import Lecturer, Section, Term
from apps.catalog.record_rows import read_stored
from apps.catalog.wording import describe_listing
from scheduler.language import all_of, classes, minutes, periods
from scheduler.records import Listing
from scheduler.week import LAST_MINUTE, Slot, Week, Weekday, minute_of


class Duty(NamedTuple):
    section: Section
    lengths: Lengths
    pooled: bool  # it may go to someone else

    @property
    def other_names(self) -> str:
        return all_of(map(describe_listing, read_stored(Listing, self.section.also_listed_as)))


class Teaching(NamedTuple):
    """The meetings that a lecturer is sure to have, all in one unit."""

    lengths: Sequence[int] = ()
    in_minutes: bool = False

    @property
    def total(self) -> int:
        return sum(self.lengths)

    @property
    def unit(self) -> Callable[[int], str]:
        return minutes if self.in_minutes else periods

    @property
    def in_words(self) -> str:
        return self.unit(self.total)


def list_duties(lecturer: Lecturer) -> list[Duty]:
    certain = set(lecturer.sections.values_list("pk", flat=True))
    sections = Section.objects.filter(Q(pk__in=certain) | Q(pk__in=lecturer.pooled_sections.all()))
    certain |= set(_pools_of_one(lecturer.term).filter(lecturer=lecturer).values_list("section", flat=True))
    return [
        Duty(section, lengths_in_effect(section, lecturer.term), pooled=section.pk not in certain)
        for section in sections.select_related("course").order_by("course__code", "name")
    ]


def certain_teaching(duties: Sequence[Duty], week: Week) -> Teaching:
    return add_up([duty.lengths for duty in duties if not duty.pooled], week)


def certain_teaching_by_lecturer(term: Term, week: Week) -> dict[int, Teaching]:
    taught = defaultdict(list)
    links = Section.lecturers.through.objects.filter(section__term=term)
    columns = ["lecturer", *(f"section__{name}" for name in ("credits", *Lengths._fields))]
    certain = links.values_list(*columns).union(_pools_of_one(term).values_list(*columns), all=True)
    for lecturer_id, credits, *stored in certain:
        taught[lecturer_id].append(Lengths(*stored).in_effect(credits, term))
    return {lecturer_id: add_up(sections, week) for lecturer_id, sections in taught.items()}


def _pools_of_one(term: Term) -> QuerySet[Any]:
    """The links to lecturers who are alone in a section's pool, and so certain to teach it."""
    alone = term.sections.annotate(members=Count("pool")).filter(members=1)
    return Section.pool.through.objects.filter(section__in=alone.values("pk"))


def add_up(sections: Sequence[Lengths], week: Week, *, always_minutes: bool = False) -> Teaching:
    """Beside meetings in minutes, a period counts as the week's shortest, so that no need is overstated."""
    in_periods = [length for section in sections for length in section.pattern]
    in_minutes = [length for section in sections for length in section.minutes]
    if not (in_minutes or always_minutes):
        return Teaching(in_periods)
    shortest = min((week.interval(slot).minutes for slot in week.slots), default=0)
    return Teaching(in_minutes + [length * shortest for length in in_periods], in_minutes=True)


def time_left(answer: Answer, week: Week, teaching: Teaching) -> int:
    return sum(map(sum, _runs_by_day(week, answer.marks["unavailable"], teaching)))


def describe_shortage(answer: Answer, week: Week, teaching: Teaching) -> str:
    """Why the teaching cannot fit the answer. Empty does not promise that it can."""
    runs = [run for day in _runs_by_day(week, answer.marks["unavailable"], teaching) for run in day]
    if sum(runs) < teaching.total:
        return gettext("Too little time is left: %(left)s for %(needed)s of teaching.") % {
            "left": teaching.unit(sum(runs)),
            "needed": teaching.unit(teaching.total),
        }
    for length in sorted(set(teaching.lengths) - {0}, reverse=True):
        needed, room = sum(other >= length for other in teaching.lengths), sum(run // length for run in runs)
        if room < needed:
            return gettext(
                "Too little unbroken time is left: it holds %(room)d of the %(classes)s "
                "lasting %(length)s or more."
            ) % {"room": room, "classes": classes(needed), "length": teaching.unit(length)}
    return ""


def describe_strain(answer: Answer, week: Week, teaching: Teaching) -> list[str]:
    """The wishes in an answer that cannot be met."""
    sentences = []
    days = sorted(sum(runs) for runs in _runs_by_day(week, answer.marks["unavailable"], teaching))
    if answer.wants_free_day and sum(days[1:]) < teaching.total:
        sentences.append(gettext("The teaching does not fit if a whole day is kept free."))
    elif answer.wants_free_day:
        days = days[1:]
    if answer.daily_limit and sum(min(day, answer.daily_limit) for day in days) < len(teaching.lengths):
        words = {"classes": classes(len(teaching.lengths)), "limit": answer.daily_limit}
        sentences.append(
            gettext("The days that are left cannot hold %(classes)s at %(limit)d a day.") % words
        )
    unwelcome = answer.marks["unavailable"] | answer.marks["avoided"]
    if sum(map(sum, _runs_by_day(week, unwelcome, teaching))) < teaching.total:
        sentences.append(gettext("Some teaching will have to be in periods marked “Rather not”."))
    return sentences


def _runs_by_day(week: Week, without: Collection[Slot], teaching: Teaching) -> list[list[int]]:
    """The lengths of each day's unbroken stretches of open periods, in the unit of the teaching."""
    gone, by_day = week.closed.union(without), []
    for day in week.days:
        slots = (slot for slot in week.slots if slot.day == day)
        runs = [[slot.period for slot in run] for shut, run in groupby(slots, gone.__contains__) if not shut]
        by_day.append(
            [_minutes_in(run, day, week, teaching) if teaching.in_minutes else len(run) for run in runs]
        )
    return by_day


def _minutes_in(run: Sequence[int], day: Weekday, week: Week, teaching: Teaching) -> int:
    """A meeting in minutes may also use the breaks around the periods, and a usual start beyond the bells."""
    bells = week.intervals_on(day)
    starts = [
        (minute_of(start), usual.minutes or max(teaching.lengths))
        for usual in week.usual_starts
        if day in (usual.days or week.days) and usual.minutes in (None, *teaching.lengths)
        for start in (min(usual.times), max(usual.times))
    ]
    opens = min([bells[0].start, *(start for start, _length in starts)])
    closes = min(LAST_MINUTE, max([bells[-1].end, *map(sum, starts)]))
    first, last = run[0], run[-1]
    return (bells[last].start if last < len(bells) else closes) - (
        bells[first - 2].end if first > 1 else opens
    )
