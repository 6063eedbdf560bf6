"""Short calls of the heuristic, which give an exact solver a plan to beat."""

from slaprp.solvers.heuristics.local_search import (
    Cooling,
    anneal_and_iterate,
    hill_climb,
    unit_of_temperature,
)
from slaprp.solvers.heuristics.rules import random_plan
from slaprp.solvers.run import SolverRun

STARTS = ("annealing", "hill_climbing")
# Being short, these calls start cooler than `solver=heuristic`, and turn to large moves sooner.
HOT, COLD = 0.5, 0.15  # in units of temperature
ANNEALING_PER_LINE = 20
MOVES_PER_SKU = 4_000  # at an effort of 1
EFFORT_PER_SECOND, MAX_EFFORT = 6, 16  # longer calls find better plans, and come more rarely
TIME_SHARE, CLIMBING_SHARE = 0.1, 0.025  # of the time left, at most; the bound needs the rest


def first_plan(run: SolverRun, start: str = "annealing", effort: float = 1) -> None:
    """Offer a good plan, with moves in proportion to `effort`. The paper's start is `hill_climbing`
    from a random plan, unless the run has an initial plan."""
    assert run.plan is not None
    problem, seconds = run.problem, run.clock.remaining + 1e-9
    with run.timed("heuristic"):
        if start == "hill_climbing":
            plan = random_plan(run) if run.initial_plan is None else run.plan
            hill_climb(run, plan, TIME_SHARE * seconds)
            return
        unit, moves = unit_of_temperature(problem), int(MOVES_PER_SKU * effort) * len(problem.skus)
        cooling = Cooling(HOT * unit, COLD * unit, moves, TIME_SHARE * seconds)
        anneal_and_iterate(run, cooling, ANNEALING_PER_LINE)
        hill_climb(run, run.plan, CLIMBING_SHARE * seconds)


class PlanImprover:
    """A tree search calls this often. It calls `first_plan` whenever that has had less than `share`
    of the time, with more effort as time passes, so that a long search gets a better plan."""

    def __init__(self, run: SolverRun, share: float, first_effort: float) -> None:
        self._run, self._share, self._first_effort = run, share, first_effort
        self._seconds = run.state().timings.get("heuristic", 0.0)  # of earlier pieces, if any

    def __call__(self) -> None:
        run, start = self._run, self._run.seconds
        if self._seconds < self._share * start and not run.proved:
            effort = min(self._first_effort + EFFORT_PER_SECOND * start, MAX_EFFORT)
            first_plan(run, effort=effort)
            self._seconds += run.seconds - start
