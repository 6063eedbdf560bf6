"""A route as the picker walks it: its straight pieces, or *stretches*, and the order of its stops.

A route's points are numbered: first its sorted stops, then the crossings, aisle by aisle.
"""

import numpy as np

from slaprp.kernels import kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.data import RoutingData, layer_of
from slaprp.routing.lengths.measure import sweep_table
from slaprp.routing.lengths.services import PASS, SERVICES, service_lengths, unwalked_piece


def depot_point(routing: RoutingData, stop_count: int) -> int:
    """The number of the depot's crossing among a route's points."""
    return stop_count + routing.depot_aisle * (routing.blocks + 1) + routing.depot_cross_aisle


@kernel
def walked_stretches(routing: RoutingData, stops: Ints) -> Ints:
    """The stretches as pairs of points, each as often as it is walked, from the last subaisle."""
    table, bays, blocks = sweep_table(routing, stops), len(routing.depths), routing.blocks
    state, shortest = 0, np.inf
    for candidate, final in enumerate(routing.final):
        if final and table[-1, candidate] < shortest:
            state, shortest = candidate, table[-1, candidate]
    first = min(stops[0] // (bays * blocks), routing.depot_aisle) * blocks
    walked = np.empty((2 * (len(stops) + 3 * len(table)), 2), np.int64)
    services, count, begin = np.empty(SERVICES), 0, len(stops)
    for row in range(len(table) - 2, -1, -1):
        subaisle, end = first + row, begin
        while begin and stops[begin - 1] >= subaisle * bays:
            begin -= 1
        service_lengths(routing, stops[begin:end], subaisle * bays, services)
        move = routing.moves[_best_move(routing, subaisle, table[row], services, state)]
        state, service = move[0], move[1]
        unwalked = unwalked_piece(routing, stops[begin:end], subaisle * bays, service)
        crossing = len(stops) + subaisle // blocks * (blocks + 1)
        ends = crossing + subaisle % blocks, crossing + subaisle % blocks + 1
        count = add_stretches(walked, count, ends, range(begin, end), service, unwalked)
        for cross in range(blocks + 1):
            for _ in range(move[3 + cross]):
                here = crossing + cross
                walked[count, 0], walked[count, 1], count = here - blocks - 1, here, count + 1
    return walked[:count]


@subroutine(allocates=False)
def add_stretches(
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
    layer, best, shortest = layer_of(routing, subaisle), 0, np.inf
    for move in range(routing.layer_start[layer], routing.layer_start[layer + 1]):
        source, service = routing.moves[move, 0], routing.moves[move, 1]
        walk = before[source] + services[service] + routing.cross_walk[move]
        if routing.moves[move, 2] == target and walk < shortest:
            best, shortest = move, walk
    return best


@kernel
def euler_sequence(walked: Ints, stops: Ints, depot: int) -> Ints:
    """The stops in the order of a closed walk from the point `depot` over all `walked` stretches,
    by Hierholzer's algorithm. Each point has a linked list of the stretches that end there."""
    ends = walked.reshape(walked.size)
    last_end, previous_end = np.empty(ends.max() + 1, np.int64), np.empty(len(ends), np.int64)
    last_end[:] = -1
    for end, point in enumerate(ends):
        previous_end[end], last_end[point] = last_end[point], end
    used, met = np.zeros(len(ends) // 2, np.bool_), np.zeros(len(stops), np.bool_)
    path, sequence = np.empty(len(ends), np.int64), np.empty(len(stops), np.int64)
    path[0], depth, count = depot, 0, 0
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
