"""How many picks an order's route can make at each location, given where SKUs may be stored."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import kernel
from slaprp.layout import Flags, Ints
from slaprp.solvers.bcp.rows import NO_PICK, ORDER
from slaprp.solvers.problem import Demand


class PickRange(NamedTuple):
    """Limits on the number of picks, by order and location."""

    lower: Ints
    upper: Ints


@kernel
def pick_range(domain: Flags, room: Ints, demand: Demand) -> PickRange:
    shape = len(demand.weights), len(room)
    lower, upper, free_slots = np.zeros(shape, np.int64), np.zeros(shape, np.int64), room.copy()
    for sku in range(len(domain)):
        allowed = 0
        for location in range(len(room)):
            allowed += domain[sku, location]
        settled = allowed == 1
        for location in range(len(room)):
            if domain[sku, location]:
                free_slots[location] -= settled
                for order in demand.orders[demand.order_start[sku] : demand.order_start[sku + 1]]:
                    lower[order, location] += settled
                    upper[order, location] += 1
    for order in range(shape[0]):
        for location in range(len(room)):
            upper[order, location] = min(
                upper[order, location], lower[order, location] + free_slots[location]
            )
    return PickRange(lower, upper)


@kernel
def out_of_range(routes: Ints, picks: PickRange) -> Flags:
    """Which routes make too few or too many picks at some location."""
    outside, made = np.zeros(len(routes), np.bool_), np.zeros(picks.lower.shape[1], np.int64)
    for route, order in enumerate(routes[:, ORDER]):
        for location in routes[route, 1:]:
            if location != NO_PICK:
                made[location] += 1
        for location in range(len(made)):
            if not picks.lower[order, location] <= made[location] <= picks.upper[order, location]:
                outside[route] = True
            made[location] = 0
    return outside
