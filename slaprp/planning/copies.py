"""A SKU in several bins. Planning moves each of its *copies* like a SKU of its own.

The first copy has the SKU's name, and the orders ask for that one. The copies of a SKU are
interchangeable, and no two of them may share a bin, as the SKU would then have one bin fewer.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from slaprp.bins import Stock, addresses_in, is_several
from slaprp.errors import InputError
from slaprp.layout import Ints, Location
from slaprp.routing.move_costs.ejections import OrderLines
from slaprp.routing.move_costs.serving import CopyLists
from slaprp.routing.scattered.picks import Picks

Value = TypeVar("Value")


class Copies:
    """Names the copies of the SKUs that `stock` or `fixed` give a list of addresses. The names
    differ from the SKUs of both, and from `other_skus`.

    Attributes:
        of: For each SKU in several bins, its copies. Those that are free to move come first.
        stock, fixed: The arguments, with one address for each copy.
    """

    def __init__(
        self, stock: Stock | None = None, fixed: Stock | None = None, other_skus: Iterable[str] = ()
    ) -> None:
        if not isinstance(stock, Mapping | None):
            raise InputError(f"an assignment maps SKUs to bins or locations, unlike {stock!r}")
        if not isinstance(fixed, Mapping | None):
            raise InputError("fixed must map SKUs to locations")
        self.stock: dict[str, Any] = dict(stock or {})
        self.fixed: dict[str, Any] = dict(fixed or {})
        self.of, self._sku = dict[str, list[str]](), dict[str, str]()
        given = chain(self.stock.items(), self.fixed.items())
        listed = dict.fromkeys(sku for sku, value in given if is_several(value))
        taken = {*self.stock, *self.fixed, *other_skus} if listed else set()
        for sku in listed:
            self._divide(sku, taken)

    def sku(self, copy: str) -> str:
        return self._sku.get(copy, copy)

    def others(self, copy: str) -> list[str]:
        """The other copies of a copy's SKU."""
        return [other for other in self.of.get(self.sku(copy), ()) if other != copy]

    def by_sku(self, values: Mapping[str, Value]) -> dict[str, tuple[Value, ...]]:
        """From a value for each copy, those of each SKU."""
        joined = {sku: (value,) for sku, value in values.items() if sku not in self._sku}
        return joined | {
            sku: tuple(values[copy] for copy in copies if copy in values)
            for sku, copies in self.of.items()
            if sku in values
        }

    def matched(self, placement: dict[str, int], current: Mapping[str, int]) -> dict[str, int]:
        """The placement with each SKU's copies exchanged, so that most stay as in `current`."""
        placement = dict(placement) if self.of else placement
        for copies in self.of.values():
            free = [copy for copy in copies if copy not in self.fixed]
            left, moving = Counter(placement[copy] for copy in free), []
            for copy in free:
                if left[section := current.get(copy, -1)]:
                    placement[copy] = section
                    left[section] -= 1
                else:
                    moving.append(copy)
            placement.update(zip(moving, left.elements(), strict=True))
        return placement

    def _divide(self, sku: str, taken: set[str]) -> None:
        """A fixed address belongs to the copy that is there, or else to the last free copy."""
        homes, fixed = (_distinct(sku, given) for given in (self.stock, self.fixed))
        free = [home for home in homes if home not in fixed]
        pinned = [(at if at in homes else free.pop() if free else None, at) for at in fixed]
        pinned.sort(key=lambda pair: pair[0] is None)
        names = [sku]
        for number in range(2, len(free) + len(pinned) + 1):
            name = f"{sku} (bin {number})"
            while name in taken:
                name += "'"
            taken.add(name)
            names.append(name)
        self.fixed.pop(sku, None)
        for name, (home, at) in zip(names, [*((h, None) for h in free), *pinned], strict=True):
            self.stock |= {} if home is None else {name: home}
            self.fixed |= {} if at is None else {name: at}
        if len(names) > 1:
            self.of[sku] = names
            self._sku |= dict.fromkeys(names[1:], sku)


def _distinct(sku: str, stock: Stock) -> list[Location]:
    if sku not in stock:
        return []
    listed: list[Any] = addresses_in(stock[sku])
    addresses = [tuple(at) if isinstance(at, list | np.ndarray) else at for at in listed]
    if not addresses:
        raise InputError(f"SKU {sku!r} has an empty list of bins")
    for number, address in enumerate(addresses):
        if address in addresses[:number]:
            raise InputError(f"SKU {sku!r} is given {address!r} twice")
    return addresses


class OrderPicks:
    """Orders as arrays, from which their `Picks` follow quickly for any locations of the copies.

    Attributes:
        names: The copies of the orders' SKUs, by their numbers in `lines` and `lists`.
    """

    def __init__(self, orders: Sequence[Sequence[str]], copies: Copies) -> None:
        skus = dict.fromkeys(chain.from_iterable(orders))
        self.names = [copy for sku in skus for copy in copies.of.get(sku, (sku,))]
        self.lines, self.lists = (
            OrderLines.of(orders, self.names),
            CopyLists.of(self.names, copies.of),
        )

    def at(self, location: Mapping[str, int]) -> Picks:
        locations = np.array([location[name] for name in self.names], np.int64)
        return self.lists.picks(self.lines.skus, self.lines.sku_start, locations)

    def of_batches(self, location: Mapping[str, int], batch_of: Ints) -> Picks:
        """The picks of the orders in batches, which are sorted by their numbers in `batch_of`."""
        batch = np.repeat(batch_of, np.diff(self.lines.sku_start))
        batch, skus = np.divmod(
            np.unique(batch * len(self.names) + self.lines.skus), len(self.names)
        )
        start = np.append(np.unique(batch, return_index=True)[1], len(batch))
        locations = np.array([location[name] for name in self.names], np.int64)
        return self.lists.picks(skus, start, locations)
