"""`solver=aisles`: its settings, its limits and its main function."""

from dataclasses import dataclass

from slaprp.core.threads import start_threads
from slaprp.errors import UnsupportedError, check_limits, flag
from slaprp.proofs.provable import check_aisle_tables
from slaprp.solvers.aisles.model import TABLE_BYTES, WIDTHS, aisle_capacity, lanes_for, layout_of
from slaprp.solvers.aisles.plans import PlanFinder
from slaprp.solvers.aisles.relaxation import Relaxation
from slaprp.solvers.aisles.root import bound_root
from slaprp.solvers.aisles.tree import Tree
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun
from slaprp.solvers.solver import Solver, thread_count

MAX_AISLES, MAX_BAYS, MAX_ORDER_SIZE = 10, 1_000, 63
MAX_TOUR_AISLES = 7  # each aisle quadruples the walks of `optimal`, and doubles the others'


@dataclass(frozen=True)
class Settings:
    first_plan: bool = True  # whether to anneal before and during the search
    threads: int = 1

    def __post_init__(self) -> None:
        flag("first_plan", self.first_plan)
        thread_count(self.threads)


def check(problem: Problem) -> None:
    layout = layout_of(problem)
    if layout.blocks > 1:
        raise UnsupportedError(f"aisles covers one block, and this layout has {layout.blocks}")
    if layout.depot_cross_aisle > 1:
        raise UnsupportedError("aisles covers a depot in front, and this one is at the back")
    sizes = {
        "aisles": (layout.aisles, MAX_TOUR_AISLES if problem.policy == "optimal" else MAX_AISLES),
        "bays": (layout.bays, MAX_BAYS),
        "free SKUs in an order": (problem.max_picks, MAX_ORDER_SIZE),
        "free SKUs in an aisle": (aisle_capacity(problem), WIDTHS[-1] - 1),
    }
    check_limits("aisles", sizes)
    max_orders = (TABLE_BYTES // (4 * lanes_for(aisle_capacity(problem)))).bit_length() - 1
    check_limits("aisles", {"different orders": (len(problem.orders), max_orders)})


def check_proof(problem: Problem, settings: Settings) -> None:
    check_aisle_tables(problem)


def solve(run: SolverRun, settings: Settings) -> None:
    run.raise_bound(run.problem.simple_bound)
    plans = PlanFinder(run, settings.first_plan)
    with start_threads(thread_count(settings.threads)) as threads:
        relaxation = Relaxation(run, threads)
        if frontier := run.tree and run.tree.resumed:
            Tree(relaxation.remembering(frontier.shared), plans).resume(frontier)
        else:
            relaxation, root = bound_root(relaxation, plans)
            Tree(relaxation, plans).explore([root])


SOLVER = Solver(solve, Settings, check, seeks_plans=True, record=(), check_proof=check_proof)
