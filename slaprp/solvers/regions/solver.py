"""`solver=regions`: its settings, its limits and its main loop."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from slaprp.core.threads import start_threads
from slaprp.errors import check_limits, flag
from slaprp.solvers.heuristics.first_plan import PlanImprover
from slaprp.solvers.problem import Problem
from slaprp.solvers.regions.forest import Forest
from slaprp.solvers.regions.root import Root, targets_of, twin_classes
from slaprp.solvers.run import SolverRun
from slaprp.solvers.solver import Solver, thread_count

MAX_LOCATIONS, MAX_BAYS, MAX_ORDERS, MAX_ORDER_SIZE = 400, 50, 500, 20
SLICE_SECONDS = 0.02  # in the tree's kernel, between two reports of progress
MAX_BUDGET = 512  # nodes in a slice
HEURISTIC_SHARE = 0.04  # of the time; a better plan prunes more, and the tree waits for it
FIRST_EFFORT = 0.25  # low, as many instances are proved in less time than a full effort takes


@dataclass(frozen=True)
class Settings:
    first_plan: bool = True  # whether to call the heuristic before and during the search
    twins: bool = True  # whether to exploit interchangeable orders
    threads: int = 1

    def __post_init__(self) -> None:
        flag("first_plan", self.first_plan)
        flag("twins", self.twins)
        thread_count(self.threads)


def check(problem: Problem) -> None:
    layout = problem.layout.require_aisles("regions")
    problem.router.require_moves("regions")
    sizes = {
        "locations": (layout.size, MAX_LOCATIONS),
        "bays in a block": (layout.bays, MAX_BAYS),
        "different orders": (len(problem.orders), MAX_ORDERS),
        "free SKUs in an order": (problem.max_picks, MAX_ORDER_SIZE),
    }
    check_limits("regions", sizes)


def solve(run: SolverRun, settings: Settings) -> None:
    problem = run.problem
    improve_plan = PlanImprover(run, HEURISTIC_SHARE * settings.first_plan, FIRST_EFFORT)
    run.raise_bound(problem.simple_bound)
    improve_plan()
    run.nodes = 1
    root = Root(run, twin_classes(problem) if settings.twins else np.arange(len(problem.orders)))
    if root.raise_bound(improve_plan):
        assert run.plan is not None
        with start_threads(thread_count(settings.threads)) as threads:
            _explore(run, Forest(root, run.plan, threads), threads.count, improve_plan)


def _explore(run: SolverRun, forest: Forest, trees: int, improve_plan: Callable[[], None]) -> None:
    budget = 1
    while forest.is_open and not run.proved:
        run.tick()
        if run.node_limit is not None:  # each tree may use the whole budget
            budget = min(budget, (run.node_limit - forest.nodes) // trees)
            if not budget:
                run.stop_at_node_limit()
        start = run.clock.seconds
        with run.timed("tree"), run.until_pause():
            plans = forest.explore(budget, targets_of(run))
        slow = run.clock.seconds - start > SLICE_SECONDS
        budget = max(1, budget // 2) if slow else budget if plans else min(2 * budget, MAX_BUDGET)
        run.nodes = max(1, forest.nodes)
        for plan in plans:
            run.offer(plan)
        run.raise_bound(run.problem.constant + forest.bound)
        improve_plan()
    if not run.proved:
        run.notes.append("the orders have too many regions to list, so the gap stays open")


SOLVER = Solver(solve, Settings, check)
