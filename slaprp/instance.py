"""A problem to solve: a layout, the orders, and the SKUs that may not move."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from slaprp.errors import InputError, counted, reported_at
from slaprp.layout import AnyLayout, Location


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """Orders to pick in a layout.

    Args:
        layout: The warehouse.
        orders: The SKUs of each order, as strings. Each order is walked as one route, and a SKU
            repeated in it counts once.
        fixed: The SKUs that may not move, each with its location.
        skus: Further SKUs that need a slot although no order asks for them. The attribute of this
            name lists all the instance's SKUs.
        name: A label for runs. It has no effect on any solver.
    """

    layout: AnyLayout
    orders: tuple[tuple[str, ...], ...]
    fixed: dict[str, Location]
    skus: tuple[str, ...]
    name: str = field(compare=False)

    def __init__(
        self,
        layout: AnyLayout,
        orders: Iterable[Iterable[str]],
        fixed: Mapping[str, Location] | None = None,
        skus: Iterable[str] = (),
        name: str = "instance",
    ) -> None:
        if not isinstance(layout, AnyLayout):
            raise InputError(f"layout must be a Layout or a MatrixLayout, not {layout!r}")
        orders = tuple(checked_orders(orders))
        fixed = _checked_fixed(layout, {} if fixed is None else fixed)
        skus = tuple(dict.fromkeys(chain(_checked_skus(skus, "skus"), *orders, fixed)))
        check_room(layout, len(skus))
        self.__dict__.update(layout=layout, orders=orders, fixed=fixed, skus=skus, name=str(name))

    @cached_property
    def turnover(self) -> Counter[str]:
        """How many orders ask for each SKU."""
        return Counter(chain.from_iterable(self.orders))

    def __repr__(self) -> str:
        return (
            f"Instance({self.name!r}: {self.layout.size} locations, {len(self.skus)} SKUs, "
            f"{len(self.fixed)} fixed, {len(self.orders)} orders)"
        )


def check_room(layout: AnyLayout, sku_count: int) -> None:
    if sku_count > (slots := int(layout.capacities.sum())):
        skus, room = counted(sku_count, "SKU"), counted(slots, "slot")
        raise InputError(f"more SKUs than slots: {skus} do not fit in {room}")


def locate(layout: AnyLayout, assignment: Mapping[str, Location]) -> dict[str, int]:
    """The index of each SKU's location, checked against the layout's bounds and capacities."""
    return dict(zip(assignment, locate_each(layout, assignment.items()), strict=True))


def locate_each(layout: AnyLayout, entries: Iterable[tuple[str, Location]]) -> list[int]:
    """As `locate`, for pairs of a SKU and a location. Each pair takes a slot."""
    indices = []
    for sku, location in entries:
        try:
            indices.append(layout.index(location))
        except InputError as error:
            raise InputError(f"SKU {sku!r} is outside the layout: {error}") from None
    capacities = layout.capacities
    for index, count in Counter(indices).items():
        if count > capacities[index]:
            raise InputError(
                f"location {layout.name(index)!r} is given {count} SKUs, "
                f"but holds {capacities[index]}"
            )
    return indices


def _checked_skus(skus: Iterable[str], what: str) -> tuple[str, ...]:
    if isinstance(skus, str | bytes) or not isinstance(skus, Iterable):
        raise InputError(f"{what} must be a list of SKUs, not {skus!r}")
    # A set has no order of its own, and a seeded run must not depend on string hashing.
    listed = sorted(skus, key=str) if isinstance(skus, set | frozenset) else list(skus)
    for sku in listed:
        if not isinstance(sku, str) or not sku:
            raise InputError(f"{what} holds {sku!r}, but a SKU is a non-empty string")
    return tuple(dict.fromkeys(map(str, listed)))


class _CheckedOrders(tuple[tuple[str, ...], ...]):
    """Orders that need no second check, which for a million lines takes a second."""

    __slots__ = ()


def checked_orders(orders: Iterable[Iterable[str]]) -> tuple[tuple[str, ...], ...]:
    """Each order's distinct SKUs."""
    if isinstance(orders, _CheckedOrders):
        return orders
    if isinstance(orders, str | Mapping) or not isinstance(orders, Iterable):
        raise InputError("orders must be a list of orders, each a list of SKUs")
    checked = tuple(_checked_skus(order, f"order {n}") for n, order in enumerate(orders, 1))
    if not checked:
        raise InputError("an instance needs at least one order")
    if () in checked:
        raise InputError(f"order {checked.index(()) + 1} is empty")
    return _CheckedOrders(checked)


def _checked_fixed(layout: AnyLayout, fixed: Mapping[str, Location]) -> dict[str, Location]:
    if not isinstance(fixed, Mapping):
        raise InputError("fixed must map SKUs to locations")
    _checked_skus(fixed, "fixed")
    with reported_at(prefix="fixed "):
        return {sku: layout.name(index) for sku, index in locate(layout, fixed).items()}
