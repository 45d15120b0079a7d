"""How each rule and each lecturer fared in a timetable, in a person's words."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from django.utils.functional import lazy

from apps.planning.grids.views import Address, view_of
from scheduler.checking import Outcome, Report
from scheduler.language import gettext, ngettext
from scheduler.problem import Problem
from scheduler.records import Lecturer
from scheduler.rules import Rule, Violation
from scheduler.rules.fairness import unwanted_periods
from scheduler.timetable import Timetable, by_day

# From this many rules of one kind, they are shown as one entry that opens.
FOLD_FROM = 5
# Of one entry's misses or rules. Nobody reads thousands, and they would hold up the page.
MOST_LISTED = 100


@dataclass(frozen=True)
class Miss:
    sentence: str
    whom: str  # the title of the grid that shows it, if any does
    url: str


@dataclass(frozen=True)
class RuleResult:
    sentence: str
    required: bool
    deviation: int
    cost: int
    misses: tuple[Miss, ...]
    folded: tuple["RuleResult", ...] = ()
    missing_data: str = ""  # why there is nothing to judge it by
    permission: bool = False  # it only allows something

    @property
    def met(self) -> bool:
        return not (self.misses or self.missing_data or self.permission)

    @property
    def rank(self) -> tuple[bool, bool, int]:
        """What was missed comes first, and what could not be judged last."""
        return not self.misses, not self.met, -self.cost

    @property
    def listed(self) -> "tuple[RuleResult, ...] | tuple[Miss, ...]":
        return (self.folded or self.misses)[:MOST_LISTED]

    @property
    def unlisted(self) -> str:
        more = len(self.folded or self.misses) - len(self.listed)
        return ngettext("And %(count)d more.", "And %(count)d more.", more) % {"count": more} if more else ""


@dataclass(frozen=True)
class Request:
    label: str
    met: bool


@dataclass(frozen=True)
class Wishes:
    """One lecturer's week, counted in periods. None stands for a wish that they did not make."""

    lecturer: str
    url: str
    periods: int
    preferred: int | None
    avoided: int | None
    requests: tuple[Request, ...]
    unwanted: int  # as the rule of a fair share counts them

    @property
    def unwanted_percent(self) -> int:
        return round(100 * self.unwanted / self.periods)

    @property
    def missed_requests(self) -> int:
        return sum(not request.met for request in self.requests)

    @property
    def disappointments(self) -> tuple[int, int, int]:
        return self.unwanted, self.missed_requests, self.unwanted_percent


def summarise_rules(report: Report, address: Address) -> list[RuleResult]:
    """What was missed comes first, and the costliest before the rest."""
    problem = report.timetable.problem
    alike: dict[tuple[str, bool], list[RuleResult]] = defaultdict(list)
    for outcome in report.outcomes:
        alike[outcome.rule.title, outcome.rule.required].append(_result(outcome, problem, address))
    results = []
    for (title, _), kind in alike.items():
        results += kind if len(kind) < FOLD_FROM else [_fold(gettext(title), kind)]
    if report.malformed:
        sentence = gettext("Each section has the meetings, lecturers and rooms that it needs.")
        misses = tuple(_miss(violation, problem, address) for violation in report.malformed)
        results.append(RuleResult(sentence, True, len(misses), 0, misses))
    return sorted(results, key=lambda result: result.rank)


# Of a thousand folded rules only some are shown, so each is put into words when it is.
_sentence_of: Callable[[Rule, Problem], str] = lazy(lambda rule, problem: rule.sentence(problem), str)


def _result(outcome: Outcome, problem: Problem, address: Address) -> RuleResult:
    misses = tuple(_miss(violation, problem, address) for violation in outcome.violations)
    rule = outcome.rule
    return RuleResult(
        _sentence_of(rule, problem),
        rule.required,
        outcome.deviation,
        outcome.cost,
        misses,
        missing_data=outcome.missing_data,
        permission=rule.permits,
    )


def _miss(violation: Violation, problem: Problem, address: Address) -> Miss:
    if violation.subject is None:
        return Miss(violation.sentence, "", "")
    view = view_of(violation.subject, problem)
    return Miss(violation.sentence, view.key, address(view))


def _fold(title: str, results: list[RuleResult]) -> RuleResult:
    judged = [result for result in results if not result.missing_data]
    words = {"title": title, "met": sum(result.met for result in judged), "all": len(judged)}
    counted = judged and not results[0].permission
    return RuleResult(
        sentence=gettext("%(title)s: %(met)d of %(all)d met.") % words
        if counted
        else f"{title} ({len(results)})",
        missing_data="" if judged else results[0].missing_data,
        permission=results[0].permission,
        required=results[0].required,
        deviation=sum(result.deviation for result in results),
        cost=sum(result.cost for result in results),
        misses=tuple(miss for result in results for miss in result.misses),
        folded=tuple(sorted(results, key=lambda result: result.rank[:2])),
    )


def summarise_wishes(timetable: Timetable, address: Address) -> list[Wishes]:
    """The lecturers who teach and who wished for something, the worst off first."""
    found = []
    for lecturer in timetable.problem.lecturers:
        slots = {slot for meeting in timetable.meetings_of(lecturer) for slot in meeting.slots}
        preferred, avoided = lecturer.availability.preferred, lecturer.availability.avoided
        requests = requests_of(lecturer, timetable)
        if slots and (preferred or avoided or requests):
            wishes = Wishes(
                lecturer=lecturer.name,
                url=address(view_of(lecturer, timetable.problem)),
                periods=len(slots),
                preferred=sum(slot in preferred for slot in slots) if preferred else None,
                avoided=sum(slot in avoided for slot in slots) if avoided else None,
                requests=requests,
                unwanted=len(unwanted_periods(lecturer, timetable)),
            )
            found.append(wishes)
    return sorted(found, key=lambda wishes: wishes.disappointments, reverse=True)


def requests_of(lecturer: Lecturer, timetable: Timetable) -> tuple[Request, ...]:
    days = by_day(timetable.meetings_of(lecturer))
    requests = []
    if lecturer.wants_free_day:
        requests.append(Request(gettext("A free day"), len(days) < len(timetable.problem.week.days)))
    if limit := lecturer.daily_limit:
        label = ngettext("At most %(count)d class a day", "At most %(count)d classes a day", limit)
        requests.append(Request(label % {"count": limit}, all(len(day) <= limit for day in days.values())))
    return tuple(requests)
