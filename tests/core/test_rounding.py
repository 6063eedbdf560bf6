import math

import pytest

from slaprp import Instance, Layout, MatrixLayout, solve
from slaprp.core.rounding import cutoff, length_granularity, round_up
from slaprp.formats.published import guo_layout


@pytest.mark.parametrize(
    ("layout", "granularity"),
    [
        (Layout(3, 5, 6, 4), 4),
        (Layout(1, 5, 3, 2), 4),
        (Layout(3, 5, 0.3, 0.1), 0.2),
        (Layout(3, 5, math.pi, 1), 0),
        (guo_layout(), 1),
        (MatrixLayout(["a", "b"], [[0, 6, 9], [6, 0, 3], [9, 3, 0]]), 3),
    ],
)
def test_the_granularity_comes_from_the_layout(layout, granularity):
    assert length_granularity(layout) == pytest.approx(granularity)


def test_rounding_forgives_noise_and_needs_a_granularity():
    assert [round_up(bound, 2) for bound in (40, 40 + 1e-9, 40.01)] == [40, 40, 42]
    assert round_up(40.01, 0) == 40.01


def test_a_bound_closes_the_gap_only_once_it_is_past_the_next_shorter_length():
    assert 40 + 1e-9 < cutoff(42, 2) < 40.01
    assert 41.99 < cutoff(42, 0) < 42


@pytest.mark.parametrize("objective", [1e3, 1e9, 1.2e11, 1e13, 1e17])
def test_a_bound_at_the_objective_closes_the_gap_however_fine_the_granularity(objective):
    assert objective - max(2, 1e-12 * objective) < cutoff(objective, 2) < objective


@pytest.mark.parametrize("solver", ["auto", "regions", "bcp"])
def test_a_plan_far_longer_than_the_granularity_is_proved(solver):
    instance = Instance(Layout(2, 1, 999_999, 1, capacity=1), [["A", "B"]] * 60_000)
    result = solve(instance, "return", solver)
    assert (result.status, result.objective) == ("optimal", 60_000 * 2_000_002)
