"""Writes the lines of a proof, as `docs/proofs.md` defines them.

SKUs, orders and locations are numbered as in `Problem`. Solvers give lengths and prices as floating
point numbers in the layout's units, and the writer turns them into whole numbers.
"""

import json
import math
from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np

from slaprp.core.rounding import NOISE, TOLERANCE, round_up
from slaprp.kernels.vectors import Singles
from slaprp.layout import Flags, Floats, Ints
from slaprp.proofs import check
from slaprp.proofs.provable import checked_instance
from slaprp.solvers.problem import Problem

FORMAT_VERSION = 1
BARRED = 1e17  # a price from here on marks a location that the SKU may not have

_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class ProofWriter:
    """Formats the steps of a proof, and hands each line to `write`. The root is node 0.

    The writer remembers no step, so the lines of several runs on one tree can be joined.

    A `margin` says by how much, at least, every conclusion from a line's prices passes the cutoff.
    The larger it is, the fewer digits the prices need.
    """

    def __init__(self, problem: Problem, write: Callable[[bytes], object]) -> None:
        self._problem, self._write, self._step = problem, write, problem.granularity
        skus = problem.demand.skus
        by_sku = np.argsort(skus, kind="stable")
        is_later = np.diff(skus[by_sku], prepend=-1) == 0
        is_shared = np.bincount(skus)[skus[by_sku]] > 1
        # A proof has no prices for a SKU's first line, which pays the rest of the slot's price.
        self._later_lines, self._later_copies = by_sku[is_later], is_later[is_shared].nonzero()[0]
        # Each rounding moves a bound by half a unit at most. A line's price enters the bound twice,
        # and so does a slot's.
        self._roundings = 2 * len(skus) + int(problem.room.sum()) + len(problem.orders)
        # A solver's bound passes the length below its claim by this much, noise included.
        self._least_margin = (TOLERANCE * self._step + NOISE * problem.simple_bound) / 2
        instance = checked_instance(problem.instance)
        self._exact_step, self._lines_by_sku = instance.layout.step, by_sku
        self._max_price, self._max_scale = instance.max_price / 2, check.MAX_SUM // instance.longest

    def first_lines(self, plan: Ints, bound: float | None) -> bytes:
        """The claim that no plan is shorter than `bound`. If that is no more than the problem's
        `simple_bound`, for which solvers write no steps, the step that proves it follows."""
        problem, steps = self._problem, round((bound or 0) / self._step)
        exact = steps * self._exact_step
        claim = {
            "format_version": FORMAT_VERSION,
            "policy": problem.policy,
            "bound": int(exact) if exact.denominator == 1 else float(exact),
            "plan": problem.assignment(plan),
        }
        lines = [json.dumps(claim)]
        if steps <= round(round_up(problem.simple_bound, self._step) / self._step):
            lines.append(_encode({"node": 0}))
        return "".join(f"{line}\n" for line in lines).encode()

    def last_line(self, count: int) -> bytes:
        """The line that ends a proof with `count` lines before it."""
        return f'{{"end":{count}}}\n'.encode()

    def walks(self, limits: Sequence[float] | Floats) -> None:
        """Start the root afresh. Each order has the walks that are shorter than its limit, and an
        artificial walk of that length unless the limit is infinite."""
        steps = np.ceil(np.asarray(limits, np.float64) / self._step - TOLERANCE)
        self._line(0, walks=np.minimum(steps, check.MAX_STEPS).astype(np.int64).tolist())

    def aisle_walks(self) -> None:
        """Start the root afresh for `aisle_prices`: a walk is the set of aisles that it enters."""
        self._line(0, walks="aisles")

    def prices(
        self,
        node: int,
        slots: Floats,
        picks: Floats,
        allowed: Flags | None = None,
        drop: Flags | None = None,
        margin: float = 0,
    ) -> None:
        """Bound a node by prices.

        Args:
            slots: By location: the price of a slot, which is not negative.
            picks: By order line and location: what the order earns for this pick.
            allowed: By SKU and location: the node's domain. Other prices are written as 0.
            drop: By SKU and location: the placements that these prices rule out.
        """
        paid = -picks[self._later_lines]
        if allowed is not None:
            paid = np.where(allowed[self._problem.demand.skus[self._later_lines]], paid, 0)
        dropped = {} if drop is None or not drop.any() else {"drop": np.flatnonzero(drop).tolist()}
        self._line(node, **self._rounded(margin, slots=np.maximum(slots, 0), picks=paid), **dropped)

    def shares(self, node: int, slots: Floats, copies: Floats, margin: float = 0) -> None:
        """Bound a node by prices in the form of region search. `copies` has a row for each line of
        a shared SKU, sorted by SKU and order: the line's share of the price of each slot."""
        paid = copies[self._later_copies]
        paid[paid >= BARRED] = 0
        self._line(node, **self._rounded(margin, slots=slots, picks=paid))

    def aisle_prices(self, node: int, visits: Singles, picks: Singles, margin: float = 0) -> None:
        """Bound a node by the multipliers of aisle search: by order or order line, and aisle."""
        self._line(node, **self._rounded(margin, visits=visits, picks=picks[self._lines_by_sku]))

    def close(self, node: int) -> None:
        """Close a node whose SKUs have no matching, or which needs no prices to be ruled out."""
        self._line(node)

    def split(
        self,
        node: int,
        kind: Literal["sku", "picks", "passes"],
        members: Sequence[int] | Ints,
        locations: Flags,
        yes: int,
        no: int,
    ) -> None:
        """Split a node by whether a SKU is stored in a set of locations, an order picks there, or
        its walk passes there. In child `yes` the first of `members` does, and in `no` none does."""
        of, at = list(map(int, members)), locations.nonzero()[0].tolist()
        self._line(node, split=kind, of=of, at=at, yes=int(yes), no=int(no))

    def _rounded(self, margin: float, **prices: Any) -> dict[str, Any]:
        """The prices as whole multiples of one step divided by a `scale`, and that scale."""
        roundings = self._roundings + (prices["visits"].size if "visits" in prices else 0)
        scale = roundings * self._step / (self._least_margin + max(margin, 0) / 2)
        largest = max(float(np.abs(array).max(initial=self._step)) for array in prices.values())
        most = min(self._max_scale, int(self._max_price * self._step / largest))
        scale = max(1, min(math.ceil(scale), most))
        factor = scale / self._step
        return {"scale": scale} | {
            name: np.rint(np.multiply(array, factor, dtype=float)).astype(np.int64).ravel().tolist()
            for name, array in prices.items()
        }

    def _line(self, node: int, **fields: Any) -> None:
        self._write(f"{_encode({'node': int(node), **fields})}\n".encode())
