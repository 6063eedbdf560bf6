"""Dividing a work list among crews that never wait for each other."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slaprp.layout import Location
from slaprp.planning.addresses import Addresses
from slaprp.planning.proposal import Crew, Group
from slaprp.planning.warehouse import Warehouse

# A crew takes its groups in rounds of so many steps, about a day's work, the best first. Within a
# round it goes to the nearest group that can be done. Longer rounds walk less, and save later.
ROUND_STEPS = 80


class _Job(NamedTuple):
    """A group, by the sections where it begins and ends, and the groups that must precede it."""

    begin: int
    end: int
    after: set[int]


def divide(
    groups: Sequence[Group],
    work: Sequence[float],
    warehouse: Warehouse,
    today: Addresses,
    count: int,
) -> tuple[Crew, ...]:
    """Groups that depend on each other go to one crew: the largest such set first, and each to the
    crew with the fewest steps so far. `work` is that of each group."""
    jobs, numbers = _jobs(groups, warehouse, today), [list[int]() for _ in range(count)]
    steps = [0] * count

    def size(linked: list[int]) -> int:
        return sum(len(groups[n].steps) for n in linked)

    for linked in sorted(_linked_sets(jobs), key=size, reverse=True):
        crew = steps.index(min(steps))
        numbers[crew] += linked
        steps[crew] += size(linked)
    return tuple(
        Crew(
            tuple(_in_walking_order(sorted(own), groups, jobs, warehouse)),
            math.fsum(work[n] for n in own),
        )
        for own in numbers
    )


def _jobs(groups: Sequence[Group], warehouse: Warehouse, today: Addresses) -> list[_Job]:
    """A group must wait for the earlier moves of its SKUs, and for a group that frees a slot that
    it fills. A slot that is free today, or that the group itself frees, needs no waiting."""
    held, last_move = Counter(today.values()), dict[str, int]()
    freed: dict[Location, list[int]] = defaultdict(list)  # by address, the groups that free a slot
    jobs = []
    for number, group in enumerate(groups):
        after = {last_move[step.sku] for step in group.steps if step.sku in last_move}
        last_move |= {step.sku: number for step in group.steps}
        for source in (step.source for step in group.steps if step.source):
            freed[source].append(number)
        for target in (step.target for step in group.steps):
            if number not in freed[target] and held[target] < warehouse.capacity_at(target):
                held[target] += 1
            else:
                after.add(freed[target].pop())
        begin, end = group.steps[0].source or group.steps[0].target, group.steps[-1].target
        jobs.append(_Job(warehouse.section_at(begin), warehouse.section_at(end), after - {number}))
    return jobs


def _linked_sets(jobs: list[_Job]) -> list[list[int]]:
    """The connected components of the graph of dependencies."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    pairs = np.array([(n, other) for n, job in enumerate(jobs) for other in (n, *job.after)], int)
    graph = coo_array((np.ones(len(pairs)), tuple(pairs.reshape(-1, 2).T)), (len(jobs), len(jobs)))
    linked = defaultdict(list)
    for number, component in enumerate(
        connected_components(graph, directed=False)[1] if jobs else ()
    ):
        linked[component].append(number)
    return list(linked.values())


def _in_walking_order(
    numbers: list[int], groups: Sequence[Group], jobs: list[_Job], warehouse: Warehouse
) -> list[int]:
    """Required groups are rounds of their own, so they still come first."""
    rounds, steps = defaultdict(list), 0
    for number in numbers:
        rounds[groups[number].required, steps // ROUND_STEPS].append(number)
        steps += len(groups[number].steps)
    sequence, here = [], warehouse.by_single_pick[:1]
    for left in map(set, rounds.values()):
        while left:
            ready = sorted(n for n in left if left.isdisjoint(jobs[n].after))
            nearest = ready[
                warehouse.walks(here, np.array([jobs[n].begin for n in ready])).argmin()
            ]
            sequence.append(nearest)
            left.remove(nearest)
            here = np.array([jobs[nearest].end])
    return sequence
