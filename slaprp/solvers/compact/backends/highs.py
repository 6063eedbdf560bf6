"""The backend HiGHS. It has no indicator constraints, so its models have big-M rows."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import highspy
import numpy as np

from slaprp.solvers.compact.backends import BackendError
from slaprp.solvers.compact.backends.call import MAX_INTEGER, BackendCall, Ending
from slaprp.solvers.compact.model import AT_LEAST, AT_MOST, CONTINUOUS, Model

OPTIONS = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
START_NODES = 500  # to complete the warm start; HiGHS's own limit for that task
Status = highspy.HighsModelStatus
ENDINGS: dict[Any, Ending] = {
    Status.kOptimal: "optimal",
    Status.kTimeLimit: "stopped",
    Status.kInterrupt: "stopped",
    Status.kSolutionLimit: "node_limit",
    Status.kMemoryLimit: "memory",
}


def solve(model: Model, call: BackendCall) -> None:
    call.begin()
    start = _completed_start(model, call) if call.start else None
    highs = _load(model, call, {}, call.node_limit)
    if start is not None:
        _check(highs.setSolution(start))

    def advance(event: Any) -> None:
        nodes = event.data_out.mip_node_count
        call.advanced(event.data_out.mip_dual_bound, max(1, nodes), at_root=nodes == 0)

    highs.cbMipImprovingSolution.subscribe(lambda event: call.found(event.data_out.mip_solution))
    highs.cbMipInterrupt.subscribe(advance)
    _run(highs, call)
    if (status := highs.getModelStatus()) not in ENDINGS:
        raise BackendError(f"its status is {highs.modelStatusToString(status)!r}")
    info, solution = highs.getInfo(), highs.getSolution()
    values = solution.col_value if _has_solution(highs) else None
    call.end(ENDINGS[status], values, info.mip_dual_bound, max(0, info.mip_node_count))


def _completed_start(model: Model, call: BackendCall) -> Any:
    """The warm start with a value for every variable, or None if HiGHS finds none.

    HiGHS can complete a start by itself, but its callbacks then give the bounds of the model with
    the start fixed, which do not hold for other plans.
    """
    highs = _load(model, call, call.start, START_NODES)
    _run(highs, call)
    if not _has_solution(highs):
        return None
    solution = highs.getSolution()
    values = np.array(solution.col_value)
    solution.col_value = np.where(np.array(model.kinds) == CONTINUOUS, values, values.round())
    return solution


def _load(model: Model, call: BackendCall, fixed: dict[int, float], node_limit: int | None) -> Any:
    assert not model.indicators
    highs = highspy.Highs()
    own = {"random_seed": call.seed % MAX_INTEGER, "mip_max_nodes": node_limit or MAX_INTEGER}
    for name, value in (OPTIONS | own).items():
        _check(highs.setOptionValue(name, value))
    lower, upper, senses = np.array(model.lower), np.array(model.upper), np.array(model.senses)
    lower[list(fixed)] = upper[list(fixed)] = list(fixed.values())
    status = highs.passModel(
        *(len(model.names), len(senses), len(model.values)),
        *(int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize)),
        *(model.objective.constant, np.array(model.costs()), lower, upper),
        np.where(senses == AT_MOST, -np.inf, model.limits),
        np.where(senses == AT_LEAST, np.inf, model.limits),
        *(np.array(model.starts[:-1]), np.array(model.columns), np.array(model.values)),
        (np.array(model.kinds) != CONTINUOUS).astype(np.int32),
    )
    _check(status)
    return highs


def _run(highs: Any, call: BackendCall) -> None:
    _check(highs.setOptionValue("time_limit", call.seconds_left))
    # Ctrl-C is seen here only where HiGHS has no process of its own.
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(call.clock.interrupted))
    # HiGHS keeps a pool of workers for each calling thread. If the user has run HiGHS, this
    # thread's pool may have another size, and its workers have not survived the fork.
    with ThreadPoolExecutor(1) as new_thread:
        new_thread.submit(highs.run).result()


def _has_solution(highs: Any) -> bool:
    return highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible


def _check(status: Any) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused the model or an option")
