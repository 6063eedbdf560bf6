"""Running a formulation in SCIP, under the same clock and progress as every other solver."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from slaprp.core.clock import OutOfTime
from slaprp.core.files import FilePath, replacing
from slaprp.instance import Instance
from slaprp.solvers.compact.child import Send, deadline_check, run_in_child
from slaprp.solvers.compact.formulation import Formulation
from slaprp.solvers.compact.formulations import select
from slaprp.solvers.compact.precision import TOLERANCE, proves, unit_of_length
from slaprp.solvers.compact.settings import CompactSettings, RelaxationSettings, Settings
from slaprp.solvers.compact.watch import News, ScipError, optimize
from slaprp.solvers.heuristics.first_plan import first_plan
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

ANNEALING_EFFORT = 8  # SCIP seldom improves on its first plan, so that gets more time than usual

HEURISTIC_PLAN = "the plan is the heuristic's: SCIP found no better one"
RULE_PLAN = "the plan is that of the rule 'nearest': SCIP found no better one"
IMPRECISE = "SCIP has ended, but within its tolerances a slightly shorter plan may remain"


def write_model(
    instance: Instance, path: FilePath, policy: str, solver: str, indicators: bool
) -> None:
    problem = Problem(instance, policy)
    formulation = select(solver, problem)(problem, indicators=indicators)
    with replacing(path) as draft:
        _write(formulation, draft)


def solve(name: str, run: SolverRun, settings: Settings) -> None:
    """`compact`, `mtz` and `mcf`."""
    problem = run.problem
    run.raise_bound(problem.simple_bound)
    run.notes.append(HEURISTIC_PLAN if settings.warm_start else RULE_PLAN)
    if settings.warm_start:
        first_plan(run, effort=ANNEALING_EFFORT)
    indicators = isinstance(settings, CompactSettings) and settings.indicators
    kind, unit = select(name, problem), unit_of_length(run)
    build = partial(kind, problem, indicators=indicators, tick=deadline_check(run))
    assert run.plan is not None
    start = kind.first_solution(problem, run.plan, run.tick) if settings.warm_start else None

    def work(send: Send) -> None:
        formulation = build(unit=unit)
        if start is not None:
            formulation.start_from(start)
        optimize(formulation, run, settings.max_megabytes, send)

    try:
        if settings.model_file is not None:
            _write_in_time(build, settings.model_file, run, settings.max_megabytes)
        if not run.proved:
            run_in_child(work, partial(_take_news, run, unit), run, settings.max_megabytes)
    except MemoryError as error:
        run.notes.append(f"SCIP ran out of memory: {error}")
    except ScipError as error:
        run.notes.append(f"SCIP gave up: {error}")
    except OutOfTime:
        if not run.proved:
            raise


def root_bound(run: SolverRun, settings: RelaxationSettings) -> None:
    """`lp`, the relaxation of MTZ. With no integer variable, SCIP has nothing to strengthen."""
    problem, unit = run.problem, unit_of_length(run)
    kind = select("lp", problem)

    def work(send: Send) -> None:
        formulation = kind(problem, relaxed=True, unit=unit, tick=deadline_check(run))
        optimize(formulation, run, settings.max_megabytes, send)

    def take_bound(news: News) -> bool:
        run.root_bound = news.bound * unit
        return news.solved

    run_in_child(work, take_bound, run, settings.max_megabytes)


def _take_news(run: SolverRun, unit: float, news: News) -> bool:
    """Whether the search is over."""
    if news.plan is not None and run.offer(news.plan):
        run.notes[:] = [note for note in run.notes if note not in (HEURISTIC_PLAN, RULE_PLAN)]
    run.nodes = news.nodes
    if news.root_bound is not None:
        run.root_bound = news.root_bound * unit
    bound = news.bound * unit
    if bound * (1 - TOLERANCE) > run.objective + TOLERANCE * unit:
        raise RuntimeError(f"SCIP's bound {bound} is above a plan's length {run.objective}")
    if news.solved and proves(run, bound):
        run.raise_bound(math.inf)
    run.raise_bound(bound * (1 - TOLERANCE))
    if news.solved and not run.proved:
        run.notes.append(IMPRECISE)
    return news.solved or run.proved


def _write_in_time(
    build: Callable[[], Formulation], path: FilePath, run: SolverRun, max_megabytes: float
) -> None:
    def work(send: Send) -> None:
        _write(build(), draft)
        send("written")

    with replacing(path) as draft:  # here, so that a child that is ended leaves no draft behind
        run_in_child(work, lambda _: True, run, max_megabytes)


def _write(formulation: Formulation, path: Path) -> None:
    path.touch()  # fails with the cause, where SCIP would not give one
    formulation.model.writeProblem(str(path), verbose=False)
