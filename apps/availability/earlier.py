"""Last term's answer, fitted to this term's week."""

from dataclasses import replace
from typing import NamedTuple

from django.db.models import Q

from apps.availability.answers import Answer, answer_of, as_seen_by_self
from apps.catalog.models import Lecturer, Term
from apps.catalog.week_editor.bells import nearest_period
from apps.catalog.wording import week_of
from scheduler.week import Week


class EarlierAnswer(NamedTuple):
    term: Term
    answer: Answer


def find_earlier_answer(lecturer: Lecturer, week: Week, *, own: bool) -> EarlierAnswer | None:
    """From the department's latest earlier term in which the same person said anything."""
    alike = Q(name=lecturer.name)
    if lecturer.email:
        alike |= Q(email__iexact=lecturer.email)
    others = Lecturer.objects.filter(alike, term__department=lecturer.term.department_id)
    candidates = [
        one for one in others.select_related("term", "respondent") if _is_before(one.term, lecturer.term)
    ]
    dated = all(one.term.starts_on for one in candidates)
    candidates.sort(key=lambda one: (one.term.starts_on if dated else None, one.term_id), reverse=True)
    for other in candidates:
        answer = answer_of(as_seen_by_self(other) if own else other)
        if not answer.blank and _same_person(lecturer, other):
            return EarlierAnswer(other.term, _refit(answer, week_of(other.term), week))
    return None


def _is_before(one: Term, other: Term) -> bool:
    if one.starts_on and other.starts_on and one.starts_on != other.starts_on:
        return one.starts_on < other.starts_on
    return one.pk < other.pk


def _same_person(one: Lecturer, other: Lecturer) -> bool:
    """Strict, because an answer holds a private reason. Several people may share an office's address."""
    if one.email and other.email and one.email.lower() != other.email.lower():
        return False
    if one.name == other.name:
        return True
    sharing = Lecturer.objects.filter(term__in=[one.term_id, other.term_id], email__iexact=one.email)
    return sharing.count() == 2


def _refit(answer: Answer, then: Week, now: Week) -> Answer:
    """Each period takes the marks of the earlier period with which it shares the most minutes."""
    sources = {
        slot: (slot.day, nearest_period(now.period(slot.period, slot.day), then.periods_on(slot.day)))
        for slot in now.slots
    }
    marks = {
        brush: frozenset(slot for slot in now.slots if sources[slot] in slots)
        for brush, slots in answer.marks.items()
    }
    return replace(answer, marks=marks)
