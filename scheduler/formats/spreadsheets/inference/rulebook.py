"""The rules of a term after an import: its own, adapted to the department, and those that were learnt."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from scheduler.fields import Holds, SectionKey, values_of
from scheduler.formats.spreadsheets.inference.hours import Span, crossing_tag
from scheduler.formats.spreadsheets.inference.rooms import crowded_tag
from scheduler.formats.spreadsheets.inference.shifts import Part, Shift
from scheduler.formats.spreadsheets.inference.starts import twice_tag
from scheduler.language import gettext, gettext_noop
from scheduler.problem import Problem
from scheduler.rules import (
    USUAL_RULES,
    DifferentDays,
    LunchBreak,
    NoRoomClashes,
    NotAcrossBreaks,
    RoomSeats,
    Rule,
    WithinHours,
    starting_rules,
)
from scheduler.selections import Sections
from scheduler.week import minute_of, time_at

NOTE = gettext_noop("Learnt from an imported file")
NOTES = (NOTE, "Dipelajari dari berkas yang diimpor")  # in each language that it is written in
_LEAST_SHIFT = 4 * 60  # minutes, of a shift that has a late end
_LATE_MINUTES = 60


@dataclass
class Adaptations:
    """How the department differs from what the usual rules take for granted."""

    places: Collection[str] = ()  # that hold several classes
    twice_a_day: bool = False
    across_breaks: bool = False
    lunch: Span | None = None
    shifts: Sequence[Shift] = field(default_factory=list)
    crowded: bool = False


def is_learnt(rule: Rule) -> bool:
    return rule.note in NOTES


def sections_named(rule: Rule) -> list[SectionKey]:
    return [key for _, _, key in values_of(rule, frozenset({Holds.SECTION}))]


def is_untouched(term: Problem) -> bool:
    """It is empty, and has the rules that it began with."""
    return not term.sections and term.rules in (USUAL_RULES, starting_rules(term.week))


def adapt_rules(rules: Iterable[Rule], adaptations: Adaptations) -> Iterator[Rule]:
    """A wish whose hours or sections the office has changed is its own, and is left alone."""
    for rule in rules:
        if isinstance(rule, NoRoomClashes) and adaptations.places:
            yield replace(
                rule, rooms=replace(rule.rooms, excluding=(*rule.rooms.excluding, *adaptations.places))
            )
        elif isinstance(rule, DifferentDays) and adaptations.twice_a_day and rule.per == "section":
            yield replace(rule, sections=_sparing(rule.sections, twice_tag()))
        elif isinstance(rule, RoomSeats) and adaptations.crowded and rule.required:
            yield replace(rule, sections=_sparing(rule.sections, crowded_tag()))
        elif isinstance(rule, NotAcrossBreaks) and adaptations.across_breaks:
            yield replace(rule, sections=_sparing(rule.sections, crossing_tag()))
        elif (
            isinstance(rule, LunchBreak)
            and adaptations.lunch
            and essence_of(rule) == LunchBreak(who=rule.who)
        ):
            yield _around(rule, adaptations.lunch)
        elif (
            isinstance(rule, WithinHours)
            and not rule.required
            and rule.sections == Sections()
            and rule.latest
        ):
            yield from _late_in_each(rule, adaptations.shifts)
        else:
            yield rule


def _sparing(sections: Sections, tag: str) -> Sections:
    return replace(sections, without_tags=(*sections.without_tags, tag))


def _around(rule: LunchBreak, lunch: Span) -> LunchBreak:
    if minute_of(rule.earliest) <= lunch.start and lunch.end <= minute_of(rule.latest):
        return rule
    return replace(rule, earliest=time_at(lunch.start - 30), latest=time_at(lunch.end + 30))


def _late_in_each(rule: WithinHours, shifts: Sequence[Shift]) -> Iterator[Rule]:
    """Five o'clock is late for a day class, and early for a night class."""
    later = [shift for shift in shifts if shift.part in (Part.AFTERNOON, Part.EVENING, Part.AFTER_WORK)]
    yield replace(rule, sections=Sections(without_tags=tuple(shift.part.tag for shift in later)))
    for shift in later:
        if shift.last - shift.first >= _LEAST_SHIFT and shift.part is not Part.AFTER_WORK:
            sections = Sections(tags=(shift.part.tag,))
            yield replace(rule, sections=sections, latest=time_at(shift.last - _LATE_MINUTES))


def with_learnt(
    rules: Sequence[Rule], learnt: Iterable[Rule], listed: Collection[SectionKey], *, whole: bool
) -> tuple[Rule, ...]:
    """What an earlier import learnt of the `listed` sections gives way, or all of it if they are the `whole`
    term. A rule that is learnt again stays as the office has since left it.
    """
    new = {essence_of(rule): rule for rule in learnt}

    def is_outdated(rule: Rule) -> bool:
        named = sections_named(rule)
        covered = whole or (bool(named) and all(key in listed for key in named))
        return is_learnt(rule) and covered and essence_of(rule) not in new

    kept = [rule for rule in rules if not is_outdated(rule)]
    present = set(map(essence_of, kept))
    added = (replace(rule, note=gettext(NOTE)) for essence, rule in new.items() if essence not in present)
    return (*kept, *added)


def essence_of(rule: Rule) -> Rule:
    return replace(rule, weight=None, enabled=True, note="")
