from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

from slaprp.routing.distances import distance, distances_of, round_trips
from tests.strategies import random_blocks, seeds


@settings(max_examples=10)
@given(rng=seeds)
def test_the_distance_between_points_is_that_of_the_layouts_matrix(rng):
    layout = random_blocks(rng, rng.randint(1, 4))
    matrix, distances = layout.distances, distances_of(layout)
    points = [0, *rng.choices(range(1, layout.size + 1), k=12)]
    for one, other in product(points, repeat=2):
        assert distance(distances, one, other) == pytest.approx(matrix[one, other])
    assert np.allclose(round_trips(layout), matrix[0, 1:] + matrix[1:, 0])
