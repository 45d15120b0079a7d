"""What the commands print, for people and for programs."""

from collections.abc import Iterator
from typing import Any

from scheduler.checking import Report, check
from scheduler.formats.sources import Source
from scheduler.timetable import Timetable
from scheduler.verdict.caveats import student_caution, tally_rules
from scheduler.verdict.clashes import find_clashes
from scheduler.verdict.figures import Figure, compare, comparison_sentences, measure

VALID, INTERNAL_ERROR, BAD_INPUT, NOT_VALID = 0, 1, 2, 3
_EXAMPLES_PER_RULE = 3


def report_data(report: Report) -> dict[str, Any]:
    problem = report.timetable.problem
    return {
        "cost": report.cost,
        "unplaced": len(report.unplaced),
        "unplaced_sections": [section.key._asdict() for section in report.unplaced],
        "broken": [violation.sentence for violation in report.broken],
        "clashes": [clash.to_data() for clash in find_clashes(report)],
        "rules": [
            {
                "kind": outcome.rule.kind,
                "sentence": outcome.rule.sentence(problem),
                "weight": outcome.rule.weight,
                "deviation": outcome.deviation,
                "cost": outcome.cost,
                "nothing_to_judge_by": outcome.missing_data or None,
                "violations": [violation.sentence for violation in outcome.violations],
            }
            for outcome in report.outcomes
        ],
    }


def valid_for(source: Source, report: Report) -> bool:
    """Nobody has checked the constraints that were not carried over."""
    return report.valid and not source.not_carried_over


def source_data(source: Source, report: Report) -> dict[str, Any]:
    figures, comparison = _measured(source, report)
    verdict = {
        "figures": [figure.to_data() for figure in figures],
        "comparison": comparison,
        "cautions": list(filter(None, [student_caution(source.problem)])),
    }
    return {
        "valid": valid_for(source, report),
        "not_carried_over": dict(source.not_carried_over),
        "verdict": verdict,
    }


def _measured(source: Source, report: Report) -> tuple[list[Figure], list[str]]:
    """Beside the source's own timetable, if it has one."""
    if not (source.imported and source.imported.meetings):
        return measure(report), []
    figures = compare(report, check(Timetable(report.timetable.problem, source.imported.meetings)))
    return figures, comparison_sentences(figures)


def verdict_lines(source: Source, report: Report) -> Iterator[str]:
    figures, comparison = _measured(source, report)
    for figure in figures:
        if figure.value is None:
            yield f"{figure.title}: nothing to judge by"
        elif figure.worth_showing:
            before = "" if figure.before is None else f" (as imported: {figure.before:,})"
            yield f"{figure.title}: {figure.value:,}{before}"
    yield from comparison
    if unjudged := tally_rules(report.outcomes).unjudged:
        yield f"Rules with nothing to judge by: {unjudged}, which --json lists."
    yield from filter(None, [student_caution(source.problem)])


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
    if met := sum(not (outcome.cost or outcome.violations or outcome.missing_data) for outcome in wishes):
        yield f"Weighted rules met at no cost: {met} of {len(wishes)}."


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
