"""What moves save: estimated quickly for candidates, and measured exactly for the chosen ones."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import NOISE
from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.planning.warehouse import Placement, Warehouse
from slaprp.routing import Router
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.measure import route_length, route_lengths, sort_stops
from slaprp.routing.move_costs.moves import make_move, track_routes, try_move, try_move_effort
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.routing.router import pack

SkuMove = tuple[int, int]  # the number of a SKU, and the section that it goes to
NO_SKU, ALL_ORDERS = -1, 1 << 40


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
        skus, start = pack([[number[sku] for sku in order] for order in orders])
        order_of_line = np.repeat(np.arange(len(orders)), np.diff(start))
        order_start = np.cumsum(np.r_[0, np.bincount(skus, minlength=len(number))])
        return cls(skus, start, order_of_line[np.argsort(skus, kind="stable")], order_start)


class StepProblem(NamedTuple):
    """What stays the same while SKUs move. A SKU's number is its position in `skus`."""

    warehouse: Warehouse
    router: Router
    skus: Sequence[str]
    lines: OrderLines
    kind: list[int]  # of each SKU, which decides its zones as in `Warehouse.allowed`
    is_new: list[bool]  # the SKU is in no bin yet, so moving it is no step
    is_fixed: list[bool]
    is_idle: list[bool]  # no fitted order asks for the SKU, so any allowed section will do

    def as_array(self, placement: Placement) -> Ints:
        return np.array([placement[sku] for sku in self.skus], np.int64)

    def lengths(self, section: Ints) -> Floats:
        """The length of each order, given the section of each SKU."""
        stops = self.warehouse.location[section][self.lines.skus]
        return route_lengths(self.router.data, stops, self.lines.sku_start)

    def replay(self, groups: Sequence[Sequence[SkuMove]], section: Ints, lengths: Floats) -> Floats:
        """What each group saves after the earlier ones. Updates the orders' `lengths`."""
        location = self.warehouse.location
        skus, start = pack([[sku for sku, _ in group] for group in groups])
        ends = location[[target for group in groups for _, target in group]]
        return _replay(self.router.data, self.lines, location[section], lengths, skus, ends, start)


@kernel
def _replay(
    routing: RoutingData,
    lines: OrderLines,
    location: Ints,
    lengths: Floats,
    skus: Ints,
    targets: Ints,
    start: Ints,
) -> Floats:
    savings, measured_in = np.zeros(len(start) - 1), np.full(len(lengths), -1)
    for group in range(len(savings)):
        for move in range(start[group], start[group + 1]):
            location[skus[move]] = targets[move]
        for sku in skus[start[group] : start[group + 1]]:
            for line in _lines_of(lines, sku):
                order = lines.orders[line]
                if measured_in[order] != group:
                    stops = lines.skus[lines.sku_start[order] : lines.sku_start[order + 1]].copy()
                    for n in range(len(stops)):
                        stops[n] = location[stops[n]]
                    sort_stops(stops)
                    length = route_length(routing, stops)
                    savings[group] += lengths[order] - length
                    lengths[order], measured_in[order] = length, group
    return savings


class SavingEstimator:
    """Keeps the routes up to date while SKUs move, in the way that the heuristic does.

    Attributes:
        effort: The work done so far, in the units of `try_move_effort`.
        tolerance: A saving up to this may be a rounding error.
    """

    def __init__(self, problem: StepProblem, section: Ints, lengths: Floats) -> None:
        router, lines, location = problem.router, problem.lines, problem.warehouse.location
        sizes, stops = np.diff(lines.sku_start), location[section][lines.skus]
        self._routes = track_routes(router, stops, lines.sku_start, lengths, np.ones(len(lengths)))
        self._section_rank = self._routes.ranking.rank[location]  # routes know locations by rank
        self._lines, self._sku_rank = lines, self._section_rank[section]
        self._moving = np.zeros(len(lengths), np.int64)
        self._line_effort = float(np.average(try_move_effort(router, sizes), weights=sizes))
        self._turnover = np.append(np.diff(lines.order_start), 0)  # the last is that of `NO_SKU`
        self.effort, self.tolerance = 0.0, NOISE * float(lengths.sum())

    def savings(self, skus: Ints, ends: Ints | list[int], sample_size: int = ALL_ORDERS) -> Floats:
        """What ejection chains would save, judged by up to `sample_size` orders of each SKU. A
        chain is a row of `skus`, padded with `NO_SKU`, and ends in its section of `ends`."""
        return self._try(skus, self._section_rank[ends], sample_size)

    def savings_at_depot(self) -> Floats:
        """What each SKU would save at the location that is nearest to the depot."""
        count, rank = len(self._sku_rank), self._routes.ranking.rank
        each = np.arange(len(rank))
        nearest = route_lengths(self._routes.routing, each[:-1], each).argmin()
        return self._try(np.arange(count)[:, None].copy(), np.full(count, rank[nearest]))

    def carry_out(self, moves: Sequence[SkuMove]) -> None:
        if moves:
            skus, ends = np.array(moves, np.int64).T
            self._try(skus[:, None].copy(), self._section_rank[ends], carry_out=True)

    def _try(
        self, skus: Ints, ends: Ints, sample_size: int = ALL_ORDERS, carry_out: bool = False
    ) -> Floats:
        if not carry_out:
            sampled = np.minimum(self._turnover[skus], sample_size).sum()
            self.effort += self._line_effort * float(sampled) + skus.size
        chains = _Chains(skus, (skus != NO_SKU).sum(axis=1), ends, np.zeros(len(skus)))
        routes, rank = self._routes, self._sku_rank
        _try_chains(routes, self._lines, rank, self._moving, chains, sample_size, carry_out)
        return chains.savings


class _Chains(NamedTuple):
    skus: Ints  # a row for each chain
    counts: Ints  # the SKUs in each row
    ends: Ints  # the rank of the location where each chain ends
    savings: Floats  # filled in by `_try_chains`


@kernel(allocates=False)
def _try_chains(
    routes: TrackedRoutes,
    lines: OrderLines,
    rank: Ints,
    moving: Ints,
    chains: _Chains,
    sample_size: int,
    carry_out: bool,
) -> None:
    """Fill in the chains' savings. Bit `n` of `moving[order]` says that the order has the `n`-th
    SKU of the current chain. Only chains of one SKU can be carried out."""
    skus = chains.skus
    for chain in range(len(skus)):
        first, count = skus[chain, 0], chains.counts[chain]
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
                    added += try_move(routes, order, source, target)
                    if carry_out:
                        make_move(routes, order, source, target)
                line, sampled = line + stride, sampled + 1
            chains.savings[chain] -= added * (end - begin) / max(1, sampled)
        same_first_follows = chain + 1 < len(skus) and skus[chain + 1, 0] == first
        _toggle_bits(lines, moving, skus[chain], int(same_first_follows), count)
        if carry_out:
            rank[first] = chains.ends[chain]


@inlined
def _new_stop(chains: _Chains, rank: Ints, chain: int, n: int, moving: int) -> int:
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
        for line in _lines_of(lines, skus[n]):
            moving[lines.orders[line]] ^= 1 << n


@inlined
def _lines_of(lines: OrderLines, sku: int) -> range:
    return range(lines.order_start[sku], lines.order_start[sku + 1])
