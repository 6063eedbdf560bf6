"""The regions that each order may choose from, and the problem as the kernels see it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.pricing_walks.regions import Regions, list_regions
from slaprp.solvers.run import SolverRun

MAX_REGIONS = 600_000  # over all orders; more would make a single node take seconds
MAX_CELLS = 12_000_000  # walks times locations, over all kinds of order
MAX_WALKS = 250_000  # of one kind of order, before those that can grow are dropped
SHORTENING = 0.88  # of a list that is too long; nearer to 1 wastes less room and more listings
UNSHARED = 0  # the row of prices of every SKU that is in one order only


class Model(NamedTuple):
    """Each order has its own copy of a SKU that it shares, with a row of prices of its own."""

    room: Ints
    subaisle: Ints
    weights: Floats
    skus: Ints  # of order `o`: from `item_start[o]` to `item_start[o + 1]`
    rows: NDArray[np.uint32]  # likewise, with the unshared ones first
    item_start: Ints
    row_start: Ints  # by SKU
    row_sku: NDArray[np.uint32]  # for the unshared row, one past the last SKU
    row_share: Floats  # one over the number of its SKU's copies
    locations: NDArray[np.uint16]  # by region, each from its `location_start` on
    location_start: NDArray[np.uint32]
    lengths: Floats
    is_artificial: Flags


class Catalogue:
    """Lists regions up to a length. One artificial region stands for those beyond it. It passes
    every location at the least length that any of them has, so bounds stay valid."""

    def __init__(self, run: SolverRun) -> None:
        self._run, self._problem = run, run.problem
        kinds: dict[tuple[int, tuple[int, ...]], int] = {}
        orders = run.problem.orders
        self._kind = [kinds.setdefault((len(o.skus), o.fixed_stops), len(kinds)) for o in orders]
        self._kinds = list(kinds)
        self._full = [False] * len(kinds)
        nothing = np.empty((0, self._problem.layout.size), np.bool_), np.empty(0)
        self._regions = [Regions(*nothing, float(run.problem.round_trips.min()))] * len(kinds)

    def extend(self, lengths: Floats) -> bool:
        """List each order's regions up to its entry of `lengths`, or as far as there is room to.
        Returns whether any list changed."""
        wanted = np.zeros(len(self._kinds))
        np.maximum.at(wanted, self._kind, lengths)
        return any([self._extend(kind, longest) for kind, longest in enumerate(wanted)])  # noqa: C419

    def _extend(self, kind: int, longest: float) -> bool:
        problem, known = self._problem, self._regions[kind]
        if self._full[kind]:
            return False
        arguments = problem.router.data, problem.room > 0, *self._kinds[kind]
        walks = MAX_CELLS // len(self._kinds) // len(problem.room)
        while longest >= known.beyond:
            self._run.tick()
            listed = list_regions(*arguments, longest * (1 + 1e-9), min(walks, MAX_WALKS))
            if listed and len(listed.lengths) * len(problem.orders) <= MAX_REGIONS:
                self._regions[kind] = listed
                return True
            self._full[kind] = True
            longest *= SHORTENING
        return False

    def model(self) -> tuple[Model, list[Ints]]:
        """The model, and each order's regions in it, shortest first."""
        problem, demand = self._problem, self._problem.demand
        passed, lengths, is_artificial, numbers, count = [], [], [], [], 0
        for (picks, _), regions in zip(self._kinds, self._regions, strict=True):
            large_enough = np.flatnonzero(regions.passed @ problem.room >= picks)
            large_enough = large_enough[np.argsort(regions.lengths[large_enough], kind="stable")]
            rest = int(math.isfinite(regions.beyond))
            passed += [regions.passed[large_enough], np.tile(problem.room > 0, (rest, 1))]
            lengths += [regions.lengths[large_enough], np.full(rest, regions.beyond)]
            is_artificial += [np.zeros(len(large_enough), np.bool_), np.ones(rest, np.bool_)]
            numbers.append(np.arange(count, count := count + len(large_enough) + rest))
        table = np.concatenate(passed)

        copies = np.diff(demand.order_start) * (np.diff(demand.order_start) > 1)
        row_start = np.cumsum([1, *copies], dtype=np.int64)

        def row(sku: int, order: int) -> int:
            return row_start[sku] + problem.orders_of[sku].index(order) if copies[sku] else UNSHARED

        rows = [sorted(row(sku, n) for sku in order.skus) for n, order in enumerate(problem.orders)]
        model = Model(
            room=problem.room,
            subaisle=problem.layout.subaisles,
            weights=demand.weights,
            skus=demand.skus,
            rows=np.concatenate(rows).astype(np.uint32),
            item_start=demand.sku_start,
            row_start=row_start,
            row_sku=np.append(len(copies), np.repeat(range(len(copies)), copies)).astype(np.uint32),
            row_share=np.append(1.0, 1 / np.repeat(copies, copies)),
            locations=np.nonzero(table)[1].astype(np.uint16),
            location_start=np.concatenate([[0], np.cumsum(table.sum(axis=1))]).astype(np.uint32),
            lengths=np.concatenate(lengths),
            is_artificial=np.concatenate(is_artificial),
        )
        return model, [numbers[kind] for kind in self._kind]
