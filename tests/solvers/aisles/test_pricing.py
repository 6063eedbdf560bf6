from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given

import slaprp
from slaprp.solvers.aisles.ascent import new_scratch
from slaprp.solvers.aisles.model import RETURN, aisle_capacity, build_model, free_slots
from slaprp.solvers.aisles.patterns import cheapest
from slaprp.solvers.aisles.pricing import price_exactly
from slaprp.solvers.aisles.screening import new_screen
from slaprp.solvers.aisles.table import new_table
from slaprp.solvers.problem import Problem
from tests import oracle
from tests.solvers.aisles.cases import every_policy, one_block
from tests.strategies import seeds


def screen_of(scratch):
    return new_screen(scratch.aisle, len(scratch.aisle.needs))


def random_prices(rng, model):
    """With a few SKUs and visits barred, as at a node."""
    numbers, lines = np.random.default_rng(rng.getrandbits(32)), len(model.line_sku)
    prices = numbers.normal(0.3, 0.4, (model.modes, model.links)) * model.max_depth_cost
    prices[:, lines:] -= 0.3 * model.max_depth_cost
    prices[:, lines:][numbers.random(prices[:, lines:].shape) < 0.1] = -np.inf
    prices[:, :lines][:, (numbers.random(len(model.orders_of)) < 0.1)[model.line_sku]] = -np.inf
    reaches = numbers.random(len(model.slot_costs)) * model.slot_costs
    reaches[[model.tracked >> order & 1 == 1 for order in range(len(reaches))]] = 0
    return np.append(prices, reaches).astype(np.float32)


def enumerated(problem, model, aisle, prices):
    """The least reduced cost over all rows of SKUs from the front, with each order's best visit."""
    layout, slots, lowest = problem.layout, free_slots(problem)[aisle], 0.0
    skus, links = range(len(problem.skus)), model.modes * model.links
    by_mode, reaches = prices[:links].reshape(model.modes, -1), prices[links:]
    for count in range(min(len(slots), len(skus)) + 1):
        for stored in permutations(skus, count):
            cost = 0.0
            for number, order in enumerate(problem.orders):
                names = [layout.name(stop) for stop in order.fixed_stops]
                fixed = [oracle.depth(layout, bay) for at, bay in names if at == aisle + 1]
                bays = [slots[at] for at, sku in enumerate(stored) if sku in order.skus]
                reached = bays or ([] if fixed else slots[:1])
                depths = [oracle.depth(layout, bay + 1) for bay in reached]
                depth = max([0, *fixed, *depths]) - max([0, *fixed])
                lines = np.flatnonzero(
                    (model.line_order == number) & np.isin(model.line_sku, stored)
                )
                visits = -by_mode[:, [*lines, len(model.line_sku) + number]].sum(
                    axis=1, dtype=float
                )
                visits[RETURN] += 2 * order.weight * depth - reaches[number] * len(bays)
                cost += min(visits) if bays else min(0, *visits)
            lowest = min(lowest, cost)
    return lowest


@every_policy
@given(rng=seeds)
def test_exact_pricing_finds_the_best_of_all_patterns(policy, rng):
    problem = Problem(one_block(rng, policy, most_orders=7), policy)
    if not problem.skus:
        return
    model = build_model(problem)
    model = model._replace(screened=rng.randint(0, model.tracked))
    scratch, aisle = new_scratch(model), rng.randrange(problem.layout.aisles)
    prices, table = random_prices(rng, model), new_table(scratch.aisle, aisle_capacity(problem))
    best = pytest.approx(enumerated(problem, model, aisle, prices), abs=2 * model.tolerance)
    assert price_exactly(model, scratch, table, screen_of(scratch), aisle, prices) == best
    assert cheapest(scratch.pool, aisle, prices)[1] == best


@given(rng=seeds)
def test_untracked_orders_only_lower_the_price(rng):
    policy = rng.choice(oracle.POLICIES)
    problem = Problem(one_block(rng, policy, most_orders=7), policy)
    if not problem.skus:
        return
    model = build_model(problem)
    model = model._replace(
        tracked=rng.randint(0, model.tracked) if model.modes > 1 else model.tracked
    )
    model = model._replace(screened=rng.randint(0, model.tracked) & model.tracked)
    scratch, aisle = new_scratch(model), rng.randrange(problem.layout.aisles)
    prices, table = random_prices(rng, model), new_table(scratch.aisle, aisle_capacity(problem))
    lowest = price_exactly(model, scratch, table, screen_of(scratch), aisle, prices)
    assert lowest <= enumerated(problem, model, aisle, prices) + 2 * model.tolerance
    assert cheapest(scratch.pool, aisle, prices)[1] <= lowest + 2 * model.tolerance


@given(rng=seeds)
def test_screening_loses_no_pattern(rng):
    """Each price is a little off the last, so the pool has a goal that few patterns beat."""
    instance = slaprp.generate.silva(3, 4, 11, rng.randint(2, 5), rng.getrandbits(16))
    problem = Problem(instance, "optimal")
    plain = build_model(problem)
    plain = plain._replace(tracked=rng.getrandbits(11) | rng.getrandbits(11))
    screened = plain._replace(screened=plain.tracked & (rng.getrandbits(11) | rng.getrandbits(11)))
    scratch, prices = new_scratch(plain), random_prices(rng, plain)
    tables = new_table(scratch.aisle, aisle_capacity(problem)), screen_of(scratch)
    for _ in range(5):
        prices = 0.8 * prices + 0.2 * np.nan_to_num(random_prices(rng, plain), neginf=0)
        best = price_exactly(plain, new_scratch(plain), *tables, 1, prices)
        found = price_exactly(screened, scratch, *tables, 1, prices)
        assert best - 2 * plain.tolerance <= found <= best + plain.tolerance / 10


def by_sets(problem, model, prices):
    """The same for the first aisle under `return`, by a plain program over sets of orders."""
    costs, lines = model.depth_costs["lanes"].astype(float), len(model.line_sku)
    duals = np.bincount(model.line_sku, prices[:lines])
    rows = {0: np.zeros(costs.shape[1])}
    for started, order in product(range(1 << len(problem.orders)), range(len(problem.orders))):
        if not started >> order & 1:
            row, after = rows[started] + costs[order] - prices[lines + order], started | 1 << order
            for sku in problem.orders[order].skus:
                if not model.orders_of[sku] & ~after:
                    row[:-1] = np.minimum(row[:-1], row[1:] - duals[sku])
            rows[after] = np.minimum(rows.get(after, np.inf), row)
    return min(row.min() for row in rows.values())


@pytest.mark.slow
@pytest.mark.parametrize(("bays", "order_size"), [(5, 4), (10, 6), (10, 18)])
def test_exact_pricing_agrees_with_a_plain_program_in_long_aisles(bays, order_size):
    problem = Problem(slaprp.generate.silva(2, bays, 9, order_size), "return")
    model = build_model(problem)
    scratch, numbers = new_scratch(model), np.random.default_rng(0)
    table = new_table(scratch.aisle, aisle_capacity(problem))
    for mean in (1, 2, 4):
        prices = np.append(numbers.normal(mean, 2, model.links), np.zeros(9)).astype(np.float32)
        best = by_sets(problem, model, prices)
        assert price_exactly(model, scratch, table, screen_of(scratch), 0, prices) == pytest.approx(
            best, abs=1e-3
        )
