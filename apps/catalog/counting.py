"""What stands in the way of a good timetable, as far as can be told without solving."""

from dataclasses import replace

from django.urls import reverse
from django.utils.translation import gettext, ngettext

from apps.catalog.addresses import edit_address
from apps.catalog.checklist import Finding
from apps.catalog.models import Term
from apps.catalog.problems import faults_in, problem_of
from apps.catalog.rule_rows import ids_in
from scheduler.coverage import students_kept_apart
from scheduler.explaining.shortages import find_shortages
from scheduler.fields import Holds
from scheduler.problem import Problem
from scheduler.records import Section, Subject
from scheduler.rules import NoClashes
from scheduler.rules.base import capitalised
from scheduler.selections import Attendees

MOST_SHOWN = 20
# A larger term's page does not wait for its checks, and fetches them afterwards.
QUICKLY_CHECKED_SECTIONS = 200


def list_obstacles(term: Term) -> tuple[Finding, ...]:
    """Mistakes that the solver would refuse, or else the counts that prove the term impossible."""
    problem = problem_of(term)
    if not problem.week.slots:
        return ()
    if faults := list(faults_in(problem)):
        return tuple(Finding(capitalised(str(fault))) for fault in faults)
    shortages = find_shortages(problem)
    ids = ids_in(term) if shortages else {}

    def address(subject: Subject | None) -> str:
        if subject is None:
            return ""
        kind = type(subject).__name__
        pk = ids[Holds[kind.upper()]].get(subject.key if isinstance(subject, Section) else subject.label)
        return edit_address(term, kind.lower(), pk) if pk else ""

    findings = [Finding(one.sentence, address(one.subject)) for one in shortages[:MOST_SHOWN]]
    if more := len(shortages) - len(findings):
        findings.append(
            Finding(ngettext("And %(count)d more.", "And %(count)d more.", more) % {"count": more})
        )
    return tuple(findings)


def warn_of_student_clashes(term: Term, problem: Problem) -> Finding | None:
    """Why nothing keeps students' classes apart, if nothing does."""
    if students_kept_apart(problem):
        return None
    page = "catalog:teaching"
    if not any(section.groups for section in problem.timetabled):
        sentence = gettext("No section has a student group, so students’ classes may clash.")
    elif not students_kept_apart(replace(problem, rules=(NoClashes(who=Attendees(role="groups")),))):
        sentence = gettext("No two sections have a student group in common, so students’ classes may clash.")
    else:
        sentence = gettext("No rule keeps a student group’s classes apart, so they may clash.")
        page = "catalog:rules"
    return Finding(sentence, reverse(page, args=[term.pk]))
