"""The dual ascent: column generation and cuts on a master that a first-order method solves.

The master is so degenerate that the simplex method needs thousands of pivots at each node, and its
duals jump between extreme points. A few dozen iterations of `primal_dual` give duals that are only
nearly optimal, but steady, so that a few rounds of pricing bound a node. Any duals give a valid
bound, so nothing is lost but a little of its strength.
"""

from collections.abc import Callable

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.solvers.bcp.ascent_master import Iterate, leaders_of, program_of
from slaprp.solvers.bcp.node import Node, Snapshot, plan_routes
from slaprp.solvers.bcp.picks import out_of_range, pick_range
from slaprp.solvers.bcp.pricing import TYPICAL_COST, Pricer, PricingResult
from slaprp.solvers.bcp.primal_dual import Means, iterate
from slaprp.solvers.bcp.rows import AT, LINK, ORDER, SKU, VISIT, Duals, MasterSolution, are_new
from slaprp.solvers.run import SolverRun
from slaprp.solvers.symmetry import sku_classes

ITERATIONS = 40  # between two pricings; more give better duals for the columns at hand
DUAL_SCALE = 0.04  # of a typical route's length; more moves the duals faster, and the shares slower
FIRST_STEP = 0.3
MIN_ROUNDS, MAX_ROUNDS = 2, 6  # of pricing at a node; more give fewer nodes, and dearer ones
HOPE = 1.5  # a node goes on only if this many times the last round's gain would prune it
WIDTH = 200  # labels on a level; wider pricing gives better bounds, and fewer rounds a second
NEW_ROUTES, SPARE_ROUTES = 10, 25  # for each order; more save rounds, and slow each iteration
DUST = 1e-3  # a smaller share or weight is a remnant of earlier iterations
SLACK = 0.05  # a cut with no dual leaves the master when it is this slack
MIN_DUAL = 1e-3  # of a typical route's length; a smaller mean dual counts as none

Separate = Callable[[Node, MasterSolution, Ints, Ints], Ints]


