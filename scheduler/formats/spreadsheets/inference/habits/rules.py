"""The last term's rules, restated for the records of the next."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from scheduler.fields import REFERENCES, Data, Holds, SectionKey, parameters_of, values_of
from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.inference.habits.precedents import NextTerm, holds
from scheduler.formats.spreadsheets.inference.habits.week import has_last_bells
from scheduler.formats.spreadsheets.inference.rulebook import essence_of, sections_named
from scheduler.formats.spreadsheets.words import spelling_key
from scheduler.language import all_of, gettext, ngettext
from scheduler.rules import (
    USUAL_RULES,
    AllowedDays,
    AllowedRooms,
    AvoidHours,
    HeldAt,
    MayOverlap,
    MeetingRoom,
    NoRoomClashes,
    Rule,
    WithinHours,
    starting_rules,
)
from scheduler.rules.base import SectionsRule
from scheduler.selections import few
from scheduler.validation import rule_mistakes
from scheduler.week import clock

Restated = TypeVar("Restated", bound=Data)
_BY_PERIOD = frozenset({Holds.PERIOD, Holds.TIMES})
_WHEN_AND_WHERE = (AllowedDays, AllowedRooms, AvoidHours, WithinHours)


def keep_rules(coming: NextTerm) -> None:
    last_rules = _restated(coming)
    problem, term = coming.problem, coming.term
    present = set(map(essence_of, problem.rules))
    unchanged = set(problem.rules)
    added = {section.key for section in coming.added}
    restated = [
        rule
        for rule in last_rules
        if rule not in unchanged and (coming.is_first_list or not added.isdisjoint(sections_named(rule)))
    ]
    # A rule that this term began with gives way to the department's own version of it.
    began_with = {*USUAL_RULES, *starting_rules(term.week), *starting_rules(problem.week)}.intersection(
        problem.rules
    )
    replaceable = {_role(rule): rule for rule in began_with - set(coming.previous.rules)}
    restated = [rule for rule in restated if essence_of(rule) not in present or _role(rule) in replaceable]
    kept = _confirmed(coming, restated)
    versions = defaultdict(list)
    for rule in kept:
        versions[replaceable.get(_role(rule)) if not sections_named(rule) else None].append(rule)
    rules = [new for rule in problem.rules for new in versions.get(rule, [rule])]
    coming.problem = replace(problem, rules=(*rules, *versions.get(None, ())))


def _role(rule: Rule) -> tuple[str, str, bool]:
    who = getattr(rule, "who", None)
    # Required hours are a shift, and not another version of the wish for few late classes.
    return rule.kind, getattr(who, "role", ""), isinstance(rule, WithinHours) and rule.required


def _restated(coming: NextTerm) -> list[Rule]:
    """Less those that are now about nothing, or would mean other times.

    Sections with times of their own are tagged, and so excused from the rules about hours and rooms.
    """
    names, same_bells = _Names(coming), has_last_bells(coming)
    timed = [section for section in coming.added if coming.is_given(section, "listed_times")]
    tag = gettext("time given")
    found, tagged = [], False
    for last in coming.previous.rules:
        if not same_bells and any(value for _, _, value in values_of(last, _BY_PERIOD)):
            continue
        rule = names.restate(last)
        if rule is None or (isinstance(rule, HeldAt) and any(own.key == rule.section for own in timed)):
            continue
        if isinstance(rule, MeetingRoom) and any(own.key == rule.section for own in timed):
            continue
        if isinstance(rule, SectionsRule):
            chosen = rule.sections.resolve(coming.problem)
            own_time = rule.required and isinstance(rule, _WHEN_AND_WHERE) and set(timed).intersection(chosen)
            if not chosen or (own_time and len(own_time) == len(chosen)):
                continue
            if own_time:
                sections = replace(rule.sections, without_tags=(*rule.sections.without_tags, tag))
                rule, tagged = replace(rule, sections=sections), True
        if rule in USUAL_RULES or not rule_mistakes(rule, coming.problem):
            found.append(rule)
    if tagged:
        coming.edit({section.key: {"tags": (*section.tags, tag)} for section in timed})
    return list(dict.fromkeys(found))


class _Names:
    """What the last term's records are called in the next."""

    def __init__(self, coming: NextTerm) -> None:
        problem, reader = coming.problem, coming.reader
        self.successors: dict[SectionKey, list[SectionKey]] = defaultdict(list)
        self.newcomers: dict[frozenset[SectionKey], list[SectionKey]] = defaultdict(list)
        for section in problem.timetabled:
            if last := coming.same_section(section):
                self.successors[last.key].append(section.key)
            elif course := coming.same_course(section):
                self.newcomers[frozenset(last.key for last in course)].append(section.key)
        self.courses = {coming.last_code(code): code for code in problem.course_coded}
        self.programmes = {programme.name for programme in problem.programmes}
        self.known: dict[Holds, tuple[Container[object], Callable[[str], str | None]]] = {
            Holds.GROUP: (problem.group_named, reader.groups.find),
            Holds.ROOM: (problem.room_named, reader.rooms.find),
            Holds.LECTURER: (
                problem.lecturer_named,
                lambda name: reader.people.find(name) or reader.people.likely(name),
            ),
        }

    def restate(self, data: Restated) -> Restated | None:
        """None if all that one of its fields names is gone, since an empty selection means everything."""
        changes: dict[str, Any] = {}
        for field in parameters_of(type(data)):
            value = getattr(data, field.name)
            if field.holds is Holds.NESTED:
                changes[field.name] = new = self.restate(value)
            elif field.holds in REFERENCES and value:
                names = self._now(field.holds, value if field.many else [value])
                if field.many and field.holds is Holds.SECTION:
                    names += self._joining(value)
                changes[field.name] = new = tuple(names) if field.many else next(iter(names), None)
            else:
                continue
            if not new and field.name != "excluding":
                return None
        return replace(data, **changes)

    def _joining(self, named: Iterable[SectionKey]) -> list[SectionKey]:
        """What held for all of a course's sections holds for one more."""
        keys = set(named)
        return [key for course, new in self.newcomers.items() if course <= keys for key in new]

    def _now(self, holds: Holds, names: Iterable[Any]) -> list[Any]:
        if holds is Holds.SECTION:
            return [key for name in names for key in self.successors.get(name, ())]
        if holds is Holds.COURSE:
            return [self.courses[code] for code in map(spelling_key, names) if code in self.courses]
        if holds is Holds.PROGRAMME:
            return [name for name in names if name in self.programmes]
        records, find = self.known[holds]
        return [found for name in names if (found := name if name in records else find(name)) in records]


