"""What each group of a list of moves saves, once the groups before it are done.

An order is measured again after each group that moves one of its SKUs. For a long order that has
bins to choose from, or is a tour on a matrix, that would take too long, and so it would for all
orders of a long history. Such an order is measured
before the first group and after the last, and its saving is divided among the groups by estimates.
The savings of all groups therefore always add up to the difference in walking.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from slaprp.core.threads import start_threads
from slaprp.kernels import kernel
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing import Router, walks
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.measure import route_length, sort_stops
from slaprp.routing.move_costs.ejections import OrderLines, lines_of, move_stops
from slaprp.routing.move_costs.moves import track_routes
from slaprp.routing.move_costs.serving import CopyLists
from slaprp.routing.scattered.picks import Picks, spans

# All in the seconds of `routing.walks`, which are formulas and not timings.
EASY_SECONDS = 1.5e-4  # an order without choices that is measured this quickly is never estimated
MAX_EASY_SECONDS = 2.0  # in one replay; if the easy orders would take longer, none counts as easy
THREADED_SECONDS = 0.02  # a shorter replay is not worth a second thread
EXTRA_SECONDS = 0.15  # in one replay, for the other orders; more leaves fewer to estimates
PROOF_SECONDS = 3.0  # if that proves every route of a replay, they are all proved
MEASURES_PER_CHOICE = 3


class Moves:
    """Groups of moves. Group `g` takes the copies `copies[start[g]:start[g + 1]]` to their
    `targets`. Before the first group, each copy is at its `location`."""

    def __init__(self, location: Ints, copies: Ints, targets: Ints, start: Ints) -> None:
        self.location, self.copies, self.targets, self.start = location, copies, targets, start
        self.groups = len(start) - 1
        self.group = np.repeat(np.arange(self.groups), np.diff(start))  # by move

    def location_after(self, copies: Ints, groups: Ints | int) -> Ints:
        each, stride = np.arange(len(self.location)), self.groups + 1
        keys = np.append(each * stride, self.copies * stride + self.group + 1)
        by_key = keys.argsort(kind="stable")
        latest = keys[by_key].searchsorted(copies * stride + groups + 1, "right") - 1
        return np.append(self.location, self.targets)[by_key[latest]]


class Replay:
    """Measures orders while their SKUs move. Each of the `lines` names a SKU's first copy."""

    def __init__(
        self, router: Router, lines: OrderLines, lists: CopyLists, weights: Floats, threads: int = 1
    ) -> None:
        self.router, self.lines, self.lists, self.weights = router, lines, lists, weights
        self._threads = threads
        self._walker, self._sizes = walks.Remeasuring(router), np.diff(lines.sku_start)
        self._of_copies = self._picks(np.arange(len(lists.counts)))  # its options are copies
        self._seconds, self._proves = walks.seconds_to_measure(router, self._sizes), False
        self._is_easy = (self._seconds <= EASY_SECONDS) & (self._of_copies.choices == 0)
        self._is_easy &= ~walks.may_need_proofs(router, self._sizes)

    def quick_walks(self, location: Ints) -> walks.Walks:
        return self._walker.walks(self._picks(location))

    def first_lengths(self, location: Ints) -> Floats:
        """The length of each order before any move. This decides whether routes are proved."""
        picks, quick = self._picks(location), self.quick_walks(location)
        if len(unproved := np.flatnonzero(quick.unproved)):
            seconds = walks.seconds_to_prove(self.router, picks.take(unproved))
            self._proves = bool(seconds @ self._sizes[unproved] <= PROOF_SECONDS)
        return self._measure(picks) if self._proves else quick.lengths

    def savings(self, moves: Moves, lengths: Floats) -> Floats:
        """What each group saves: in the first row by the orders' weights, and in the second
        without them. Updates the orders' `lengths`."""
        lines = self.lines
        line, first = spans(lines.order_start, self.lists.first_copies[moves.copies])
        seconds = (self._seconds * self._is_easy)[lines.orders[line]].sum()
        is_easy = self._is_easy & (seconds <= MAX_EASY_SECONDS)
        savings = self._replayed(moves, is_easy, lengths, seconds)
        if is_easy.all():
            return savings
        move = np.repeat(np.arange(len(moves.copies)), np.diff(first))
        is_left = ~is_easy[lines.orders[line]]
        line, move = line[is_left], move[is_left]
        # A *change* is an order and a group that concerns it. They are sorted in that way.
        keys, change = np.unique(
            lines.orders[line] * moves.groups + moves.group[move], return_inverse=True
        )
        order, group = np.divmod(keys, max(1, moves.groups))
        changes = np.bincount(order, minlength=len(lengths))
        is_estimated = self._estimated_orders(changes)[order]
        saved = np.zeros(len(keys))
        if (chosen := is_estimated[change]).any():
            estimates = self._estimates(moves, line[chosen], move[chosen])
            saved += np.bincount(change[chosen], estimates, len(keys))
        # An estimated order is measured only after its last change, which gets all that is left.
        is_measured = ~is_estimated | (order != np.append(order[1:], -1))
        measured = np.zeros(len(keys))
        measured[is_measured] = self._measured_savings(
            moves, order[is_measured], group[is_measured], lengths
        )
        error, weights = np.bincount(order, measured - saved), abs(saved) + 1e-9
        shares = weights / np.bincount(order, weights)[order]
        saved = np.where(is_estimated, saved + shares * error[order], measured)
        both = saved * self.weights[order], saved
        return savings + [np.bincount(group, one, moves.groups) for one in both]

    def _replayed(self, moves: Moves, is_easy: Flags, lengths: Floats, seconds: float) -> Floats:
        """The exact savings of the easy orders. They are always summed in the same two halves, so
        that threads do not change the rounding."""

        def replay(half: int) -> Floats:
            is_measured = is_easy & (np.arange(len(is_easy)) % 2 == half)
            orders = self.router.data, self.lines, is_measured, self.weights
            return _replay(
                *orders, moves.location.copy(), lengths, moves.copies, moves.targets, moves.start
            )

        return np.add(*self._in_halves(replay, seconds))

    def _in_halves(self, work: Callable[[int], Floats], seconds: float) -> list[Floats]:
        if self._threads == 1 or seconds < THREADED_SECONDS:
            return [work(0), work(1)]
        with start_threads(2) as threads:
            return threads.map(work, (0, 1))

    def _picks(self, location: Ints) -> Picks:
        return self.lists.picks(self.lines.skus, self.lines.sku_start, location)

    def _measure(self, picks: Picks) -> Floats:
        if self._proves:
            return walks.best_walks(self.router, picks, 2 * PROOF_SECONDS).lengths
        sizes = np.diff(picks.line_start)
        halves = np.array_split(np.arange(len(sizes)), 2)

        def measure(half: int) -> Floats:
            return walks.quick_walks(self.router, picks.take(halves[half])).lengths

        seconds = walks.seconds_to_measure(self.router, sizes).sum()
        return np.concatenate(self._in_halves(measure, seconds))

    def _estimated_orders(self, changes: Ints) -> Flags:
        """The dearest orders. Choices may cost as much as the orders would cost without them."""
        again, seconds = np.maximum(changes - 1, 0), self._seconds
        costs = again * seconds * (1 + MEASURES_PER_CHOICE * self._of_copies.choices)
        allowed = (
            EXTRA_SECONDS
            + min(float(again @ (seconds * (seconds <= EASY_SECONDS))), MAX_EASY_SECONDS) / 2
        )
        cheapest_first, is_estimated = costs.argsort(kind="stable"), np.zeros(len(costs), np.bool_)
        is_estimated[cheapest_first] = costs[cheapest_first].cumsum() > allowed
        return is_estimated

    def _measured_savings(self, moves: Moves, order: Ints, group: Ints, lengths: Floats) -> Floats:
        """What each order has saved by the end of a group, since it was last measured."""
        if not len(order):
            return np.empty(0)
        picks = self._of_copies.take(order)
        groups = np.repeat(group, np.diff(picks.option_start[picks.line_start]))
        after = self._measure(picks._replace(options=moves.location_after(picks.options, groups)))
        is_first = order != np.append(-1, order[:-1])
        before = np.where(is_first, lengths[order], np.roll(after, 1))
        is_last = np.roll(is_first, -1)
        lengths[order[is_last]] = after[is_last]
        return before - after

    def _estimates(self, moves: Moves, line: Ints, move: Ints) -> Floats:
        """What moves save for lines, which are numbered SKU by SKU. A line's stop goes to the
        move's target, and from there to any other copy that makes its route shorter."""
        lines, lists, known = self.lines, self.lists, self.quick_walks(moves.location)
        orders, route = np.unique(lines.orders[line], return_inverse=True)
        positions, start = spans(lines.sku_start, orders)
        stops, weights = known.stops[positions], np.ones(len(orders))
        routes = track_routes(self.router, stops, start, known.lengths[orders], weights)
        route_of_line, rank = np.zeros(len(lines.orders), np.int64), routes.ranking.rank
        route_of_line[line] = route
        positions, first = spans(lists.start, moves.copies[move])
        tried = np.repeat(np.arange(len(line)), np.diff(first))
        # The first copy in a copy's own list is that copy itself.
        targets = moves.location_after(lists.copies[positions], moves.group[move[tried]])
        is_forced = positions == lists.start[moves.copies[move[tried]]]
        ranks = rank[known.stops[self._by_sku]]
        saved = move_stops(routes, route_of_line, ranks, line[tried], rank[targets], is_forced)
        return np.add.reduceat(saved, first[:-1])

    @cached_property
    def _by_sku(self) -> Ints:
        return self.lines.skus.argsort(kind="stable")


@kernel
def _replay(
    routing: RoutingData,
    lines: OrderLines,
    is_measured: Flags,
    weights: Floats,
    location: Ints,
    lengths: Floats,
    skus: Ints,
    targets: Ints,
    start: Ints,
) -> Floats:
    savings, measured_in = np.zeros((2, len(start) - 1)), np.full(len(lengths), -1)
    for group in range(len(start) - 1):
        for move in range(start[group], start[group + 1]):
            location[skus[move]] = targets[move]
        for sku in skus[start[group] : start[group + 1]]:
            for line in lines_of(lines, sku):
                order = lines.orders[line]
                if is_measured[order] and measured_in[order] != group:
                    stops = lines.skus[lines.sku_start[order] : lines.sku_start[order + 1]].copy()
                    for n in range(len(stops)):
                        stops[n] = location[stops[n]]
                    sort_stops(stops)
                    length = route_length(routing, stops)
                    savings[0, group] += weights[order] * (lengths[order] - length)
                    savings[1, group] += lengths[order] - length
                    lengths[order], measured_in[order] = length, group
    return savings
