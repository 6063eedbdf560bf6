"""Which bin serves each order line while a search moves SKUs that are in several bins.

A search moves *copies*: a SKU has one for each of its bins. A route has one stop for each line, at
the copy that serves the line, so a copy's orders are only those that it serves.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.routing.move_costs.ejections import move_stops
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.routing.router import pack
from slaprp.routing.scattered.picks import Picks, spans, starts


class CopyLists(NamedTuple):
    """`copies[start[c]:start[c + 1]]` has the copy `c`, and then the other copies of its SKU."""

    copies: Ints
    start: Ints
    first_copies: Ints  # by copy: the one that stands for its SKU in the orders

    @classmethod
    def of(cls, names: Sequence[str], copies: Mapping[str, Sequence[str]]) -> "CopyLists":
        """A copy's number is its position in `names`. `copies` has those of each SKU in several
        bins, and the first has the SKU's name."""
        lists, first_copies = [[n] for n in range(len(names))], np.arange(len(names))
        number = {name: n for n, name in enumerate(names)} if copies else {}
        for sku in copies.keys() & number.keys():
            numbers = [number[name] for name in copies[sku]]
            first_copies[numbers] = numbers[0]
            for own in numbers:
                lists[own] += [other for other in numbers if other != own]
        return cls(*pack(lists), first_copies)

    @property
    def counts(self) -> Ints:
        return np.diff(self.start)

    def picks(self, line_copies: Ints, line_start: Ints, location: Ints) -> Picks:
        """Lines that each name one copy of a SKU, with the `location` of every copy as options."""
        if len(self.copies) < len(self.start):
            return Picks(location[line_copies], np.arange(len(line_copies) + 1), line_start)
        # The options are sorted, so that no length depends on how the copies are numbered.
        options, owners = location[self.copies], np.repeat(np.arange(len(location)), self.counts)
        options = options[np.lexsort((options, owners))]
        return Picks.of_skus(line_copies, line_start, options, self.start)

    def copies_at(self, line_copies: Ints, stops: Ints, location: Ints) -> Ints:
        """For each line, the first copy of its SKU that is at the line's stop."""
        positions, first = spans(self.start, line_copies)
        copies = self.copies[positions]
        there = np.flatnonzero(location[copies] == np.repeat(stops, np.diff(first)))
        return copies[there[there.searchsorted(first[:-1])]]


class Serving:
    """Lets the lines of tracked routes change from one copy to another.

    Attributes:
        orders, order_start: Copy `c` serves the routes `orders[order_start[c]:order_start[c + 1]]`.
            Both arrays are updated in place.
    """

    def __init__(self, routes: TrackedRoutes, lists: CopyLists, route: Ints, copy: Ints) -> None:
        """`route` and `copy` are those of each line."""
        self._routes, self._lists, self._has_others = routes, lists, lists.counts > 1
        is_free = self._has_others[copy]
        self._route, self._copy = route[is_free], copy[is_free]
        self._other_routes = route[~is_free][copy[~is_free].argsort(kind="stable")]
        self._other_counts = np.bincount(copy[~is_free], minlength=len(self._has_others))
        self.orders, self.order_start = np.empty_like(route), np.zeros_like(lists.start)
        self._list_orders()

    def revise(self, location: Ints, moved: Ints | None = None) -> float:
        """Give each line the copy that makes its route shortest, and return the weighted saving.
        `location` has that of each copy. With `moved`, only the SKUs of these copies count."""
        lists, lines = self._lists, np.arange(len(self._copy))
        if moved is not None:
            is_concerned = np.zeros(len(location), np.bool_)
            is_concerned[lists.copies[spans(lists.start, moved)[0]]] = True
            if not (is_concerned & self._has_others).any():
                return 0.0
            lines = np.flatnonzero(is_concerned[self._copy])
        positions, first = spans(lists.start, self._copy[lines])
        lines, others = np.repeat(lines, np.diff(first)), lists.copies[positions]
        rank = self._routes.ranking.rank[location]
        savings: Floats = move_stops(
            self._routes, self._route, rank[self._copy], lines, rank[others], lines < 0
        )
        if len(changed := np.flatnonzero(savings)):
            changed = changed[np.append(np.diff(lines[changed]) > 0, True)]  # the last of each line
            self._copy[lines[changed]] = others[changed]
            self._list_orders()
        return float(savings @ self._routes.weights[self._route[lines]])

    @property
    def choices(self) -> tuple[Ints, Ints]:
        """For each line that has several copies to choose from, its copy and its route."""
        return self._copy, self._route

    def _list_orders(self) -> None:
        counts = self._other_counts + np.bincount(self._copy, minlength=len(self._has_others))
        is_free = np.repeat(self._has_others, counts)
        self.orders[~is_free] = self._other_routes
        self.orders[is_free] = self._route[self._copy.argsort(kind="stable")]
        self.order_start[:] = starts(counts)
