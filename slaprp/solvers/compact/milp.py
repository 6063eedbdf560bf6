"""Solving a formulation with a backend, under the same clock and progress as every other solver."""

import math
from functools import partial
from pathlib import Path
from typing import Any

from slaprp.core.clock import OutOfTime
from slaprp.core.files import FilePath, replacing
from slaprp.instance import Instance
from slaprp.solvers.compact import backends
from slaprp.solvers.compact.backends import BACKENDS, BackendError
from slaprp.solvers.compact.backends.call import BackendCall, BackendState, Options
from slaprp.solvers.compact.formulation import Formulation, Solution
from slaprp.solvers.compact.formulations import select
from slaprp.solvers.compact.limits import Send, within_limits
from slaprp.solvers.compact.precision import TOLERANCE, proves, unit_of_length
from slaprp.solvers.compact.settings import CompactSettings, MilpSettings, RelaxationSettings
from slaprp.solvers.heuristics.first_plan import first_plan
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import OutOfNodes, SolverRun

ANNEALING_EFFORT = 8  # a backend seldom improves on its first plan, so the annealing gets more time

# Notes for the result, in which {} stands for the backend's title.
HEURISTIC_PLAN = "the plan is the heuristic's: {} found no better one"
NEAREST_PLAN = "the plan is that of the rule 'nearest': {} found no better one"
INITIAL_PLAN = "the plan is the initial one: {} found no better one"
IMPRECISE = "{} has ended, but within its tolerances a slightly shorter plan may remain"


def write_model(
    instance: Instance, path: FilePath, policy: str, solver: str, indicators: bool
) -> None:
    problem = Problem(instance, policy)
    formulation = select(solver, problem)(problem, indicators=indicators)
    with replacing(path) as draft:
        backends.load("scip").write(formulation.model, draft)


def solve(name: str, run: SolverRun, settings: MilpSettings) -> None:
    """The solvers `compact`, `mtz` and `mcf`."""
    problem, backend, max_megabytes = (
        run.problem,
        BACKENDS[settings.backend],
        settings.max_megabytes,
    )
    # Both checks come first, so that they do not depend on whether the first plan is proved.
    backends.load(settings.backend)
    if backend.needs_licence:
        within_limits(partial(_check_licence, settings.backend), lambda _: True, run, math.inf)
    run.raise_bound(problem.simple_bound)
    has_initial_plan = run.initial_plan is not None
    unaided = INITIAL_PLAN if has_initial_plan else NEAREST_PLAN
    note = (HEURISTIC_PLAN if settings.warm_start else unaided).format(backend.title)
    run.notes.append(note)
    if settings.warm_start:
        first_plan(run, effort=ANNEALING_EFFORT)
    indicators = isinstance(settings, CompactSettings) and settings.indicators
    indicators = indicators and backend.has_indicators
    formulation_class, unit = select(name, problem), unit_of_length(run)
    start = None
    if settings.warm_start or has_initial_plan:
        assert run.plan is not None
        start = formulation_class.first_solution(problem, run.plan, run.tick)

    def take_state(state: BackendState) -> bool:
        if state.plan is not None and run.offer(state.plan) and note in run.notes:
            run.notes.remove(note)
        return _take_bounds(run, backend.title, unit, state)

    try:
        if settings.model_file is not None:
            backends.load("scip")
            # The draft is made here, so that a child that is killed leaves no file behind.
            with replacing(settings.model_file) as draft:
                write = partial(_build_and_write, formulation_class, indicators, draft)
                within_limits(write, lambda _: True, run, max_megabytes)
        if not run.proved:
            arguments = {"unit": unit, "indicators": indicators}
            options = Options(settings.backend, max_megabytes, run.node_limit)
            task = partial(_build_and_solve, formulation_class, arguments, start, options)
            within_limits(task, take_state, run, max_megabytes)
    except MemoryError as error:
        run.notes.append(f"{backend.title} ran out of memory: {error}")
    except BackendError as error:
        run.notes.append(f"{backend.title} gave up: {error}")
    except OutOfNodes:
        run.stop_at_node_limit()
    except OutOfTime:
        if not run.proved:
            raise


def root_bound(run: SolverRun, settings: RelaxationSettings) -> None:
    """The solver `lp`, which relaxes MTZ. Without integer variables, SCIP adds no cuts."""
    formulation_class, unit = select("lp", run.problem), unit_of_length(run)

    def take_bound(state: BackendState) -> bool:
        run.root_bound = state.bound * unit
        return state.solved

    backends.load("scip")
    arguments, options = {"unit": unit, "relaxed": True}, Options("scip", settings.max_megabytes)
    task = partial(_build_and_solve, formulation_class, arguments, None, options)
    within_limits(task, take_bound, run, settings.max_megabytes)


def _check_licence(backend: str, _run: SolverRun, send: Send) -> None:
    backends.load(backend).check_licence()
    send("checked")


def _build_and_solve(
    formulation_class: type[Formulation],
    arguments: dict[str, Any],
    start: Solution | None,
    options: Options,
    run: SolverRun,
    send: Send,
) -> None:
    formulation = formulation_class(run.problem, tick=run.clock.tick, **arguments)
    values = {} if start is None else formulation.start_values(start)
    call = BackendCall(formulation, values, options, run, send)
    backends.load(options.backend).solve(formulation.model, call)


def _take_bounds(run: SolverRun, title: str, unit: float, state: BackendState) -> bool:
    """Take over a backend's bounds and its count of nodes. Returns whether the search is over."""
    run.nodes = state.nodes
    if state.root_bound is not None:
        run.root_bound = state.root_bound * unit
    bound = state.bound * unit
    if bound * (1 - TOLERANCE) > run.objective + TOLERANCE * unit:
        raise RuntimeError(f"{title}'s bound {bound} is above a plan's length {run.objective}")
    if state.solved and proves(run, bound):
        run.raise_bound(math.inf)
    run.raise_bound(bound * (1 - TOLERANCE))
    if state.solved and not run.proved:
        run.notes.append(IMPRECISE.format(title))
    return state.solved or run.proved


def _build_and_write(
    formulation_class: type[Formulation], indicators: bool, path: Path, run: SolverRun, send: Send
) -> None:
    formulation = formulation_class(run.problem, indicators=indicators, tick=run.clock.tick)
    backends.load("scip").write(formulation.model, path)
    send("written")
