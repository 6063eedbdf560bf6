"""The table of backends: the general MILP solvers to which a model can be handed.

Each has a module of its name here, with a function `solve(model, call)`. The module of a backend
that needs a licence also has `check_licence()`.
"""

import importlib
from types import ModuleType
from typing import NamedTuple

from slaprp.errors import UnsupportedError
from slaprp.kernels.compiler_lock import off_the_clock

FREE_BACKENDS = "use backend=scip or backend=highs"


class Backend(NamedTuple):
    title: str
    package: str
    has_indicators: bool = True
    needs_licence: bool = False


BACKENDS = {
    "scip": Backend("SCIP", "pyscipopt"),
    "highs": Backend("HiGHS", "highspy", has_indicators=False),
    "gurobi": Backend("Gurobi", "gurobipy", needs_licence=True),
    "cplex": Backend("CPLEX", "cplex", needs_licence=True),
}


class BackendError(RuntimeError):
    """A backend gave up, as when its LP solver has run out of memory or into numerical trouble."""


def load(name: str) -> ModuleType:
    """A backend's module. Importing it does not count against the time limit."""
    package = BACKENDS[name].package
    try:
        with off_the_clock():
            importlib.import_module(package)
            return importlib.import_module(f"{__name__}.{name}")
    except ImportError as error:
        other = f", or {FREE_BACKENDS}" if BACKENDS[name].needs_licence else ""
        raise UnsupportedError(
            f"backend={name} needs the package {package}, which cannot be imported ({error}); "
            f"run `pip install {package}`{other}"
        ) from None
