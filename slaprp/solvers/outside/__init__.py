"""Solvers that users write: a Python function, or a program in any language."""

from collections.abc import Mapping
from typing import Any

from slaprp.result import Result
from slaprp.solvers.outside.function import Answer, Function, call_function
from slaprp.solvers.outside.program import Program, ProgramCrashError, run_program
from slaprp.solvers.run import SolverRun

__all__ = ["Answer", "Function", "Program", "ProgramCrashError", "solve"]


def solve(solver: Function | Program, run: SolverRun, options: Mapping[str, Any]) -> Result:
    if isinstance(solver, Program):
        return run_program(solver, run, options)
    return call_function(solver, run, options)
