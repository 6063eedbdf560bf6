"""A route as the picker walks it: its straight pieces, or *stretches*, and the order of its stops.

A route's points are numbered: first its sorted stops, then the crossings, aisle by aisle.
"""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from slaprp.kernels import kernel, subroutine
from slaprp.layout import Floats, Ints, Layout
from slaprp.routing.data import RoutingData, first_location, moves_at
from slaprp.routing.lengths.blocks import optimal_tour
from slaprp.routing.lengths.blocks.block_by_block import Visit, keys_of, walk_blocks
from slaprp.routing.lengths.blocks.frontiers import LEAVE, Frontiers, frontiers_in
from slaprp.routing.lengths.blocks.optimal_tour import CROSSING, Stages
from slaprp.routing.lengths.legs import Point, shortest_leg
from slaprp.routing.lengths.measure import sweep_table
from slaprp.routing.lengths.on_distances import tour_on_distances
from slaprp.routing.lengths.services import PASS, SERVICES, block_services, unwalked_piece


@kernel
def walked_stretches(routing: RoutingData, stops: Ints) -> Ints:
    """The stretches as pairs of points, each as often as it is walked, from the last subaisle."""
    table, blocks = sweep_table(routing, stops), routing.blocks
    state, shortest = 0, np.inf
    for candidate, final in enumerate(routing.final):
        if final and table[-1, candidate] < shortest:
            state, shortest = candidate, table[-1, candidate]
    first = min(stops[0] // routing.aisle_size, routing.depot_aisle) * blocks
    walked = np.empty((2 * (len(stops) + 3 * len(table)), 2), np.int64)
    services, count, begin = np.empty(SERVICES), 0, len(stops)
    for row in range(len(table) - 2, -1, -1):
        subaisle, end = first + row, begin
        block, base = subaisle % blocks, first_location(routing, subaisle)
        while begin and stops[begin - 1] >= base:
            begin -= 1
        block_services(routing, block, stops[begin:end], base, services)
        move = routing.moves[_best_move(routing, subaisle, table[row], services, state)]
        state, service = move[0], move[1]
        unwalked = unwalked_piece(routing, stops[begin:end], base, service, block)
        crossing = len(stops) + subaisle // blocks * (blocks + 1)
        ends = crossing + block, crossing + block + 1
        count = _add_stretches(walked, count, ends, range(begin, end), service, unwalked)
        for cross in range(blocks + 1):
            for _ in range(move[3 + cross]):
                here = crossing + cross
                walked[count, 0], walked[count, 1], count = here - blocks - 1, here, count + 1
    return walked[:count]


@subroutine(allocates=False)
def _add_stretches(
    walked: Ints, count: int, ends: tuple[int, int], stops: range, service: int, unwalked: int
) -> int:
    """Write a subaisle's stretches after the first `count` of `walked`. Returns the new count."""
    for piece in range(len(stops) + 1):
        one = ends[0] if piece == 0 else stops.start + piece - 1
        other = ends[1] if piece == len(stops) else stops.start + piece
        for _ in range(0 if piece == unwalked else 1 if service == PASS else 2):
            walked[count, 0], walked[count, 1], count = one, other, count + 1
    return count


@subroutine
def _best_move(
    routing: RoutingData, subaisle: int, before: Floats, services: Floats, target: int
) -> int:
    best, shortest = 0, np.inf
    for move in moves_at(routing, subaisle):
        source, service = routing.moves[move, 0], routing.moves[move, 1]
        walk = before[source] + services[service] + routing.cross_walk[move]
        if routing.moves[move, 2] == target and walk < shortest:
            best, shortest = move, walk
    return best


@kernel
def euler_sequence(routing: RoutingData, walked: Ints, stops: Ints) -> Ints:
    """The stops in the order of a walk from the depot over all `walked` stretches. Hierholzer's
    algorithm lists a walk backwards, so it starts where the route ends. Each point has a linked
    list of the stretches that end there."""
    ends = walked.reshape(walked.size)
    last_end, previous_end = np.empty(ends.max() + 1, np.int64), np.empty(len(ends), np.int64)
    last_end[:] = -1
    for end, point in enumerate(ends):
        previous_end[end], last_end[point] = last_end[point], end
    used, met = np.zeros(len(ends) // 2, np.bool_), np.zeros(len(stops), np.bool_)
    path, sequence = np.empty(len(ends), np.int64), np.empty(len(stops), np.int64)
    goal = len(stops) + routing.end_aisle * (routing.blocks + 1) + routing.end_cross_aisle
    path[0], depth, count = goal, 0, 0
    while depth >= 0:
        point = path[depth]
        end = last_end[point]
        if end < 0:
            if point < len(stops) and not met[point]:
                sequence[count], met[point], count = stops[point], True, count + 1
            depth -= 1
            continue
        last_end[point] = previous_end[end]
        if not used[end // 2]:
            used[end // 2], path[depth + 1], depth = True, ends[end ^ 1], depth + 1
    return sequence


class RoutePath(NamedTuple):
    sequence: list[int]  # the stops in walking order
    corners: list[Point]  # from the depot's crossing to that of the end, in straight pieces

    @property
    def stretches(self) -> list[tuple[Point, Point]]:
        return [(one, other) for one, other in pairwise(self.corners) if one != other]


def tour_sequence(routing: RoutingData, stops: list[int]) -> list[int]:
    """Distinct, sorted stops in the order of the shortest tour."""
    ordered = np.array(stops, np.int64)
    cross_aisles = optimal_tour.needed_cross_aisles(routing, ordered)
    if optimal_tour.is_swept(routing, len(stops), len(cross_aisles)):
        walked = _swept_stretches(routing, ordered, cross_aisles)
        return euler_sequence(routing, walked, ordered).tolist()
    return tour_on_distances(routing, ordered)[0]


def path_of_shortest_legs(layout: Layout, sequence: list[int]) -> RoutePath:
    corners = [layout.depot_crossing]
    for point in [*map(layout.point, sequence), layout.end_crossing]:
        corners += shortest_leg(layout, corners[-1], point)
    return RoutePath(sequence, corners)


def block_by_block_path(layout: Layout, routing: RoutingData, stops: list[int]) -> RoutePath:
    """The path of a simple policy that goes block by block."""
    keys = keys_of(routing, np.array(stops, np.int64))
    stops, keys = [stops[n] for n in keys.argsort()], np.sort(keys)
    visits = [Visit(*row) for row in _visits(routing, keys).tolist()]
    path, depot_y = RoutePath([], [layout.depot_crossing]), layout.depot_crossing[1]
    for is_turned, side in groupby(visits, lambda v: layout.point(stops[v.begin])[1] < depot_y):
        # Early visits come first, from right to left as the picker sees them.
        for visit in sorted(side, key=lambda visit: -visit.end * visit.early):
            visited = stops[visit.begin : visit.end][:: -1 if visit.from_back else 1]
            aisle, bay = divmod(visited[0], layout.aisle_size)
            block = layout.block_of_bay.item(bay)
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
    return _to_the_end(layout, path) if layout.has_end else path


def returning_path(layout: Layout, sequence: list[int]) -> RoutePath:
    """The path of the policy `return`, where routes end elsewhere than at the depot."""
    path, depot_y = RoutePath(sequence, [layout.depot_crossing]), layout.depot_crossing[1]
    points = map(layout.point, sequence)
    for (x, _), on_one_side in groupby(points, lambda point: (point[0], point[1] > depot_y)):
        path.corners.extend([(x, depot_y), *on_one_side, (x, depot_y)])
    return _to_the_end(layout, path)


def _to_the_end(layout: Layout, path: RoutePath) -> RoutePath:
    """Follow a path to its last stop, and then take the shortest way to the end."""
    last = layout.point(path.sequence[-1])
    corners = path.corners[: path.corners.index(last) + 1]
    return RoutePath(path.sequence, corners + shortest_leg(layout, last, layout.end_crossing))


@kernel
def _visits(routing: RoutingData, keys: Ints) -> Ints:
    visits = np.empty((len(keys), 5), np.int64)
    return visits[: walk_blocks(routing, keys, visits)[1]]


@kernel
def _swept_stretches(routing: RoutingData, stops: Ints, cross_aisles: Ints) -> Ints:
    """The straight pieces of the shortest tour, as `walked_stretches` gives them."""
    stages = optimal_tour.stages_of(routing, stops, cross_aisles)
    frontiers = frontiers_in(routing.frontiers)
    table = np.full((len(stages.onward) + 1, np.int64(frontiers.counts[len(cross_aisles)])), np.inf)
    frontier = optimal_tour.sweep(frontiers, stages, table)[1]
    walked, count, later = np.empty((2 * (len(stops) + len(table)), 2), np.int64), 0, 0
    for stage in range(len(stages.onward) - 1, -1, -1):
        aisle, crossing, begin, end, _ = stages.rows[stage]
        here = len(stops) + aisle * (routing.blocks + 1)
        for n in range(len(cross_aisles) if stages.onward[stage] else 0):
            for _ in range(frontiers.onward[n, frontier]):
                walked[count, 0], walked[count, 1] = here + cross_aisles[n], later + cross_aisles[n]
                count += 1
        frontier, service = _best_action(frontiers, stages, stage, table[stage], frontier)
        if begin != optimal_tour.NO_SUBAISLE:
            block = cross_aisles[crossing]
            base = first_location(routing, aisle * routing.blocks + block)
            unwalked = unwalked_piece(routing, stops[begin:end], base, service, block)
            ends = here + cross_aisles[crossing], here + cross_aisles[crossing + 1]
            count = _add_stretches(walked, count, ends, range(begin, end), service, unwalked)
        later = here
    return walked[:count]


@subroutine(allocates=False)
def _best_action(
    frontiers: Frontiers, stages: Stages, stage: int, before: Floats, target: int
) -> tuple[int, int]:
    """The frontier and the action on the shortest way through a stage into `target`."""
    successor, best, shortest = frontiers.successor[stages.rows[stage, CROSSING]], (0, 0), np.inf
    for action in range(LEAVE + 1):
        length = stages.lengths[stage, action]
        for source in range(len(before) if length < np.inf else 0):
            if successor[action, source] == target and before[source] + length < shortest:
                best, shortest = (source, action), before[source] + length
    return best
