"""`solver=regions`: its settings, its limits and its main loop."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from slaprp.core.threads import start_threads
from slaprp.errors import check_limits, flag
from slaprp.solvers.heuristics.first_plan import PlanImprover
from slaprp.solvers.problem import Problem
from slaprp.solvers.records.log import ROOT, Frontier
from slaprp.solvers.regions.forest import Forest
from slaprp.solvers.regions.root import Root
from slaprp.solvers.regions.saving import is_of_tree
from slaprp.solvers.run import SolverRun
from slaprp.solvers.solver import Solver, thread_count
from slaprp.solvers.symmetry import twin_classes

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
    resumed = run.tree.resumed if run.tree else None
    improve_plan = PlanImprover(run, HEURISTIC_SHARE * settings.first_plan, FIRST_EFFORT)
    run.raise_bound(run.problem.simple_bound)
    improve_plan()
    start: Root | Frontier
    if resumed and is_of_tree(resumed):
        start = resumed
    else:
        run.nodes, run.open_nodes, run.depth = 1, 1, 0
        orders = len(run.problem.orders)
        start = Root(
            run, twin_classes(run.problem) if settings.twins else np.arange(orders), resumed
        )
        if run.tree:
            run.tree.frontier = start.frontier
        if not start.raise_bound(improve_plan):
            if run.tree:
                run.tree.finish(ROOT, "pruned", run.root_bound or 0.0, run.seconds)
            return
    with start_threads(thread_count(settings.threads)) as threads:
        forest = Forest(run, start, threads)
        if run.tree:
            run.tree.frontier = forest.frontier
        _explore(run, forest, threads.count, improve_plan)


def _explore(run: SolverRun, forest: Forest, trees: int, improve_plan: Callable[[], None]) -> None:
    budget = 1
    while forest.open_nodes and not run.proved:
        run.tick()
        run.save_if_due()
        if run.node_limit is not None:  # each tree may use the whole budget
            budget = min(budget, (run.node_limit - forest.nodes) // trees)
            if not budget:
                run.stop_at_node_limit()
        seconds, has_plans = forest.explore(budget)
        if seconds > SLICE_SECONDS:
            budget = max(1, budget // 2)
        elif not has_plans:
            budget = min(2 * budget, MAX_BUDGET)
        run.raise_bound(forest.bound)
        improve_plan()
    if not run.proved:
        run.notes.append("the orders have too many regions to list, so the gap stays open")


SOLVER = Solver(solve, Settings, check, record=("twins",), check_proof=lambda *_: None)
