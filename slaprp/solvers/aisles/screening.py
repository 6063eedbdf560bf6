"""Screening: a quick proof that a table of exact pricing holds no pattern below a goal.

One table that ignores the modes of the *screened* orders bounds the cost to come, whatever those
modes are. For each choice of modes, a labelling search forwards has the true cost so far. It
extends only the sets at which the two costs together are below the goal: a few in a hundred.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernels import inlined, subroutine
from slaprp.kernels import vectors as simd
from slaprp.kernels.vectors import Vector, Vectors, count_bits, first_bit, vectors
from slaprp.layout import Ints
from slaprp.solvers.aisles.aisle import Aisle, start_forwards
from slaprp.solvers.aisles.model import FULL, RETURN
from slaprp.solvers.aisles.table import CostTable, fill_table

# The search gives up when it has labelled this fraction of the sets: filling the table is quicker.
SETS_PER_LABEL = 8
EXTRA_LABELS = 32  # allowed on top of that, for small tables
NONE = 0  # the label of a set that has not been reached


class Screen(NamedTuple):
    """A *label* is a set of started orders that the search has reached."""

    to_come: Vectors  # by set: a lower bound on the cost to come
    label_of: NDArray[np.int32]  # by set
    so_far: Vectors  # by label: the least cost so far
    sets: NDArray[np.int32]  # by label: its set
    following: NDArray[np.int32]  # by label: the next label with the same number of orders
    first: Ints  # by number of orders: the first label


def new_screen(aisle: Aisle, orders: int) -> Screen:
    """A screen for this number of orders. With 0, it is a placeholder that takes no memory."""
    width, sets = aisle.skus.shape[1], 1 << orders
    labels = sets // SETS_PER_LABEL + EXTRA_LABELS + orders + 2
    return Screen(
        vectors(sets, width),
        np.zeros(sets, np.int32),
        vectors(labels, width),
        np.zeros(labels, np.int32),
        np.zeros(labels, np.int32),
        np.zeros(orders + 1, np.int64),
    )


@subroutine(allocates=False)
def bound_cost_to_come(
    aisle: Aisle, table: CostTable, screen: Screen, useful: int, before: int
) -> bool:
    """Fill `screen.to_come` for the `useful` orders after `before`. False if the clock ran out."""
    if not fill_table(aisle, table, useful, before, 0):
        return False
    started = 0
    for number in range(1 << count_bits(useful)):
        block, row = table.blocks[number >> 2]["lanes"], screen.to_come[before | started]["lanes"]
        for left in range(len(block) // 4):
            row[left] = block[4 * left + (number & 3)]
        started = started - useful & useful
    return True


@subroutine(allocates=False)
def may_beat(
    aisle: Aisle, screen: Screen, useful: int, before: int, any_mode: int, goal: float
) -> bool:
    """False if no pattern of `fill_table` with these arguments costs less than `goal`, given the
    cost so far in `aisle.rows[0]`."""
    max_labels = (1 << count_bits(useful)) // SETS_PER_LABEL + EXTRA_LABELS
    screen.first[:] = NONE
    labels, full = _reach(screen, before, simd.load(aisle.rows, 0), goal, 0), useful & any_mode
    # Label the sets of full visits. They come in ascending sequence, so a set without its lowest
    # order is the latest set of that size, whose row is still in `aisle.rows`.
    added = -full & full
    while added and labels < max_labels:
        size, order = count_bits(added), first_bit(added)
        row = start_forwards(aisle, simd.load(aisle.rows, size - 1), order, FULL, before | added)
        simd.save(aisle.rows, size, row)
        labels, added = _reach(screen, before | added, row, goal, labels), added - full & full

    undecided = labels >= max_labels
    for size in range(len(screen.first)):
        label = screen.first[size]
        while label != NONE and not undecided:
            cost = simd.min_value(simd.load(screen.so_far, label))
            undecided = labels >= max_labels or cost < goal
            if not undecided:
                labels = _extend(aisle, screen, label, useful, goal, labels)
            label = screen.following[label]
    for label in range(1, labels + 1):
        screen.label_of[screen.sets[label]] = NONE
    return undecided


@inlined
def _extend(aisle: Aisle, screen: Screen, label: int, useful: int, goal: float, labels: int) -> int:
    """Start each further order as a return. Returns the number of labels."""
    started, so_far = np.int64(screen.sets[label]), simd.load(screen.so_far, label)
    waiting = useful & ~started
    while waiting:
        simd.prefetch(screen.to_come, started | waiting & -waiting)
        waiting &= waiting - 1
    waiting = useful & ~started
    while waiting:
        order = first_bit(waiting)
        row = start_forwards(aisle, so_far, order, RETURN, started | 1 << order)
        labels = _reach(screen, started | 1 << order, row, goal, labels)
        waiting &= waiting - 1
    return labels


@inlined
def _reach(screen: Screen, started: int, so_far: Vector, goal: float, labels: int) -> int:
    """Label the set `started`, unless it cannot beat the goal. Returns the number of labels."""
    if not simd.min_value(simd.add(so_far, simd.load(screen.to_come, started))) < goal:
        return labels
    label = screen.label_of[np.uint64(started)]
    if label != NONE:
        simd.save(screen.so_far, label, simd.minimum(so_far, simd.load(screen.so_far, label)))
        return labels
    label, size = labels + 1, count_bits(started)
    screen.label_of[np.uint64(started)], screen.sets[label] = label, started
    screen.following[label], screen.first[size] = screen.first[size], label
    simd.save(screen.so_far, label, so_far)
    return label
