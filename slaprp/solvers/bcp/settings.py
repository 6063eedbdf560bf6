"""The settings of branch-cut-and-price, and the sizes that it accepts."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from slaprp.core.clock import deferred
from slaprp.errors import (
    InputError,
    UnsupportedError,
    check_limits,
    choice,
    flag,
    number,
    whole_number,
)
from slaprp.solvers.heuristics.first_plan import STARTS
from slaprp.solvers.problem import Problem
from slaprp.solvers.solver import thread_count

BRANCHINGS = ("location", "combined")
CUTS = ("none", "sl1", "all")
PRICINGS = ("auto", "elementary")
PLUG_INS = ("branch", "separate", "find_plan", "rank")
PlugIn = Callable[[Any], Any] | None

MAX_LOCATIONS = 256
MAX_ORDERS = 1_000
MAX_ORDER_SIZE = 20
MAX_LINKS = 30_000  # linking rows: one for each order and location

# The settings that turn our additions off.
AS_PUBLISHED = {
    "start": "hill_climbing",
    "pricing": "elementary",
    "ascent": False,
    "smoothing": 0.0,
    "fixing": False,
    "early_branching": False,
    "route_branching": False,
}


@dataclass(frozen=True)
class PaperSettings:
    """The paper's parameters, with its values; `conf/solver/bcp_paper.yaml` explains each."""

    branching: str = "combined"
    symmetry: bool = True
    cuts: str = "all"
    aisle_threshold: float = 0.25
    cut_depth: int = 3
    cut_rounds: int = 6
    cut_violation: float = 0.1
    cuts_per_order: int = 500
    first_plan: bool = True
    branch: PlugIn = None
    separate: PlugIn = None
    find_plan: PlugIn = None
    rank: PlugIn = None

    def __post_init__(self) -> None:
        choice("branching", self.branching, BRANCHINGS)
        choice("cuts", self.cuts, CUTS)
        for name in ("symmetry", "first_plan"):
            flag(name, getattr(self, name))
        for name in ("cut_depth", "cut_rounds", "cuts_per_order"):
            whole_number(name, getattr(self, name), least=0)
        number("aisle_threshold", self.aisle_threshold)
        number("cut_violation", self.cut_violation, 1e-5, 1)
        for name in PLUG_INS:
            if (plug_in := getattr(self, name)) is not None and not callable(plug_in):
                raise InputError(f"{name} must be a function that takes a node, not {plug_in!r}")


@dataclass(frozen=True)
class Settings(PaperSettings):
    """The paper's parameters and our additions; `conf/solver/bcp.yaml` explains each."""

    start: str = "annealing"
    pricing: str = "auto"
    ascent: bool = True
    smoothing: float = 0.5
    fixing: bool = True
    early_branching: bool = True
    route_branching: bool = True
    threads: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        choice("start", self.start, STARTS)
        choice("pricing", self.pricing, PRICINGS)
        for name in ("ascent", "fixing", "early_branching", "route_branching"):
            flag(name, getattr(self, name))
        number("smoothing", self.smoothing, 0, 0.99)
        thread_count(self.threads)


def check_size(problem: Problem) -> None:
    if problem.policy != "optimal":  # shortest tours can be priced on the distances alone
        problem.router.require_moves("bcp")
    if problem.layout.has_aisles:
        problem.layout.require_aisles("bcp")
    locations, orders = problem.layout.size, len(problem.orders)
    longest = max((len(o.skus) + len(o.fixed_stops) for o in problem.orders), default=0)
    sizes = {
        "locations": (locations, MAX_LOCATIONS),
        "different orders": (orders, MAX_ORDERS),
        "SKUs in an order": (longest, MAX_ORDER_SIZE),
        "locations times different orders": (locations * orders, MAX_LINKS),
    }
    check_limits("bcp", sizes)


def check_proof(problem: Problem, settings: PaperSettings) -> None:
    if settings.separate is not None:
        raise UnsupportedError("a proof cannot rest on a plug-in's cuts; leave out `separate`")
    deferred("slaprp.proofs.provable:check_all_walks")(problem)
