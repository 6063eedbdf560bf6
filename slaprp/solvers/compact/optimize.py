"""One call of SCIP, which sends its plans and bounds to the parent process as they come."""

import math
import time
from typing import Any, NamedTuple

from pyscipopt import SCIP_EVENTTYPE, Eventhdlr

from slaprp.core.clock import OutOfTime
from slaprp.layout import Ints
from slaprp.solvers.compact.formulation import Formulation
from slaprp.solvers.compact.limits import Activity, Send
from slaprp.solvers.run import SolverRun

NODE_COUNT_SECONDS = 0.05  # between messages that bring only a new count of nodes
MAX_MEGABYTES = 2**40  # SCIP refuses a far higher limit
PARAMETERS = {
    # These reductions discard solutions on the grounds that an equally good one is left, and in
    # SCIP 10.0 they cut off every optimum of some of these models.
    "misc/allowstrongdualreds": False,
    "constraints/indicator/dualreductions": False,
    # On these models the aggregation cuts take most of SCIP's time, and gain next to nothing.
    "separating/aggregation/freq": -1,
    # SCIP's guess at the LP solver's memory would end runs early, and the parent measures memory.
    "misc/estimexternmem": False,
    "misc/catchctrlc": False,
}


class ScipError(RuntimeError):
    """SCIP gave up, as when its LP solver has run out of memory or into numerical trouble."""


class ScipState(NamedTuple):
    """The state of SCIP's search. Bounds are in the model's unit."""

    plan: Ints | None  # if there is a new one
    bound: float
    root_bound: float | None  # None until the root has a bound
    nodes: int
    solved: bool  # to optimality


def optimize(formulation: Formulation, run: SolverRun, max_megabytes: float, send: Send) -> None:
    """Send `ScipState`s until SCIP has solved the model, or raise what stopped SCIP."""
    model, handler = formulation.model, _EventHandler(formulation, run, send)
    model.includeEventhdlr(handler, "slaprp", "sends plans and bounds")
    model.setParams(PARAMETERS)
    model.setParam("limits/time", min(run.clock.remaining, model.infinity()))
    # Near this limit SCIP turns to a depth-first search, which keeps its tree from growing.
    model.setParam("limits/memory", min(max_megabytes, MAX_MEGABYTES) * 1e6 / 2**20)
    model.setParam("randomization/randomseedshift", run.seed % 2**31)
    send(Activity("scip"))
    try:
        _solve(model)
        status = model.getStatus()
        if status not in ("optimal", "timelimit", "userinterrupt", "memlimit"):
            raise RuntimeError(f"SCIP ended with the status {status!r}")
        handler.send_end(solved=status == "optimal")
    finally:
        # The handler and the model refer to each other, which would keep the memory for long.
        model.free()
    if status == "memlimit":
        raise MemoryError(f"the model needs more than max_megabytes={max_megabytes:g}")
    if status != "optimal":
        raise OutOfTime


def _solve(model: Any) -> None:
    try:
        model.optimizeNogil()
    except MemoryError:
        raise
    except Exception as error:  # PySCIPOpt has no class of its own for SCIP's return codes
        raise ScipError(str(error)) from error


class _EventHandler(Eventhdlr):
    def __init__(self, formulation: Formulation, run: SolverRun, send: Send) -> None:
        self._formulation, self._clock, self._send = formulation, run.clock, send
        self._latest, self._sent_at = ScipState(None, 0.0, None, 0, False), -math.inf

    def eventinit(self) -> None:
        events = SCIP_EVENTTYPE.BESTSOLFOUND | SCIP_EVENTTYPE.NODESOLVED | SCIP_EVENTTYPE.LPEVENT
        self.model.catchEvent(events, self)

    def eventexec(self, event: Any) -> None:
        if event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND:
            self._send(self._latest._replace(plan=self._best_plan()))
            return
        state = self._read(at_root=self.model.getDepth() == 0)
        has_risen = (state.bound, state.root_bound) != (self._latest.bound, self._latest.root_bound)
        if has_risen or time.monotonic() > self._sent_at + NODE_COUNT_SECONDS:
            self._latest, self._sent_at = state, time.monotonic()
            self._send(state)
        if self._clock.interrupted:  # only where SCIP has no process of its own
            self.model.interruptSolve()

    def send_end(self, solved: bool) -> None:
        state = self._read(at_root=self.model.getNTotalNodes() <= 1)
        plan = self._best_plan() if self.model.getNSols() else None
        self._send(state._replace(plan=plan, solved=solved))

    def _best_plan(self) -> Ints:
        return self._formulation.plan(self.model.getBestSol())

    def _read(self, at_root: bool) -> ScipState:
        state = self._latest._replace(nodes=self.model.getNTotalNodes())
        if self.model.isInfinity(abs(bound := self.model.getDualbound())):  # there is none yet
            return state
        bound = max(state.bound, bound)
        return state._replace(bound=bound, root_bound=bound if at_root else state.root_bound)
