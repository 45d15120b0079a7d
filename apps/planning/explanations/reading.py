"""A draft's stored diagnosis, with a link to each rule and record that it names."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.translation import get_language, gettext

from apps.catalog.addresses import edit_address
from apps.planning.carrying import Renames, name_from_data, record_ids_of
from apps.planning.models import Draft
from apps.planning.revising.origins import repair_of
from scheduler.rules import (
    ClosedPeriods,
    RequestedDailyLimit,
    RequestedFreeDay,
    UnavailableTimes,
    UnwantedPeriods,
)

# These rules only point to what a lecturer has answered.
_ON_ANSWERS = {
    rule.kind for rule in (UnavailableTimes, UnwantedPeriods, RequestedFreeDay, RequestedDailyLimit)
}


@dataclass(frozen=True)
class Link:
    label: str
    url: str


def diagnosis_of(draft: Draft) -> dict[str, Any]:
    """Why its term is impossible, or else why its repair could not keep the pins."""
    repair = repair_of(draft)
    return repair.diagnosis if repair and repair.blocked else dict(draft.diagnosis)


def in_readers_language(diagnosis: dict[str, Any]) -> dict[str, Any]:
    return dict(diagnosis.get("translations", {}).get(get_language(), diagnosis))


def linked_conflicts(draft: Draft, diagnosis: dict[str, Any]) -> list[dict[str, Any]]:
    """Rules are known by their place in the list, so they are linked only while the term is unchanged."""
    conflicts = diagnosis.get("conflicts", [])
    if not conflicts:
        return []
    term, renames = draft.term, Renames(draft.record_ids, record_ids_of(draft.term))
    rule_ids = {} if draft.out_of_date else dict(enumerate(term.rules.values_list("pk", flat=True), 1))

    def address(rule_kind: str, subject_kind: str, pk: int) -> str:
        if subject_kind == "lecturer" and rule_kind in _ON_ANSWERS:
            return reverse("availability:lecturer", args=[term.pk, pk])
        return edit_address(term, subject_kind, pk)

    def links(requirement: dict[str, Any]) -> list[Link]:
        found = [
            Link(subject["label"], address(requirement["kind"], subject["kind"], pk))
            for subject in requirement["subjects"]
            if (pk := renames.id_now(subject["kind"], name_from_data(subject["name"])))
        ]
        if requirement["kind"] == ClosedPeriods.kind:
            found.append(Link(gettext("Edit the week"), reverse("catalog:week", args=[term.pk])))
        if pk := rule_ids.get(requirement["rule"]):
            found.append(Link(gettext("Edit the rule"), edit_address(term, "rule", pk)))
        return found

    return [
        conflict | {"requirements": [one | {"links": links(one)} for one in conflict["requirements"]]}
        for conflict in conflicts
    ]
