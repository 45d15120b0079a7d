"""Adding and changing sections, with courses, lecturers and groups given by name.

Values stand under the names of the table's columns: text, a Decimal for credits, Lengths for the
pattern, lists for names and tags, and a RoomNeed. `listed_times` and `also_listed_as` take the
engine's records.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, prefetch_related_objects
from django.utils.translation import gettext

from apps.catalog.changes import Actor, draft_change, hold_term, stale_edit, touch_term
from apps.catalog.editing import save_record
from apps.catalog.lengths import Lengths
from apps.catalog.models import Action, Change, Course, Group, Lecturer, RuleTarget, Section, Term
from apps.catalog.problems import problem_of
from apps.catalog.record_checks import check_record, would_break
from apps.catalog.rule_rows import rule_from_rows, targets_with_records
from apps.catalog.searching import name_key
from apps.catalog.teaching.notation import next_section_name
from apps.catalog.teaching.renames import Named
from apps.catalog.wording import describe_record
from scheduler.formats.plain import to_plain
from scheduler.validation import suggestion

Values = Mapping[str, Any]
LINKS: dict[str, type[Named]] = {"lecturers": Lecturer, "pool": Lecturer, "groups": Group}


class Edit(NamedTuple):
    section: int
    version: int
    values: Values


@dataclass(frozen=True)
class Refusal:
    section: int | None
    column: str
    cause: str
    missing: bool = False  # `add_missing` would have let it through
    rule: int | None = None  # the rule that stands in the way


class Refused(Exception):
    """Nothing was saved."""

    def __init__(self, refusals: Sequence[Refusal]) -> None:
        self.refusals = list(refusals)
        super().__init__(" ".join(refusal.cause for refusal in refusals))


class Saved(NamedTuple):
    sections: list[Section]
    added: list[Named]  # the courses, lecturers and groups that the term did not have


@transaction.atomic
def add_sections(
    term: Term, names: Sequence[str], values: Values, actor: Actor, *, add_missing: bool = False
) -> Saved:
    """Adds alike sections to one course, or raises Refused.

    With no names it adds the course's next section. With no credits, it is as long as the course's last.
    """
    hold_term(term)
    writer = _Writer(term, actor, add_missing)
    course = writer.find(Course, values["course"], Section(), "course")
    values = {column: value for column, value in values.items() if value not in (None, "")}
    if course.name and values.get("course_name", course.name) != course.name:
        cause = gettext("%(code)s is already called “%(name)s”.") % {"code": course, "name": course.name}
        raise Refused([Refusal(None, "course_name", cause)])
    others = list(course.sections.all())
    if "credits" not in values:
        if not others:
            raise Refused([Refusal(None, "credits", gettext("Enter the credits."))])
        values = {"credits": others[-1].credits, "pattern": Lengths.of(others[-1]), **values}
    names = names or [next_section_name([other.name for other in others])]
    sections = [writer.write(Section(term=term), {**values, "name": name}) for name in names]
    return writer.finish(sections)


@transaction.atomic
def change_sections(term: Term, edits: Sequence[Edit], actor: Actor, *, add_missing: bool = False) -> Saved:
    """Makes every edit or none. Raises StaleEdit, or Refused with the first mistake of each section.

    An edit is refused too if it would make nonsense of a rule, such as a fixed time for a meeting
    that the section would no longer have.
    """
    hold_term(term)
    with transaction.atomic():
        saved = _write_all(term, edits, _Writer(term, actor, add_missing))
        broken = set(_broken_rules(term, edits))
        if not broken:
            return saved
        transaction.set_rollback(True)
    # A rule that was already wrong must not hold up other work on its section.
    known = {(one.rule, one.cause) for one in _broken_rules(term, edits)}
    if refusals := [one for one in broken if (one.rule, one.cause) not in known]:
        raise Refused(sorted(refusals, key=lambda one: (one.section, one.rule, one.column)))
    return _write_all(term, edits, _Writer(term, actor, add_missing))


def _write_all(term: Term, edits: Sequence[Edit], writer: "_Writer") -> Saved:
    term = copy(term)  # the caller's must not keep these periods
    prefetch_related_objects([term], "periods")
    with_links = term.sections.select_related("course").prefetch_related(*LINKS)
    stored = with_links.in_bulk([edit.section for edit in edits])
    sections, refusals = [], []
    for edit in edits:
        section = stored.get(edit.section)
        if section is None:
            raise stale_edit(Section(pk=0))  # another term's section must not give away who edited it
        if section.version != edit.version:
            raise stale_edit(section)
        try:
            sections.append(writer.write(section, edit.values))
        except Refused as refused:
            refusals += refused.refusals
    if refusals:
        raise Refused(refusals)
    return writer.finish(sections)


def _broken_rules(term: Term, edits: Sequence[Edit]) -> Iterator[Refusal]:
    edited = {edit.section: edit for edit in edits if set(edit.values) - {"name", "course_name"}}
    targets = defaultdict(list)
    courses = dict(term.sections.filter(pk__in=edited).values_list("pk", "course"))
    naming = RuleTarget.objects.filter(Q(section__in=courses) | Q(course__in=set(courses.values())))
    for target in targets_with_records().filter(rule__in=naming.values("rule")).select_related("rule"):
        targets[target.rule].append(target)
    if not targets:
        return
    problem = problem_of(term, with_rules=False)
    for row, named in targets.items():
        rule = rule_from_rows(row, named)
        for _path, cause in rule.mistakes(problem):
            for pk, edit in edited.items():
                if any(one.section_id == pk or one.course_id == courses[pk] for one in named):
                    column = _blamed("pattern", edit.values)
                    yield Refusal(pk, column, would_break(rule, cause), rule=row.pk)


def _blamed(field: str, columns: Collection[str]) -> str:
    """The edited column that a mistake in a stored field comes from."""
    related = {
        "pattern": "credits",
        "minutes": "pattern",
        "pool": "lecturers",
        "name": "course",
        "room_type": "room",
    }
    return next((one for one in (field, related.get(field, field)) if one in columns), next(iter(columns)))


class _Writer:
    """Writes sections while the term is held."""

    def __init__(self, term: Term, actor: Actor, add_missing: bool) -> None:
        self.term, self.actor, self.add_missing = term, actor, add_missing
        self.added: list[Named] = []
        self.changes: list[Change] = []
        self.records: dict[type[Named], dict[str, Any]] = {}

    def write(self, section: Section, values: Values) -> Section:
        old = describe_record(section) if section.pk else {}
        if "course" in values:
            section.course = self.find(Course, values["course"], section, "course")
        if "course_name" in values:
            section.course = self.find(Course, section.course.code, section, "course_name")
            section.course.name = values["course_name"]
            with _refusing(section, ["course_name"]):
                save_record(section.course, self.actor)
        for column in values.keys() & {"name", "credits", "size"}:
            setattr(section, column, values[column])
        if "pattern" in values:
            pattern, minutes, section.needs_time = values["pattern"]
            section.pattern, section.minutes = list(pattern), list(minutes)
        for column in values.keys() & {"listed_times", "also_listed_as"}:
            setattr(section, column, to_plain(tuple(sorted(set(values[column])))))
        if "tags" in values:
            section.tags = sorted(set(values["tags"]))
        if "room" in values:
            section.needs_room, section.room_type = values["room"]
        links = {
            link: {self.find(model, name, section, link) for name in values[link]}
            for link, model in LINKS.items()
            if link in values
        }
        with _refusing(section, values.keys()):
            renamed = values.keys() & {"course", "name", "also_listed_as"}
            self._store(section, links, old, same_name=bool(old) and not renamed)
        return section

    def find(self, model: type[Named], name: str, section: Section, column: str) -> Any:
        """Case does not matter, unless it is all that tells two records apart."""
        if model not in self.records:
            self.records[model] = {str(row): row for row in model.objects.filter(term=self.term)}
        known = self.records[model]
        alike = [name] if name in known else [one for one in known if name_key(one) == name_key(name)]
        if len(alike) == 1:
            return known[alike[0]]
        if not self.add_missing:
            cause = {
                Course: gettext("This term has no course “%(name)s”"),
                Lecturer: gettext("This term has no lecturer “%(name)s”"),
                Group: gettext("This term has no group “%(name)s”"),
            }[model] % {"name": name}
            raise Refused(
                [Refusal(section.pk, column, cause + (suggestion(name, known) or "."), missing=True)]
            )
        record = model(term=self.term, **{"code" if model is Course else "name": name})
        with _refusing(section, [column]):
            save_record(record, self.actor)
        self.added.append(record)
        known[name] = record
        return record

    def _store(
        self, section: Section, links: dict[str, set[Any]], old: dict[str, str], *, same_name: bool
    ) -> None:
        """What `save_record` does, less the queries that a thousand sections can share."""
        check_record(section, links, same_name=same_name)
        new = describe_record(section, links)
        if old == new:
            return
        section.version += bool(old)
        section.save()
        for link, others in links.items():
            getattr(section, link).set(others)
        action = Action.CHANGED if old else Action.ADDED
        self.changes.append(draft_change(self.term, self.actor, action, section, old=old, new=new))

    def finish(self, sections: list[Section]) -> Saved:
        if self.changes:
            touch_term(self.term)
            Change.objects.bulk_create(self.changes)
        return Saved(sections, self.added)


@contextmanager
def _refusing(section: Section, columns: Collection[str]) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        mistakes = error.message_dict.items()
        raise Refused(
            [Refusal(section.pk, _blamed(field, columns), causes[0]) for field, causes in mistakes]
        ) from None
