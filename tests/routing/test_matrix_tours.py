import numpy as np
import pytest
from hypothesis import given, settings
from scipy.sparse.csgraph import floyd_warshall

from slaprp import Instance, Layout, MatrixLayout, UnsupportedError, evaluate, solve
from slaprp.routing import Router
from slaprp.routing.matrix_tours import proof
from slaprp.routing.matrix_tours.graph import find_segments
from slaprp.routing.matrix_tours.shortest import estimated_length, held_karp_tour, shortest_tour
from tests.strategies import seeds


def random_matrix(rng, size):
    """Shortest walks on a ring with a few chords, which has long segments and many ties, or on a
    full graph; with one-way arcs, stops at one point, side steps, or a tour that ends elsewhere."""
    arcs, one_way = np.full((size + 1, size + 1), np.inf), rng.choice([0, 0, 0, 0.2, 1])
    lengths = rng.choice([[1], [0, 1, 2, 5], [0.7, 1.3, 2.9], [rng.random() for _ in range(50)]])
    ring = rng.sample(range(size + 1), size + 1)
    chords = [rng.sample(ring, 2) for _ in range(rng.choice([0, 2, 4, 8, 60]))]
    for one, other in [*zip(ring, ring[1:] + ring[:1], strict=True), *chords]:
        arcs[one, other] = arcs[other, one] = rng.choice(lengths) + 1e-300
        arcs[other, one] += 100 * (rng.random() < one_way)
    walks = floyd_warshall(np.ma.masked_invalid(arcs)).round(12)
    if rng.random() < 0.3:
        side_steps = np.array([rng.choice(lengths) for _ in walks])
        walks += np.add.outer(side_steps, side_steps)
    if rng.random() < 0.3:
        walks[:, 0] = walks[:, size]
    np.fill_diagonal(walks, 0)
    return walks[:size, :size].copy()


def walked(distances, rows):
    assert rows[0] == rows[-1] == 0
    assert sorted(rows[1:]) == list(range(len(distances)))
    return distances[rows[:-1], rows[1:]].sum()


@given(rng=seeds)
def test_branch_and_cut_agrees_with_held_karp_even_from_a_poor_first_tour(rng):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(proof, "good_tour", lambda _, stops, kicks: np.pad(stops + 1, 1))
        for _ in range(5):
            distances = random_matrix(rng, rng.randint(2, 14))
            _, shortest = held_karp_tour(distances, np.arange(len(distances) - 1))
            assert walked(distances, proof.proved_tour(distances)) == pytest.approx(shortest)


@settings(max_examples=10)
@given(rng=seeds)
def test_long_tours_on_the_matrix_of_aisles_are_as_short_as_in_the_aisles(rng):
    layout = Layout(rng.randint(3, 9), 12, rng.choice([2, 2.93]), blocks=rng.randint(1, 2))
    stops = rng.sample(range(layout.size), rng.randint(15, min(60, layout.size)))
    sequence, length = shortest_tour(layout.distances, np.array(stops))
    assert sorted(sequence) == sorted(stops)
    assert length == pytest.approx(Router(layout, "optimal").lengths([stops])[0])
    assert length - 1e-9 <= estimated_length(layout.distances, np.array(stops)) < 1.25 * length


def test_the_stops_of_an_aisle_form_segments_on_either_side_of_the_largest_gap():
    layout = Layout(3, 20)
    names = [(1, 20), (3, 1), (2, 1), (2, 2), (2, 3), (2, 17), (2, 19), (2, 20)]
    rows = [0, *(layout.index(name) + 1 for name in names)]
    segments = find_segments(layout.distances[np.ix_(rows, rows)], reversible=True)
    assert {(3, 4, 5), (6, 7, 8)} <= {tuple(sorted(set(segment) - {1, 2})) for segment in segments}


@pytest.fixture(scope="module")
def long_orders():
    aisles = Layout(4, 10)
    layout = MatrixLayout([str(n) for n in range(aisles.size)], aisles.distances, capacity=1)
    skus = [f"S{n}" for n in range(36)]
    return aisles, Instance(layout, [skus[:25], skus[10:], skus[::3]])


def test_the_heuristic_takes_long_orders_and_reports_their_shortest_tours(long_orders):
    aisles, instance = long_orders
    result = solve(instance, solver="heuristic", moves_per_sku=100)
    stops = [[int(result.assignment[sku]) for sku in order] for order in instance.orders]
    assert result.objective == Router(aisles, "optimal").lengths(stops).sum()
    assert result.objective == evaluate(instance, result.assignment)
    with pytest.raises(UnsupportedError, match="bcp takes up to 20 SKUs in an order"):
        solve(instance, solver="bcp")


def test_a_tour_without_a_proof_is_refused_even_inside_a_kernel(monkeypatch):
    aisles, rng = Layout(3, 8), np.random.default_rng(0)
    noise = rng.uniform(0.1, 0.11, (25, 25)) * (1 - np.eye(25))
    layout = MatrixLayout([str(n) for n in range(24)], aisles.distances + noise + noise.T)
    monkeypatch.setattr(shortest_tour, "__defaults__", (0,))  # no branchings
    with pytest.raises(UnsupportedError, match="no tour through 24 stops"):
        Router(layout, "optimal").lengths([range(24)])
