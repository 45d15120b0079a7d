"""What the office sees of a round: where each lecturer stands, and the answers added up."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from apps.availability.answers import Answer, answer_of
from apps.availability.models import Respondent, respondent_of
from apps.availability.teaching import Teaching, certain_teaching_by_lecturer, describe_shortage
from apps.catalog.models import Lecturer, Term
from scheduler.week import Slot, Week, clock

SHADES = 4


@dataclass(frozen=True)
class Standing:
    lecturer: Lecturer
    respondent: Respondent
    answer: Answer
    week: Week
    teaching: Teaching

    @property
    def unavailable(self) -> int:
        return self.answer.count("unavailable", self.week)

    @cached_property
    def shortage(self) -> str:
        return describe_shortage(self.answer, self.week, self.teaching) if self.teaching.lengths else ""


def list_standings(term: Term, week: Week) -> list[Standing]:
    teaching = certain_teaching_by_lecturer(term, week)
    lecturers = sorted(term.lecturers.select_related("respondent"), key=lambda one: one.name.casefold())
    return [
        Standing(one, respondent_of(one), answer_of(one), week, teaching.get(one.pk, Teaching()))
        for one in lecturers
    ]


class HeatCell(NamedTuple):
    key: str
    when: str
    lecturers: int
    shade: int  # from 0 to SHADES, against the fullest cell
    closed: bool
    own_start: str  # empty on a day with the usual bells


def slot_key(slot: Slot) -> str:
    return f"{slot.day.english.lower()}-{slot.period}"


def build_heat_map(
    standings: Sequence[Standing], week: Week, brush: str
) -> list[tuple[str, list[HeatCell | None]]]:
    """For each period, its start and how many lecturers gave it this mark on each day."""
    counts = Counter(slot for one in standings for slot in one.answer.marks[brush] - week.closed)
    most = max(counts.values(), default=1)

    def cell(slot: Slot) -> HeatCell | None:
        if slot.period > len(bells := week.periods_on(slot.day)):
            return None
        start = "" if bells == week.periods else clock(bells[slot.period - 1].start)
        shade = -(-counts[slot] * SHADES // most)
        return HeatCell(slot_key(slot), week.when(slot), counts[slot], shade, slot in week.closed, start)

    return [
        (clock(period.start), [cell(Slot(day, number)) for day in week.days])
        for number, period in enumerate(week.periods, 1)
    ]
