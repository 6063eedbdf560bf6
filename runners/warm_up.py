"""Tiny problems that together call every kernel, so that solving them compiles all of slaprp.

A kernel is compiled for the types of its arguments, which only a real call can tell.
"""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import slaprp
from slaprp import Instance, Layout, MatrixLayout, generate
from slaprp.routing.data import round_trips
from slaprp.routing.matrix_tours.quick import quick_tour
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.arrangement import arrange_exactly
from slaprp.solvers.aisles.model import TABLE_WIDTHS, WIDTHS
from slaprp.solvers.aisles.solver import MAX_ORDER_SIZE
from slaprp.solvers.problem import Problem

Example = Callable[[], object]

# Local search has a variant of its kernels for each of these layouts and policies.
ONE_BLOCK, MANY_BLOCKS = Layout(3, 4), Layout(3, 3, blocks=4)
LOCAL_SEARCHES = [(ONE_BLOCK, "optimal"), (ONE_BLOCK, "return"), (MANY_BLOCKS, "optimal")]
NEEDS_BRANCHING = generate.silva(orders=9)
ORDERS = generate.silva(aisles=3, bays=4, orders=8, order_size=3).orders


def _solve(solver: str, layout: Layout, policy: str, **settings: Any) -> None:
    slaprp.solve(Instance(layout, ORDERS), policy, solver, **settings)


def _search_aisles(order_size: int, skus_in_aisle: int) -> None:
    """Aisle search is compiled for the length of the orders and for what an aisle holds."""
    skus = [str(number) for number in range(max(order_size, skus_in_aisle) + 1)]
    orders = [skus[first : first + order_size] for first in range(0, len(skus), order_size)]
    layout = Layout(len(skus) // skus_in_aisle + 1, skus_in_aisle, capacity=1)
    slaprp.solve(Instance(layout, orders), "return", "aisles", 2, first_plan=False)


def _arrange_from_the_back() -> None:
    """No small search is sure to reach a leaf in which an order comes from the back."""
    problem = Problem(Instance(Layout(1, 2), [["A"]]), "optimal")
    arrange_exactly(problem, np.zeros(1, np.int64), np.array([[Service.BACK]]))


def _verify(solver: str) -> None:
    instance = generate.silva(orders=4)
    with tempfile.TemporaryDirectory() as folder:
        slaprp.solve(instance, "return", solver, proof=(proof := Path(folder) / "proof"))
        slaprp.verify(instance, proof)


def _route_in_many_blocks() -> None:
    locations = range(MANY_BLOCKS.size)
    plan = {str(location): MANY_BLOCKS.name(location) for location in locations}
    for policy in ("optimal", "s_shape"):
        slaprp.routes(Instance(MANY_BLOCKS, [list(plan), list(plan)[:2]]), plan, policy)


def _route_on_real_floors() -> None:
    one_way, with_end = Layout(5, 1, blocks=4, one_way=True), Layout(3, 4, end_aisle=3)
    for layout, policy in ((one_way, "optimal"), (one_way, "s_shape"), (with_end, "return")):
        slaprp.route(layout, [[layout.name(at)] for at in range(layout.size)], policy)
    round_trips(with_end)
    quick_tour(ONE_BLOCK.distances.copy())
    # So many options need the bounds of `routing.scattered.relaxation`.
    wide = Layout(20, 30)
    options = np.random.default_rng(0).integers(wide.size, size=(30, 10))
    slaprp.route(wide, [map(wide.name, line) for line in options])


def _route_on_a_matrix() -> None:
    points = np.random.default_rng(0).random((41, 2))
    names = [str(number) for number in range(len(points) - 1)]
    layout = MatrixLayout(names, np.linalg.norm(points[:, None] - points, axis=2))
    slaprp.routes(Instance(layout, [names, names[:3]]), {name: name for name in names})


def _batch() -> None:
    instance = generate.silva(aisles=6, bays=5, orders=14, order_size=3)
    slaprp.batch(instance, slaprp.solve(instance, solver="random").assignment, 3, time_limit=None)


def _plan(layout: Layout | MatrixLayout, policy: str, cart: int | None = None) -> None:
    today = slaprp.solve(Instance(layout, ORDERS), policy, "random").assignment
    slaprp.plan(ORDERS, layout, policy, today=today, cart=cart)


def _plan_for_levels() -> None:
    bins = [slaprp.Bin(f"level {level}", (1, 1), level=level) for level in (1, 2)]
    rates = slaprp.Rates(walking_speed=1, level_seconds=(9, 1))
    slaprp.plan([["A"]], ONE_BLOCK, "return", bins=bins, rates=rates)


def _plan_for_carts_on_a_matrix() -> None:
    names = [str(location) for location in range(ONE_BLOCK.size)]
    _plan(MatrixLayout(names, ONE_BLOCK.distances), "optimal", cart=2)


# Each pair of widths that an instance can need. Neighbours differ in `width`, because examples of
# one width share most kernels, and would wait for each other.
AISLE_SHAPES = [
    (min(width - 1, MAX_ORDER_SIZE), table_width - 1)
    for table_width in TABLE_WIDTHS
    for width in WIDTHS
    if table_width <= width and (width <= MAX_ORDER_SIZE + 1 or table_width == width)
]

# By the part of slaprp that they compile. Examples are solved side by side, the slowest first.
EXAMPLES: dict[str, list[Example]] = {
    "regions": [partial(_solve, "regions", ONE_BLOCK, "optimal", first_plan=False)],
    "batching": [_batch],
    # One compiles the pricing while the other compiles the search for a first plan.
    "bcp": [partial(slaprp.solve, NEEDS_BRANCHING, solver=name) for name in ("dw_sl", "bcp")],
    "heuristic": [
        partial(_solve, "heuristic", *case, moves_per_sku=100) for case in LOCAL_SEARCHES
    ],
    "routing": [_route_in_many_blocks, _route_on_real_floors, _route_on_a_matrix],
    "aisles": [
        *(partial(_search_aisles, *shape) for shape in AISLE_SHAPES),
        _arrange_from_the_back,
    ],
    "planning": [
        *(partial(_plan, *case) for case in LOCAL_SEARCHES),
        _plan_for_carts_on_a_matrix,
        _plan_for_levels,
    ],
    "proofs": [partial(_verify, "regions"), partial(_verify, "aisles")],
    "dp": [partial(slaprp.solve, generate.silva(orders=4), "return", "dp")],
}
