"""Rows for a relation between the meetings of two sections."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from scheduler.primitives import Pairs, Part, Span, each_day, span_of
from scheduler.solving.program import Terms, plus, scaled, total
from scheduler.solving.variables import Variables
from scheduler.week import Start


class PairRows:
    """Starts that break the relation with the same other starts share one row."""

    def __init__(self, variables: Variables) -> None:
        self.variables, self.problem = variables, variables.problem
        self.day_buckets = dict(zip(self.problem.week.days, each_day(self.problem.week), strict=True))

    def add(self, pairs: Pairs) -> None:
        one, other = Part(pairs.section), Part(pairs.other)
        own, theirs = list(self.variables.starts[one]), list(self.variables.starts[other])
        if not own or not theirs:
            return
        table = pairs.relation.broken_by(self._spans(own, (-1, 1)), self._spans(theirs, (1, -1)))
        broken = np.array(np.broadcast_to(table, (len(own), len(theirs))), dtype=np.bool_)
        if one == other and pairs.weight is None:
            self._forbid_within(one, own, broken)
            return
        for starts, against in _alike(own, theirs, np.triu(broken, 1) if one == other else broken):
            if pairs.weight is None:
                self.variables.limit(plus(self._any(one, starts), self._any(other, against)), 1, None)
                continue
            # When one of these starts is taken, each meeting at the others is a pair to pay for.
            most = self._most(other, against)
            for rivals in self._rivals(one, starts):
                taken = scaled(self._count(one, rivals), most)
                self.variables.limit(plus(taken, self._count(other, against)), most, pairs.weight)

    def _forbid_within(self, part: Part, own: list[Start], broken: NDArray[np.bool_]) -> None:
        # With each start counted as against itself, starts that are alike are all against each other.
        np.fill_diagonal(broken, True)
        for starts, against in _alike(own, own, broken):
            rest = [start for start in against if start not in starts]
            self.variables.limit(plus(self._count(part, starts), self._any(part, rest)), 1, None)

    def _spans(self, starts: Sequence[Start], shape: tuple[int, int]) -> Span:
        places = np.array([span_of(start, self.problem.week) for start in starts])
        return Span(*(column.reshape(shape) for column in places.T))

    def _rivals(self, part: Part, starts: Sequence[Start]) -> list[list[Start]]:
        """The starts, divided into sets of which the section can take at most one."""
        pattern = self.problem.section_keyed[part.section].durations
        once = {day for day, bucket in self.day_buckets.items() if self.variables.exclusive([part], bucket)}
        sets: dict[object, list[Start]] = defaultdict(list)
        for start in starts:
            if pattern.count(start.duration) == 1:
                sets["length", start.duration].append(start)
            else:
                first_cut = self.variables.domains.cuts.of(start)[0]
                sets[start.slot.day if start.slot.day in once else first_cut].append(start)
        return list(sets.values())

    def _most(self, part: Part, starts: Sequence[Start]) -> int:
        return min(len(self.problem.section_keyed[part.section].durations), len(self._rivals(part, starts)))

    def _count(self, part: Part, starts: Sequence[Start]) -> Terms:
        """The meetings at these starts, counted through the other starts where those are far fewer."""
        every = self.variables.starts[part]
        if 4 * len(starts) <= 3 * len(every):
            return total(every[start] for start in starts)
        meetings = len(self.problem.section_keyed[part.section].durations)
        chosen = set(starts)
        rest = total((variable for start, variable in every.items() if start not in chosen), -1)
        return {self.variables.placed[part]: meetings, **rest}

    def _any(self, part: Part, starts: Sequence[Start]) -> Terms:
        rivals, every = self._rivals(part, starts), self.variables.starts[part]
        if len(rivals) == 1:
            return self._count(part, starts)
        return self.variables.any_of([every[start] for start in some] for some in rivals)


def _alike(
    own: list[Start], theirs: list[Start], broken: NDArray[np.bool_]
) -> Iterable[tuple[list[Start], list[Start]]]:
    sets: dict[bytes, tuple[list[Start], list[Start]]] = {}
    for start, row in zip(own, broken, strict=True):
        if (likeness := row.tobytes()) not in sets:
            sets[likeness] = [], [theirs[at] for at in np.flatnonzero(row)]
        sets[likeness][0].append(start)
    return [(starts, against) for starts, against in sets.values() if against]
