"""The shortest tour in many blocks, by a sweep over the frontiers or, for few stops, on a matrix.

The sweep takes only the aisles with a stop or the depot, and the cross aisles at the depot or next
to a block with a stop. A tour's walks along any other can slide to the next on one side, and get no
longer. So the time is linear in those aisles, and exponential in those cross aisles.

Most aisles need fewer still. Call the cross aisle behind a stop its *top*; the depot's is its own.
Between any two of these points some shortest walk changes aisles just once, and not beyond the
nearer of their tops. So a tour need not go up an aisle beyond that aisle's highest top, nor pass
between two aisles beyond the highest top on their left, or that on their right.

If a route ends elsewhere, its end counts like the depot in all of this.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.data import RoutingData, block_of, walk_between
from slaprp.routing.lengths.blocks.frontiers import (
    END,
    LEAVE,
    Frontiers,
    cross_aisles_in,
    frontiers_in,
)
from slaprp.routing.lengths.on_distances import length_on_distances
from slaprp.routing.lengths.services import FRONT, HALVES, PASS, SKIP, TWICE, block_services

# By the number of cross aisles that a tour needs: the most stops for which a method on their
# distances is quicker than the sweep.
FEW_STOPS = (0, 0, 5, 7, 8, 10, 12, 13)
CROSSING, IN_USE = 1, 4  # columns of `Stages.rows`
NO_SUBAISLE = -1
LISTED = 1 << 62  # greater than the number of every crossing


@kernel
def shortest_length(routing: RoutingData, stops: Ints) -> float:
    """The length of the shortest tour through sorted stops, without the depot's walk."""
    cross_aisles = needed_cross_aisles(routing, stops)
    if is_swept(routing, len(stops), len(cross_aisles)):
        frontiers = frontiers_in(routing.frontiers)
        table = np.empty((2, np.int64(frontiers.counts[len(cross_aisles)])))
        return sweep(frontiers, stages_of(routing, stops, cross_aisles), table)[0]
    return length_on_distances(routing, stops)


@inlined
def is_swept(routing: RoutingData, stops: int, cross_aisles: int) -> bool:
    return cross_aisles <= cross_aisles_in(routing.frontiers) and stops > FEW_STOPS[cross_aisles]


class Stages(NamedTuple):
    """The stages of a sweep. Each takes one action at one crossing of a needed cross aisle.

    A stage's row holds its aisle, its crossing, where its subaisle's stops begin (or `NO_SUBAISLE`)
    and end, and how many crossings a frontier may touch.
    """

    rows: Ints
    lengths: Floats  # by stage and action; infinite for one that is not allowed
    onward: Floats  # the distance that the frontier then moves, to the next aisle


@subroutine
def needed_cross_aisles(routing: RoutingData, stops: Ints) -> Ints:
    needed, count = np.zeros(routing.blocks + 1, np.int64), 0
    needed[routing.depot_cross_aisle] = needed[routing.end_cross_aisle] = 1
    for stop in stops:
        block = block_of(routing, stop % routing.aisle_size)
        needed[block] = needed[block + 1] = 1
    for cross_aisle in range(len(needed)):
        if needed[cross_aisle]:
            needed[count], count = cross_aisle, count + 1
    return needed[:count]


@inlined
def _crossing(cross_aisles: Ints, cross_aisle: int) -> int:
    crossing = 0
    while cross_aisles[crossing] != cross_aisle:
        crossing += 1
    return crossing


