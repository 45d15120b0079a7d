"""A rule that helps the lecturer who fared worst in a draft."""

from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from apps.catalog.changes import Actor, hold_term
from apps.catalog.models import Rule
from apps.catalog.rule_editor.saving import write_rule
from apps.planning.models import Draft
from scheduler.checking import Report, check
from scheduler.errors import InputError
from scheduler.fields import HIGHEST_WEIGHT
from scheduler.records import Lecturer
from scheduler.rules.fairness import UnwantedPeriods, unwanted_periods
from scheduler.timetable import Timetable


@dataclass(frozen=True)
class Offer:
    lecturers: list[str]  # the worst off
    periods: int  # that each of them teaches at unwanted times
    rule: UnwantedPeriods
    sentence: str


def offer_fairness(draft: Draft, report: Report) -> Offer | None:
    """A limit one below the worst off. Those whom no new rule can help are passed over: a limit already
    pleads for them, or they teach more periods than they want at all.
    """
    if draft.out_of_date or not report.valid:
        return None
    timetable = report.timetable
    limits = [outcome for outcome in report.outcomes if isinstance(outcome.rule, UnwantedPeriods)]
    over_a_limit = {violation.subject for outcome in limits for violation in outcome.violations}
    counts = {
        lecturer.name: count
        for lecturer in timetable.problem.lecturers
        if (count := len(unwanted_periods(lecturer, timetable)))
        and count > _inevitable(lecturer, timetable)
        and lecturer not in over_a_limit
    }
    if not counts:
        return None
    worst = max(counts.values())
    # One period over the limit outweighs everything else in the draft, so nothing cheap is preferred to it.
    others = [outcome for outcome in report.outcomes if not isinstance(outcome.rule, UnwantedPeriods)]
    stake = max([sum(outcome.cost for outcome in others), *(outcome.rule.weight or 0 for outcome in others)])
    rule = UnwantedPeriods(most=worst - 1, weight=min(HIGHEST_WEIGHT, 10 ** len(str(stake))))
    names = [name for name, count in counts.items() if count == worst]
    return Offer(names, worst, rule, rule.sentence(timetable.problem))


def _inevitable(lecturer: Lecturer, timetable: Timetable) -> int:
    """By counting alone. A section from a pool could go to someone else."""
    week, marks = timetable.problem.week, lecturer.availability
    wanted = set(week.slots) - marks.avoided - marks.unavailable if marks.avoided else set(marks.preferred)
    own = (
        one for one in timetable.meetings_of(lecturer) if lecturer.name in timetable.section_of(one).lecturers
    )
    # Elsewhere a meeting in minutes may touch fewer periods than it does here.
    longest = max(week.interval(slot).minutes for slot in week.slots)
    filled = sum(meeting.minutes // longest if meeting.minutes else meeting.length for meeting in own)
    return filled - len(wanted - week.closed)


@transaction.atomic
def add_fairness_rule(draft: Draft, actor: Actor) -> Rule:
    """Adds the rule that is offered. That outdates the draft, so it is added only once. Raises InputError."""
    hold_term(draft.term)
    draft.term.refresh_from_db(fields=["revision"])
    if draft.out_of_date:
        raise InputError.at("", _("The term has changed since this draft was made, so no rule was added."))
    if (offer := offer_fairness(draft, check(draft.timetable))) is None:
        raise InputError.at("", _("This draft has no lecturer whom a new limit would help."))
    return write_rule(draft.term, offer.rule, actor)
