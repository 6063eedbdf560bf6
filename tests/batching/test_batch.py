"""`slaprp.batch` as users call it."""

import math
import os
import random
import signal
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest

import slaprp
from slaprp.batching import METHODS
from slaprp.batching.annealing import Annealing
from tests import oracle
from tests.batching.cases import Case
from tests.floors import AisleGraph, random_floor, random_picks

SLOW = pytest.mark.slow
LAYOUT = slaprp.Layout(aisles=3, bays=4)
PLAN = {"a": (1, 4), "b": (3, 4), "c": (1, 3), "d": (3, 3)}
INSTANCE = slaprp.Instance(LAYOUT, [["a"], ["b"], ["c"], ["d"]])


def many_orders(count):
    rng, layout = random.Random(0), slaprp.Layout(10, 20, 3)
    stops = [rng.sample(range(layout.size), 4) for _ in range(count)]
    return Case(layout, "optimal", stops, [1] * count, 6)


def test_orders_in_one_aisle_share_a_tour():
    found = slaprp.batch(INSTANCE, PLAN, 2)
    assert (found.batches, found.objective, found.gap) == ([[0, 2], [1, 3]], 8 + 12, 0)
    assert [set(route.stops) for route in found.routes] == [{(1, 3), (1, 4)}, {(3, 3), (3, 4)}]
    assert all(route.length == oracle.tour_length(LAYOUT, route.stops) for route in found.routes)
    assert "status  optimal" in found.summary()


