from functools import cache, partial
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given

from slaprp import Instance, Layout
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.ascent import new_scratch
from slaprp.solvers.aisles.model import (
    build_model,
    fixed_bays,
    free_slots,
    inside_lengths,
    list_walks,
)
from slaprp.solvers.aisles.node import Node, domain_of
from slaprp.solvers.aisles.orders import walk_costs
from slaprp.solvers.problem import Problem
from tests.solvers.aisles.cases import from_the_back, long_orders
from tests.strategies import seeds, with_extreme_pitches, with_repeated_orders


def costs_by_order_and_walk(problem, model, prices):
    """`prices` is by aisle, mode and link."""
    aisles, orders = len(prices), len(problem.orders)
    multipliers = np.hstack([prices.reshape(aisles, -1), np.zeros((aisles, orders))])
    walks, everywhere = np.isfinite(model.walk_costs), np.ones((len(problem.skus), aisles), bool)
    node = Node(walks, everywhere, multipliers.astype(np.float32), 0, 0)
    costs = np.full(walks.shape, np.inf)
    picks = new_scratch(model).picks
    costs[walks] = walk_costs(model, domain_of(model, node), picks, node.multipliers)
    return costs


def shortest_inside(problem, number, aisle, picks):
    """By service, over all slots for so many picks. Of a return the order pays the way to its
    fixed stops, and the aisle pays the rest."""
    routing, fixed = problem.router.data, fixed_bays(problem, number, aisle)
    lowest = np.full(len(Service), np.inf)
    for bays in set(combinations(free_slots(problem)[aisle], picks)):
        lowest = np.minimum(lowest, inside_lengths(routing, [*fixed, *bays]))
    lowest[Service.FRONT] = inside_lengths(routing, fixed)[Service.FRONT]
    if not fixed and not picks:
        lowest[Service.FRONT :] = np.inf
    return lowest


def enumerated(problem, model, prices, number):
    """By walk: the least that the order pays, over all aisles and slots for its SKUs."""
    services, lengths = list_walks(problem.layout, problem.policy)
    weight, inside = problem.orders[number].weight, cache(partial(shortest_inside, problem, number))
    lines, lowest = np.flatnonzero(model.line_order == number), np.full(len(lengths), np.inf)
    for aisles in product(range(len(prices)), repeat=len(lines)):
        costs = weight * lengths
        for aisle, service in enumerate(services.T):
            here = lines[np.array(aisles) == aisle]
            by_mode = prices[aisle][:, [*here, len(model.line_sku) + number]].sum(axis=1)
            paid = by_mode[(service > Service.FRONT).astype(int)] * (service != Service.SKIP)
            costs += weight * inside(aisle, len(here))[service] + paid
        lowest = np.minimum(lowest, costs)
    return lowest


@from_the_back
@given(rng=seeds)
def test_a_walk_costs_no_more_than_with_any_slots(policy, rng):
    vary = rng.choice([with_repeated_orders, with_extreme_pitches, lambda _, same: same])
    problem = Problem(vary(rng, long_orders(rng)), policy)
    model, numbers = build_model(problem), np.random.default_rng(rng.getrandbits(32))
    shape = problem.layout.aisles, model.modes, model.links
    # Some aisles are cheap for all lines, and so get many picks.
    prices = numbers.normal(size=shape) + rng.choice([0, 3]) * numbers.normal(size=(shape[0], 1, 1))
    prices *= rng.choice([0.1, 1]) * model.max_depth_cost
    costs = costs_by_order_and_walk(problem, model, prices)
    number, noise = rng.randrange(len(problem.orders)), 1e-5 * model.max_depth_cost
    assert (costs[number] <= enumerated(problem, model, prices, number) + noise).all()


@pytest.mark.parametrize(("picks", "inside"), [(1, 2), (2, 2), (3, 3), (4, 4), (6, 6)])
def test_a_visit_from_the_back_pays_for_the_bays_that_its_picks_need(picks, inside):
    """The prices draw some of eight SKUs into the middle aisle, where a bay holds two."""
    problem = Problem(Instance(Layout(3, 8, capacity=2), [list("ABCDEFGH")]), "largest_gap")
    model = build_model(problem)
    prices = np.zeros((3, model.modes, model.links))
    prices[[0, 2], :, :picks] = prices[1, :, picks:8] = 100
    (walk,) = np.flatnonzero(model.services[:, 1] == Service.GAP)
    around = 2 * 2 + 2 * 9  # to the last aisle and back, and through two aisles
    assert costs_by_order_and_walk(problem, model, prices)[0, walk] == around + inside
