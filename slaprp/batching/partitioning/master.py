"""The LP relaxation of set partitioning.

Its rows say that each order is in one batch, that there are at least as many batches as the sizes
need, and that the cuts hold. The master knows more columns than HiGHS can solve quickly, so only
those of negative reduced cost enter the LP itself.
"""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from scipy import sparse

from slaprp.batching.partitioning.cuts import BatchCut, capacity_cuts, smallest, triple_cuts
from slaprp.batching.run import BatchingRun
from slaprp.core.lp import LinearProgram
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.router import pack

ORDER_COST = 1_000  # of an average order in the LP's unit, far above HiGHS's tolerances
COST_TOLERANCE = 1e-6  # in that unit: a reduced cost nearer to 0 is noise
MAX_ENTERING = 150  # columns at a time; more need fewer rounds, and make each slower
MAX_LP_COLUMNS = 1_500  # columns in the LP; beyond, those that are least likely to be used leave


class Columns(NamedTuple):
    """Batches as the columns of the LP."""

    members: sparse.csr_array  # by batch and order: 1 if the batch holds it
    lengths: Floats

    @classmethod
    def of(cls, orders: int, members: Ints, start: Ints, lengths: Floats) -> "Columns":
        """Batch `b` is `members[start[b]:start[b + 1]]`."""
        entries = np.ones(start[-1]), members[: start[-1]].astype(np.int32), start.astype(np.int32)
        return cls(sparse.csr_array(entries, shape=(len(lengths), orders)), lengths.copy())

    @property
    def size(self) -> int:
        return len(self.lengths)

    def take(self, chosen: Ints | Flags | slice) -> "Columns":
        return Columns(self.members[chosen], self.lengths[chosen])

    def plus(self, other: "Columns") -> "Columns":
        members = sparse.vstack([self.members, other.members], format="csr")
        return Columns(members, np.append(self.lengths, other.lengths))

    def distinct(self) -> "Columns":
        """Each batch once, with its least length. Batches are told apart by a random sum, so a
        proof must not rest on this."""
        weights = np.random.default_rng(0).integers(1 << 42, size=self.members.shape[1])
        shortest_first = self.lengths.argsort(kind="stable")
        _, first = np.unique((self.members @ weights)[shortest_first], return_index=True)
        return self.take(np.sort(shortest_first[first]))

    def dense(self, chosen: Ints) -> Floats:
        """The chosen rows of `members`, as a dense matrix."""
        members = np.zeros((len(chosen), self.members.shape[1]))
        members[_entries_of(self.members, chosen)] = 1
        return members


def _entries_of(matrix: sparse.csr_array, rows: Ints) -> tuple[Ints, Ints]:
    """As `matrix[rows].nonzero()`, whose checks would take longer than a node's LP."""
    begin = matrix.indptr[rows]
    counts = matrix.indptr[rows + 1] - begin
    row = np.repeat(np.arange(len(rows)), counts)
    return row, matrix.indices[np.arange(len(row)) + (begin + counts - counts.cumsum())[row]]


class MasterSolution(NamedTuple):
    """For any duals, a partition's length is at least `value` plus its batches' reduced costs."""

    value: float
    duals: Floats  # by row, with the signs that make this hold
    cuts: list[BatchCut]  # the cuts that the last duals belong to
    reduced_costs: Floats  # by column; infinite for one that is not allowed
    bound: float  # on every partition into allowed columns
    used: Ints  # the columns with a positive share
    shares: Floats  # by used column
    members: Floats  # by used column and order


