"""Solving a formulation in SCIP, and sending on its plans and bounds as they come."""

import math
import time
from typing import Any, NamedTuple

from pyscipopt import SCIP_EVENTTYPE, Eventhdlr

from slaprp.core.clock import OutOfTime
from slaprp.layout import Ints
from slaprp.solvers.compact.child import Activity, Send
from slaprp.solvers.compact.formulation import Formulation
from slaprp.solvers.run import SolverRun

QUIET_SECONDS = 0.05  # between messages that bring only a count of nodes
MOST_MEGABYTES = 2**40  # SCIP refuses a far higher limit
PARAMETERS = {
    # These reductions discard solutions on the grounds that an equally good one is left, and in
    # SCIP 10.0 they cut off every optimum of some of these models.
    "misc/allowstrongdualreds": False,
    "constraints/indicator/dualreductions": False,
    # On these models the aggregation cuts take most of SCIP's time, and gain next to nothing.
    "separating/aggregation/freq": -1,
    # Its guess at the LP solver's memory would end runs early, and the parent measures that anyway.
    "misc/estimexternmem": False,
    "misc/catchctrlc": False,
}


class ScipError(RuntimeError):
    """SCIP gave up, as when its LP solver has run out of memory or into numerical trouble."""


class News(NamedTuple):
    """The state of SCIP's search. Bounds are in the model's unit."""

    plan: Ints | None  # if there is a new one
    bound: float
    root_bound: float | None
    nodes: int
    solved: bool


def optimize(formulation: Formulation, run: SolverRun, max_megabytes: float, send: Send) -> None:
    """Send `News` until SCIP has solved the model, or raise what stopped it."""
    model, watcher = formulation.model, _Watcher(formulation, run, send)
    model.includeEventhdlr(watcher, "slaprp", "sends plans and bounds")
    model.setParams(PARAMETERS)
    model.setParam("limits/time", min(run.clock.remaining, model.infinity()))
    # Near this limit SCIP turns to a depth-first search, which keeps its tree from growing.
    model.setParam("limits/memory", min(max_megabytes, MOST_MEGABYTES) * 1e6 / 2**20)
    model.setParam("randomization/randomseedshift", run.seed % 2**31)
    send(Activity("scip"))
    try:
        _solve(model)
        status = model.getStatus()
        if status not in ("optimal", "timelimit", "userinterrupt", "memlimit"):
            raise RuntimeError(f"SCIP ended with the status {status!r}")
        watcher.send_end(solved=status == "optimal")
    finally:
        # The watcher and the model refer to each other, which would keep the memory for long.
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


class _Watcher(Eventhdlr):
    def __init__(self, formulation: Formulation, run: SolverRun, send: Send) -> None:
        self._formulation, self._clock, self._send = formulation, run.clock, send
        self._latest, self._sent_at = News(None, 0.0, None, 0, False), -math.inf

    def eventinit(self) -> None:
        events = SCIP_EVENTTYPE.BESTSOLFOUND | SCIP_EVENTTYPE.NODESOLVED | SCIP_EVENTTYPE.LPEVENT
        self.model.catchEvent(events, self)

    def eventexec(self, event: Any) -> None:
        if event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND:
            self._send(self._latest._replace(plan=self._best_plan()))
            return
        news = self._read(at_root=self.model.getDepth() == 0)
        risen = (news.bound, news.root_bound) != (self._latest.bound, self._latest.root_bound)
        if risen or time.monotonic() > self._sent_at + QUIET_SECONDS:
            self._latest, self._sent_at = news, time.monotonic()
            self._send(news)
        if self._clock.interrupted:  # only where SCIP has no process of its own
            self.model.interruptSolve()

    def send_end(self, solved: bool) -> None:
        news = self._read(at_root=self.model.getNTotalNodes() <= 1)
        plan = self._best_plan() if self.model.getNSols() else None
        self._send(news._replace(plan=plan, solved=solved))

    def _best_plan(self) -> Ints:
        return self._formulation.plan(self.model.getBestSol())

    def _read(self, at_root: bool) -> News:
        news = self._latest._replace(nodes=self.model.getNTotalNodes())
        if self.model.isInfinity(abs(bound := self.model.getDualbound())):  # there is none yet
            return news
        bound = max(news.bound, bound)
        return news._replace(bound=bound, root_bound=bound if at_root else news.root_bound)
