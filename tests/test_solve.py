"""What every solver promises."""

import os
import signal
import subprocess
import sys

import pytest

import slaprp
from slaprp import Answer, InputError, Instance, Layout, UnsupportedError
from slaprp.solvers import SOLVERS
from slaprp.solvers.heuristics.rules import RULES

PLANNERS = [name for name, solver in SOLVERS.items() if not solver.relaxation]
SEARCHES = [name for name in PLANNERS if name not in RULES]
TINY = Instance(Layout(2, 3), [["A", "B"], ["B", "C"]], {"A": (1, 2)}, skus=["idle"])


def hard_case(solver):
    if solver == "dp":
        return slaprp.generate.guo(100, 0.33, aisles=3), "return"
    if solver == "aisles":
        return slaprp.generate.silva(4, 5, 14, 8), "optimal"
    return slaprp.generate.silva(
        *((4, 5) if solver in ("bcp", "bcp_paper", "regions") else (2, 4)), 14, 5
    ), "optimal"


@pytest.mark.parametrize("solver", SEARCHES)
def test_a_run_with_no_time_still_returns_a_checked_plan(solver):
    instance, policy = hard_case(solver)
    result = slaprp.solve(instance, policy, solver, time_limit=0)
    assert result.status == "time_limit"
    assert result.objective == slaprp.evaluate(instance, result.assignment, policy)
    assert (result.bound or 0) < result.objective


@pytest.mark.parametrize("solver", [name for name in SEARCHES if name != "dp"])
def test_ctrl_c_returns_the_best_plan_and_restores_the_handler(solver):
    def press_ctrl_c(progress):
        if progress.seconds > 0.2:
            os.kill(os.getpid(), signal.SIGINT)

    instance, policy = hard_case(solver)
    before = signal.getsignal(signal.SIGINT)
    options = {"moves_per_sku": 10**9} if solver == "heuristic" else {}
    result = slaprp.solve(instance, policy, solver, progress=press_ctrl_c, **options)
    assert result.status == "interrupted"
    assert result.objective == slaprp.evaluate(instance, result.assignment, policy)
    assert signal.getsignal(signal.SIGINT) is before


def test_a_stopped_run_has_a_valid_bound(published, optima):
    name = "SLAP-PRP_A3_B5_O10_I5_v1"
    result = slaprp.solve(slaprp.read(published[name]), solver="bcp", time_limit=1)
    assert result.status == "time_limit"
    assert result.bound <= optima[name, "optimal"] <= result.objective
    assert result.gap == pytest.approx(100 * (1 - result.bound / result.objective))


@pytest.mark.parametrize("solver", [*SOLVERS, "auto"])
def test_an_instance_with_nothing_to_decide_is_solved(solver):
    instance = Instance(Layout(2, 3), [["A"]], {"A": (2, 2)})
    assert slaprp.solve(instance, "return" if solver == "dp" else "optimal", solver).bound == 6


def test_a_result_places_every_sku_and_routes_every_order():
    result = slaprp.solve(TINY)
    assert result.assignment.keys() == {"A", "B", "C", "idle"}
    assert [set(route.stops) for route in result.routes] == [{(1, 1), (1, 2)}, {(1, 1)}]
    assert [route.length for route in result.routes] == [4, 2]
    assert result.notes[0].startswith(f"auto chose {result.solver}")


@pytest.mark.parametrize(
    ("shape", "policy", "solver"),
    [
        ((2, 4, 5, 3), "return", "dp"),
        ((5, 10, 10, 3), "return", "aisles"),
        ((5, 10, 10, 6), "optimal", "aisles"),
        ((5, 10, 20, 3), "optimal", "aisles"),
        ((5, 10, 20, 3), "s_shape", "regions"),
        ((5, 10, 9, 3), "optimal", "regions"),
        ((5, 10, 30, 14), "optimal", "regions"),
        ((5, 10, 30, 15), "optimal", "bcp"),
        ((5, 10, 200, 3), "s_shape", "regions"),
        ((2, 10, 600, 3), "s_shape", "bcp"),
        ((30, 40, 50, 3), "optimal", "heuristic"),
    ],
)
def test_auto_goes_by_the_size_of_the_instance(shape, policy, solver):
    result = slaprp.solve(slaprp.generate.silva(*shape), policy, time_limit=0)
    assert result.solver == solver


def test_a_relaxation_has_a_bound_and_no_plan():
    result = slaprp.solve(TINY, solver="dw")
    assert (result.status, result.objective, result.gap) == ("relaxation", None, None)
    assert result.bound == pytest.approx(6, abs=1e-4)


def test_the_same_seed_gives_the_same_run():
    instance = slaprp.generate.silva(2, 4, 6, 3)
    one, other = (slaprp.solve(instance, solver="bcp", seed=3) for _ in range(2))
    assert (one.assignment, one.nodes) == (other.assignment, other.nodes)


def test_a_size_past_the_limits_is_refused_and_auto_falls_back():
    instance = Instance(Layout(30, 40), [["A", "B"], ["B", "C"]])
    with pytest.raises(UnsupportedError, match=r"up to 256 locations.* has 1,200; use solver="):
        slaprp.solve(instance, solver="bcp")
    large = slaprp.generate.silva(30, 40, 50, 10)
    assert slaprp.solve(large, time_limit=0.2).solver == "heuristic"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"policy": "sshape"}, "unknown policy 'sshape' .did you mean 's_shape'"),
        ({"solver": "cplex"}, "unknown solver"),
        ({"branching": "aisle"}, "unknown branching"),
        ({"symmetry": "off"}, "symmetry must be true or false"),
        ({"time_limit": -1}, "time_limit must be a number"),
        ({"solver": "bcp", "cut_dept": 2}, "did you mean 'cut_depth'"),
        ({"solver": "bcp", "cuts": "some"}, "unknown cuts"),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        slaprp.solve(TINY, **arguments)


def test_a_users_solver_is_measured_and_checked_like_any_other():
    plan = {"A": (1, 2), "B": (2, 1), "C": (2, 1), "idle": (2, 3)}
    result = slaprp.solve(TINY, solver=lambda instance, **_: Answer(plan, bound=4.5))
    assert (result.status, result.objective, result.bound) == ("feasible", 12, 6)
    with pytest.raises(InputError, match="above its plan's 12"):
        slaprp.solve(TINY, solver=lambda instance, **_: Answer(plan, bound=13))
    with pytest.raises(slaprp.PlanError):
        slaprp.solve(TINY, solver=lambda instance, **_: {})


def test_the_library_prints_nothing_and_needs_neither_hydra_nor_mlflow():
    script = (
        "import slaprp, sys\n"
        "for solver in ('bcp', 'compact'):\n"
        "    slaprp.solve(slaprp.generate.silva(1, 3, 2, 2), solver=solver)\n"
        "assert not {'hydra', 'mlflow', 'rich', 'runners', 'analysis'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
