"""Regions: the sets of locations that one walk passes, each with the length of that walk.

A walk's *shape* in a subaisle says which bays it passes: some from the front, some from the back,
or all. A picker enters only to reach a stop, so an order's size limits the shapes it can combine.
"""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from slaprp.kernels import kernel, out_of_time, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.data import RoutingData, moves_at
from slaprp.routing.lengths.measure import advance
from slaprp.routing.lengths.services import PASS, SERVICES, TWICE, crossing_walk, service_lengths

NO_SHAPE = -1
ITERATIONS_BETWEEN_POLLS = 1 << 18  # a few hundredths of a second


class Shapes(NamedTuple):
    """Subaisle `n` has the shapes `start[n]:start[n + 1]`. The empty shape, if any, is first."""

    start: Ints
    front: Ints  # how many bays are passed from each end
    back: Ints
    picks: Ints  # how many picks the shape needs beside the fixed stops
    services: Floats  # each service's length
    grown: Ints  # the numbers of the next larger shapes, or `NO_SHAPE`


class Regions(NamedTuple):
    """A list of regions. No unlisted region is shorter than `beyond`, which may be infinite."""

    passed: Flags  # by region and location
    lengths: Floats
    beyond: float


def list_regions(
    routing: RoutingData,
    usable: Flags,
    picks: int,
    fixed_stops: Sequence[int],
    longest: float,
    max_walks: int,
) -> Regions | None:
    """The regions no longer than `longest`, for an order with `picks` picks at `usable` locations
    and the fixed stops. Returns None if more than `max_walks` walks qualify, or time runs out."""
    bays = len(routing.depths)
    fixed = np.isin(np.arange(len(usable)), fixed_stops).reshape(-1, bays)
    shapes = _shapes(routing, usable.reshape(-1, bays), fixed)
    chosen, lengths = np.empty((max_walks, len(fixed)), np.int64), np.empty(max_walks)
    count, beyond = _list_walks(routing, shapes, picks, longest, chosen, lengths)
    if count < 0:
        return None
    chosen, lengths = chosen[:count], lengths[:count]
    kept = ~_can_grow(shapes.grown, chosen, lengths)
    bay = np.arange(bays)
    passed = (bay < shapes.front[:, None]) | (bay >= bays - shapes.back[:, None])
    return Regions(passed[chosen[kept]].reshape(-1, len(usable)) & usable, lengths[kept], beyond)


def _shapes(routing: RoutingData, usable: Flags, fixed: Flags) -> Shapes:
    bays, start = usable.shape[1], [0]
    rows: list[tuple[int, ...]] = []
    for can_pick, must_stop in zip(usable.tolist(), fixed.tolist(), strict=True):
        ends = [bay for bay in range(bays) if can_pick[bay] or must_stop[bay]]
        fronts, backs = [0, *(bay + 1 for bay in ends)], [0, *(bays - bay for bay in ends[::-1])]
        pairs = [
            (front, back)
            for front, back in product(fronts, backs)
            if front + back < bays and not any(must_stop[front : bays - back])
        ]
        pairs += [(bays, 0)] * bool(ends)
        number = {shape: start[-1] + n for n, shape in enumerate(pairs)}
        deeper_front, deeper_back = dict(pairwise(fronts)), dict(pairwise(backs))
        for front, back in pairs:
            needs = (front and not must_stop[front - 1]) + (back and not must_stop[bays - back])
            next_front, next_back = deeper_front.get(front, -1), deeper_back.get(back, -1)
            larger = (bays, 0), (next_front, back), (front, next_back)
            grown = [NO_SHAPE if front == bays else number.get(shape, NO_SHAPE) for shape in larger]
            rows.append((front, back, not any(must_stop) if front == bays else needs, *grown))
        start.append(len(rows))
    table = np.array(rows, np.int64)
    front, back, picks = table[:, :3].T.copy()
    services = _service_lengths(routing, front, back)
    return Shapes(np.array(start, np.int64), front, back, picks, services, table[:, 3:].copy())


@kernel
def _service_lengths(routing: RoutingData, front: Ints, back: Ints) -> Floats:
    bays = len(routing.depths)
    services, stops = np.empty((len(front), SERVICES)), np.empty(bays, np.int64)
    for shape in range(len(front)):
        count = front[shape] + back[shape]
        for n in range(count):
            stops[n] = n if n < front[shape] else n + bays - count
        service_lengths(routing, stops[:count], 0, services[shape])
        if 0 < count < bays:  # a walk that crosses the subaisle has the whole of it as its shape
            services[shape, PASS] = services[shape, TWICE] = np.inf
    return services


