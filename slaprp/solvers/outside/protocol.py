"""The text that a user's program reads and writes; `docs/own-solver.md` describes it.

SKUs and locations are numbered from 1. Location 0 is the depot, or none.
"""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from slaprp.errors import InputError, PlanError
from slaprp.instance import Instance, locate
from slaprp.layout import MAX_MATRIX_LOCATIONS, Location

VERSION = 1
NO_TIME_LIMIT = 1e9  # seconds; C++ streams do not read "inf"
SHOWN_CHARACTERS = 40  # of a bad word, in an error message


def arguments(options: Mapping[str, Any]) -> list[str]:
    """The solver's settings as command-line arguments."""
    return [
        f"--{name}={value if isinstance(value, str) else json.dumps(value, default=str)}"
        for name, value in options.items()
    ]


def heading(policy: str, time_limit: float, seed: int) -> str:
    seconds = min(time_limit, NO_TIME_LIMIT)
    return f"slaprp {VERSION}\npolicy {policy}\ntime_limit {seconds:.3f}\nseed {seed}\n"


def instance_text(instance: Instance) -> str:
    return "".join(f"{' '.join(map(str, line))}\n" for line in _instance_lines(instance))


def initial_plan_text(instance: Instance, plan: Mapping[str, Location] | None) -> str:
    """The last part of the input, so a program that does not know it never comes to it."""
    if plan is None:
        return ""
    locations = (str(instance.layout.index(plan[sku]) + 1) for sku in instance.skus)
    return f"initial_plan {len(plan)}\n{' '.join(locations)}\n"


def _instance_lines(instance: Instance) -> Iterator[Iterable[Any]]:
    layout = instance.layout
    # The geometry describes only plain layouts. Any other is given by its distances alone.
    geometry = _geometry(instance) if layout.is_plain or layout.size > MAX_MATRIX_LOCATIONS else {}
    yield "layout", len(geometry)
    yield from geometry.items()
    yield "locations", layout.size
    yield layout.capacities.tolist()
    # A larger layout has aisles, so its distances follow from its geometry.
    rows = layout.distances.tolist() if layout.size <= MAX_MATRIX_LOCATIONS else []
    yield "distances", len(rows)
    yield from (map(_number_text, row) for row in rows)
    fixed = locate(layout, instance.fixed)
    yield "skus", len(instance.skus)
    yield (fixed[sku] + 1 if sku in fixed else 0 for sku in instance.skus)
    numbers = {sku: number for number, sku in enumerate(instance.skus, 1)}
    yield "orders", len(instance.orders)
    yield from ([len(order), *(numbers[sku] for sku in order)] for order in instance.orders)


def _geometry(instance: Instance) -> dict[str, str]:
    layout = instance.layout.require_aisles(f"a program on over {MAX_MATRIX_LOCATIONS:,} locations")
    arguments = layout.arguments | {"end_gap": layout.first_bay_depth}
    return {name: _number_text(value) for name, value in arguments.items()}


def _number_text(value: float) -> str:
    return repr(value).removesuffix(".0")


def read_plan(instance: Instance, words: list[str]) -> dict[str, Location]:
    layout, skus = instance.layout, instance.skus
    if len(words) != len(skus):
        raise PlanError(f"a plan has a location for each of {len(skus)} SKUs, not {len(words)}")
    for word in words:
        shown = word[:SHOWN_CHARACTERS]
        if not (word == shown and word.isdecimal() and 1 <= int(word) <= layout.size):
            raise PlanError(f"a location is a number from 1 to {layout.size}, not {shown!r}")
    return {sku: layout.name(int(word) - 1) for sku, word in zip(skus, words, strict=True)}


def read_number(keyword: str, words: list[str]) -> float:
    text = " ".join(words)
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise InputError(f"`{keyword}` takes one finite number, not {text[:SHOWN_CHARACTERS]!r}")
