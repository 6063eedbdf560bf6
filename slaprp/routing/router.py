"""A layout under a policy: the object that solvers and the evaluator ask for routes."""

import pkgutil
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from slaprp.errors import UnsupportedError, choice
from slaprp.kernels.indirect import address_of
from slaprp.layout import AnyLayout, Floats, Ints, Layout
from slaprp.routing import matrix_tours
from slaprp.routing.data import BY_BLOCK, BY_MOVES, SHORTEST, RoutingData, aisle_data, matrix_data
from slaprp.routing.lengths import walk
from slaprp.routing.lengths.blocks.frontiers import MAX_CROSS_AISLES
from slaprp.routing.lengths.blocks.rules import rule_length
from slaprp.routing.lengths.blocks.tours import shortest_length
from slaprp.routing.lengths.blocks.walks import Point, rule_walk, tour_sequence, tour_walk
from slaprp.routing.lengths.measure import route_lengths
from slaprp.routing.policy import Policy


def _policy(module: str) -> Policy:
    return pkgutil.resolve_name(f"slaprp.routing.policies.{module}:POLICY")


POLICIES = {
    "optimal": _policy("optimal"),
    "return": _policy("returning"),
    "s_shape": _policy("s_shape"),
    "midpoint": _policy("midpoint"),
    "largest_gap": _policy("largest_gap"),
}


class Router:
    """Stops are the indices of locations."""

    def __init__(self, layout: AnyLayout, policy: str) -> None:
        self.layout, self.policy = layout, choice("policy", policy, POLICIES)
        self._routes = (_InAisles if layout.has_aisles else _OnMatrix)(layout, policy)
        self.data = self._routes.data

    def check_orders(self, orders: Iterable[Sequence[str]]) -> None:
        """Refuse an order that is too long to route."""
        self._routes.check_orders(orders)

    def has_long_tours(self, orders: Iterable[Sequence[object]]) -> bool:
        """Whether an order may need a tour on a matrix that takes milliseconds or more to prove."""
        on_matrix = not self.layout.has_aisles or _outgrows_sweep(self.data)
        return on_matrix and any(len(order) > matrix_tours.HELD_KARP_STOPS for order in orders)

    def lengths(self, routes: Sequence[Sequence[int]]) -> Floats:
        return route_lengths(self.data, *pack(routes))

    def sequence(self, stops: Iterable[int]) -> list[int]:
        """The distinct stops in walking order."""
        return self._routes.sequence(sorted(set(stops)))

    def routes(self, routes: Sequence[Sequence[int]]) -> list[tuple[list[int], float]]:
        """The sequence and the length of each."""
        return self._routes.routes([sorted(set(stops)) for stops in routes])

    def stretches(self, stops: Iterable[int]) -> list[tuple[Point, Point]]:
        """The straight pieces of a route through aisles, each as often as it is walked."""
        self.layout.require_aisles("drawing a route")
        assert isinstance(self._routes, _InAisles)
        return self._routes.stretches(sorted(set(stops)))

    @property
    def is_monotone(self) -> bool:
        """Whether an added stop never shortens a route."""
        return self.data.kind != BY_BLOCK

    def require_moves(self, needed_by: str) -> None:
        """Refuse a layout in which the policy has no automaton, and name `needed_by`."""
        layout, policy = self.layout.require_aisles(needed_by), POLICIES[self.policy]
        if not policy.has_moves(layout):
            raise UnsupportedError(f"{needed_by} covers {self.policy!r} in {policy.extent}")


class _InAisles:
    def __init__(self, layout: AnyLayout, policy: str) -> None:
        self._layout: Layout = layout.require_aisles(f"policy {policy!r}")
        self._policy = rule = POLICIES[policy]
        if not (rule.has_moves(self._layout) or rule.is_shortest or rule.inner_service):
            raise UnsupportedError(f"policy {policy!r} is defined for {rule.extent}")
        self.data: RoutingData = aisle_data(self._layout, rule)
        if self.data.kind != BY_MOVES:
            length = shortest_length if self.data.kind == SHORTEST else rule_length
            self.data = self.data._replace(length_kernel=address_of(length, self.data))

    def check_orders(self, orders: Iterable[Sequence[str]]) -> None:
        if not _outgrows_sweep(self.data):
            return
        for number, order in enumerate(orders, 1):
            if len(order) > matrix_tours.MAX_STOPS:
                raise UnsupportedError(
                    f"order {number} has {len(order):,} SKUs, and in {MAX_CROSS_AISLES} or more "
                    f"blocks the policy 'optimal' takes {matrix_tours.MAX_STOPS}; split the order, "
                    "or choose another policy"
                )

    def sequence(self, stops: list[int]) -> list[int]:
        layout, routing = self._layout, self.data
        if routing.kind == SHORTEST:
            return tour_sequence(routing, stops)
        if routing.kind == BY_BLOCK:
            return rule_walk(layout, routing, stops).sequence
        if self._policy.sequence:
            return self._policy.sequence(layout, stops)
        ordered, depot = np.array(stops, np.int64), walk.depot_point(routing, len(stops))
        return walk.euler_sequence(walk.stretches(routing, ordered), ordered, depot).tolist()

    def stretches(self, stops: list[int]) -> list[tuple[Point, Point]]:
        layout, routing = self._layout, self.data
        if routing.kind != BY_MOVES:
            walker = tour_walk if routing.kind == SHORTEST else rule_walk
            return walker(layout, routing, stops).stretches

        def point(number: int) -> Point:
            if number < len(stops):
                return layout.point(stops[number])
            return layout.crossing(*divmod(number - len(stops), layout.blocks + 1))

        walked = walk.stretches(routing, np.array(stops, np.int64))
        return [(point(one), point(other)) for one, other in walked.tolist()]

    def routes(self, routes: list[list[int]]) -> list[tuple[list[int], float]]:
        lengths = route_lengths(self.data, *pack(routes)).tolist()
        return list(zip(map(self.sequence, routes), lengths, strict=True))


class _OnMatrix:
    def __init__(self, layout: AnyLayout, policy: str) -> None:
        if policy != "optimal":
            raise UnsupportedError(
                f"policy {policy!r} needs aisles; a matrix layout takes the policy 'optimal'"
            )
        self.data = matrix_data(layout.distances)

    def check_orders(self, orders: Iterable[Sequence[str]]) -> None:
        for number, order in enumerate(orders, 1):
            if len(order) > matrix_tours.MAX_STOPS:
                raise UnsupportedError(
                    f"order {number} has {len(order)} SKUs, and a matrix layout takes "
                    f"{matrix_tours.MAX_STOPS}; split the order, or describe the aisles in a Layout"
                )

    def sequence(self, stops: list[int]) -> list[int]:
        return self.routes([stops])[0][0]

    def routes(self, routes: list[list[int]]) -> list[tuple[list[int], float]]:
        found = {
            stops: matrix_tours.shortest_tour(self.data.distances, np.array(stops, np.int64))
            for stops in dict.fromkeys(map(tuple, routes))
        }
        return [found[tuple(stops)] for stops in routes]


def _outgrows_sweep(routing: RoutingData) -> bool:
    """Whether a tour can need so many cross aisles that it is found on its stops' distances."""
    return routing.kind == SHORTEST and routing.blocks >= MAX_CROSS_AISLES


def pack(lists: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """Lists for a kernel: all their items in a row, and where each list starts."""
    start = np.cumsum([0, *map(len, lists)], dtype=np.int64)
    return np.fromiter(chain.from_iterable(lists), np.int64, start[-1]), start
