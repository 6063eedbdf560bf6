"""Pricing: new routes for all orders, and the Lagrangian bound that the same duals give.

That bound needs only that the duals are not negative. It holds whatever the master's columns, super
columns or numerical errors, so it is the only bound that the tree uses.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.routing.pricing_walks.graph import RouteGraph, sweep_graph, tour_graph
from slaprp.solvers.bcp.node import Evidence, Node
from slaprp.solvers.bcp.picks import PickRange
from slaprp.solvers.bcp.rows import NO_PICK, SKU, VISIT, Duals, line_prices
from slaprp.solvers.bcp.subproblems import OrderResults, PricingInput, add_detours, price_orders
from slaprp.solvers.run import SolverRun

if TYPE_CHECKING:
    from slaprp.solvers.bcp.own_cuts import OwnCuts

ROUTES_PER_ORDER = 5  # from one pricing; more need fewer iterations, and make each LP larger
WIDTHS = (48, 512, 8_192, 131_072)  # labels on a level; the last is what memory allows
TYPICAL_COST = 10  # of a route in the LP, whose tolerances are absolute
MAX_COST_RANGE = 1_000  # the longest round trip costs at most this many typical routes


class PricingResult(NamedTuple):
    inputs: PricingInput
    routes: Ints  # those of negative reduced cost
    lengths: Floats
    bound: float  # a constant, plus all `order_values`, plus each SKU's lowest price
    order_values: Floats  # as `OrderResults.values`
    prices: Floats  # by SKU and location: what the duals charge for this placement
    evidence: Evidence
    has_long_routes: bool  # whether a user's cuts pay some order for walking further


def pricing_graph(run: SolverRun, pricing: str) -> RouteGraph:
    problem, layout = run.problem, run.problem.layout
    # The shortest tour in several blocks has too many states for the acyclic graph to pay.
    if problem.policy == "optimal" and (pricing == "elementary" or layout.blocks != 1):
        return tour_graph(layout.distances)
    return sweep_graph(problem.router, run.tick)


class Pricer:
    """`on_round` is called after each pricing, with the node and the master's value.

    Attributes:
        unit: The length that costs 1 in the LP.
        tolerance: A reduced cost must be below minus this for HiGHS to take the column.
        own_cuts: A user's cuts, or `None`.
    """

    def __init__(
        self,
        run: SolverRun,
        graph: RouteGraph,
        on_round: Callable[[Node, float], None],
        own_cuts: "OwnCuts | None" = None,
    ) -> None:
        self._run, self._graph, self._on_round, self.own_cuts = run, graph, on_round, own_cuts
        problem = run.problem
        typical = (run.objective - problem.constant) / problem.demand.weights.sum()
        self.unit = max(typical, problem.round_trips.max() / MAX_COST_RANGE) / TYPICAL_COST or 1.0
        self.tolerance = 2e-7 * self.unit
        self._each_for_itself = np.arange(len(problem.skus))

    def price(
        self,
        node: Node,
        picks: PickRange,
        rows: Ints,
        duals: Duals,
        value: float,
        leaders: Ints | None = None,
        widths: Sequence[int] = (),
        count: int = ROUTES_PER_ORDER,
    ) -> PricingResult:
        """Find up to `count` routes for each order, and raise the node's bound to the Lagrangian
        bound of `duals`. Label setting gets the next of the `widths` only if it has found no route
        at all. `value` is the master's, and `leaders` are those of an ascent's master."""
        problem, orders = self._run.problem, len(self._run.problem.orders)
        leaders = self._each_for_itself if leaders is None else leaders
        of_lines, prices = line_prices(rows, duals, problem.demand, leaders, node.domain)
        constant = duals.rows @ (rows[:, SKU] == VISIT) - duals.capacity @ problem.room
        inputs = PricingInput(self._graph, problem.demand, picks, rows, duals)
        if charges := self.own_cuts and self.own_cuts.charges(inputs, leaders):
            inputs, prices = charges.inputs, prices - charges.of_placements
            constant += charges.constant
        routes, lengths, values, exact = results = OrderResults(
            routes=np.full((orders, count, 1 + problem.max_picks), NO_PICK),
            lengths=np.full((orders, count), np.inf),
            values=np.full(orders, -np.inf),
            exact=np.zeros(orders, np.bool_),
        )
        for width in widths or WIDTHS:
            price_orders(inputs, problem.router.data, self.tolerance, width, results)
            self._run.tick()
            if np.isfinite(lengths).any() or exact.all():
                break
        has_long_routes = bool(charges and charges.price_long_routes(results, self.tolerance))
        bound = float(problem.constant + constant + values.sum() + prices.min(axis=1).sum())
        evidence = Evidence(bound, duals.capacity, of_lines, node.domain)
        if bound > node.bound:
            node.best_prices, node.bound = evidence, bound
        self._on_round(node, value)
        new = np.isfinite(lengths)
        return PricingResult(
            inputs, routes[new], lengths[new], bound, values, prices, evidence, has_long_routes
        )

    def fix_by_reduced_cost(self, node: Node, priced: PricingResult) -> None:
        """Remove from the node's domain each placement that lifts the bound above the cutoff."""
        if not np.isfinite(priced.bound):
            return
        bounds = priced.bound + priced.prices - priced.prices.min(axis=1, keepdims=True)
        if not priced.has_long_routes:  # whose values do not come from label setting
            add_detours(priced.inputs, priced.order_values, bounds)
        self._run.tick()
        # A SKU with one location left causes no detour, because every route picks it already.
        is_open = node.domain.sum(axis=1, keepdims=True) > 1
        if (dropped := node.domain & (bounds > self._run.cutoff) & is_open).any():
            node.fixings.append(priced.evidence._replace(dropped=dropped))
            node.domain = node.domain & ~dropped
