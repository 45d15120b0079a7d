"""What depends on records that are about to be deleted, and what then becomes of it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from django.db.models import CASCADE, Model, Q
from django.utils.text import capfirst
from django.utils.translation import gettext

from apps.catalog.models import Course, Group, Lecturer, Programme, Room, Rule, RuleTarget, Section
from apps.catalog.models.base import Versioned
from apps.catalog.models.rules import TARGET_FIELDS
from apps.catalog.problems import problem_of
from apps.catalog.wording import term_of

# The parameters of the extra factor of time preferences, without which the rest of the rule still stands.
EXTRA = "extra_"


class Fate(Enum):
    DELETED = auto()
    CHANGED = auto()


@dataclass(frozen=True)
class Dependant:
    record: Model
    label: str  # "MA2231 01", or a rule's sentence
    fate: Fate
    # A heading that many share, such as "These sections lose the lecturer". See `group_dependants`.
    consequence: str
    # The fields that change, with their new values. For a many-to-many field, all that stays in it.
    values: dict[str, Any] = field(default_factory=dict, compare=False)


def dependants_of(*records: Versioned) -> list[Dependant]:
    """Everything else that deleting these records, of one kind and one term, would delete or change."""
    if not records:
        return []
    found = list(_records_depending(records))
    doomed = [*records, *(one.record for one in found if one.fate is Fate.DELETED)]
    return [*found, *_rules_depending(doomed), *_rows_of_other_apps(records)]


def group_dependants(dependants: Sequence[Dependant]) -> dict[str, list[str]]:
    """The labels under each consequence, deletions first, for templates/catalog/dependants.html."""
    grouped = defaultdict(list)
    for one in sorted(dependants, key=lambda one: one.fate is not Fate.DELETED):
        grouped[one.consequence].append(one.label)
    return dict(grouped)


def targets_naming(records: Sequence[Model]) -> Q:
    naming = Q(pk__in=[])
    for name in TARGET_FIELDS.values():
        if ids := [record.pk for record in records if record._meta.label_lower == f"catalog.{name}"]:
            naming |= Q((f"{name}__in", ids))
    return naming


def _records_depending(records: Sequence[Any]) -> Iterator[Dependant]:
    match records[0]:
        case Programme():
            consequences: dict[Any, str] = {
                Course: gettext("These courses will belong to no programme"),
                Group: gettext("These groups will belong to no programme"),
                Lecturer: gettext("These lecturers will belong to no programme"),
                Room: gettext("These rooms will have no owner, so any programme may use them"),
            }
            for model, consequence in consequences.items():
                for row in model.objects.filter(programme__in=records):
                    yield Dependant(row, str(row), Fate.CHANGED, consequence, {"programme": None})
        case Course():
            for row in Section.objects.filter(course__in=records).select_related("course"):
                yield Dependant(row, str(row), Fate.DELETED, gettext("These sections will be deleted too"))
        case Lecturer():
            yield from _sections_losing(records, "lecturers", gettext("These sections will lose a lecturer"))
            yield from _sections_losing(records, "pool", gettext("These sections will have a smaller pool"))
        case Group():
            yield from _subgroups_moving(records)
            yield from _sections_losing(records, "groups", gettext("These sections will lose a group"))


def _sections_losing(records: Sequence[Model], link: str, consequence: str) -> Iterator[Dependant]:
    sections = Section.objects.filter(**{f"{link}__in": records}).distinct().select_related("course")
    for section in sections.prefetch_related("lecturers", "pool", "groups"):
        staying = [other for other in getattr(section, link).all() if other not in records]
        yield Dependant(section, str(section), Fate.CHANGED, consequence, {link: staying})


def _subgroups_moving(groups: Sequence[Group]) -> Iterator[Dependant]:
    going = {group.pk for group in groups}
    everyone = Group.objects.filter(term=groups[0].term_id).in_bulk()
    consequence = gettext("These groups will move up a level, without this group’s classes and times")
    for group in everyone.values():
        if group.parent_id in going and group.pk not in going:
            parent: Group | None = everyone[group.parent_id]
            while parent and parent.pk in going:
                parent = everyone[parent.parent_id] if parent.parent_id else None
            yield Dependant(group, str(group), Fate.CHANGED, consequence, {"parent": parent})


def _rules_depending(doomed: Sequence[Model]) -> Iterator[Dependant]:
    """An empty selection means everyone. So a rule goes when a list in it would lose its last name."""
    naming = targets_naming(doomed)
    hit = set(RuleTarget.objects.filter(naming).values_list("rule", "path"))
    if not hit:
        return
    rule_ids = {rule for rule, _ in hit}
    staying = set(RuleTarget.objects.filter(rule__in=rule_ids).exclude(naming).values_list("rule", "path"))
    # An exception for a room that is gone excepts nothing, so that list may be left empty.
    hit = {(rule, path) for rule, path in hit if not path.endswith(".excluding")}
    narrowed = {rule for rule, _ in hit}
    emptied = {rule for rule, path in hit - staying if not path.startswith(EXTRA)}
    without_extra = {rule for rule, path in hit - staying if path.startswith(EXTRA)}
    term = term_of(doomed[0])
    problem = problem_of(term)
    for row, rule in zip(Rule.objects.filter(term=term), problem.rules, strict=False):
        if row.pk in emptied:
            consequence = gettext("These rules will be deleted too, since they cannot do without it")
            yield Dependant(row, rule.sentence(problem), Fate.DELETED, consequence)
        elif row.pk in without_extra:
            consequence = gettext("These rules will lose their one extra factor")
            kept = {name: value for name, value in row.parameters.items() if not name.startswith(EXTRA)}
            yield Dependant(row, rule.sentence(problem), Fate.CHANGED, consequence, {"parameters": kept})
        elif row.pk in rule_ids - narrowed:
            consequence = gettext("These rules will stay, and need no exception for it")
            yield Dependant(row, rule.sentence(problem), Fate.CHANGED, consequence)
        elif row.pk in narrowed:
            consequence = gettext("These rules will stay for the others that they name")
            yield Dependant(row, rule.sentence(problem), Fate.CHANGED, consequence)


def _rows_of_other_apps(records: Sequence[Model]) -> Iterator[Dependant]:
    """What later apps hang on a record with CASCADE, such as a lecturer's personal link."""
    for relation in records[0]._meta.related_objects:
        model: Any = relation.related_model
        if model._meta.app_label != "catalog" and relation.on_delete is CASCADE:
            for row in model._default_manager.filter(**{f"{relation.field.name}__in": records}):
                label = f"{capfirst(model._meta.verbose_name)}: {row}"
                yield Dependant(row, label, Fate.DELETED, gettext("These will be deleted too"))
