"""The orders' sizes and the cart's capacity, checked and turned into whole units.

With whole units, whether orders fit does not depend on the sequence in which they are added up. So
the search and the proof agree on it, and 0.1 and 0.2 fit in 0.3.
"""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from slaprp.errors import InputError, number
from slaprp.layout import Ints

CART_UNITS = 10**12  # what a cart holds, unless the sizes are whole numbers


class Sizes(NamedTuple):
    """Orders fit in a cart if their `units` add up to at most `capacity`."""

    units: Ints
    capacity: int


def read_sizes(
    orders: int,
    capacity: float,
    sizes: Iterable[float] | None = None,
    names: Iterable[object] | None = None,
) -> Sizes:
    """Check and convert the sizes. An error calls an order by its name, or its number from 1."""
    if _finite("capacity", capacity) == 0:
        raise InputError("capacity must be above 0")
    labels: Sequence[object] = range(1, orders + 1)
    if names is not None:
        labels = [repr(str(name)) for name in _one_each("names", names, orders)]
    listed = [1.0] * orders if sizes is None else _one_each("sizes", sizes, orders)
    checked = [_finite(f"the size of order {n}", s) for n, s in zip(labels, listed, strict=True)]
    shares = np.array([min(size / float(capacity), 2) for size in checked])
    # Rounding down forgives the noise of floating point, and no more than a unit an order.
    units = np.floor(shares * CART_UNITS).astype(np.int64)
    if len(large := np.flatnonzero(units > CART_UNITS)):
        others = f" ({len(large):,} orders are too large)" if len(large) > 1 else ""
        raise InputError(
            f"order {labels[large[0]]} has size {checked[large[0]]:.15g}, and a cart holds "
            f"{float(capacity):.15g}{others}; an order is never split"
        )
    if all(size.is_integer() for size in checked) and capacity < CART_UNITS:
        unit = math.gcd(*map(int, checked)) or 1
        whole = math.floor(float(capacity) * (1 + 0.1 / CART_UNITS))
        return Sizes(np.array(checked, np.int64) // unit, max(whole // unit, 1))
    return Sizes(units, CART_UNITS)


def _finite(name: str, value: object) -> float:
    with suppress(OverflowError):  # a whole number beyond floating point
        if (checked := number(name, value)) < math.inf:
            return checked
    raise InputError(f"{name} must be finite")


def _one_each(name: str, values: Any, orders: int) -> list[Any]:
    is_scalar = not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0
    if is_scalar or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(
            f"{name} must be a list with one entry for each order, not a {type(values).__name__}"
        )
    listed = list(values)
    if len(listed) != orders:
        raise InputError(f"{name} has {len(listed):,} entries for {orders:,} orders")
    return listed
