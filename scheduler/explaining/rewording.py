"""A diagnosis in another language, without searching again."""

from dataclasses import replace

from scheduler.diagnosis import Conflict, Diagnosis
from scheduler.explaining.narrowing import sentence_for
from scheduler.explaining.shortages import shortages_under
from scheduler.problem import Problem


def reworded(diagnosis: Diagnosis, problem: Problem) -> Diagnosis:
    """In the language of the moment. A fix finds its own words whenever it is read."""
    return replace(diagnosis, conflicts=tuple(_reworded(one, problem) for one in diagnosis.conflicts))


def _reworded(conflict: Conflict, problem: Problem) -> Conflict:
    rules = tuple(one.rule for one in conflict.requirements)
    # The term's other rules still say what may overlap, and they and the pins add starts.
    whole = replace(problem, rules=(*problem.rules, *rules))
    shortages = shortages_under(rules, whole) if conflict.summary else []
    return replace(
        conflict,
        summary=shortages[0].sentence if shortages else conflict.summary,
        requirements=tuple(
            replace(one, sentence=sentence_for(one.rule, one.subjects, problem))
            for one in conflict.requirements
        ),
    )
