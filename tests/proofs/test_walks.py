"""The checker's routes, walks and minimisations against enumeration."""

import math
import random
from itertools import combinations, product

import numpy as np
import pytest

from slaprp import Instance, UnsupportedError
from slaprp.proofs import check
from slaprp.proofs.provable import checked_instance
from slaprp.routing.pricing_walks.regions import list_regions
from slaprp.solvers.problem import Problem
from tests import oracle
from tests.proofs.cases import provable
from tests.strategies import random_blocks

every_policy = pytest.mark.parametrize("policy", oracle.POLICIES)


@every_policy
def test_a_route_is_as_long_as_the_policy_defines(policy):
    rng, compared = random.Random(policy), 0
    while compared < 40:
        layout = random_blocks(rng, rng.randint(1, 3) if policy in ("optimal", "return") else 1)
        try:
            own = checked_instance(Instance(layout, [["A"]]))
            own.layout.require_policy(policy)
        except (UnsupportedError, check.RefusedError):
            continue
        stops = frozenset(rng.choices(range(layout.size), k=rng.randint(1, 5)))
        expected = oracle.length(layout, policy, map(layout.name, stops))
        assert float(own.length(policy, {stops: 3}) * own.layout.step) == pytest.approx(
            3 * expected
        )
        compared += 1


def assert_lists_are_right(rng, policy, most_locations):
    instance = provable(rng, policy, most_locations=most_locations, most_orders=3)
    own, problem, layout = checked_instance(instance), Problem(instance, policy), instance.layout
    for size, fixed in set(own.kinds):
        passed, steps = check.WalkLister(own, policy, (size, fixed)).walks(check.MAX_STEPS, 2**30)
        lengths, usable = steps * float(own.layout.step), np.flatnonzero(own.room).tolist()
        sets = [stops for count in range(1, size + 1) for stops in combinations(usable, count)]
        routes = problem.router.lengths([sorted({*stops, *fixed}) for stops in sets])
        shortest = [lengths[passed[:, stops].all(axis=1)].min() for stops in sets]
        assert shortest == pytest.approx(routes)
        # Otherwise a split on walks could leave the checker a walk that the solver has not bounded.
        arguments = problem.router.data, problem.room > 0, size, tuple(fixed), math.inf, 100_000
        regions = list_regions(*arguments)
        for walk, length in zip(passed[:-1], lengths[:-1], strict=True):
            same = (regions.passed == walk).all(axis=1)
            assert not walk.any() or regions.lengths[same].min() <= length * (1 + 1e-9), layout


@every_policy
def test_the_walks_hold_every_route_and_region_search_has_them_all(policy):
    for seed in range(4):
        assert_lists_are_right(random.Random(seed), policy, 12)


@pytest.mark.slow
@every_policy
def test_the_walks_are_right_in_many_larger_layouts(policy):
    for seed in range(150):
        assert_lists_are_right(random.Random(seed), policy, 20)


def test_the_cheapest_placement_keeps_to_the_room_and_the_barred_locations():
    rng, zero = np.random.default_rng(0), np.zeros(1, np.int64)
    for _ in range(300):
        lines, size = rng.integers(1, 5, 2)
        prices, room = rng.integers(-9, 10, (lines, size)), rng.integers(0, 3, (1, size))
        prices += rng.integers(-30, 30, size)
        prices[rng.random(prices.shape) < 0.2] = check.INFINITE
        passed, best = rng.random((1, size)) < 0.9, np.array([check.INFINITE])
        walks = passed, zero, zero, zero + 7, zero - check.INFINITE
        at = check.price_walks(prices, np.array([0, lines]), room, walks, best)[:lines]
        totals = {
            placement: 7 + sum(prices[range(lines), placement].tolist())
            for placement in product(range(size), repeat=lines)
            if (np.bincount(placement, minlength=size) <= room * passed).all()
        }
        finite = [total for total in totals.values() if total < check.INFINITE // 2]
        assert best[0] == min(finite, default=check.INFINITE)
        assert not finite or totals[tuple(at)] == best[0]
