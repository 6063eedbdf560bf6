"""A leaf of aisle search gets the shortest plan that its aisles and services allow."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given

import slaprp
from slaprp.core.clock import Clock
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.arrangement import arrange, arrange_exactly
from slaprp.solvers.aisles.model import fixed_bays, free_slots, inside_lengths
from slaprp.solvers.problem import Problem
from tests.solvers.aisles.cases import one_block
from tests.strategies import seeds, with_repeated_orders


def inside(problem, aisle, services, bay_of):
    """What all orders walk inside one aisle."""
    length = 0.0
    for order, service in enumerate(services):
        free = [bay for sku, bay in bay_of.items() if order in problem.orders_of[sku]]
        lengths = inside_lengths(problem.router.data, free + fixed_bays(problem, order, aisle))
        length += problem.orders[order].weight * lengths[service]
    return length


@given(rng=seeds)
def test_no_other_slots_are_shorter_for_any_services(rng):
    instance = with_repeated_orders(rng, one_block(rng, "optimal", most_free=5))
    problem = Problem(instance, "optimal")
    aisles, bays = instance.layout.aisles, instance.layout.bays
    slots = [in_aisle.tolist() for in_aisle in free_slots(problem)]
    places = [aisle for aisle, in_aisle in enumerate(slots) for _ in in_aisle]
    aisle_of = np.array(rng.sample(places, len(problem.skus)), np.int64)
    drawn = rng.choices(list(Service)[1:], k=len(problem.orders) * aisles)
    services = np.array(drawn, np.int64).reshape(-1, aisles)

    plan = arrange_exactly(problem, aisle_of, services)
    assert (plan // bays == aisle_of).all()
    assert (np.bincount(plan, minlength=len(problem.room)) <= problem.room).all()
    for aisle in range(aisles):
        skus = np.flatnonzero(aisle_of == aisle).tolist()
        choices = {*permutations(slots[aisle], len(skus))}
        found, *lengths = (
            inside(problem, aisle, services[:, aisle], dict(zip(skus, choice, strict=True)))
            for choice in (plan[skus] % bays, *choices)
        )
        assert found == pytest.approx(min(lengths))


def test_an_enumeration_that_the_clock_cuts_short_leaves_a_valid_plan():
    problem = Problem(slaprp.generate.silva(1, 20, 12, 8), "optimal")
    aisle_of = np.zeros(len(problem.skus), np.int64)
    services = np.resize([Service.FRONT, Service.BACK, Service.GAP], (len(problem.orders), 1))
    with Clock(0).running():
        plan = arrange_exactly(problem, aisle_of, services)
    assert (np.bincount(plan, minlength=len(problem.room)) <= problem.room).all()
    assert (plan != arrange(problem, aisle_of, services)).any()
