"""What a run carries from one piece of a search to the next."""

from typing import NamedTuple

from slaprp.layout import Ints
from slaprp.result import Progress


class RunState(NamedTuple):
    """The best plan, and the figures that `Result` has under the same names."""

    plan: Ints
    objective: float
    bound: float | None
    root_bound: float | None
    is_claim: bool
    nodes: int
    cuts: int
    seconds: float
    timings: dict[str, float]
    history: list[Progress]
    curves: dict[str, list[tuple[float, float]]]
