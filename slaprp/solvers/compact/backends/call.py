"""One call of a backend: its limits, and the plans and bounds that it sends as they come."""

import math
import time
from collections.abc import Sequence
from typing import Literal, NamedTuple

from slaprp.core.clock import OutOfTime
from slaprp.layout import Ints
from slaprp.solvers.compact.formulation import Formulation
from slaprp.solvers.compact.limits import Activity, Send
from slaprp.solvers.run import OutOfNodes, SolverRun

NODE_COUNT_SECONDS = 0.05  # between messages that bring only a new count of nodes
INFINITY = 1e20  # every backend gives a missing bound as a number at least this large
MAX_INTEGER = 2 * 10**9  # every backend takes a seed or a node limit up to this
MAX_MEGABYTES = 2**40  # SCIP refuses a far higher limit

Ending = Literal["optimal", "stopped", "node_limit", "memory"]  # stopped: by the clock or Ctrl-C


class Options(NamedTuple):
    backend: str
    max_megabytes: float
    node_limit: int | None = None


class BackendState(NamedTuple):
    """A message to the parent process. Bounds are in the model's unit."""

    plan: Ints | None  # if there is a new one
    bound: float
    root_bound: float | None  # None until the root has a bound
    nodes: int
    solved: bool  # to optimality


class BackendCall:
    """A backend calls `begin`, then `found` and `advanced` as it goes, and then `end`.

    Attributes:
        start: The warm start, as values of some variables by column. The backend completes it.
        plan_columns: How many variables, from the first on, say where the SKUs are stored.
    """

    def __init__(
        self,
        formulation: Formulation,
        start: dict[int, float],
        options: Options,
        run: SolverRun,
        send: Send,
    ) -> None:
        self.start, self.clock, self.seed = start, run.clock, run.seed
        self.node_limit = options.node_limit and min(options.node_limit, MAX_INTEGER)
        self.max_megabytes = min(options.max_megabytes, MAX_MEGABYTES)
        self.plan_columns = sum(map(len, formulation.placements))
        self._formulation, self._backend, self._send = formulation, options.backend, send
        self._latest, self._sent_at = BackendState(None, 0.0, None, 0, False), -math.inf

    @property
    def seconds_left(self) -> float:
        return min(self.clock.remaining, INFINITY)

    def begin(self) -> None:
        """The model is loaded, so from now on the time is the backend's."""
        self._send(Activity(self._backend))

    def found(self, values: Sequence[float]) -> None:
        """Send the plan of a new solution, given the values of at least the `plan_columns`."""
        self._send(self._latest._replace(plan=self._formulation.plan(values)))

    def advanced(self, bound: float, nodes: int, at_root: bool) -> None:
        state = self._updated(bound, nodes, at_root)
        has_risen = (state.bound, state.root_bound) != (self._latest.bound, self._latest.root_bound)
        if has_risen or time.monotonic() > self._sent_at + NODE_COUNT_SECONDS:
            self._latest, self._sent_at = state, time.monotonic()
            self._send(state)

    def end(self, ending: Ending, values: Sequence[float] | None, bound: float, nodes: int) -> None:
        """Send the last state. Unless the model is solved, raise what stopped the backend."""
        plan = None if values is None else self._formulation.plan(values)
        state = self._updated(bound, nodes, at_root=nodes <= 1)
        self._send(state._replace(plan=plan, solved=ending == "optimal"))
        if ending == "memory":
            raise MemoryError(f"the model needs more than max_megabytes={self.max_megabytes:g}")
        if ending == "node_limit":
            raise OutOfNodes
        if ending != "optimal":
            raise OutOfTime

    def _updated(self, bound: float, nodes: int, at_root: bool) -> BackendState:
        state = self._latest._replace(nodes=nodes)
        if not abs(bound) < INFINITY:  # there is none yet
            return state
        bound = max(state.bound, bound)
        return state._replace(bound=bound, root_bound=bound if at_root else state.root_bound)
