"""The ascent: a subgradient method with momentum and averaging that improves the multipliers.

It prices the aisles by local search, so its values are *estimates* and may be too high for a bound.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.kernels.vectors import Singles, Vectors, vectors
from slaprp.layout import Floats, Ints
from slaprp.solvers.aisles.aisle import Aisle, new_aisle, prepare
from slaprp.solvers.aisles.model import Model
from slaprp.solvers.aisles.node import Domain
from slaprp.solvers.aisles.orders import ROWS_PER_AISLE, cheapest_walk, mark_links
from slaprp.solvers.aisles.patterns import (
    AisleVisits,
    Patterns,
    cheapest,
    improve,
    new_pool,
    reduced_cost,
    remember,
)

MOMENTUM = 0.2  # the new subgradient's share of the direction; less is smoother
AVERAGED = 8  # means span 1 / AVERAGED of the iterations; every AVERAGED-th prices the mean
FROM_BEST = 0.3  # how often local search starts from the best pattern, and not from a random one
FROM_OTHER_AISLE = 0.3  # how often the random pattern is drawn from a random aisle
POLL_EVERY = 16  # iterations between two looks at the clock


class Effort(NamedTuple):
    iterations: int
    first_step_size: float  # large, to get far
    last_step_size: float  # small, so that local search has time to find what it has missed
    moves: int  # of local search, in each aisle and iteration
    temperature: float = 0.0  # of local search, which then misses less and takes twice as long


class Scratch(NamedTuple):
    aisle: Aisle
    visits: AisleVisits
    pool: Patterns
    picks: Vectors  # one order's prices by aisle and service; the last row is their minimum
    costs: Floats  # the cost of each of the domain's walks
    entries: Ints  # by aisle: the pool's entry of the chosen pattern


class Averages(NamedTuple):
    """The orders' mean choices in the last iterations: nearly a solution of the relaxation."""

    links: Singles  # by aisle and link
    walks: Floats  # for each of the domain's walks


def new_scratch(model: Model) -> Scratch:
    aisle, orders, aisles = new_aisle(model), len(model.walk_costs), model.services.shape[1]
    return Scratch(
        aisle,
        AisleVisits(np.arange(orders, dtype=np.int64), np.zeros(orders, np.int64)),
        new_pool(model),
        vectors(ROWS_PER_AISLE * aisles + 1, aisle.skus.shape[1]),
        np.zeros(model.walk_costs.size),
        np.zeros(aisles, np.int64),
    )


@kernel
def ascend(
    model: Model,
    domain: Domain,
    scratch: Scratch,
    multipliers: Singles,
    averages: Averages,
    effort: Effort,
    target: float,
    rng: np.random.Generator,
) -> float:
    """Improve the multipliers in place, stopping early at `target`. Returns their estimate."""
    point, mean, trial = multipliers.copy(), multipliers.copy(), multipliers.copy()
    slope, direction = multipliers.copy(), multipliers.copy()
    direction[:] = 0
    best_prices, best_values = multipliers.copy(), np.zeros(len(multipliers))
    estimate, iterations, step_size = -np.inf, effort.iterations, effort.first_step_size
    for iteration in range(iterations):
        share = min(1.0, max(AVERAGED / iterations, 1 / (iteration + 1)))
        at_mean = (iterations - 1 - iteration) % AVERAGED == 0
        _mix(trial, 0.0, mean if at_mean else point, 1.0)
        value = _price_orders(model, domain, scratch, trial, slope, averages, share)
        _mix(trial, 1.0, domain.offsets, 1.0)
        value += _price_aisles(model, scratch, trial, slope, effort, rng)

        for index, entry in enumerate(scratch.entries):
            # Local search may have missed this pattern at the best multipliers.
            cost = reduced_cost(scratch.pool, index, entry, best_prices[index])
            estimate -= max(best_values[index] - cost, 0)
            best_values[index] = min(best_values[index], cost)
        if value > estimate:
            estimate = value
            _mix(multipliers, 0.0, mean if at_mean else point, 1.0)
            _mix(best_prices, 0.0, trial, 1.0)
            for index, entry in enumerate(scratch.entries):
                best_values[index] = reduced_cost(scratch.pool, index, entry, trial[index])
        if estimate >= target or (iteration % POLL_EVERY == POLL_EVERY - 1 and out_of_time()):
            break
        step_size *= (effort.last_step_size / effort.first_step_size) ** (1 / iterations)
        if not at_mean:
            _mix(direction, 1 - MOMENTUM, slope, MOMENTUM)
            _mix(point, 1.0, direction, step_size)
            _limit_reach_prices(model, point)
            _mix(mean, 1 - share, point, share)
    return estimate


