"""What a good result does not show."""

from collections.abc import Iterable
from typing import NamedTuple

from scheduler.checking import Outcome
from scheduler.coverage import students_kept_apart
from scheduler.language import gettext
from scheduler.problem import Problem


class Tally(NamedTuple):
    met: int
    judged: int
    unjudged: int  # rules with nothing to judge by


def tally_rules(outcomes: Iterable[Outcome]) -> Tally:
    """A rule that only allows something is neither met nor missed."""
    demands = [outcome for outcome in outcomes if not outcome.rule.permits]
    judged = [outcome for outcome in demands if not outcome.missing_data]
    return Tally(sum(not outcome.violations for outcome in judged), len(judged), len(demands) - len(judged))


def student_caution(problem: Problem) -> str:
    """Empty if some rule keeps students' classes apart."""
    if students_kept_apart(problem):
        return ""
    return gettext(
        "Nothing in this term keeps students’ classes apart, so a student may have two at once, "
        "and that is not counted as a clash."
    )


def proof_scope(problem: Problem) -> str:
    """To follow any proof. Empty for a term in periods, where no other start exists."""
    if not problem.in_minutes:
        return ""
    return gettext("This holds for the starting times that the term allows. Others were not tried.")
