"""Solvers that users write: a Python function, or a program in any language."""

import dataclasses
from collections.abc import Mapping
from typing import IO, Any

from slaprp.core.clock import deferred
from slaprp.result import Result
from slaprp.solvers.outside.function import Answer, Function, call_function
from slaprp.solvers.outside.program import Program, ProgramCrashError
from slaprp.solvers.outside.reports import Reports
from slaprp.solvers.run import SolverRun

__all__ = ["Answer", "Function", "Program", "ProgramCrashError", "solve"]

_solve_with_program = deferred("slaprp.solvers.outside.program_solver:solve")


def solve(
    solver: Function | Program,
    run: SolverRun,
    options: Mapping[str, Any],
    initial_plan: object = None,
    node_limit: int | None = None,
    journal: IO[bytes] | None = None,
) -> Result:
    """Solve with a user's solver. `journal` is as for `Reports`."""
    reports = Reports(run, initial_plan, journal)
    if node_limit is not None:
        options = {**options, "node_limit": node_limit}
    if isinstance(solver, Program):
        result = _solve_with_program(solver, reports, options)
    else:
        result = call_function(solver, reports, options)
    return dataclasses.replace(result, is_claim=result.bound is not None)
