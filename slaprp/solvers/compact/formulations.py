"""The table of formulations, and the sizes that they accept."""

from slaprp.errors import UnsupportedError, check_limits
from slaprp.solvers.compact.aisles import AisleFormulation
from slaprp.solvers.compact.corridor_return import CorridorReturn
from slaprp.solvers.compact.formulation import Formulation
from slaprp.solvers.compact.largest_gap import LargestGap
from slaprp.solvers.compact.mcf import MultiCommodityFlow
from slaprp.solvers.compact.midpoint import Midpoint
from slaprp.solvers.compact.mtz import Mtz
from slaprp.solvers.compact.precision import check_costs, check_depths
from slaprp.solvers.compact.returning import Return
from slaprp.solvers.compact.s_shape import SShape
from slaprp.solvers.problem import Problem

MAX_VARIABLES = 400_000  # building more takes tens of seconds, and SCIP then gigabytes
MAX_LOCATIONS = 1_000  # the table of distances grows with the square

BY_SOLVER: dict[str, type[Formulation]] = {
    "mtz": Mtz,
    "mcf": MultiCommodityFlow,
    "lp": Mtz,
    "lp_mcf": MultiCommodityFlow,
}
BY_POLICY: dict[str, type[Formulation]] = {
    "optimal": MultiCommodityFlow,
    "return": Return,
    "s_shape": SShape,
    "midpoint": Midpoint,
    "largest_gap": LargestGap,
}


def select(name: str, problem: Problem) -> type[Formulation]:
    """The formulation behind a solver's name, if it covers the problem."""
    if name in BY_SOLVER:
        if problem.policy != "optimal":
            raise UnsupportedError(f"{name} covers the policy 'optimal', not {problem.policy!r}")
        formulation_class = BY_SOLVER[name]
    elif problem.policy not in BY_POLICY:
        raise UnsupportedError(f"there is no MILP for the policy {problem.policy!r}")
    elif problem.policy == "optimal" or _is_one_block_from_the_front(problem):
        formulation_class = BY_POLICY[problem.policy]
    elif problem.policy == "return":
        formulation_class = CorridorReturn
    else:
        raise UnsupportedError(f"{name} covers {problem.policy!r} in one block with a front depot")
    check_limits(name, {"locations": (problem.layout.size, MAX_LOCATIONS)})
    variables = len(problem.skus) * problem.layout.size
    variables += sum(formulation_class.route_size(problem, order) for order in problem.orders)
    check_limits(name, {"variables": (variables, MAX_VARIABLES)})
    return formulation_class


def _is_one_block_from_the_front(problem: Problem) -> bool:
    layout = problem.layout.require_aisles(f"policy {problem.policy!r}")
    return layout.blocks == layout.depot_cross_aisle == 1


def check(name: str, problem: Problem) -> None:
    """Refuse a problem whose model cannot be built, or cannot be solved reliably."""
    if issubclass(select(name, problem), AisleFormulation):
        check_depths(name, problem)
    check_costs(name, problem)
