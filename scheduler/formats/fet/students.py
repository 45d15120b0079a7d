"""FET's years, groups and subgroups, as groups that nest."""

from collections import defaultdict
from collections.abc import Iterable

from scheduler.fields import HIGHEST_COUNT
from scheduler.formats.fet.document import Element
from scheduler.formats.fet.names import our_names
from scheduler.language import gettext
from scheduler.limits import require_counts
from scheduler.records import Group


class Students:
    """FET lets a set lie inside several others, and a group of ours has one parent.

    The innermost sets are the cohorts. A set that cuts across earlier ones is no group: it becomes
    a tag on its cohorts, and whatever names it is given the groups that make it up.
    """

    def __init__(self, root: Element) -> None:
        self.sizes: dict[str, int] = {}
        inner: dict[str, set[str]] = defaultdict(set)
        level = [(year, "") for year in root.each("Students_List", "Year")]
        for tag in ("Group", "Subgroup", ""):
            for element, parent in level:
                name, size = element.one("Name").text, element.optional("Number_of_Students")
                self.sizes.setdefault(name, size.number(0, HIGHEST_COUNT) if size else 0)
                if tag != "Group" and name != parent:
                    inner[parent].add(name)
            level = [(child, element.one("Name").text) for element, _ in level for child in element.each(tag)]
        require_counts({"groups": len(self.sizes)})
        self.names = our_names(self.sizes)
        self.cohorts: dict[str, frozenset[str]] = {}  # our names, under FET's name of each set
        for name in self.sizes:
            within = {name}
            for _ in ("Group", "Subgroup"):
                within = {one for outer in within for one in inner.get(outer) or [outer]}
            if any(inner.get(one) for one in within):
                cause = gettext('"%(name)s" holds more than groups and subgroups') % {
                    "name": self.names[name]
                }
                raise root.one("Students_List").error(cause)
            self.cohorts[name] = frozenset(self.names[one] for one in within)
        self.everyone = frozenset[str]().union(*self.cohorts.values())
        self._nesting = self._nest([name for name in self.sizes if inner.get(name)])

    def _nest(self, outer: list[str]) -> dict[str, frozenset[str]]:
        """The sets around cohorts that can be groups, widest first."""
        kept: dict[str, frozenset[str]] = {}
        for name in outer:
            own = self.cohorts[name]
            if all(own.isdisjoint(other) or own <= other or other <= own for other in kept.values()):
                kept[self.names[name]] = own
        return dict(sorted(kept.items(), key=lambda item: -len(item[1])))

    def groups(self) -> list[Group]:
        parents: dict[str, str | None] = {}
        for name, cohorts in self._nesting.items():
            parents[name] = parents.get(min(cohorts))
            parents.update(dict.fromkeys(cohorts, name))
        tags = defaultdict(list)
        for text, name in self.names.items():
            for cohort in () if self.is_group(name) else self.cohorts[text]:
                tags[cohort].append(name)
        return [
            Group(name=name, parent=parents.get(name), size=self.sizes[text], tags=tuple(tags[name]))
            for text, name in self.names.items()
            if self.is_group(name)
        ]

    def is_group(self, name: str) -> bool:
        return name in self._nesting or name in self.everyone

    def groups_of(self, text: str) -> tuple[str, ...]:
        """The groups that stand for one of FET's sets."""
        return (self.names[text],) if self.is_group(self.names[text]) else self.cover(self.cohorts[text])

    def cover(self, cohorts: Iterable[str]) -> tuple[str, ...]:
        """The fewest groups that hold exactly these cohorts."""
        left, names = set(cohorts), []
        for name, own in self._nesting.items():
            if own <= left:
                names.append(name)
                left -= own
        return (*names, *sorted(left))
