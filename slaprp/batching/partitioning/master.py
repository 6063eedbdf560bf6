"""The linear relaxation of set partitioning, over more columns than HiGHS should hold at once.

Its rows are: each order once; at least as many batches as the sizes need; and the cuts.
"""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from scipy import sparse

from slaprp.batching.incumbent import Incumbent
from slaprp.batching.partitioning.columns import Columns, entries_of, least
from slaprp.batching.partitioning.cuts import Cut, capacity_cuts, triple_cuts
from slaprp.core.lp import LinearProgram
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.router import pack

ORDER_COST = 1_000  # of an average order in the LP's unit, far above HiGHS's tolerances
NEGATIVE = 1e-6  # in that unit: a reduced cost nearer to 0 is noise
ENTERING = 150  # columns at a time; more need fewer rounds, and make each slower
CROWDED = 1_500  # columns in the LP; beyond, those that are least likely to be used leave


class Relaxation(NamedTuple):
    """For any duals, a partition's length is at least `value` plus its batches' reduced costs."""

    value: float
    duals: Floats  # by row, with the signs that make this hold
    cuts: list[Cut]  # those of the last rows
    reduced_costs: Floats  # by column; infinite for one that is not allowed
    bound: float  # on every partition into allowed columns
    used: Ints  # columns
    shares: Floats  # of each of those
    members: Floats  # by used column and order


