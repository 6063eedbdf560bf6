"""What it saves to move SKUs, each of which is a stop of all the routes that ask for it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.move_costs.moves import make_move, try_move
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.routing.router import pack

NO_SKU, ALL_ORDERS = -1, 1 << 40
TRY, CARRY_OUT, IF_SHORTER = range(3)  # what `try_chains` does with a chain
NOISE = 1e-9  # of a route's length; a smaller saving may be a rounding error


class OrderLines(NamedTuple):
    """Orders as arrays. Order `o` has the SKUs `skus[sku_start[o]:sku_start[o + 1]]`, and SKU `s`
    is in the orders `orders[order_start[s]:order_start[s + 1]]`."""

    skus: Ints
    sku_start: Ints
    orders: Ints
    order_start: Ints

    @classmethod
    def of(cls, orders: Sequence[Sequence[str]], codes: Sequence[str]) -> "OrderLines":
        """A SKU's number is its position in `codes`."""
        number = {sku: n for n, sku in enumerate(codes)}
        return cls.packed(*pack([[number[sku] for sku in order] for order in orders]), len(codes))

    @classmethod
    def packed(cls, skus: Ints, start: Ints, sku_count: int) -> "OrderLines":
        order_of_line = np.repeat(np.arange(len(start) - 1), np.diff(start))
        order_start = np.cumsum(np.r_[0, np.bincount(skus, minlength=sku_count)])
        return cls(skus, start, order_of_line[np.argsort(skus, kind="stable")], order_start)


class Chains(NamedTuple):
    """In an ejection chain each SKU takes the location of the next, and the last goes to an end."""

    skus: Ints  # a row for each chain
    counts: Ints  # the SKUs in each row
    ends: Ints  # the rank of the location where each chain ends
    actions: Ints  # for each chain: `TRY`, `CARRY_OUT` or `IF_SHORTER`
    savings: Floats  # filled in by `try_chains`


def move_stops(
    routes: TrackedRoutes, route: Ints, rank: Ints, lines: Ints, targets: Ints, is_forced: Flags
) -> Floats:
    """Move the stops of single order lines in turn, and return what each move saves. A line has its
    `route` and the `rank` of its stop. A move that is not forced is made only if it saves."""
    actions = np.where(is_forced, CARRY_OUT, IF_SHORTER)
    return _try_lines(routes, route, rank, lines, targets, actions)


def try_stops(routes: TrackedRoutes, route: Ints, rank: Ints, targets: Ints) -> Floats:
    """By line and target: the length that is added if the line's stop alone moves to that rank."""
    lines, ends = np.arange(len(route)).repeat(len(targets)), np.tile(targets, len(route))
    savings = _try_lines(routes, route, rank, lines, ends, np.full(len(lines), TRY))
    return -savings.reshape(len(route), len(targets))


def _try_lines(
    routes: TrackedRoutes, route: Ints, rank: Ints, lines: Ints, targets: Ints, actions: Ints
) -> Floats:
    """Each line counts as a SKU of its own, and each move as a chain of that one SKU."""
    each, moving = np.arange(len(route) + 1), np.zeros(len(routes.lengths), np.int64)
    counts, savings = np.ones_like(lines), np.zeros(len(lines))
    chains = Chains(lines[:, None].copy(), counts, targets, actions, savings)
    try_chains(routes, OrderLines(each, each, route, each), rank, moving, chains, ALL_ORDERS, False)
    return savings


@kernel(allocates=False)
def try_chains(
    routes: TrackedRoutes,
    lines: OrderLines,
    rank: Ints,
    moving: Ints,
    chains: Chains,
    sample_size: int,
    is_weighted: bool,
) -> None:
    """Fill in the chains' savings. Bit `n` of `moving[order]` says that the order has the `n`-th
    SKU of the current chain. Only chains of one SKU can be carried out, and `IF_SHORTER` is for a
    SKU in one order. `rank` has the location of each SKU, and follows the moves."""
    skus = chains.skus
    for chain in range(len(skus)):
        first, count, action = skus[chain, 0], chains.counts[chain], chains.actions[chain]
        # A SKU may be in very many orders, so its bits stay set while chains begin with it.
        _toggle_bits(
            lines, moving, skus[chain], int(chain > 0 and skus[chain - 1, 0] == first), count
        )
        for n in range(count):
            begin, end = lines.order_start[skus[chain, n]], lines.order_start[skus[chain, n] + 1]
            stride, line, sampled, added = (end - begin) // (sample_size + 1) + 1, begin, 0, 0.0
            while line < end:
                order, source = lines.orders[line], rank[skus[chain, n]]
                target = _new_stop(chains, rank, chain, n, moving[order])
                if target != source:
                    change = try_move(routes, order, source, target)
                    added += routes.weights[order] * change if is_weighted else change
                    if action == IF_SHORTER and change >= -NOISE * abs(routes.lengths[order]):
                        action, added = TRY, 0.0
                    if action != TRY:
                        make_move(routes, order, source, target)
                line, sampled = line + stride, sampled + 1
            chains.savings[chain] -= added * (end - begin) / max(1, sampled)
        same_first_follows = chain + 1 < len(skus) and skus[chain + 1, 0] == first
        _toggle_bits(lines, moving, skus[chain], int(same_first_follows), count)
        if action != TRY:
            rank[first] = chains.ends[chain]


@inlined
def _new_stop(chains: Chains, rank: Ints, chain: int, n: int, moving: int) -> int:
    """Where the stop of a chain's `n`-th SKU goes, in an order with the bits `moving`.

    If an order has consecutive SKUs of the chain, only one of its stops changes: the first SKU's
    location is replaced by where the last SKU goes. If it has two separate series of such SKUs,
    their savings are added up, which is the only inexact case.
    """
    count, after = chains.counts[chain], n + 1
    is_cycle = chains.ends[chain] == rank[chains.skus[chain, 0]]
    if (n > 0 or is_cycle) and moving >> ((n or count) - 1) & 1:
        return rank[chains.skus[chain, n]]
    while after < count and moving >> after & 1:
        after += 1
    if after == count:
        if not is_cycle:
            return chains.ends[chain]
        after = 0
        while moving >> after & 1:
            after += 1
    return rank[chains.skus[chain, after]]


@subroutine(allocates=False)
def _toggle_bits(lines: OrderLines, moving: Ints, skus: Ints, begin: int, end: int) -> None:
    for n in range(begin, end):
        for line in lines_of(lines, skus[n]):
            moving[lines.orders[line]] ^= 1 << n


@inlined
def lines_of(lines: OrderLines, sku: int) -> range:
    return range(lines.order_start[sku], lines.order_start[sku + 1])
