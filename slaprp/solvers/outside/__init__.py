"""Solvers that users write: a Python function, or a program in any language."""

import dataclasses
from collections.abc import Mapping
from pathlib import PurePath
from typing import IO, Any

from slaprp.core.clock import deferred
from slaprp.errors import UnsupportedError
from slaprp.instance import Instance
from slaprp.kernels.compiler_lock import off_the_clock
from slaprp.result import Result
from slaprp.solvers.outside.checks import load_kernels
from slaprp.solvers.outside.function import Answer, Function, accepts, call_function
from slaprp.solvers.outside.program import Program, ProgramCrashError
from slaprp.solvers.outside.reports import Reports
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

__all__ = [
    "Answer",
    "Function",
    "Program",
    "ProgramCrashError",
    "file_settings",
    "prepared",
    "solve",
]

_solve_with_program = deferred("slaprp.solvers.outside.program_solver:solve")


def prepared(instance: Instance, policy: str) -> Problem:
    """The problem by which we measure a user's solver. Making it is our work and not the solver's,
    so it is off the clock. One measurement is rehearsed, as the first in a process is slow."""
    with off_the_clock():
        load_kernels(problem := Problem(instance, policy))
    return problem


def file_settings(
    solver: Function | Program, files: Mapping[str, Any], run: SolverRun
) -> dict[str, Any]:
    """Those of `tree`, `resume` and `proof` that are given, as settings of a user's solver."""
    given = {name: value for name, value in files.items() if value is not None}
    for name in list(given):
        if not isinstance(solver, Program) and not accepts(solver, name):
            if name != "tree":
                raise UnsupportedError(f"{name} was given, but the solver does not take it")
            run.notes.append("tree had no effect, as the solver does not take it")
            del given[name]
    if isinstance(solver, Program):
        return {name: str(v) if isinstance(v, PurePath) else v for name, v in given.items()}
    return given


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
