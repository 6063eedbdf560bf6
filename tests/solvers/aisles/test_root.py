import math

import slaprp
from slaprp.core.clock import Clock
from slaprp.core.threads import Threads
from slaprp.solvers.aisles import root
from slaprp.solvers.aisles.plans import PlanFinder
from slaprp.solvers.aisles.relaxation import Relaxation
from slaprp.solvers.heuristics.rules import by_turnover
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun


def bounded(instance):
    run = SolverRun(Problem(instance, "optimal"), Clock(math.inf))
    run.offer(by_turnover(run.problem))
    plans = PlanFinder(run, anneals=True)
    relaxation, _ = root.bound_root(Relaxation(run, Threads()), plans)
    return run, relaxation.untracked


def test_the_root_tracks_more_orders_only_where_that_raises_the_bound(monkeypatch):
    monkeypatch.setattr(root, "FIRST_LOG2_STATES", 0)
    monkeypatch.setattr(root, "HELD_BACK", 8)  # no order is tracked without a trial
    instance = slaprp.generate.silva(3, 5, 8, 8)
    staged, untracked = bounded(instance)
    assert untracked == 0

    monkeypatch.setattr(root, "MIN_GAIN", math.inf)
    unstaged, untracked = bounded(instance)
    assert untracked == 8
    assert 1.02 * unstaged.root_bound < staged.root_bound <= staged.objective
