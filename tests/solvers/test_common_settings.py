"""`initial_plan` and `node_limit`."""

import random

import pytest

import slaprp
from slaprp import InputError, PlanError
from slaprp.solvers import SOLVERS
from tests import oracle
from tests.strategies import random_instance

PLANNERS = ["auto", *(name for name, solver in SOLVERS.items() if not solver.relaxation)]
TREES = ("bcp", "bcp_paper", "regions", "aisles")
SMALL = slaprp.generate.silva(2, 3, 4, 3, fixed_share=0.2)


@pytest.mark.parametrize("solver", PLANNERS)
def test_with_no_time_every_solver_is_as_good_as_its_initial_plan(solver):
    policy = "return" if solver == "dp" else "optimal"
    best = slaprp.solve(SMALL, policy, "bcp")
    result = slaprp.solve(SMALL, policy, solver, time_limit=0, initial_plan=best)
    assert result.history[0].objective == result.objective == best.objective


@pytest.mark.parametrize("solver", ["heuristic", *TREES])
def test_a_poor_initial_plan_is_not_swapped_for_a_rules(solver):
    poor = slaprp.solve(SMALL, solver="random")
    assert poor.objective > slaprp.solve(SMALL, solver="nearest").objective
    result = slaprp.solve(SMALL, solver=solver, time_limit=0, initial_plan=poor.assignment)
    assert result.objective == poor.objective


def test_an_invalid_initial_plan_is_refused_with_a_sku():
    plan = slaprp.solve(SMALL, solver="nearest").assignment
    del plan["3"]
    for solver in ("bcp", "dw", lambda instance, **_: plan, slaprp.Program(["absent"])):
        with pytest.raises(PlanError, match="initial_plan: SKU '3' has no location"):
            slaprp.solve(SMALL, solver=solver, initial_plan=plan)


def assert_valid_at_each_limit(instance, policy, solver, optimum, **options):
    statuses = set()
    for limit in (1, 2, 5):
        result = slaprp.solve(instance, policy, solver, node_limit=limit, **options)
        assert result.nodes <= limit
        assert result.bound - 1e-6 <= optimum <= result.objective + 1e-6
        assert result.status == ("optimal" if result.bound == result.objective else "node_limit")
        statuses.add(result.status)
    return statuses


@pytest.mark.parametrize("count", [4, pytest.param(150, marks=pytest.mark.slow)])
@pytest.mark.parametrize("solver", TREES)
def test_a_bound_at_a_node_limit_is_valid(solver, count):
    rng = random.Random(solver)
    for _ in range(count):
        policy = rng.choice(oracle.POLICIES)
        instance = slaprp.generate.silva(3, 2, 8, 3, rng.getrandbits(20), skus=6, capacity=1)
        if solver.startswith("bcp") and rng.random() < 0.5:
            instance = random_instance(rng, policy)
        optimum, first_plan = oracle.optimum(instance, policy), rng.random() < 0.3
        assert_valid_at_each_limit(instance, policy, solver, optimum, first_plan=first_plan)


@pytest.mark.parametrize(
    ("solver", "options"), [*((name, {}) for name in (*TREES, "auto")), ("regions", {"threads": 2})]
)
def test_a_tree_stops_at_its_node_limit(solver, options):
    options = options if solver == "auto" else options | {"first_plan": False}
    for seed in range(20):
        instance = slaprp.generate.silva(3, 3, 14, 2 if solver == "auto" else 3, seed)
        optimum = slaprp.solve(instance, solver="aisles").objective
        statuses = assert_valid_at_each_limit(instance, "optimal", solver, optimum, **options)
        if "node_limit" in statuses:
            return
    pytest.fail("every instance was proved at its root")


def test_a_solver_without_a_tree_says_so_and_a_bad_limit_is_refused():
    result = slaprp.solve(SMALL, solver="nearest", node_limit=1)
    assert result.notes == ("node_limit had no effect, as nearest has no tree",)
    with pytest.raises(InputError, match="node_limit must be a whole number of at least 1"):
        slaprp.solve(SMALL, node_limit=0)
