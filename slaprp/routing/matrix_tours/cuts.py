"""Finds the sets of nodes for subtour and blossom cuts: inequalities that every tour obeys and a
solution of the LP breaks. `weights` is that solution, as a symmetric matrix by node."""

from collections.abc import Iterator

import numpy as np

from slaprp.kernels import kernel, subroutine
from slaprp.layout import Flags, Floats, Ints

VIOLATION = 1e-4  # a cut that is broken by less would hardly raise the bound
WHOLE = 1e-6  # a weight this near to a whole number counts as whole


def subtours(weights: Floats) -> Flags:
    """Sets of nodes, one a row, that are entered and left less than once."""
    sets = np.zeros(weights.shape, np.bool_)
    return sets[: _weakly_connected_sets(weights.copy(), np.arange(len(weights)), sets)]


def fractional_parts(weights: Floats) -> Iterator[Flags]:
    """The sets of nodes that fractional edges connect."""
    edges = (weights > WHOLE) & (weights < 1 - WHOLE)
    remaining = edges.sum(axis=1) > 0
    while remaining.any():
        part = np.arange(len(weights)) == remaining.argmax()
        while (reached := edges[part].any(axis=0) & ~part).any():
            part |= reached
        remaining &= ~part
        yield part


@kernel
def _weakly_connected_sets(weights: Floats, group: Ints, sets: Flags) -> int:
    """The algorithm of Stoer and Wagner. It writes to `sets` every set that it meets whose leaving
    edges weigh less than 2, and returns their number. `group` has each node's representative."""
    size, set_count = len(group), 0
    attachment, waiting = np.empty(size), np.empty(size, np.int64)
    for _ in range(size - 1):
        count = 0
        for node in range(size):
            if group[node] == node:
                waiting[count], attachment[count] = node, 0.0
                count += 1
        previous, last, leaving = -1, -1, 0.0
        while count:  # take the group with the most weight to the groups already taken
            closest = 0
            for at in range(count):
                if last >= 0:
                    attachment[at] += weights[last, waiting[at]]
                if attachment[at] > attachment[closest]:
                    closest = at
            previous, last, leaving = last, waiting[closest], attachment[closest]
            count -= 1
            waiting[closest], attachment[closest] = waiting[count], attachment[count]
        if leaving < 2 - VIOLATION:
            for node in range(size):
                sets[set_count, node] = group[node] == last
            set_count += 1
        _merge(weights, group, previous, last)
    return set_count


@subroutine(allocates=False)
def _merge(weights: Floats, group: Ints, kept: int, merged: int) -> None:
    for node in range(len(group)):
        weights[kept, node] += weights[merged, node]
        weights[node, kept] = weights[kept, node]
        if group[node] == merged:
            group[node] = kept
