"""The limits hold whatever the child process does, and it never outlives its run."""

import os
import signal
import time

import numpy as np
import psutil
import pyscipopt
import pytest

import slaprp
from slaprp.core import processes
from slaprp.core.clock import Clock, OutOfTime
from slaprp.solvers.compact import flow_relaxation
from slaprp.solvers.compact.backends import scip
from slaprp.solvers.compact.limits import Activity, within_limits
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun
from tests import oracle

TINY = slaprp.generate.silva(2, 2, 3, 2, capacity=1)


@pytest.fixture(autouse=True)
def no_process_is_left():
    before = set(psutil.Process().children())
    yield
    assert set(psutil.Process().children()) <= before


@pytest.fixture
def run():
    return SolverRun(Problem(TINY, "return"), Clock(20))


def hang(*_):
    time.sleep(1000)


def test_work_that_never_looks_at_the_clock_ends_with_it(run):
    def task(_run, send):
        send(Activity("presolving"))
        send("begun")
        hang()

    def run_out_the_clock(message):
        assert message == "begun"
        run.clock.limit = 0

    with pytest.raises(OutOfTime):
        within_limits(task, run_out_the_clock, run, 1000)
    assert {"building", "presolving"} <= run.relaxation("lp", False).timings.keys()


def test_work_that_outgrows_its_memory_is_ended(run):
    def task(*_):
        hang(np.ones(100_000_000, np.int8))

    with pytest.raises(MemoryError, match="max_megabytes=50"):
        within_limits(task, bool, run, 50)


def test_an_error_in_the_work_is_raised_with_its_traceback(run):
    with pytest.raises(ZeroDivisionError) as caught:
        within_limits(lambda _, send: send(1 / 0), bool, run, 1000)
    assert "send(1 / 0)" in caught.value.__notes__[0]


def test_a_child_that_ends_without_an_answer_is_an_error(run):
    with pytest.raises(RuntimeError, match="code 3"):
        within_limits(lambda *_: os._exit(3), bool, run, 1000)


def test_a_run_that_the_system_kills_for_its_memory_returns_its_plan(monkeypatch):
    monkeypatch.setattr(scip, "solve", lambda *_: os.kill(os.getpid(), signal.SIGKILL))
    result = slaprp.solve(TINY, "return", "compact")
    assert result.status == "feasible"
    assert result.objective == slaprp.evaluate(TINY, result.assignment, "return")
    assert "out of memory" in result.notes[-1]


def test_a_run_on_which_scip_gives_up_returns_its_plan(monkeypatch):
    class Failing(pyscipopt.Model):
        def optimizeNogil(self):  # noqa: N802
            raise Exception("SCIP: error in LP solver!")

    monkeypatch.setattr(pyscipopt, "Model", Failing)
    result = slaprp.solve(TINY, "return", "compact")
    assert (result.status, result.notes[-1]) == (
        "feasible",
        "SCIP gave up: SCIP: error in LP solver!",
    )


def refuse(*_):
    raise BlockingIOError


@pytest.mark.parametrize("has_child", [True, False])
def test_a_run_past_its_memory_limit_returns_its_plan(monkeypatch, has_child):
    if not has_child:  # only SCIP's own limit is left
        monkeypatch.setattr(os, "fork", refuse)
        monkeypatch.setattr(processes, "spawn", refuse)
    instance = slaprp.generate.silva(3, 5, 10, 5)
    result = slaprp.solve(instance, "s_shape", "compact", warm_start=False, max_megabytes=1)
    assert result.status == "feasible"
    assert result.bound < result.objective
    assert "max_megabytes=1" in result.notes[-1]


@pytest.mark.parametrize("solver", ["compact", "lp", "lp_mcf"])
def test_a_solver_that_hangs_ends_at_the_time_limit(monkeypatch, solver):
    monkeypatch.setattr(scip, "solve", hang)
    monkeypatch.setattr(flow_relaxation, "_solve", hang)
    assert slaprp.solve(TINY, solver=solver, time_limit=0.2).status == "time_limit"


def test_a_model_that_is_not_written_in_time_leaves_no_file(monkeypatch, tmp_path):
    monkeypatch.setattr(scip, "write", lambda _, draft: hang(draft.touch()))
    result = slaprp.solve(TINY, "return", "compact", 0.3, model_file=tmp_path / "model.lp")
    assert result.status == "time_limit"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("can_spawn", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_a_system_that_cannot_fork_gets_the_same_answers(monkeypatch, can_spawn):
    if not can_spawn:
        monkeypatch.setattr(processes, "spawn", refuse)
    bounds = [slaprp.root_bound(TINY, name) for name in ("lp", "lp_mcf")]
    monkeypatch.setattr(os, "fork", refuse)
    oracle.assert_solves(TINY, "s_shape", solver="compact", warm_start=False)
    assert [slaprp.root_bound(TINY, name) for name in ("lp", "lp_mcf")] == bounds