@subroutine
def stages_of(routing: RoutingData, stops: Ints, cross_aisles: Ints) -> Stages:
    """In each aisle: serve the subaisles, touch the depot or the end, and leave crossings."""
    aisles, per_aisle = _aisles(routing, stops, cross_aisles), 2 * len(cross_aisles)
    rows = np.empty((per_aisle * len(aisles) + 1, IN_USE + 1), np.int64)
    lengths, onward = np.empty((len(rows), LEAVE + 1)), np.zeros(len(rows))
    lengths[:] = np.inf
    stage, end, in_use, reached = 0, 0, 1, 0
    depot, goal = _terminals(routing)
    for n in range(len(aisles)):
        aisle, top = aisles[n, 0], aisles[n, 1]
        for crossing in range(top):
            begin, actions = end, lengths[stage]
            block, first = cross_aisles[crossing], aisle * routing.aisle_size
            while end < len(stops) and stops[end] < first + routing.first_bays[block + 1]:
                end += 1
            if begin < end:
                base = first + routing.first_bays[block]
                block_services(routing, block, stops[begin:end], base, actions)
                actions[HALVES] = np.inf
            else:
                through = walk_between(routing, block, cross_aisles[crossing + 1])
                actions[SKIP], actions[PASS], actions[TWICE] = 0.0, through, 2 * through
            in_use = max(in_use, crossing + 2)
            stage = _add_stage(rows, stage, (aisle, crossing, begin, end, in_use))
        if aisle == routing.depot_aisle:
            lengths[stage, FRONT if depot == goal else END] = 0.0
            crossing = _crossing(cross_aisles, routing.depot_cross_aisle)
            stage = _add_stage(rows, stage, (aisle, crossing, NO_SUBAISLE, end, in_use))
        if aisle == routing.end_aisle and depot != goal:
            lengths[stage, END] = 0.0
            crossing = _crossing(cross_aisles, routing.end_cross_aisle)
            stage = _add_stage(rows, stage, (aisle, crossing, NO_SUBAISLE, end, in_use))
        if n + 1 < len(aisles):
            reached = max(reached, top)
            going_on = min(reached, aisles[n + 1, 2]) + 1
            for crossing in range(in_use - 1, -1, -1):
                lengths[stage, SKIP] = lengths[stage, LEAVE] = 0.0
                in_use = max(crossing + 1, going_on)
                stage = _add_stage(rows, stage, (aisle, crossing, NO_SUBAISLE, end, in_use))
            onward[stage - 1] = (aisles[n + 1, 0] - aisle) * routing.aisle_pitch
    return Stages(rows[:stage], lengths[:stage], onward[:stage])


@subroutine
def _aisles(routing: RoutingData, stops: Ints, cross_aisles: Ints) -> Ints:
    """For each aisle that counts: its number, its highest top, and the highest from there on."""
    rows, count, position = np.empty((len(stops) + 2, 3), np.int64), 0, 0
    # The depot and the end are merged into the stops, which are sorted by their tops' crossings.
    depot, goal = _terminals(routing)
    terminal, later = min(depot, goal), max(depot, goal) if depot != goal else LISTED
    while position < len(stops) or terminal != LISTED:
        aisle, top, number = 0, 0, LISTED
        if position < len(stops):
            aisle, bay = divmod(stops[position], routing.aisle_size)
            top = block_of(routing, bay) + 1
            number = aisle * (routing.blocks + 1) + top
        if terminal <= number:
            aisle, top = divmod(terminal, routing.blocks + 1)
            terminal, later = later, LISTED
        else:
            position += 1
        count += count == 0 or rows[count - 1, 0] != aisle
        rows[count - 1, 0], rows[count - 1, 1] = aisle, _crossing(cross_aisles, top)
    highest = 0
    for n in range(count - 1, -1, -1):
        rows[n, 2] = highest = max(highest, rows[n, 1])
    return rows[:count]


@inlined
def _terminals(routing: RoutingData) -> tuple[int, int]:
    """The crossings of the depot and of the end, numbered aisle by aisle."""
    depot = routing.depot_aisle * (routing.blocks + 1) + routing.depot_cross_aisle
    return depot, routing.end_aisle * (routing.blocks + 1) + routing.end_cross_aisle


@inlined
def _add_stage(rows: Ints, stage: int, row: tuple[int, int, int, int, int]) -> int:
    for column in range(len(row)):
        rows[stage, column] = row[column]
    return stage + 1


@subroutine(allocates=False)
def sweep(frontiers: Frontiers, stages: Stages, table: Floats) -> tuple[float, int]:
    """The shortest tour's length and last frontier. Row `n % len(table)` gets the shortest way into
    each frontier in use before stage `n`."""
    after, count = table[0], 1
    after[0] = 0.0
    for stage in range(len(stages.onward)):
        before, after = after, table[(stage + 1) % len(table)]
        skipped, onward = stages.lengths[stage, SKIP], stages.onward[stage]
        known, count = count, frontiers.counts[stages.rows[stage, IN_USE]]
        sources = min(known, count)
        for frontier in range(sources):
            after[frontier] = before[frontier] + skipped
        for frontier in range(sources, count):
            after[np.uint64(frontier)] = np.inf
        for action in range(SKIP + 1, LEAVE + 1):
            length = stages.lengths[stage, action]
            if length < np.inf:
                successor = frontiers.successor[stages.rows[stage, CROSSING], action]
                for frontier in range(sources):
                    target = successor[frontier]
                    after[target] = min(after[target], before[frontier] + length)
        if onward:
            for frontier in range(count):
                after[frontier] += onward * frontiers.onward[-1, frontier]
    shortest, last = np.inf, 0
    for frontier in range(count):
        if frontiers.closed[frontier] and after[frontier] < shortest:
            shortest, last = after[frontier], frontier
    return shortest, last
