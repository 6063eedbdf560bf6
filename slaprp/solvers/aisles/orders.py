"""The orders' side of the bound: each order takes a walk, and an aisle for each of its SKUs."""

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.kernels.vectors import Singles, Vectors, filled, load, lower, save, total
from slaprp.layout import Floats, Ints
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.model import RETURNS, Model
from slaprp.solvers.aisles.node import Domain

SKIP, FRONT = int(Service.SKIP), int(Service.FRONT)


@subroutine(allocates=False)
def cheapest_walk(
    model: Model,
    domain: Domain,
    multipliers: Singles,
    order: int,
    picks: Vectors,
    costs: Floats,
    margin: float,
) -> int:
    """Fill in `costs` for the order's open walks, and `picks` with what each of its lines costs by
    aisle and mode. Returns the index in `domain.walks` of the cheapest. A cost that is more than
    `margin` above that one's may be too low."""
    _price_picks(model, domain, multipliers, order, picks)
    best, lowest, visit = domain.first_walk[order], np.inf, len(model.skus) + order
    for at in range(best, domain.first_walk[order + 1]):
        walk = np.uint64(domain.walks[at])
        cost, row = model.walk_costs[order, walk], filled(picks, np.inf)
        for aisle in range(len(multipliers)):
            if model.services[walk, aisle] != SKIP:
                mode = int(model.services[walk, aisle] != FRONT)
                cost += multipliers[aisle, np.uint64(mode * model.links + visit)]
                row = lower(row, load(picks, 2 * aisle + mode))
        cost += total(row)
        if cost < lowest + margin:
            save(picks, len(picks) - 1, row)
            for aisle in range(len(multipliers)):
                cost += _first_pick(model, order, aisle, model.services[walk, aisle], picks)[0]
        costs[at] = cost
        if cost < lowest:
            best, lowest = at, cost
    return best


@inlined
def _price_picks(
    model: Model, domain: Domain, multipliers: Singles, order: int, picks: Vectors
) -> None:
    first, size = model.first_line[order], model.first_line[order + 1] - model.first_line[order]
    for aisle in range(len(multipliers)):
        for mode in range(model.modes):
            save(picks, 2 * aisle + mode, filled(picks, 0.0))
            lanes, link = picks[2 * aisle + mode]["lanes"], mode * model.links + first
            reach = multipliers[aisle, model.modes * model.links + order] * (mode == RETURNS)
            for lane in range(size):
                barred = domain.offsets[aisle, link + lane] == -np.inf
                lanes[lane] = np.inf if barred else multipliers[aisle, link + lane] + reach


@inlined
def _first_pick(
    model: Model, order: int, aisle: int, service: int, picks: Vectors
) -> tuple[float, int]:
    """A visit needs a stop. Returns the least that it costs to move a pick there from its cheapest
    aisle, whose prices are the last of `picks`, and that pick's lane.

    A plan moves another pick to each aisle, so it pays at least the sum of these costs.
    """
    if service == SKIP or model.fixed_visits[order, aisle]:
        return 0.0, -1
    here, cheapest = picks[2 * aisle + (service != FRONT)]["lanes"], picks[len(picks) - 1]["lanes"]
    best, lowest = 0, np.inf
    for lane in range(model.first_line[order + 1] - model.first_line[order]):
        more = np.float64(here[np.uint64(lane)]) - np.float64(cheapest[np.uint64(lane)])
        if more < lowest:
            best, lowest = lane, more
    return lowest, best


@subroutine(allocates=False)
def mark_links(model: Model, order: int, walk: int, picks: Vectors, used: Singles) -> None:
    """Add 1 for each link that the order uses on the walk for which `picks` was just filled."""
    services = model.services[walk]
    for lane in range(model.first_line[order + 1] - model.first_line[order]):
        _mark_pick(model, order, services, _cheapest_aisle(services, picks, lane), lane, used, 1)
    for aisle, service in enumerate(services):
        if service != SKIP:
            used[aisle, (service != FRONT) * model.links + len(model.skus) + order] += 1
        more, lane = _first_pick(model, order, aisle, service, picks)
        if more > 0:
            _mark_pick(model, order, services, aisle, lane, used, 1)
            source = _cheapest_aisle(services, picks, lane)
            _mark_pick(model, order, services, source, lane, used, -1)


@inlined
def _cheapest_aisle(services: Ints, picks: Vectors, lane: int) -> int:
    """For one line. Its price there goes to the last of `picks`."""
    best, lowest = 0, np.float32(np.inf)
    for aisle in range(len(services)):
        price = picks[2 * aisle + (services[aisle] > FRONT)]["lanes"][lane]
        if services[aisle] != SKIP and price < lowest:
            best, lowest = aisle, price
    picks[len(picks) - 1]["lanes"][lane] = lowest
    return best


@inlined
def _mark_pick(
    model: Model, order: int, services: Ints, aisle: int, lane: int, used: Singles, times: int
) -> None:
    used[aisle, (services[aisle] != FRONT) * model.links + model.first_line[order] + lane] += times
    if services[aisle] == FRONT and not model.tracked >> order & 1:
        used[aisle, model.modes * model.links + order] += times
