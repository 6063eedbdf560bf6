"""What moves save: quickly for those under consideration, and exactly for those that are chosen."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import NOISE
from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing import Router
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.measure import route_length, route_lengths, sort_stops
from slaprp.routing.move_costs.moves import effort, make_move, track, try_move
from slaprp.routing.move_costs.routes import Routes
from slaprp.routing.router import pack

Move = tuple[int, int]  # a SKU and where it goes
NO_SKU, ALL_ORDERS = -1, 1 << 40


class Picks(NamedTuple):
    """Orders as arrays. List `i` of `items` is `items[item_start[i]:item_start[i + 1]]`."""

    skus: Ints  # by order
    sku_start: Ints
    orders: Ints  # by SKU
    order_start: Ints

    def lengths(self, router: Router, location: Ints) -> Floats:
        """Of each order, given the location of each SKU."""
        return route_lengths(router.data, location[self.skus], self.sku_start)


def picks_of(orders: Sequence[Sequence[str]], codes: Sequence[str]) -> Picks:
    """SKUs are numbered as in `codes`."""
    number = {sku: n for n, sku in enumerate(codes)}
    skus, start = pack([[number[sku] for sku in order] for order in orders])
    owners = np.repeat(np.arange(len(orders)), np.diff(start))
    counts = np.bincount(skus, minlength=len(number))
    return Picks(skus, start, owners[np.argsort(skus, kind="stable")], np.cumsum(np.r_[0, counts]))


def exact_savings(
    router: Router, picks: Picks, location: Ints, lengths: Floats, groups: Sequence[Sequence[Move]]
) -> Floats:
    """What each group of moves saves after the earlier ones. Brings `lengths` up to date."""
    skus, start = pack([[sku for sku, _ in group] for group in groups])
    targets = np.array([target for group in groups for _, target in group], np.int64)
    return _replay(router.data, picks, location.copy(), lengths, skus, targets, start)


@kernel
def _replay(
    routing: RoutingData,
    picks: Picks,
    location: Ints,
    lengths: Floats,
    skus: Ints,
    targets: Ints,
    start: Ints,
) -> Floats:
    savings, measured = np.zeros(len(start) - 1), np.full(len(lengths), -1)
    for group in range(len(savings)):
        for move in range(start[group], start[group + 1]):
            location[skus[move]] = targets[move]
        for sku in skus[start[group] : start[group + 1]]:
            for line in _lines(picks, sku):
                order = picks.orders[line]
                if measured[order] != group:
                    stops = picks.skus[picks.sku_start[order] : picks.sku_start[order + 1]].copy()
                    for n in range(len(stops)):
                        stops[n] = location[stops[n]]
                    sort_stops(stops)
                    length = route_length(routing, stops)
                    savings[group] += lengths[order] - length
                    lengths[order], measured[order] = length, group
    return savings


class Estimator:
    """Follows the routes as the heuristic does, while SKUs move between locations.

    Attributes:
        effort: Spent so far, as `routing.incremental.moves.effort` counts.
        noise: A saving up to this may be a rounding error.
    """

    def __init__(self, router: Router, picks: Picks, location: Ints, lengths: Floats) -> None:
        sizes, weights = np.diff(picks.sku_start), np.ones(len(lengths))
        self._routes = track(router, location[picks.skus], picks.sku_start, lengths, weights)
        self._picks, self._rank = picks, self._routes.ranking.rank[location]
        self._moving = np.zeros(len(lengths), np.int64)
        self._line_effort = float(np.average(effort(router, sizes), weights=sizes))
        self._orders = np.append(np.diff(picks.order_start), 0)  # by SKU, and last of `NO_SKU`
        self.effort, self.noise = 0.0, NOISE * float(lengths.sum())

    def savings(self, skus: Ints, ends: Ints, most_orders: int = ALL_ORDERS) -> Floats:
        """What each row of `skus`, filled up with `NO_SKU`, would save if each took the location of
        the next and the last went to the row's end. It is judged by `most_orders` of each SKU."""
        lines = np.minimum(self._orders[skus], most_orders).sum()
        self.effort += self._line_effort * float(lines) + skus.size
        return self._shift(skus, ends, most_orders, make=False)

    def savings_at_depot(self) -> Floats:
        """What each SKU would save at the location that is nearest to the depot."""
        count, each = len(self._rank), np.arange(len(self._routes.ranking.rank))
        nearest = route_lengths(self._routes.routing, each[:-1], each).argmin()
        return self.savings(np.arange(count)[:, None].copy(), np.full(count, nearest))

    def make(self, moves: Sequence[Move]) -> None:
        if moves:
            skus, ends = np.array(moves, np.int64).T
            self._shift(np.ascontiguousarray(skus[:, None]), ends, ALL_ORDERS, make=True)

    def _shift(self, skus: Ints, ends: Ints, most_orders: int, make: bool) -> Floats:
        rank, counts = self._rank, (skus != NO_SKU).sum(axis=1)
        shifts = _Shifts(skus, counts, self._routes.ranking.rank[ends], np.zeros(len(skus)))
        _try_shifts(self._routes, self._picks, rank, self._moving, shifts, most_orders, make)
        return shifts.savings


