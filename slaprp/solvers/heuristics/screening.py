"""Refusing a move early, after trying it on a sample of the orders that it concerns."""

import numpy as np

from slaprp.kernels import inlined
from slaprp.kernels.random import draw
from slaprp.layout import Ints
from slaprp.routing.move_costs.moves import try_move
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.solvers.heuristics.storage import EMPTY
from slaprp.solvers.problem import Demand

# Screening refuses a move if a sample of its orders shows it to be too dear by this many standard
# errors. Fewer make a search quicker, and refuse more good moves by chance.
STANDARD_ERRORS, MIN_SAMPLE = 1.0, 3
GOLDEN = 0.618034  # steps of this share of a list spread a sample evenly, however soon it ends


@inlined
def acceptable_cost(temperature: float, rng: Ints) -> float:
    """The Metropolis criterion, drawn before the cost of the move is known."""
    return -temperature * np.log((1 + draw(rng, 1 << 30)) / 2**30)


@inlined
def screen(
    demand: Demand,
    routes: TrackedRoutes,
    rng: Ints,
    skus: tuple[int, int],
    ranks: tuple[int, int],
    acceptable: float,
) -> tuple[bool, int]:
    """Whether a growing sample of two SKUs' orders shows that exchanging the SKUs adds more than
    the `acceptable` length, and the size of that sample. Most moves are far too dear, and a few of
    their orders show it."""
    one, other = lines_of_sku(demand, skus[0]), lines_of_sku(demand, skus[1])
    count, share = len(one) + len(other), draw(rng, 1 << 30) / 2**30
    if count < 2 * MIN_SAMPLE:
        return False, 0
    total = squares = 0.0
    for sampled in range(1, count // 2 + 1):
        share += GOLDEN - (share + GOLDEN >= 1)
        position = int(share * count)
        side = int(position >= len(one))
        line = other.start + position - len(one) if side else one.start + position
        order = np.uint32(demand.orders[np.uint64(line)])
        change = routes.weights[order] * try_move(routes, order, ranks[side], ranks[1 - side])
        total, squares = total + change, squares + change * change
        surplus = total - acceptable * sampled / count
        variance = squares * (1 - sampled / count)
        if sampled >= MIN_SAMPLE and surplus > 0 and surplus**2 > STANDARD_ERRORS**2 * variance:
            return True, sampled
    return False, count // 2


@inlined
def lines_of_sku(demand: Demand, sku: int) -> range:
    first = demand.order_start[max(sku, 0)]
    return range(first, first if sku == EMPTY else demand.order_start[sku + 1])
