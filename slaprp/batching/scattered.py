"""Orders whose SKUs may be in several bins, so that a batch's stops depend on its other orders."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

import numpy as np

from slaprp.batching.problem import Sizes
from slaprp.layout import Ints
from slaprp.routing import Router
from slaprp.routing.router import pack
from slaprp.routing.scattered.picks import Picks
from slaprp.routing.walks import best_walks, quick_walks

MAX_ENUMERATED = 10  # orders; each one more doubles the routes, and triples the partitions

Line = tuple[int, ...]  # the locations that can serve it
Batches = list[list[int]]


class StockedOrders:
    """The orders as lists of lines. SKUs with the same locations are one line."""

    def __init__(
        self, router: Router, orders: Iterable[Sequence[str]], stock: Mapping[str, Line]
    ) -> None:
        self.router = router
        self._orders = [list(dict.fromkeys(stock[sku] for sku in order)) for order in orders]
        self.has_choices = any(len(line) > 1 for order in self._orders for line in order)

    def picks(self, batches: Batches) -> Picks:
        return Picks.of([self._lines(batch) for batch in batches])

    def stops(self, batches: Batches | None = None) -> tuple[Ints, Ints]:
        """The stops of each order, as `pack` gives them, if it is picked alone or in `batches`."""
        stops = [[line[0] for line in order] for order in self._orders]
        if self.has_choices:
            batches = batches or [[order] for order in range(len(stops))]
            chosen = iter(quick_walks(self.router, self.picks(batches)).stops.tolist())
            for batch in batches:
                stop_of = {line: next(chosen) for line in self._lines(batch)}
                for order in batch:
                    stops[order] = list({stop_of[line] for line in self._orders[order]})
        return pack(stops)

    def best_partition(self, sizes: Sizes, seconds: float) -> Batches | None:
        """The best batches of a few orders, from the routes of all sets that fit in a cart. Returns
        None if there are too many orders, or if the routes cannot be proved in the `seconds`."""
        if (count := len(self._orders)) > MAX_ENUMERATED:
            return None
        sets = {mask: [n for n in range(count) if mask >> n & 1] for mask in range(1, 1 << count)}
        fitting = [mask for mask, one in sets.items() if sizes.units[one].sum() <= sizes.capacity]
        walks = best_walks(self.router, self.picks([sets[mask] for mask in fitting]), seconds)
        if walks.unproved.any():
            return None
        masks, shortest, last = np.array(fitting), np.zeros(1 << count), {}
        for left in sets:
            usable = np.flatnonzero((masks & ~left == 0) & (masks & left & -left > 0))
            totals = walks.lengths[usable] + shortest[left ^ masks[usable]]
            shortest[left], last[left] = totals.min(), int(masks[usable[totals.argmin()]])
        batches, left = [], (1 << count) - 1
        while left:
            batches.append(sets[last[left]])
            left ^= last[left]
        return batches

    def _lines(self, batch: list[int]) -> list[Line]:
        return list(dict.fromkeys(chain.from_iterable(self._orders[order] for order in batch)))
