"""What every backend must do. Gurobi and CPLEX are skipped where they are not installed."""

import os
import random
import signal
import subprocess
import sys
from functools import cache

import pytest

import slaprp
from slaprp import InputError, Instance, Layout, UnsupportedError
from slaprp.core.clock import Clock
from slaprp.solvers.compact import milp
from slaprp.solvers.compact.backends import BACKENDS, BackendError, scip
from slaprp.solvers.compact.model import AT_MOST, BINARY, CONTINUOUS, Model
from slaprp.solvers.compact.settings import CompactSettings
from slaprp.solvers.heuristics.rules import by_turnover
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun
from tests import crosscheck, oracle

MODELS = [("mtz", "optimal"), *(("compact", policy) for policy in oracle.POLICIES)]
SMALL = Instance(
    Layout(3, 2, 3, 0.5, capacity=1), [["A", "B", "C"], ["B", "D"], ["A"]], {"A": (3, 1)}
)
HARD = slaprp.generate.silva(3, 5, 10, 5)  # under `return`, yet small enough for every licence
ONE_PICK = Instance(Layout(1, 2), [["A"]])  # proved before a backend gets it
other_backends = pytest.mark.parametrize("backend", ["highs", "gurobi", "cplex"], indirect=True)
licensed_backends = pytest.mark.parametrize("backend", ["gurobi", "cplex"], indirect=True)


@pytest.fixture(params=list(BACKENDS))
def backend(request, monkeypatch):
    pytest.importorskip(BACKENDS[request.param].package)
    for name in ("GRB_LICENSE_FILE", "CPLEX_STUDIO_KEY"):
        monkeypatch.setenv(name, "")  # so that it is restored
    crosscheck.use_packaged_licences(os.environ)
    return request.param


@cache
def drawn(policy, seed):
    return crosscheck.draw(random.Random(f"{policy} {seed}"), policy, crosscheck.SMALL)


@other_backends
@pytest.mark.parametrize(("solver", "policy"), MODELS)
@pytest.mark.parametrize("count", [1, pytest.param(20, marks=pytest.mark.slow)])
def test_a_backend_agrees_with_enumeration_with_no_first_plan_or_a_poor_one(
    monkeypatch, backend, solver, policy, count
):
    """A backend completes a warm start in a model of its own, whose bounds must not reach us."""
    monkeypatch.setattr(milp, "first_plan", lambda *_, **__: None)
    runs = [
        crosscheck.check_run(instance, policy, best, solver, {"backend": backend} | options)
        for instance, best in (drawn(policy, seed) for seed in range(count))
        for options in ({"warm_start": False}, {"warm_start": True})
    ]
    assert not "\n".join(run.snippet for run in runs if run.snippet)
    assert any(run.outcome == "right" for run in runs)


def test_a_backend_reports_on_the_way_stops_at_ctrl_c_and_prints_nothing(backend, capfd):
    first = slaprp.solve(HARD, "return", "nearest").objective

    def interrupt(now):
        if now.nodes and now.objective < first and now.bound > Problem(HARD, "return").simple_bound:
            signal.raise_signal(signal.SIGINT)

    instance_and_method = HARD, "return", "compact"
    options = {"backend": backend, "warm_start": False, "progress": interrupt}
    result = slaprp.solve(*instance_and_method, 60, **options)
    assert (result.status, result.notes) == ("interrupted", ())
    assert 0 < result.root_bound <= result.bound * (1 + 1e-6) < result.objective < first
    assert backend in result.timings
    assert capfd.readouterr() == ("", "")


def limited(backend, node_limit, seed=0, **settings):
    """The result of a run that has ended at its node limit."""
    instance = slaprp.generate.silva(2, 4, 10, 3)
    settings |= {"backend": backend, "node_limit": node_limit}
    result = slaprp.solve(instance, "return", "compact", 60, seed, **settings)
    assert result.status == "node_limit"
    return result


@pytest.mark.parametrize("node_limit", [1, pytest.param(3, marks=pytest.mark.slow)])
def test_a_backend_stops_at_the_node_limit(backend, node_limit):
    run = limited(backend, node_limit)
    assert run.nodes == node_limit
    assert 0 < run.root_bound < run.objective


def test_the_first_solution_of_a_backend_is_as_good_as_the_warm_start(backend, monkeypatch):
    lengths, take_bounds = [], milp._take_bounds

    def until_a_plan(run, title, unit, state):
        if state.plan is not None:
            lengths.append(run.problem.length(state.plan))
        return take_bounds(run, title, unit, state) or bool(lengths)

    monkeypatch.setattr(milp, "_take_bounds", until_a_plan)
    assert [slaprp.solve(HARD, "return", "compact", backend=backend).objective] == lengths


@pytest.mark.slow
@other_backends
def test_a_backend_ends_at_the_limits_on_time_and_memory(backend):
    options = {"backend": backend, "warm_start": False}
    assert slaprp.solve(HARD, "return", "compact", 0.1, **options).status == "time_limit"
    result = slaprp.solve(HARD, "return", "compact", max_megabytes=1, **options)
    assert result.status == "feasible"
    assert f"{BACKENDS[backend].title} ran out of memory" in result.notes[-1]


