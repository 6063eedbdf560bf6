"""Instances on which SCIP's reductions or tolerances can give a wrong claim."""

import pytest

import slaprp
from slaprp import Instance, Layout, UnsupportedError
from slaprp.core.clock import Clock
from slaprp.solvers.compact.precision import proves
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun
from tests import oracle

PAIR_AND_SINGLES = [["A", "B"]] + [["C"]] * 5
CASES = {
    "dual reductions of indicators": (
        Instance(
            Layout(3, 4, 3, 1),
            [list(order) for order in ["GE", "LAFDC", "AIKHG", "AD"] * 20 + ["HGL"]],
            {"G": (3, 1), "H": (2, 4), "I": (2, 2), "J": (3, 1), "K": (3, 4), "L": (2, 3)},
        ),
        "s_shape",
        1182,
    ),
    "other dual reductions": (
        Instance(
            Layout(3, 2, 10, 1, capacity=1, end_gap=0.1),
            [["A", "B"]] * 6 + [["C"]] * 4,
            {"A": (1, 1)},
        ),
        "midpoint",
        94,
    ),
    "slacks without a bound": (
        Instance(
            Layout(3, 1, 1e-6, 3, depot_aisle=2, end_gap=1e-6, depot_offset=1e-6),
            [["B", "A", "C"], ["B", "C"]],
            {"C": (3, 1)},
        ),
        "largest_gap",
        1.4e-5,
    ),
    "a bay pitch that no route walks": (
        Instance(Layout(5, 1, 1e9, 1, end_gap=1e9), PAIR_AND_SINGLES),
        "midpoint",
        1.4e10,
    ),
    "a large weight": (
        Instance(Layout(2, 1, 999_999, 1, capacity=1), [["A", "B"]] * 60_000),
        "return",
        60_000 * 2_000_002,
    ),
}


@pytest.mark.parametrize(
    "options", [{}, {"warm_start": False}, {"warm_start": False, "indicators": False}], ids=str
)
@pytest.mark.parametrize(
    "case",
    [pytest.param(case, marks=[pytest.mark.slow] * (case == "a large weight")) for case in CASES],
)
def test_the_optimum_is_found_and_proved(case, options):
    instance, policy, optimum = CASES[case]
    result = slaprp.solve(instance, policy, "compact", **options)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, rel=1e-12)


@pytest.mark.parametrize("solver", ["mtz", "mcf"])
@pytest.mark.parametrize("pitches", [(1e9, 1e9), (1e-6, 1e-6), (999_999, 1), (1, 999_999)])
def test_tours_are_right_at_extreme_pitches(solver, pitches):
    instance = Instance(Layout(2, 2, *pitches, capacity=1), [*PAIR_AND_SINGLES, ["B", "C"]])
    oracle.assert_solves(instance, "optimal", solver=solver, warm_start=False)


@pytest.mark.parametrize("solver", ["lp", "lp_mcf"])
@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_a_relaxation_does_not_depend_on_the_unit_of_length(solver, scale):
    usual, scaled = (
        slaprp.root_bound(Instance(Layout(5, 1, pitch, 1, end_gap=pitch), PAIR_AND_SINGLES), solver)
        for pitch in (1, scale)
    )
    assert scaled / scale == pytest.approx(usual, rel=1e-6)


@pytest.mark.parametrize(
    ("layout", "policy", "solver", "ratio"),
    [
        (Layout(3, 2, end_gap=1e-6), "s_shape", "compact", r"its end gap or bay pitch.* 1e\+06"),
        (Layout(3, 2, end_gap=1e9), "midpoint", "compact", r"its end gap or bay pitch.* 2e\+09"),
        (Layout(2, 3, 1e9, 1e-6), "optimal", "mtz", "furthest location"),
        (Layout(2, 3, 1e9, 1e-6), "optimal", "lp", "furthest location"),
        (Layout(2, 3, 1e9, 1), "optimal", "lp_mcf", "furthest location"),
        (Layout(2, 1, 1, 1, depot_offset=999_999), "optimal", "mcf", "granularity of lengths"),
    ],
)
def test_a_ratio_past_the_tolerances_is_refused_by_name(layout, policy, solver, ratio):
    instance = Instance(layout, [["A", "B"]] + [["C"]] * 20_000)
    with pytest.raises(UnsupportedError, match=f"{solver} takes a ratio of .*{ratio}.*use solver="):
        slaprp.solve(instance, policy, solver)


def test_an_optimum_one_granularity_below_a_long_plan_does_not_prove_it():
    problem = Problem(Instance(Layout(2, 2), PAIR_AND_SINGLES), "return")
    run = SolverRun(problem, Clock(1))
    run.objective = 1e9
    assert not proves(run, 1e9 - problem.granularity)
    assert proves(run, 1e9 - problem.granularity / 100)