class Master:
    def __init__(self, incumbent: Incumbent, columns: Columns, cuts: Sequence[Cut] = ()) -> None:
        self.incumbent, self.orders = incumbent, incumbent.problem.count
        self.columns = columns
        self._set_cuts([])
        self._unit = incumbent.length / self.orders / ORDER_COST
        self._in_cuts = sparse.csr_array((columns.size, 0))
        self._inside, self._open = np.empty(0, np.int64), np.empty(0, np.bool_)
        self._lp = LinearProgram(incumbent)
        self._needed = np.append(np.ones(self.orders), incumbent.problem.fewest_batches)
        self._lp.reset(self._needed, np.append(np.ones(self.orders), np.inf))
        # An artificial column for each of these rows keeps the LP feasible, at a prohibitive cost.
        rows = np.arange(self.orders + 1)
        costs = np.full(len(rows), 2.0 * ORDER_COST * self.orders)
        self._lp.add_columns(costs, np.full(len(rows), np.inf), np.c_[rows, rows, rows * 0 + 1])
        if cuts:
            self._add_cuts(list(cuts))

    @property
    def noise(self) -> float:
        return NEGATIVE * self._unit

    def solve(self, allowed: Flags | None = None) -> Relaxation:
        """Let allowed columns enter until none has a negative reduced cost."""
        allowed = np.ones(self.columns.size, np.bool_) if allowed is None else allowed
        if len(changed := np.flatnonzero(allowed[self._inside] != self._open)):
            self._open = allowed[self._inside]
            self._lp.set_upper(self.orders + 1 + changed, np.where(self._open[changed], np.inf, 0))
        while True:
            solution = self._lp.solve()
            duals, count = solution.duals * self._unit, self.orders
            duals[count], duals[count + 1 :] = max(duals[count], 0), duals[count + 1 :].clip(max=0)
            reduced = self.columns.lengths - self.columns.members @ duals[:count] - duals[count]
            reduced -= self._in_cuts @ (self._signs * duals[count + 1 :])
            reduced[~allowed] = np.inf
            is_wanted = reduced < -self.noise
            is_wanted[self._inside] = False
            if not len(wanted := np.flatnonzero(is_wanted)):
                break
            if len(self._inside) > CROWDED + 2 * count:
                self._thin_out(reduced)
            self._enter(wanted[least(reduced[wanted], ENTERING)])
        value = duals[: count + 1] @ self._needed + duals[count + 1 :] @ self._limits
        shares = solution.columns[count + 1 :]
        bound = value + count * reduced.min(initial=0)  # there are no more batches than orders
        is_used = shares > 1e-6
        used = self._inside[is_used]
        members = self.columns.dense(used)
        return Relaxation(value, duals, self.cuts, reduced, bound, used, shares[is_used], members)

    def add_columns(self, columns: Columns) -> None:
        self.columns = self.columns.plus(columns)
        added = self._coefficients(columns, self.cuts)
        self._in_cuts = sparse.vstack([self._in_cuts, added], format="csr")

    def keep_columns(self, kept: Flags) -> None:
        """Forget the others. Those that are kept are numbered anew."""
        self._leave(~kept[self._inside])
        self._inside = np.cumsum(kept)[self._inside] - 1
        self.columns, self._in_cuts = self.columns.take(kept), self._in_cuts[kept]

    def tighten(self, solved: Relaxation) -> bool:
        """Exchange the slack cuts for some that the latest solution breaks, if there are any."""
        problem = self.incumbent.problem
        cuts = triple_cuts(solved.members, solved.shares)
        cuts += capacity_cuts(solved.members, solved.shares, problem.units, problem.capacity)
        if cuts:
            self._drop_slack_cuts()
            self._add_cuts(cuts)
        return bool(cuts)

    def _add_cuts(self, cuts: list[Cut]) -> None:
        added = self._coefficients(self.columns, cuts)
        self._in_cuts = sparse.hstack([self._in_cuts, added], format="csr")
        self._set_cuts(self.cuts + cuts)
        signs, limits = self._signs[-len(cuts) :], self._limits[-len(cuts) :]
        position, cut = entries_of(added, self._inside)
        # The last artificial column stands for batches, so it helps where some are asked for.
        asking = np.flatnonzero(signs < 0)
        column = np.append(self.orders + 1 + position, np.full(len(asking), self.orders))
        cut = np.append(cut, asking)
        entries = np.column_stack([column, cut, signs[cut]])
        self._lp.add_rows(np.full(len(cuts), -np.inf), limits, entries)

    def _drop_slack_cuts(self) -> None:
        columns, is_slack = self._lp.basic()
        is_slack[: self.orders + 1] = False
        self._lp.delete(np.zeros_like(columns), is_slack)
        kept = ~is_slack[self.orders + 1 :]
        self._in_cuts = self._in_cuts[:, kept]
        self._set_cuts(list(compress(self.cuts, kept)))

    def _set_cuts(self, cuts: list[Cut]) -> None:
        self.cuts, self._signs = cuts, np.array([cut.sign for cut in cuts], np.int64)
        self._limits = np.array([cut.limit for cut in cuts], np.float64)

    def _coefficients(self, columns: Columns, cuts: list[Cut]) -> sparse.csr_array:
        """By column and cut: 1 if the cut counts the batch."""
        members, start = pack([cut.orders for cut in cuts])
        entries = np.ones(len(members)), members.astype(np.int32), start.astype(np.int32)
        shared = columns.members @ sparse.csc_array(entries, shape=(self.orders, len(cuts)))
        shared.data[:] = shared.data >= np.array([cut.overlap for cut in cuts])[shared.indices]
        shared.eliminate_zeros()
        return shared

    def _enter(self, entering: Ints) -> None:
        count = len(entering)
        in_order, order = entries_of(self.columns.members, entering)
        in_cut, cut = entries_of(self._in_cuts, entering)
        column = np.concatenate([in_order, np.arange(count), in_cut])
        row = np.concatenate([order, np.full(count, self.orders), self.orders + 1 + cut])
        value = np.append(np.ones(len(order) + count, np.int64), self._signs[cut])
        costs = self.columns.lengths[entering] / self._unit
        self._lp.add_columns(costs, np.full(count, np.inf), np.column_stack([column, row, value]))
        self._inside = np.append(self._inside, entering)
        self._open = np.append(self._open, np.ones(count, np.bool_))

    def _thin_out(self, reduced_costs: Floats) -> None:
        own = reduced_costs[self._inside]
        is_basic = self._lp.basic()[0][self.orders + 1 :]
        self._leave((own > max(np.sort(own)[len(own) // 3], self.noise)) & ~is_basic)

    def _leave(self, leaving: Flags) -> None:
        self._lp.delete(np.append(np.zeros(self.orders + 1, bool), leaving), np.zeros(0, bool))
        self._inside, self._open = self._inside[~leaving], self._open[~leaving]
