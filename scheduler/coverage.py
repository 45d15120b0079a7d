"""What a term's rules do not look at, so that a timetable with no breach is not taken for a good one."""

from scheduler.problem import Problem
from scheduler.rules import AtOnce, NoClashes
from scheduler.selections import Sections, divide


def students_kept_apart(problem: Problem) -> bool:
    """Whether any rule, required or not, stands against students having two classes at once.

    A term with at most one section to timetable has nothing to keep apart.
    """
    if len(problem.timetabled) < 2:
        return True
    attended = set()
    for rule in problem.active_rules:
        if isinstance(rule, AtOnce) and _limits_students(rule, problem):
            return True
        if isinstance(rule, NoClashes) and rule.who.role == "groups":
            for cohort in rule.who.resolve(problem):
                keys = [section.key for section in problem.sections_of(cohort)]
                if len(keys) > 1:
                    return True
                attended.update(keys)
    return len(attended) == len(problem.timetabled)  # each section has students of its own


def _limits_students(rule: AtOnce, problem: Problem) -> bool:
    """Some departments have no groups, and limit how many of a year's classes run at once.

    A limit of several over the whole term, or on lecturers, is about rooms or staff.
    """
    everything = rule.per == "together" and rule.sections == Sections()
    if rule.count == "lecturers" or rule.per == "lecturer" or (everything and rule.limit > 1):
        return False
    sets = divide(rule.sections.resolve(problem), rule.per, problem)
    return any(len(sections) > rule.limit for _name, sections in sets)
