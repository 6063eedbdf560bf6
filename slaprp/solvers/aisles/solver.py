"""Aisle search from first plan to proof."""

from dataclasses import dataclass

from slaprp.core.threads import started
from slaprp.errors import UnsupportedError, check_limits, flag
from slaprp.solvers.aisles.exact import TABLE_BYTES, lanes_for
from slaprp.solvers.aisles.model import WIDTHS, layout_of, most_stored
from slaprp.solvers.aisles.plans import Plans
from slaprp.solvers.aisles.relaxation import Relaxation
from slaprp.solvers.aisles.root import bound_root
from slaprp.solvers.aisles.tree import Tree
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun
from slaprp.solvers.solver import Solver, thread_count

MAX_AISLES, MAX_BAYS, MAX_ORDER_SIZE = 10, 1_000, 63
MAX_TOUR_AISLES = 7  # each aisle doubles the walks of other policies, and quadruples these


@dataclass(frozen=True)
class Settings:
    first_plan: bool = True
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
        "aisles": (layout.aisles, MAX_AISLES if problem.policy != "optimal" else MAX_TOUR_AISLES),
        "bays": (layout.bays, MAX_BAYS),
        "free SKUs in an order": (problem.most_picks, MAX_ORDER_SIZE),
        "free SKUs in an aisle": (most_stored(problem), WIDTHS[-1] - 1),
    }
    check_limits("aisles", sizes)
    most_orders = (TABLE_BYTES // (4 * lanes_for(most_stored(problem)))).bit_length() - 1
    check_limits("aisles", {"different orders": (len(problem.orders), most_orders)})


def solve(run: SolverRun, settings: Settings) -> None:
    run.raise_bound(run.problem.simple_bound)
    plans = Plans(run, settings.first_plan)
    with started(thread_count(settings.threads)) as threads:
        relaxation, root = bound_root(Relaxation(run, threads), plans)
        Tree(relaxation, plans).grow(root)


SOLVER = Solver(solve, Settings, check, seeks_plans=True)
