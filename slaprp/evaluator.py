"""Checks a plan and measures its length. Every plan goes through here, whoever made it."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from slaprp.bins import Stock, addresses_in, is_several
from slaprp.errors import InputError, PlanError, UnsupportedError, reported_at
from slaprp.instance import Instance, locate, locate_each
from slaprp.layout import AnyLayout, Location
from slaprp.result import Route
from slaprp.routing import Router
from slaprp.routing.matrix_tours.shortest import MAX_STOPS
from slaprp.routing.scattered.picks import Picks
from slaprp.routing.walks import Walks, best_walks, routes_of


def evaluate(
    instance: Instance, assignment: Mapping[str, Location], policy: str = "optimal"
) -> float:
    """The total length of all orders' routes under a plan.

    Args:
        instance: The layout and the orders.
        assignment: The location of each of the instance's SKUs.
        policy: The routing policy's name.

    Raises:
        PlanError: If a SKU is missing, unknown, outside the layout or away from its fixed
            location, or if a location holds too many SKUs.
    """
    router, stops = checked_stops(instance, assignment, policy)
    return math.fsum(router.lengths(stops))


def routes(
    instance: Instance, assignment: Mapping[str, Location], policy: str = "optimal"
) -> tuple[Route, ...]:
    """The route of each order under a plan.

    Args:
        instance: The layout and the orders.
        assignment: The location of each of the instance's SKUs.
        policy: The routing policy's name.

    Raises:
        PlanError: If a SKU is missing, unknown, outside the layout or away from its fixed
            location, or if a location holds too many SKUs.
    """
    return named_routes(*checked_stops(instance, assignment, policy))


def route(layout: AnyLayout, picks: Iterable[Iterable[Location]], policy: str = "optimal") -> Route:
    """The shortest route for one order whose lines can each be picked at several locations.

    The answer is exact. Only under a policy that goes block by block, with over a million
    combinations of locations, is it the best that a search finds.

    Args:
        layout: The warehouse.
        picks: For each line of the order, the locations that can serve it.
        policy: The routing policy's name.

    Returns:
        The route. Its stops are the chosen locations, and one stop may serve several lines.

    Raises:
        UnsupportedError: If the policy does not suit the layout, or if the route is a tour on a
            matrix that is too long to prove.
    """
    if not isinstance(layout, AnyLayout):
        raise InputError(f"layout must be a Layout or a MatrixLayout, not {layout!r}")
    if isinstance(picks, str | Mapping) or not isinstance(picks, Iterable):
        raise InputError("picks must be a list of lines, each a list of locations")
    router = Router(layout, policy, is_quick=True)
    lines = [_options(layout, number, line) for number, line in enumerate(picks, 1)]
    if not lines:
        return Route((), 0.0)
    one = Picks.of([list(dict.fromkeys(lines))])
    walks = best_walks(router, one, math.inf)
    if walks.unproved[0] and router.is_monotone:
        raise UnsupportedError(
            f"no route for these {len(lines):,} lines could be proved shortest; on this floor a "
            f"proof takes up to {MAX_STOPS} stops, and fewer if many tours are almost equally long"
        )
    return walked_routes(router, one, walks)[0]


def _options(layout: AnyLayout, number: int, line: Any) -> tuple[int, ...]:
    is_list = isinstance(line, Iterable) and not isinstance(line, str)
    if not (is_list and is_several(listed := list(line)) and listed):
        raise InputError(f"line {number} must be a list of one location or more, not {line!r}")
    with reported_at(prefix=f"line {number}: "):
        return tuple(sorted(set(map(layout.index, listed))))


def walked_routes(router: Router, picks: Picks, walks: Walks) -> tuple[Route, ...]:
    """The routes of `routing.walks`, with locations by name instead of by index."""
    return _named(router, routes_of(router, picks, walks))


def named_routes(router: Router, stops: list[list[int]]) -> tuple[Route, ...]:
    """The route through each list of stops, with locations by name instead of by index."""
    return _named(router, router.routes(stops))


def _named(router: Router, routes: list[tuple[list[int], float]]) -> tuple[Route, ...]:
    return tuple(Route(tuple(map(router.layout.name, stops)), length) for stops, length in routes)


def checked_stops(
    instance: Instance, assignment: Mapping[str, Location], policy: str
) -> tuple[Router, list[list[int]]]:
    """Check a plan. Returns the policy's router, and each order's stops as location indices."""
    router = Router(instance.layout, policy)
    router.check_orders(instance.orders)
    _check_skus(instance, assignment)
    with reported_at(kind=PlanError):
        indices = locate(instance.layout, assignment)
    for sku, location in instance.fixed.items():
        if indices[sku] != instance.layout.index(location):
            raise PlanError(f"SKU {sku!r} is fixed at {location!r}, not at {assignment[sku]!r}")
    return router, [list({indices[sku] for sku in order}) for order in instance.orders]


def checked_stock(instance: Instance, stock: Stock) -> dict[str, tuple[int, ...]]:
    """Check a plan in which a SKU may have a list of locations. Returns their indices."""
    _check_skus(instance, stock)
    layout, entries = instance.layout, []
    for sku, given in stock.items():
        if not (locations := addresses_in(given)):
            raise PlanError(f"SKU {sku!r} has no location")
        entries += [(sku, location) for location in locations]
    with reported_at(kind=PlanError):
        indices = locate_each(layout, entries)
    found: dict[str, tuple[int, ...]] = dict.fromkeys(stock, ())
    for (sku, _), index in zip(entries, indices, strict=True):
        found[sku] += (index,) * (index not in found[sku])
    for sku, location in instance.fixed.items():
        if layout.index(location) not in found[sku]:
            raise PlanError(f"SKU {sku!r} is fixed at {location!r}, not at {stock[sku]!r}")
    return found


def _check_skus(instance: Instance, assignment: Stock) -> None:
    if not isinstance(assignment, Mapping):
        raise PlanError(f"a plan maps SKUs to locations; this is a {type(assignment).__name__}")
    known = set(instance.skus)
    if missing := [sku for sku in instance.skus if sku not in assignment]:
        raise PlanError(f"SKU {missing[0]!r} has no location ({len(missing)} in all have none)")
    if unknown := [sku for sku in assignment if sku not in known]:
        raise PlanError(f"SKU {unknown[0]!r} is not in the instance")
