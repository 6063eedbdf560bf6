"""The three uses of set partitioning: recombining, starts for the annealing, and the proof.

The clock may stop any of them. When it is next given time, each continues where it stopped.
"""

import math

import numpy as np

from slaprp.batching.partitioning.branching import Tree
from slaprp.batching.partitioning.cuts import smallest
from slaprp.batching.partitioning.diving import Dives
from slaprp.batching.partitioning.master import Columns, Master, MasterSolution
from slaprp.batching.partitioning.pricing import Pricer
from slaprp.batching.run import BatchingRun, BatchPool
from slaprp.layout import Ints
from slaprp.routing import order_unions

# Columns are chosen by reduced cost. More hold better partitions, and make each node slower.
KEPT_COLUMNS, RECOMBINED_COLUMNS = 30_000, 10_000  # from one round to the next, and in a tree
FIRST_LIST_SIZE, MAX_LIST_SIZE, LIST_GROWTH = 10_000, 640_000, 8  # the columns of a proof's tree
LISTED_PER_SECOND = 20_000  # of the search so far, because setting up a list cannot be interrupted
MAX_ENTRIES = 20_000_000  # orders in all batches of a list; each takes some 30 bytes
COLUMNS_PER_PRICING = 500  # more need fewer pricings, and prune less in each
MAX_ROUTES = 300_000  # a pricing that has measured this many may stop, and then gives no bound
# The root is priced again ROOT_ROUNDS times, each after CUTS_BETWEEN rounds of cuts. More raise the
# bound and shorten the list for a proof, but slow the pricing.
ROOT_ROUNDS, CUTS_BETWEEN = 3, 2
MAX_DIVING_COLUMNS = 100_000  # a dive's master with more is slow, and is replaced
FEW_BATCHES = 20_000  # where routes are slow to measure, up to this many batches are all listed


