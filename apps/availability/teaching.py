"""What a lecturer will teach, and whether an answer leaves time for it."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import groupby
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext

from apps.availability.answers import Answer
from apps.catalog.models import Lecturer, Section, Term
from scheduler.language import classes, periods
from scheduler.records import pattern_text, split_credits
from scheduler.week import Slot, Week


class Duty(NamedTuple):
    section: Section
    lengths: tuple[int, ...]  # of its meetings
    pooled: bool  # it may go to someone else

    @property
    def pattern(self) -> str:
        return pattern_text(self.lengths)


def list_duties(lecturer: Lecturer) -> list[Duty]:
    certain = set(lecturer.sections.values_list("pk", flat=True))
    sections = Section.objects.filter(Q(pk__in=certain) | Q(pk__in=lecturer.pooled_sections.all()))
    return [
        Duty(one, _lengths(one.pattern, float(one.credits), lecturer.term), pooled=one.pk not in certain)
        for one in sections.select_related("course").order_by("course__code", "name")
    ]


def certain_meetings(duties: Sequence[Duty]) -> list[int]:
    return [length for duty in duties if not duty.pooled for length in duty.lengths]


def certain_meetings_by_lecturer(term: Term) -> dict[int, list[int]]:
    meetings: dict[int, list[int]] = defaultdict(list)
    links = Section.lecturers.through.objects.filter(section__term=term)
    for lecturer_id, pattern, credits in links.values_list(
        "lecturer", "section__pattern", "section__credits"
    ):
        meetings[lecturer_id] += _lengths(pattern, float(credits), term)
    return meetings


def _lengths(pattern: Sequence[int], credits: float, term: Term) -> tuple[int, ...]:
    return tuple(pattern) or split_credits(credits, term.longest_meeting)


def describe_shortage(answer: Answer, week: Week, meetings: Sequence[int]) -> str:
    """Why meetings of these lengths cannot fit the answer. Empty does not promise that they can."""
    runs = [run for day in _runs_by_day(week, answer.marks["unavailable"]) for run in day]
    if sum(runs) < sum(meetings):
        return gettext("Too little time is left: %(left)s for %(needed)s of teaching.") % {
            "left": periods(sum(runs)),
            "needed": periods(sum(meetings)),
        }
    for length in sorted(set(meetings), reverse=True):
        needed, room = sum(one >= length for one in meetings), sum(run // length for run in runs)
        if room < needed:
            return gettext(
                "Too little unbroken time is left: it holds %(room)d of the %(classes)s "
                "lasting %(length)s or more."
            ) % {"room": room, "classes": classes(needed), "length": periods(length)}
    return ""


def describe_strain(answer: Answer, week: Week, meetings: Sequence[int]) -> list[str]:
    """The wishes in an answer that cannot be met."""
    sentences = []
    days = sorted(sum(runs) for runs in _runs_by_day(week, answer.marks["unavailable"]))
    if answer.wants_free_day and sum(days[1:]) < sum(meetings):
        sentences.append(gettext("The teaching does not fit if a whole day is kept free."))
    elif answer.wants_free_day:
        days = days[1:]
    if answer.daily_limit and sum(min(day, answer.daily_limit) for day in days) < len(meetings):
        words = {"classes": classes(len(meetings)), "limit": answer.daily_limit}
        sentences.append(
            gettext("The days that are left cannot hold %(classes)s at %(limit)d a day.") % words
        )
    unwelcome = answer.marks["unavailable"] | answer.marks["avoided"]
    if sum(map(sum, _runs_by_day(week, unwelcome))) < sum(meetings):
        sentences.append(gettext("Some teaching will have to be in periods marked “Rather not”."))
    return sentences


def _runs_by_day(week: Week, without: Collection[Slot]) -> list[list[int]]:
    """The lengths of each day's unbroken stretches of open periods."""
    gone, numbers = week.closed.union(without), range(1, len(week.periods) + 1)
    return [
        [len(list(run)) for free, run in groupby(Slot(day, number) not in gone for number in numbers) if free]
        for day in week.days
    ]
