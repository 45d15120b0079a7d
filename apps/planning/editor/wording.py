"""Moves and their effects in the office's words, for pages and for the API alike."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.adjusting.holding import Held, Option
from scheduler.adjusting.starts import within_the_day
from scheduler.language import all_of
from scheduler.moves import Move
from scheduler.problem import Problem
from scheduler.records import Room
from scheduler.rules import Violation
from scheduler.week import Start, clock, time_at

STATES = ("current", "free", "cheaper", "costlier", "unmended", "forbidden")


def sentences_of(violations: Iterable[Violation]) -> list[str]:
    return list(dict.fromkeys(violation.sentence for violation in violations))


def signed(cost: int) -> str:
    return ("+" if cost > 0 else "\N{MINUS SIGN}") + intcomma(abs(cost))


def cost_words(cost: int) -> str:
    if not cost:
        return _("The cost stays the same.")
    sentence = _("The cost rises by %(amount)s.") if cost > 0 else _("The cost falls by %(amount)s.")
    return sentence % {"amount": intcomma(abs(cost))}


def describe_option(option: Option, problem: Problem) -> dict[str, Any]:
    effect = option.effect
    if all(before == after for before, after in option.moves):
        state, label = "current", _("As it is")
    elif effect.breaks:
        state, label = "forbidden", _("Forbidden")
    elif effect.remains:
        state, label = "unmended", _("Conflict stays")
    elif effect.cost > 0:
        state, label = "costlier", _("Costlier %(amount)s") % {"amount": signed(effect.cost)}
    elif effect.cost < 0:
        state, label = "cheaper", _("Cheaper %(amount)s") % {"amount": signed(effect.cost)}
    else:
        state, label = "free", _("Free")
    reasons = sentences_of(effect.breaks + effect.remains)
    if not effect.breaks:
        reasons += [*sentences_of(effect.misses), *(rule.sentence(problem) for rule in effect.dearer)]
    return {"state": state, "label": label, "cost_change": effect.cost, "reasons": reasons}


def describe_slot(start: Start, option: Option, problem: Problem) -> dict[str, Any]:
    notes = []
    for before, after in option.moves:
        if after and after.room and after.room != (before and before.room):
            notes.append(
                _("%(section)s would be in %(room)s.") % {"section": after.section, "room": after.room}
            )
        if after and not before and problem.section_keyed[after.section].pool:
            words = {"section": after.section, "names": all_of(after.lecturers)}
            notes.append(_("%(section)s would be taught by %(names)s.") % words)
    if any(isinstance(breach.subject, Room) for breach in option.effect.breaks):
        notes.append(_("No other suitable room is free."))
    if not within_the_day(start, problem.week):
        notes.append(_("It would be outside the day’s hours."))
    arrival, hours = option.moves[0].after, problem.week.interval(start)
    return describe_option(option, problem) | {
        "day": hours.day.english,
        "period": start.slot.period,
        "start": clock(time_at(hours.start)),
        "end": clock(time_at(hours.end)),
        "when": problem.week.when(start),
        "room": arrival and arrival.room,
        "notes": notes,
    }


def describe_slots(held: Held) -> dict[str, Any]:
    problem = held.timetable.problem
    return {
        "section": held.section.label,
        "length": held.duration,
        "in_step": [held.timetable.meetings.index(one) for one in held.meetings[1:]],
        "slots": [describe_slot(start, option, problem) for start, option in held.slots().items()],
    }


def describe_choices(held: Held) -> dict[str, Any]:
    """Its rooms and its pool, at its present time."""
    problem, placed = held.timetable.problem, bool(held.meetings)
    rooms = problem.room_named if placed and problem.takes_room(held.section) else ()
    pool = held.section.pool if placed else ()
    return {
        "rooms": [describe_option(held.in_room(name), problem) | {"name": name} for name in rooms],
        "lecturers": [describe_option(held.taught_by(name), problem) | {"name": name} for name in pool],
    }


def describe_move(move: Move, problem: Problem) -> str:
    before, after = move
    words: dict[str, object] = {}
    for side, meeting in (("old", before), ("new", after)):
        if meeting:
            words |= {"section": meeting.section, side: problem.week.when(meeting)}
    if after is None:
        return _("%(section)s is taken off the timetable.") % words
    sentences = []
    if before is None:
        sentences.append(_("%(section)s is placed on %(new)s."))
    elif words["old"] != words["new"]:
        sentences.append(_("%(section)s moves from %(old)s to %(new)s."))
    if after.room and after.room != (before and before.room):
        sentences.append(
            _("It gets room %(room)s.") if sentences else _("%(section)s on %(new)s gets room %(room)s.")
        )
    if before and before.lecturers != after.lecturers:
        sentences.append(_("%(section)s is taught by %(names)s."))
    words |= {"room": after.room, "names": all_of(after.lecturers)}
    return " ".join(sentence % words for sentence in sentences)


def summarise(moves: Sequence[Move], problem: Problem) -> str:
    sentences = list(dict.fromkeys(describe_move(move, problem) for move in moves))
    if (more := len(sentences) - 2) > 1:
        rest = ngettext("%(count)d more meeting changes.", "%(count)d more meetings change.", more)
        sentences[2:] = [rest % {"count": more}]
    return " ".join(sentences)
