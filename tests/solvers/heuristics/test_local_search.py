import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

import slaprp
from slaprp.core.clock import Clock
from slaprp.solvers.heuristics.chain import AT_RANDOM, Chain, Exchanges
from slaprp.solvers.heuristics.local_search import hill_climb, make_large_moves
from slaprp.solvers.heuristics.rules import random_plan
from slaprp.solvers.heuristics.solver import Settings, improve
from slaprp.solvers.heuristics.storage import MoveLimit
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun
from tests import oracle
from tests.strategies import random_instance, seeds


def random_run(rng):
    policy = rng.choice(oracle.POLICIES)
    while not (problem := Problem(random_instance(rng, policy, 12, 7), policy)).skus:
        pass
    return SolverRun(problem, Clock(math.inf), rng.getrandbits(32))


@given(rng=seeds)
def test_lengths_kept_move_by_move_are_the_true_ones(rng):
    run = random_run(rng)
    problem, start = run.problem, random_plan(run)
    chain = Chain(problem, start, 1, MoveLimit(start, len(start)))
    chain.advance(Exchanges(AT_RANDOM, 0, 300, temperature=3.0))
    chain.advance(Exchanges(AT_RANDOM, 0, 5, 1.0), rng.choice((0, 40)), temperature=2.0)
    plan = chain.storage.plan
    approach = 2 * getattr(problem.layout, "depot_offset", 0)
    assert chain.routes.lengths + approach == pytest.approx(problem.lengths(plan))
    assert (np.bincount(plan, minlength=len(problem.room)) <= problem.room).all()
    assert problem.length(chain.best) <= min(map(problem.length, (start, plan))) + 1e-9
    assert chain.counters.spare == (plan == start).sum()


@given(rng=seeds)
def test_a_large_move_that_lengthens_the_plan_is_undone(rng):
    run = random_run(rng)
    problem, start = run.problem, random_plan(run)
    chain = Chain(problem, start, rng.getrandbits(32), MoveLimit(start, len(start)))
    for _ in range(20):
        before = chain.storage.plan.copy()
        chain.advance(Exchanges(AT_RANDOM, 0, 0), large_moves=1)
        after = chain.storage.plan
        assert (after == before).all() or problem.length(after) < problem.length(before) + 1e-9
        assert (chain.storage.occupant[chain.storage.slot] == np.arange(len(start))).all()


def test_large_moves_take_whole_orders_to_another_aisle():
    # Each exchange would make a route enter both aisles, and the more frequent order is far away.
    instance = slaprp.Instance(slaprp.Layout(2, 4, capacity=1), [[*"ABCD"]] * 2 + [[*"EFGH"]])
    run = SolverRun(Problem(instance, "s_shape"), Clock(math.inf))
    hill_climb(run, np.array([4, 5, 6, 7, 0, 1, 2, 3]))
    assert run.objective == 28
    make_large_moves(run, moves=20_000, seconds=math.inf)
    assert run.objective == 26


@given(rng=seeds)
def test_hill_climbing_ends_where_no_swap_helps(rng):
    run = random_run(rng)
    hill_climb(run, random_plan(run))
    for pair in map(list, combinations(range(len(run.plan)), 2)):
        swapped = run.plan.copy()
        swapped[pair] = run.plan[pair[::-1]]
        assert run.problem.length(swapped) >= run.objective - 1e-7


def test_the_heuristic_claims_no_bound():
    instance = slaprp.generate.silva(2, 3, 4, 2)
    result = slaprp.solve(instance, "return", "heuristic", moves_per_sku=10_000)
    assert (result.status, result.bound) == ("feasible", None)
    assert result.objective == slaprp.solve(instance, "return", "dp").objective


@pytest.mark.parametrize("policy", oracle.POLICIES)
def test_a_seed_repeats_its_plan_which_beats_the_rules(policy):
    instance = slaprp.generate.silva(8, 6, 30, 4)
    first, again = (
        slaprp.solve(instance, policy, "heuristic", seed=3, moves_per_sku=500) for _ in range(2)
    )
    assert first.assignment == again.assignment
    for rule in ("nearest", "within_aisle", "across_aisle"):
        assert first.objective < slaprp.solve(instance, policy, rule).objective


@pytest.mark.parametrize(("moves_per_sku", "is_noted"), [(500, True), (10_000, False)])
def test_a_run_without_large_moves_says_that_threads_had_no_effect(moves_per_sku, is_noted):
    instance = slaprp.generate.silva(3, 4, 5, 3)
    first, again = (
        slaprp.solve(instance, "return", "heuristic", moves_per_sku=moves_per_sku, threads=2)
        for _ in range(2)
    )
    assert ("threads had no effect" in " ".join(first.notes)) == is_noted
    assert first.assignment == again.assignment


@pytest.mark.parametrize("most", [0, 1, 7, 25])
def test_no_more_skus_move_than_the_limit_allows(most):
    problem = Problem(slaprp.generate.silva(8, 6, 30, 4), "return")
    run = SolverRun(problem, Clock(math.inf))
    limit = MoveLimit(random_plan(run), most)
    run.offer(limit.home)
    improve(run, Settings(500), limit)
    assert most - 1 <= limit.moved(run.plan) <= most
    assert (run.objective < problem.length(limit.home)) == (most > 0)
