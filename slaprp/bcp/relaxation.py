"""The bound of one node, by column and cut generation."""

from collections.abc import Callable

import numpy as np

from slaprp.bcp.ascent import Ascent
from slaprp.bcp.cuts import CutPool
from slaprp.bcp.domain import out_of_range, pick_range
from slaprp.bcp.master import Duals, Fractional, Master
from slaprp.bcp.node import Node
from slaprp.bcp.pricing import Priced, Pricer
from slaprp.bcp.settings import Settings
from slaprp.layout import Floats, Ints
from slaprp.matching import match
from slaprp.search import Search

MANY_ORDERS = 40
CLOSE_GAP = 0.001  # of the objective; the ascent is too coarse to close a gap as small as this
TAIL = 0.6  # the share of a node's gap that early branching leaves to its children


class Relaxation:
    """With `plain`, cuts are generated to the end, and the best plan closes no node."""

    def __init__(self, search: Search, settings: Settings, plain: bool = False) -> None:
        self._search, self._settings, self._plain = search, settings, plain
        self.master = Master(search)
        self._pricer = Pricer(search, self.master, settings.pricing)
        self._pool = CutPool(search, self.master, settings)
        assert search.plan is not None
        self._matched = search.plan.copy()

    def solve(self, node: Node, improved: Callable[[], None]) -> Fractional | None:
        """Raise the node's bound and narrow its domain. Returns None if it holds no better plan."""
        self._node, self._improved, self._loaded = node, improved, False
        estimate = self._ascend()
        if self._hopeless or not self._fits():
            return None
        if estimate and self._needs_no_master(estimate):
            return estimate
        self._known_bound = estimate.value if estimate else -np.inf
        self._load()
        rounds = 0
        while point := self._generate_columns():
            with self._search.timed("separation"):
                cuts = self._separate(point, rounds)
            if not len(cuts):
                return point
            with self._search.timed("lp"):
                # Cuts that left could come back, so only a limited number of rounds drops any.
                self.master.thin(point.duals, cuts=rounds < 20)
                self.master.add_rows(cuts)
            rounds += 1
        return None

    def hand_down(self, point: Fractional) -> None:
        """Leave the node's master in its snapshot, for its children to start from."""
        if self._loaded:
            with self._search.timed("lp"):
                self.master.thin(point.duals, cuts=True)
                self._node.snapshot = self.master.snapshot()

    def _ascend(self) -> Fractional | None:
        """At the root, and at every node whose master is large."""
        node = self._node
        if not self._settings.ascent or (node.depth and not self._is_large) or not self._fits():
            return None
        with self._search.timed("pricing"):
            if node.depth == 0:
                cuts = self._pool.first_cuts()
                self._ascent = Ascent(self._search, self.master, self._pricer, node.snapshot, cuts)
            return self._ascent.run(node, self._matched, self._settings.fixing, self._improved)

    def _needs_no_master(self, estimate: Fractional) -> bool:
        """With many orders an LP costs as much as a dozen nodes, so a clear split comes first."""
        undecided = (estimate.shares.max(axis=1) < 0.9) & (self._node.domain.sum(axis=1) > 1)
        far = self._search.cutoff - estimate.value > CLOSE_GAP * self._search.objective
        return self._settings.early_branching and self._is_large and far and bool(undecided.any())

    @property
    def _is_large(self) -> bool:
        return len(self._search.problem.orders) >= MANY_ORDERS

    def _generate_columns(self) -> Fractional | None:
        search, master = self._search, self.master
        best: Priced | None = None
        added = master.routes[:0]
        while True:
            with search.timed("lp"):
                point = master.solve()
            with search.timed("pricing"):
                routes, lengths, best = self._price(point.duals, best)
            if self._hopeless:
                return None
            # Routes that come twice in a row are within the LP's tolerance, and would come forever.
            new = len(routes) > 0 and not np.array_equal(routes, added)
            if new and not self._good_enough(point, max(best.bound, self._known_bound)):
                with search.timed("lp"):
                    master.add_routes(added := routes, lengths)
            elif not (point.uses_super_column and master.raise_super_costs()):
                return point if self._fix(best) else None

    def _price(self, duals: Duals, best: Priced | None) -> tuple[Ints, Floats, Priced]:
        """Price between the master's duals and the best so far (Wentges), and move towards the
        master's until a route of negative reduced cost appears."""
        master, node, smoothing = self.master, self._node, self._settings.smoothing
        misses = 0
        while True:
            misses += 1
            pull = max(0.0, 1 - misses * (1 - smoothing)) if master.centre and misses < 3 else 0.0
            trial = duals
            if pull and master.centre:
                pairs = zip(master.centre, duals, strict=True)
                trial = Duals(*(pull * old + (1 - pull) * new for old, new in pairs))
            priced = self._pricer.price(master.rows, trial, node.domain, self._picks)
            if best is None or priced.bound > best.bound:
                best, master.centre = priced, trial
                if priced.bound > node.bound:
                    node.bound = priced.bound
                    self._improved()
            useful = master.reduced_costs(priced.routes, priced.lengths, duals) < -master.tolerance
            if useful.any() or not pull or self._hopeless:
                return priced.routes[useful], priced.lengths[useful], best

    def _good_enough(self, point: Fractional, bound: float) -> bool:
        """Whether more columns could neither close the node nor raise its bound by much."""
        if not self._settings.early_branching or point.value > self._search.cutoff:
            return False
        return point.value - bound < TAIL * (self._search.cutoff - bound)

    def _separate(self, point: Fractional, rounds: int) -> Ints:
        settings, node = self._settings, self._node
        # A super column that pricing could not replace meets every cut, so none would take hold.
        if settings.cuts == "none" or point.uses_super_column:
            return np.empty((0, 3), np.int64)
        cuts = self._pool.single_location_cuts(
            point, 1e-6 if self._plain else settings.cut_violation
        )
        if settings.cuts == "all" and (self._plain or rounds < settings.cut_rounds):
            wide = self._pool.wide_cuts(point, separate=node.depth <= settings.cut_depth)
            cuts = np.concatenate([cuts, wide])
        return cuts

    def _fix(self, priced: Priced) -> bool:
        """Rule out the places whose reduced cost exceeds the gap."""
        if not self._settings.fixing:
            return True
        with self._search.timed("pricing"):
            self._node.domain = self._pricer.narrow(priced, self._node.domain, self._picks)
        self._restrict()
        return self._fits()

    def _load(self) -> None:
        node, master = self._node, self.master
        with self._search.timed("lp"):
            master.load(node.snapshot)
            present = (node.visits[:, None] == master.rows).all(axis=2).any(axis=1)
            if not present.all():
                master.add_rows(node.visits[~present])
        self._loaded = True
        self._restrict()

    def _restrict(self) -> None:
        """Bring the master into line with the domain."""
        problem, master, domain = self._search.problem, self.master, self._node.domain
        self._picks = pick_range(domain, problem.room, problem.demand)
        with self._search.timed("lp"):
            master.close(domain, out_of_range(master.routes, self._picks))

    def _fits(self) -> bool:
        return match(self._node.domain, self._search.problem.room, self._matched)

    @property
    def _hopeless(self) -> bool:
        return not self._plain and self._node.bound > self._search.cutoff
