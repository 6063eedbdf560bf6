"""`lp_mcf`: the linear relaxation of the flow formulation, by Clarabel's interior-point method.

The program is so degenerate that the simplex method, on the flows or on the equivalent cuts, is
still far from its optimum when this has ended.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import clarabel
import numpy as np
from scipy import sparse

from slaprp.core.clock import Clock, OutOfTime
from slaprp.errors import UnsupportedError
from slaprp.layout import Flags, Floats
from slaprp.solvers.compact.child import Activity, Send, deadline_check, run_in_child
from slaprp.solvers.compact.formulations import select
from slaprp.solvers.compact.settings import RelaxationSettings
from slaprp.solvers.run import SolverRun

UNITS_PER_ROUTE = 10  # costs of the size of the rows' entries take the fewest iterations
REFINED_VARIABLES = 20_000  # refinement cuts the error tenfold, for half as much time again
SPARE_ITERATIONS = 1.5  # the time kept in hand, as iterations vary; more gives up a better bound


class Program(NamedTuple):
    """Minimise `offset + costs @ x` with `x` from 0 to 1 and `rows @ x` at most `limits`."""

    costs: Floats
    offset: float
    rows: sparse.csr_array
    limits: Floats
    equal: Flags  # the rows that must reach their limit
    is_flow: Flags

    def bound(self, duals: Floats) -> float:
        """The Lagrangian bound, which holds however far `duals` are from optimal."""
        duals = np.where(self.equal, duals, np.maximum(duals, 0))
        reduced_costs = self.costs + self.rows.T @ duals
        return float(self.offset - self.limits @ duals + np.minimum(reduced_costs, 0).sum())


def solve(run: SolverRun, settings: RelaxationSettings) -> None:
    problem, tick = run.problem, deadline_check(run)
    if not run.objective:
        run.root_bound = 0.0
        return
    kind = select("lp_mcf", problem)
    unit = run.objective / len(problem.instance.orders) / UNITS_PER_ROUTE

    def work(send: Send) -> None:
        model = kind(problem, unit=unit, tick=tick).model
        program = _read(model, tick)
        model.free()
        send(Activity("lp"))
        duals, status = _solve(program, run.clock)
        send((program.bound(duals), status))

    def take_bound(outcome: tuple[float, str]) -> bool:
        bound, status = outcome
        run.root_bound = max(0.0, bound * unit)
        if status == "CallbackTerminated":
            raise OutOfTime
        if status not in ("Solved", "AlmostSolved"):
            # The program has an optimum, so every other status is numerical trouble.
            raise UnsupportedError(
                f"Clarabel cannot solve this relaxation ({status}); use solver=lp"
            )
        return True

    run_in_child(work, take_bound, run, settings.max_megabytes)


def _read(model: Any, tick: Callable[[], None]) -> Program:
    variables = model.getVars()
    column = {variable.name: n for n, variable in enumerate(variables)}
    columns: list[int] = []
    values: list[float] = []
    start, limits, equal = [0], [], []
    for constraint in model.getConss():
        tick()
        low, high = model.getLhs(constraint), model.getRhs(constraint)
        sign = -1 if model.isInfinity(high) else 1
        for name, value in model.getValsLinear(constraint).items():
            columns.append(column[name])
            values.append(sign * value)
        start.append(len(values))
        limits.append(high if sign == 1 else -low)
        equal.append(low == high)
    return Program(
        np.array([variable.getObj() for variable in variables]),
        model.getObjoffset(),
        sparse.csr_array((values, columns, start), shape=(len(limits), len(variables))),
        np.array(limits),
        np.array(equal),
        np.array([variable.vtype() == "CONTINUOUS" for variable in variables]),
    )


def _solve(program: Program, clock: Clock) -> tuple[Floats, str]:
    """The duals of the program's rows, and Clarabel's status."""
    ranked, count = np.argsort(~program.equal, kind="stable"), len(program.costs)
    each = sparse.eye_array(count, format="csr")
    capped = each[~program.is_flow]  # a flow without its cycles is at most 1 anyway
    rows = sparse.vstack([program.rows[ranked], -each, capped], format="csc")
    limits = np.concatenate([program.limits[ranked], np.zeros(count), np.ones(capped.shape[0])])
    equations = int(program.equal.sum())
    cones = [clarabel.ZeroConeT(equations), clarabel.NonnegativeConeT(len(limits) - equations)]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.direct_solve_method = False, 1, "faer"
    settings.iterative_refinement_enable = count < REFINED_VARIABLES
    no_squares = sparse.csc_array((count, count))
    solver = clarabel.DefaultSolver(no_squares, program.costs, rows, limits, cones, settings)
    solver.set_termination_callback(_stop_in_time(clock))
    solution = solver.solve()
    return np.array(solution.z)[np.argsort(ranked)], str(solution.status)


def _stop_in_time(clock: Clock) -> Callable[[object], bool]:
    """Stops before an iteration that would pass the limit, and so lose the duals found so far."""
    previous = clock.seconds

    def is_last(_info: object) -> bool:
        nonlocal previous
        iteration, previous = clock.seconds - previous, clock.seconds
        return clock.remaining <= SPARE_ITERATIONS * iteration

    return is_last
