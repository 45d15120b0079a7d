"""What a lecturer is told about an answer that leaves too little time. It may be saved all the same."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext

from apps.availability.answers import Answer
from apps.availability.teaching import Duty, add_up, certain_teaching, describe_shortage, time_left
from apps.catalog.models import Lecturer
from apps.catalog.problems import faults_in, problem_of
from apps.catalog.remembering import remembered
from apps.catalog.teaching.loads import measure_of
from scheduler.explaining.shortages import Shortage, find_shortages
from scheduler.language import all_of, decimal
from scheduler.problem import Problem
from scheduler.records import Availability
from scheduler.selections import few
from scheduler.week import Slot, Week

MOST_SHOWN = 2

_shortages_in = remembered(find_shortages)


def describe_lack_of_time(
    lecturer: Lecturer, answer: Answer, week: Week, duties: Sequence[Duty], *, with_rules: bool
) -> list[str]:
    """Empty does not promise that the teaching fits. `with_rules` reads the whole term, which is slower."""
    if shortage := describe_shortage(answer, week, certain_teaching(duties, week)):
        return [shortage]
    if not (duties and answer.marks["unavailable"]):
        return []
    against_rules = _against_rules(lecturer, answer.marks["unavailable"]) if with_rules else []
    return against_rules or _against_pools(lecturer, answer, week, duties)


def _against_pools(lecturer: Lecturer, answer: Answer, week: Week, duties: Sequence[Duty]) -> list[str]:
    certain, pooled = (
        [duty.lengths for duty in duties if not duty.pooled],
        [duty for duty in duties if duty.pooled],
    )
    fitting = [
        duty for duty in pooled if not describe_shortage(answer, week, add_up([*certain, duty.lengths], week))
    ]
    if pooled and lecturer.min_load and _misses_lowest_load(lecturer, answer, week, duties, fitting):
        sentence = gettext("Too little time is left for the lowest teaching load, which is %(load)s.")
        return [sentence % {"load": decimal(float(lecturer.min_load))}]
    if without_time := [str(duty.section) for duty in pooled if duty not in fitting]:
        sentence = gettext("No time is left for %(sections)s, so a colleague would have to take that on.")
        return [sentence % {"sections": all_of(few(without_time))}]
    return []


def _misses_lowest_load(
    lecturer: Lecturer, answer: Answer, week: Week, duties: Sequence[Duty], fitting: Sequence[Duty]
) -> bool:
    """Whether the duties on offer would reach it, and no choice of the `fitting` ones has time to."""
    measure, everything = measure_of(lecturer.term), add_up([duty.lengths for duty in duties], week)
    if measure == "periods" and everything.in_minutes:
        return False  # such a load is the engine's to work out

    def load_of(duty: Duty) -> Decimal:
        if measure == "credits":
            return duty.section.credits
        return Decimal(sum(duty.lengths.pattern) if measure == "periods" else 1)

    def time_of(duty: Duty) -> int:
        return add_up([duty.lengths], week, always_minutes=everything.in_minutes).total

    certain, left = [duty for duty in duties if not duty.pooled], time_left(answer, week, everything)
    highest_load_by_time = {sum(map(time_of, certain)): sum(map(load_of, certain), Decimal())}
    for duty in fitting:
        for used, load in list(highest_load_by_time.items()):
            if (total := used + time_of(duty)) <= left:
                highest_load_by_time[total] = max(highest_load_by_time.get(total, load), load + load_of(duty))
    return max(highest_load_by_time.values()) < (lecturer.min_load or 0) <= sum(map(load_of, duties))


def _against_rules(lecturer: Lecturer, unavailable: frozenset[Slot]) -> list[str]:
    """What the marks alone make impossible, with fixed times, allowed days and colleagues' answers."""
    problem = problem_of(lecturer.term)
    if faults_in(problem):
        return []
    free, marked = (_with_marks(problem, lecturer.name, marks) for marks in (frozenset[Slot](), unavailable))
    found = [shortage for shortage in find_shortages(marked) if _concerns(shortage, lecturer.name)]
    anyway = {shortage.sentence for shortage in _shortages_in(free)} if found else set()
    return [shortage.sentence for shortage in found if shortage.sentence not in anyway][:MOST_SHOWN]


def _concerns(shortage: Shortage, name: str) -> bool:
    return any(name in (*section.lecturers, *section.pool) for section in shortage.sections)


def _with_marks(problem: Problem, name: str, unavailable: frozenset[Slot]) -> Problem:
    availability = Availability(unavailable=unavailable.intersection(problem.week.slots))
    lecturers = tuple(
        replace(lecturer, availability=availability) if lecturer.name == name else lecturer
        for lecturer in problem.lecturers
    )
    # Counting leaves a pool's choice open, even where there is none.
    sections = tuple(
        replace(section, lecturers=(*section.lecturers, name), pool=())
        if section.pool == (name,)
        else section
        for section in problem.sections
    )
    return replace(problem, lecturers=lecturers, sections=sections)
