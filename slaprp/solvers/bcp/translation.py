"""From a user's splits, cuts and plans to those of the reduced instance."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from slaprp.bcp import Cut, OrderSplit, SkuSplit
from slaprp.errors import InputError, did_you_mean, whole_number
from slaprp.instance import locate
from slaprp.layout import Flags, Ints
from slaprp.solvers.bcp.branching import Split, is_subset
from slaprp.solvers.bcp.node_view import NodeView
from slaprp.solvers.bcp.rows import LINK, ORDER, VISIT, make_rows
from slaprp.solvers.problem import Problem
from slaprp.solvers.records.orders import ReducedOrder, reduced_orders

SAME_AS_PARENT = "so one child would be equal to its parent"


class ReducedCut(NamedTuple):
    """A cut in the terms of the reduced instance."""

    at_least: float
    stored: dict[tuple[int, int], float]  # by SKU and location
    lengths: dict[int, float]  # by order
    terms: list[tuple[int, int, Flags, float]]  # the order, LINK or VISIT, the set, the coefficient


class Translator:
    """`orders` has an entry for each of the instance's orders. Faults raise `InputError`."""

    def __init__(self, problem: Problem) -> None:
        self._problem, instance = problem, problem.instance
        self._numbers = {sku: number for number, sku in enumerate(problem.skus)}
        self._fixed, self._skus = locate(problem.layout, instance.fixed), set(instance.skus)
        self._cached_index = lru_cache(maxsize=None)(problem.layout.index)
        self._singles = np.eye(problem.layout.size, dtype=np.bool_)
        self.orders = reduced_orders(problem)

    def split(self, split: object, view: NodeView) -> Split:
        if isinstance(split, SkuSplit):
            return self._sku_split(split, view)
        if isinstance(split, OrderSplit):
            return self._order_split(split, view)
        raise InputError("a split is a SkuSplit or an OrderSplit")

    def cut(self, cut: object) -> ReducedCut:
        """Terms that are the same in every plan move to the right-hand side."""
        if not isinstance(cut, Cut):
            raise InputError("it is not a Cut")
        constant, stored = self._stored(cut)
        terms, lengths = [], defaultdict[int, float](float)
        for (position, location), value in _coefficients(cut.picks, "picks", "order, location"):
            (order, fixed_stops), at = self._order(position), self._index(location)
            constant += value * fixed_stops.count(at)
            if order is not None:
                terms.append((order, LINK, self._singles[at], value))
        for (position, locations), value in _coefficients(cut.visits, "visits", "order, frozenset"):
            (order, fixed_stops), members = self._order(position), self._set(locations)
            if value < 0:
                raise InputError("the coefficients of visits must not be negative")
            if members[fixed_stops].any():
                constant += value
            elif order is not None:
                terms.append((order, VISIT, members, value))
        for position, value in _coefficients(cut.lengths, "lengths", None):
            order, fixed_stops = self._order(position)
            if order is None:
                constant += value * self._problem.router.lengths([fixed_stops])[0]
            else:
                lengths[order] += value
        return ReducedCut(_finite(cut.at_least, "at_least") - constant, stored, lengths, terms)

    def plan(self, assignment: object) -> Ints:
        """The assignment may leave out the SKUs that are fixed or in no order."""
        if not isinstance(assignment, Mapping):
            raise InputError(f"a plan maps SKUs to locations, unlike {type(assignment).__name__}")
        problem, given = self._problem, {self._sku(sku): at for sku, at in assignment.items()}
        indices = locate(problem.layout, problem.instance.fixed | given)
        if missing := [sku for sku in problem.skus if sku not in indices]:
            raise InputError(f"SKU {missing[0]!r} has no location")
        if moved := [sku for sku, location in self._fixed.items() if indices[sku] != location]:
            raise InputError(f"SKU {moved[0]!r} is fixed at {problem.instance.fixed[moved[0]]!r}")
        return np.array([indices[sku] for sku in problem.skus], np.int64)

    def _sku_split(self, split: SkuSplit, view: NodeView) -> Split:
        sku, members = self._sku(split.sku), self._set(split.locations)
        if sku not in self._numbers:
            kind = "fixed" if sku in self._fixed else "in no order"
            raise InputError(f"SKU {sku!r} is {kind}, {SAME_AS_PARENT}")
        inside = members[view.node.domain[self._numbers[sku]]]
        if inside.all() or not inside.any():
            how_many = "all" if inside.all() else "none"
            raise InputError(
                f"{how_many} of its allowed locations are in the set, {SAME_AS_PARENT}"
            )
        return Split("sku", self._numbers[sku], members)

    def _order_split(self, split: OrderSplit, view: NodeView) -> Split:
        (order, fixed_stops), members = self._order(split.order), self._set(split.locations)
        is_certain = bool(members[fixed_stops].any())
        if order is not None and not is_certain:
            node, skus = view.node, list(self._problem.orders[order].skus)
            visits = node.visits[node.visits[:, ORDER] == order]
            # Routes that miss a SKU's only locations give a split that still tightens the master.
            is_certain = bool(is_subset(visits, make_rows(order, VISIT, members[None])).any()) or (
                not node.domain[skus][:, ~members].any(axis=1).all()
                and all(members[list(picks)].any() for picks in view.picks[order])
            )
            if not is_certain and node.domain[skus][:, members].any():
                return Split("picks", order, members)
        verdict = "is already certain to" if is_certain else "cannot"
        raise InputError(f"order {split.order} {verdict} pick in the set, {SAME_AS_PARENT}")

    def _stored(self, cut: Cut) -> tuple[float, dict[tuple[int, int], float]]:
        """The most that the SKUs without a placement can add, and the placements' coefficients."""
        most, stored = defaultdict[str, float](float), {}
        for (name, location), value in _coefficients(cut.stored, "stored", "sku, location"):
            sku, at = self._sku(name), self._index(location)
            if sku in self._numbers:
                stored[self._numbers[sku], at] = value
            elif sku in self._fixed:
                most[sku] += value * (self._fixed[sku] == at)
            else:  # in no order, so that it may be anywhere
                most[sku] = max(most[sku], value)
        return sum(most.values()), stored

    def _sku(self, sku: object) -> str:
        if not isinstance(sku, str) or sku not in self._skus:
            raise InputError(f"unknown SKU {sku!r}{did_you_mean(str(sku), self._skus)}")
        return sku

    def _order(self, position: object) -> ReducedOrder:
        return self.orders[whole_number("an order's position", position, 0, len(self.orders) - 1)]

    def _index(self, location: Any) -> int:
        is_key = isinstance(location, str | tuple)
        return (self._cached_index if is_key else self._problem.layout.index)(location)

    def _set(self, locations: object) -> Flags:
        if isinstance(locations, str) or not isinstance(locations, Iterable):
            raise InputError(f"expected a set of locations, not {locations!r}")
        members = np.zeros(self._problem.layout.size, np.bool_)
        members[list(map(self._index, locations))] = True
        return members


def _coefficients(given: object, name: str, pair: str | None) -> Iterator[tuple[Any, float]]:
    if not isinstance(given, Mapping):
        raise InputError(f"{name} must be a dict of coefficients")
    for key, value in given.items():
        if pair and not (isinstance(key, tuple) and len(key) == 2):
            raise InputError(f"the keys of {name} are pairs ({pair}), unlike {key!r}")
        yield key, _finite(value, f"a coefficient of {name}")


def _finite(value: object, name: str) -> float:
    if not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}")
    return float(value)