@subroutine(allocates=False)
def _price_orders(
    model: Model,
    domain: Domain,
    scratch: Scratch,
    multipliers: Singles,
    slope: Singles,
    averages: Averages,
    share: float,
) -> float:
    """The orders' part of the bound. Their part of the subgradient is written to `slope`."""
    slope[:], value = 0, 0.0
    for at in range(len(averages.walks)):
        averages.walks[at] *= 1 - share
    for order in range(len(model.walk_costs)):
        at = cheapest_walk(model, domain, multipliers, order, scratch.picks, scratch.costs, 0.0)
        mark_links(model, order, domain.walks[at], scratch.picks, slope)
        value += scratch.costs[at]
        averages.walks[at] += share
    _mix(averages.links, 1 - share, slope, share)
    return domain.rewards + value


@inlined
def _price_aisles(
    model: Model,
    scratch: Scratch,
    prices: Singles,
    slope: Singles,
    effort: Effort,
    rng: np.random.Generator,
) -> float:
    """An estimate of the aisles' part of the bound. Adds their subgradient to `slope`."""
    aisle, pool, visits, value = scratch.aisle, scratch.pool, scratch.visits, 0.0
    pool.time[0] += 1
    for index in range(len(prices)):
        useful = prepare(model, aisle, index, prices[index])
        entry, lowest = cheapest(pool, index, aisle.prices)
        _choose_start(pool, index, entry, visits, rng)
        cost = improve(model, aisle, visits, useful, effort.moves, effort.temperature, rng)
        if cost < lowest - model.tolerance:
            entry, lowest = remember(model, aisle, pool, index, visits, useful), cost
        scratch.entries[index], pool.last_used[index, entry] = entry, pool.time[0]
        value += lowest
        for at in range(pool.counts[index, entry]):
            slope[index, pool.links[index, entry, at]] -= 1
    return value


@inlined
def _choose_start(
    pool: Patterns, index: int, best: int, visits: AisleVisits, rng: np.random.Generator
) -> None:
    """Set `visits` to the best pattern, or to a random one with two orders swapped."""
    entry, one, other = best, 0, 0
    if rng.random() > FROM_BEST:
        if rng.random() < FROM_OTHER_AISLE:
            index = int(rng.random() * len(pool.sizes))
        entry = int(rng.random() * pool.sizes[index])
        one, other = int(rng.random() * len(visits.modes)), int(rng.random() * len(visits.modes))
    for at in range(len(visits.sequence)):
        visits.sequence[at] = pool.sequences[index, entry, at]
        visits.modes[at] = pool.modes[index, entry, at]
    visits.sequence[one], visits.sequence[other] = visits.sequence[other], visits.sequence[one]


@inlined
def _limit_reach_prices(model: Model, multipliers: Singles) -> None:
    """A reach is an upper limit, so its price is not negative. Nor may depth become profitable."""
    for aisle in range(len(multipliers)):
        prices = multipliers[aisle, model.modes * model.links :]
        for order in range(len(prices)):
            prices[order] = min(max(prices[order], 0), model.slot_costs[order])


@subroutine(allocates=False)
def _mix(target: Singles, kept: float, source: Singles, added: float) -> None:
    """`target = kept * target + added * source`. With `kept` 0, even infinity is overwritten."""
    for index in range(len(target)):
        for link in range(target.shape[1]):
            old = np.float32(kept) * target[index, link] if kept else np.float32(0)
            target[index, link] = old + np.float32(added) * source[index, link]