def _confirmed(coming: NextTerm, rules: list[Rule]) -> list[Rule]:
    fixed = {rule.section for rule in rules if isinstance(rule, HeldAt)}
    habits = defaultdict(list)
    for rule in rules:
        habits[_habit_of(rule, fixed)].append(rule)
    refused = set()
    for habit, own in habits.items():
        topic, sentence, no = _words(coming, habit, own)
        cells = coming.last_cells(rule.sentence(coming.problem) for rule in own)
        if not holds(coming.reader, habit, topic, sentence, gettext("Keep it so"), no, cells):
            refused.update(own)
    return [rule for rule in rules if rule not in refused]


def _habit_of(rule: Rule, fixed: set[SectionKey]) -> str:
    named = sections_named(rule)
    if isinstance(rule, HeldAt) or (isinstance(rule, AllowedRooms) and named and fixed.issuperset(named)):
        return "fixed"
    if isinstance(rule, MayOverlap):
        return "overlaps" if rule.lecturers or rule.rooms else "choices"
    if isinstance(rule, NoRoomClashes) and rule.rooms.excluding:
        return "places"
    return "pauses" if isinstance(rule, AvoidHours) else "rules"


def _words(coming: NextTerm, habit: str, rules: list[Rule]) -> tuple[Topic, str, str]:
    """The topic, the sentence and the label of a refusal."""
    problem = coming.problem
    sections = [
        problem.section_keyed[key]
        for key in dict.fromkeys(key for rule in rules for key in sections_named(rule))
    ]
    words = {"sections": coming.names(sections), "courses": coming.courses(sections)}
    if habit == "fixed":
        return (
            Topic.SECTIONS,
            gettext("%(sections)s had times that stay put.") % words,
            gettext("They may be moved"),
        )
    if habit == "choices" and sections:
        sentence = gettext("Students chose among sections of %(courses)s, so some of these could overlap.")
        return Topic.STUDENTS, sentence % words, gettext("No, keep them apart")
    if habit == "overlaps" and sections:
        sentence = gettext("%(sections)s could share a lecturer or a room at one time.")
        return Topic.SECTIONS, sentence % words, gettext("No, keep them apart")
    if habit == "places":
        rooms = [name for rule in rules if isinstance(rule, NoRoomClashes) for name in rule.rooms.excluding]
        sentence = gettext("Several classes at once were held in %(rooms)s.") % {"rooms": all_of(few(rooms))}
        return Topic.ROOMS, sentence, gettext("No, it holds one class at a time")
    if habit == "pauses":
        pauses = (_pause(rule) for rule in rules if isinstance(rule, AvoidHours))
        sentence = gettext("%(times)s was kept free.") % {"times": all_of(few(list(pauses)))}
        return Topic.TIME, sentence, gettext("No, classes may be held then")
    sentence = ngettext(
        "The last timetable had %(count)d more rule of its own.",
        "The last timetable had %(count)d more rules of its own.",
        len(rules),
    )
    return Topic.SECTIONS, sentence % {"count": len(rules)}, gettext("No, leave them behind")


def _pause(rule: AvoidHours) -> str:
    hours = f"{clock(rule.start)}\N{EN DASH}{clock(rule.end)}"
    return f"{all_of(day.label for day in rule.days)} {hours}".strip()
