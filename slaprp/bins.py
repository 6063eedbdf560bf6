"""The `Bin`, which the file readers and planning share."""

from typing import NamedTuple

from slaprp.layout import Location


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
