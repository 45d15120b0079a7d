"""The pins that a repair has to give up."""

from collections.abc import Sequence
from contextlib import suppress

from scheduler.checking import check
from scheduler.diagnosis import Change, Fix, changed
from scheduler.explaining.conflicts import shrink
from scheduler.explaining.trials import Trials, Verdict
from scheduler.language import gettext
from scheduler.problem import Problem
from scheduler.rules.internal import Pin
from scheduler.solving.tracker import Interrupted, Tracker


def with_unpinning(
    changes: Sequence[Change], problem: Problem, pins: Sequence[Pin], tracker: Tracker
) -> Fix | None:
    """These changes, and the dropping of each pin that a complete timetable was not found to keep."""
    trials = Trials(changed(problem, changes), tracker)
    required = [rule for rule in trials.problem.active_rules if rule.required]
    enough: list[list[Pin]] = []

    def judge(dropped: list[Pin]) -> Verdict:
        """To `shrink`, "impossible" means that the list may do without what it has lost."""
        kept = [pin for pin in pins if pin not in dropped]
        found = trials.timetable([*required, *kept])
        if not found or not check(found).valid or any(any(pin.violations(found)) for pin in kept):
            return Verdict.POSSIBLE
        enough.append(dropped)
        return Verdict.IMPOSSIBLE

    with suppress(Interrupted):
        dropped = list(pins)
        shrink(dropped, judge)
        if not enough:
            judge(dropped)
    if not enough:
        return None
    return Fix((*changes, *(_unpin(pin, pins.index(pin) + 1, problem) for pin in enough[-1])))


def _unpin(pin: Pin, position: int, problem: Problem) -> Change:
    def say() -> str:
        words = {"section": pin.meeting.section, "when": problem.week.when(pin.meeting)}
        return gettext("Unpin %(section)s on %(when)s.") % words

    return Change(say, "pin", position, {})
