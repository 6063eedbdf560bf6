"""The length of a route, as kernels."""

from typing import NamedTuple

import numpy as np
from numba import njit

from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.policy import Service
from slaprp.routing.tour import tour_table

SKIP, FRONT, BACK, GAP, HALVES, PASS, TWICE = map(int, Service)


class Metric(NamedTuple):
    """A layout under a policy, as arrays. A matrix layout has `distances` and no moves."""

    moves: Ints  # rows of source, service, target
    cross_walk: Floats  # for each move, its length along the cross aisles
    layer_start: Ints
    final: Flags
    depths: Floats
    block_length: float
    blocks: int
    depot_aisle: int  # from 0
    depot_walk: float
    distances: Floats


@njit(cache=True)
def route_length(metric: Metric, stops: Ints) -> float:
    """The length of the route through `stops`, which are sorted and may repeat."""
    if len(stops) == 0:
        return 0.0
    if len(metric.moves) == 0:
        return tour_table(metric.distances, stops)[-1].min()
    table = sweep_table(metric, stops)
    shortest = np.inf
    for state in range(len(metric.final)):
        if metric.final[state]:
            shortest = min(shortest, table[-1, state])
    return shortest + metric.depot_walk


@njit(cache=True)
def route_lengths(metric: Metric, stops: Ints, start: Ints) -> Floats:
    """The lengths of the routes `stops[start[i]:start[i + 1]]`, each in any order."""
    lengths = np.empty(len(start) - 1)
    for route in range(len(lengths)):
        own = stops[start[route] : start[route + 1]].copy()
        sort_stops(own)
        lengths[route] = route_length(metric, own)
    return lengths


@njit(cache=True)
def sort_stops(stops: Ints) -> None:
    """Shell sort: plain insertion on the few stops of a usual order, and fit for thousands."""
    stride = 1
    while stride < len(stops) // 9:
        stride = 3 * stride + 1
    while stride:
        for end in range(stride, len(stops)):
            stop, at = stops[end], end
            while at >= stride and stops[at - stride] > stop:
                stops[at] = stops[at - stride]
                at -= stride
            stops[at] = stop
        stride //= 3


@njit(cache=True)
def sweep_table(metric: Metric, stops: Ints) -> Floats:
    """The shortest way into each state, before and after each subaisle that the route spans."""
    bays, blocks = len(metric.depths), metric.blocks
    first = min(stops[0] // (bays * blocks), metric.depot_aisle)
    last = max(stops[-1] // (bays * blocks), metric.depot_aisle)
    table = np.full(((last - first + 1) * blocks + 1, len(metric.final)), np.inf)
    table[0, 0] = 0.0
    inside = np.empty(TWICE + 1)
    row = end = 0
    for aisle in range(first, last + 1):
        side = (aisle >= metric.depot_aisle) + (aisle > metric.depot_aisle)
        for block in range(blocks):
            begin, base = end, (aisle * blocks + block) * bays
            while end < len(stops) and stops[end] < base + bays:
                end += 1
            service_lengths(metric.depths, metric.block_length, stops[begin:end], base, inside)
            layer = side * blocks + block
            for move in range(metric.layer_start[layer], metric.layer_start[layer + 1]):
                walk = inside[metric.moves[move, 1]] + metric.cross_walk[move]
                target = metric.moves[move, 2]
                reached = table[row, metric.moves[move, 0]] + walk
                table[row + 1, target] = min(table[row + 1, target], reached)
            row += 1
    return table


@njit(cache=True, inline="always")
def service_lengths(depths: Floats, length: float, stops: Ints, base: int, out: Floats) -> None:
    """What each service walks inside the subaisle whose first location is `base`."""
    previous = widest = before_middle = 0.0
    after_middle = nearest = length
    for stop in stops:
        depth = depths[stop - base]
        widest, previous, nearest = max(widest, depth - previous), depth, min(nearest, depth)
        if stop - base < (len(depths) + 1) // 2:
            before_middle = depth
        else:
            after_middle = min(after_middle, depth)
    out[SKIP] = np.inf if len(stops) else 0.0
    out[FRONT] = 2 * previous
    out[BACK] = 2 * (length - nearest)
    out[GAP] = 2 * (length - max(widest, length - previous))
    out[HALVES] = 2 * (length - after_middle + before_middle)
    out[PASS] = length
    out[TWICE] = 2 * length
