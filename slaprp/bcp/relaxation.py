"""The bound of one node, by column and cut generation."""

from collections.abc import Callable

import numpy as np

from slaprp.bcp.cuts import CutPool
from slaprp.bcp.domain import out_of_range, pick_range
from slaprp.bcp.master import Duals, Fractional, Master
from slaprp.bcp.node import Node
from slaprp.bcp.pricing import Priced, Pricer
from slaprp.bcp.ascent import Ascent
from slaprp.bcp.settings import Settings
from slaprp.layout import Floats, Ints
from slaprp.matching import match
from slaprp.search import Search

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
        self._node, self._improved = node, improved
        if node.depth == 0 and self._settings.ascent:
            with self._search.timed("pricing"):
                ascent = Ascent(
                    self._search, self.master, self._pricer, node, self._pool.first_cuts()
                )
                ascent.run(self._settings.fixing, improved)
        if self._hopeless or not self._load():
            return None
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

    def _generate_columns(self) -> Fractional | None:
        search, master = self._search, self.master
        best: Priced | None = None
        while True:
            with search.timed("lp"):
                point = master.solve()
            with search.timed("pricing"):
                routes, lengths, best = self._price(point.duals, best)
            if self._hopeless:
                return None
            if len(routes) and not self._good_enough(point, best.bound):
                with search.timed("lp"):
                    master.add_routes(routes, lengths)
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
        if settings.cuts == "none":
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
        return self._restrict()

    def _load(self) -> bool:
        node, master = self._node, self.master
        with self._search.timed("lp"):
            master.load(node.snapshot)
            present = (node.visits[:, None] == master.rows).all(axis=2).any(axis=1)
            if not present.all():
                master.add_rows(node.visits[~present])
        return self._restrict()

    def _restrict(self) -> bool:
        """Bring the master into line with the domain, unless the SKUs do not fit in it."""
        problem, master, domain = self._search.problem, self.master, self._node.domain
        if not match(domain, problem.room, self._matched):
            return False
        self._picks = pick_range(domain, problem.room, problem.demand)
        with self._search.timed("lp"):
            master.close(domain, out_of_range(master.routes, self._picks))
        return True

    @property
    def _hopeless(self) -> bool:
        return not self._plain and self._node.bound > self._search.cutoff
