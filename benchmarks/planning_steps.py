"""The plan and its first steps in a full warehouse that is stored at random, with bins of one SKU.

The plan's length is given as a ratio to that of a long plain annealing, and the saving of the first
100 steps as a ratio to that of the best 50 swaps, chosen greedily among all pairs.
"""

import argparse
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np

import slaprp
from slaprp import Layout
from slaprp.kernels import inlined, kernel
from slaprp.layout import Ints
from slaprp.planning.comparison import PLAN, TODAY
from slaprp.planning.example import write_order_lines
from slaprp.routing import Router
from slaprp.routing.lengths.measure import route_lengths
from slaprp.routing.move_costs.ejections import OrderLines
from slaprp.routing.move_costs.moves import make_move, track_routes, try_move
from slaprp.routing.move_costs.routes import TrackedRoutes

WAREHOUSES = {  # each with its number of order lines
    "small": (Layout(8, 15, 3, capacity=1), 3_000),
    "medium": (Layout(16, 25, 3, capacity=1), 8_000),
    "sparse": (Layout(20, 30, 3, capacity=1), 2_500),
    "large": (Layout(25, 40, 3, capacity=1), 20_000),
}
SWAPS = 50
# Plain annealing cools between these shares of the mean change by a random swap.
HOT, COLD = 0.5, 0.002


class Swaps:
    """The baselines. They share with the search only the cost of moving one stop of a route."""

    def __init__(self, router: Router, lines: OrderLines, location: Ints) -> None:
        self._router, self._lines = router, lines
        lengths = route_lengths(router.data, location[lines.skus], lines.sku_start)
        self._routes = track_routes(
            router, location[lines.skus], lines.sku_start, lengths, np.ones(len(lengths))
        )
        self._rank, self._marks = self._routes.ranking.rank[location], np.zeros(len(lengths), int)

    @property
    def length(self) -> float:
        location = self._routes.ranking.location[self._rank]
        stops, start = location[self._lines.skus], self._lines.sku_start
        return float(route_lengths(self._router.data, stops, start).sum())

    def greedily(self, count: int) -> "Swaps":
        pairs = np.column_stack(np.triu_indices(len(self._rank), 1))
        for _ in range(count):
            best = self._try(pairs, np.full(len(pairs), -np.inf)).argmin()
            self._try(pairs[best : best + 1], np.zeros(1))
        return self

    def annealed(self, swaps: int, rng: np.random.Generator, stages: int = 200) -> "Swaps":
        def pairs() -> Ints:
            return rng.integers(len(self._rank), size=(swaps // stages, 2))

        typical = abs(self._try(pairs(), np.full(swaps // stages, -np.inf))).mean()
        for temperature in [*np.geomspace(HOT * typical, COLD * typical, stages), 0]:
            self._try(pairs(), temperature * rng.exponential(size=swaps // stages))
        return self

    def _try(self, pairs: Ints, thresholds: np.ndarray) -> np.ndarray:
        _try_swaps(self._routes, self._lines, self._rank, self._marks, pairs, thresholds)
        return thresholds


@kernel(allocates=False)
def _try_swaps(
    routes: TrackedRoutes,
    lines: OrderLines,
    rank: Ints,
    marks: Ints,
    pairs: Ints,
    thresholds: np.ndarray,
) -> None:
    """Make each swap that adds less than its threshold. What it adds overwrites the threshold."""
    for row in range(len(pairs)):
        pair, added = (pairs[row, 0], pairs[row, 1]), 0.0
        _mark(lines, marks, pair, +1)  # an order with both SKUs keeps its stops
        for side in range(2):
            for line in range(lines.order_start[pair[side]], lines.order_start[pair[side] + 1]):
                order = lines.orders[line]
                if marks[order] == 1:
                    added += try_move(routes, order, rank[pair[side]], rank[pair[1 - side]])
        if added < thresholds[row]:
            for side in range(2):
                for line in range(lines.order_start[pair[side]], lines.order_start[pair[side] + 1]):
                    order = lines.orders[line]
                    if marks[order] == 1:
                        make_move(routes, order, rank[pair[side]], rank[pair[1 - side]])
            rank[pair[0]], rank[pair[1]] = rank[pair[1]], rank[pair[0]]
        _mark(lines, marks, pair, -1)
        thresholds[row] = added


@inlined
def _mark(lines: OrderLines, marks: Ints, pair: tuple[int, int], count: int) -> None:
    for sku in pair:
        for line in range(lines.order_start[sku], lines.order_start[sku + 1]):
            marks[lines.orders[line]] += count


def stored_at_random(name: str, seed: int) -> tuple[Layout, list[list[str]], list[str], Ints]:
    """The layout, the orders, all SKUs, and the location of each."""
    layout, lines = WAREHOUSES[name]
    with tempfile.TemporaryDirectory() as folder:
        write_order_lines(file := Path(folder, "orders.csv"), layout.size, lines, seed)
        orders = [list(order) for order in slaprp.read_orders(file)]
    skus = sorted({sku for order in orders for sku in order})
    skus += [f"idle {number}" for number in range(layout.size - len(skus))]
    return layout, orders, skus, np.random.default_rng(seed).permutation(layout.size)


def measure(name: str, policy: str, arguments: argparse.Namespace) -> str:
    layout, orders, skus, location = stored_at_random(name, arguments.seed)
    today = dict(zip(skus, map(layout.name, location), strict=True))
    proposal = slaprp.plan(orders, layout, policy, today=today, holdout=0, seed=arguments.seed)
    plan, before = proposal.candidates[PLAN], proposal.candidates[TODAY].fitted
    first = max(point.fitted for point in proposal.curve if point.moves <= 2 * SWAPS)

    start = Router(layout, policy), OrderLines.of(orders, skus), location
    greedy = before - Swaps(*start).greedily(SWAPS).length
    began, rng = time.perf_counter(), np.random.default_rng(arguments.seed)
    annealed = Swaps(*start).annealed(arguments.swaps_per_sku * len(skus), rng).length
    return (
        f"{name}, {policy}: {plan.fitted / annealed:.4f} x plain annealing "
        f"({proposal.seconds:.0f} s and {time.perf_counter() - began:.0f} s); "
        f"first steps {first / greedy:.3f} x greedy; "
        f"{proposal.curve[-1].moves:,} steps for {plan.moves:,} SKUs"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--warehouses", nargs="+", choices=WAREHOUSES, default=list(WAREHOUSES))
    parser.add_argument("--policies", nargs="+", default=["return", "optimal"])
    parser.add_argument("--swaps-per-sku", type=int, default=50_000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    for name, policy in product(arguments.warehouses, arguments.policies):
        print(measure(name, policy, arguments), flush=True)


if __name__ == "__main__":
    main()
