"""The one entry point to every solver."""

import math
import os
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from typing import Any, NamedTuple

from slaprp.core.clock import Clock, OutOfTime
from slaprp.core.files import FilePath
from slaprp.errors import InputError, UnsupportedError, choice, flag, number, whole_number
from slaprp.instance import Instance
from slaprp.layout import Location
from slaprp.result import Progress, Result
from slaprp.solvers import (
    AUTO,
    SOLVERS,
    TREE_SEARCHES,
    choose,
    outside,
    require,
    require_proof,
    settings_for,
)
from slaprp.solvers.auto import Fallback
from slaprp.solvers.bcp.settings import BRANCHINGS
from slaprp.solvers.distance_bound import raise_by_distances
from slaprp.solvers.heuristics.rules import RULES, by_turnover
from slaprp.solvers.outside.checks import PlanChecker
from slaprp.solvers.problem import Problem
from slaprp.solvers.recording import Recording, check_case, check_has_steps, check_instance
from slaprp.solvers.records.record import Case, Record, digest_of, read_record
from slaprp.solvers.run import OutOfNodes, SolverRun
from slaprp.solvers.solver import Solver


class Files(NamedTuple):
    """The arguments of `solve` that name files."""

    tree: FilePath | None
    resume: FilePath | None
    proof: FilePath | None


