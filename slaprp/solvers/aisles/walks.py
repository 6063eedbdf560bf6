"""The walks of a policy: a service for each aisle, with what the walk costs wherever its stops lie.

A walk skips exactly the aisles without a stop. A route is as long as the cheapest such walk, with
what its services walk inside their aisles to reach the stops.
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
    lengths: Floats  # outside the aisles that have a stop


def inside_lengths(routing: RoutingData, bays: list[int]) -> Floats:
    """What each service walks inside an aisle with stops at these bays."""
    lengths, stops = np.empty(len(Service)), np.array(sorted(bays), np.int64)
    service_lengths(routing, stops, 0, lengths)
    return lengths


def least_inside(routing: RoutingData) -> Floats:
    """The least that each service walks inside an aisle with a stop."""
    return np.minimum(
        inside_lengths(routing, [0]), inside_lengths(routing, [len(routing.depths) - 1])
    )


@lru_cache(maxsize=8)
def list_walks(layout: Layout, policy: str) -> Walks:
    """All walks but those for which another, through the same aisles, is never longer."""
    routing, walks = Router(layout, policy).data, []
    for subset in range(1, 1 << layout.aisles):
        visited = [aisle for aisle in range(layout.aisles) if subset >> aisle & 1]
        walks.append(_undominated(routing, _walks_through(layout, routing, visited)))
    return Walks(*map(np.concatenate, zip(*walks, strict=True)))


def _walks_through(layout: Layout, routing: RoutingData, visited: list[int]) -> Walks:
    """Follows the policy's automaton with every choice of services at once."""
    services = np.full((1, layout.aisles), Service.SKIP, np.int64)
    reach = np.full((1, len(routing.final)), np.inf)
    reach[0, 0] = routing.depot_walk
    aisles, empty = sorted({*visited, routing.depot_aisle}), inside_lengths(routing, [])
    for previous, aisle in zip([aisles[0], *aisles], aisles, strict=False):
        after = np.full((len(Service), *reach.shape), np.inf)
        layer = layer_of(routing, aisle)
        for move in range(*routing.layer_start[layer : layer + 2]):
            source, service, target = routing.moves[move, :3]
            length = reach[:, source] + (aisle - previous) * routing.cross_walk[move]
            if aisle not in visited:
                service, length = Service.SKIP, length + empty[service]
            elif service == Service.SKIP:
                continue
            after[service, :, target] = np.minimum(after[service, :, target], length)
        chosen, walk = np.nonzero(np.isfinite(after).any(axis=2))
        services, reach = services[walk], after[chosen, walk]
        services[:, aisle] = chosen
    lengths = reach[:, routing.final].min(axis=1)
    return Walks(services[np.isfinite(lengths)], lengths[np.isfinite(lengths)])


def _undominated(routing: RoutingData, walks: Walks) -> Walks:
    if len(walks.lengths) == 1:
        return walks
    least, most = least_inside(routing), inside_lengths(routing, list(range(len(routing.depths))))
    least[Service.SKIP] = most[Service.SKIP] = 0
    # By how much the row's service can be longer than the column's, for the same stops.
    excess = most[:, None] - least
    np.fill_diagonal(excess, 0)
    for service, others in NO_WORSE.items():
        excess[others, service] = np.minimum(excess[others, service], 0)
    services, lengths = walks
    left, kept = np.argsort(lengths + most[services].sum(axis=1), kind="stable"), []
    while len(left):
        kept.append(walk := left[0])
        worst = lengths[walk] + excess[services[walk], services[left]].sum(axis=1)
        left = left[worst > lengths[left]]
    return Walks(services[kept], lengths[kept])