def test_first_come_closes_a_cart_at_the_first_order_that_does_not_fit():
    found = slaprp.batch(INSTANCE, PLAN, 3, [2, 2, 1, 1], method="first_come")
    assert (found.batches, found.status, found.bound) == ([[0], [1, 2], [3]], "feasible", None)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("capacity", "sizes", "tours"),
    [
        (1, None, 4),
        (2.9, None, 2),
        (1e300, None, 1),
        (1, [0, 0, 0, 0], 1),
        (0.6, [0.1, 0.2, 0.1, 0.2], 1),
        (0.6 - 1e-9, [0.1, 0.2, 0.1, 0.2], 2),
        (np.int64(4), np.ones(4, np.float32), 1),
    ],
)
def test_sizes_may_be_any_numbers(method, capacity, sizes, tours):
    assert len(slaprp.batch(INSTANCE, PLAN, capacity, sizes, method=method).batches) == tours


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            {"sizes": [1, 3, 1, 1], "names": list("ABCD")},
            "order 'B' has size 3, and a cart holds 2",
        ),
        ({"sizes": [1, 1, 2.001, 9]}, r"order 3 has size 2.001, .*\(2 orders are too large"),
        ({"capacity": 0.5}, "order 1 has size 1, and a cart holds 0.5"),
        ({"capacity": 0}, "capacity must be above 0"),
        *(
            ({"capacity": bad}, "capacity must be")
            for bad in (-1, "2", True, None, math.nan, math.inf)
        ),
        *(({"sizes": [1, bad, 1, 1]}, "size of order 2") for bad in (-1, "1", math.nan, 10**400)),
        *(({"sizes": bad}, "sizes must be a list") for bad in (1, "1111", {0: 1}, np.array(1))),
        ({"sizes": [1, 1]}, "sizes has 2 entries for 4 orders"),
        ({"names": ["A"]}, "names has 1 entries for 4 orders"),
        ({"method": "saving"}, "did you mean 'savings'"),
        ({"policy": "shortest"}, "unknown policy"),
        ({"time_limit": -1}, "time_limit must be"),
        ({"seed": 0.5}, "seed must be"),
        ({"instance": "orders.csv"}, "expected an Instance"),
        ({"assignment": {"a": (1, 1)}}, "SKU 'b' has no location"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(slaprp.InputError, match=message):
        slaprp.batch(**{"instance": INSTANCE, "assignment": PLAN, "capacity": 2} | arguments)


@pytest.mark.parametrize(
    ("orders", "limit", "message"),
    [(2_001, None, "need a time_limit"), (100_001, 1, "up to 100,000 orders")],
)
def test_too_many_orders_are_refused(orders, limit, message):
    with pytest.raises(slaprp.InputError, match=message):
        slaprp.batch(slaprp.Instance(LAYOUT, [["a"]] * orders), {"a": (1, 1)}, 2, time_limit=limit)


@pytest.mark.parametrize("method", ["search", "savings"])
def test_no_time_still_gives_full_carts(method):
    case = many_orders(60)
    found = case.batch(time_limit=0, method=method)
    assert (found.status, len(found.batches)) == ("time_limit", 10)
    assert found.objective == case.total(found.batches)


@pytest.mark.parametrize("orders", [60, 2_001])
def test_ctrl_c_keeps_the_best(orders, monkeypatch):
    case, anneal, lengths = many_orders(orders), Annealing.anneal, []

    def anneal_and_press(annealing, effort, *more):
        anneal(annealing, 20 if effort else 0, 0.9, 1)
        lengths.append(annealing.state.best_lengths[0])
        if effort:
            os.kill(os.getpid(), signal.SIGINT)

    monkeypatch.setattr(Annealing, "anneal", anneal_and_press)
    found = case.batch(time_limit=600)
    assert found.status == "interrupted"
    assert (
        0 < found.bound < found.objective == case.total(found.batches) == lengths[-1] < lengths[0]
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_tour_that_is_too_long_to_prove_is_walked_all_the_same_and_named(method):
    aisles = slaprp.Layout(8, 20, 2, capacity=1)
    names = [str(n) for n in range(aisles.size)]
    instance = slaprp.Instance(slaprp.MatrixLayout(names, aisles.distances), [names, names[:2]])
    found = slaprp.batch(instance, {n: n for n in names}, 2, time_limit=0.05, method=method)
    assert (found.batches, found.unproved) == ([[0, 1]], (0,))
    assert found.objective == oracle.tour_length(instance.layout, found.routes[0].stops)
    assert 196 <= found.objective <= 1.03 * 196
    assert "1 of 1 tour could not be proved shortest" in found.summary()


@pytest.mark.parametrize("method", ["search", "savings"])
def test_carts_of_hundreds_of_orders_are_filled_as_first_come_fills_them(method):
    rng, layout = random.Random(0), slaprp.Layout(20, 10, blocks=3)
    plan = {str(n): layout.name(n) for n in range(layout.size)}
    instance = slaprp.Instance(layout, [rng.sample(sorted(plan), 4) for _ in range(1_500)])
    found, in_turn = (
        slaprp.batch(instance, plan, 500, time_limit=0.3, method=name)
        for name in (method, "first_come")
    )
    assert len(found.batches) <= 4
    assert method == "savings" or found.objective <= in_turn.objective


def partitions(orders, size):
    if not orders:
        yield []
    for count in range(size if orders else 0):
        for others in combinations(orders[1:], count):
            rest = [order for order in orders[1:] if order not in others]
            yield from ([[orders[0], *others], *batches] for batches in partitions(rest, size))


@pytest.mark.parametrize("seed", [*range(8), *(pytest.param(n, marks=SLOW) for n in range(8, 150))])
def test_the_best_batches_on_any_floor_and_with_several_bins(seed):
    rng = random.Random(seed)
    layout = replace(random_floor(rng, max_blocks=3), capacity=9)
    stock = {str(n): random_picks(rng, layout, 1, 1 + seed % 2)[0] for n in range(6)}
    graph, orders = AisleGraph(layout), [rng.sample(sorted(stock), 2) for _ in range(5)]
    length = cache(
        lambda *batch: graph.shortest([stock[s] for s in {s for n in batch for s in orders[n]}])
    )
    found = slaprp.batch(slaprp.Instance(layout, orders, skus=stock), stock, 3, time_limit=None)
    best = min(sum(length(*batch) for batch in one) for one in partitions(range(5), 3))
    assert (found.status, found.objective) == ("optimal", pytest.approx(best))
    assert [graph.walk(route.stops) for route in found.routes] == pytest.approx(
        [length(*batch) for batch in found.batches]
    )


def test_many_orders_pick_from_the_bin_that_suits_their_batch():
    layout = slaprp.Layout(9, 10, depot_aisle=5)
    stock = {"left": (1, 9), "right": (9, 9), "both": [(1, 5), (9, 6)]}
    orders = [["left"], ["right"], ["both"]] * 4 + [["right", "both"]]
    found = slaprp.batch(slaprp.Instance(layout, orders), stock, 7, time_limit=1)
    assert (found.objective, found.bound) == (2 * 26, None)
    assert {stop for route in found.routes for stop in route.stops} >= {(1, 9), (9, 9), (9, 6)}
