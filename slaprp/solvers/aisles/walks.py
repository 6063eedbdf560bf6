"""The walks of a policy. A *walk* gives each aisle a service, and skips the aisles without a stop.

The length of a route is that of its cheapest walk, plus what the walk's services cover inside the
aisles to reach the stops.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from slaprp.layout import Floats, Ints, Layout
from slaprp.routing.data import RoutingData, layer_of
from slaprp.routing.lengths.services import service_lengths
from slaprp.routing.policies.automaton import NO_WORSE
from slaprp.routing.policy import Service
from slaprp.routing.router import Router


class Walks(NamedTuple):
    services: Ints  # by walk and aisle
    lengths: Floats  # by walk: its length outside the aisles that have a stop


def inside_lengths(routing: RoutingData, bays: list[int]) -> Floats:
    """What each service walks inside an aisle with stops at these bays."""
    lengths, stops = np.empty(len(Service)), np.array(sorted(bays), np.int64)
    service_lengths(routing, stops, 0, lengths)
    return lengths


def shortest_inside(routing: RoutingData) -> Floats:
    """The least that each service walks inside an aisle with a stop."""
    return np.minimum(
        inside_lengths(routing, [0]), inside_lengths(routing, [len(routing.depths) - 1])
    )


@lru_cache(maxsize=8)
def list_walks(layout: Layout, policy: str) -> Walks:
    """All undominated walks. A walk is dominated if one through the same aisles is never longer."""
    routing, walks = Router(layout, policy).data, []
    for subset in range(1, 1 << layout.aisles):
        visited = [aisle for aisle in range(layout.aisles) if subset >> aisle & 1]
        walks.append(_undominated(routing, _walks_through(layout, routing, visited)))
    return Walks(*map(np.concatenate, zip(*walks, strict=True)))


def _walks_through(layout: Layout, routing: RoutingData, visited: list[int]) -> Walks:
    """The walks with stops in the `visited` aisles, from the moves of the policy's automaton."""
    services = np.full((1, layout.aisles), Service.SKIP, np.int64)
    to_state = np.full((1, len(routing.final)), np.inf)
    to_state[0, 0] = routing.depot_walk
    aisles, empty = sorted({*visited, routing.depot_aisle}), inside_lengths(routing, [])
    for previous, aisle in zip([aisles[0], *aisles], aisles, strict=False):
        after = np.full((len(Service), *to_state.shape), np.inf)
        layer = layer_of(routing, aisle)
        for move in range(*routing.layer_start[layer : layer + 2]):
            source, service, target = routing.moves[move, :3]
            length = to_state[:, source] + (aisle - previous) * routing.cross_walk[move]
            if aisle not in visited:
                service, length = Service.SKIP, length + empty[service]
            elif service == Service.SKIP:
                continue
            after[service, :, target] = np.minimum(after[service, :, target], length)
        chosen, walk = np.nonzero(np.isfinite(after).any(axis=2))
        services, to_state = services[walk], after[chosen, walk]
        services[:, aisle] = chosen
    lengths = to_state[:, routing.final].min(axis=1)
    return Walks(services[np.isfinite(lengths)], lengths[np.isfinite(lengths)])


def _undominated(routing: RoutingData, walks: Walks) -> Walks:
    if len(walks.lengths) == 1:
        return walks
    shortest = shortest_inside(routing)
    longest = inside_lengths(routing, list(range(len(routing.depths))))
    shortest[Service.SKIP] = longest[Service.SKIP] = 0
    # By how much the row's service can be longer than the column's, for the same stops.
    excess = longest[:, None] - shortest
    np.fill_diagonal(excess, 0)
    for service, others in NO_WORSE.items():
        excess[others, service] = np.minimum(excess[others, service], 0)
    services, lengths = walks
    remaining, kept = np.argsort(lengths + longest[services].sum(axis=1), kind="stable"), []
    while len(remaining):
        kept.append(walk := remaining[0])
        worst = lengths[walk] + excess[services[walk], services[remaining]].sum(axis=1)
        remaining = remaining[worst > lengths[remaining]]
    return Walks(services[kept], lengths[kept])
