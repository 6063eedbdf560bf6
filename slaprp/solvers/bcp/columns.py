"""Column generation on the master of one node."""

from collections.abc import Callable

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.solvers.bcp.domain import out_of_range, pick_range
from slaprp.solvers.bcp.master import Duals, Fractional, Master
from slaprp.solvers.bcp.node import Node
from slaprp.solvers.bcp.pricing import Priced, Pricer
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.run import SolverRun

TAIL = 0.6  # the share of a node's gap that early branching leaves to its children
SMOOTHED_TRIES = 2  # without a new route, before the master's own duals are priced


class ColumnGeneration:
    """Loads the node into `master`. A bound above `cutoff` closes the node, and `improved` is
    called whenever its bound rises."""

    def __init__(
        self,
        run: SolverRun,
        settings: Settings,
        master: Master,
        pricer: Pricer,
        node: Node,
        cutoff: float,
        improved: Callable[[], None],
    ) -> None:
        self._run, self._settings, self._master, self._pricer = run, settings, master, pricer
        self._node, self._cutoff, self._improved = node, cutoff, improved
        with run.timed("lp"):
            master.load(node.snapshot)
            present = (node.visits[:, None] == master.rows).all(axis=2).any(axis=1)
            if not present.all():
                master.add_rows(node.visits[~present])
        self._restrict()

    def run(self, known_bound: float) -> Fractional | None:
        """The master's optimum, or None once the node is closed. `known_bound`, from an ascent,
        lets early branching stop sooner."""
        run, master = self._run, self._master
        best: Priced | None = None
        added = master.routes[:0]
        while True:
            with run.timed("lp"):
                point = master.solve()
            with run.timed("pricing"):
                routes, lengths, best = self._price(point.duals, best)
            if self._node.bound > self._cutoff:
                return None
            # Routes that come twice in a row are within the LP's tolerance, and would come forever.
            new = len(routes) > 0 and not np.array_equal(routes, added)
            if new and not self._good_enough(point, max(best.bound, known_bound)):
                with run.timed("lp"):
                    master.add_routes(added := routes, lengths)
            elif not (point.uses_super_column and master.raise_super_costs()):
                self._fix(best)
                return point

    def _price(self, duals: Duals, best: Priced | None) -> tuple[Ints, Floats, Priced]:
        """Price between the master's duals and the best so far (Wentges), and move towards the
        master's until a route of negative reduced cost appears."""
        master, node, smoothing = self._master, self._node, self._settings.smoothing
        misses = 0
        while True:
            misses += 1
            smooths = master.centre and misses <= SMOOTHED_TRIES
            pull = max(0.0, 1 - misses * (1 - smoothing)) if smooths else 0.0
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
            if useful.any() or not pull or node.bound > self._cutoff:
                return priced.routes[useful], priced.lengths[useful], best

    def _good_enough(self, point: Fractional, bound: float) -> bool:
        """Whether more columns could neither close the node nor raise its bound by much."""
        if not self._settings.early_branching or point.value > self._cutoff:
            return False
        return point.value - bound < TAIL * (self._cutoff - bound)

    def _fix(self, priced: Priced) -> None:
        """Rule out the places whose reduced cost exceeds the gap."""
        if self._settings.fixing:
            with self._run.timed("pricing"):
                self._node.domain = self._pricer.narrow(priced, self._node.domain, self._picks)
            self._restrict()

    def _restrict(self) -> None:
        """Bring the master into line with the domain."""
        problem, master, domain = self._run.problem, self._master, self._node.domain
        self._picks = pick_range(domain, problem.room, problem.demand)
        with self._run.timed("lp"):
            master.close(domain, out_of_range(master.routes, self._picks))
