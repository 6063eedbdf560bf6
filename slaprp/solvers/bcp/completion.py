"""Completion bounds: lower bounds on what the rest of a route adds to its reduced cost. They come
from a dynamic program, and let label setting discard most labels."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, out_of_time, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.pricing_walks.graph import NO_ARC, RouteGraph

LARGE_GRAPH = 500  # nodes; on a larger graph, the clock is read between passes over the arcs


class Subproblem(NamedTuple):
    """One order's pricing problem: make `picks` picks on a route of minimum *value*, which is the
    route's length minus the duals that it collects."""

    picks: int
    mandatory: Flags  # locations to visit, with or without a pick
    max_picks: Ints  # at each location
    pick_duals: Floats  # for each pick (pi)
    stop_duals: Floats  # for the first pick at a location (sigma)
    cut_sets: Flags  # by cut and location
    cut_duals: Floats  # for the first pick in a cut's set (lambda)


@subroutine
def restrict(graph: RouteGraph, subproblem: Subproblem) -> RouteGraph:
    """The subgraph that the order can use. If it is acyclic, no arc skips a mandatory stop."""
    kept, count = np.empty(len(graph.location), np.int64), 0
    for node, location in enumerate(graph.location):
        if subproblem.mandatory[location] or (
            subproblem.max_picks[location] > 0 and subproblem.picks > 0
        ):
            kept[count] = node
            count += 1
    # The number of mandatory stops before each location.
    before = np.zeros(len(subproblem.mandatory) + 1, np.int64)
    if not graph.elementary:
        for location in range(len(subproblem.mandatory)):
            before[location + 1] = before[location] + subproblem.mandatory[location]
    location_of, start, finish = np.empty(count, np.int64), np.empty(count), np.empty(count)
    for node in range(count):
        location = location_of[node] = graph.location[kept[node]]
        start[node] = graph.start[kept[node]] if before[location] == 0 else NO_ARC
        finish[node] = graph.finish[kept[node]] if before[location + 1] == before[-1] else NO_ARC
    arc = np.full((count, count), NO_ARC)
    for tail in range(count):
        for head in range(0 if graph.elementary else tail + 1, count):
            if before[location_of[head]] > before[location_of[tail] + 1]:
                break
            arc[tail, head] = graph.arc[kept[tail], kept[head]]
    return RouteGraph(location_of, start, arc, finish, graph.elementary, graph.on_the_way)


@subroutine
def cut_gains(subproblem: Subproblem) -> Floats:
    """`gains[i, j]`: the most that cuts can pay for a pick at `j` right after a stop at `i`.

    A pick at `i` has collected the cuts that hold `i`. The depot (row -1) and a mandatory stop,
    where there may be no pick, have collected none for certain.
    """
    size = len(subproblem.mandatory)
    gains = np.zeros((size + 1, size))
    inside = np.empty(size)
    for cut, dual in enumerate(subproblem.cut_duals):
        for location in range(size):
            inside[location] = dual * subproblem.cut_sets[cut, location]
        for origin in range(-1, size):
            if origin < 0 or subproblem.mandatory[origin] or not subproblem.cut_sets[cut, origin]:
                for location in range(size):
                    gains[origin, location] += inside[location]
    return gains


@subroutine(fastmath=True)
def completions(graph: RouteGraph, subproblem: Subproblem, gains: Floats) -> tuple[Floats, Floats]:
    """The completion bounds `leave` and `enter`, by the number of picks left and the node.

    `leave` holds on leaving the node, and `enter` on arriving there to pick. The recursion
    remembers only the previous stop, so it may collect a cut or visit a location twice, which only
    lowers a bound. In an elementary graph it skips mandatory stops, which the triangle inequality
    allows. The result is not valid if the clock has expired.
    """
    location_of, count = graph.location, len(graph.location)
    leave = np.empty((subproblem.picks + 1, count))
    enter = np.full((subproblem.picks + 1, count), NO_ARC)
    onward = np.empty(count)
    for left in range(subproblem.picks + 1):
        if count > LARGE_GRAPH and out_of_time():
            break
        for node, location in enumerate(location_of):
            for here in range(1, min(left, subproblem.max_picks[location]) + 1):
                dual = subproblem.stop_duals[location] + here * subproblem.pick_duals[location]
                enter[left, node] = min(enter[left, node], leave[left - here, node] - dual)
        first = 0
        for tail in range(count - 1, -1, -1):
            if tail == count - 1 or location_of[tail] != location_of[tail + 1]:
                first = 0 if graph.elementary else tail + 1
                for head in range(first, count):
                    onward[head] = enter[left, head] - gains[location_of[tail], location_of[head]]
                    if subproblem.mandatory[location_of[head]] and not graph.elementary:
                        onward[head] = min(onward[head], leave[left, head])
            best = graph.finish[tail] if left == 0 else NO_ARC
            leave[left, tail] = min(best, _min_sum(graph.arc[tail, first:], onward[first:]))
    return leave, enter


@inlined(fastmath=True)
def _min_sum(one: Floats, other: Floats) -> float:
    # Four running minima, because with one, each comparison would wait for the one before.
    a = b = c = d = NO_ARC
    unrolled = len(one) & ~3
    for n in range(0, unrolled, 4):
        a, b = min(a, one[n] + other[n]), min(b, one[n + 1] + other[n + 1])
        c, d = min(c, one[n + 2] + other[n + 2]), min(d, one[n + 3] + other[n + 3])
    for n in range(unrolled, len(one)):
        a = min(a, one[n] + other[n])
    return min(min(a, b), min(c, d))


@subroutine
def bounds_through(full_graph: RouteGraph, subproblem: Subproblem) -> Floats:
    """For each location, a lower bound on the value of the routes with a pick there. It joins the
    completion bounds of the graph with those of its mirror image, which bound a route's start."""
    graph, gains = restrict(full_graph, subproblem), cut_gains(subproblem)
    location_of, arc = graph.location[::-1].copy(), graph.arc[::-1, ::-1].T.copy()
    start, finish = graph.finish[::-1].copy(), graph.start[::-1].copy()
    mirror = RouteGraph(location_of, start, arc, finish, graph.elementary, graph.on_the_way)
    after = completions(graph, subproblem, gains)[0]
    before = completions(mirror, subproblem, gains)[0]
    bounds = np.full(len(subproblem.mandatory), NO_ARC)
    for node, location in enumerate(graph.location):
        for here in range(1, min(subproblem.picks, subproblem.max_picks[location]) + 1):
            dual = gains[-1, location] + subproblem.stop_duals[location]
            dual += here * subproblem.pick_duals[location]
            for earlier in range(subproblem.picks - here + 1):
                later = subproblem.picks - here - earlier
                rest = before[earlier, -1 - node] + after[later, node]
                bounds[location] = min(bounds[location], rest - dual)
    return bounds
