"""What the list of terms and a term's home page say about a term."""

from dataclasses import dataclass

from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils.translation import gettext

from apps.accounts.models import Department
from apps.catalog.models import Lecturer, Room, Section, Term
from scheduler.language import periods
from scheduler.problem import Problem
from scheduler.rules import Rule


@dataclass(frozen=True)
class RuleLine:
    sentence: str
    rule: Rule

    @property
    def unit(self) -> str:
        return gettext(self.rule.unit)


def list_terms_with_sizes(department: Department) -> QuerySet[Term]:
    # Subqueries, because joining all three tables would multiply their rows.
    def counted(model: type[Section | Lecturer | Room]) -> Coalesce:
        rows = model.objects.filter(term=OuterRef("pk")).order_by().values("term")
        return Coalesce(Subquery(rows.annotate(total=Count("pk")).values("total")), 0)

    return department.terms.annotate(
        section_count=counted(Section), lecturer_count=counted(Lecturer), room_count=counted(Room)
    )


def count_records(problem: Problem) -> list[tuple[str, int]]:
    return [
        (gettext("Courses"), len(problem.courses)),
        (gettext("Sections"), len(problem.sections)),
        (gettext("Meetings a week"), sum(len(section.pattern) for section in problem.sections)),
        (gettext("Lecturers"), len(problem.lecturers)),
        (gettext("Student groups"), len(problem.groups)),
        (gettext("Rooms"), len(problem.rooms)),
    ]


def describe_week(problem: Problem) -> list[tuple[str, str]]:
    week, count = problem.week, len(problem.week.periods)
    lines = [
        (gettext("Teaching days"), ", ".join(day.label for day in week.days)),
        (gettext("Each day"), f"{periods(count)}, {week.span(1, count)}" if count else ""),
        (gettext("Closed"), week.describe(week.closed)),
        (gettext("Discouraged"), week.describe(week.discouraged)),
        (gettext("Time zone"), problem.time_zone),
    ]
    return [(label, words) for label, words in lines if words]


def group_rules(problem: Problem) -> list[tuple[str, list[RuleLine]]]:
    """The rules as sentences, under the headings that have any."""
    active = problem.active_rules
    headed = [
        (gettext("Required rules"), [rule for rule in active if rule.required]),
        (gettext("Wishes"), [rule for rule in active if not rule.required]),
        (gettext("Switched off"), [rule for rule in problem.rules if not rule.enabled]),
    ]
    return [
        (heading, [RuleLine(rule.sentence(problem), rule) for rule in rules])
        for heading, rules in headed
        if rules
    ]