class Master:
    def __init__(self, run: BatchingRun, columns: Columns, cuts: Sequence[BatchCut] = ()) -> None:
        self.run, self.columns, self.orders = run, columns, run.problem.count
        self._set_cuts([])
        self._unit = run.objective / self.orders / ORDER_COST
        self.tolerance = COST_TOLERANCE * self._unit
        self._in_cuts = sparse.csr_array((columns.size, 0))
        self._in_lp, self._is_allowed = np.empty(0, np.int64), np.empty(0, np.bool_)
        self._lp = LinearProgram(run.clock)
        self._row_minima = np.append(np.ones(self.orders), run.problem.min_batches)
        self._lp.reset(self._row_minima, np.append(np.ones(self.orders), np.inf))
        # An artificial column for each of these rows keeps the LP feasible, at a prohibitive cost.
        rows = np.arange(self.orders + 1)
        costs = np.full(len(rows), 2.0 * ORDER_COST * self.orders)
        self._lp.add_columns(costs, np.c_[rows, rows, rows * 0 + 1])
        if cuts:
            self._add_cuts(list(cuts))

    def solve(self, allowed: Flags | None = None) -> MasterSolution:
        """Let allowed columns enter until none has a negative reduced cost."""
        allowed = np.ones(self.columns.size, np.bool_) if allowed is None else allowed
        if len(changed := np.flatnonzero(allowed[self._in_lp] != self._is_allowed)):
            self._is_allowed = allowed[self._in_lp]
            upper = np.where(self._is_allowed[changed], np.inf, 0)
            self._lp.set_upper(self.orders + 1 + changed, upper)
        while True:
            self._lp.solve()
            duals, count = self._lp.duals() * self._unit, self.orders
            duals[count], duals[count + 1 :] = max(duals[count], 0), duals[count + 1 :].clip(max=0)
            reduced = self.columns.lengths - self.columns.members @ duals[:count] - duals[count]
            reduced -= self._in_cuts @ (self._signs * duals[count + 1 :])
            reduced[~allowed] = np.inf
            is_wanted = reduced < -self.tolerance
            is_wanted[self._in_lp] = False
            if not len(wanted := np.flatnonzero(is_wanted)):
                break
            if len(self._in_lp) > MAX_LP_COLUMNS + 2 * count:
                self._drop_costly_columns(reduced)
            self._enter(wanted[smallest(reduced[wanted], MAX_ENTERING)])
        value = duals[: count + 1] @ self._row_minima + duals[count + 1 :] @ self._limits
        shares = self._lp.column_values()[count + 1 :]
        bound = value + count * reduced.min(initial=0)  # there are no more batches than orders
        is_used = shares > 1e-6
        used, shares = self._in_lp[is_used], shares[is_used]
        members = self.columns.dense(used)
        return MasterSolution(value, duals, self.cuts, reduced, bound, used, shares, members)

    def add_columns(self, columns: Columns) -> None:
        self.columns = self.columns.plus(columns)
        added = self._coefficients(columns, self.cuts)
        self._in_cuts = sparse.vstack([self._in_cuts, added], format="csr")

    def keep_columns(self, kept: Flags) -> None:
        """Forget all other columns. The kept ones get new numbers."""
        self._leave(~kept[self._in_lp])
        self._in_lp = np.cumsum(kept)[self._in_lp] - 1
        self.columns, self._in_cuts = self.columns.take(kept), self._in_cuts[kept]

    def add_violated_cuts(self, solution: MasterSolution) -> bool:
        """Exchange the slack cuts for some that the solution violates, if there are any."""
        problem = self.run.problem
        cuts = triple_cuts(solution.members, solution.shares)
        cuts += capacity_cuts(solution.members, solution.shares, problem.units, problem.capacity)
        if cuts:
            self._drop_slack_cuts()
            self._add_cuts(cuts)
        return bool(cuts)

    def _add_cuts(self, cuts: list[BatchCut]) -> None:
        added = self._coefficients(self.columns, cuts)
        self._in_cuts = sparse.hstack([self._in_cuts, added], format="csr")
        self._set_cuts(self.cuts + cuts)
        signs, limits = self._signs[-len(cuts) :], self._limits[-len(cuts) :]
        position, cut = _entries_of(added, self._in_lp)
        # The last artificial column counts as a batch, which keeps capacity cuts feasible.
        asking = np.flatnonzero(signs < 0)
        column = np.append(self.orders + 1 + position, np.full(len(asking), self.orders))
        cut = np.append(cut, asking)
        entries = np.column_stack([column, cut, signs[cut]])
        self._lp.add_rows(np.full(len(cuts), -np.inf), limits, entries)

    def _drop_slack_cuts(self) -> None:
        is_slack = self._lp.basic()[1]
        is_slack[: self.orders + 1] = False
        self._lp.delete_rows(np.flatnonzero(is_slack))
        kept = ~is_slack[self.orders + 1 :]
        self._in_cuts = self._in_cuts[:, kept]
        self._set_cuts(list(compress(self.cuts, kept)))

    def _set_cuts(self, cuts: list[BatchCut]) -> None:
        self.cuts, self._signs = cuts, np.array([cut.sign for cut in cuts], np.int64)
        self._limits = np.array([cut.limit for cut in cuts], np.float64)

    def _coefficients(self, columns: Columns, cuts: list[BatchCut]) -> sparse.csr_array:
        """By column and cut: 1 if the cut counts the batch."""
        members, start = pack([cut.orders for cut in cuts])
        entries = np.ones(len(members)), members.astype(np.int32), start.astype(np.int32)
        shared = columns.members @ sparse.csc_array(entries, shape=(self.orders, len(cuts)))
        shared.data[:] = shared.data >= np.array([cut.overlap for cut in cuts])[shared.indices]
        shared.eliminate_zeros()
        return shared

    def _enter(self, entering: Ints) -> None:
        count = len(entering)
        in_order, order = _entries_of(self.columns.members, entering)
        in_cut, cut = _entries_of(self._in_cuts, entering)
        column = np.concatenate([in_order, np.arange(count), in_cut])
        row = np.concatenate([order, np.full(count, self.orders), self.orders + 1 + cut])
        value = np.append(np.ones(len(order) + count, np.int64), self._signs[cut])
        costs = self.columns.lengths[entering] / self._unit
        self._lp.add_columns(costs, np.column_stack([column, row, value]))
        self._in_lp = np.append(self._in_lp, entering)
        self._is_allowed = np.append(self._is_allowed, np.ones(count, np.bool_))

    def _drop_costly_columns(self, reduced_costs: Floats) -> None:
        in_lp = reduced_costs[self._in_lp]
        is_basic = self._lp.basic()[0][self.orders + 1 :]
        self._leave((in_lp > max(np.sort(in_lp)[len(in_lp) // 3], self.tolerance)) & ~is_basic)

    def _leave(self, leaving: Flags) -> None:
        self._lp.delete_columns(self.orders + 1 + np.flatnonzero(leaving))
        self._in_lp, self._is_allowed = self._in_lp[~leaving], self._is_allowed[~leaving]
