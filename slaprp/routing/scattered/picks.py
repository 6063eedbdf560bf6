"""Order lines, each with its *options*: the locations that can serve it."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from slaprp.layout import Ints
from slaprp.routing.router import pack


class Picks(NamedTuple):
    """Route `r` has the lines from `line_start[r]` to `line_start[r + 1]`, and line `l` has the
    options `options[option_start[l]:option_start[l + 1]]`. Neither may be empty."""

    options: Ints
    option_start: Ints
    line_start: Ints

    @classmethod
    def of(cls, routes: Sequence[Sequence[Sequence[int]]]) -> "Picks":
        return cls(*pack(list(chain.from_iterable(routes))), starts(list(map(len, routes))))

    @classmethod
    def of_skus(cls, skus: Ints, line_start: Ints, locations: Ints, start: Ints) -> "Picks":
        """`skus` has the SKU of each line. SKU `s` is at `locations[start[s]:start[s + 1]]`."""
        positions, option_start = spans(start, skus)
        return cls(locations[positions], option_start, line_start)

    @property
    def has_choices(self) -> bool:
        return len(self.options) >= len(self.option_start)

    @property
    def choices(self) -> Ints:
        """For each route, the number of its options beyond the first of each line."""
        return np.diff(self.option_start[self.line_start] - self.line_start)

    def take(self, routes: Ints) -> "Picks":
        lines, line_start = spans(self.line_start, routes)
        return Picks.of_skus(lines, line_start, self.options, self.option_start)


def starts(counts: Sequence[int] | Ints) -> Ints:
    """Where each of several lists begins when they stand in a row, and where the last one ends."""
    start = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=start[1:])
    return start


def spans(start: Ints, chosen: Ints) -> tuple[Ints, Ints]:
    """Of lists that stand in a row, the positions of the items of the `chosen` lists, and where
    each chosen list begins among those positions."""
    counts = start[chosen + 1] - start[chosen]
    new_start = starts(counts)
    return np.arange(new_start[-1]) + np.repeat(start[chosen] - new_start[:-1], counts), new_start