@kernel
def _list_walks(
    routing: RoutingData, shapes: Shapes, picks: int, longest: float, chosen: Ints, lengths: Floats
) -> tuple[int, float]:
    """List the walks depth first, with a level for each subaisle, in `chosen` and `lengths`.
    Returns their number (-1 if unfinished) and a lower bound on the length of the others."""
    count, states, blocks = len(shapes.start) - 1, len(routing.final), routing.blocks
    to_finish = _shortest_finish(routing, count)
    reach = np.full((count + 1, states), np.inf)
    reach[0, 0] = routing.depot_walk
    shape, used = shapes.start.copy(), np.zeros(count + 1, np.int64)
    shape[0] -= 1
    ended = np.full(count + 1, np.inf)  # the length if the walk ends before the subaisle
    level, listed, beyond, iteration = 0, 0, np.inf, 0
    while level >= 0:
        iteration += 1
        if iteration % ITERATIONS_BETWEEN_POLLS == 0 and out_of_time():
            return -1, beyond
        shape[level] += 1
        if shape[level] == shapes.start[level + 1]:
            level -= 1
            continue
        current, aisle = shape[level], level // blocks
        used[level + 1] = used[level] + shapes.picks[current]
        if used[level + 1] > picks:
            continue
        empty = shapes.front[current] + shapes.back[current] == 0
        advance(routing, level, reach[level], shapes.services[current], reach[level + 1], 1)
        ended[level + 1] = ended[level] if empty else np.inf
        last_block = level % blocks == blocks - 1
        if empty and aisle < routing.depot_aisle:  # the walk may not have begun yet
            reach[level + 1, 0] = reach[level, 0]
        bound = np.inf
        for state in range(states):
            bound = min(bound, reach[level + 1, state] + to_finish[level + 1, state])
            if last_block and aisle >= routing.depot_aisle and routing.final[state]:
                ended[level + 1] = min(ended[level + 1], reach[level + 1, state])
        bound = ended[count] if level == count - 1 else min(bound, ended[level + 1])
        if bound > longest:
            beyond = min(beyond, bound)
        elif level < count - 1:
            level += 1
            shape[level] = shapes.start[level] - 1
        elif listed == len(lengths):
            return -1, beyond
        elif bound < np.inf:
            for n in range(count):
                chosen[listed, n] = shape[n]
            lengths[listed] = bound
            listed += 1
    return listed, beyond


@subroutine
def _shortest_finish(routing: RoutingData, count: int) -> Floats:
    """For each state before each subaisle, a lower bound on the rest of the walk."""
    ahead = np.full((count + 1, len(routing.final)), np.inf)
    for level in range(count, -1, -1):
        if level < count:
            for move in moves_at(routing, level):
                source, service, target = routing.moves[move, :3]
                crossed = crossing_walk(routing, service)
                walk = routing.cross_walk[move] + crossed + ahead[level + 1, target]
                ahead[level, source] = min(ahead[level, source], walk)
        if level // routing.blocks < routing.depot_aisle:
            ahead[level, 0] = min(ahead[level, 0], ahead[level + 1, 0])
        elif level // routing.blocks > routing.depot_aisle and level % routing.blocks == 0:
            for state in range(len(routing.final)):
                if routing.final[state]:
                    ahead[level, state] = 0.0
    return ahead


@kernel
def _can_grow(grown: Ints, chosen: Ints, lengths: Floats) -> Flags:
    """Which walks are dominated: another listed walk passes more locations and is no longer."""
    count, width = chosen.shape
    covered = np.zeros(count, np.bool_)
    for walk in range(count):
        for level in range(width):
            for larger in grown[chosen[walk, level]]:
                if larger == NO_SHAPE or covered[walk]:
                    continue
                # Walks are listed in lexicographic order, and a larger shape has a higher number.
                low, high = walk + 1, count
                while low < high:
                    middle, difference = (low + high) // 2, 0
                    for n in range(width):
                        difference = chosen[middle, n] - (larger if n == level else chosen[walk, n])
                        if difference:
                            break
                    if difference == 0:
                        covered[walk] = lengths[middle] <= lengths[walk] * (1 + 1e-13)
                        break
                    low, high = (middle + 1, high) if difference < 0 else (low, middle)
    return covered