class Ascent:
    """`separate` takes a node, a solution, the master's rows and the leaders, and returns cuts."""

    def __init__(self, run: SolverRun, pricer: Pricer, separate: Separate) -> None:
        self._run, self._problem, self._pricer, self._separate = run, run.problem, pricer, separate
        self._classes, self._typical = sku_classes(run.problem), TYPICAL_COST * pricer.unit

    def solve(self, node: Node, plan: Ints) -> tuple[MasterSolution, PricingResult] | None:
        """Raise the node's bound by a few rounds, and leave its master in `node.start`. Returns an
        estimate of the master's optimum and the best pricing, or None if the node is pruned. `plan`
        must fit the node's domain."""
        run, problem = self._run, self._problem
        is_cold = node.starts_cold
        self._leaders = leaders = leaders_of(node.domain, self._classes)
        is_leader = leaders == np.arange(len(leaders))
        self._placements = np.argwhere(node.domain & is_leader[:, None]).copy()
        self._picks = pick_range(node.domain, problem.room, problem.demand)
        master, best, previous = self._load(node, plan), None, -np.inf
        for rounds in range(1, MAX_ROUNDS + 1):
            with run.timed("ascent"):
                master, means, solution = self._improve(master)
            with run.timed("pricing"):
                inputs = node, self._picks, master.rows, solution.duals, solution.value, leaders
                priced = self._pricer.price(*inputs, (WIDTH,), NEW_ROUTES)
            node.work.update(ascent_iterations=ITERATIONS, columns=len(priced.routes))
            if node.bound > run.cutoff:
                return None
            best = priced if best is None or priced.bound > best.bound else best
            # More columns can only lower the master's value, and more iterations raise it.
            reach = solution.value + HOPE * max(0.0, priced.bound - previous)
            is_hopeless = not is_cold and rounds >= MIN_ROUNDS and reach < run.cutoff
            cuts, previous = master.rows[:0], priced.bound
            if not is_hopeless:
                with run.timed("separation"):
                    cuts = self._separate(node, solution, master.rows, leaders)
            node.start = master = self._renewed(master, means, priced, cuts)
            if is_hopeless:
                break
        assert best is not None
        return solution._replace(value=(solution.value + priced.bound) / 2), best

    def _load(self, node: Node, plan: Ints) -> Iterate:
        """The node's first master: what the node allows of `node.start`, and the plan's routes."""
        problem, start, size = self._problem, node.start, self._problem.layout.size
        if isinstance(start, Snapshot):
            weights, duals = np.ones(len(start.routes)), np.zeros(size + len(start.rows))
            shares = np.eye(size)[plan]
            start = Iterate(*start[:2], weights, start.rows, duals, shares, FIRST_STEP)
        rows, kinds = start.rows.copy(), start.rows[:, SKU]
        rows[kinds >= 0, SKU] = self._leaders[kinds[kinds >= 0]]
        is_live = kinds != LINK
        is_live[~is_live] = self._picks.upper[rows[~is_live, ORDER], rows[~is_live, AT]] > 0
        visits = node.visits[are_new(node.visits, rows, len(problem.orders))]
        allowed = np.flatnonzero(~out_of_range(start.routes, self._picks))
        start = start._replace(rows=rows)
        return _changed(start, allowed, plan_routes(problem, plan), is_live, visits)

    def _improve(self, master: Iterate) -> tuple[Iterate, Means, MasterSolution]:
        problem, placements, leaders = self._problem, self._placements, self._leaders
        size, orders, count = problem.layout.size, len(problem.orders), len(master.routes)
        own_cuts, own_entries = self._pricer.own_cuts, np.empty((0, 3))
        if own_cuts:
            of_routes = own_cuts.route_entries(master.routes, master.lengths, master.rows)
            of_placements = own_cuts.placement_entries(placements, master.rows, leaders)
            own_entries = np.concatenate([of_routes, of_placements + np.array([count, 0, 0])])
        scale = DUAL_SCALE * self._typical
        program = program_of(
            master, placements, leaders, problem.demand, problem.room, own_entries, scale
        )
        if own_cuts:
            program.lower[size:] += own_cuts.lower(master.rows)
        point, duals = np.append(master.weights, master.shares[*placements.T]), master.duals.copy()
        means = iterate(program, point, duals, master.step, ITERATIONS)
        shares = self._by_sku(point[count:])
        master = master._replace(weights=point[:count], duals=duals, shares=shares, step=means.step)

        mean = means.columns * (means.columns > DUST)
        used = np.flatnonzero(mean[:count])
        return (
            master,
            means,
            MasterSolution(
                problem.constant + program.lower @ means.duals + means.minima.sum(),
                self._by_sku(mean[count:]),
                master.routes[used],
                master.lengths[used],
                mean[used],
                False,
                Duals(means.duals[:size], means.minima[:orders], means.duals[size:]),
            ),
        )

    def _by_sku(self, values: Floats) -> Floats:
        """From the values of the leaders' placements to each SKU's shares."""
        shares = np.zeros((len(self._leaders), self._problem.layout.size))
        shares[*self._placements.T] = values
        return shares[self._leaders]

    def _renewed(self, master: Iterate, means: Means, priced: PricingResult, cuts: Ints) -> Iterate:
        """The master with the new routes and cuts, and without those that it has no use for."""
        size, is_used = self._problem.layout.size, master.weights > 0
        costs = means.reduced_costs[: len(is_used)] - means.minima[master.routes[:, ORDER]]
        costs[is_used] = -1
        kept = np.argsort(costs)[: max(SPARE_ROUTES * len(self._problem.orders), is_used.sum())]
        has_dual = (master.duals > 0) | (means.duals > MIN_DUAL * self._typical)
        is_needed = (has_dual | (means.slacks < SLACK))[size:]
        is_needed |= (master.rows[:, SKU] == LINK) | (master.rows[:, SKU] == VISIT)
        return _changed(master, kept, (priced.routes, priced.lengths), is_needed, cuts)


def _changed(
    master: Iterate, kept: Ints, new: tuple[Ints, Floats], keeps_row: Ints, new_rows: Ints
) -> Iterate:
    """The master with the `kept` and the `new` routes, and with the marked rows and `new_rows`."""
    routes = np.concatenate([master.routes, new[0]])
    chosen = np.append(kept, np.arange(len(master.routes), len(routes)))
    chosen = chosen[np.argsort(routes[chosen, ORDER], kind="stable")]
    size = master.shares.shape[1]
    return master._replace(
        routes=routes[chosen],
        lengths=np.concatenate([master.lengths, new[1]])[chosen],
        weights=np.concatenate([master.weights, np.zeros(len(new[1]))])[chosen],
        rows=np.concatenate([master.rows[keeps_row], new_rows]),
        duals=np.concatenate(
            [master.duals[:size], master.duals[size:][keeps_row], np.zeros(len(new_rows))]
        ),
    )
