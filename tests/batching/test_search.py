"""The quick lengths, the baselines and the annealing."""

import random
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given

import slaprp
from slaprp.batching import batch_waves, members
from slaprp.batching.annealing import Annealing
from slaprp.batching.baselines import first_come
from slaprp.batching.run import make_pool
from slaprp.routing import order_unions
from slaprp.routing.router import pack
from tests.batching.cases import Case, random_case
from tests.oracle import POLICIES
from tests.strategies import seeds


def waves_of(case, *arguments, **more):
    return batch_waves(case.router, *pack(case.stops), case.units, *arguments, **more)


@pytest.mark.parametrize("policy", POLICIES)
@given(rng=seeds)
def test_the_batches_met_fit_and_have_the_routers_lengths(policy, rng):
    case = random_case(rng, policy, rng.randint(2, 20))
    problem, pool = case.problem(), make_pool(len(case.stops), 60, 200)
    annealing = Annealing(problem, rng.randrange(99), 1e6)
    annealing.start_from(first_come(problem))
    for piece in pairwise((0, 0.5, 1)):
        annealing.anneal(10, *piece, pool)
    met = [pool.members[a:b].tolist() for a, b in pairwise(pool.start[: pool.size[0] + 1])]
    assert all(map(case.fits, met))
    assert len(set(map(frozenset, met))) == len(met)
    quick = np.append(pool.lengths[: len(met)], annealing.state.best_lengths)
    true = np.append(case.lengths(met), case.total(members(annealing.state.best_batch_of)))
    assert (quick >= true * (1 - 1e-9)).all()
    assert quick == pytest.approx(
        true, rel=1e-9 if order_unions.is_exact(problem.orders.table) else 0.5
    )


@given(rng=seeds)
def test_savings_merges_the_pair_that_saves_most_until_none_saves(rng):
    layout = slaprp.Layout(8, 50, 3 + rng.random(), 1 + rng.random())
    stops = [rng.sample(range(layout.size), 6) for _ in range(9)]
    case = Case(layout, "return", stops, [rng.randint(1, 4) for _ in stops], 8)
    batches = [(order,) for order in range(9)]
    while pairs := [(a, b) for a, b in combinations(batches, 2) if case.fits(a + b)]:
        saved = [case.lengths([a, b, a + b]) @ [1, 1, -1] for a, b in pairs]
        if sum(saving > max(saved) - 1e-9 for saving in saved) > 1:
            return  # a tie, which may go either way
        one, other = pairs[np.argmax(saved)]
        batches = [batch for batch in batches if batch not in (one, other)] + [one + other]
    assert case.batch(method="savings").batches == sorted(map(sorted, batches))


@given(rng=seeds)
def test_waves_stay_apart_and_each_small_one_reaches_its_optimum(rng):
    case = random_case(rng, rng.choice(POLICIES), 16)
    wave_start = np.array([0, 1, 1, 6, 11, 16])
    batches = members(waves_of(case, wave_start, effort=300))
    waves = [
        replace(case, stops=case.stops[a:b], sizes=case.sizes[a:b]) for a, b in pairwise(wave_start)
    ]
    assert all(len(set(wave_start.searchsorted(batch, "right"))) == 1 for batch in batches)
    assert case.total(batches) == pytest.approx(sum(wave.optimum for wave in waves), rel=0.03)


def test_a_fixed_effort_repeats_and_never_loses_its_start():
    rng, layout = random.Random(1), slaprp.Layout(10, 20, 3)
    stops = [rng.choices(range(layout.size), k=3) for _ in range(1_200)]  # two groups of savings
    case = Case(layout, "optimal", stops, [1] * len(stops), 4)
    start = waves_of(case)
    once, again, other = (waves_of(case, None, start, 10, seed) for seed in (0, 0, 1))
    assert once.tolist() == again.tolist() != other.tolist()
    assert case.total(members(once)) < case.total(members(start))
    assert case.total(members(waves_of(case, None, once, 0.5))) <= case.total(members(once))
