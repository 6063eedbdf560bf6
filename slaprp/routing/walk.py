"""A route as the picker walks it: the stretches of aisle, and the order of the stops."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from slaprp.layout import Ints, Layout
from slaprp.routing.automaton import Automaton
from slaprp.routing.length import Metric, layer_of, service_lengths, sweep_table
from slaprp.routing.perimeter import from_front
from slaprp.routing.policy import Service

Point = tuple[float, float]
Stretch = tuple[Point, Point]


def stretches(layout: Layout, automaton: Automaton, metric: Metric, stops: Ints) -> list[Stretch]:
    """The straight pieces of the route through sorted `stops`, each as often as it is walked."""
    table = sweep_table(metric, stops)
    state = int(np.where(metric.final, table[-1], np.inf).argmin())
    first = min(int(stops[0]) // (layout.bays * layout.blocks), metric.depot_aisle) * layout.blocks
    moves = [move for layer in automaton.layers for move in layer]
    subaisles, inside = stops // layout.bays, np.empty(len(Service))
    walked: list[Stretch] = []
    for row in reversed(range(len(table) - 1)):
        aisle, block = divmod(first + row, layout.blocks)
        own = stops[subaisles == first + row]
        service_lengths(
            metric.depths, metric.block_length, own, (first + row) * layout.bays, inside
        )
        layer = layer_of(metric, first + row)
        span = slice(*metric.layer_start[layer : layer + 2])
        source, service, target = metric.moves[span].T
        lengths = table[row, source] + inside[service] + metric.cross_walk[span]
        chosen = int(np.where(target == state, lengths, np.inf).argmin())
        move, state = moves[span.start + chosen], int(source[chosen])
        walked += _inside(layout, aisle, block, own.tolist(), move.service)
        for cross, times in enumerate(move.crossings):
            walked += [(layout.crossing(aisle - 1, cross), layout.crossing(aisle, cross))] * times
    return walked


def euler_sequence(layout: Layout, walked: list[Stretch], stops: list[int]) -> list[int]:
    """The stops as they are first met on a round from the depot over every stretch (Hierholzer)."""
    neighbours: dict[Point, list[Point]] = defaultdict(list)
    for one, other in walked:
        neighbours[one].append(other)
        neighbours[other].append(one)
    stack, circuit = [layout.depot_crossing], []
    while stack:
        if neighbours[stack[-1]]:
            ahead = neighbours[stack[-1]].pop()
            neighbours[ahead].remove(stack[-1])
            stack.append(ahead)
        else:
            circuit.append(stack.pop())
    stop_at = {layout.point(stop): stop for stop in stops}
    return [stop_at[point] for point in dict.fromkeys(reversed(circuit)) if point in stop_at]


def _inside(
    layout: Layout, aisle: int, block: int, stops: list[int], service: Service
) -> Iterator[Stretch]:
    points = [layout.crossing(aisle, block), *map(layout.point, stops)]
    points.append(layout.crossing(aisle, block + 1))
    if service in (Service.GAP, Service.HALVES):
        left_out = from_front(layout, stops, service)
    else:
        left_out = {Service.SKIP: 0, Service.BACK: 0, Service.FRONT: len(stops)}.get(service, -1)
    for position, stretch in enumerate(pairwise(points)):
        if position != left_out:
            yield from [stretch] * (1 if service == Service.PASS else 2)
