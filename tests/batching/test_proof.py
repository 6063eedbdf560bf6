"""Every bound and every `optimal`, against enumeration."""

import math
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

import slaprp
from slaprp.batching import members
from slaprp.batching.baselines import first_come, savings
from slaprp.batching.partitioning import branching, master, partitioner
from slaprp.batching.partitioning.cuts import BatchCut
from slaprp.batching.partitioning.pricing import Pricer
from slaprp.batching.run import BatchingRun, longest_orders_bound
from slaprp.core.clock import Clock, OutOfTime
from tests.batching.cases import Case, random_case
from tests.oracle import POLICIES
from tests.strategies import seeds, with_extreme_pitches


def any_case(rng, least, most):
    return random_case(rng, rng.choice(POLICIES), rng.randint(least, most))


@given(rng=seeds)
def test_small_instances_are_proved(rng):
    case = any_case(rng, 1, 9)
    found = case.batch(time_limit=None, seed=rng.randrange(99))
    assert found.status == "optimal"
    assert found.bound == found.objective == pytest.approx(case.optimum)
    assert case.total(found.batches) == pytest.approx(case.optimum)


@settings(max_examples=settings().max_examples // 2)
@given(rng=seeds)
def test_extreme_pitches_give_no_wrong_bound(rng):
    case = any_case(rng, 3, 7)
    case = replace(case, layout=with_extreme_pitches(rng, case.instance).layout)
    found = case.batch(time_limit=None)
    assert found.bound <= case.optimum * (1 + 1e-7)
    assert found.objective == pytest.approx(case.optimum)


@settings(max_examples=settings().max_examples // 2)
@given(rng=seeds)
def test_the_proof_needs_no_good_start_and_survives_short_lists_and_pauses(rng):
    case = any_case(rng, 6, 10)
    problem = case.problem()
    start = first_come(problem)
    run = BatchingRun(problem, Clock(math.inf), start)
    run.keep_if_shorter(start, case.total(members(start)))

    def tick():
        assert run.bound <= case.optimum * (1 + 1e-7)
        if rng.random() < 0.1:
            raise OutOfTime

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(run.clock, "tick", tick)
        for name, value in {
            "FIRST_LIST_SIZE": 3,
            "FEW_BATCHES": 0,
            "COLUMNS_PER_PRICING": 5,
            "MAX_ROUTES": 9,
        }.items():
            patch.setattr(partitioner, name, value)
        proof = partitioner.Partitioner(run, np.random.default_rng(0))
        while not (run.proved or proof.has_given_up):
            try:
                proof.prove()
            except OutOfTime:
                continue
    assert run.proved
    assert case.total(members(run.solution)) == pytest.approx(case.optimum)
    assert run.bound == pytest.approx(case.optimum)


@given(rng=seeds)
def test_branching_finds_the_optimum_with_few_cuts_and_a_small_lp(rng):
    case = any_case(rng, 7, 9)
    problem = case.problem()
    start = first_come(problem)
    run = BatchingRun(problem, Clock(math.inf), start)
    run.keep_if_shorter(start, case.total(members(start)))
    columns = Pricer(problem).price(np.zeros(problem.count + 1), [], math.inf, 1_000).columns
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(branching, "CUT_ROUNDS", rng.choice((0, 0, 1)))
        patch.setattr(master, "MAX_ENTERING", 5)
        patch.setattr(master, "MAX_LP_COLUMNS", 0)
        tree = branching.Tree(master.Master(run, columns))
        tree.explore()
    assert case.total(members(run.solution)) == pytest.approx(case.optimum)
    assert tree.bound >= case.optimum * (1 - 1e-6)


def test_too_many_orders_for_a_proof_need_a_time_limit(monkeypatch):
    monkeypatch.setattr("slaprp.batching.search.MAX_PARTITIONED", 3)
    with pytest.raises(slaprp.InputError, match="more than 3 orders need a time_limit"):
        random_case(random.Random(0), "return", 4).batch(time_limit=None)


@given(rng=seeds)
def test_pricing_finds_the_least_reduced_costs_for_any_duals(rng):
    case = any_case(rng, 2, 9)
    alone = case.lengths([[order] for order in range(len(case.stops))])
    duals = alone * [rng.choice((0, rng.uniform(-0.3, 1), rng.uniform(0, 0.6))) for _ in alone]
    subsets = [tuple(rng.sample(range(len(alone)), rng.randint(1, len(alone)))) for _ in range(4)]
    cuts = [BatchCut(orders, *rng.choice([(2, 1), (1, -1)]), limit=1) for orders in subsets]
    per_batch, *of_cuts = (alone.mean() * rng.choice((0, rng.random())) for _ in range(5))
    costs = {b: length - duals[list(b)].sum() - per_batch for b, length in case.all_batches.items()}
    for batch, (cut, dual) in product(costs, zip(cuts, of_cuts, strict=True)):
        costs[batch] += dual * cut.sign * (len(batch.intersection(cut.orders)) >= cut.overlap)
    duals = np.concatenate([duals, [per_batch], np.negative(of_cuts)])
    below, most = rng.choice(list(costs.values())) + 1e-6, rng.choice((1, 4, 1000))
    priced = Pricer(case.problem()).price(duals, cuts, below, most)
    batches = [frozenset(np.flatnonzero(row)) for row in priced.columns.members.toarray()]
    expected = sorted(cost for cost in costs.values() if cost < below)[:most]
    assert sorted(map(costs.get, set(batches))) == pytest.approx(expected)
    assert priced.columns.lengths.tolist() == pytest.approx([case.all_batches[b] for b in batches])
    assert all(
        cost > priced.bound_on_others - 1e-9 for b, cost in costs.items() if b not in batches
    )
    assert priced.bound_on_all == pytest.approx(min(costs.values()))


@given(rng=seeds)
def test_the_quick_bound_holds(rng):
    case = any_case(rng, 1, 7)
    savings(problem := case.problem())  # which measures each order
    assert longest_orders_bound(problem) <= case.optimum * (1 + 1e-9)


def test_an_order_that_shortens_a_route_is_found():
    """In several blocks more stops can mean less walking. Pruning by length would miss that."""
    rng, layout = random.Random(0), slaprp.Layout(4, 6, blocks=3)
    for _ in range(2_000):
        case = Case(
            layout, "s_shape", [rng.sample(range(layout.size), n) for n in (4, 1)], [1, 1], 2
        )
        long, both = case.lengths([[0], [0, 1]])
        if both < long:
            break
    assert both < long
    assert case.batch(time_limit=None).bound == both
    assert (
        Pricer(case.problem()).price(np.zeros(3), [], both + 0.5, 3).columns.lengths.max() == both
    )
