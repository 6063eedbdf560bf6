"""A layout under a policy: the object that solvers and the evaluator ask for routes."""

import math
import pkgutil
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from slaprp.errors import UnsupportedError, choice
from slaprp.kernels.indirect import address_of
from slaprp.layout import AnyLayout, Floats, Ints, Layout
from slaprp.routing.data import (
    BY_BLOCK,
    BY_MOVES,
    ON_MATRIX,
    ONE_WAY,
    ONE_WAY_S_SHAPE,
    SHORTEST,
    TO_END,
    RoutingData,
    aisle_data,
)
from slaprp.routing.lengths import adapted, paths
from slaprp.routing.lengths.blocks.block_by_block import block_by_block_length
from slaprp.routing.lengths.blocks.frontiers import cross_aisles_in
from slaprp.routing.lengths.blocks.optimal_tour import shortest_length
from slaprp.routing.lengths.measure import route_lengths
from slaprp.routing.lengths.on_distances import length_on_distances, tour_on_distances
from slaprp.routing.matrix_tours.shortest import HELD_KARP_STOPS, MAX_STOPS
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


LENGTH_KERNELS = {
    ON_MATRIX: length_on_distances,
    SHORTEST: shortest_length,
    BY_BLOCK: block_by_block_length,
    ONE_WAY: length_on_distances,
    TO_END: adapted.length_to_end,
    ONE_WAY_S_SHAPE: adapted.one_way_s_shape_length,
}


class Router:
    """Finds the routes of one policy in one layout. A stop is given as the index of its location.
    Kernels measure routes with `lengths.measure.route_length`, to which they pass `data`.

    A router that `is_quick` takes routes of any length. Where the shortest tour needs a proof, it
    gives a good tour instead; `walks` tells which routes those are, and proves what it can.
    """

    def __init__(self, layout: AnyLayout, policy: str, is_quick: bool = False) -> None:
        self.layout, self.policy = layout, choice("policy", policy, POLICIES)
        self._definition = POLICIES[policy]
        self.data = _routing_data(layout, policy, is_quick)

    @cached_property
    def exact(self) -> "Router":
        """This router, or if it is quick its counterpart that proves every tour."""
        return Router(self.layout, self.policy) if self.data.is_quick else self

    def check_orders(self, orders: Iterable[Sequence[str]]) -> None:
        """Refuse an order that is too long to route."""
        for number, order in enumerate(orders if self.max_stops < math.inf else (), 1):
            if len(order) > MAX_STOPS and self.layout.has_aisles:
                swept = cross_aisles_in(self.data.frontiers)
                floor = "one-way aisles" if self.data.kind == ONE_WAY else f"{swept} or more blocks"
                raise UnsupportedError(
                    f"order {number} has {len(order):,} SKUs, and in {floor} the policy 'optimal' "
                    f"takes {MAX_STOPS}; split the order, or choose another policy"
                )
            if len(order) > MAX_STOPS:
                raise UnsupportedError(
                    f"order {number} has {len(order)} SKUs, and a matrix layout takes "
                    f"{MAX_STOPS}; split the order, or describe the aisles in a Layout"
                )

    @property
    def uses_matrix_tours(self) -> bool:
        """Whether a route of many stops may be a tour on their distances."""
        routing = self.data
        is_swept = routing.blocks < cross_aisles_in(routing.frontiers)
        return routing.kind in (ON_MATRIX, ONE_WAY) or (routing.kind == SHORTEST and not is_swept)

    @property
    def max_deciding_stops(self) -> int:
        """The most stops that a route's length can depend on. A one-way subaisle counts as one."""
        layout = self.layout
        if not isinstance(layout, Layout):
            return layout.size
        return int(np.where(layout.directions, layout.blocks, layout.aisle_size).sum())

    @property
    def max_stops(self) -> float:
        """The most stops that a route may have."""
        is_limited = self.uses_matrix_tours and self.max_deciding_stops > MAX_STOPS
        return MAX_STOPS if is_limited and not self.data.is_quick else math.inf

    def has_long_tours(self, orders: Iterable[Sequence[object]]) -> bool:
        """Whether an order may need a tour on a matrix that takes milliseconds or more to prove."""
        return self.uses_matrix_tours and any(len(order) > HELD_KARP_STOPS for order in orders)

    def lengths(self, routes: Sequence[Sequence[int]]) -> Floats:
        """The length of the route through each list of stops."""
        return route_lengths(self.data, *pack(routes))

    def sequence(self, stops: Iterable[int]) -> list[int]:
        """The distinct stops in walking order."""
        routing, distinct = self.data, sorted(set(stops))
        ordered = np.array(distinct, np.int64)
        if not isinstance(self.layout, Layout) or routing.kind == ONE_WAY:
            return tour_on_distances(routing, ordered)[0]
        if routing.kind == SHORTEST:
            return paths.tour_sequence(routing, distinct)
        if routing.kind == ONE_WAY_S_SHAPE:
            return adapted.one_way_s_shape(routing, ordered)[0].tolist()
        if self._goes_block_by_block:
            return paths.block_by_block_path(self.layout, routing, distinct).sequence
        if self._definition.sequence:
            return self._definition.sequence(self.layout, distinct)
        walked = paths.walked_stretches(routing, ordered)
        return paths.euler_sequence(routing, walked, ordered).tolist()

    def routes(self, routes: Sequence[Sequence[int]]) -> list[tuple[list[int], float]]:
        """For each list of stops, their walking order and the route's length."""
        distinct = [tuple(sorted(set(stops))) for stops in routes]
        if self.data.kind not in (ON_MATRIX, ONE_WAY):
            lengths = self.lengths(distinct).tolist()
            return list(zip(map(self.sequence, distinct), lengths, strict=True))
        tours = {
            stops: tour_on_distances(self.data, np.array(stops, np.int64))
            for stops in dict.fromkeys(distinct)
        }
        return [(tours[stops][0], tours[stops][1] + self.data.depot_walk) for stops in distinct]

    def stretches(self, stops: Iterable[int]) -> list[tuple[paths.Point, paths.Point]]:
        """The straight pieces of a route through aisles, each as often as it is walked."""
        layout, routing = self.layout.require_grid("drawing a route"), self.data
        distinct = sorted(set(stops))
        if self._goes_block_by_block:
            return paths.block_by_block_path(layout, routing, distinct).stretches
        if routing.kind != BY_MOVES:
            path = paths.returning_path if routing.kind == TO_END else paths.path_of_shortest_legs
            return path(layout, self.sequence(distinct)).stretches

        def point(number: int) -> paths.Point:
            if number < len(distinct):
                return layout.point(distinct[number])
            return layout.crossing(*divmod(number - len(distinct), layout.blocks + 1))

        walked = paths.walked_stretches(routing, np.array(distinct, np.int64))
        return [(point(one), point(other)) for one, other in walked.tolist()]

    @property
    def is_monotone(self) -> bool:
        """Whether an added stop never shortens a route."""
        if isinstance(self.layout, Layout) and self.data.kind == ONE_WAY_S_SHAPE:
            return bool(self.layout.directions.all())  # then all stops have one fixed sequence
        return not self._goes_block_by_block

    @property
    def _goes_block_by_block(self) -> bool:
        routing = self.data
        return routing.kind == BY_BLOCK or (routing.kind == TO_END and routing.inner_service > 0)

    def require_moves(self, needed_by: str) -> None:
        """Refuse a layout in which the policy has no automaton. The message names `needed_by`."""
        policy = self._definition
        if not policy.has_moves(self.layout.require_aisles(needed_by)):
            raise UnsupportedError(f"{needed_by} covers {self.policy!r} in {policy.extent}")


