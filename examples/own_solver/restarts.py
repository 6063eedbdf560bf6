"""A solver from outside the package: the best of some random plans."""

import math
import random
import time
from collections import Counter
from collections.abc import Callable

import slaprp


def solve(
    instance: slaprp.Instance,
    policy: str,
    time_limit: float | None,
    seed: int,
    report: Callable[..., None],
    tries: int,
) -> None:
    layout, rng = instance.layout, random.Random(seed)
    end = time.monotonic() + (math.inf if time_limit is None else time_limit)
    capacities = Counter(
        {layout.name(at): int(slots) for at, slots in enumerate(layout.capacities)}
    )
    slots = list((capacities - Counter(instance.fixed.values())).elements())
    free = [sku for sku in instance.skus if sku not in instance.fixed]
    for tried in range(1, tries + 1):
        plan = instance.fixed | dict(zip(free, rng.sample(slots, len(free)), strict=True))
        report(assignment=plan, tried=tried)  # slaprp keeps the shortest plan
        if time.monotonic() > end:
            break
