"""Random instances that aisle search takes."""

import pytest

from slaprp import Instance, Layout
from tests.oracle import POLICIES, places
from tests.strategies import PITCHES, random_instance

every_policy = pytest.mark.parametrize("policy", POLICIES)
from_the_back = pytest.mark.parametrize("policy", ["optimal", "midpoint", "largest_gap"])


def one_block(rng, policy, **limits):
    while True:
        instance = random_instance(rng, policy, matrix=False, **limits)
        if instance.layout.blocks == 1:
            return instance


def long_orders(rng, most_free=4, most_orders=3):
    """Enough aisles and picks that a visit from the back can need several bays."""
    aisles, pitches = rng.randint(3, 4), (rng.choice(PITCHES), rng.choice(PITCHES))
    layout = Layout(
        aisles,
        rng.randint(3, 4),
        *pitches,
        depot_aisle=rng.choice((1, rng.randint(1, aisles))),
        capacity=rng.choice((1, 1, 2, 2, 3)),
        end_gap=rng.choice((None, 0.1, 0.5, 3.5)),
    )
    slots = [at for at, capacity in places(layout).items() for _ in range(capacity)]
    fixed = rng.sample(slots, min(len(slots) - most_free, rng.choice((0, 0, 2, 5))))
    skus = [f"S{n}" for n in range(most_free + len(fixed))]
    orders = [skus[:most_free]]
    orders += [rng.sample(skus, rng.randint(1, len(skus))) for _ in range(most_orders - 1)]
    return Instance(layout, orders, dict(zip(skus[most_free:], fixed, strict=True)))
