"""`auto` returns a good plan where it proves nothing."""

import numpy as np
import pytest

import slaprp
from slaprp.solvers import auto
from slaprp.solvers.heuristics import solver as heuristic
from slaprp.solvers.regions import trees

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
    monkeypatch.setattr(auto, "MOST_HEAD_START", 0)
    result = slaprp.solve(instance)
    assert (result.status, result.objective, len(heuristic_runs)) == ("optimal", 62, 1)
    assert sum(result.timings.values()) == pytest.approx(result.seconds)


def test_a_quick_proof_needs_no_heuristic(heuristic_runs):
    assert slaprp.solve(slaprp.generate.silva(2, 2, 2, 2)).status == "optimal"
    assert heuristic_runs == []


@pytest.mark.parametrize("solver", ["auto", "regions"])
def test_a_lack_of_memory_costs_the_proof_and_not_the_plan(solver, heuristic_runs, monkeypatch):
    monkeypatch.setattr(trees, "allocate", lambda *_: np.empty(2**60, np.uint8))
    result = slaprp.solve(INSTANCE, "return", solver)
    assert (result.status, "out of memory" in result.notes[-1]) == ("feasible", True)
    assert result.bound < result.objective == slaprp.evaluate(INSTANCE, result.assignment, "return")
    assert len(heuristic_runs) == (solver == "auto")
