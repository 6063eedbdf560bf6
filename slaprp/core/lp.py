"""A linear program in HiGHS. It takes and returns arrays, checks every status, and obeys a clock.

HiGHS is slow to import, so import this module only where an LP is about to be solved.
"""

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from slaprp.core.clock import Clock
from slaprp.layout import Flags, Floats, Ints

DUAL, PRIMAL = 1, 4  # values of HiGHS's simplex_strategy
NO_SCALING, DEVEX = 0, 1  # of its simplex_scale_strategy and simplex_dual_edge_weight_strategy
SLICE_SECONDS = 0.5  # HiGHS holds Ctrl-C back while it solves, but each restart has a set-up cost
ModelStatus = highspy.HighsModelStatus


class LinearProgram:
    """A minimisation that is changed and solved again and again, each time from its last basis.

    Coefficients are given as `entries`: an array with a line (column, row, value) for each. New
    columns or rows count from 0 there. A solve calls `tick`, by default the clock's, now and then,
    and so raises `OutOfTime` once the clock has expired. Without a clock it always finishes.
    """

    def __init__(self, clock: Clock | None = None, tick: Callable[[], None] | None = None) -> None:
        self._clock = clock or Clock(math.inf)
        self._tick, self._highs = tick or self._clock.tick, highspy.Highs()
        # New columns keep a basis primal feasible, and new rows or bounds keep it dual feasible.
        self._strategy, self._was_solved = DUAL, False
        self.iterations = 0  # of the simplex method, in all solves
        self._set(output_flag=False, threads=1, solver="simplex", presolve="off")
        # The coefficients are small integers, and exact edge weights cost a solve for each row
        # whenever a basis is loaded.
        self._set(simplex_scale_strategy=NO_SCALING, simplex_dual_edge_weight_strategy=DEVEX)

    def reset(self, lower: Floats, upper: Floats) -> None:
        """Start again from these rows and no columns."""
        _check(self._highs.clearModel())
        self._was_solved = False
        self.add_rows(lower, upper, np.empty((0, 3), np.int64))

    def add_columns(
        self, costs: Floats, entries: Ints, lower: Floats | float = 0, upper: float = math.inf
    ) -> None:
        bounds = np.full(len(costs), lower, float), np.full(len(costs), upper, float)
        _check(
            self._highs.addCols(len(costs), costs, *bounds, *_compressed(entries, 0, len(costs)))
        )
        self._strategy = PRIMAL

    def add_rows(self, lower: Floats, upper: Floats, entries: Ints) -> None:
        _check(self._highs.addRows(len(lower), lower, upper, *_compressed(entries, 1, len(lower))))
        self._strategy = DUAL

    def add_row(self, lower: float, upper: float, columns: Ints) -> None:
        """Limit the sum of these columns. For a single row, this is quicker than `add_rows`."""
        indices, ones = columns.astype(np.int32), np.ones(len(columns))
        _check(self._highs.addRow(lower, upper, len(columns), indices, ones))
        self._strategy = DUAL

    @property
    def row_count(self) -> int:
        return self._highs.getNumRow()

    def delete_columns(self, columns: Ints) -> None:
        if len(columns):
            _check(self._highs.deleteCols(len(columns), columns.astype(np.int32)))

    def delete_rows(self, rows: Ints) -> None:
        if len(rows):
            _check(self._highs.deleteRows(len(rows), rows.astype(np.int32)))

    def set_upper(self, columns: Ints, upper: Floats | float) -> None:
        """Keep these columns between 0 and `upper`."""
        bounds = np.zeros(len(columns)), np.full(len(columns), upper, float)
        _check(self._highs.changeColsBounds(len(columns), columns.astype(np.int32), *bounds))
        if self._was_solved:
            self._strategy = DUAL

    def set_row_bounds(self, row: int, lower: float, upper: float) -> None:
        _check(self._highs.changeRowBounds(row, lower, upper))
        self._strategy = DUAL

    def set_first_costs(self, costs: Floats) -> None:
        """Change the costs of the first `len(costs)` columns."""
        _check(self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs))

    def get_basis(self) -> Any:
        return self._highs.getBasis()

    def set_basis(self, basis: Any) -> None:
        _check(self._highs.setBasis(basis))
        self._strategy = DUAL

    def basic(self) -> tuple[Flags, Flags]:
        """Which columns and which rows are in the basis of the latest solution."""
        status, variables = self._highs.getBasicVariables()
        _check(status)
        columns = np.zeros(self._highs.getNumCol(), np.bool_)
        rows = np.zeros(self.row_count, np.bool_)
        columns[variables[variables >= 0]] = rows[-1 - variables[variables < 0]] = True
        return columns, rows

    def column_values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def reduced_costs(self) -> Floats:
        return np.array(self._highs.getSolution().col_dual)

    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)

    def solve(self, may_be_infeasible: bool = False) -> float:
        """The optimal value, which is infinite if the LP `may_be_infeasible` and is.

        Any other status of HiGHS means numerical trouble, so the LP is solved again from scratch.
        """
        self._was_solved = True
        for strategy in (self._strategy, DUAL, PRIMAL):
            if (status := self._simplex(strategy)) == ModelStatus.kOptimal:
                return self._highs.getObjectiveValue()
            if status == ModelStatus.kInfeasible and may_be_infeasible:
                return math.inf
            if status == ModelStatus.kMemoryLimit:
                raise MemoryError("HiGHS ran out of memory")
            _check(self._highs.clearSolver())
        verdict = self._highs.modelStatusToString(status)
        raise RuntimeError(f"HiGHS could not solve a linear program: {verdict}")

    def _simplex(self, strategy: int) -> highspy.HighsModelStatus:
        while True:
            self._tick()
            seconds = min(SLICE_SECONDS, self._clock.remaining)
            self._set(simplex_strategy=strategy, time_limit=self._highs.getRunTime() + seconds)
            failed = self._run_on_one_thread() == highspy.HighsStatus.kError
            status = self._highs.getModelStatus()
            self.iterations += max(0, self._highs.getInfoValue("simplex_iteration_count")[1])
            if failed and status != ModelStatus.kMemoryLimit:
                return ModelStatus.kSolveError  # the model's status may be that of an earlier solve
            if status != ModelStatus.kTimeLimit:
                return status

    def _run_on_one_thread(self) -> highspy.HighsStatus:
        # All solves of a thread share one scheduler, and fail if they ask for another number of
        # threads than the first did. Resetting it keeps our solves and the user's own apart.
        highspy.Highs.resetGlobalScheduler(True)
        try:
            return self._highs.run()
        finally:
            highspy.Highs.resetGlobalScheduler(True)

    def _set(self, **options: Any) -> None:
        for name, value in options.items():
            _check(self._highs.setOptionValue(name, value))


def _compressed(entries: Ints, major: int, count: int) -> tuple[int, Any, Any, Floats]:
    """The entries in HiGHS's sparse format: by column if `major` is 0, and by row if it is 1."""
    entries = entries[np.argsort(entries[:, major], kind="stable")]
    start = np.searchsorted(entries[:, major], np.arange(count)).astype(np.int32)
    return len(entries), start, entries[:, 1 - major].astype(np.int32), entries[:, 2].astype(float)


def _check(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a change to a linear program")
