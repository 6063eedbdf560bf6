import math

import numpy as np
import pytest
from hypothesis import given, settings

from slaprp.batching import members
from slaprp.batching.incumbent import Incumbent
from slaprp.batching.partitioning.diving import ROOT_STEPS, Dives
from slaprp.batching.partitioning.master import Master
from slaprp.batching.partitioning.pricing import Pricing
from slaprp.core.clock import Clock
from tests.batching.cases import random_case
from tests.oracle import POLICIES
from tests.strategies import seeds


@settings(max_examples=settings().max_examples // 2)
@given(rng=seeds)
def test_a_dive_ends_in_batches_that_hold_each_order_once(rng):
    case = random_case(rng, rng.choice(POLICIES), rng.randint(4, 8))
    problem, alone = case.problem(), np.arange(len(case.stops))
    incumbent = Incumbent(problem, Clock(math.inf), alone)
    incumbent.offer(alone, 2 * case.total(members(alone)))  # so that no dive is hopeless
    pricing = Pricing(problem)
    columns = pricing.run(np.zeros(problem.count + 1), [], math.inf, 1_000).columns
    dives = Dives(Master(incumbent, columns), pricing, np.random.default_rng(0))
    solutions = [dives.step() for _ in range(ROOT_STEPS + problem.count)]
    whole = next(solved for solved in solutions if (solved.shares > 0.999).all())
    batches = [np.flatnonzero(row).tolist() for row in whole.members]
    assert sorted(order for batch in batches for order in batch) == alone.tolist()
    assert case.total(batches) == pytest.approx(whole.value)
    assert solutions[0].value <= case.optimum * (1 + 1e-7)
