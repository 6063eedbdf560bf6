import math

import numpy as np
import pytest
from hypothesis import given, settings

from slaprp.batching import members
from slaprp.batching.partitioning.diving import ROOT_ITERATIONS, Dives
from slaprp.batching.partitioning.master import Master
from slaprp.batching.partitioning.pricing import Pricer
from slaprp.batching.run import BatchingRun
from slaprp.core.clock import Clock
from tests.batching.cases import random_case
from tests.oracle import POLICIES
from tests.strategies import seeds


@settings(max_examples=settings().max_examples // 2)
@given(rng=seeds)
def test_a_dive_ends_in_batches_that_hold_each_order_once(rng):
    case = random_case(rng, rng.choice(POLICIES), rng.randint(4, 8))
    problem, alone = case.problem(), np.arange(len(case.stops))
    run = BatchingRun(problem, Clock(math.inf), alone)
    run.keep_if_shorter(alone, 2 * case.total(members(alone)))  # so that no dive is hopeless
    pricing = Pricer(problem)
    columns = pricing.price(np.zeros(problem.count + 1), [], math.inf, 1_000).columns
    dives = Dives(Master(run, columns), pricing, np.random.default_rng(0))
    solutions = [dives.advance() for _ in range(ROOT_ITERATIONS + problem.count)]
    whole = next(solution for solution in solutions if (solution.shares > 0.999).all())
    batches = [np.flatnonzero(row).tolist() for row in whole.members]
    assert sorted(order for batch in batches for order in batch) == alone.tolist()
    assert case.total(batches) == pytest.approx(whole.value)
    assert solutions[0].value <= case.optimum * (1 + 1e-7)
