from collections import Counter, defaultdict
from itertools import pairwise, product

import pytest
from hypothesis import given, settings
from pyscipopt import Model, quicksum

import slaprp
from tests import oracle
from tests.strategies import random_instance, seeds


def placement_bound(instance, policy):
    """The LP in which each order mixes whole placements of its SKUs, and all orders agree on each
    SKU's share of each location. Its solutions satisfy every SL cut, so no master is stronger."""
    free, room = oracle.free_skus(instance), oracle.free_slots(instance)
    model = Model()
    model.hideOutput()
    share = {pair: model.addVar() for pair in product(free, room)}
    for at in room if free else ():
        model.addCons(quicksum(share[sku, at] for sku in free) <= room[at])
    for order in instance.orders:
        own = [sku for sku in order if sku in free]
        fixed = [instance.fixed[sku] for sku in order if sku not in free]
        weights, using = [], defaultdict(list)
        for stops in product(room, repeat=len(own)):
            if Counter(stops) <= room:
                length = oracle.length(instance.layout, policy, [*fixed, *stops])
                weights.append(model.addVar(obj=length))
                for pair in zip(own, stops, strict=True):
                    using[pair].append(weights[-1])
        model.addCons(quicksum(weights) == 1)
        for pair in product(own, room):
            model.addCons(quicksum(using[pair]) == share[pair])
    model.optimize()
    return model.getObjVal()


def check_root_bounds(policy, rng):
    instance = random_instance(rng, policy)
    bounds = [slaprp.root_bound(instance, name, policy) for name in ("dw", "dw_sl1", "dw_sl")]
    chain = [*bounds, placement_bound(instance, policy), oracle.optimum(instance, policy)]
    assert all(low <= high + 1e-4 for low, high in pairwise(chain))


@pytest.mark.parametrize("policy", oracle.POLICIES)
@settings(max_examples=settings().max_examples // 3)
@given(rng=seeds)
def test_root_bounds_rise_with_the_cuts_and_stay_below_the_optimum(policy, rng):
    check_root_bounds(policy, rng)


@pytest.mark.slow
@pytest.mark.parametrize("policy", oracle.POLICIES)
@given(rng=seeds)
def test_root_bounds_on_more_instances(policy, rng):
    check_root_bounds(policy, rng)


def test_no_sl_cuts_close_this_root_of_guo(published, optima):
    name = "SLAPRP_Guo_small_O100_alpha0.2_v4"
    instance = slaprp.read(published[name])
    assert placement_bound(instance, "return") == pytest.approx(3982)
    assert slaprp.root_bound(instance, "dw_sl", "return") == pytest.approx(3982)
    assert optima[name, "return"] == 4009
