"""Bounds stay valid on floors with unequal blocks, another end or one-way aisles, and on tables of
distances in which the way through the depot would be a shortcut."""

import numpy as np
import pytest
from hypothesis import assume, given
from slaprp.runners.execution.enumeration import Plans

import slaprp
from slaprp import Instance, MatrixLayout, UnsupportedError
from slaprp.solvers.problem import Problem
from tests import oracle
from tests.floors import random_floor
from tests.solvers.test_distance_bound import bound_of
from tests.strategies import seeds


def instance_on(rng, layout):
    """Three free SKUs, and sometimes a fixed one."""
    assume(4 <= layout.size <= 20)
    fixed = {"D": layout.name(rng.randrange(layout.size))} if rng.random() < 0.5 else {}
    orders = [rng.sample([*"ABC", *fixed], rng.randint(1, 3)) for _ in range(5)]
    return Instance(layout, orders, fixed)


@pytest.mark.slow
@given(rng=seeds)
def test_the_quick_bounds_hold_on_any_floor(rng):
    instance = instance_on(rng, random_floor(rng, max_aisles=3, max_blocks=2, max_bays=3))
    for policy in oracle.POLICIES:
        try:
            problem = Problem(instance, policy)
        except UnsupportedError:
            continue
        optimum = Plans(instance, policy).optimum + 1e-9
        assert problem.simple_bound <= optimum
        assert not problem.router.is_monotone or bound_of(instance, policy) <= optimum


@given(rng=seeds)
def test_bcp_is_right_where_tours_end_elsewhere_on_a_table_of_distances(rng):
    points = np.random.default_rng(rng.getrandbits(32)).integers(0, 9, (8, 2))
    distances = abs(points[:-1, None] - points[[-1, *range(1, 7)]]).sum(axis=2)
    distances[0, 0] = 0
    instance = instance_on(rng, MatrixLayout(list("uvwxyz"), distances, rng.randint(1, 2)))
    optimum = Plans(instance, "optimal").optimum
    assert bound_of(instance, "optimal") <= optimum + 1e-9
    for solver in ("bcp", "bcp_paper"):
        result = slaprp.solve(instance, solver=solver, first_plan=False)
        assert (result.status, result.objective) == ("optimal", optimum)


@pytest.mark.parametrize("fields", [{"block_bays": [1, 2]}, {"end_aisle": 2}, {"one_way": True}])
def test_bcp_and_proofs_say_that_they_do_not_cover_such_a_floor(tmp_path, fields):
    instance = Instance(slaprp.Layout(2, 2, **fields), [["A", "B"], ["B", "C"]])
    for arguments in ({"solver": "bcp"}, {"proof": tmp_path / "run.proof"}):
        with pytest.raises(UnsupportedError):
            slaprp.solve(instance, **arguments)
