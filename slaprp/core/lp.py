"""A linear program in HiGHS, with arrays in and out, every status checked, and the clock obeyed."""

from typing import Any, NamedTuple, Protocol

import highspy
import numpy as np

from slaprp.core.clock import Clock
from slaprp.layout import Flags, Floats, Ints

DUAL, PRIMAL = 1, 4  # values of HiGHS's simplex_strategy
NO_SCALING, DEVEX = 0, 1  # of its simplex_scale_strategy and simplex_dual_edge_weight_strategy
SLICE_SECONDS = 0.5  # HiGHS holds Ctrl-C back while it runs, but each new run has a set-up cost
ModelStatus = highspy.HighsModelStatus


class Solution(NamedTuple):
    value: float
    columns: Floats
    duals: Floats


class Timed(Protocol):
    """A search, whose `tick` raises when its clock has expired."""

    clock: Clock

    def tick(self) -> None: ...


class LinearProgram:
    """Minimises over non-negative columns. Entries are rows of column, row and value."""

    def __init__(self, search: Timed) -> None:
        self._search, self._highs = search, highspy.Highs()
        self._strategy = DUAL
        self._set(output_flag=False, threads=1, solver="simplex", presolve="off")
        # The coefficients are small integers, and exact edge weights cost a solve for each row
        # whenever a basis is loaded.
        self._set(simplex_scale_strategy=NO_SCALING, simplex_dual_edge_weight_strategy=DEVEX)

    def reset(self, lower: Floats, upper: Floats) -> None:
        """Start again from these rows and no columns."""
        _check(self._highs.clearModel())
        self.add_rows(lower, upper, np.empty((0, 3), np.int64))

    def add_columns(self, costs: Floats, upper: Floats, entries: Ints) -> None:
        matrix = _compressed(entries, 0, len(costs))
        _check(self._highs.addCols(len(costs), costs, np.zeros(len(costs)), upper, *matrix))
        self._strategy = PRIMAL

    def add_rows(self, lower: Floats, upper: Floats, entries: Ints) -> None:
        _check(self._highs.addRows(len(lower), lower, upper, *_compressed(entries, 1, len(lower))))
        self._strategy = DUAL

    def delete(self, columns: Flags, rows: Flags) -> None:
        for delete, chosen in ((self._highs.deleteCols, columns), (self._highs.deleteRows, rows)):
            if len(indices := np.flatnonzero(chosen).astype(np.int32)):
                _check(delete(len(indices), indices))

    def close_columns(self, columns: Ints) -> None:
        zeros = np.zeros(len(columns))
        _check(self._highs.changeColsBounds(len(columns), columns.astype(np.int32), zeros, zeros))

    def set_upper(self, columns: Ints, upper: Floats) -> None:
        indices, lower = columns.astype(np.int32), np.zeros(len(columns))
        _check(self._highs.changeColsBounds(len(columns), indices, lower, upper))
        self._strategy = DUAL

    def set_first_costs(self, costs: Floats) -> None:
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
        rows = np.zeros(self._highs.getNumRow(), np.bool_)
        columns[variables[variables >= 0]] = rows[-1 - variables[variables < 0]] = True
        return columns, rows

    def solve(self) -> Solution:
        """The optimum of a program that is known to have one.

        Any other verdict, such as infeasible, unbounded or unknown, is thus numerical trouble, and
        is met by solving again without the basis.
        """
        for strategy in (self._strategy, DUAL, PRIMAL):
            if (status := self._run(strategy)) == ModelStatus.kOptimal:
                solution = self._highs.getSolution()
                columns, duals = np.array(solution.col_value), np.array(solution.row_dual)
                return Solution(self._highs.getObjectiveValue(), columns, duals)
            if status == ModelStatus.kMemoryLimit:
                raise MemoryError("HiGHS ran out of memory")
            _check(self._highs.clearSolver())
        verdict = self._highs.modelStatusToString(status)
        raise RuntimeError(f"HiGHS could not solve the master: {verdict}")

    def _run(self, strategy: int) -> highspy.HighsModelStatus:
        while True:
            self._search.tick()
            seconds = min(SLICE_SECONDS, self._search.clock.remaining)
            self._set(simplex_strategy=strategy, time_limit=self._highs.getRunTime() + seconds)
            failed = self._run_on_one_thread() == highspy.HighsStatus.kError
            status = self._highs.getModelStatus()
            if failed and status != ModelStatus.kMemoryLimit:
                return ModelStatus.kSolveError  # the model's status may be an earlier run's
            if status != ModelStatus.kTimeLimit:
                return status

    def _run_on_one_thread(self) -> highspy.HighsStatus:
        # All runs that a thread makes share one scheduler, and fail if they ask for another number
        # of threads than the first did. Ours neither meets a user's scheduler nor leaves one.
        highspy.Highs.resetGlobalScheduler(True)
        try:
            return self._highs.run()
        finally:
            highspy.Highs.resetGlobalScheduler(True)

    def _set(self, **options: Any) -> None:
        for name, value in options.items():
            _check(self._highs.setOptionValue(name, value))


def _compressed(entries: Ints, major: int, count: int) -> tuple[int, Any, Any, Floats]:
    entries = entries[np.argsort(entries[:, major], kind="stable")]
    start = np.searchsorted(entries[:, major], np.arange(count)).astype(np.int32)
    return len(entries), start, entries[:, 1 - major].astype(np.int32), entries[:, 2].astype(float)


def _check(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a change to the master")
