import math
import random

import pytest
from hypothesis import given

import slaprp
from slaprp import Instance, Layout
from slaprp.core.clock import Clock
from slaprp.solvers import auto
from slaprp.solvers.distance_bound import distance_bound, least_detours
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun
from tests import oracle
from tests.strategies import random_instance, seeds, with_extreme_pitches, with_repeated_orders


def bound_of(instance, policy):
    return distance_bound(SolverRun(Problem(instance, policy), Clock(math.inf)))


def assert_is_a_bound(policy, rng):
    instance = random_instance(rng, policy, most_free=5)
    change = rng.choice((None, with_repeated_orders, with_extreme_pitches))
    instance = change(rng, instance) if change else instance
    if Problem(instance, policy).orders:
        assert 0 <= bound_of(instance, policy) <= oracle.optimum(instance, policy) * (1 + 1e-12)


@pytest.mark.parametrize("policy", oracle.POLICIES)
def test_no_plan_of_a_few_instances_is_shorter(policy):
    for seed in range(6):
        assert_is_a_bound(policy, random.Random(f"{policy} {seed}"))


@pytest.mark.slow
@pytest.mark.parametrize("policy", oracle.POLICIES)
@given(rng=seeds)
def test_no_plan_is_shorter(policy, rng):
    assert_is_a_bound(policy, rng)


def test_the_example_of_the_manual():
    instance = Instance(Layout(1, 3, capacity=1), [["A", "B"], ["B", "C"]])
    assert least_detours(Problem(instance, "return")).tolist() == [0, 2]
    assert bound_of(instance, "return") == pytest.approx(28 / 3, abs=0.01)


def test_auto_has_a_strong_bound_when_it_pauses(monkeypatch):
    monkeypatch.setattr(auto, "MAX_HEAD_START", 0)
    monkeypatch.setattr(auto.heuristic, "solve", lambda run, _: run.stop_at_node_limit())
    assert slaprp.solve(slaprp.generate.silva(8, 10, 100, 5, seed=1)).bound >= 1_800
