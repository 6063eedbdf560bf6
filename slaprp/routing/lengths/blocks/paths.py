"""Routes in many blocks as the picker walks them: the order of the stops, and the way between."""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from slaprp.kernels import kernel
from slaprp.layout import Floats, Ints, Layout
from slaprp.routing import matrix_tours
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.blocks import sweep
from slaprp.routing.lengths.blocks.block_by_block import Visit, key_of, walk_blocks
from slaprp.routing.lengths.blocks.optimal_tour import distances_among, is_swept
from slaprp.routing.lengths.services import unwalked_piece
from slaprp.routing.lengths.stretches import add_stretches, depot_point, euler_sequence

Point = tuple[float, float]


class RoutePath(NamedTuple):
    sequence: list[int]  # the stops in walking order
    corners: list[Point]  # from the depot's crossing back to it, in straight pieces

    @property
    def stretches(self) -> list[tuple[Point, Point]]:
        return [(one, other) for one, other in pairwise(self.corners) if one != other]


def tour_sequence(routing: RoutingData, stops: list[int]) -> list[int]:
    """Distinct, sorted stops in the order of the shortest tour."""
    ordered = np.array(stops, np.int64)
    cross_aisles = sweep.needed_cross_aisles(routing, ordered)
    if is_swept(len(stops), len(cross_aisles)):
        walked = _swept_stretches(routing, ordered, cross_aisles)
        return euler_sequence(walked, ordered, depot_point(routing, len(stops))).tolist()
    positions, _ = matrix_tours.shortest_tour(_distances(routing, ordered), np.arange(len(stops)))
    return [stops[position] for position in positions]


def tour_path(layout: Layout, routing: RoutingData, stops: list[int]) -> RoutePath:
    sequence, corners = tour_sequence(routing, stops), [layout.depot_crossing]
    cross_aisles = [layout.crossing(0, cross_aisle)[1] for cross_aisle in range(layout.blocks + 1)]
    for x, y in [*map(layout.point, sequence), layout.depot_crossing]:
        at_x, at_y = corners[-1]
        if x != at_x:
            _, via = min((abs(at_y - via) + abs(y - via), via) for via in cross_aisles)
            corners += [(at_x, via), (x, via)]
        corners.append((x, y))
    return RoutePath(sequence, corners)


def block_by_block_path(layout: Layout, routing: RoutingData, stops: list[int]) -> RoutePath:
    """The path of a simple policy that goes block by block."""
    keys = key_of(routing, np.array(stops, np.int64))
    stops, keys = [stops[n] for n in keys.argsort()], np.sort(keys)
    visits = [Visit(*row) for row in _visits(routing, keys).tolist()]
    path, depot_y = RoutePath([], [layout.depot_crossing]), layout.depot_crossing[1]
    for is_turned, side in groupby(visits, lambda v: layout.point(stops[v.begin])[1] < depot_y):
        # Early visits come first, from right to left as the picker sees them.
        for visit in sorted(side, key=lambda visit: -visit.end * visit.early):
            visited = stops[visit.begin : visit.end][:: -1 if visit.from_back else 1]
            aisle, block = divmod(visited[0] // layout.bays, layout.blocks)
            by_back = visit.from_back != is_turned
            x, y = layout.crossing(aisle, block + by_back)
            at_x, at_y = path.corners[-1]
            # The picker leaves the depot's cross aisle in the left aisle, and any other at once.
            path.corners.extend([(x, at_y) if at_y == depot_y else (at_x, y), (x, y)])
            path.corners.extend(map(layout.point, visited))
            path.corners.append(layout.crossing(aisle, block + (by_back != visit.through)))
            path.sequence.extend(visited)
        path.corners.append((path.corners[-1][0], depot_y))
    path.corners.append(layout.depot_crossing)
    return path


@kernel
def _visits(routing: RoutingData, keys: Ints) -> Ints:
    visits = np.empty((len(keys), 5), np.int64)
    return visits[: walk_blocks(routing, keys, visits)[1]]


@kernel
def _distances(routing: RoutingData, stops: Ints) -> Floats:
    return distances_among(routing, stops)


@kernel
def _swept_stretches(routing: RoutingData, stops: Ints, cross_aisles: Ints) -> Ints:
    """The straight pieces of the shortest tour, as `walked_stretches` gives them."""
    stages, frontiers = sweep.stages_of(routing, stops, cross_aisles), routing.frontiers
    table = np.full((len(stages.onward) + 1, frontiers.counts[len(cross_aisles)]), np.inf)
    frontier = sweep.sweep(frontiers, stages, table)[1]
    walked, count, later = np.empty((2 * (len(stops) + len(table)), 2), np.int64), 0, 0
    for stage in range(len(stages.onward) - 1, -1, -1):
        aisle, crossing, begin, end, _ = stages.rows[stage]
        here = len(stops) + aisle * (routing.blocks + 1)
        for n in range(len(cross_aisles) if stages.onward[stage] else 0):
            for _ in range(frontiers.onward[n, frontier]):
                walked[count, 0], walked[count, 1] = here + cross_aisles[n], later + cross_aisles[n]
                count += 1
        frontier, service = sweep.best_action(frontiers, stages, stage, table[stage], frontier)
        if begin != sweep.NO_SUBAISLE:
            base = (aisle * routing.blocks + cross_aisles[crossing]) * len(routing.depths)
            unwalked = unwalked_piece(routing, stops[begin:end], base, service)
            ends = here + cross_aisles[crossing], here + cross_aisles[crossing + 1]
            count = add_stretches(walked, count, ends, range(begin, end), service, unwalked)
        later = here
    return walked[:count]