@pytest.mark.slow
@other_backends
def test_a_backend_runs_on_a_system_that_cannot_fork(backend, monkeypatch):
    monkeypatch.delattr(os, "fork")
    oracle.assert_solves(SMALL, "s_shape", solver="compact", backend=backend, warm_start=False)
    assert limited(backend, 1).nodes == 1


@pytest.mark.slow
def test_highs_runs_after_the_user_has_run_it_on_several_threads():
    script = (
        "import highspy, slaprp\n"
        "own = highspy.Highs(); own.silent(); own.setOptionValue('threads', 3)\n"
        "own.minimize(own.addBinary())\n"
        "instance = slaprp.generate.silva(2, 2, 3, 2, capacity=1)\n"
        "print(slaprp.solve(instance, 'return', 'compact', 20, backend='highs').status)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "optimal\n"


def test_an_initial_plan_is_the_start_even_without_annealing(monkeypatch):
    def refuse(_model, search):
        raise BackendError(f"{sum(search.start.values()):.0f} SKUs are placed")

    monkeypatch.setattr(scip, "solve", refuse)
    run = SolverRun(Problem(HARD, "return"), Clock(60))
    run.initial_plan = by_turnover(run.problem)
    run.offer(run.initial_plan)
    milp.solve("compact", run, CompactSettings(warm_start=False))
    placed = f"SCIP gave up: {len(run.problem.skus)} SKUs are placed"
    assert run.notes == [milp.INITIAL_PLAN.format("SCIP"), placed]


def test_an_unknown_backend_is_bad_input():
    with pytest.raises(InputError, match=r"unknown backend 'gurobbi' \(did you mean 'gurobi'"):
        slaprp.solve(SMALL, solver="mtz", backend="gurobbi")


@pytest.mark.parametrize(("name", "package"), [("gurobi", "gurobipy"), ("cplex", "cplex")])
def test_a_missing_package_is_unsupported(monkeypatch, name, package):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(UnsupportedError, match=f"pip install {package}`, or use backend=scip"):
        slaprp.solve(ONE_PICK, solver="compact", backend=name)


@pytest.mark.parametrize("backend", ["gurobi"], indirect=True)
@pytest.mark.parametrize("text", [None, "TYPE=NODE\nEXPIRATION=2001-01-01\n"])
def test_a_missing_or_invalid_licence_is_unsupported(backend, text, monkeypatch, tmp_path, capfd):
    monkeypatch.setenv("GRB_LICENSE_FILE", str(file := tmp_path / "gurobi.lic"))
    if text:
        file.write_text(text)
    with pytest.raises(UnsupportedError, match=r"no usable licence \(.+\); .*GRB_LICENSE_FILE"):
        slaprp.solve(ONE_PICK, solver="compact", backend=backend)
    assert capfd.readouterr() == ("", "")


@licensed_backends
def test_a_model_too_large_for_the_licence_is_unsupported(backend, capfd):
    message = r"[\d,]+ variables and [\d,]+ rows is too large for this licence.*backend=scip"
    with pytest.raises(UnsupportedError, match=message):
        slaprp.solve(HARD, solver="mtz", backend=backend, warm_start=False)
    assert capfd.readouterr() == ("", "")


def read_by_gurobi(path):
    """What Gurobi prints on reading a file, and the optimum."""
    import gurobipy

    log = path.with_suffix(".log")
    with (
        gurobipy.Env(params={"LogToConsole": 0, "LogFile": str(log), "Threads": 1}) as environment,
        gurobipy.read(str(path), environment) as model,
    ):
        printed = log.read_text()
        model.optimize()
        return printed, model.ObjVal


def read_by_cplex(path):
    import cplex

    log = path.with_suffix(".log")
    with cplex.Cplex() as model, log.open("w") as stream:
        model.set_warning_stream(stream)
        model.parameters.threads.set(1)
        model.read(str(path))
        stream.flush()
        printed = log.read_text()
        model.solve()
        return printed, model.solution.get_objective_value()


@licensed_backends
@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_a_written_model_is_read_without_a_warning_and_has_the_optimum(backend, ending, tmp_path):
    read = read_by_gurobi if backend == "gurobi" else read_by_cplex
    for solver, policy in MODELS:
        slaprp.write_model(SMALL, path := tmp_path / f"{solver}_{policy}.{ending}", policy, solver)
        printed, optimum = read(path)
        assert "Warning" not in printed
        assert optimum == pytest.approx(oracle.optimum(SMALL, policy))


def test_a_big_m_is_the_smallest_that_the_bounds_allow():
    model = Model()
    switch = model.variable("switch", BINARY, 0, 1)
    x, y = model.variable("x", CONTINUOUS, 0, 5), model.variable("y", CONTINUOUS, 1, 9)
    model.add_implication(switch, 1, 2 * x - y, 3, as_indicator=False)  # 2 x - y is at most 9
    model.add_implication(switch, 0, x, 5, as_indicator=False)  # always true, so it needs no row
    assert list(model.rows()) == [([1, 2, 0], [2, -1, 6], AT_MOST, 9, None)]
