"""The table of solvers, and the choice among them."""

import dataclasses
import pkgutil
from collections.abc import Iterator, Mapping
from typing import Any

from slaprp.errors import InputError, UnsupportedError, choice
from slaprp.proofs.provable import check_provable
from slaprp.solvers.problem import Problem
from slaprp.solvers.solver import NoSettings, Solver


def _solver(module: str, name: str = "SOLVER") -> Solver:
    return pkgutil.resolve_name(f"slaprp.solvers.{module}:{name}")


SOLVERS = {
    "bcp": _solver("bcp"),
    "bcp_paper": _solver("bcp", "PAPER"),
    "compact": _solver("compact", "COMPACT"),
    "mtz": _solver("compact", "MTZ"),
    "mcf": _solver("compact", "MCF"),
    "dp": _solver("subset_dp"),
    "regions": _solver("regions.solver"),
    "aisles": _solver("aisles.solver"),
    "heuristic": _solver("heuristics.solver"),
    "random": _solver("heuristics.rules", "RANDOM"),
    "nearest": _solver("heuristics.rules", "NEAREST"),
    "within_aisle": _solver("heuristics.rules", "WITHIN_AISLE"),
    "across_aisle": _solver("heuristics.rules", "ACROSS_AISLE"),
    "lp": _solver("compact", "LP"),
    "lp_mcf": _solver("compact", "LP_MCF"),
    "dw": _solver("bcp", "DW"),
    "dw_sl1": _solver("bcp", "DW_SL1"),
    "dw_sl": _solver("bcp", "DW_SL"),
}
AUTO = "auto"
TREE_SEARCHES = ("bcp", "bcp_paper", "regions", "aisles", "compact", "mtz", "mcf")

# The sizes at which `auto` changes solver, from short trials on generated instances.
DP_MAX_SKUS = 16
REGIONS_MAX_ORDER_SIZE = 14
AISLES_MIN_LINES = 30
# Under a policy whose routes cross most of their aisles, `aisles` pays only for larger orders.
CROSSING_MIN_LINES, CROSSING_MIN_MEAN_SIZE = 60, 4
AISLES_MAX_ORDERS = 21  # with more, its first bound comes late


def recommend(problem: Problem) -> tuple[str, str]:
    """The solver that `auto` takes, and why. `docs/benchmarks.md` has the measurements."""
    return next(_candidates(problem))


def choose(problem: Problem, needs_record: bool, needs_proof: bool) -> tuple[str, str]:
    """Like `recommend`, but among the solvers that keep a record or write a proof, as needed.
    Without any that keeps a record, the run does without."""
    refusals = []
    for name, reason in _candidates(problem):
        if needs_record and SOLVERS[name].record is None:
            continue
        try:
            if needs_proof:
                require_proof(name, problem, SOLVERS[name].settings())
            return name, reason
        except UnsupportedError as error:
            refusals += [error] * bool(SOLVERS[name].check_proof)
    if not needs_proof:
        return recommend(problem)
    check_provable(problem)
    cause = refusals[0] if refusals else "none of them covers it"
    raise UnsupportedError(f"no solver that writes proofs can prove this instance: {cause}")


def _candidates(problem: Problem) -> Iterator[tuple[str, str]]:
    """The solvers that cover the problem, the most promising first."""
    if covers("dp", problem) and len(problem.skus) <= DP_MAX_SKUS:
        yield "dp", "return routing with few free SKUs"
    if covers("aisles", problem) and _suits_aisles(problem):
        yield "aisles", "few orders compete for the fronts of the aisles"
    if covers("regions", problem) and problem.max_picks <= REGIONS_MAX_ORDER_SIZE:
        yield "regions", "the orders are short enough to list their walks"
    if covers("bcp", problem):
        yield "bcp", "the orders or the layout do not suit region search"
    yield "heuristic", "no exact method fits"


def _suits_aisles(problem: Problem) -> bool:
    lines, layout = len(problem.demand.skus), problem.layout
    if len(problem.orders) > AISLES_MAX_ORDERS:
        return False
    if problem.policy in ("return", "optimal") or layout.size == layout.aisle_size:
        return lines >= AISLES_MIN_LINES
    return lines >= max(CROSSING_MIN_LINES, CROSSING_MIN_MEAN_SIZE * len(problem.orders))


def covers(name: str, problem: Problem) -> bool:
    try:
        SOLVERS[name].check(problem)
    except UnsupportedError:
        return False
    return True


def require(name: str, problem: Problem) -> None:
    """Refuse a problem that the solver does not cover, and name one that does."""
    try:
        SOLVERS[name].check(problem)
    except UnsupportedError as error:
        raise UnsupportedError(f"{error}; use solver={recommend(problem)[0]}") from None


def require_proof(name: str, problem: Problem, settings: Any) -> None:
    """Refuse a case for which the solver cannot write a proof, and say why."""
    if (check_proof := SOLVERS[name].check_proof) is None:
        able = ", ".join(other for other, solver in SOLVERS.items() if solver.check_proof)
        raise UnsupportedError(f"{name} writes no proofs; these solvers do: {able}")
    check_provable(problem)
    check_proof(problem, settings)


def settings_for(name: str, options: Mapping[str, Any], branching: str, symmetry: bool) -> Any:
    """A solver's checked settings. It gets `branching` and `symmetry` if it has a use for them."""
    kind = NoSettings if name == AUTO else SOLVERS[name].settings
    names = [field.name for field in dataclasses.fields(kind)]
    for option in options:
        if not names:
            raise InputError(f"solver {name} has no settings, but was given {option!r}")
        choice(f"setting of {name}", option, names)
    shared = {"branching": branching, "symmetry": symmetry}
    if "twins" in names and not symmetry:  # what region search calls its use of symmetry
        options = {**options, "twins": False}
    return kind(**{key: value for key, value in shared.items() if key in names}, **options)