class _Shifts(NamedTuple):
    skus: Ints
    counts: Ints
    ends: Ints  # as ranks
    savings: Floats


@kernel(allocates=False)
def _try_shifts(
    routes: Routes,
    picks: Picks,
    rank: Ints,
    moving: Ints,
    shifts: _Shifts,
    most_orders: int,
    make: bool,
) -> None:
    """`moving` has, for each order, a bit for each of its SKUs in the shift."""
    skus = shifts.skus
    for shift in range(len(skus)):
        first, count = skus[shift, 0], shifts.counts[shift]
        # A first SKU, which may be in very many orders, is marked once for all its shifts in a row.
        _flip(picks, moving, skus[shift], int(shift > 0 and skus[shift - 1, 0] == first), count)
        for n in range(count):
            begin, end = picks.order_start[skus[shift, n]], picks.order_start[skus[shift, n] + 1]
            stride, line, tried, added = (end - begin) // (most_orders + 1) + 1, begin, 0, 0.0
            while line < end:
                order, source = picks.orders[line], rank[skus[shift, n]]
                target = _target(shifts, rank, shift, n, moving[order])
                if target != source:
                    added += try_move(routes, order, source, target)
                    if make:
                        make_move(routes, order, source, target)
                line, tried = line + stride, tried + 1
            shifts.savings[shift] -= added * (end - begin) / max(1, tried)
        goes_on = shift + 1 < len(skus) and skus[shift + 1, 0] == first
        _flip(picks, moving, skus[shift], int(goes_on), count)
        if make:
            rank[first] = shifts.ends[shift]


@inlined
def _target(shifts: _Shifts, rank: Ints, shift: int, n: int, moving: int) -> int:
    """Where the stop of the `n`-th SKU goes, in an order that has the SKUs `moving` of the shift.

    Several SKUs in a row are one move to an order: from the location of the first to where the last
    goes. Two such rows are added up, which is the only inexact case.
    """
    count, after = shifts.counts[shift], n + 1
    is_cycle = shifts.ends[shift] == rank[shifts.skus[shift, 0]]
    if (n > 0 or is_cycle) and moving >> ((n or count) - 1) & 1:
        return rank[shifts.skus[shift, n]]
    while after < count and moving >> after & 1:
        after += 1
    if after == count:
        if not is_cycle:
            return shifts.ends[shift]
        after = 0
        while moving >> after & 1:
            after += 1
    return rank[shifts.skus[shift, after]]


@subroutine(allocates=False)
def _flip(picks: Picks, moving: Ints, skus: Ints, begin: int, end: int) -> None:
    for n in range(begin, end):
        for line in _lines(picks, skus[n]):
            moving[picks.orders[line]] ^= 1 << n


@inlined
def _lines(picks: Picks, sku: int) -> range:
    return range(picks.order_start[sku], picks.order_start[sku + 1])
