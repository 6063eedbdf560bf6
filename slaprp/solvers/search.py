"""`Search` is the name under which `SolverRun` was first released."""

from slaprp.core.clock import OutOfTime
from slaprp.solvers.run import SolverRun as Search

__all__ = ["OutOfTime", "Search"]
