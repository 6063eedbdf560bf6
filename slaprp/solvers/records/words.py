"""Orders and sets of locations in words, for the splits of a record."""

from itertools import groupby

import numpy as np

from slaprp.layout import AnyLayout, Flags, Layout
from slaprp.solvers.problem import Problem
from slaprp.solvers.records.orders import reduced_orders


def order_positions(problem: Problem) -> list[int]:
    """For each order of the problem, the first position in `instance.orders` that it stands for."""
    first: dict[int | None, int] = {}
    for position, reduced in enumerate(reduced_orders(problem)):
        first.setdefault(reduced.order, position)
    return [first[order] for order in range(len(problem.orders))]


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
