import math
from itertools import permutations

import numpy as np
import pytest

from slaprp.core.incumbent import Incumbent
from slaprp.routing.matrix_tours import proof


def incumbent_of(length, granularity):
    incumbent = Incumbent(granularity)
    incumbent.keep_if_shorter(np.arange(3), length)
    return incumbent


def test_nothing_is_proved_without_a_solution():
    incumbent = Incumbent(2)
    incumbent.raise_bound(1e9)
    assert (incumbent.cutoff, incumbent.proved, incumbent.solution) == (math.inf, False, None)


def test_only_a_shorter_solution_is_kept_and_as_a_copy():
    incumbent, solution = incumbent_of(42, 2), np.array([2, 1, 0])
    assert not incumbent.keep_if_shorter(solution, 42 - 1e-13)
    assert incumbent.keep_if_shorter(solution, 40)
    solution[:] = 0
    assert (incumbent.solution.tolist(), incumbent.objective) == ([2, 1, 0], 40)


def test_the_bound_is_rounded_up_never_falls_and_stops_at_the_objective():
    incumbent, states = incumbent_of(42, 2), []
    for bound in (36.5, 30, 40 + 1e-9, 40.1, math.inf):
        incumbent.raise_bound(bound)
        states.append((incumbent.bound, incumbent.proved))
    assert states == [(38, False), (38, False), (40, False), (42, True), (42, True)]


@pytest.mark.parametrize(("gap", "proved"), [(1e-6, False), (1e-8, True)])
def test_without_a_granularity_only_a_tiny_gap_counts_as_closed(gap, proved):
    incumbent = incumbent_of(math.pi, 0)
    incumbent.raise_bound(math.pi * (1 - gap))
    assert incumbent.proved == proved


def test_the_proof_of_a_tour_tells_apart_lengths_that_a_solver_counts_as_equal(monkeypatch):
    monkeypatch.setattr(proof, "good_tour", lambda _, stops, breaks: np.pad(stops + 1, 1))
    noise = np.random.default_rng(0).random((7, 7))
    distances = (math.pi + 2e-7 * noise) * (1 - np.eye(7))
    lengths = [distances[(0, *stops), (*stops, 0)].sum() for stops in permutations(range(1, 7))]
    assert 1e-8 < lengths[0] / min(lengths) - 1 < 1e-7
    tour = proof.proved_tour(distances)
    assert distances[tour[:-1], tour[1:]].sum() <= min(lengths) * (1 + 1e-9)
