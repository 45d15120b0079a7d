"""What a record must satisfy before it is stored, with each mistake under the field that has it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import CharField, Model
from django.utils.translation import gettext

from apps.catalog.lengths import Lengths, lengths_in_effect
from apps.catalog.models import Course, Group, Holiday, Lecturer, Programme, Room, Section, Term
from apps.catalog.problems import problem_of
from apps.catalog.record_rows import read_slots, read_stored
from apps.catalog.searching import name_key
from apps.catalog.wording import MARK_FIELDS, Links, term_of, week_of
from scheduler import records
from scheduler.fields import LONGEST_NAME, Data, SectionKey, one_line, parameters_of
from scheduler.formats.plain import to_plain
from scheduler.language import periods
from scheduler.limits import DEEPEST_NESTING, MOST, nested_too_deeply, state_limit
from scheduler.rules import Rule
from scheduler.validation import is_time_zone
from scheduler.week import LAST_MINUTE, MOST_PERIODS, UsualStarts, minute_of

Mistakes = Iterator[tuple[str, str]]

_ENGINE_RECORDS: dict[type[Model], type[Data]] = {
    Course: records.Course,
    Group: records.Group,
    Lecturer: records.Lecturer,
    Room: records.Room,
    Section: records.Section,
}
_LENGTH_FIELDS = ("longest_meeting", "credit_minutes", "usual_starts")


def limits_of(model: type[Model]) -> dict[str, tuple[float, float]]:
    """The lowest and highest value of each number, as the engine has them."""
    if model is Term:
        return {"longest_meeting": (1, MOST_PERIODS), "credit_minutes": (1, LAST_MINUTE)}
    fields = parameters_of(_ENGINE_RECORDS[model]) if model in _ENGINE_RECORDS else ()
    return {
        field.name: (field.minimum, field.maximum)
        for field in fields
        if field.minimum is not None and field.maximum is not None and field.name not in Lengths._fields
    }


def check_record(record: Model, links: Links, *, same_name: bool = False) -> None:
    """Raises a ValidationError with the first mistake of each field.

    `same_name` says that it keeps the name under which it is stored, so that it cannot be a duplicate.
    """
    errors: dict[str, str] = {}
    naming = () if same_name else (_duplicate, _joint_names)
    for check in (_text, _numbers, _strangers, _marks, *naming, _one_too_many):
        for field, message in check(record, links):
            errors.setdefault(field, message)
    for field, message in _own_mistakes(record, links):
        errors.setdefault(field, message)
    if errors:
        raise ValidationError(errors)


def _text(record: Model, links: Links) -> Mistakes:
    lines = [(field, getattr(record, field.name)) for field in record._meta.concrete_fields]
    for field, value in lines:
        if isinstance(field, CharField) and not field.blank and not value.strip():
            yield field.name, gettext("This field is required.")
    named = [(field.name, value) for field, value in lines if isinstance(field, CharField)]
    for name, text in [*named, *(("tags", tag) for tag in getattr(record, "tags", ()))]:
        if len(text) > LONGEST_NAME:
            yield name, gettext("Use at most %(count)d characters.") % {"count": LONGEST_NAME}
        try:
            one_line(text)
        except ValueError:
            yield name, gettext("Write one line of ordinary text.")


def _numbers(record: Model, links: Links) -> Mistakes:
    for name, (lowest, highest) in limits_of(type(record)).items():
        value = getattr(record, name)
        if value is not None and not lowest <= value <= highest:
            words = {"lowest": lowest, "highest": highest}
            yield name, gettext("Enter a number from %(lowest)d to %(highest)d.") % words


def _strangers(record: Model, links: Links) -> Mistakes:
    named: list[tuple[str, Any]] = [(name, other) for name, others in links.items() for other in others]
    for field in record._meta.concrete_fields:
        if field.is_relation and field.name not in ("term", "department"):
            named.append((field.name, getattr(record, field.name)))
    for name, other in named:
        if other is not None and other.term_id != term_of(record).pk:
            yield name, gettext("Choose one of this term’s.")


def _marks(record: Model, links: Links) -> Mistakes:
    marked = {name: value for name in MARK_FIELDS if (value := getattr(record, name, None))}
    if not marked:
        return
    week, taken = week_of(term_of(record)), set[Any]()
    for name, value in marked.items():
        slots = read_slots(value, week)
        if to_plain(slots) != {day: sorted(set(numbers)) for day, numbers in value.items() if numbers}:
            yield name, gettext("The week has no such day or period.")
        if slots & taken:
            yield name, gettext("A period can be marked in only one way.")
        taken |= slots


def _duplicate(record: Any, links: Links) -> Mistakes:
    sentences: dict[type[Model], str] = {
        Programme: gettext("This term already has a programme called “%(name)s”."),
        Group: gettext("This term already has a group called “%(name)s”."),
        Lecturer: gettext("This term already has a lecturer called “%(name)s”."),
        Room: gettext("This term already has a room called “%(name)s”."),
        Course: gettext("This term already has a course with the code “%(name)s”."),
        Section: gettext("This course already has a section called “%(name)s”."),
    }
    if sentence := sentences.get(type(record)):
        field = "code" if isinstance(record, Course) else "name"
        among = {"course": record.course_id} if isinstance(record, Section) else {"term": record.term_id}
        name, names = (
            getattr(record, field),
            dict(type(record).objects.filter(**among).values_list("pk", field)),
        )
        # A file may have brought two names that differ only in capitals, and each may keep its own.
        kept, key = names.pop(record.pk, None) == name, name_key(name)
        for other in names.values():
            if other == name or (not kept and name_key(other) == key):
                yield field, sentence % {"name": other}


def _joint_names(record: Model, links: Links) -> Mistakes:
    """No name may stand for two classes, whether it is a section's own or one that it is also listed as."""
    if not isinstance(record, Section | Course):
        return
    others = Section.objects.filter(term=record.term_id)
    if isinstance(record, Course):
        names = record.sections.values_list("name", flat=True) if record.pk else ()
        own, listed = {SectionKey(record.code, name) for name in names}, []
    else:
        own, listed = {record.key}, _keys_in(record.also_listed_as)
        others = others.exclude(pk=record.pk)
    if not own:
        return
    joint = others.exclude(also_listed_as=[]).values_list("also_listed_as", flat=True)
    taken = {key for stored in joint for key in _keys_in(stored)}
    sentence = gettext("Another class is already listed as %(name)s.")
    for key in sorted(own & taken):
        yield "code" if isinstance(record, Course) else "name", sentence % {"name": key}
    if listed:
        taken.update(own, map(SectionKey._make, others.values_list("course__code", "name")))
    for key in listed:
        if key in taken:
            yield "also_listed_as", gettext("%(name)s is already the name of a class.") % {"name": key}
        taken.add(key)


