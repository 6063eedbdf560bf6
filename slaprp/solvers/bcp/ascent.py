"""The dual ascent: column generation and cuts on a master that a first-order method solves.

The master is so degenerate that the simplex method needs over a thousand pivots at each node, and
its duals jump between extreme points. A few dozen iterations of `primal_dual` give duals that are
only nearly optimal, but steady, so that a few rounds of pricing bound a node. Any duals give a
valid bound, so nothing is lost but a little of its strength.
"""

from collections.abc import Callable

import numpy as np

from slaprp.layout import Ints
from slaprp.solvers.bcp.ascent_master import Frame, Iterate, changed, leaders_of
from slaprp.solvers.bcp.ascent_round import Round, improve
from slaprp.solvers.bcp.node import Node, Snapshot, plan_routes
from slaprp.solvers.bcp.picks import out_of_range, pick_range
from slaprp.solvers.bcp.pricing import TYPICAL_COST, Pricer, PricingResult
from slaprp.solvers.bcp.rows import AT, LINK, ORDER, SKU, MasterSolution, are_new
from slaprp.solvers.run import SolverRun
from slaprp.solvers.symmetry import sku_classes

ITERATIONS = 50  # between two pricings; more give better duals for the columns at hand
PROBE_ITERATIONS = 40  # for each child of a probed split; more compare the splits better
FIRST_STEP = 0.3  # the step size at a cold start, which the method then adapts
MIN_ROUNDS, MAX_ROUNDS = 2, 6  # of pricing at a node; more give fewer nodes, and dearer ones
# A node gets a further round only if this many times the last round's gain would prune it.
FORECAST_ROUNDS = 1.5
WIDTH = 200  # labels on a level; wider pricing gives better bounds, and fewer rounds a second
NEW_ROUTES = 10  # for each order, from one pricing
NO_OWN_CUTS = np.empty((0, 3)), np.empty(0)

Separate = Callable[[Node, MasterSolution, Ints, Ints], Ints]


class Ascent:
    """`separate` takes a node, a solution, the master's rows and the leaders, and returns cuts.
    Each `plan` must fit its node's domain."""

    def __init__(self, run: SolverRun, pricer: Pricer, separate: Separate) -> None:
        self._run, self._problem, self._pricer, self._separate = run, run.problem, pricer, separate
        self._classes = sku_classes(run.problem)

    def solve(self, node: Node, plan: Ints) -> tuple[MasterSolution, PricingResult] | None:
        """Raise the node's bound by a few rounds, and leave its master in `node.start`. Returns an
        estimate of the master's optimum and the best pricing, or None if the node is pruned."""
        run, is_cold = self._run, node.starts_cold
        master, best, previous = self._load(node, plan), None, -np.inf
        leaders = self._frame.leaders
        for rounds in range(1, MAX_ROUNDS + 1):
            with run.timed("ascent"):
                master, solution, *keeps = self._improve(master, ITERATIONS)
            node.work["ascent_iterations"] += ITERATIONS
            with run.timed("pricing"):
                inputs = node, self._picks, master.rows, solution.duals, solution.value, leaders
                priced = self._pricer.price(*inputs, (WIDTH,), NEW_ROUTES)
            if node.bound > run.cutoff:
                return None
            best = priced if best is None or priced.bound > best.bound else best
            # More columns can only lower the master's value, and more iterations raise it.
            forecast = solution.value + FORECAST_ROUNDS * max(0.0, priced.bound - previous)
            stops_early = not is_cold and rounds >= MIN_ROUNDS and forecast < run.cutoff
            cuts, previous = master.rows[:0], priced.bound
            if not stops_early:
                with run.timed("separation"):
                    cuts = self._separate(node, solution, master.rows, leaders)
            node.start = master = changed(master, *keeps, priced.routes, priced.lengths, cuts)
            node.work["columns"] += len(priced.routes)
            if stops_early:
                break
        assert best is not None
        return solution._replace(value=(solution.value + priced.bound) / 2), best

    def estimate(self, node: Node, plan: Ints) -> float:
        """The value of the node's master without pricing, which is enough to compare splits."""
        with self._run.timed("ascent"):
            return self._improve(self._load(node, plan), PROBE_ITERATIONS).solution.value

    def _load(self, node: Node, plan: Ints) -> Iterate:
        """The node's first master: what the node allows of `node.start`."""
        problem, start, orders = self._problem, node.start, len(self._problem.orders)
        leaders = leaders_of(node.domain, self._classes)
        is_leader = leaders == np.arange(len(leaders))
        placements = np.column_stack(np.nonzero(node.domain & is_leader[:, None]))
        lengths = float(problem.constant), float(TYPICAL_COST * self._pricer.unit)
        self._frame = Frame(problem.demand, problem.room, leaders, placements, *lengths)
        self._picks = pick_range(node.domain, problem.room, problem.demand)
        if isinstance(start, Snapshot):
            shares, weights = np.eye(len(problem.room))[plan], np.ones(len(start.routes))
            duals = np.zeros(len(problem.room) + len(start.rows))
            start = Iterate(*start[:2], weights, start.rows, duals, shares, FIRST_STEP)
        rows, kinds = start.rows.copy(), start.rows[:, SKU]
        rows[:, SKU] = np.where(kinds >= 0, leaders.take(kinds, mode="clip"), kinds)
        is_live = kinds != LINK
        is_live[~is_live] = self._picks.upper[rows[~is_live, ORDER], rows[~is_live, AT]] > 0
        visits = node.visits[are_new(node.visits, rows, orders)]
        is_allowed = ~out_of_range(start.routes, self._picks)
        routes = start.routes[:0], start.lengths[:0]
        if not np.bincount(start.routes[is_allowed, ORDER], minlength=orders).all():
            routes = plan_routes(problem, plan)
        return changed(start._replace(rows=rows), is_allowed, is_live, *routes, visits)

    def _improve(self, master: Iterate, iterations: int) -> Round:
        frame, own = self._frame, NO_OWN_CUTS
        if cuts := self._pricer.own_cuts:
            of_routes = cuts.route_entries(master.routes, master.lengths, master.rows)
            of_placements = cuts.placement_entries(frame.placements, master.rows, frame.leaders)
            of_placements[:, 0] += len(master.routes)
            own = np.concatenate([of_routes, of_placements]), cuts.lower(master.rows)
        return improve(master, frame, *own, iterations)
