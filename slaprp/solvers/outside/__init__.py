"""Solvers that users write: a Python function, or a program in any language."""

from collections.abc import Mapping
from typing import Any

from slaprp.core.clock import deferred
from slaprp.result import Result
from slaprp.solvers.outside.function import Answer, Function, call_function
from slaprp.solvers.outside.program import Program, ProgramCrashError
from slaprp.solvers.run import SolverRun

__all__ = ["Answer", "Function", "Program", "ProgramCrashError", "solve"]

_solve_with_program = deferred("slaprp.solvers.outside.program_solver:solve")


def solve(solver: Function | Program, run: SolverRun, options: Mapping[str, Any]) -> Result:
    if isinstance(solver, Program):
        return _solve_with_program(solver, run, options)
    return call_function(solver, run, options)
