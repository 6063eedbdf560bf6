"""The ascent of the multipliers: subgradient steps with momentum, and the average of their ends.

It prices by local search, so the values that it reaches are estimates and may be too high.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.kernels.vectors import Singles, Vectors, vectors
from slaprp.layout import Floats, Ints
from slaprp.solvers.aisles.aisle import Aisle, new_aisle, prepare
from slaprp.solvers.aisles.local_search import improve
from slaprp.solvers.aisles.model import Model
from slaprp.solvers.aisles.node import Domain
from slaprp.solvers.aisles.orders import cheapest_walk, mark_links
from slaprp.solvers.aisles.patterns import (
    Pool,
    Visits,
    cheapest,
    new_pool,
    new_visits,
    recall,
    reduced_cost,
    remember,
)

MOMENTUM = 0.2  # the new subgradient's share of the direction; less is smoother
AVERAGED = 8  # averages span one in so many of the iterations, and as often the average is priced
FROM_BEST = 0.3  # how often local search starts from the best pattern, and not from a random one
FROM_ELSEWHERE = 0.3  # how often the random one may be another aisle's
POLL_EVERY = 16  # iterations between two looks at the clock


class Effort(NamedTuple):
    iterations: int
    first_step: float  # long steps get far
    last_step: float  # short ones give local search the time to find what it has missed
    moves: int  # of local search, in each aisle and iteration
    temperature: float = 0.0  # of local search, which then misses less and takes twice as long


class Work(NamedTuple):
    aisle: Aisle
    visits: Visits
    pool: Pool
    picks: Vectors  # by aisle and mode, and one more for the least over a walk
    costs: Floats  # like a domain's walks
    places: Ints  # by aisle: where the pool has the pattern that it chose


class Averages(NamedTuple):
    """Of the orders' choices in the last iterations: nearly a solution of the relaxation."""

    links: Singles  # like the multipliers
    walks: Floats  # like a domain's


def new_work(model: Model) -> Work:
    aisle, aisles = new_aisle(model), model.services.shape[1]
    return Work(
        aisle,
        new_visits(len(aisle.needs)),
        new_pool(model),
        vectors(2 * aisles + 1, aisle.skus.shape[1]),
        np.zeros(model.walk_costs.size),
        np.zeros(aisles, np.int64),
    )


@kernel
def ascend(
    model: Model,
    domain: Domain,
    work: Work,
    multipliers: Singles,
    averages: Averages,
    effort: Effort,
    enough: float,
    rng: np.random.Generator,
) -> float:
    """Improve the multipliers in place, until their estimate is `enough`. Returns the estimate."""
    point, mean, trial = multipliers.copy(), multipliers.copy(), multipliers.copy()
    slope, direction = multipliers.copy(), multipliers.copy()
    direction[:] = 0
    best_prices, best_values = multipliers.copy(), np.zeros(len(multipliers))
    estimate, iterations, step = -np.inf, effort.iterations, effort.first_step
    for iteration in range(iterations):
        share = min(1.0, max(AVERAGED / iterations, 1 / (iteration + 1)))
        at_mean = (iterations - 1 - iteration) % AVERAGED == 0
        _mix(trial, 0.0, mean if at_mean else point, 1.0)
        value = domain.rewards + _price_orders(model, domain, work, trial, slope, averages, share)
        _mix(trial, 1.0, domain.offsets, 1.0)
        value += _price_aisles(model, work, trial, slope, effort, rng)

        for number, place in enumerate(work.places):
            # Local search may have missed this pattern at the best multipliers.
            cost = reduced_cost(work.pool, number, place, best_prices[number])
            estimate -= max(best_values[number] - cost, 0)
            best_values[number] = min(best_values[number], cost)
        if value > estimate:
            estimate = value
            _mix(multipliers, 0.0, mean if at_mean else point, 1.0)
            _mix(best_prices, 0.0, trial, 1.0)
            for number, place in enumerate(work.places):
                best_values[number] = reduced_cost(work.pool, number, place, trial[number])
        if estimate >= enough or (iteration % POLL_EVERY == POLL_EVERY - 1 and out_of_time()):
            break
        step *= (effort.last_step / effort.first_step) ** (1 / iterations)
        if not at_mean:
            _mix(direction, 1 - MOMENTUM, slope, MOMENTUM)
            _mix(point, 1.0, direction, step)
            _limit_reach_prices(model, point)
            _mix(mean, 1 - share, point, share)
    return estimate


@subroutine(allocates=False)
def _price_orders(
    model: Model,
    domain: Domain,
    work: Work,
    multipliers: Singles,
    slope: Singles,
    averages: Averages,
    share: float,
) -> float:
    """The orders' part of the bound. `slope` becomes their part of the subgradient."""
    slope[:], value = 0, 0.0
    for at in range(len(averages.walks)):
        averages.walks[at] *= 1 - share
    for order in range(len(model.walk_costs)):
        at = cheapest_walk(model, domain, multipliers, order, work.picks, work.costs, 0.0)
        mark_links(model, order, domain.walks[at], work.picks, slope)
        value += work.costs[at]
        averages.walks[at] += share
    _mix(averages.links, 1 - share, slope, share)
    return value


@inlined
def _price_aisles(
    model: Model,
    work: Work,
    prices: Singles,
    slope: Singles,
    effort: Effort,
    rng: np.random.Generator,
) -> float:
    """An estimate of the aisles' part of the bound. Their part of the subgradient joins `slope`."""
    aisle, pool, visits, value = work.aisle, work.pool, work.visits, 0.0
    pool.time[0] += 1
    for number in range(len(prices)):
        live = prepare(model, aisle, number, prices[number])
        place, lowest = cheapest(pool, number, aisle.prices)
        _choose_start(pool, number, place, visits, rng)
        cost = improve(model, aisle, visits, live, effort.moves, effort.temperature, rng)
        if cost < lowest - model.noise:
            place, lowest = remember(model, aisle, pool, number, visits, live), cost
        work.places[number], pool.last_used[number, place] = place, pool.time[0]
        value += lowest
        for at in range(pool.counts[number, place]):
            slope[number, pool.links[number, place, at]] -= 1
    return value


@inlined
def _choose_start(
    pool: Pool, number: int, best: int, visits: Visits, rng: np.random.Generator
) -> None:
    place, one, other = best, 0, 0
    if rng.random() > FROM_BEST:
        if rng.random() < FROM_ELSEWHERE:
            number = int(rng.random() * len(pool.sizes))
        place = int(rng.random() * pool.sizes[number])
        one, other = int(rng.random() * len(visits.modes)), int(rng.random() * len(visits.modes))
    recall(pool, number, place, visits)
    visits.sequence[one], visits.sequence[other] = visits.sequence[other], visits.sequence[one]


@inlined
def _limit_reach_prices(model: Model, multipliers: Singles) -> None:
    """A reach is an upper limit, so its price is not negative. Nor may it make depth profitable."""
    for aisle in range(len(multipliers)):
        prices = multipliers[aisle, model.modes * model.links :]
        for order in range(len(prices)):
            prices[order] = min(max(prices[order], 0), model.slot_costs[order])


@subroutine(allocates=False)
def _mix(target: Singles, kept: float, source: Singles, added: float) -> None:
    """`target = kept * target + added * source`. Nothing is kept, even of infinity, at 0."""
    for number in range(len(target)):
        for link in range(target.shape[1]):
            old = np.float32(kept) * target[number, link] if kept else np.float32(0)
            target[number, link] = old + np.float32(added) * source[number, link]
