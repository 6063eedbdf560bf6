"""The backend Gurobi, with the licence that Gurobi itself finds."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

import gurobipy
from gurobipy import GRB

from slaprp.errors import UnsupportedError
from slaprp.solvers.compact.backends import FREE_BACKENDS, BackendError
from slaprp.solvers.compact.backends.call import INFINITY, MAX_INTEGER, BackendCall, Ending
from slaprp.solvers.compact.model import AT_LEAST, AT_MOST, EQUAL, Model

PARAMETERS = {
    "Threads": 1,
    "MIPGap": 0.0,
    "MIPGapAbs": 0.0,
    # No looser than SCIP's tolerances, on which the limits in `precision.py` rest.
    "IntFeasTol": 1e-6,
    "FeasibilityTol": 1e-6,
    "OptimalityTol": 1e-7,
}
SENSES = {AT_MOST: GRB.LESS_EQUAL, AT_LEAST: GRB.GREATER_EQUAL, EQUAL: GRB.EQUAL}
ENDINGS: dict[int, Ending] = {
    GRB.OPTIMAL: "optimal",
    GRB.TIME_LIMIT: "stopped",
    GRB.INTERRUPTED: "stopped",
    GRB.NODE_LIMIT: "node_limit",
    GRB.MEM_LIMIT: "memory",
}
REMEDY = f"name a valid, full licence in GRB_LICENSE_FILE, or {FREE_BACKENDS}"


def check_licence() -> None:
    _environment().dispose()


def solve(model: Model, call: BackendCall) -> None:
    with _environment() as environment, _our_errors(model), gurobipy.Model(env=environment) as own:
        variables = _load(own, model, call)
        plan_variables = variables[: call.plan_columns]
        limits = {
            "TimeLimit": call.seconds_left,
            "NodeLimit": call.node_limit or GRB.INFINITY,
            "SoftMemLimit": call.max_megabytes / 1000,
            "Seed": call.seed % MAX_INTEGER,
        }
        for name, value in (PARAMETERS | limits).items():
            own.setParam(name, value)

        def callback(_model: Any, where: int) -> None:
            restore_ctrl_c()
            if where == GRB.Callback.MIPSOL:
                call.found(own.cbGetSolution(plan_variables))
            elif where == GRB.Callback.MIP:
                nodes = int(own.cbGet(GRB.Callback.MIP_NODCNT))
                call.advanced(own.cbGet(GRB.Callback.MIP_OBJBND), max(1, nodes), nodes == 0)
            if call.clock.interrupted:  # only where Gurobi has no process of its own
                own.terminate()

        restore_ctrl_c = cache(_restore_ctrl_c)  # called once
        call.begin()
        own.optimize(callback)
        if own.Status not in ENDINGS:
            raise BackendError(f"its status is {own.Status}")
        values = own.getAttr("X", plan_variables) if own.SolCount else None
        bound = getattr(own, "ObjBound", INFINITY)  # missing if Gurobi was stopped at once
        call.end(ENDINGS[own.Status], values, bound, int(own.NodeCount))


def _restore_ctrl_c() -> None:
    """While it solves, Gurobi has a handler of its own, which prints a message."""
    with suppress(ValueError, TypeError):  # not the main thread, or the handler is not Python's
        signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT))


def _environment() -> Any:
    """A started environment. Output is turned off first, or Gurobi would print its licence."""
    try:
        environment = gurobipy.Env(empty=True)
        environment.setParam("OutputFlag", 0)
        return environment.start()
    except gurobipy.GurobiError as error:
        raise UnsupportedError(f"Gurobi has no usable licence ({error}); {REMEDY}") from None


@contextmanager
def _our_errors(model: Model) -> Iterator[None]:
    try:
        yield
    except gurobipy.GurobiError as error:
        if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
            cause = f"a model of {model.size} is too large for this licence of Gurobi"
            raise UnsupportedError(f"{cause}; {REMEDY}") from None
        kind = MemoryError if error.errno == GRB.Error.OUT_OF_MEMORY else BackendError
        raise kind(str(error)) from None


def _load(own: Any, model: Model, call: BackendCall) -> list[Any]:
    """Put the model and the warm start into Gurobi, and return its variable for each column."""
    variables = list(map(own.addVar, model.lower, model.upper, model.costs(), model.kinds))
    own.ObjCon = model.objective.constant
    for columns, values, sense, limit, indicator in model.rows():
        call.clock.tick()
        row = gurobipy.LinExpr(values, [variables[n] for n in columns]), SENSES[sense], limit
        if indicator is None:
            own.addLConstr(*row)
        else:
            own.addGenConstrIndicator(variables[indicator.column], bool(indicator.equals), *row)
    for column, value in call.start.items():
        variables[column].Start = value
    return variables
