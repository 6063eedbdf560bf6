"""The backend SCIP, which also writes models to files."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import pyscipopt
from pyscipopt import SCIP_EVENTTYPE, Eventhdlr, Expr, ExprCons
from pyscipopt.scip import Term

from slaprp.solvers.compact.backends import BackendError
from slaprp.solvers.compact.backends.call import BackendCall, Ending
from slaprp.solvers.compact.model import AT_LEAST, AT_MOST, Model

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
ENDINGS: dict[str, Ending] = {
    "optimal": "optimal",
    "timelimit": "stopped",
    "userinterrupt": "stopped",
    "totalnodelimit": "node_limit",
    "memlimit": "memory",
}


def load(
    model: Model, tick: Callable[[], None] = lambda: None, bounds_slacks: bool = True
) -> tuple[Any, list[Any]]:
    """The model in SCIP, and SCIP's variable for each column."""
    scip = pyscipopt.Model("slaprp")
    scip.hideOutput()
    variables: list[Any] = []
    terms: list[Term] = []

    def add_variables(count: int) -> None:
        for n in range(len(variables), count):
            variable = scip.addVar(model.names[n], model.kinds[n], model.lower[n], model.upper[n])
            variables.append(variable)
            terms.append(Term(variable))

    @cache  # SCIP copies a row, so one object serves many; making each anew takes far longer
    def empty_row(sense: str, limit: float) -> Any:
        lower, upper = None if sense == AT_MOST else limit, None if sense == AT_LEAST else limit
        return ExprCons(Expr(), lower, upper)

    # SCIP makes a slack variable for each indicator, and breaks ties by the variables' sequence.
    # Adding ours no sooner than needed keeps each slack among the variables of its own route.
    for columns, values, sense, limit, indicator in model.rows():
        tick()
        add_variables(indicator.earlier_variables if indicator else max(columns, default=-1) + 1)
        row = empty_row(sense, limit)
        row.expr.terms = dict(zip(map(terms.__getitem__, columns), values, strict=True))
        if indicator is None:
            scip.addCons(row)
            continue
        added = scip.addConsIndicator(row, variables[indicator.column], bool(indicator.equals))
        if bounds_slacks:
            # SCIP 10.0 works out a missing bound on the slack itself, also while it probes, and its
            # conflict analysis then cuts off optima.
            scip.chgVarUb(scip.getSlackVarIndicator(added), indicator.excess)
    add_variables(len(model.names))
    costs = {terms[column]: cost for column, cost in model.objective.terms.items()}
    scip.setObjective(Expr(costs) + model.objective.constant)
    return scip, variables


def write(model: Model, path: Path) -> None:
    path.touch()  # fails with the cause, where SCIP would not give one
    # A file's rows do not have the slacks, so other solvers would find bounds on unknown variables.
    scip, _ = load(model, bounds_slacks=False)
    if constant := model.objective.constant:
        # In an LP file, Gurobi would take a bare number for the name of a variable, and lose it.
        scip.addObjoffset(-constant)
        scip.addVar("constant", lb=1, ub=1, obj=constant)
    scip.writeProblem(str(path), verbose=False)


def solve(model: Model, call: BackendCall) -> None:
    scip, variables = load(model, call.clock.tick)
    if call.start:
        partial = scip.createPartialSol()
        for column, value in call.start.items():
            scip.setSolVal(partial, variables[column], value)
        scip.addSol(partial)
        scip.setParam("heuristics/completesol/maxunknownrate", 1.0)
    handler = _EventHandler(call, variables[: call.plan_columns])
    scip.includeEventhdlr(handler, "slaprp", "sends plans and bounds")
    scip.setParams(PARAMETERS)
    scip.setParam("limits/time", call.seconds_left)
    scip.setParam("limits/totalnodes", call.node_limit or -1)
    # Near this limit SCIP turns to a depth-first search, which keeps its tree from growing.
    scip.setParam("limits/memory", call.max_megabytes * 1e6 / 2**20)
    scip.setParam("randomization/randomseedshift", call.seed % 2**31)
    call.begin()
    try:
        _optimize(scip)
        if (status := scip.getStatus()) not in ENDINGS:
            raise RuntimeError(f"SCIP ended with the status {status!r}")
        values = handler.best_values() if scip.getNSols() else None
        call.end(ENDINGS[status], values, scip.getDualbound(), scip.getNTotalNodes())
    finally:
        # The handler and the model refer to each other, which would keep the memory for long.
        scip.free()


def _optimize(scip: Any) -> None:
    try:
        scip.optimizeNogil()
    except MemoryError:
        raise
    except Exception as error:  # PySCIPOpt has no class of its own for SCIP's return codes
        raise BackendError(str(error)) from error


class _EventHandler(Eventhdlr):
    def __init__(self, call: BackendCall, plan_variables: list[Any]) -> None:
        self._search, self._plan_variables = call, plan_variables

    def eventinit(self) -> None:
        events = SCIP_EVENTTYPE.BESTSOLFOUND | SCIP_EVENTTYPE.NODESOLVED | SCIP_EVENTTYPE.LPEVENT
        self.model.catchEvent(events, self)

    def eventexec(self, event: Any) -> None:
        scip = self.model
        if event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND:
            self._search.found(self.best_values())
            return
        self._search.advanced(scip.getDualbound(), scip.getNTotalNodes(), scip.getDepth() == 0)
        if self._search.clock.interrupted:  # only where SCIP has no process of its own
            scip.interruptSolve()

    def best_values(self) -> list[float]:
        best = self.model.getBestSol()
        return [self.model.getSolVal(best, variable) for variable in self._plan_variables]
