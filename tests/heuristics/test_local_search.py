import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

import slaprp
from slaprp.clock import Clock
from slaprp.heuristics.local_search import Walker, hill_climb
from slaprp.heuristics.rules import at_random
from slaprp.problem import Problem
from slaprp.search import Search
from tests import oracle
from tests.strategies import random_instance, seeds


def random_search(rng):
    policy = rng.choice(oracle.POLICIES)
    while not (problem := Problem(random_instance(rng, policy, 12, 7), policy)).skus:
        pass
    return Search(problem, Clock(math.inf), rng.getrandbits(32))


@given(rng=seeds)
def test_lengths_kept_move_by_move_are_the_true_ones(rng):
    search = random_search(rng)
    problem, walker = search.problem, Walker(search, at_random(search.problem, search.random))
    skus, slots = (
        search.random.integers(0, len(a), 300) for a in (problem.skus, walker.storage.holder)
    )
    walker.move(skus, slots, np.full(300, 3.0))
    assert walker.storage.lengths == pytest.approx(
        problem.router.lengths(problem.stops(walker.storage.plan))
    )
    assert (np.bincount(walker.storage.plan, minlength=len(problem.room)) <= problem.room).all()
    assert problem.length(walker.best) <= problem.length(walker.storage.plan) + 1e-9


@given(rng=seeds)
def test_hill_climbing_ends_where_no_swap_helps(rng):
    search = random_search(rng)
    plan = hill_climb(search, at_random(search.problem, search.random))
    for pair in map(list, combinations(range(len(plan)), 2)):
        swapped = plan.copy()
        swapped[pair] = plan[pair[::-1]]
        assert search.problem.length(swapped) >= search.objective - 1e-7


def test_the_heuristic_claims_no_bound():
    instance = slaprp.generate.silva(2, 3, 4, 2)
    result = slaprp.solve(instance, "return", "heuristic")
    assert (result.status, result.bound) == ("feasible", None)
    assert result.objective == slaprp.solve(instance, "return", "dp").objective