def _keys_in(also_listed_as: list[dict[str, str]]) -> list[SectionKey]:
    return [SectionKey(listing["course"], listing["name"]) for listing in also_listed_as]


def _one_too_many(record: Model, links: Links) -> Mistakes:
    if record.pk is None and not isinstance(record, Term):
        records = f"{record._meta.model_name}s"
        if records in MOST and getattr(term_of(record), records).count() >= MOST[records]:
            yield "code" if isinstance(record, Course) else "name", state_limit(records)


def _own_mistakes(record: Model, links: Links) -> Mistakes:
    if isinstance(record, Group):
        yield from _group_mistakes(record)
    if isinstance(record, Section):
        yield from _section_mistakes(record, links)
    if isinstance(record, Lecturer):
        if ";" in record.name:
            yield "name", gettext("A name may not contain a semicolon, which stands between lecturers.")
        if record.max_load is not None and (record.min_load or 0) > record.max_load:
            yield "min_load", gettext("The lowest load is above the highest.")
    if isinstance(record, Term):
        yield from _term_mistakes(record)
    if isinstance(record, Term | Holiday) and (record.ends_on or date.max) < (record.starts_on or date.min):
        yield "ends_on", gettext("The last day is before the first.")


def _term_mistakes(term: Term) -> Mistakes:
    if not is_time_zone(term.time_zone):
        yield "time_zone", gettext("Choose a time zone such as Asia/Jakarta.")
    stored = Term.objects.filter(pk=term.pk).first() if term.pk else None
    changed = [name for name in _LENGTH_FIELDS if stored and getattr(stored, name) != getattr(term, name)]
    if changed and not any(_numbers(term, {})):
        yield from ((changed[0], sentence) for sentence in _mistakes_in_lengths(term))


