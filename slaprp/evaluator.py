"""Checks a plan and measures its length. Every plan goes through here, whoever made it."""

import math
from collections.abc import Mapping

from slaprp.errors import PlanError, reported_at
from slaprp.instance import Instance, locate
from slaprp.layout import Location
from slaprp.result import Route
from slaprp.routing import Router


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


def named_routes(router: Router, stops: list[list[int]]) -> tuple[Route, ...]:
    """The route through each list of stops, with locations by name instead of by index."""
    return tuple(
        Route(tuple(map(router.layout.name, sequence)), length)
        for sequence, length in router.routes(stops)
    )


def checked_stops(
    instance: Instance, assignment: Mapping[str, Location], policy: str
) -> tuple[Router, list[list[int]]]:
    """Check a plan. Returns the policy's router, and each order's stops as location indices."""
    router = Router(instance.layout, policy)
    router.check_orders(instance.orders)
    if not isinstance(assignment, Mapping):
        raise PlanError(f"a plan maps SKUs to locations; this is a {type(assignment).__name__}")
    known = set(instance.skus)
    if missing := [sku for sku in instance.skus if sku not in assignment]:
        raise PlanError(f"SKU {missing[0]!r} has no location ({len(missing)} in all have none)")
    if unknown := [sku for sku in assignment if sku not in known]:
        raise PlanError(f"SKU {unknown[0]!r} is not in the instance")
    with reported_at(kind=PlanError):
        indices = locate(instance.layout, assignment)
    for sku, location in instance.fixed.items():
        if indices[sku] != instance.layout.index(location):
            raise PlanError(f"SKU {sku!r} is fixed at {location!r}, not at {assignment[sku]!r}")
    return router, [list({indices[sku] for sku in order}) for order in instance.orders]
