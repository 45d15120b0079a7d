"""Two drafts side by side. Each is judged by the term as it was when that draft was made."""

from collections import Counter
from dataclasses import dataclass

from apps.planning.carrying import Renames
from apps.planning.changes import MovedMeeting, describe_move, kinds_of_change, match_meetings
from apps.planning.models import Draft
from apps.planning.stored import report_of
from apps.planning.summary import requests_of
from scheduler.checking import Report
from scheduler.records import Lecturer
from scheduler.rules.fairness import unwanted_periods
from scheduler.timetable import Timetable


@dataclass(frozen=True)
class Score:
    cost: int
    deviation: int
    judged: bool = True  # the term had something to judge the rule by


@dataclass(frozen=True)
class RuleRow:
    """A side is None where that draft's term did not have the rule."""

    sentence: str
    required: bool
    first: Score | None
    second: Score | None

    @property
    def sides(self) -> tuple[Score | None, Score | None]:
        return self.first, self.second


@dataclass(frozen=True)
class Load:
    periods: int  # of meetings in periods
    days: int
    unwanted: int
    missed_requests: int
    minutes: int = 0  # of meetings in minutes


@dataclass(frozen=True)
class LecturerRow:
    lecturer: str
    changed: int  # meetings that they teach in either draft
    first: Load | None
    second: Load | None

    @property
    def sides(self) -> tuple[Load | None, Load | None]:
        return self.first, self.second


@dataclass(frozen=True)
class Comparison:
    """The lists hold only what differs, the largest differences first."""

    first: Report
    second: Report
    same_term: bool
    moves: list[MovedMeeting]
    rules: list[RuleRow]
    lecturers: list[LecturerRow]


def compare_drafts(first: Draft, second: Draft) -> Comparison:
    before, after = first.timetable, second.timetable
    renames = Renames(first.record_ids, second.record_ids)
    pairs = match_meetings(before, after, renames)
    moves = [pair for pair in pairs if kinds_of_change(pair, before, after, renames)]

    # A lecturer is known by their name in the second draft. One who has left must not pass for a namesake.
    def identity(old_name: str) -> tuple[str, bool]:
        name = renames.follow("lecturer", old_name)
        return name or old_name, name is None

    changed: Counter[tuple[str, bool]] = Counter()
    for old, new in moves:
        team = {(name, False) for name in new.lecturers} if new else set()
        changed.update(team.union(map(identity, old.lecturers if old else ())))
    olds = {identity(one.name): _load(one, before) for one in before.problem.lecturers}
    news = {(one.name, False): _load(one, after) for one in after.problem.lecturers}
    lecturers = [LecturerRow(key[0], changed[key], olds.get(key), news.get(key)) for key in news | olds]

    reports = report_of(before), report_of(after)
    return Comparison(
        *reports,
        same_term=first.term_revision == second.term_revision,
        moves=[describe_move(move, before, after) for move in moves],
        rules=_compare_rules(*reports),
        lecturers=sorted((row for row in lecturers if row.changed or row.first != row.second), key=_urgency),
    )


def _load(lecturer: Lecturer, timetable: Timetable) -> Load | None:
    if not (meetings := timetable.meetings_of(lecturer)):
        return None
    return Load(
        periods=sum(meeting.length for meeting in meetings if not meeting.minutes),
        minutes=sum(meeting.minutes or 0 for meeting in meetings),
        days=len({meeting.day for meeting in meetings}),
        unwanted=len(unwanted_periods(lecturer, timetable)),
        missed_requests=sum(not request.met for request in requests_of(lecturer, timetable)),
    )


def _urgency(row: LecturerRow) -> tuple[int, int]:
    one, other = (load.unwanted + load.missed_requests if load else 0 for load in row.sides)
    return -abs(one - other), -row.changed


def _compare_rules(first: Report, second: Report) -> list[RuleRow]:
    # Most rules fare alike, and putting a thousand of them into words takes time.
    pairs = zip(first.outcomes, second.outcomes, strict=False)
    alike = {
        n for n, (a, b) in enumerate(pairs) if (a.rule, a.cost, a.deviation) == (b.rule, b.cost, b.deviation)
    }
    olds, news = _scores(first, alike), _scores(second, alike)
    rows = [
        RuleRow(*key, olds.get(key), news.get(key)) for key in news | olds if olds.get(key) != news.get(key)
    ]

    def urgency(row: RuleRow) -> tuple[bool, int]:
        one, other = (score or Score(0, 0) for score in row.sides)
        return not (row.required and (one.deviation or other.deviation)), -abs(one.cost - other.cost)

    return sorted(rows, key=urgency)


def _scores(report: Report, skipped: set[int]) -> dict[tuple[str, bool], Score]:
    """Rules that read the same are one rule."""
    scores: dict[tuple[str, bool], Score] = {}
    for outcome in (one for place, one in enumerate(report.outcomes) if place not in skipped):
        key = outcome.rule.sentence(report.timetable.problem), outcome.rule.required
        known = scores.get(key, Score(0, 0, judged=False))
        judged = known.judged or not outcome.missing_data
        scores[key] = Score(known.cost + outcome.cost, known.deviation + outcome.deviation, judged)
    return scores
