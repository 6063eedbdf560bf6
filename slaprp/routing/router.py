"""A layout under a policy: the object that solvers and the evaluator ask for routes."""

import pkgutil
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from slaprp.errors import UnsupportedError, choice
from slaprp.kernels.indirect import address_of
from slaprp.layout import AnyLayout, Floats, Ints, Layout
from slaprp.routing.data import BY_BLOCK, BY_MOVES, ON_MATRIX, SHORTEST, RoutingData, aisle_data
from slaprp.routing.lengths import paths
from slaprp.routing.lengths.blocks.block_by_block import block_by_block_length
from slaprp.routing.lengths.blocks.frontiers import MAX_CROSS_AISLES
from slaprp.routing.lengths.blocks.optimal_tour import shortest_length
from slaprp.routing.lengths.measure import route_lengths
from slaprp.routing.matrix_tours.shortest import HELD_KARP_STOPS, MAX_STOPS, shortest_tour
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
    """Finds the routes of one policy in one layout. A stop is given as the index of its location.
    Kernels measure routes with `lengths.measure.route_length`, to which they pass `data`."""

    def __init__(self, layout: AnyLayout, policy: str) -> None:
        self.layout, self.policy = layout, choice("policy", policy, POLICIES)
        self._definition = POLICIES[policy]
        self.data = _routing_data(layout, policy)

    def check_orders(self, orders: Iterable[Sequence[str]]) -> None:
        """Refuse an order that is too long to route."""
        for number, order in enumerate(orders if self.limits_stops else (), 1):
            if len(order) > MAX_STOPS and self.layout.has_aisles:
                raise UnsupportedError(
                    f"order {number} has {len(order):,} SKUs, and in {MAX_CROSS_AISLES} or more "
                    f"blocks the policy 'optimal' takes {MAX_STOPS}; split the order, "
                    "or choose another policy"
                )
            if len(order) > MAX_STOPS:
                raise UnsupportedError(
                    f"order {number} has {len(order)} SKUs, and a matrix layout takes "
                    f"{MAX_STOPS}; split the order, or describe the aisles in a Layout"
                )

    @property
    def limits_stops(self) -> bool:
        """Whether a route may need `matrix_tours`, which takes up to `MAX_STOPS` stops."""
        kind = self.data.kind
        return kind == ON_MATRIX or (kind == SHORTEST and self.data.blocks >= MAX_CROSS_AISLES)

    def has_long_tours(self, orders: Iterable[Sequence[object]]) -> bool:
        """Whether an order may need a tour on a matrix that takes milliseconds or more to prove."""
        return self.limits_stops and any(len(order) > HELD_KARP_STOPS for order in orders)

    def lengths(self, routes: Sequence[Sequence[int]]) -> Floats:
        """The length of the route through each list of stops."""
        return route_lengths(self.data, *pack(routes))

    def sequence(self, stops: Iterable[int]) -> list[int]:
        """The distinct stops in walking order."""
        routing, distinct = self.data, sorted(set(stops))
        if not isinstance(self.layout, Layout):
            return self.routes([distinct])[0][0]
        if routing.kind == SHORTEST:
            return paths.tour_sequence(routing, distinct)
        if routing.kind == BY_BLOCK:
            return paths.block_by_block_path(self.layout, routing, distinct).sequence
        if self._definition.sequence:
            return self._definition.sequence(self.layout, distinct)
        ordered = np.array(distinct, np.int64)
        walked = paths.walked_stretches(routing, ordered)
        return paths.euler_sequence(routing, walked, ordered).tolist()

    def routes(self, routes: Sequence[Sequence[int]]) -> list[tuple[list[int], float]]:
        """For each list of stops, their walking order and the route's length."""
        distinct = [tuple(sorted(set(stops))) for stops in routes]
        if self.layout.has_aisles:
            lengths = self.lengths(distinct).tolist()
            return list(zip(map(self.sequence, distinct), lengths, strict=True))
        tours = {
            stops: shortest_tour(self.data.distances, np.array(stops, np.int64))
            for stops in dict.fromkeys(distinct)
        }
        return [tours[stops] for stops in distinct]

    def stretches(self, stops: Iterable[int]) -> list[tuple[paths.Point, paths.Point]]:
        """The straight pieces of a route through aisles, each as often as it is walked."""
        layout, routing = self.layout.require_aisles("drawing a route"), self.data
        distinct = sorted(set(stops))
        if routing.kind != BY_MOVES:
            path = paths.tour_path if routing.kind == SHORTEST else paths.block_by_block_path
            return path(layout, routing, distinct).stretches

        def point(number: int) -> paths.Point:
            if number < len(distinct):
                return layout.point(distinct[number])
            return layout.crossing(*divmod(number - len(distinct), layout.blocks + 1))

        walked = paths.walked_stretches(routing, np.array(distinct, np.int64))
        return [(point(one), point(other)) for one, other in walked.tolist()]

    @property
    def is_monotone(self) -> bool:
        """Whether an added stop never shortens a route."""
        return self.data.kind != BY_BLOCK

    def require_moves(self, needed_by: str) -> None:
        """Refuse a layout in which the policy has no automaton. The message names `needed_by`."""
        policy = self._definition
        if not policy.has_moves(self.layout.require_aisles(needed_by)):
            raise UnsupportedError(f"{needed_by} covers {self.policy!r} in {policy.extent}")


def _routing_data(layout: AnyLayout, name: str) -> RoutingData:
    if not isinstance(layout, Layout):
        if name != "optimal":
            raise UnsupportedError(
                f"policy {name!r} needs aisles; a matrix layout takes the policy 'optimal'"
            )
        return RoutingData(ON_MATRIX, distances=layout.distances)
    policy = POLICIES[name]
    if not (policy.has_moves(layout) or policy.is_shortest or policy.inner_service):
        raise UnsupportedError(f"policy {name!r} is defined for {policy.extent}")
    routing = aisle_data(layout, policy)
    if routing.kind == BY_MOVES:
        return routing
    length = shortest_length if routing.kind == SHORTEST else block_by_block_length
    return routing._replace(length_kernel=address_of(length, routing))


def pack(lists: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """Lists in the form that kernels take: all their items in a row, and where each list starts."""
    start = np.cumsum([0, *map(len, lists)], dtype=np.int64)
    return np.fromiter(chain.from_iterable(lists), np.int64, start[-1]), start
