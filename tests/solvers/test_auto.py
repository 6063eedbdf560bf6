"""`auto` returns a good plan where it proves nothing."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given

import slaprp
from slaprp.core.clock import Clock
from slaprp.kernels import out_of_time
from slaprp.solvers import auto
from slaprp.solvers.heuristics import solver as heuristic
from slaprp.solvers.heuristics.rules import by_turnover
from slaprp.solvers.problem import Problem
from slaprp.solvers.regions import forest
from slaprp.solvers.regions import solver as regions
from slaprp.solvers.run import SolverRun
from tests.strategies import random_instance, seeds

INSTANCE = slaprp.generate.silva(4, 5, 26, 3, seed=1)


@pytest.fixture
def heuristic_runs(monkeypatch):
    """The length of the plan after each run of the heuristic."""
    lengths = []

    def solve(run, _settings):
        heuristic.improve(run, heuristic.Settings(moves_per_sku=2_000))
        lengths.append(run.objective)

    monkeypatch.setattr(auto.heuristic, "solve", solve)
    return lengths


def test_the_exact_method_makes_way_for_the_heuristic_and_then_ends_its_proof(
    heuristic_runs, monkeypatch
):
    instance = slaprp.generate.silva(3, 5, 9, 3)
    monkeypatch.setattr(auto, "MAX_HEAD_START", 0)
    result = slaprp.solve(instance)
    assert (result.status, result.objective, len(heuristic_runs)) == ("optimal", 62, 1)
    assert sum(result.timings.values()) == pytest.approx(result.seconds)


def run_with_pause(seconds):
    """A run, and a list that gets an entry in its pause."""
    run, events = SolverRun(Problem(INSTANCE, "return"), Clock(math.inf)), []
    run.schedule_pause(seconds, lambda: events.append("pause"))
    return run, events


def test_only_a_tick_takes_the_pause_and_only_once():
    run, events = run_with_pause(0)
    with run.clock.running():
        assert (run.clock.expired, out_of_time(), events) == (False, False, [])
        run.tick()
        run.tick()
    assert events == ["pause"]


@pytest.mark.parametrize(
    ("seconds", "expected"), [(0, ["stopped", "pause", "finished"]), (math.inf, ["finished"])]
)
def test_a_long_kernel_stops_for_a_due_pause_and_is_called_again(seconds, expected):
    run, events = run_with_pause(seconds)
    with run.clock.running():
        run.across_pause(lambda: events.append("stopped" if out_of_time() else "finished"))
    assert events == expected


@given(rng=seeds)
def test_region_search_loses_no_optimum_wherever_the_pause_stops_a_kernel(rng):
    instance = random_instance(rng, "return", 12, most_free=8, most_orders=8, matrix=False)
    run = SolverRun(Problem(instance, "return"), Clock(math.inf))
    if not run.problem.skus:
        return
    run.offer(by_turnover(run.problem))
    looks = itertools.count()  # each look at the clock takes a second
    run.schedule_pause(rng.randrange(150), lambda: None)
    with pytest.MonkeyPatch.context() as patch, run.clock.running():
        patch.setattr(Clock, "seconds", property(lambda _: next(looks)))
        regions.solve(run, regions.Settings(first_plan=False))
    assert run.proved
    assert run.objective == pytest.approx(slaprp.solve(instance, "return", "dp").objective)


def test_a_quick_proof_needs_no_heuristic(heuristic_runs):
    assert slaprp.solve(slaprp.generate.silva(2, 2, 2, 2)).status == "optimal"
    assert heuristic_runs == []


@pytest.mark.parametrize("solver", ["auto", "regions"])
def test_a_lack_of_memory_costs_the_proof_and_not_the_plan(solver, heuristic_runs, monkeypatch):
    monkeypatch.setattr(forest, "allocate", lambda *_: np.empty(2**60, np.uint8))
    result = slaprp.solve(INSTANCE, "return", solver)
    assert (result.status, "out of memory" in result.notes[-1]) == ("feasible", True)
    assert result.bound < result.objective == slaprp.evaluate(INSTANCE, result.assignment, "return")
    assert len(heuristic_runs) == (solver == "auto")
