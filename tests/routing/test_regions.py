import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

from slaprp.routing import Router
from slaprp.routing.pricing_walks.regions import list_regions
from tests import oracle
from tests.strategies import random_layout, seeds


@pytest.mark.parametrize("policy", oracle.POLICIES)
@given(rng=seeds)
def test_the_shortest_region_around_any_picks_is_as_long_as_their_route(policy, rng):
    layout = random_layout(rng, policy, 16, matrix=False)
    router, picks = Router(layout, policy), rng.randint(1, 3)
    usable = np.array([rng.random() < 0.8 for _ in range(layout.size)])
    fixed = rng.sample(range(layout.size), rng.choice((0, 0, 1, 2)))
    longest = rng.choice((math.inf, rng.uniform(0.5, 1) * router.lengths([range(layout.size)])[0]))
    regions = list_regions(router.data, usable, picks, fixed, longest, 100_000)
    for count in range(1, picks + 1):
        for stops in combinations(np.flatnonzero(usable), count):
            (length,) = router.lengths([[*stops, *fixed]])
            listed = regions.lengths[regions.passed[:, stops].all(axis=1)].min(initial=math.inf)
            if length <= longest:
                assert listed == pytest.approx(length)
            else:
                assert regions.beyond <= length + 1e-9 < listed
