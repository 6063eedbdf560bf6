"""The regions that each order may choose from, and the problem as arrays for the kernels."""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.pricing_walks.regions import Regions, list_regions
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

MAX_REGIONS = 600_000  # over all orders; more would make a single node take seconds
MAX_CELLS = 12_000_000  # walks times locations, over all kinds of order
MAX_WALKS = 250_000  # of one kind of order, before those that can grow are dropped
SHORTENING = 0.88  # of the length limit when a list overflows; nearer to 1 takes more tries
UNSHARED = 0  # the row of prices of every SKU that is in one order only

# Indices without a sign spare the kernels numba's check for negative ones.
Indices = NDArray[np.uint32]
Locations = NDArray[np.uint16]


class Model(NamedTuple):
    """Each order line has its own *copy* of its SKU, with a *row* of prices by location. All SKUs
    that are in one order only have the same prices, and use the row `UNSHARED`."""

    room: Ints  # by location
    subaisle: Ints  # by location
    weights: Floats  # by order
    skus: Ints  # by order line
    rows: Indices  # by order line, but sorted within an order: unshared first
    line_start: Ints  # by order: where its lines start
    row_start: Ints  # by SKU: where its rows start; an unshared SKU has none
    row_sku: Indices  # by row; for `UNSHARED`, one past the last SKU
    row_share: Floats  # by row: one over the number of its SKU's copies
    locations: Locations  # of all regions, one after another
    location_start: Indices  # by region
    lengths: Floats  # by region
    is_artificial: Flags  # by region; see `Catalogue`


REGION_FIELDS = "locations", "location_start", "lengths", "is_artificial"


class Catalogue:
    """Lists the regions up to some length for each *kind* of order: its size and its fixed stops.

    One *artificial* region stands for all longer regions. It passes every location and is as short
    as the shortest of them, so bounds stay valid.
    """

    def __init__(self, run: SolverRun) -> None:
        self._run, self._problem = run, run.problem
        kinds: dict[tuple[int, tuple[int, ...]], int] = {}
        orders = run.problem.orders
        self._kind = [kinds.setdefault((len(o.skus), o.fixed_stops), len(kinds)) for o in orders]
        self._kinds = list(kinds)
        self._full = [False] * len(kinds)
        no_regions = np.empty((0, self._problem.layout.size), np.bool_), np.empty(0)
        self._regions = [Regions(*no_regions, float(run.problem.round_trips.min()))] * len(kinds)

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
            limits = longest * (1 + 1e-9), min(walks, MAX_WALKS)
            listed = self._run.across_pause(partial(list_regions, *arguments, *limits))
            if listed and len(listed.lengths) * len(problem.orders) <= MAX_REGIONS:
                self._regions[kind] = listed
                return True
            self._full[kind] = True
            longest *= SHORTENING
        return False

    @property
    def limits(self) -> Floats:
        """By order: a length that every region reaches which is not listed."""
        return np.array([self._regions[kind].beyond for kind in self._kind])

    def model(self) -> tuple[Model, list[Ints]]:
        """The model, and each order's regions in it, shortest first."""
        problem = self._problem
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
        model = new_model(
            problem,
            locations=np.nonzero(table)[1].astype(np.uint16),
            location_start=np.concatenate([[0], np.cumsum(table.sum(axis=1))]).astype(np.uint32),
            lengths=np.concatenate(lengths),
            is_artificial=np.concatenate(is_artificial),
        )
        return model, [numbers[kind] for kind in self._kind]


def new_model(problem: Problem, **regions: NDArray[Any]) -> Model:
    """The model with these `REGION_FIELDS`."""
    demand = problem.demand
    copies = np.diff(demand.order_start) * (np.diff(demand.order_start) > 1)
    row_start = np.cumsum([1, *copies], dtype=np.int64)

    def row(sku: int, order: int) -> int:
        return row_start[sku] + problem.orders_of[sku].index(order) if copies[sku] else UNSHARED

    rows = [sorted(row(sku, n) for sku in order.skus) for n, order in enumerate(problem.orders)]
    return Model(
        room=problem.room,
        subaisle=problem.layout.subaisles,
        weights=demand.weights,
        skus=demand.skus,
        rows=np.concatenate(rows).astype(np.uint32),
        line_start=demand.sku_start,
        row_start=row_start,
        row_sku=np.append(len(copies), np.repeat(range(len(copies)), copies)).astype(np.uint32),
        row_share=np.append(1.0, 1 / np.repeat(copies, copies)),
        **regions,
    )