def solve(
    instance: Instance,
    policy: str = "optimal",
    solver: str | outside.Function | outside.Program = AUTO,
    time_limit: float | None = None,
    seed: int = 0,
    branching: str = "combined",
    symmetry: bool = True,
    progress: Callable[[Progress], None] | None = None,
    *,
    initial_plan: Mapping[str, Location] | Result | None = None,
    node_limit: int | None = None,
    tree: FilePath | None = None,
    resume: FilePath | None = None,
    proof: FilePath | None = None,
    **options: Any,
) -> Result:
    """Find a plan, and prove what can be proved about it in the time given.

    Ctrl-C ends the run with its best plan, and so does a built-in solver's lack of memory.

    Args:
        instance: The warehouse and its orders.
        policy: How pickers walk: `optimal`, `return`, `s_shape`, `midpoint` or `largest_gap`.
        solver: The name of a solver, `auto` to have one chosen, or a function of your own.
        time_limit: Seconds, not counting the compilation of kernels. `None` is no limit.
        seed: Of the solver's random choices.
        branching: `combined` or `location`, for `bcp` and `bcp_paper`.
        symmetry: Whether `bcp`, `bcp_paper` and `regions` exploit interchangeable SKUs or orders.
        progress: Called when the plan or the bound improves, and a few times a second otherwise.
        initial_plan: An assignment or a result to start from. The answer is never worse.
        node_limit: The most nodes that a tree search solves; 1 is the root alone.
        tree: A file for the record of the search tree, which `read_tree` reads.
        resume: A record from which to continue. It is brought up to date, unless `tree` names
            another file. The two limits are for this piece, and the result covers all pieces.
        proof: A file for a proof of the bound, which `slaprp verify` checks.
        **options: The solver's own settings.

    Returns:
        The best plan, measured again by the evaluator, with its status and bound.

    Raises:
        UnsupportedError: If the solver does not cover the instance or the policy.
        PlanError: If `initial_plan` is not a plan for the instance.
        InputError: If an argument is not valid.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {type(instance).__name__}; see slaprp.read")
    clock = Clock(math.inf if time_limit is None else number("time_limit", time_limit))
    seed = whole_number("seed", seed, 0)
    shared = choice("branching", branching, BRANCHINGS), flag("symmetry", symmetry)
    with clock.running():
        files = Files(tree, resume, proof)
        if callable(solver) or isinstance(solver, outside.Program):
            run = SolverRun(outside.prepared(instance, policy), clock, seed, progress)
            if not isinstance(initial_plan, Mapping | Result | None):  # a setting of that solver
                options, initial_plan = {**options, "initial_plan": initial_plan}, None
            options |= outside.file_settings(solver, files._asdict(), run)
            return outside.solve(solver, run, options, initial_plan, node_limit)
        run = SolverRun(Problem(instance, policy), clock, seed, progress)
        settings = settings_for(choice("solver", solver, [AUTO, *SOLVERS]), options, *shared)
        earlier = _earlier_record(run.problem, files)
        if is_auto := solver == AUTO:
            solver, reason = _choose(run.problem, files, earlier)
            run.notes.append(f"auto chose {solver}: {reason}")
            settings = settings_for(solver, {}, *shared)
        require(solver, run.problem)
        _take_arguments(solver, run, initial_plan, node_limit)
        recording = _recording(solver, settings, run, files, earlier)
        _start(solver, run)
        with recording.saving() if recording else nullcontext():
            finished = _search(solver, settings, run, is_auto)
        conclude = run.relaxation if SOLVERS[solver].relaxation else run.result
        return conclude(solver, finished)


def check_resume(
    instance: Instance,
    policy: str,
    solver: str,
    resume: FilePath,
    with_proof: bool = False,
    branching: str = "combined",
    symmetry: bool = True,
    **options: Any,
) -> None:
    """Raise the `InputError` with which `solve` would refuse this record, without solving."""
    earlier = read_record(resume)
    check_instance(earlier, Problem(instance, policy), resume)
    name = choice("solver", earlier.case.solver if solver == AUTO else solver, SOLVERS)
    settings = settings_for(name, options, branching, symmetry)
    check_case(earlier, _case(name, settings, instance, policy), resume)
    if with_proof:
        check_has_steps(earlier, resume)


def root_bound(instance: Instance, formulation: str, policy: str = "optimal") -> float:
    """The unrounded bound of a plain relaxation.

    Args:
        instance: The warehouse and its orders.
        formulation: `lp`, `lp_mcf`, `dw`, `dw_sl1` or `dw_sl`.
        policy: How pickers walk. The first two formulations take `optimal` only.
    """
    choice("formulation", formulation, [name for name, s in SOLVERS.items() if s.relaxation])
    result = solve(instance, policy, formulation)
    if result.status == "interrupted":
        raise KeyboardInterrupt
    assert result.bound is not None
    return result.bound


def _earlier_record(problem: Problem, files: Files) -> Record | None:
    for name, path in files._asdict().items():
        if path is not None and not (isinstance(path, str | os.PathLike) and os.fspath(path)):
            raise InputError(f"{name} must be the path of a file, not {path!r}")
    if not files.resume:
        return None
    check_instance(record := read_record(files.resume), problem, files.resume)
    return record


def _choose(problem: Problem, files: Files, earlier: Record | None) -> tuple[str, str]:
    if earlier:
        return choice("solver", earlier.case.solver, SOLVERS), "it began the search"
    return choose(problem, bool(files.tree), bool(files.proof))


def _case(name: str, settings: Any, instance: Instance, policy: str) -> Case:
    def plain(value: object) -> object:
        if isinstance(value, str | float | int | None):
            return value
        return getattr(value, "__qualname__", type(value).__name__)

    values = {key: plain(getattr(settings, key)) for key in SOLVERS[name].record or ()}
    return Case(digest_of(instance), policy, name, values)


def _recording(
    name: str, settings: Any, run: SolverRun, files: Files, earlier: Record | None
) -> Recording | None:
    """Prepare the record and the proof, if either is asked for, and restore an earlier piece."""
    problem, (tree, resume, proof) = run.problem, files
    if SOLVERS[name].record is None:
        if resume:
            raise UnsupportedError(f"{name} keeps no record of a tree, so it cannot continue one")
        if tree:
            run.notes.append(f"tree had no effect, as {name} keeps no record of a tree")
            tree = None
    if not (tree or resume or proof):
        return None
    if proof:
        require_proof(name, problem, settings)
    case = _case(name, settings, problem.instance, problem.policy)
    recording = Recording(run, case, tree or resume, proof)
    if earlier and resume:
        check_case(earlier, case, resume)
        recording.resume(earlier, resume)
    else:
        recording.start()
    return recording


def _take_arguments(name: str, run: SolverRun, initial_plan: object, node_limit: object) -> None:
    """Check both arguments, and give the run those that its solver has a use for."""
    if initial_plan is not None:
        plan = PlanChecker(run.problem).initial_plan(initial_plan)
        if SOLVERS[name].relaxation:
            run.notes.append(f"initial_plan had no effect, as {name} makes no plan")
        else:
            run.initial_plan = plan
    if node_limit is not None:
        limit = whole_number("node_limit", node_limit)
        if name in TREE_SEARCHES:
            run.node_limit = limit
        else:
            run.notes.append(f"node_limit had no effect, as {name} has no tree")


def _start(name: str, run: SolverRun) -> None:
    """Give the run a plan to return whatever happens, and reserve the time for the final check."""
    solver = SOLVERS[name]
    if run.initial_plan is not None:
        run.offer(run.initial_plan)
    if run.plan is None or name in RULES:  # a rule's start is all that it does
        run.offer(solver.start(run) if solver.start else by_turnover(run.problem))
    if math.isfinite(run.clock.limit) and not solver.relaxation:
        run.clock.reserve(run.seconds_to_check())


def _search(name: str, settings: Any, run: SolverRun, is_auto: bool) -> bool:
    """Returns whether the search ended by itself, rather than by the clock."""
    resumed = run.tree.resumed if run.tree else None
    if resumed and not resumed.nodes:
        run.raise_bound(math.inf)
        return True
    # The first piece of a search has given the heuristic its turn.
    fallback = Fallback(run) if is_auto and name != "heuristic" and not resumed else None
    if fallback and not SOLVERS[name].seeks_plans:
        fallback.schedule_pause()
    if is_auto and name == "heuristic":
        raise_by_distances(run)
    finished = _call_solver(SOLVERS[name], run, settings)
    if fallback and finished and not run.is_at_node_limit:
        fallback.improve_plan()
    return finished


def _call_solver(solver: Solver, run: SolverRun, settings: Any) -> bool:
    """Returns whether the solver ended by itself, rather than by the clock."""
    if not run.problem.skus:
        run.root_bound = run.objective
        run.raise_bound(run.objective)
        return True
    try:
        solver.run(run, settings)
    except OutOfTime:
        return False
    except OutOfNodes:
        pass
    except MemoryError:
        if solver.relaxation:  # it has no plan to fall back on
            raise
        run.is_out_of_memory = True
        run.notes.append("the solver ran out of memory, so the gap stays open")
    return True
