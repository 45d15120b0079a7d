"""Each kind of rule is tested with a guilty timetable, an innocent bystander and the exact penalty."""

from scheduler import check
from scheduler.selections import Attendees, Sections
from tests.scheduler.building import timetable

GROUPS = Attendees(role="groups")
ALG = Sections(courses=("ALG",))


def judge(problem, *places):
    """The rule's sentence, its violations and its cost."""
    (outcome,) = check(timetable(problem, *places)).outcomes
    violations = [(violation.sentence, violation.amount) for violation in outcome.violations]
    return outcome.rule.sentence(problem), violations, outcome.cost
