"""Rows that every tour obeys and a solution of the LP breaks. `weights` is that solution, as a
symmetric matrix by node."""

from collections.abc import Iterator

import numpy as np

from slaprp.kernels import kernel, subroutine
from slaprp.layout import Flags, Floats, Ints

VIOLATION = 1e-4  # a row that is broken by less would hardly raise the bound
WHOLE = 1e-6  # a weight so near to a whole number is one


def subtours(weights: Floats) -> Flags:
    """Sets of nodes, one a row, that are entered and left less than once."""
    sets = np.zeros(weights.shape, np.bool_)
    return sets[: _light_cuts(weights.copy(), np.arange(len(weights)), sets)]


def fractional_parts(weights: Floats) -> Iterator[Flags]:
    """The sets of nodes that fractional edges connect."""
    edges = (weights > WHOLE) & (weights < 1 - WHOLE)
    left = edges.sum(axis=1) > 0
    while left.any():
        part = np.arange(len(weights)) == left.argmax()
        while (reached := edges[part].any(axis=0) & ~part).any():
            part |= reached
        left &= ~part
        yield part


@kernel
def _light_cuts(weights: Floats, group: Ints, sets: Flags) -> int:
    """The minimum cut algorithm of Stoer and Wagner, which here keeps every cut below 2 that it
    meets. Nodes are merged into groups, each known by one of them. Returns the number of cuts."""
    size, found = len(group), 0
    pull, waiting = np.empty(size), np.empty(size, np.int64)
    for _ in range(size - 1):
        count = 0
        for node in range(size):
            if group[node] == node:
                waiting[count], pull[count] = node, 0.0
                count += 1
        previous, last, cut = -1, -1, 0.0
        while count:  # take the group that is most tightly tied to those taken
            tightest = 0
            for at in range(count):
                if last >= 0:
                    pull[at] += weights[last, waiting[at]]
                if pull[at] > pull[tightest]:
                    tightest = at
            previous, last, cut = last, waiting[tightest], pull[tightest]
            count -= 1
            waiting[tightest], pull[tightest] = waiting[count], pull[count]
        if cut < 2 - VIOLATION:
            for node in range(size):
                sets[found, node] = group[node] == last
            found += 1
        _merge(weights, group, previous, last)
    return found


@subroutine(allocates=False)
def _merge(weights: Floats, group: Ints, kept: int, merged: int) -> None:
    for node in range(len(group)):
        weights[kept, node] += weights[merged, node]
        weights[node, kept] = weights[kept, node]
        if group[node] == merged:
            group[node] = kept
