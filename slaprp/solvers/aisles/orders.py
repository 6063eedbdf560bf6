"""The orders' part of the bound: each order takes a walk, and an aisle for each of its SKUs."""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.kernels import vectors as simd
from slaprp.kernels.vectors import Singles, Vectors, first_bit
from slaprp.layout import Floats, Ints
from slaprp.routing.lengths.services import BACK, FRONT, PASS, SKIP
from slaprp.solvers.aisles.model import RETURN, Model
from slaprp.solvers.aisles.node import Domain

ROWS_PER_AISLE = 3  # of prices for picks: on a return, on a crossing, and from the back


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
    of the order's lines by aisle and service, and `costs` with the costs of its walks. A cost that
    is more than `margin` above the cheapest may be too low."""
    _price_picks(model, domain, multipliers, order, picks)
    first, end = domain.first_walk[order], domain.first_walk[order + 1]
    best, lowest, visit = first, np.inf, len(model.line_sku) + order
    for at in range(first, end):
        walk = np.uint64(domain.walks[np.uint64(at)])
        cost, row = model.walk_costs[order, walk], simd.filled(picks, np.inf)
        for aisle in range(len(multipliers)):
            if model.services[walk, aisle] != SKIP:
                mode = int(model.services[walk, aisle] != FRONT)
                cost += multipliers[aisle, np.uint64(mode * model.links + visit)]
                row = simd.minimum(row, simd.load(picks, _row_of_mode(aisle, mode)))
        costs[np.uint64(at)] = cost = cost + simd.sum_lanes(row)
        if cost < lowest:
            best, lowest = at, cost
    # A surcharge is slow to compute. Once the cheapest walk has its surcharge, most others already
    # cost more without theirs.
    costs[best] += _surcharge(model, order, domain.walks[best], picks)
    promising, lowest = best, costs[best]
    for at in range(first, end):
        if costs[np.uint64(at)] < lowest + margin and at != promising:
            costs[at] += _surcharge(model, order, domain.walks[at], picks)
            if costs[at] < lowest:
                best, lowest = at, costs[at]
    return best


@inlined
def _row_of_mode(aisle: int, mode: int) -> int:
    """The row of `picks` that has the prices of a return, or of a full visit, in this aisle."""
    return ROWS_PER_AISLE * aisle + mode


@inlined
def _row_of(aisle: int, service: int) -> int:
    """The row for this service. From the back, the prices include `model.back_pick_costs`."""
    return _row_of_mode(aisle, service > FRONT) + _is_from_the_back(service)


@inlined
def _is_from_the_back(service: int) -> bool:
    return (service > FRONT) & (service < PASS)


@inlined
def _price_picks(
    model: Model, domain: Domain, multipliers: Singles, order: int, picks: Vectors
) -> None:
    first, size = model.first_line[order], model.first_line[order + 1] - model.first_line[order]
    for aisle in range(len(multipliers)):
        for mode in range(model.modes):
            simd.save(picks, _row_of_mode(aisle, mode), simd.filled(picks, 0.0))
            lanes, link = picks[_row_of_mode(aisle, mode)]["lanes"], mode * model.links + first
            reach = multipliers[aisle, model.modes * model.links + order] * (mode == RETURN)
            for lane in range(size):
                barred = domain.offsets[aisle, link + lane] == -np.inf
                lanes[lane] = np.inf if barred else multipliers[aisle, link + lane] + reach
        if model.modes > 1:
            simd.save(picks, _row_of(aisle, BACK), simd.load(picks, _row_of(aisle, PASS)))
            lanes = picks[_row_of(aisle, BACK)]["lanes"]
            for lane in range(size):
                lanes[lane] += np.float32(model.back_pick_costs[order, aisle])


@subroutine(allocates=False)
def _surcharge(model: Model, order: int, walk: int, picks: Vectors) -> float:
    """The least that a walk costs on top of each line's lowest multiplier. It pays for its required
    picks, and for each pick from the back, less a refund for as many as one bay holds."""
    plain = charged = simd.filled(picks, np.inf)
    for aisle, service in enumerate(model.services[walk]):
        if service != SKIP:
            plain = simd.minimum(plain, simd.load(picks, _row_of_mode(aisle, service > FRONT)))
            charged = simd.minimum(charged, simd.load(picks, _row_of(aisle, service)))
    simd.save(picks, len(picks) - 1, charged)
    cost = np.float64(simd.sum_lanes(charged)) - simd.sum_lanes(plain)
    for aisle, service in enumerate(model.services[walk]):
        cost += _required_picks(model, order, aisle, service, picks)[0]
        cost -= _is_from_the_back(service) * model.bay_picks * model.back_pick_costs[order, aisle]
    return cost if cost > 0 else 0.0  # below 0 if two aisles claim the refund for the same line


@inlined
def _required_picks(
    model: Model, order: int, aisle: int, service: int, picks: Vectors
) -> tuple[float, int]:
    """The least extra cost of moving picks to this aisle, and their lanes as a bit set.

    An order needs a stop in each aisle that it visits. From the back, `_surcharge` also refunds
    a whole bay of picks, so the order must make each of these picks or give its refund back.
    The last row of `picks` must hold each line's lowest price. A plan has different picks in each
    aisle, so these extra costs add up.
    """
    if service == SKIP or model.fixed_visits[order, aisle]:
        return 0.0, 0
    here, cheapest = picks[_row_of(aisle, service)]["lanes"], picks[len(picks) - 1]["lanes"]
    cost, moved, cost_without = 0.0, 0, np.inf
    for _ in range(model.bay_picks if _is_from_the_back(service) else 1):
        best, lowest = 0, cost_without
        for lane in range(model.first_line[order + 1] - model.first_line[order]):
            extra = np.float64(here[np.uint64(lane)]) - np.float64(cheapest[np.uint64(lane)])
            if extra < lowest and not moved >> lane & 1:
                best, lowest = 1 << lane, extra
        cost, moved, cost_without = cost + lowest, moved | best, model.back_pick_costs[order, aisle]
    return cost, moved


@subroutine(allocates=False)
def mark_links(model: Model, order: int, walk: int, picks: Vectors, used: Singles) -> None:
    """Add 1 to `used` for each link that the order uses on the walk, given its `picks`."""
    services = model.services[walk]
    for lane in range(model.first_line[order + 1] - model.first_line[order]):
        _mark_pick(model, order, services, _cheapest_aisle(services, picks, lane), lane, used, 1)
    for aisle, service in enumerate(services):
        if service != SKIP:
            used[aisle, (service != FRONT) * model.links + len(model.line_sku) + order] += 1
        moved = _required_picks(model, order, aisle, service, picks)[1]
        while moved:
            lane = first_bit(moved)
            _mark_pick(model, order, services, aisle, lane, used, 1)
            source = _cheapest_aisle(services, picks, lane)
            _mark_pick(model, order, services, source, lane, used, -1)
            moved &= moved - 1


@inlined
def _cheapest_aisle(services: Ints, picks: Vectors, lane: int) -> int:
    """The walk's cheapest aisle for one order line. Its price goes to the last row of `picks`."""
    best, lowest = 0, np.float32(np.inf)
    for aisle in range(len(services)):
        price = picks[_row_of(aisle, services[aisle])]["lanes"][lane]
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
