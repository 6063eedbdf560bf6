from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given

from slaprp.solvers.regions.bound import BARRED, cheapest_placement, new_scratch
from tests.compiled import compiled
from tests.strategies import seeds

cheapest_placement = compiled(cheapest_placement)


@pytest.mark.slow
@given(rng=seeds)
def test_it_finds_the_cheapest_placement_within_capacity(rng):
    draw = np.random.default_rng(rng.getrandbits(32))
    for _ in range(10):
        prices = np.where(
            draw.random((4, 7)) < 0.15, BARRED, draw.integers(-3, 4, (4, 7)) + np.arange(7)
        )
        prices[0] = draw.integers(0, 4, 7)  # unshared items may go anywhere
        rows, room = (
            np.sort(draw.integers(-2, 4, 4).clip(0)).astype(np.uint32),
            draw.integers(1, 3, 7),
        )
        locations, workspace = (
            np.sort(draw.choice(7, 4, replace=False)).astype(np.uint16),
            new_scratch(7, 4),
        )
        fitting = (
            at
            for at in product(locations, repeat=4)
            if all(n <= room[k] for k, n in Counter(at).items())
        )
        best = min(prices[rows, at].sum() for at in fitting)
        if best > BARRED / 2:
            assert cheapest_placement(prices, rows, locations, room, np.inf, workspace) == np.inf
            continue
        for limit in (best - 0.1, best - 3):
            assert (
                limit
                <= cheapest_placement(prices, rows, locations, room, limit, workspace)
                <= best + 1e-9
            )
        assert cheapest_placement(
            prices, rows, locations, room, best + 0.1, workspace
        ) == pytest.approx(best)
        assert prices[rows, locations[workspace.at]].sum() == pytest.approx(best)
