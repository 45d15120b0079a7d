"""The sizes of a problem's costs, from which the temperatures follow."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from scheduler.solving.search.layout import NONE, State


@dataclass(frozen=True)
class Scales:
    lightest: int  # the smallest difference that a choice makes
    heaviest: int  # 0 when no choice makes any
    variety: int  # the heaviest weight on using different rooms
    rooms_wait: bool  # that weight is the lightest concern, and can be left until the times are settled


def step_sizes(state: Any, room_time_prices: Any, weights: Any) -> Any:
    """The differences that single choices make to the cost."""
    steps = [weights]
    for prices in (state.start_prices, state.room_prices, room_time_prices):
        ordered = np.sort(prices, axis=1)
        steps.append(np.diff(ordered, axis=1)[ordered[:, :-1] != NONE])
    # A choice of lecturer moves a meeting from one row of prices to another.
    if (state.sections["variants_to"] - state.sections["variants_from"] > 1).any():
        steps.append(np.diff(np.unique(state.start_prices[state.start_prices != NONE])))
    sizes = np.concatenate(steps)
    return sizes[sizes > 0]


def scales_of(state: State, varieties: list[int]) -> Scales:
    """`varieties` are the watches on room variety."""
    variety = state.watches[varieties]
    weights = np.delete(state.watches["weight"], varieties)
    weights = weights[weights > 0]
    sizes = step_sizes(state, state.room_slot_prices, state.watches["weight"])
    heaviest_variety = int(variety["weight"].max(initial=0))
    return Scales(
        lightest=int(sizes.min()) if len(sizes) else 0,
        heaviest=int(sizes.max(initial=0)),
        variety=heaviest_variety,
        rooms_wait=bool(
            heaviest_variety and not variety["required"].any() and (weights >= heaviest_variety).all()
        ),
    )
