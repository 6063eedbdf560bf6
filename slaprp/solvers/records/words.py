"""Orders and sets of locations in words, for the splits of a record."""

from itertools import groupby

import numpy as np

from slaprp.layout import AnyLayout, Flags, Layout
from slaprp.solvers.problem import Problem


def order_positions(problem: Problem) -> list[int]:
    """For each order of the problem, the first position in `instance.orders` that it stands for."""
    number = {sku: n for n, sku in enumerate(problem.skus)}
    fixed = {sku: problem.layout.index(at) for sku, at in problem.instance.fixed.items()}
    first: dict[object, int] = {}
    for position, order in enumerate(problem.instance.orders):
        skus = tuple(sorted(number[sku] for sku in order if sku in number))
        stops = tuple(sorted({fixed[sku] for sku in order if sku in fixed}))
        first.setdefault((skus, stops), position)
    return [first[order.skus, order.fixed_stops] for order in problem.orders]


def locations_text(layout: AnyLayout, locations: Flags) -> str:
    """Such as `aisle 2, bays 3 to 5; aisles 4 to 5`."""
    names = [layout.name(index) for index in np.flatnonzero(locations).tolist()]
    if not isinstance(layout, Layout):
        return ", ".join(map(str, names))
    whole, texts = [], []
    for aisle, group in groupby(names, key=lambda name: int(name[0])):
        bays = [int(name[1]) for name in group]
        if len(bays) == layout.aisle_size:
            whole.append(aisle)
        else:
            texts.append(f"aisle {aisle}, {numbers_text('bay', bays)}")
    return "; ".join(texts + [numbers_text("aisle", whole)] * bool(whole)) or "no location"


def numbers_text(noun: str, numbers: list[int]) -> str:
    """Such as `bays 1 to 3 and 7`, for ascending numbers."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    texts = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return f"{noun}{'s' * (len(numbers) > 1)} {' and '.join(texts)}"
