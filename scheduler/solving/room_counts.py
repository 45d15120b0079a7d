"""Rooms in a program of times alone. Every real timetable passes these rows at no more than its cost,
so a bound or an impossibility found with them holds for the whole problem.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scheduler.fields import SectionKey
from scheduler.primitives import Part
from scheduler.solving.cuts import Cut
from scheduler.solving.domains import Domains
from scheduler.solving.program import total
from scheduler.solving.rooms import Suite, suite_costs, suites_of
from scheduler.solving.variables import Variables

_MOST_LAYERS = 300


class Layer(NamedTuple):
    """Each of these sections pays the price for a room outside these suites."""

    sections: list[SectionKey]
    suites: list[Suite]
    price: int


def count_rooms(variables: Variables) -> None:
    """Sections that may share a room are not counted."""
    domains = variables.domains
    suites = suites_of(domains)
    layers = [layer for layer in _price_layers(domains, suites) if _can_overflow(layer)]
    _require_enough(variables, suites, {key for layer in layers for key in layer.sections})
    for layer in layers:
        starting = defaultdict(list)
        for key in layer.sections:
            for start, variable in variables.starts[Part(key)].items() if key not in domains.sharers else ():
                starting[start.slot, domains.cuts.of(start)[0]].append(variable)
        for (slot, _), meetings in starting.items():
            rooms = sum(len(suite.rooms) for suite in layer.suites if slot not in suite.terms.closed)
            variables.limit(total(meetings), rooms, layer.price)


def _require_enough(variables: Variables, suites: list[Suite], layered: set[SectionKey]) -> None:
    """Each meeting also pays for its cheapest room. Layers are priced from the cheapest at any time."""
    confined: dict[Cut, dict[frozenset[Suite], list[int]]] = defaultdict(lambda: defaultdict(list))
    for key, prices in variables.domains.rooms.items():
        variables.program.checkpoint()
        for start, variable in variables.starts[Part(key)].items():
            costs = suite_costs(variables.domains, suites, key, start)
            variables.charge({variable: min(prices.values() if key in layered else costs.values())})
            if key not in variables.domains.sharers and all(suite.terms.exclusive for suite in costs):
                for cut in variables.domains.cuts.of(start):
                    confined[cut][frozenset(costs)].append(variable)
    for by_suites in confined.values():
        for available in dict.fromkeys([*by_suites, frozenset().union(*by_suites)]):
            users = (one for needed, some in by_suites.items() if needed <= available for one in some)
            variables.limit(total(users), sum(len(suite.rooms) for suite in available), None)


def _can_overflow(layer: Layer) -> bool:
    closes = any(suite.terms.closed for suite in layer.suites)
    crowded = len(layer.sections) > sum(len(suite.rooms) for suite in layer.suites)
    return (closes or crowded) and all(suite.terms.exclusive for suite in layer.suites)


def _price_layers(domains: Domains, suites: list[Suite]) -> Iterator[Layer]:
    """Peel the prices above each section's cheapest into layers. For seats, the layers are exact."""
    keys = [key for key, prices in domains.rooms.items() if prices]
    if not keys:
        return
    left = np.array(
        [[domains.rooms[key].get(suite.rooms[0], np.inf) for suite in suites] for key in keys], float
    )
    left -= left.min(axis=1, keepdims=True)
    for _ in range(_MOST_LAYERS):
        unpeeled = np.flatnonzero((np.isfinite(left) & (left > 0)).any(axis=1))
        if not len(unpeeled):
            return
        inside = left[unpeeled[(left[unpeeled] == 0).sum(axis=1).argmin()]] == 0
        least_outside = left[:, ~inside].min(axis=1)
        paying = least_outside > 0
        price = least_outside[paying].min()
        left[np.ix_(paying, ~inside)] -= price
        yield Layer(
            [keys[n] for n in np.flatnonzero(paying)], [suites[n] for n in np.flatnonzero(inside)], int(price)
        )
