"""What a solver returns."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from slaprp.layout import Location

Stopped = Literal["time_limit", "node_limit", "interrupted"]
Failed = Literal["crashed", "out_of_memory"]
Status = Literal["optimal", "feasible", "relaxation", "late", Stopped, Failed]
Curve = tuple[tuple[float, float], ...]  # pairs of seconds and a value


class Route(NamedTuple):
    """One order's walk from the depot and back.

    Attributes:
        stops: The locations of its SKUs in walking order, without the depot.
        length: The distance walked.
    """

    stops: tuple[Location, ...]
    length: float


class _Moment(NamedTuple):
    seconds: float
    nodes: int
    objective: float | None
    bound: float | None


class Progress(_Moment):
    """The state of a solver at one moment. As a tuple, it has the first four attributes.

    Attributes:
        seconds: The time since the solver started.
        nodes: The nodes of the search tree solved so far.
        objective: The length of the best plan, or `None` before the first.
        bound: The best lower bound, or `None` before the first.
        open_nodes: The nodes that wait to be solved, or `None` if the solver does not say.
        depth: The depth of the latest node, or `None` likewise. The root has depth 0.
    """

    open_nodes: int | None = None
    depth: int | None = None

    def in_tree(self, open_nodes: int | None, depth: int | None) -> "Progress":
        """A copy with these two attributes."""
        moment = Progress(*self)
        moment.open_nodes, moment.depth = open_nodes, depth
        return moment

    @property
    def gap(self) -> float | None:
        """The objective minus the bound, in percent of the objective."""
        return gap(self.objective, self.bound)


@dataclass(frozen=True, kw_only=True)
class Result:
    """A checked plan, and what is proved about it.

    Attributes:
        status: `optimal` if the plan is proved best; `time_limit`, `node_limit` or `interrupted` if
            the solver was stopped; `feasible` if it ended without a proof; `relaxation` for a bound
            alone; `late` if a user's function answered after the time limit. The `result.json` of a
            user's solver that failed after reporting a plan has `crashed` or `out_of_memory`.
        objective: The total length of the plan's routes, or `None` for a relaxation.
        bound: A lower bound on the length of every plan, or `None` if the method gives none.
        is_claim: Whether the bound, and so an `optimal`, comes from a user's solver. slaprp cannot
            check such a bound.
        root_bound: The bound before any branching, not rounded.
        nodes: The nodes of the search tree that were solved.
        cuts: The cutting planes that were added.
        seconds: The time spent solving, not counting compilation. Like the nodes, the cuts and the
            history, it includes the earlier pieces of a continued search.
        policy: The routing policy's name.
        solver: The name of the solver that ran. With `auto`, it is the one that `auto` chose.
        notes: What else a reader should know, in sentences.
        timings: `seconds`, split by activity.
        assignment: The plan: each SKU's location.
        routes: The route of each of the instance's orders, in the same sequence.
        history: The moments at which the objective or the bound improved.
        curves: Pairs of seconds and value, for `nodes` and for each metric that a user's solver
            reported. The last pair has the final value.
    """

    status: Status
    objective: float | None
    bound: float | None
    is_claim: bool = False
    root_bound: float | None = None
    nodes: int = 0
    cuts: int = 0
    seconds: float = 0.0
    policy: str
    solver: str
    notes: tuple[str, ...] = ()
    timings: dict[str, float] = field(default_factory=dict, repr=False)
    assignment: dict[str, Location] = field(default_factory=dict, repr=False)
    routes: tuple[Route, ...] = field(default=(), repr=False)
    history: tuple[Progress, ...] = field(default=(), repr=False)
    curves: dict[str, Curve] = field(default_factory=dict, repr=False)

    @property
    def gap(self) -> float | None:
        """The objective minus the bound, in percent of the objective."""
        return gap(self.objective, self.bound)

    def summary(self) -> str:
        """The status, the figures and the notes as lines of text."""
        split = ", ".join(f"{name} {seconds:.2f}" for name, seconds in self.timings.items())
        claim = " (the solver's own claim)" * self.is_claim
        metrics = {name: curve[-1][1] for name, curve in self.curves.items() if name != "nodes"}
        rows = [
            ("status", self.status + claim * (self.status == "optimal")),
            ("objective", format_number(self.objective)),
            ("bound", format_number(self.bound) + claim),
            ("gap", format_number(self.gap, "{:.2f}%")),
            ("root bound", format_number(self.root_bound, "{:.2f}")),
            ("nodes", self.nodes),
            ("cuts", self.cuts),
            *((name, format_number(value)) for name, value in metrics.items()),
            ("seconds", f"{self.seconds:.2f}" + (f" ({split})" if split else "")),
            *(("note", note) for note in self.notes),
        ]
        return "\n".join(f"{name:>10}  {value}" for name, value in rows)


def gap(objective: float | None, bound: float | None) -> float | None:
    if objective is None or bound is None:
        return None
    return 100 * (objective - bound) / objective if objective else 0.0


def format_number(value: float | None, pattern: str = "{:.10g}") -> str:
    return "-" if value is None else pattern.format(value)
