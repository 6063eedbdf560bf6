"""Small random batching problems, and their optima by enumeration."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations

import slaprp
from slaprp.batching import read_sizes
from slaprp.batching.problem import BatchingProblem
from slaprp.routing.router import Router, pack
from tests.strategies import random_blocks, random_matrix


@dataclass
class Case:
    """Sizes are exact fractions here, and floats for slaprp."""

    layout: object
    policy: str
    stops: list
    sizes: list
    capacity: Fraction

    @cached_property
    def router(self):
        return Router(self.layout, self.policy)

    @cached_property
    def instance(self):
        return slaprp.Instance(self.layout, [[f"at {stop}" for stop in own] for own in self.stops])

    @property
    def units(self):
        return read_sizes(len(self.stops), float(self.capacity), map(float, self.sizes))

    def problem(self):
        return BatchingProblem(self.router, *pack(self.stops), self.units)

    def batch(self, **arguments):
        plan = {sku: self.layout.name(int(sku[3:])) for sku in self.instance.skus}
        sizes = [float(size) for size in self.sizes]
        return slaprp.batch(
            self.instance, plan, float(self.capacity), sizes, self.policy, **arguments
        )

    def fits(self, batch):
        return sum(self.sizes[order] for order in batch) <= self.capacity

    def lengths(self, batches):
        return self.router.lengths(
            [list({s for o in batch for s in self.stops[o]}) for batch in batches]
        )

    def total(self, batches):
        """Their length, once it is checked that they fit and hold each order once."""
        assert sorted(order for batch in batches for order in batch) == list(range(len(self.stops)))
        assert all(map(self.fits, batches))
        return math.fsum(self.lengths(batches))

    @cached_property
    def all_batches(self):
        """The length of each batch that fits."""
        orders = range(len(self.stops))
        batches = [b for size in orders for b in combinations(orders, size + 1) if self.fits(b)]
        return dict(zip(map(frozenset, batches), self.lengths(batches).tolist(), strict=True))

    @cached_property
    def optimum(self):
        @cache
        def best(left):
            if not left:
                return 0
            first = min(left)
            options = (b for b in self.all_batches if first in b and b <= left)
            return min(self.all_batches[batch] + best(left - batch) for batch in options)

        return best(frozenset(range(len(self.stops))))


def random_case(rng, policy, orders, blocks=None):
    """One block, several or a matrix; with repeated orders, and sizes of 0 and in tenths."""
    if blocks is None and policy == "optimal" and rng.random() < 0.3:
        layout = random_matrix(rng, rng.randint(4, 11))
        layout = slaprp.MatrixLayout(layout.locations, layout.distances)
    else:
        layout = random_blocks(rng, blocks or rng.choice((1, 1, 1, 2, 3)))
        if layout.blocks == 1 and rng.random() < 0.8:
            bays = rng.choice((layout.bays, layout.bays, 45, 63, 64, 150))
            layout = replace(layout, depot_cross_aisle=1, bays=bays)
    stops = [
        rng.sample(range(layout.size), rng.randint(1, min(4, layout.size))) for _ in range(orders)
    ]
    stops = [rng.choice(stops) if rng.random() < 0.1 else own for own in stops]
    unit, choices = rng.choice((1, Fraction(1, 10))), rng.choice(([1], [1], range(1, 6), range(4)))
    sizes = [unit * rng.choice(choices) for _ in stops]
    capacity = max(*sizes, unit) + unit * rng.randint(0, max(choices) + 2)
    return Case(layout, policy, stops, sizes, capacity)
