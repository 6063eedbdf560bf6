from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

from slaprp import InputError, Layout, MatrixLayout, UnsupportedError
from slaprp.routing.data import distance, distances_of, round_trips
from slaprp.routing.matrix_tours.shortest import MAX_STOPS, shortest_tour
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


@pytest.mark.parametrize("depot_cross_aisle", [1, 2, 4])
def test_the_matrix_is_symmetric_and_takes_the_best_cross_aisle(depot_cross_aisle):
    layout = Layout(3, 4, 0.7, 0.1, 3, 2, end_gap=0.3, depot_cross_aisle=depot_cross_aisle)
    matrix, points = layout.distances, [layout.depot_crossing, *map(layout.point, range(36))]
    assert (matrix == matrix.T).all()
    assert not matrix.diagonal().any()
    for (one, (x, y)), (other, (to_x, to_y)) in product(enumerate(points), repeat=2):
        vias = [y] if x == to_x else layout.block_length * np.arange(4)
        walk = abs(x - to_x) + min(abs(y - via) + abs(to_y - via) for via in vias)
        assert matrix[one, other] == pytest.approx(walk)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("a", [[0, 1], [1, 0]]), "list of names"),
        ((["a"], [[0, 1], [1]]), "2 rows of 2 numbers"),
        ((["a"], [[0, -1], [1, 0]]), "from 0 to"),
        ((["a"], [[0, 1], [1, 0]], {"b": 1}), "no location 'b'"),
    ],
)
def test_a_bad_matrix_layout_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        MatrixLayout(*arguments)


def test_a_matrix_layout_takes_capacities_by_name():
    layout = MatrixLayout(["a", "b"], 1 - np.eye(3), {"b": 3, "a": 1})
    assert layout.capacities.tolist() == [1, 3]
    assert repr(layout) == "MatrixLayout(2 locations)"


def test_a_location_in_aisles_is_a_pair():
    with pytest.raises(InputError, match="a location is a pair"):
        Layout(2, 2).index("a")


def test_a_tour_through_too_many_stops_of_a_matrix_is_refused():
    with pytest.raises(UnsupportedError, match=f"takes up to {MAX_STOPS}"):
        shortest_tour(Layout(1, MAX_STOPS + 1).distances, np.arange(MAX_STOPS + 1))
