"""What a plug-in of branch-cut-and-price takes and returns; `docs/plug-ins.md` is the manual.

Plug-ins speak of SKUs by name, of locations as the layout names them, and of orders by their
position in `instance.orders`.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from slaprp.instance import Instance
from slaprp.layout import Location

__all__ = ["Cut", "Node", "OrderSplit", "SkuSplit"]


@dataclass(frozen=True)
class SkuSplit:
    """Divides a node's plans by whether a SKU is stored in a set of locations.

    Attributes:
        sku: The SKU's name.
        locations: In the first child the SKU is at one of these, and in the second at none.
    """

    sku: str
    locations: Collection[Location]


@dataclass(frozen=True)
class OrderSplit:
    """Divides a node's plans by whether an order has a pick in a set of locations.

    Attributes:
        order: The order's position in `instance.orders`.
        locations: In the first child the order has a pick at one of these, and in the second none.
    """

    order: int
    locations: Collection[Location]


@dataclass(frozen=True)
class Cut:
    """An inequality that every plan satisfies: the sum of its terms is `at_least` some number.
    Each mapping holds the coefficients of one kind of term.

    Attributes:
        at_least: The right-hand side.
        stored: By SKU and location, for a term that is 1 if the SKU is stored there.
        picks: By order and location, for the number of the order's SKUs that are stored there.
        visits: By order and frozenset of locations, for a term that is 1 if the order has a pick
            in the set. These coefficients must not be negative.
        lengths: By order, for the length of its route.
    """

    at_least: float
    stored: Mapping[tuple[str, Location], float] = field(default_factory=dict)
    picks: Mapping[tuple[int, Location], float] = field(default_factory=dict)
    visits: Mapping[tuple[int, frozenset[Location]], float] = field(default_factory=dict)
    lengths: Mapping[int, float] = field(default_factory=dict)


class Node(Protocol):
    """A node of the search tree, with the solution of its master problem."""

    @property
    def instance(self) -> Instance:
        """The instance that is being solved."""

    @property
    def depth(self) -> int:
        """The number of splits between the root and this node."""

    @property
    def bound(self) -> float:
        """An unrounded lower bound on the node's plans."""

    @property
    def allowed(self) -> dict[str, set[Location]]:
        """Where each SKU may still be stored. A SKU that is neither fixed nor in any order is left
        out, because the search never places it."""

    @property
    def shares(self) -> dict[str, dict[Location, float]]:
        """For each SKU that is in an order and not fixed, its positive shares, which sum to 1."""

    @property
    def routes(self) -> dict[int, list[tuple[tuple[Location, ...], float]]]:
        """For each order, the stops and the share of each route in use. The stops have one location
        for each of the order's SKUs, in the layout's sequence."""

    def probe(self, split: SkuSplit | OrderSplit) -> tuple[float, float]:
        """Solve both children of a split, and return their bounds: first that of the child with
        the SKU or the pick in the set. A child without a better plan gets the best plan's length.
        """
