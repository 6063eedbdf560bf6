"""From the orders of an instance to those of its reduced problem."""

from typing import NamedTuple

from slaprp.instance import locate
from slaprp.solvers.problem import Problem


class ReducedOrder(NamedTuple):
    """One of the instance's orders, in the terms of the reduced instance."""

    order: int | None  # its number in `problem.orders`, or None if all its SKUs are fixed
    fixed_stops: list[int]  # one for each fixed SKU


def reduced_orders(problem: Problem) -> list[ReducedOrder]:
    """An entry for each of `instance.orders`."""
    numbers = {sku: number for number, sku in enumerate(problem.skus)}
    fixed = locate(problem.layout, problem.instance.fixed)
    merged = {(order.skus, order.fixed_stops): n for n, order in enumerate(problem.orders)}
    reduced = []
    for order in problem.instance.orders:
        free = tuple(sorted(numbers[sku] for sku in order if sku in numbers))
        stops = [fixed[sku] for sku in order if sku in fixed]
        reduced.append(ReducedOrder(merged.get((free, tuple(sorted(set(stops))))), stops))
    return reduced