def _routing_data(layout: AnyLayout, name: str, is_quick: bool) -> RoutingData:
    if not isinstance(layout, Layout):
        if name != "optimal":
            raise UnsupportedError(
                f"policy {name!r} needs aisles; a matrix layout takes the policy 'optimal'"
            )
        routing = RoutingData(ON_MATRIX, distances=layout.distances, is_quick=is_quick)
    else:
        _check_policy(layout, name)
        routing = aisle_data(layout, POLICIES[name], is_quick)
    if routing.kind == BY_MOVES or (routing.kind == ON_MATRIX and not is_quick):
        return routing
    return routing._replace(length_kernel=address_of(LENGTH_KERNELS[routing.kind], routing))


def _check_policy(layout: Layout, name: str) -> None:
    """Refuse a policy that is not defined in the layout."""
    policy = POLICIES[name]
    if policy.is_shortest:
        return
    if layout.one_way and name != "s_shape":
        raise UnsupportedError(
            f"policy {name!r} needs two-way aisles; one-way aisles take 'optimal' and 's_shape'"
        )
    if layout.has_end and name != "return" and not policy.inner_service:
        raise UnsupportedError(f"policy {name!r} is defined for routes that end at the depot")
    if not (layout.has_end or policy.has_moves(layout) or policy.inner_service):
        raise UnsupportedError(f"policy {name!r} is defined for {policy.extent}")


def pack(lists: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """Lists in the form that kernels take: all their items in a row, and where each list starts."""
    start = np.cumsum([0, *map(len, lists)], dtype=np.int64)
    return np.fromiter(chain.from_iterable(lists), np.int64, start[-1]), start
