"""Demands as the rules of a term: as few as say the same, each with a short selection."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from scheduler import rules
from scheduler.fields import SectionKey
from scheduler.formats.fet.demands import Adjacent, Among, Demand, Fixed, OfEach, OfPeople, Role, Sequenced
from scheduler.formats.fet.institution import Activity, Institution
from scheduler.problem import Problem
from scheduler.rules.base import AttendeesRule, Rule, SectionsRule
from scheduler.selections import Attendees, Sections


class Merger:
    def __init__(
        self, problem: Problem, institution: Institution, keys: Mapping[Activity, SectionKey]
    ) -> None:
        self.problem, self.institution, self.keys = problem, institution, keys

    def rules(self, demands: Sequence[Demand]) -> list[Rule]:
        of_people: dict[tuple[AttendeesRule, Role], set[str]] = defaultdict(set)
        of_sections: dict[SectionsRule, set[SectionKey]] = defaultdict(set)
        single: list[Rule] = []
        for demand in demands:
            match demand:
                case OfPeople() if demand.names:
                    of_people[demand.rule, demand.role] |= demand.names
                case OfEach() if demand.activities:
                    of_sections[demand.rule] |= self._sections(demand.activities)
                case Among() if len(keys := self._sections(demand.activities)) == 1 and _can_divide(
                    demand.rule
                ):
                    of_sections[_divided(demand.rule, "section")] |= keys
                case _:
                    single += self._single(demand)
        merged = [
            *(replace(rule, who=self._who(role, names)) for (rule, role), names in of_people.items()),
            *(
                replace(rule, sections=self._select(keys, _meetings_to_matter(rule)))
                for rule, keys in of_sections.items()
            ),
            *dict.fromkeys(single),
        ]
        order = list(rules.KINDS)
        return sorted(merged, key=lambda rule: order.index(rule.kind))

    def _single(self, demand: Demand) -> Iterator[Rule]:
        match demand:
            case Rule():
                yield demand
            case Among() if demand.activities:
                rule = _divided(demand.rule, "together") if _can_divide(demand.rule) else demand.rule
                yield replace(rule, sections=self._select(self._sections(demand.activities)))
            case Sequenced() if demand.earlier and demand.later:
                yield rules.InOrder(
                    earlier=self._select(self._sections(demand.earlier)),
                    later=self._select(self._sections(demand.later)),
                    same_day_only=demand.same_day_only,
                    weight=demand.weight,
                )
            case Adjacent():
                yield rules.BackToBack(
                    first=self.keys[demand.first],
                    second=self.keys[demand.second],
                    ordered=demand.ordered,
                    across_closed=True,
                    weight=demand.weight,
                )
            case Fixed(activity, (day, period)):
                key = self.keys[activity]
                length = activity.length if len(self.problem.section_keyed[key].lengths) > 1 else None
                yield rules.StartsAt(section=key, day=day, period=period, length=length)

    def _sections(self, activities: Iterable[Activity]) -> set[SectionKey]:
        return {self.keys[activity] for activity in activities}

    def _who(self, role: Role, names: set[str]) -> Attendees:
        if role == "lecturers":
            return Attendees(lecturers=() if len(names) == len(self.problem.lecturers) else tuple(names))
        students = self.institution.students
        return Attendees(role=role, groups=() if names == students.everyone else students.cover(names))

    def _select(self, keys: set[SectionKey], meetings_to_matter: int = 1) -> Sections:
        """It may take in further sections only if they have too few meetings to break the rule."""
        for selection in self._descriptions(keys) if len(keys) > 2 else ():
            found = selection.resolve(self.problem)
            if all(one.key in keys or len(one.pattern) < meetings_to_matter for one in found):
                return selection
        return Sections(sections=tuple(keys))

    def _descriptions(self, keys: set[SectionKey]) -> Iterator[Sections]:
        """Selections that hold all these sections, simplest first."""
        sections = [self.problem.section_keyed[key] for key in keys]
        yield Sections()
        courses = tuple({section.course for section in sections})
        shared: list[dict[str, Any]] = [
            {field: (name,)}
            for field in ("tags", "lecturers", "groups")
            for name in sorted(set.intersection(*(set(getattr(section, field)) for section in sections)))
        ]
        yield from (Sections(**fields) for fields in shared)
        yield from (Sections(courses=courses, **fields) for fields in [{}, *shared])


def _can_divide(rule: SectionsRule) -> bool:
    return hasattr(rule, "per")


def _divided(rule: Any, per: str) -> SectionsRule:
    divided: SectionsRule = replace(rule, per=per)
    return divided


def _meetings_to_matter(rule: SectionsRule) -> int:
    if isinstance(rule, rules.DifferentDays):
        return rule.limit + 1
    return 2 if isinstance(rule, rules.DaysApart | rules.PeriodsApart | rules.SameStart) else 1
