"""The plan that an exact solver starts from."""

from slaprp.solvers.heuristics.local_search import (
    Cooling,
    anneal_and_iterate,
    hill_climb,
    unit_of_temperature,
)
from slaprp.solvers.heuristics.rules import random_plan
from slaprp.solvers.run import SolverRun

STARTS = ("annealing", "hill_climbing")
# These runs are short, so they start cooler than the heuristic's, and turn to large moves sooner.
HOT, COLD = 0.5, 0.15  # in units of temperature
ANNEALING_PER_LINE = 20
MOVES_PER_SKU = 4_000  # at an effort of 1
EFFORT_PER_SECOND, MOST_EFFORT = 6, 16  # longer runs find better plans, and come more rarely
TIME_SHARE, CLIMBING_SHARE = 0.1, 0.025  # of the time left, at most; the bound needs the rest


def first_plan(run: SolverRun, start: str = "annealing", effort: float = 1) -> None:
    """Offer a good plan. `hill_climbing`, from a random plan, is the paper's start."""
    assert run.plan is not None
    problem, seconds = run.problem, run.clock.remaining + 1e-9
    with run.timed("heuristic"):
        if start == "hill_climbing":
            hill_climb(run, random_plan(run), TIME_SHARE * seconds)
            return
        unit, moves = unit_of_temperature(problem), int(MOVES_PER_SKU * effort) * len(problem.skus)
        cooling = Cooling(HOT * unit, COLD * unit, moves, TIME_SHARE * seconds)
        anneal_and_iterate(run, cooling, ANNEALING_PER_LINE)
        hill_climb(run, run.plan, CLIMBING_SHARE * seconds)


class PlanImprover:
    """For a tree search to call often. Runs the heuristic whenever that has had less than `share`
    of the time, for longer as time passes, so that a long search gets a better plan to beat."""

    def __init__(self, run: SolverRun, share: float, first_effort: float) -> None:
        self._run, self._share, self._first_effort = run, share, first_effort
        self._seconds = 0.0

    def __call__(self) -> None:
        run, start = self._run, self._run.clock.seconds
        if self._seconds < self._share * start and not run.proved:
            effort = min(self._first_effort + EFFORT_PER_SECOND * start, MOST_EFFORT)
            first_plan(run, effort=effort)
            self._seconds += run.clock.seconds - start
