from itertools import product

import numpy as np
import pytest
from hypothesis import given

from slaprp import Instance, Layout
from slaprp.solvers.bcp.rows import make_rows
from slaprp.solvers.bcp.separation import (
    most_violated_cuts,
    single_location_violations,
    violations_of,
)
from slaprp.solvers.problem import Problem
from tests.strategies import seeds

SIZE = 7
DEMAND = Problem(Instance(Layout(1, SIZE), [["A", "B", "C"]]), "return").demand
EVERY_SET = np.array(list(product((False, True), repeat=SIZE)))


@given(rng=seeds)
def test_each_separator_agrees_with_trying_every_set(rng):
    draw = np.random.default_rng(rng.getrandbits(32))
    shares, weights = draw.dirichlet(np.full(SIZE, 0.5), 3), draw.dirichlet(np.ones(6))
    routes = np.column_stack([np.zeros(6, np.int64), np.sort(draw.integers(0, SIZE, (6, 3)))])

    def violation(sku, members):
        return shares[sku] @ members - weights @ members[routes[:, 1:]].any(axis=1)

    deepest, found = most_violated_cuts(shares, routes, weights, DEMAND, np.arange(3))
    single = single_location_violations(shares, routes, weights, DEMAND)
    for sku in range(3):
        expected = [violation(sku, members) for members in EVERY_SET]
        assert deepest[sku] == pytest.approx(max(expected), abs=1e-7)
        cuts = make_rows(0, sku, EVERY_SET)
        if deepest[sku] > 1e-7:
            position = cuts.tolist().index(found[sku].tolist())
            assert expected[position] == pytest.approx(deepest[sku], abs=1e-7)
        assert single[sku] == pytest.approx(
            [violation(sku, one) for one in np.eye(SIZE, dtype=bool)]
        )
        pooled = violations_of(cuts, shares, routes, weights, 1)
        assert pooled.clip(0) == pytest.approx(np.clip(expected, 0, None), abs=1e-7)
