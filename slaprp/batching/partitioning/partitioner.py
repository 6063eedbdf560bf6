"""The uses of set partitioning. Each goes on, when it is next given time, from where it was."""

import math

import numpy as np

from slaprp.batching.incumbent import Incumbent
from slaprp.batching.partitioning.branching import Tree
from slaprp.batching.partitioning.columns import Columns, least
from slaprp.batching.partitioning.diving import Dives
from slaprp.batching.partitioning.master import Master, Relaxation
from slaprp.batching.partitioning.pricing import Pricing
from slaprp.batching.pool import Pool
from slaprp.layout import Ints
from slaprp.routing import order_unions

# Columns, by least reduced cost. More hold better partitions, and make each node slower.
KEPT, RECOMBINED = 30_000, 10_000  # from one round to the next, and for a tree
FIRST_LISTED, MOST_LISTED, LIST_GROWTH = 10_000, 640_000, 8  # for a proof
LISTED_PER_SECOND = 20_000  # of the search so far; nothing stops the setting up of a longer list
MOST_ENTRIES = 20_000_000  # in such a list; each takes some 30 bytes
PRICED = 500  # columns from one pricing; more need fewer of them, and prune less in each
PATIENCE = 300_000  # routes after which a pricing may stop early; it then gives no bound
# Rounds of cuts after which columns are priced again, and rounds of cuts in each of those. More
# raise the bound and shorten the list for a proof, but slow the pricing.
ROOT_ROUNDS, CUTS_BETWEEN = 3, 2
FEW_BATCHES = 20_000  # where routes are slow, so few are measured once and for all


class Partitioner:
    def __init__(self, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self._incumbent, self._problem, self._rng = incumbent, incumbent.problem, rng
        self._columns = Columns.of(self._problem.count, np.arange(0), np.arange(1), np.empty(0))
        self._pricing = Pricing(self._problem)
        self._relaxed: Relaxation | None = None  # over the batches met
        self._root_master: Master | None = None
        self._cut_rounds = ROOT_ROUNDS
        self._root: Relaxation | None = None  # over all batches that fit
        self._dives: Dives | None = None
        self._tree: Tree | None = None
        self._listed, self._unlisted_bound = FIRST_LISTED, -math.inf
        self.has_given_up = self._problem.stop_limit is not None

    @property
    def is_exhaustive(self) -> bool:
        """Whether the proof's tree holds every partition that is shorter than the incumbent."""
        return self._tree is not None and self._unlisted_bound > self._incumbent.cutoff

    def recombine(self, pool: Pool) -> None:
        """Look for the best partition into the batches met so far, these among them."""
        if self.is_exhaustive or self._incumbent.is_done:
            return
        count = pool.size[0]
        met = pool.members, pool.start[: count + 1], pool.lengths[:count]
        self._columns = self._columns.plus(Columns.of(self._problem.count, *met)).distinct()
        master = Master(self._incumbent, self._columns)
        self._relaxed = master.solve()
        reduced_costs = self._relaxed.reduced_costs
        self._columns = self._columns.take(least(reduced_costs, KEPT))
        is_chosen = np.zeros(len(reduced_costs), np.bool_)
        is_chosen[least(reduced_costs, RECOMBINED)] = True
        master.keep_columns(is_chosen)
        Tree(master).run()

    @property
    def can_dive(self) -> bool:
        """Dives start from the batches met, and an exhaustive tree does their work."""
        return self._relaxed is not None and not (self.is_exhaustive or self._problem.stop_limit)

    def dived(self) -> Ints:
        """Batches close to the LP solution of a dive's next step."""
        if not self._dives or self._dives.is_crowded:
            self._dives = Dives(Master(self._incumbent, self._columns), self._pricing, self._rng)
        return self._round(self._dives.step())

    def rounded(self) -> Ints:
        """Batches close to the latest LP solution, or else the best. The LP is good at choosing
        the kinds of tour to walk, which a search by small steps finds hard to change."""
        return self._round(self._relaxed) if self._relaxed else self._incumbent.batch_of

    def _round(self, solved: Relaxation) -> Ints:
        members, shares = solved.members > 0, solved.shares
        batch_of, is_left = np.arange(self._problem.count), np.ones(self._problem.count, np.bool_)
        weights = shares * self._rng.uniform(0.5, 1, len(shares))
        while (left := members & is_left).any():
            taken = left[(weights * (left.sum(axis=1) / members.sum(axis=1)) ** 3).argmax()]
            batch_of[taken], is_left[taken] = taken.argmax(), False
        return batch_of

    def prove(self) -> None:
        """Look for the best partition into the batches that can be part of one shorter than the
        incumbent. If they are too many, take the most promising first."""
        while not (self.has_given_up or self._incumbent.is_done):
            tree = self._tree = self._tree or self._new_tree()
            try:
                tree.run()
            finally:
                self._incumbent.raise_bound(min(tree.bound, self._unlisted_bound))
            self._tree, self._listed = None, LIST_GROWTH * self._listed
            is_too_long = self._listed > min(MOST_LISTED, MOST_ENTRIES / self._problem.most_orders)
            self.has_given_up = is_too_long or self._unlisted_bound > self._incumbent.cutoff

    def _new_tree(self) -> Tree:
        problem, incumbent, cuts = self._problem, self._incumbent, []
        sizes = range(1, problem.most_orders + 1)
        batches = sum(math.comb(problem.count, size) for size in sizes)  # at most
        if batches <= FEW_BATCHES and problem.orders.table.kind != order_unions.BITS:
            priced = self._pricing.run(np.zeros(problem.count + 1), [], math.inf, batches + 1)
            self._unlisted_bound = priced.others
        else:
            root = self._solve_root()
            affordable = max(FIRST_LISTED, int(LISTED_PER_SECOND * incumbent.clock.seconds))
            self._listed = min(self._listed, affordable)
            cuts, most = root.cuts, min(self._listed, batches + 1)
            priced = self._pricing.run(root.duals, cuts, incumbent.length - root.bound, most)
            self._unlisted_bound = root.bound + priced.others
        self._columns = self._columns.plus(priced.columns.take(slice(KEPT)))
        incumbent.tick()
        return Tree(Master(incumbent, priced.columns, cuts))

    def _solve_root(self) -> Relaxation:
        """The relaxation over all batches, by column generation and cuts."""
        master = self._root_master = self._root_master or Master(self._incumbent, self._columns)
        while not self._root:
            root = self._generate_columns(master)
            if self._incumbent.proved or not self._cut_rounds or not master.tighten(root):
                self._root = root
                break
            self._cut_rounds -= 1
            for _ in range(CUTS_BETWEEN - 1):
                master.tighten(master.solve())
        return self._root

    def _generate_columns(self, master: Master) -> Relaxation:
        """The bound rests on the pricing alone, so it holds although the search's columns may be
        longer than their shortest routes."""
        while True:
            root = master.solve()
            priced = self._pricing.run(root.duals, root.cuts, -master.noise, PRICED, PATIENCE)
            bound = root.value + self._problem.count * min(priced.lowest, 0)
            self._incumbent.raise_bound(bound)
            master.add_columns(priced.columns)
            self._columns = self._columns.plus(priced.columns)
            self._incumbent.tick()
            # What the LP leaves negative among its own columns, it would leave among new ones.
            noise = max(master.noise, -root.reduced_costs.min(initial=0))
            if priced.lowest >= -2 * noise or self._incumbent.proved:
                return root._replace(bound=bound)
