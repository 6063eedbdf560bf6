"""The table of solvers, and the choice among them."""

import dataclasses
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from slaprp import subset_dp
from slaprp.bcp import settings as bcp_settings
from slaprp.bcp import tree as bcp
from slaprp.compact import flow_relaxation, formulations, scip
from slaprp.errors import InputError, UnsupportedError, choice
from slaprp.heuristics import rules
from slaprp.heuristics import solver as heuristic
from slaprp.problem import Problem
from slaprp.regions import solver as regions
from slaprp.search import Search


@dataclasses.dataclass(frozen=True)
class NoSettings:
    pass


class Solver(NamedTuple):
    """`settings` is a dataclass of the solver's options. `check` raises `UnsupportedError` for a
    problem that it does not cover. A `relaxation` computes a root bound and no plan."""

    run: Callable[[Search, Any], None]
    settings: type = NoSettings
    check: Callable[[Problem], object] = lambda problem: None
    relaxation: bool = False


def _milp(name: str) -> Solver:
    return Solver(partial(scip.run, name), scip.Settings, partial(formulations.select, name))


def _lp(name: str, run: Callable[[Search, Any], None]) -> Solver:
    return Solver(run, check=partial(formulations.select, name), relaxation=True)


def _master(cuts: str) -> Solver:
    return Solver(partial(bcp.root_bound, cuts), check=bcp_settings.check_size, relaxation=True)


def _rule(name: str) -> Solver:
    return Solver(partial(rules.run, name), check=partial(rules.check, name))


SOLVERS = {
    "bcp": Solver(bcp.run, bcp_settings.Settings, bcp_settings.check_size),
    "compact": _milp("compact"),
    "mtz": _milp("mtz"),
    "mcf": _milp("mcf"),
    "dp": Solver(subset_dp.run, check=subset_dp.check),
    "regions": Solver(regions.run, regions.Settings, regions.check),
    "heuristic": Solver(heuristic.run, heuristic.Settings),
    **{rule: _rule(rule) for rule in rules.RULES},
    "lp": _lp("lp", scip.root_bound),
    "lp_mcf": _lp("lp_mcf", flow_relaxation.run),
    "dw": _master("none"),
    "dw_sl1": _master("sl1"),
    "dw_sl": _master("all"),
}
AUTO = "auto"


def recommend(problem: Problem) -> tuple[str, str]:
    """The solver that `auto` takes, and why. `docs/benchmarks.md` has the measurements."""
    if covers("dp", problem) and len(problem.skus) <= 16:
        return "dp", "return routing with few free SKUs"
    if covers("regions", problem) and problem.most_picks <= 14:
        return "regions", "the orders are short enough to list their walks"
    if covers("bcp", problem):
        return "bcp", "the orders or the layout do not suit region search"
    return "heuristic", "no exact method fits"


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


def settings_for(name: str, options: Mapping[str, Any], branching: str, symmetry: bool) -> Any:
    """A solver's checked settings. It gets `branching` and `symmetry` if it has a use for them."""
    kind = NoSettings if name == AUTO else SOLVERS[name].settings
    names = [field.name for field in dataclasses.fields(kind)]
    for option in options:
        if not names:
            raise InputError(f"solver {name} has no settings, but was given {option!r}")
        choice(f"setting of {name}", option, names)
    shared = {"branching": branching, "symmetry": symmetry}
    return kind(**{key: value for key, value in shared.items() if key in names}, **options)
