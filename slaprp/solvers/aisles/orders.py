"""The orders' part of the bound: each order takes a walk, and an aisle for each of its SKUs."""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.kernels import vectors as simd
from slaprp.kernels.vectors import Singles, Vectors
from slaprp.layout import Floats, Ints
from slaprp.routing.lengths.services import FRONT, SKIP
from slaprp.solvers.aisles.model import RETURN, Model
from slaprp.solvers.aisles.node import Domain


@kernel
def walk_costs(model: Model, domain: Domain, picks: Vectors, multipliers: Singles) -> Floats:
    """What each of `domain.walks` costs its order."""
    costs = np.empty(len(domain.walks))
    for order in range(len(model.walk_costs)):
        cheapest_walk(model, domain, multipliers, order, picks, costs, np.inf)
    return costs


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
    """The index in `domain.walks` of the order's cheapest walk. Also fills `picks` with the prices
    of the order's lines by aisle and mode, and `costs` with the costs of its walks. A cost that is
    more than `margin` above the cheapest may be too low."""
    _price_picks(model, domain, multipliers, order, picks)
    best, lowest, visit = domain.first_walk[order], np.inf, len(model.line_sku) + order
    for at in range(best, domain.first_walk[order + 1]):
        walk = np.uint64(domain.walks[at])
        cost, row = model.walk_costs[order, walk], simd.filled(picks, np.inf)
        for aisle in range(len(multipliers)):
            if model.services[walk, aisle] != SKIP:
                mode = int(model.services[walk, aisle] != FRONT)
                cost += multipliers[aisle, np.uint64(mode * model.links + visit)]
                row = simd.minimum(row, simd.load(picks, 2 * aisle + mode))
        cost += simd.sum_lanes(row)
        if cost < lowest + margin:
            simd.save(picks, len(picks) - 1, row)
            for aisle in range(len(multipliers)):
                cost += _required_pick(model, order, aisle, model.services[walk, aisle], picks)[0]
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
            simd.save(picks, 2 * aisle + mode, simd.filled(picks, 0.0))
            lanes, link = picks[2 * aisle + mode]["lanes"], mode * model.links + first
            reach = multipliers[aisle, model.modes * model.links + order] * (mode == RETURN)
            for lane in range(size):
                barred = domain.offsets[aisle, link + lane] == -np.inf
                lanes[lane] = np.inf if barred else multipliers[aisle, link + lane] + reach


@inlined
def _required_pick(
    model: Model, order: int, aisle: int, service: int, picks: Vectors
) -> tuple[float, int]:
    """An order needs a stop in each aisle that it visits. Returns the least extra cost of moving a
    pick to this aisle, and the lane of that pick. The last row of `picks` must hold each line's
    lowest price. A plan has a different pick in each aisle, so these extra costs add up."""
    if service == SKIP or model.fixed_visits[order, aisle]:
        return 0.0, -1
    here, cheapest = picks[2 * aisle + (service != FRONT)]["lanes"], picks[len(picks) - 1]["lanes"]
    best, lowest = 0, np.inf
    for lane in range(model.first_line[order + 1] - model.first_line[order]):
        extra = np.float64(here[np.uint64(lane)]) - np.float64(cheapest[np.uint64(lane)])
        if extra < lowest:
            best, lowest = lane, extra
    return lowest, best


@subroutine(allocates=False)
def mark_links(model: Model, order: int, walk: int, picks: Vectors, used: Singles) -> None:
    """Add 1 to `used` for each link that the order uses on the walk, given its `picks`."""
    services = model.services[walk]
    for lane in range(model.first_line[order + 1] - model.first_line[order]):
        _mark_pick(model, order, services, _cheapest_aisle(services, picks, lane), lane, used, 1)
    for aisle, service in enumerate(services):
        if service != SKIP:
            used[aisle, (service != FRONT) * model.links + len(model.line_sku) + order] += 1
        extra, lane = _required_pick(model, order, aisle, service, picks)
        if extra > 0:
            _mark_pick(model, order, services, aisle, lane, used, 1)
            source = _cheapest_aisle(services, picks, lane)
            _mark_pick(model, order, services, source, lane, used, -1)


@inlined
def _cheapest_aisle(services: Ints, picks: Vectors, lane: int) -> int:
    """The walk's cheapest aisle for one order line. Its price goes to the last row of `picks`."""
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
