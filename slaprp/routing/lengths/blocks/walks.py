"""Routes in many blocks as the picker walks them: the order of the stops, and the way between."""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from slaprp.kernels import kernel
from slaprp.layout import Floats, Ints, Layout
from slaprp.routing import matrix_tours
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.blocks.rules import Visit, follow_rule, key_of
from slaprp.routing.lengths.blocks.sweep import (
    NO_SUBAISLE,
    best_action,
    needed_cross_aisles,
    stages_of,
    sweep,
)
from slaprp.routing.lengths.blocks.tours import distances_among, is_swept
from slaprp.routing.lengths.services import gap_of
from slaprp.routing.lengths.walk import add_stretches, depot_point, euler_sequence

Point = tuple[float, float]


class Walk(NamedTuple):
    sequence: list[int]
    path: list[Point]  # from the depot's crossing back to it, in straight pieces

    @property
    def stretches(self) -> list[tuple[Point, Point]]:
        return [(one, other) for one, other in pairwise(self.path) if one != other]


def tour_sequence(routing: RoutingData, stops: list[int]) -> list[int]:
    """Distinct, sorted stops in the order of the shortest tour."""
    ordered = np.array(stops, np.int64)
    cross_aisles = needed_cross_aisles(routing, ordered)
    if is_swept(len(stops), len(cross_aisles)):
        depot = depot_point(routing, len(stops))
        return euler_sequence(_swept(routing, ordered, cross_aisles), ordered, depot).tolist()
    positions, _ = matrix_tours.shortest_tour(_distances(routing, ordered), np.arange(len(stops)))
    return [stops[position] for position in positions]


def tour_walk(layout: Layout, routing: RoutingData, stops: list[int]) -> Walk:
    sequence, path = tour_sequence(routing, stops), [layout.depot_crossing]
    levels = [layout.crossing(0, cross_aisle)[1] for cross_aisle in range(layout.blocks + 1)]
    for x, y in [*map(layout.point, sequence), layout.depot_crossing]:
        at_x, at_y = path[-1]
        if x != at_x:
            _, level = min((abs(at_y - level) + abs(y - level), level) for level in levels)
            path += [(at_x, level), (x, level)]
        path.append((x, y))
    return Walk(sequence, path)


def rule_walk(layout: Layout, routing: RoutingData, stops: list[int]) -> Walk:
    """The route of a rule that goes block by block."""
    keys = key_of(routing, np.array(stops, np.int64))
    stops, keys = [stops[n] for n in keys.argsort()], np.sort(keys)
    visits = [Visit(*row) for row in _visits(routing, keys).tolist()]
    walk, level = Walk([], [layout.depot_crossing]), layout.depot_crossing[1]
    for is_turned, side in groupby(visits, lambda v: layout.point(stops[v.begin])[1] < level):
        # Early visits come first, from right to left as the picker sees them.
        for visit in sorted(side, key=lambda visit: -visit.end * visit.early):
            own = stops[visit.begin : visit.end][:: -1 if visit.from_back else 1]
            aisle, block = divmod(own[0] // layout.bays, layout.blocks)
            by_back = visit.from_back != is_turned
            x, y = layout.crossing(aisle, block + by_back)
            at_x, at_y = walk.path[-1]
            # The picker leaves the depot's cross aisle in the left aisle, and any other at once.
            walk.path.extend([(x, at_y) if at_y == level else (at_x, y), (x, y)])
            walk.path.extend(map(layout.point, own))
            walk.path.append(layout.crossing(aisle, block + (by_back != visit.through)))
            walk.sequence.extend(own)
        walk.path.append((walk.path[-1][0], level))
    walk.path.append(layout.depot_crossing)
    return walk


@kernel
def _visits(routing: RoutingData, keys: Ints) -> Ints:
    visits = np.empty((len(keys), 5), np.int64)
    return visits[: follow_rule(routing, keys, visits)[1]]


@kernel
def _distances(routing: RoutingData, stops: Ints) -> Floats:
    return distances_among(routing, stops)


@kernel
def _swept(routing: RoutingData, stops: Ints, cross_aisles: Ints) -> Ints:
    """The straight pieces of the shortest tour, as `walk.stretches` gives them."""
    stages, frontiers = stages_of(routing, stops, cross_aisles), routing.frontiers
    table = np.full((len(stages.onward) + 1, frontiers.counts[len(cross_aisles)]), np.inf)
    frontier = sweep(frontiers, stages, table)[1]
    walked, count, later = np.empty((2 * (len(stops) + len(table)), 2), np.int64), 0, 0
    for stage in range(len(stages.onward) - 1, -1, -1):
        aisle, crossing, begin, end, _ = stages.places[stage]
        here = len(stops) + aisle * (routing.blocks + 1)
        for n in range(len(cross_aisles) if stages.onward[stage] else 0):
            for _ in range(frontiers.onward[n, frontier]):
                walked[count, 0], walked[count, 1] = here + cross_aisles[n], later + cross_aisles[n]
                count += 1
        frontier, service = best_action(frontiers, stages, stage, table[stage], frontier)
        if begin != NO_SUBAISLE:
            base = (aisle * routing.blocks + cross_aisles[crossing]) * len(routing.depths)
            gap = gap_of(routing, stops[begin:end], base, service)
            ends = here + cross_aisles[crossing], here + cross_aisles[crossing + 1]
            count = add_stretches(walked, count, ends, range(begin, end), service, gap)
        later = here
    return walked[:count]
