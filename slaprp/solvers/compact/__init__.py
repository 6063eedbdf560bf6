"""The compact MILPs of the paper. A backend is imported only when a run needs it."""

from collections.abc import Callable
from functools import partial

from slaprp.core.clock import deferred
from slaprp.core.files import FilePath
from slaprp.errors import choice, flag
from slaprp.instance import Instance
from slaprp.solvers.compact.settings import (
    CompactSettings,
    MilpSettings,
    RelaxationSettings,
    check_ending,
)
from slaprp.solvers.solver import Solver

_solve = deferred("slaprp.solvers.compact.milp:solve")
_check = deferred("slaprp.solvers.compact.formulations:check")
_write = deferred("slaprp.solvers.compact.milp:write_model")
_lp = deferred("slaprp.solvers.compact.milp:root_bound")
_lp_mcf = deferred("slaprp.solvers.compact.flow_relaxation:solve")


def _milp(name: str, settings: type) -> Solver:
    return Solver(partial(_solve, name), settings, partial(_check, name), forks=True)


def _relaxation(name: str, solve: Callable[..., None]) -> Solver:
    return Solver(solve, RelaxationSettings, partial(_check, name), relaxation=True, forks=True)


COMPACT = _milp("compact", CompactSettings)
MTZ, MCF = _milp("mtz", MilpSettings), _milp("mcf", MilpSettings)
LP, LP_MCF = _relaxation("lp", _lp), _relaxation("lp_mcf", _lp_mcf)


def write_model(
    instance: Instance,
    path: FilePath,
    policy: str = "optimal",
    solver: str = "compact",
    indicators: bool = True,
) -> None:
    """Write a MILP to a file, for another solver. Its objective is the length of the plan.

    Args:
        instance: The instance to model.
        path: A file that ends in `.lp` or `.mps`.
        policy: The routing policy.
        solver: Whose model to write: `compact`, `mtz` or `mcf`.
        indicators: Whether the simple policies in one block use indicator constraints, as in the
            paper. Otherwise they use big-M rows, which any solver reads, HiGHS among them.
    """
    check_ending(path)
    choice("formulation", solver, ("compact", "mtz", "mcf"))
    _write(instance, path, policy, solver, flag("indicators", indicators))