def _mistakes_in_lengths(term: Term) -> Iterator[str]:
    """What other lengths and starts would do to the teaching, and to rules that speak of its meetings."""
    before = problem_of(term)
    own = term.sections.values_list("pattern", "minutes")
    sections = (
        replace(section, pattern=tuple(pattern), minutes=tuple(minutes))
        for section, (pattern, minutes) in zip(before.sections, own, strict=True)
    )
    after = replace(
        before,
        week=replace(before.week, usual_starts=read_stored(UsualStarts, term.usual_starts)),
        sections=tuple(sections),
        longest_meeting=term.longest_meeting,
        credit_minutes=term.credit_minutes,
    )
    bells = len(before.week.periods)
    for old, new in zip(before.sections, after.sections, strict=True):
        if old != new and max(new.pattern, default=0) > bells:
            yield gettext("A day has only %(periods)s.") % {"periods": periods(bells)}
        if max(new.minutes, default=0) > LAST_MINUTE:
            yield gettext("A meeting cannot be longer than a day.")
    for rule in before.rules:
        for _path, cause in sorted(set(rule.mistakes(after)) - set(rule.mistakes(before))):
            yield would_break(rule, cause)


def would_break(rule: Rule, cause: str) -> str:
    sentence = gettext("This would break the rule “%(rule)s”: %(cause)s. Change that rule first.")
    return sentence % {"rule": gettext(rule.title), "cause": cause}


def _group_mistakes(group: Group) -> Mistakes:
    if group.parent_id is None:
        return
    stored = dict(Group.objects.filter(term=group.term_id).values_list("pk", "parent"))
    parents = stored | {group.pk or 0: group.parent_id}
    # A term that was stored too deep can still be edited, and so be put right.
    too_deep = nested_too_deeply(parents) and not nested_too_deeply(stored)
    around: int | None = group.parent_id
    while around is not None and around != group.pk:
        around = parents.pop(around, None)
    if around is not None:
        yield "parent", gettext("A group cannot lie inside itself, or inside one of its own subgroups.")
    elif too_deep:
        yield "parent", gettext("Groups can be nested at most %(most)d deep.") % {"most": DEEPEST_NESTING}


def _section_mistakes(section: Section, links: Links) -> Mistakes:
    term = section.term
    pattern, minutes, _needs_time = lengths_in_effect(section, term)
    if pattern and minutes:
        yield "minutes", gettext("Give the lengths in minutes or in periods, not both.")
    if max(minutes, default=0) > LAST_MINUTE:
        yield "pattern", gettext("A meeting cannot be longer than a day.")
    for listed in read_stored(records.ListedTime, section.listed_times):
        if minute_of(listed.start) + listed.minutes > LAST_MINUTE:
            yield "listed_times", gettext("A meeting must end before midnight.")
    if pattern and max(pattern) > (bells := term.periods.count()):
        words = {"length": periods(max(pattern)), "day": periods(bells)}
        yield "pattern", gettext("A meeting of %(length)s is longer than a day, which has %(day)s.") % words
    teachers, pool = (
        set(links[name] if name in links else getattr(section, name).all() if section.pk else ())
        for name in ("lecturers", "pool")
    )
    for lecturer in sorted(map(str, teachers & pool)):
        yield "pool", gettext("%(name)s already teaches this section.") % {"name": lecturer}
