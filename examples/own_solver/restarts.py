"""A solver from outside the package: the best of some random plans."""

import random
from collections import Counter

import slaprp
from slaprp.layout import Location


def solve(
    instance: slaprp.Instance, policy: str, time_limit: float | None, seed: int, tries: int
) -> dict[str, Location]:
    layout, rng = instance.layout, random.Random(seed)
    capacities = Counter(
        {layout.name(at): int(slots) for at, slots in enumerate(layout.capacities)}
    )
    slots = list((capacities - Counter(instance.fixed.values())).elements())
    free = [sku for sku in instance.skus if sku not in instance.fixed]
    plans = (
        instance.fixed | dict(zip(free, rng.sample(slots, len(free)), strict=True))
        for _ in range(tries)
    )
    return min(plans, key=lambda plan: slaprp.evaluate(instance, plan, policy))
