"""The backend CPLEX, the solver of the paper."""

from typing import Any

import cplex
from cplex.callbacks import Context
from cplex.exceptions import CplexSolverError, error_codes

from slaprp.errors import UnsupportedError
from slaprp.solvers.compact.backends import FREE_BACKENDS, BackendError
from slaprp.solvers.compact.backends.call import INFINITY, MAX_INTEGER, BackendCall, Ending
from slaprp.solvers.compact.model import Model

ENDINGS: dict[str, Ending] = {
    "MIP_optimal": "optimal",
    "optimal_tolerance": "optimal",
    "MIP_time_limit_feasible": "stopped",
    "MIP_time_limit_infeasible": "stopped",
    "MIP_abort_feasible": "stopped",
    "MIP_abort_infeasible": "stopped",
    "node_limit_feasible": "node_limit",
    "node_limit_infeasible": "node_limit",
    "mem_limit_feasible": "memory",
    "mem_limit_infeasible": "memory",
}
REMEDY = f"install the package cplex from a full edition of CPLEX, or {FREE_BACKENDS}"


def check_licence() -> None:
    _open().end()


def solve(model: Model, call: BackendCall) -> None:
    try:
        with _open() as own:
            _load(own, model, call)
            _set_parameters(own.parameters, call)
            own.set_callback(_Callback(call), Context.id.global_progress)
            call.begin()
            own.solve()
            _end(own.solution, call)
    except CplexSolverError as error:
        if error.args[2] == error_codes.CPXERR_RESTRICTED_VERSION:
            cause = f"a model of {model.size} is too large for this licence of CPLEX"
            raise UnsupportedError(f"{cause}; {REMEDY}") from None
        kind = MemoryError if error.args[2] == error_codes.CPXERR_NO_MEMORY else BackendError
        raise kind(str(error).strip()) from None


def _open() -> Any:
    """An empty model that prints nothing."""
    try:
        own = cplex.Cplex()
    except CplexSolverError as error:
        cause = f"CPLEX has no usable licence ({str(error).strip()})"
        raise UnsupportedError(f"{cause}; {REMEDY}") from None
    own.set_log_stream(None)
    own.set_results_stream(None)
    own.set_warning_stream(None)
    own.set_error_stream(None)
    return own


def _load(own: Any, model: Model, call: BackendCall) -> None:
    own.variables.add(model.costs(), list(model.lower), list(model.upper), "".join(model.kinds))
    own.objective.set_offset(model.objective.constant)
    plain = []
    for row in model.rows():
        call.clock.tick()
        if row.indicator is None:
            plain.append(row)
        else:
            condition = row.indicator.column, 1 - row.indicator.equals
            own.indicator_constraints.add(
                [row.columns, row.values], row.sense, row.limit, *condition
            )
    own.linear_constraints.add(
        [[row.columns, row.values] for row in plain],
        [row.sense for row in plain],
        [row.limit for row in plain],
    )
    if call.start:
        start = [list(call.start), list(call.start.values())]
        own.MIP_starts.add(start, own.MIP_starts.effort_level.solve_MIP)


def _set_parameters(parameters: Any, call: BackendCall) -> None:
    parameters.threads.set(1)
    parameters.randomseed.set(call.seed % MAX_INTEGER)
    parameters.timelimit.set(call.seconds_left)
    parameters.mip.limits.treememory.set(call.max_megabytes)
    if call.node_limit:
        parameters.mip.limits.nodes.set(call.node_limit)
    parameters.mip.tolerances.mipgap.set(0)
    parameters.mip.tolerances.absmipgap.set(0)
    # No looser than SCIP's tolerances, on which the limits in `precision.py` rest.
    parameters.mip.tolerances.integrality.set(1e-6)
    parameters.simplex.tolerances.optimality.set(1e-7)


def _end(solution: Any, call: BackendCall) -> None:
    if (ending := ENDINGS.get(solution.status[solution.get_status()])) is None:
        raise BackendError(f"its status is {solution.get_status_string()!r}")
    values, bound = None, solution.MIP.get_best_objective()
    if solution.is_primal_feasible():
        values = solution.get_values(0, call.plan_columns - 1)
        bound = min(bound, solution.get_objective_value())
    call.end(ending, values, bound, max(1, solution.progress.get_num_nodes_processed()))


class _Callback:
    def __init__(self, call: BackendCall) -> None:
        self._search, self._objective = call, INFINITY

    def invoke(self, context: Any) -> None:
        call, info = self._search, Context.info
        if (objective := context.get_double_info(info.best_solution)) < self._objective:
            self._objective = objective
            call.found(context.get_incumbent(0, call.plan_columns - 1))
        # CPLEX's bound is that of the open nodes, so it may pass the best solution.
        bound = min(context.get_double_info(info.best_bound), self._objective)
        nodes = context.get_long_info(info.node_count)
        call.advanced(bound, max(1, nodes), at_root=nodes == 0)
        if call.clock.interrupted:  # only where CPLEX has no process of its own
            context.abort()
