"""What the commands print, for people and for programs."""

from collections.abc import Iterator
from typing import Any

from scheduler.checking import Report
from scheduler.formats.sources import Source
from scheduler.timetable import Timetable

VALID, INTERNAL_ERROR, BAD_INPUT, NOT_VALID = 0, 1, 2, 3
_EXAMPLES_PER_RULE = 3


def report_data(report: Report) -> dict[str, Any]:
    problem = report.timetable.problem
    return {
        "cost": report.cost,
        "unplaced": len(report.unplaced),
        "unplaced_sections": [section.key._asdict() for section in report.unplaced],
        "broken": [violation.sentence for violation in report.broken],
        "rules": [
            {
                "kind": outcome.rule.kind,
                "sentence": outcome.rule.sentence(problem),
                "weight": outcome.rule.weight,
                "deviation": outcome.deviation,
                "cost": outcome.cost,
                "violations": [violation.sentence for violation in outcome.violations],
            }
            for outcome in report.outcomes
        ],
    }


def valid_for(source: Source, report: Report) -> bool:
    """Nobody has checked the constraints that were not carried over."""
    return report.valid and not source.not_carried_over


def source_data(source: Source, report: Report) -> dict[str, Any]:
    return {"valid": valid_for(source, report), "not_carried_over": dict(source.not_carried_over)}


def source_lines(source: Source) -> Iterator[str]:
    if source.warning:
        sentence, *kinds = source.warning
        yield from (sentence, *(f"  {kind}" for kind in kinds))
        yield "What follows holds only for the rest, and not for the original file."


def wish_lines(report: Report) -> Iterator[str]:
    """The weighted rules that cost something, and a count of the others."""
    wishes = [outcome for outcome in report.outcomes if not outcome.rule.required]
    costly = [outcome for outcome in wishes if outcome.cost or outcome.violations]
    for outcome in costly:
        yield outcome.rule.sentence(report.timetable.problem)
        yield f"  Cost {outcome.cost:,}, deviation {outcome.deviation:,}."
        yield from (f"  {violation.sentence}" for violation in outcome.violations[:_EXAMPLES_PER_RULE])
        if (more := len(outcome.violations) - _EXAMPLES_PER_RULE) > 0:
            yield f"  And {more} more, which --json lists."
    if len(wishes) > len(costly):
        yield f"Weighted rules met at no cost: {len(wishes) - len(costly)} of {len(wishes)}."


def timetable_lines(timetable: Timetable) -> Iterator[str]:
    week = timetable.problem.week
    width = max((len(str(meeting.section)) for meeting in timetable.meetings), default=0)
    for day in week.days:
        if meetings := [meeting for meeting in timetable.meetings if meeting.day == day]:
            yield day.label
        for meeting in sorted(meetings, key=lambda meeting: week.interval(meeting).start):
            hours = week.interval(meeting).hours.replace("\N{EN DASH}", "-")
            details = "  ".join(filter(None, [meeting.room, "; ".join(meeting.lecturers)]))
            yield f"  {hours}  {meeting.section!s:{width}}  {details}".rstrip()
