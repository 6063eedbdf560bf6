"""What a solver returns."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from slaprp.layout import Location

Status = Literal["optimal", "time_limit", "interrupted", "feasible", "relaxation"]


class Route(NamedTuple):
    """One order's stops in walking order, from the depot and back, and the walk's length."""

    stops: tuple[Location, ...]
    length: float


class Progress(NamedTuple):
    """The state of a search at one moment."""

    seconds: float
    nodes: int
    objective: float | None
    bound: float | None

    @property
    def gap(self) -> float | None:
        return gap(self.objective, self.bound)


@dataclass(frozen=True, kw_only=True)
class Result:
    """A checked plan, and what is proved about it.

    `bound` is a lower bound on the length of every plan, `root_bound` the unrounded one before any
    branching. `timings` splits `seconds` by activity, `history` holds the moments at which the
    objective or the bound improved, and `notes` says what else a reader should know.
    """

    status: Status
    objective: float | None
    bound: float | None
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

    @property
    def gap(self) -> float | None:
        """The distance from the bound to the objective, in percent of the objective."""
        return gap(self.objective, self.bound)

    def summary(self) -> str:
        split = ", ".join(f"{name} {seconds:.2f}" for name, seconds in self.timings.items())
        rows = [
            ("status", self.status),
            ("objective", show(self.objective)),
            ("bound", show(self.bound)),
            ("gap", show(self.gap, "{:.2f}%")),
            ("root bound", show(self.root_bound, "{:.2f}")),
            ("nodes", self.nodes),
            ("cuts", self.cuts),
            ("seconds", f"{self.seconds:.2f}" + (f" ({split})" if split else "")),
            *(("note", note) for note in self.notes),
        ]
        return "\n".join(f"{name:>10}  {value}" for name, value in rows)


def gap(objective: float | None, bound: float | None) -> float | None:
    if objective is None or bound is None:
        return None
    return 100 * (objective - bound) / objective if objective else 0.0


def show(value: float | None, pattern: str = "{:.10g}") -> str:
    return "-" if value is None else pattern.format(value)
