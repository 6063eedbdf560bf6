"""Graphs whose paths are routes, for label setting.

A node is a stop at a location. The shortest path through a set of locations is as long as the
policy's route, and no path is shorter.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.data import RoutingData, moves_at
from slaprp.routing.lengths.services import PASS, crossing_walk, next_stop
from slaprp.routing.router import Router

NO_ARC = 1e30  # finite, so that kernels may assume there are no infinities and vectorise
Node = tuple[int, int, int]  # its location, the service of the bays beyond, and the policy's state
Arc = tuple[int, int, float]  # its tail, head and length


class RouteGraph(NamedTuple):
    """Nodes are sorted by location. `start` and `finish` are the arcs from and to the depot.

    An `elementary` graph has cycles, so a path must remember where it has been. There,
    `on_the_way[i, j]` marks the locations passed between `i` (-1 for the depot) and `j`.
    """

    location: Ints
    start: Floats
    arc: Floats  # by tail and head; `NO_ARC` where there is none
    finish: Floats
    elementary: bool
    on_the_way: Flags


def tour_graph(distances: Floats) -> RouteGraph:
    """The complete graph of a distance matrix: the paper's graph for `optimal` routing."""
    size = len(distances) - 1
    arc = distances[1:, 1:].copy()
    on_the_way = np.empty((size + 1, size, size), np.bool_)
    for origin in range(-1, size):
        out = distances[origin + 1, 1:]
        # Stopping at a location when first passing it never lengthens a tour. It must be strictly
        # nearer, so that moving stops forward ends with a tour that skips no stop on its way.
        on_the_way[origin] = (out + arc.T <= out[:, None]) & (out < out[:, None])
    np.fill_diagonal(arc, NO_ARC)
    start, finish = distances[0, 1:].copy(), distances[1:, 0].copy()
    return RouteGraph(np.arange(size, dtype=np.int64), start, arc, finish, True, on_the_way)


def sweep_graph(router: Router, tick: Callable[[], None] = lambda: None) -> RouteGraph:
    """The acyclic graph of a policy, whose paths take their stops by aisle and then by bay.

    What the paper keeps in resources (the direction of travel, being in the first or last aisle,
    the side of the gap) is the policy's state, and is part of the node. `tick` is called often,
    and may raise to stop the building.
    """
    layout, routing = router.layout.require_aisles("an acyclic graph"), router.data
    states, count = len(routing.final), layout.aisles * layout.blocks
    nodes: list[Node] = []
    inner_arcs: list[Arc] = []
    entries = [_add_nodes(routing, subaisle, nodes, inner_arcs) for subaisle in range(count)]
    location, _, state = np.array(nodes, np.int64).T.copy()

    # ahead[s, v]: the walk from state s, before a subaisle, to a first stop at node v or home (-1).
    ahead = np.full((states, len(nodes) + 1), np.inf)
    onward = np.empty((len(nodes), len(nodes) + 1))
    start = np.full(len(nodes) + 1, np.inf)
    for subaisle in reversed(range(count)):
        tick()
        aisle, block = divmod(subaisle, layout.blocks)
        if block == layout.blocks - 1 and aisle >= routing.depot_aisle:
            ahead[routing.final, -1] = routing.depot_walk
        here = location // layout.bays == subaisle
        onward[here] = ahead[state[here]]
        behind = np.full_like(ahead, np.inf)
        for move in moves_at(routing, subaisle):
            source, service, target = routing.moves[move, :3].tolist()
            walk = routing.cross_walk[move] + crossing_walk(routing, service)
            behind[source] = np.minimum(behind[source], walk + ahead[target])
        for node, walks in entries[subaisle].items():
            behind[:, node] = walks
        ahead = behind
        if block == 0 and aisle <= routing.depot_aisle:
            start = np.minimum(start, ahead[0])
    for tail, head, walk in inner_arcs:
        onward[tail, head] = walk
    return _pruned(location, start[:-1], onward[:, :-1], onward[:, -1])


def _add_nodes(
    routing: RoutingData, subaisle: int, nodes: list[Node], inner_arcs: list[Arc]
) -> dict[int, Floats]:
    """Add a subaisle's nodes and the arcs among them; return the walk to each from each state."""
    entries: dict[int, Floats] = {}
    node_of: dict[tuple[int, int, int], int] = {}
    depths, states = routing.depths, len(routing.final)
    for bay in range(len(depths)):
        earlier = list(node_of.items())
        for move in moves_at(routing, subaisle):
            source, service, target = routing.moves[move, :3].tolist()
            for rest, inside in next_stop(routing, service, 0.0, bay):
                if (bay, rest, target) not in node_of:
                    node_of[bay, rest, target] = len(nodes)
                    entries[len(nodes)] = np.full(states, np.inf)
                    nodes.append((subaisle * len(depths) + bay, rest, target))
                walks = entries[node_of[bay, rest, target]]
                walks[source] = min(walks[source], routing.cross_walk[move] + inside)
        for (before, service, target), tail in earlier:
            if service == PASS:
                inner_arcs.append((tail, node_of[bay, PASS, target], 0.0))
            else:
                for rest, inside in next_stop(routing, service, depths[before], bay):
                    inner_arcs.append((tail, node_of[bay, rest, target], inside))
    return entries


def _pruned(location: Ints, start: Floats, arc: Floats, finish: Floats) -> RouteGraph:
    """The graph without the nodes that lie on no path."""
    reached, reaches_end = np.isfinite(start), np.isfinite(finish)
    for node in range(len(location)):
        if reached[node]:
            reached |= np.isfinite(arc[node])
    for node in reversed(range(len(location))):
        reaches_end[node] |= np.isfinite(arc[node, reaches_end]).any()
    kept = np.flatnonzero(reached & reaches_end)
    arcs = (np.minimum(a, NO_ARC) for a in (start[kept], arc[np.ix_(kept, kept)], finish[kept]))
    start, arc, finish = map(np.ascontiguousarray, arcs)
    return RouteGraph(location[kept], start, arc, finish, False, np.empty((0, 0, 0), np.bool_))
