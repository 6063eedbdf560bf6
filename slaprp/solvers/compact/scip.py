"""Solving a formulation with SCIP, under the same clock and progress as every other solver."""

import math
from functools import partial
from pathlib import Path
from typing import Any

from slaprp.core.clock import OutOfTime
from slaprp.core.files import FilePath, replacing
from slaprp.instance import Instance
from slaprp.solvers.compact.formulation import Formulation, Solution
from slaprp.solvers.compact.formulations import select
from slaprp.solvers.compact.limits import Send, within_limits
from slaprp.solvers.compact.optimize import ScipError, ScipState, optimize
from slaprp.solvers.compact.precision import TOLERANCE, proves, unit_of_length
from slaprp.solvers.compact.settings import CompactSettings, MilpSettings, RelaxationSettings
from slaprp.solvers.heuristics.first_plan import first_plan
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

ANNEALING_EFFORT = 8  # SCIP seldom improves on its first plan, so the annealing gets more time

HEURISTIC_PLAN = "the plan is the heuristic's: SCIP found no better one"
NEAREST_PLAN = "the plan is that of the rule 'nearest': SCIP found no better one"
IMPRECISE = "SCIP has ended, but within its tolerances a slightly shorter plan may remain"


def write_model(
    instance: Instance, path: FilePath, policy: str, solver: str, indicators: bool
) -> None:
    problem = Problem(instance, policy)
    formulation = select(solver, problem)(problem, indicators=indicators)
    with replacing(path) as draft:
        _write(formulation, draft)


def solve(name: str, run: SolverRun, settings: MilpSettings) -> None:
    """The solvers `compact`, `mtz` and `mcf`."""
    problem = run.problem
    run.raise_bound(problem.simple_bound)
    run.notes.append(HEURISTIC_PLAN if settings.warm_start else NEAREST_PLAN)
    if settings.warm_start:
        first_plan(run, effort=ANNEALING_EFFORT)
    indicators = isinstance(settings, CompactSettings) and settings.indicators
    formulation_class, unit = select(name, problem), unit_of_length(run)
    start = None
    if settings.warm_start:
        assert run.plan is not None
        start = formulation_class.first_solution(problem, run.plan, run.tick)
    max_megabytes = settings.max_megabytes
    try:
        if settings.model_file is not None:
            # The draft is made here, so that a child that is killed leaves no file behind.
            with replacing(settings.model_file) as draft:
                write = partial(_build_and_write, formulation_class, indicators, draft)
                within_limits(write, lambda _: True, run, max_megabytes)
        if not run.proved:
            options = {"unit": unit, "indicators": indicators}
            task = partial(_build_and_optimize, formulation_class, options, start, max_megabytes)
            within_limits(task, partial(_update_run, run, unit), run, max_megabytes)
    except MemoryError as error:
        run.notes.append(f"SCIP ran out of memory: {error}")
    except ScipError as error:
        run.notes.append(f"SCIP gave up: {error}")
    except OutOfTime:
        if not run.proved:
            raise


def root_bound(run: SolverRun, settings: RelaxationSettings) -> None:
    """The solver `lp`, which relaxes MTZ. Without integer variables, SCIP adds no cuts."""
    formulation_class, unit = select("lp", run.problem), unit_of_length(run)

    def take_bound(state: ScipState) -> bool:
        run.root_bound = state.bound * unit
        return state.solved

    options = {"unit": unit, "relaxed": True}
    task = partial(_build_and_optimize, formulation_class, options, None, settings.max_megabytes)
    within_limits(task, take_bound, run, settings.max_megabytes)


def _build_and_optimize(
    formulation_class: type[Formulation],
    options: dict[str, Any],
    start: Solution | None,
    max_megabytes: float,
    run: SolverRun,
    send: Send,
) -> None:
    formulation = formulation_class(run.problem, tick=run.clock.tick, **options)
    if start is not None:
        formulation.start_from(start)
    optimize(formulation, run, max_megabytes, send)


def _update_run(run: SolverRun, unit: float, state: ScipState) -> bool:
    """Take over SCIP's plan and bounds. Returns whether the search is over."""
    if state.plan is not None and run.offer(state.plan):
        run.notes[:] = [note for note in run.notes if note not in (HEURISTIC_PLAN, NEAREST_PLAN)]
    run.nodes = state.nodes
    if state.root_bound is not None:
        run.root_bound = state.root_bound * unit
    bound = state.bound * unit
    if bound * (1 - TOLERANCE) > run.objective + TOLERANCE * unit:
        raise RuntimeError(f"SCIP's bound {bound} is above a plan's length {run.objective}")
    if state.solved and proves(run, bound):
        run.raise_bound(math.inf)
    run.raise_bound(bound * (1 - TOLERANCE))
    if state.solved and not run.proved:
        run.notes.append(IMPRECISE)
    return state.solved or run.proved


def _build_and_write(
    formulation_class: type[Formulation], indicators: bool, path: Path, run: SolverRun, send: Send
) -> None:
    _write(formulation_class(run.problem, indicators=indicators, tick=run.clock.tick), path)
    send("written")


def _write(formulation: Formulation, path: Path) -> None:
    path.touch()  # fails with the cause, where SCIP would not give one
    formulation.model.writeProblem(str(path), verbose=False)
