"""Small random instances, with all their plans, for checking a user's plug-ins."""

import random
from itertools import product

import numpy as np

from slaprp import Instance, Layout
from slaprp.bcp import Cut
from slaprp.layout import Floats, Ints, Location
from slaprp.routing import Router

MAX_LOCATIONS, FREE_SKUS = 8, 5  # 8 ** 5 plans are listed in a few hundredths of a second
PITCHES = (1, 1, 2, 3, 0.7, 1.5)


def random_instance(rng: random.Random, policy: str) -> Instance:
    """It may have fixed SKUs, repeated orders, decimal pitches and orders of any size."""
    blocks = rng.choice((1, 1, 2)) if policy in ("optimal", "return") else 1
    aisles = rng.randint(1, 4)
    bays, capacity = max(1, MAX_LOCATIONS // (aisles * blocks)), rng.choice((1, 2))
    layout = Layout(
        aisles, bays, rng.choice(PITCHES), rng.choice(PITCHES), blocks, capacity=capacity
    )
    slots = [layout.name(index) for index in range(layout.size)] * capacity
    fixed = rng.sample(slots, min(len(slots) - FREE_SKUS, rng.choice((0, 0, 1, 2))))
    skus = [chr(ord("A") + number) for number in range(FREE_SKUS + len(fixed))]
    orders = [rng.sample(skus, rng.randint(1, 4)) for _ in range(rng.randint(3, 7))]
    orders += rng.choices(orders, k=rng.choice((0, 1, 3)))
    return Instance(layout, orders, dict(zip(skus[FREE_SKUS:], fixed, strict=True)))


class Plans:
    """Every plan of an instance, for the SKUs that are fixed or in an order.

    Attributes:
        locations: By SKU: its location's index in each plan.
        lengths: By order and plan: the length of the order's route.
    """

    def __init__(self, instance: Instance, policy: str) -> None:
        self._instance, layout, router = instance, instance.layout, Router(instance.layout, policy)
        skus = [*dict.fromkeys([*instance.turnover, *instance.fixed])]
        options = [
            [layout.index(instance.fixed[sku])] if sku in instance.fixed else range(layout.size)
            for sku in skus
        ]
        plans = np.array(list(product(*options)), np.int64)
        for location, capacity in enumerate(layout.capacities):
            plans = plans[(plans == location).sum(axis=1) <= capacity]
        self.locations: dict[str, Ints] = dict(zip(skus, plans.T, strict=True))
        self.lengths: Floats = np.empty((len(instance.orders), len(plans)))
        for position, order in enumerate(instance.orders):
            as_bits = np.bitwise_or.reduce([1 << self.locations[sku] for sku in order])
            distinct, inverse = np.unique(as_bits, return_inverse=True)
            stops = [[at for at in range(layout.size) if bits >> at & 1] for bits in distinct]
            self.lengths[position] = router.lengths(stops)[inverse]

    @property
    def optimum(self) -> float:
        return float(self.lengths.sum(axis=0).min())

    def assignment(self, plan: int) -> dict[str, Location]:
        return {sku: self._instance.layout.name(at[plan]) for sku, at in self.locations.items()}

    def left_side(self, cut: Cut) -> Floats:
        """The sum of the cut's terms in each plan."""
        index, total = self._instance.layout.index, np.zeros(self.lengths.shape[1])
        for (sku, location), value in cut.stored.items():
            total += value * (self.locations[sku] == index(location))
        for (order, location), value in cut.picks.items():
            total += value * self._picks(order, [index(location)])
        for (order, locations), value in cut.visits.items():
            total += value * (self._picks(order, list(map(index, locations))) > 0)
        for order, value in cut.lengths.items():
            total += value * self.lengths[order]
        return total

    def _picks(self, order: int, locations: list[int]) -> Ints:
        is_inside = np.isin(np.arange(self._instance.layout.size), locations)
        skus = self._instance.orders[order]
        return np.asarray(np.sum([is_inside[self.locations[sku]] for sku in skus], axis=0))
