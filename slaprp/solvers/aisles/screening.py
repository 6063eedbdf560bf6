"""A quick proof that no pattern in which given orders range can beat a goal.

A table that does not track a few *screened* orders bounds the cost to come, whatever their modes. A
search forwards knows those modes, and so the true cost so far. It goes on only from sets at which
the two together are below the goal, which are a few in a hundred.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernels import inlined, subroutine
from slaprp.kernels.vectors import (
    Vector,
    Vectors,
    add,
    count_bits,
    first_bit,
    least,
    load,
    lower,
    prefetch,
    save,
    vectors,
)
from slaprp.layout import Ints
from slaprp.solvers.aisles.aisle import Aisle, start_cost, store_after
from slaprp.solvers.aisles.exact import Table, fill_table
from slaprp.solvers.aisles.model import RANGES, RETURNS

# The search gives up beyond one in so many of a table's sets, as filling the table is then quicker.
SETS_PER_LABEL = 8
FEWEST_LABELS = 32  # that it may always make
NONE = 0  # as a label


class Screen(NamedTuple):
    """A *label* is a set of started orders that the search has reached."""

    to_come: Vectors  # by set: a bound
    label_of: NDArray[np.int32]  # by set
    so_far: Vectors  # by label, as are the next two
    sets: NDArray[np.int32]
    following: NDArray[np.int32]  # the next label with as many orders
    first: Ints  # by number of orders


def new_screen(aisle: Aisle, orders: int) -> Screen:
    """For no orders, it takes no memory and is not used."""
    width, sets = aisle.skus.shape[1], 1 << orders
    labels = sets // SETS_PER_LABEL + FEWEST_LABELS + orders + 2
    return Screen(
        vectors(sets, width),
        np.zeros(sets, np.int32),
        vectors(labels, width),
        np.zeros(labels, np.int32),
        np.zeros(labels, np.int32),
        np.zeros(orders + 1, np.int64),
    )


@subroutine(allocates=False)
def bound_cost_to_come(aisle: Aisle, table: Table, screen: Screen, live: int, before: int) -> bool:
    """For returns of the `live` orders after those `before`. False if the clock ran out."""
    if not fill_table(aisle, table, live, before, 0):
        return False
    started = 0
    for number in range(1 << count_bits(live)):
        block, row = table.blocks[number >> 2]["lanes"], screen.to_come[before | started]["lanes"]
        for left in range(len(block) // 4):
            row[left] = block[4 * left + (number & 3)]
        started = started - live & live
    return True


@subroutine(allocates=False)
def may_beat(
    aisle: Aisle, screen: Screen, live: int, before: int, may_range: int, goal: float
) -> bool:
    """False if no pattern of `fill_table` with these arguments costs less than `goal`, given the
    cost so far in `aisle.rows[0]`."""
    most = (1 << count_bits(live)) // SETS_PER_LABEL + FEWEST_LABELS
    screen.first[:] = NONE
    labels, ranging = _reach(screen, before, load(aisle.rows, 0), goal, 0), live & may_range
    # In ascending sequence, a set less its lowest order is the latest set of that size.
    added = -ranging & ranging
    while added and labels < most:
        size, order = count_bits(added), first_bit(added)
        row = add(load(aisle.rows, size - 1), start_cost(aisle, order, RANGES))
        row = store_after(aisle, row, order, RANGES, before | added)
        save(aisle.rows, size, row)
        labels, added = _reach(screen, before | added, row, goal, labels), added - ranging & ranging

    is_open = labels >= most
    for size in range(len(screen.first)):
        label = screen.first[size]
        while label != NONE and not is_open:
            is_open = labels >= most or least(load(screen.so_far, label)) < goal
            if not is_open:
                labels = _extend(aisle, screen, label, live, goal, labels)
            label = screen.following[label]
    for label in range(1, labels + 1):
        screen.label_of[screen.sets[label]] = NONE
    return is_open


@inlined
def _extend(aisle: Aisle, screen: Screen, label: int, live: int, goal: float, labels: int) -> int:
    """Start each further order as a return. Returns the number of labels."""
    started, so_far = np.int64(screen.sets[label]), load(screen.so_far, label)
    waiting = live & ~started
    while waiting:
        prefetch(screen.to_come, started | waiting & -waiting)
        waiting &= waiting - 1
    waiting = live & ~started
    while waiting:
        order = first_bit(waiting)
        row = add(so_far, start_cost(aisle, order, RETURNS))
        row = store_after(aisle, row, order, RETURNS, started | 1 << order)
        labels = _reach(screen, started | 1 << order, row, goal, labels)
        waiting &= waiting - 1
    return labels


@inlined
def _reach(screen: Screen, started: int, so_far: Vector, goal: float, labels: int) -> int:
    """Note a way to this set, if it may beat the goal. Returns the number of labels."""
    if not least(add(so_far, load(screen.to_come, started))) < goal:
        return labels
    label = screen.label_of[np.uint64(started)]
    if label != NONE:
        save(screen.so_far, label, lower(so_far, load(screen.so_far, label)))
        return labels
    label, size = labels + 1, count_bits(started)
    screen.label_of[np.uint64(started)], screen.sets[label] = label, started
    screen.following[label], screen.first[size] = screen.first[size], label
    save(screen.so_far, label, so_far)
    return label
