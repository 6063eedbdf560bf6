"""Completion bounds: the least that the rest of a route can add to its reduced cost."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, out_of_time, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.pricing_walks.graph import NO_ARC, RouteGraph

LARGE = 500  # nodes, from which a pass over the arcs is long enough to look at the clock


class Subproblem(NamedTuple):
    """One order's pricing problem: make `picks` picks, for the least length less the duals met."""

    picks: int
    mandatory: Flags  # locations to visit, with or without a pick
    most_picks: Ints  # at each location
    pick_duals: Floats  # for each pick (pi)
    stop_duals: Floats  # for the first pick at a location (sigma)
    cut_sets: Flags
    cut_duals: Floats  # for the first pick in a cut's set (lambda)


@subroutine
def restrict(graph: RouteGraph, subproblem: Subproblem) -> RouteGraph:
    """The nodes that a route may use. In an acyclic graph, no arc jumps a mandatory stop."""
    kept, count = np.empty(len(graph.location), np.int64), 0
    for node, place in enumerate(graph.location):
        if subproblem.mandatory[place] or (
            subproblem.most_picks[place] > 0 and subproblem.picks > 0
        ):
            kept[count] = node
            count += 1
    # The number of mandatory stops before each location.
    before = np.zeros(len(subproblem.mandatory) + 1, np.int64)
    if not graph.elementary:
        for place in range(len(subproblem.mandatory)):
            before[place + 1] = before[place] + subproblem.mandatory[place]
    location, start, finish = np.empty(count, np.int64), np.empty(count), np.empty(count)
    for node in range(count):
        place = location[node] = graph.location[kept[node]]
        start[node] = graph.start[kept[node]] if before[place] == 0 else NO_ARC
        finish[node] = graph.finish[kept[node]] if before[place + 1] == before[-1] else NO_ARC
    arc = np.full((count, count), NO_ARC)
    for tail in range(count):
        for head in range(0 if graph.elementary else tail + 1, count):
            if before[location[head]] > before[location[tail] + 1]:
                break
            arc[tail, head] = graph.arc[kept[tail], kept[head]]
    return RouteGraph(location, start, arc, finish, graph.elementary, graph.on_the_way)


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
        for place in range(size):
            inside[place] = dual * subproblem.cut_sets[cut, place]
        for origin in range(-1, size):
            if origin < 0 or subproblem.mandatory[origin] or not subproblem.cut_sets[cut, origin]:
                for place in range(size):
                    gains[origin, place] += inside[place]
    return gains


@subroutine(fastmath=True)
def completions(graph: RouteGraph, subproblem: Subproblem, gains: Floats) -> tuple[Floats, Floats]:
    """Lower bounds by picks left and node: on leaving the node, and on arriving to pick there.

    They remember only the previous stop, so they may collect a cut or visit a location twice. In
    an elementary graph they leave out mandatory stops, which the triangle inequality allows. Once
    the clock has run out they mean nothing.
    """
    location, count = graph.location, len(graph.location)
    leave, enter = (
        np.empty((subproblem.picks + 1, count)),
        np.full((subproblem.picks + 1, count), NO_ARC),
    )
    onward = np.empty(count)
    for left in range(subproblem.picks + 1):
        if count > LARGE and out_of_time():
            break
        for node, place in enumerate(location):
            for here in range(1, min(left, subproblem.most_picks[place]) + 1):
                dual = subproblem.stop_duals[place] + here * subproblem.pick_duals[place]
                enter[left, node] = min(enter[left, node], leave[left - here, node] - dual)
        first = 0
        for tail in range(count - 1, -1, -1):
            if tail == count - 1 or location[tail] != location[tail + 1]:
                first = 0 if graph.elementary else tail + 1
                for head in range(first, count):
                    onward[head] = enter[left, head] - gains[location[tail], location[head]]
                    if subproblem.mandatory[location[head]] and not graph.elementary:
                        onward[head] = min(onward[head], leave[left, head])
            best = graph.finish[tail] if left == 0 else NO_ARC
            leave[left, tail] = min(best, _least_sum(graph.arc[tail, first:], onward[first:]))
    return leave, enter


@inlined(fastmath=True)
def _least_sum(one: Floats, other: Floats) -> float:
    # Four running minima, because one would make each step wait for the step before.
    a = b = c = d = NO_ARC
    whole = len(one) & ~3
    for n in range(0, whole, 4):
        a, b = min(a, one[n] + other[n]), min(b, one[n + 1] + other[n + 1])
        c, d = min(c, one[n + 2] + other[n + 2]), min(d, one[n + 3] + other[n + 3])
    for n in range(whole, len(one)):
        a = min(a, one[n] + other[n])
    return min(min(a, b), min(c, d))


@subroutine
def bounds_through(whole: RouteGraph, subproblem: Subproblem) -> Floats:
    """For each location, a lower bound on the routes with a pick there."""
    graph, gains = restrict(whole, subproblem), cut_gains(subproblem)
    count = len(graph.location)
    location, arc = np.empty(count, np.int64), np.empty((count, count))
    start, finish = np.empty(count), np.empty(count)
    for node in range(count):
        twin = count - 1 - node
        location[twin] = graph.location[node]
        start[twin], finish[twin] = graph.finish[node], graph.start[node]
        for head in range(count):
            arc[count - 1 - head, twin] = graph.arc[node, head]
    mirror = RouteGraph(location, start, arc, finish, graph.elementary, graph.on_the_way)
    after, before = (
        completions(graph, subproblem, gains)[0],
        completions(mirror, subproblem, gains)[0],
    )
    bounds = np.full(len(subproblem.mandatory), NO_ARC)
    for node, place in enumerate(graph.location):
        for here in range(1, min(subproblem.picks, subproblem.most_picks[place]) + 1):
            dual = (
                gains[-1, place]
                + subproblem.stop_duals[place]
                + here * subproblem.pick_duals[place]
            )
            for earlier in range(subproblem.picks - here + 1):
                rest = (
                    before[earlier, count - 1 - node]
                    + after[subproblem.picks - here - earlier, node]
                )
                bounds[place] = min(bounds[place], rest - dual)
    return bounds
