"""`solver=heuristic`: local search from the best turnover rule, for warehouses of any size."""

from collections.abc import Callable
from dataclasses import dataclass

from slaprp.errors import whole_number
from slaprp.solvers.heuristics.local_search import (
    Cooling,
    anneal,
    anneal_and_iterate,
    hill_climb,
    unit_of_temperature,
)
from slaprp.solvers.heuristics.rules import by_turnover, turnover_rules
from slaprp.solvers.heuristics.storage import MoveLimit
from slaprp.solvers.run import SolverRun
from slaprp.solvers.solver import Solver, thread_count

HOT, COLD = 10.0, 0.1  # in units of temperature; a large warehouse needs the hot start to regroup
WARM = 0.5  # the start from a good initial plan, of which a hot start would keep nothing
ANNEALING_PER_LINE = 150  # more suits many orders; less leaves more moves to the large moves
SEARCH_SHARE = 0.95  # of the time; the rest is for the last climb and the result
CLIMBING_SHARE, CLIMBING_MOVES = 0.6, 0.1  # of the time then left, and of the search's moves


@dataclass(frozen=True)
class Settings:
    moves_per_sku: int = 300_000
    threads: int = 1  # for the large moves; 0 for one on each core

    def __post_init__(self) -> None:
        whole_number("moves_per_sku", self.moves_per_sku)
        thread_count(self.threads)


def solve(run: SolverRun, settings: Settings) -> None:
    plans = (by_turnover(run.problem, name) for name in turnover_rules(run.problem.layout))
    if run.initial_plan is None:
        for plan in plans:
            run.offer(plan)
        improve(run, settings)
    else:
        is_good = run.objective < min(map(run.problem.length, plans))
        improve(run, settings, hot=WARM if is_good else HOT)


def improve(
    run: SolverRun,
    settings: Settings,
    limit: MoveLimit | None = None,
    hot: float = HOT,
    on_round: Callable[[int, float], None] = lambda moves, effort: None,
) -> None:
    """Improve the run's plan, which must be within `limit`, and end at a local optimum."""
    assert run.plan is not None
    problem, clock, threads = run.problem, run.clock, thread_count(settings.threads)
    unit, moves = unit_of_temperature(problem), settings.moves_per_sku * len(problem.skus)
    seconds = SEARCH_SHARE * clock.remaining + 1e-9
    cooling = Cooling(hot * unit, COLD * unit, moves, seconds, on_round=on_round)
    with run.timed("heuristic"):
        if limit:  # a large move would break the limit
            anneal(run, run.plan, cooling, limit)
        else:
            anneal_and_iterate(run, cooling, ANNEALING_PER_LINE, threads)
        seconds = CLIMBING_SHARE * clock.remaining
        hill_climb(run, run.plan, seconds, CLIMBING_MOVES * moves, limit)


SOLVER = Solver(solve, Settings)
