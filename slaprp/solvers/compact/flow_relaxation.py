"""`lp_mcf`: the linear relaxation of the flow formulation, by Clarabel's interior-point method.

The LP is very degenerate. By the time that the interior-point method has ended, the simplex method
is still far from the optimum, whether it works on the flows or on the equivalent cuts.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import clarabel
import numpy as np
from scipy import sparse

from slaprp.core.clock import Clock, OutOfTime
from slaprp.errors import UnsupportedError
from slaprp.layout import Flags, Floats
from slaprp.solvers.compact.formulation import Formulation
from slaprp.solvers.compact.formulations import select
from slaprp.solvers.compact.limits import Activity, Send, within_limits
from slaprp.solvers.compact.model import AT_LEAST, CONTINUOUS, EQUAL, Model
from slaprp.solvers.compact.settings import RelaxationSettings
from slaprp.solvers.run import SolverRun

UNITS_PER_ROUTE = 10  # costs about as large as the rows' entries take the fewest iterations
# Up to this size, iterative refinement is on. It gives a tenth of the error in 50% more time.
REFINED_VARIABLES = 20_000
SPARE_ITERATIONS = 1.5  # time kept in hand, as iterations vary; more is safer, with a weaker bound


class LinearProgram(NamedTuple):
    """Minimise `offset + costs @ x` with `x` from 0 to 1 and `rows @ x` at most `limits`."""

    costs: Floats
    offset: float
    rows: sparse.csr_array
    limits: Floats
    is_equation: Flags  # the rows that must reach their limit
    is_flow: Flags  # by variable; the others are relaxed binaries

    def bound(self, duals: Floats) -> float:
        """The Lagrangian bound, which holds however far `duals` are from optimal."""
        duals = np.where(self.is_equation, duals, np.maximum(duals, 0))
        reduced_costs = self.costs + self.rows.T @ duals
        return float(self.offset - self.limits @ duals + np.minimum(reduced_costs, 0).sum())


def solve(run: SolverRun, settings: RelaxationSettings) -> None:
    problem = run.problem
    if not run.objective:
        run.root_bound = 0.0
        return
    unit = run.objective / len(problem.instance.orders) / UNITS_PER_ROUTE

    def take_bound(outcome: tuple[float, str]) -> bool:
        bound, status = outcome
        run.root_bound = max(0.0, bound * unit)
        if status == "CallbackTerminated":
            raise OutOfTime
        if status not in ("Solved", "AlmostSolved"):
            # The LP has an optimum, so every other status is numerical trouble.
            raise UnsupportedError(
                f"Clarabel cannot solve this relaxation ({status}); use solver=lp"
            )
        return True

    task = partial(_build_and_solve, select("lp_mcf", problem), unit)
    within_limits(task, take_bound, run, settings.max_megabytes)


def _build_and_solve(
    formulation_class: type[Formulation], unit: float, run: SolverRun, send: Send
) -> None:
    lp = _read(formulation_class(run.problem, unit=unit, tick=run.clock.tick).model)
    send(Activity("lp"))
    duals, status = _solve(lp, run.clock)
    send((lp.bound(duals), status))


def _read(model: Model) -> LinearProgram:
    """The LP relaxation of a model."""
    senses, shape = np.array(model.senses), (len(model.senses), len(model.names))
    signs = np.where(senses == AT_LEAST, -1.0, 1.0)
    values = np.repeat(signs, np.diff(model.starts)) * model.values
    return LinearProgram(
        np.array(model.costs()),
        model.objective.constant,
        sparse.csr_array((values, model.columns, model.starts), shape=shape),
        signs * model.limits,
        senses == EQUAL,
        np.array(model.kinds) == CONTINUOUS,
    )


def _solve(lp: LinearProgram, clock: Clock) -> tuple[Floats, str]:
    """The duals of the LP's rows, and Clarabel's status."""
    row_order, count = np.argsort(~lp.is_equation, kind="stable"), len(lp.costs)
    identity = sparse.eye_array(count, format="csr")
    capped = identity[~lp.is_flow]  # a flow without its cycles is at most 1 anyway
    rows = sparse.vstack([lp.rows[row_order], -identity, capped], format="csc")
    limits = np.concatenate([lp.limits[row_order], np.zeros(count), np.ones(capped.shape[0])])
    equations = int(lp.is_equation.sum())
    cones = [clarabel.ZeroConeT(equations), clarabel.NonnegativeConeT(len(limits) - equations)]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.direct_solve_method = False, 1, "faer"
    settings.iterative_refinement_enable = count < REFINED_VARIABLES
    no_squares = sparse.csc_array((count, count))
    solver = clarabel.DefaultSolver(no_squares, lp.costs, rows, limits, cones, settings)
    solver.set_termination_callback(_stop_in_time(clock))
    solution = solver.solve()
    return np.array(solution.z)[np.argsort(row_order)], str(solution.status)


def _stop_in_time(clock: Clock) -> Callable[[object], bool]:
    """A callback that stops Clarabel early, since being killed at the limit loses the duals."""
    previous = clock.seconds

    def is_last(_info: object) -> bool:
        nonlocal previous
        iteration, previous = clock.seconds - previous, clock.seconds
        return clock.remaining <= SPARE_ITERATIONS * iteration

    return is_last
