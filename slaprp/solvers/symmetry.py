"""Which SKUs, and which orders, can be exchanged without changing the length of any plan."""

import numpy as np

from slaprp.layout import Ints
from slaprp.solvers.problem import Problem


def sku_classes(problem: Problem) -> Ints:
    """For each SKU, the first SKU that is in the same orders."""
    first: dict[tuple[int, ...], int] = {}
    return np.array([first.setdefault(tuple(o), sku) for sku, o in enumerate(problem.orders_of)])


def twin_classes(problem: Problem) -> Ints:
    """A number for each order. *Twins* have the same number: they are interchangeable, because they
    differ only in SKUs that no other order has."""
    first: dict[object, int] = {}
    classes = []
    for number, (skus, fixed_stops, weight) in enumerate(problem.orders):
        shared = tuple(sku for sku in skus if len(problem.orders_of[sku]) > 1)
        classes.append(first.setdefault((shared, len(skus), fixed_stops, weight), number))
    return np.array(classes)
