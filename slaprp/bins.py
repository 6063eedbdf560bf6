"""Bins, and the SKUs in them, as the file readers and planning share them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from slaprp.layout import Location

# For each SKU its address, or a list of them. An address is a bin's code, or else a location.
Stock = Mapping[str, Location | Sequence[Location]]


class Bin(NamedTuple):
    """Room for SKUs, under the warehouse's own code. Several bins may share a location.

    Attributes:
        code: Such as `A07-12-C`.
        location: Where a picker stands to reach it: `(aisle, bay)`, or a name in a matrix layout.
        zone: Such as `cold`. A SKU may be stored in any zone unless it is limited to some.
        capacity: How many SKUs the bin holds; 0 if it is blocked.
    """

    code: str
    location: Location
    zone: str | None = None
    capacity: int = 1


def is_several(value: object) -> bool:
    """Whether a value is a list of addresses. A pair of numbers is one address."""
    return isinstance(value, list | tuple) and all(isinstance(v, Iterable) for v in value)


def addresses_in(value: Any) -> list[Location]:
    """The addresses in a value of a `Stock`."""
    return list(value) if is_several(value) else [value]
