"""Changing a term's days and bells, together with everything that refers to them."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import gettext, gettext_noop

from apps.catalog.changes import Actor, claim_version, draft_change, hold_term, stale_edit, touch_term
from apps.catalog.models import Action, Change, Group, Lecturer, Period, Room, Rule, Section, Term
from apps.catalog.problems import problem_of
from apps.catalog.record_rows import read_slots, read_stored
from apps.catalog.rule_rows import columns_for
from apps.catalog.week_editor.bells import same_bells
from apps.catalog.week_editor.remapping import Follow, Remap
from apps.catalog.wording import (
    MARK_FIELDS,
    describe_bells,
    describe_day_bells,
    describe_listed_time,
    describe_starts,
)
from scheduler import records, rules
from scheduler.errors import InputError
from scheduler.formats.plain import from_plain, to_plain
from scheduler.language import all_of, periods
from scheduler.problem import Problem
from scheduler.validation import faults_of
from scheduler.week import DayBells, UsualStarts, Week, Weekday
from scheduler.week import Period as Bell

Marked = Term | Lecturer | Group | Room
ForDays = TypeVar("ForDays", DayBells, UsualStarts)


@dataclass(frozen=True)
class Effect:
    """Something that will cover other times than it does now. `after` is empty when it goes."""

    whose: str  # empty for the term's own marks and for rules
    what: str
    before: str
    after: str


class NeedsAgreement(Exception):
    """Nothing was changed. Show the effects, then call again with `agreed=token`."""

    def __init__(self, effects: Sequence[Effect], token: str) -> None:
        super().__init__(effects, token)
        self.effects, self.token = effects, token


@dataclass(frozen=True)
class _Edit:
    """A row that holds its new values and is not saved yet."""

    row: Marked | Section | Rule
    columns: list[str]  # empty: the row is deleted
    effects: dict[str, Effect]  # under the log's key for each


@transaction.atomic
def change_week(
    term: Term,
    actor: Actor,
    days: Sequence[Weekday],
    bells: Sequence[Bell],
    *,
    day_bells: Sequence[DayBells] | None = None,
    usual_starts: Sequence[UsualStarts] | None = None,
    follow: Follow = Follow.CLOCK,
    agreed: str = "",
) -> None:
    """Gives the term these days and bells, and carries its marks and rules over.

    Unless they are given, the days that stay keep their own bells and usual starts. A meeting in minutes
    keeps its minutes, and its listed times on those days.

    Raises InputError for a week that is wrong or too short for the teaching, StaleEdit unless
    `term.version` is the latest, and NeedsAgreement if any mark or rule would move or go.
    """
    hold_term(term)
    before = problem_of(term)
    old = before.week
    new = Week(
        days=tuple(days),
        periods=tuple(bells),
        day_bells=_on_days(old.day_bells, days) if day_bells is None else tuple(day_bells),
        usual_starts=_on_days(old.usual_starts, days) if usual_starts is None else tuple(usual_starts),
    )
    new = from_plain(Week, to_plain(new))
    if same_bells(new, old) and new.usual_starts == old.usual_starts:
        return
    stored = Term.objects.filter(pk=term.pk, version=term.version).first()
    if stored is None:
        raise stale_edit(term)
    _require_usable(new, before)
    remap = Remap(before.week, new, follow)
    marked: list[Marked] = [stored, *term.lecturers.all(), *term.groups.all(), *term.rooms.all()]
    edits = [edit for row in marked if (edit := _carry_marks(row, remap))]
    edits += [*_carry_listed_times(term, before, new), *_carry_rules(term, before, remap)]
    effects = [effect for edit in edits for effect in edit.effects.values()]
    effects += _lost_starts(old, days) if usual_starts is None else ()
    # Agreement is to these very effects, so an answer that arrives meanwhile is asked about too.
    token = hashlib.sha256(repr((new, effects)).encode()).hexdigest()[:32]
    if effects and agreed != token:
        raise NeedsAgreement(effects, token)
    _store(stored, actor, remap, edits)
    term.refresh_from_db()


def merge_effects(effects: Sequence[Effect]) -> list[Effect]:
    """What is dropped comes first, and those to whom the same happens share a line."""
    alike = defaultdict(list)
    for effect in sorted(effects, key=lambda effect: bool(effect.after)):
        alike[effect.what, effect.before, effect.after].append(effect.whose)
    return [Effect(all_of(filter(None, names)), *same) for same, names in alike.items()]


def describe_days_and_bells(week: Week) -> dict[str, str]:
    return {
        "days": ", ".join(day.label for day in week.days),
        gettext_noop("Bells"): describe_bells(week.periods),
        "day_bells": "; ".join(map(describe_day_bells, week.day_bells)),
        "usual_starts": "; ".join(map(describe_starts, week.usual_starts)),
    }


def _on_days(lists: Sequence[ForDays], days: Collection[Weekday]) -> tuple[ForDays, ...]:
    """One whose days have all gone is dropped, since with no days it would hold for every day."""
    kept = ((entry, tuple(day for day in entry.days if day in days)) for entry in lists)
    return tuple(replace(entry, days=left) for entry, left in kept if left or not entry.days)


def _lost_starts(old: Week, days: Collection[Weekday]) -> list[Effect]:
    lost = (starts for starts in old.usual_starts if not _on_days([starts], days))
    return [Effect("", gettext("Usual starts"), describe_starts(starts), "") for starts in lost]


def _require_usable(new: Week, before: Problem) -> None:
    if faults := list(faults_of(Problem(name=before.name, week=new, rules=()))):
        raise InputError(faults)
    after = replace(before, week=new)
    long = [
        section.label
        for section in before.timetabled
        if _fits_nowhere(section, after) and not (section.minutes and _fits_nowhere(section, before))
    ]
    if long:
        cause = gettext("A day of %(periods)s is too short for a meeting of %(sections)s.")
        named = long if len(long) <= 5 else [*long[:4], gettext("%(count)d more") % {"count": len(long) - 4}]
        longest = max(len(new.periods_on(day)) for day in new.days)
        raise InputError.at("", cause % {"periods": periods(longest), "sections": all_of(named)})


def _fits_nowhere(section: records.Section, problem: Problem) -> bool:
    return any(
        all(start.duration != length for start in problem.starts_of(section)) for length in section.lengths
    )


def _carry_listed_times(term: Term, before: Problem, new: Week) -> Iterator[_Edit]:
    if not set(before.week.days).difference(new.days):
        return
    for row in term.sections.exclude(listed_times=[]).select_related("course"):
        listed = read_stored(records.ListedTime, row.listed_times)
        if (kept := tuple(time for time in listed if time.day in new.days)) != listed:
            row.listed_times = to_plain(kept)
            old, left = ("; ".join(map(describe_listed_time, times)) for times in (listed, kept))
            effect = Effect(str(row), gettext("Listed times"), old, left)
            yield _Edit(row, ["listed_times", "version"], {"listed_times": effect})


def _carry_marks(row: Marked, remap: Remap) -> _Edit | None:
    stored = {name: getattr(row, name) for name in MARK_FIELDS if getattr(row, name, None)}
    marks = {name: read_slots(value, remap.old) for name, value in stored.items()}
    effects, columns = {}, []
    for name, slots in remap.marks(marks).items():
        if to_plain(slots) != stored[name]:
            setattr(row, name, to_plain(slots))
            columns.append(name)
        old, new = remap.old.describe(marks[name]), remap.new.describe(slots)
        if old != new and remap.moves(marks[name], slots):
            mark = getattr(row._meta.get_field(name), "verbose_name", name)
            whose = "" if isinstance(row, Term) else str(row)
            effects[name] = Effect(whose, str(capfirst(mark)), old, new)
    return _Edit(row, [*columns, "version"], effects) if columns or effects else None


def _carry_rules(term: Term, before: Problem, remap: Remap) -> Iterator[_Edit]:
    after = replace(before, week=remap.new)
    for row, rule in zip(term.rules.all(), before.rules, strict=True):
        carried = remap.rule(rule)
        if carried and _broken(carried, after) and not _broken(rule, before):
            carried = None
        old, new = rule.sentence(before), carried.sentence(after) if carried else ""
        if carried == rule and old == new:
            continue
        if carried:
            row.parameters = columns_for(carried)["parameters"]
        effects = {"rule": Effect("", gettext("Rule"), old, new)} if old != new else {}
        yield _Edit(row, ["parameters", "version"] if carried else [], effects)


def _broken(rule: rules.Rule, problem: Problem) -> bool:
    return any(rule.mistakes(problem))


def _store(term: Term, actor: Actor, remap: Remap, edits: Sequence[_Edit]) -> None:
    touch_term(term)
    claim_version(term)
    term.days = to_plain(remap.new.days)
    term.day_bells, term.usual_starts = to_plain(remap.new.day_bells), to_plain(remap.new.usual_starts)
    term.save(update_fields=["days", "day_bells", "usual_starts", "closed", "discouraged"])
    term.periods.all().delete()
    Period.objects.bulk_create(Period(term=term, start=one.start, end=one.end) for one in remap.new.periods)
    alike = defaultdict(list)
    for edit in edits:
        if edit.row is not term and edit.columns:
            edit.row.version += 1
            alike[type(edit.row), tuple(edit.columns)].append(edit.row)
    for (model, columns), rows in alike.items():
        model._default_manager.bulk_update(rows, columns)  # type: ignore[arg-type]
    term.rules.filter(pk__in=[edit.row.pk for edit in edits if not edit.columns]).delete()
    old, new = describe_days_and_bells(remap.old), describe_days_and_bells(remap.new)
    changes = [_entry(term, actor, edit) for edit in edits if edit.effects]
    Change.objects.bulk_create([*changes, draft_change(term, actor, Action.CHANGED, term, old=old, new=new)])


def _entry(term: Term, actor: Actor, edit: _Edit) -> Change:
    old = {key: effect.before for key, effect in edit.effects.items()}
    new = {key: effect.after for key, effect in edit.effects.items()}
    if not edit.columns:
        return draft_change(term, actor, Action.DELETED, edit.row, label=old["rule"])
    return draft_change(term, actor, Action.CHANGED, edit.row, label=new.get("rule", ""), old=old, new=new)
