"""Bins, and the SKUs in them, as the file readers and planning share them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from slaprp.layout import Location

# For each SKU its address, or a list of them. An address is a bin's code, or else a location.
Stock = Mapping[str, Location | Sequence[Location]]


class _Place(NamedTuple):
    code: str
    location: Location
    zone: str | None
    capacity: int


class Bin(_Place):
    """Room for SKUs, under the warehouse's own code. Several bins may share a location. As a tuple,
    a bin has its first four attributes.

    Attributes:
        code: Such as `A07-12-C`.
        location: Where a picker stands to reach it: `(aisle, bay)`, or a name in a matrix layout.
        zone: Such as `cold`. A SKU may be stored in any zone unless it is limited to some.
        capacity: How many SKUs the bin holds; 0 if it is blocked.
        level: The label of its shelf, such as `3` or `C`, which decides the time of a pick.
        volume: The room inside it, in the unit of the articles' volumes. `None` is no limit.
        max_weight: The load that it bears, likewise. The SKUs of a bin share both equally.
    """

    level: int | str | None = None
    volume: float | None = None
    max_weight: float | None = None

    def __new__(
        cls,
        code: str,
        location: Location,
        zone: str | None = None,
        capacity: int = 1,
        level: int | str | None = None,
        volume: float | None = None,
        max_weight: float | None = None,
    ) -> "Bin":
        one = super().__new__(cls, code, location, zone, capacity)
        if (level, volume, max_weight) != (None, None, None):
            vars(one).update(level=level, volume=volume, max_weight=max_weight)
        return one

    def _replace(self, **changes: Any) -> "Bin":
        return Bin(**self._asdict() | vars(self) | changes)

    def __repr__(self) -> str:
        given = self._asdict() | {key: one for key, one in vars(self).items() if one is not None}
        return f"Bin({', '.join(f'{key}={value!r}' for key, value in given.items())})"


class Article(NamedTuple):
    """A SKU's master data. What is not known is empty or `None`.

    Attributes:
        description: Shown beside its code.
        volume: That of one unit, as it is counted in the orders.
        weight: That of one unit.
    """

    description: str = ""
    volume: float | None = None
    weight: float | None = None


def is_several(value: object) -> bool:
    """Whether a value is a list of addresses. A pair of numbers is one address."""
    return isinstance(value, list | tuple) and all(isinstance(v, Iterable) for v in value)


def addresses_in(value: Any) -> list[Location]:
    """The addresses in a value of a `Stock`."""
    return list(value) if is_several(value) else [value]