class Partitioner:
    def __init__(self, run: BatchingRun, rng: np.random.Generator) -> None:
        self._run, self._problem, self._rng = run, run.problem, rng
        self._columns = Columns.of(self._problem.count, np.arange(0), np.arange(1), np.empty(0))
        self._pricer = Pricer(self._problem)
        self._pool_solution: MasterSolution | None = None  # over the batches met
        self._root_master: Master | None = None
        self._cut_rounds = ROOT_ROUNDS
        self._root: MasterSolution | None = None  # over all batches that fit
        self._dives: Dives | None = None
        self._tree: Tree | None = None
        self._list_size, self._unlisted_bound = FIRST_LIST_SIZE, -math.inf
        self.has_given_up = not self._problem.is_provable

    @property
    def is_exhaustive(self) -> bool:
        """Whether the proof's tree holds every partition that is shorter than the incumbent."""
        return self._tree is not None and self._unlisted_bound > self._run.cutoff

    def recombine(self, pool: BatchPool) -> None:
        """Add the pool to the batches met so far, and look for the best partition into them."""
        if self.is_exhaustive or self._run.is_done:
            return
        count = pool.size[0]
        met = pool.members, pool.start[: count + 1], pool.lengths[:count]
        self._columns = self._columns.plus(Columns.of(self._problem.count, *met)).distinct()
        master = Master(self._run, self._columns)
        self._pool_solution = master.solve()
        reduced_costs = self._pool_solution.reduced_costs
        self._columns = self._columns.take(smallest(reduced_costs, KEPT_COLUMNS))
        is_chosen = np.zeros(len(reduced_costs), np.bool_)
        is_chosen[smallest(reduced_costs, RECOMBINED_COLUMNS)] = True
        master.keep_columns(is_chosen)
        Tree(master).explore()

    @property
    def can_dive(self) -> bool:
        """A dive needs a recombined pool, and is useless once the tree is exhaustive."""
        return bool(self._pool_solution) and self._problem.is_provable and not self.is_exhaustive

    def next_dive_start(self) -> Ints:
        """Batches close to the LP solution of the current dive, which then advances."""
        if not self._dives or self._dives.master.columns.size > MAX_DIVING_COLUMNS:
            self._dives = Dives(Master(self._run, self._columns), self._pricer, self._rng)
        return self._round(self._dives.advance())

    def rounded_start(self) -> Ints:
        """Batches close to the latest LP solution, or the incumbent if there is none. The LP is
        good at choosing which kinds of tour to walk, and small moves seldom change those."""
        return self._round(self._pool_solution) if self._pool_solution else self._run.solution

    def _round(self, solution: MasterSolution) -> Ints:
        """Greedily take batches that have a large share and few orders that are taken already."""
        members, shares = solution.members > 0, solution.shares
        batch_of, is_left = np.arange(self._problem.count), np.ones(self._problem.count, np.bool_)
        weights = shares * self._rng.uniform(0.5, 1, len(shares))
        while (left := members & is_left).any():
            taken = left[(weights * (left.sum(axis=1) / members.sum(axis=1)) ** 3).argmax()]
            batch_of[taken], is_left[taken] = taken.argmax(), False
        return batch_of

    def prove(self) -> None:
        """Look for the best partition into the batches that can be part of one shorter than the
        incumbent. If they are too many, take the most promising first."""
        while not (self.has_given_up or self._run.is_done):
            tree = self._tree = self._tree or self._new_tree()
            try:
                tree.explore()
            finally:
                self._run.raise_bound(min(tree.bound, self._unlisted_bound))
            self._tree, self._list_size = None, LIST_GROWTH * self._list_size
            max_size = min(MAX_LIST_SIZE, MAX_ENTRIES / self._problem.max_orders)
            is_complete = self._unlisted_bound > self._run.cutoff
            self.has_given_up = self._list_size > max_size or is_complete

    def _new_tree(self) -> Tree:
        problem, run, cuts = self._problem, self._run, []
        sizes = range(1, problem.max_orders + 1)
        batches = sum(math.comb(problem.count, size) for size in sizes)  # at most
        if batches <= FEW_BATCHES and problem.orders.table.kind != order_unions.BITS:
            priced = self._pricer.price(np.zeros(problem.count + 1), [], math.inf, batches + 1)
            self._unlisted_bound = priced.bound_on_others
        else:
            root = self._solve_root()
            affordable = max(FIRST_LIST_SIZE, int(LISTED_PER_SECOND * run.clock.seconds))
            self._list_size = min(self._list_size, affordable)
            cuts, max_columns = root.cuts, min(self._list_size, batches + 1)
            priced = self._pricer.price(root.duals, cuts, run.objective - root.bound, max_columns)
            self._unlisted_bound = root.bound + priced.bound_on_others
        self._columns = self._columns.plus(priced.columns.take(slice(KEPT_COLUMNS)))
        run.clock.tick()
        return Tree(Master(run, priced.columns, cuts))

    def _solve_root(self) -> MasterSolution:
        """The relaxation over all batches, by column generation and cuts."""
        master = self._root_master = self._root_master or Master(self._run, self._columns)
        while not self._root:
            root = self._generate_columns(master)
            if self._run.proved or not self._cut_rounds or not master.add_violated_cuts(root):
                self._root = root
                break
            self._cut_rounds -= 1
            for _ in range(CUTS_BETWEEN - 1):
                master.add_violated_cuts(master.solve())
        return self._root

    def _generate_columns(self, master: Master) -> MasterSolution:
        """The bound rests on the pricing alone, so it holds although the search's columns may be
        longer than their shortest routes."""
        while True:
            root = master.solve()
            priced = self._pricer.price(
                root.duals, root.cuts, -master.tolerance, COLUMNS_PER_PRICING, MAX_ROUTES
            )
            bound = root.value + self._problem.count * min(priced.bound_on_all, 0)
            self._run.raise_bound(bound)
            master.add_columns(priced.columns)
            self._columns = self._columns.plus(priced.columns)
            self._run.clock.tick()
            # HiGHS would ignore a new column that is no more negative than those it ignores now.
            noise = max(master.tolerance, -root.reduced_costs.min(initial=0))
            if priced.bound_on_all >= -2 * noise or self._run.proved:
                return root._replace(bound=bound)
