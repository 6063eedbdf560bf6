import re

import pytest
from hypothesis import given

import slaprp
from slaprp import Instance, Layout
from slaprp.regions import catalogue
from tests import oracle
from tests.strategies import random_instance, random_layout, seeds

every_policy = pytest.mark.parametrize("policy", oracle.POLICIES)


@every_policy
@given(rng=seeds)
def test_it_agrees_with_brute_force_with_and_without_a_first_plan(policy, rng):
    instance = random_instance(rng, policy, most_locations=10, matrix=False)
    for first_plan in (False, True):
        oracle.assert_solves(instance, policy, solver="regions", first_plan=first_plan)


@every_policy
@given(rng=seeds)
def test_it_agrees_with_bcp_where_the_tree_is_deep(policy, rng):
    instance = random_instance(rng, policy, 14, most_free=8, most_orders=7, matrix=False)
    result = slaprp.solve(instance, policy, "regions", 60, first_plan=False)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(slaprp.solve(instance, policy, "bcp").objective)


@given(rng=seeds)
def test_twin_orders_lose_no_optimum(rng):
    layout = random_layout(rng, "return", 16, matrix=False)
    slots, orders = layout.size * layout.capacity, []
    while sum(map(len, orders)) < min(12, slots - 4) or not orders:
        own = [f"{len(orders)}-{n}" for n in range(rng.randint(1, 2))]
        orders.append(own + rng.choice(([], [], ["X"], ["Y"])))
    instance = Instance(layout, orders + rng.sample(orders, 1))
    result = slaprp.solve(instance, "return", "regions", first_plan=False)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(slaprp.solve(instance, "return", "dp").objective)


@given(rng=seeds)
def test_the_bound_holds_when_the_regions_cannot_all_be_listed(rng):
    policy = rng.choice(oracle.POLICIES)
    instance = random_instance(rng, policy, matrix=False)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(catalogue, "MAX_REGIONS", rng.choice((1, 10, 30)))
        result = slaprp.solve(instance, policy, "regions", first_plan=False)
    assert result.status in ("optimal", "feasible")
    assert result.bound - 1e-6 <= oracle.optimum(instance, policy) <= result.objective + 1e-6


def test_more_than_64_locations():
    instance = Instance(Layout(9, 9, capacity=1), [["A", "B"], ["B", "C"]], {"A": (9, 8)})
    oracle.assert_solves(instance, "largest_gap", solver="regions", first_plan=False)


@every_policy
def test_published_instances_have_their_reference_optima(published, optima, policy):
    quick = [name for name, own in optima if own == policy and re.search("_O5_|O50_alpha0.2", name)]
    for name in [*quick[::3], "SLAP-PRP_A3_B5_O10_I3_v2", "SLAP-PRP_A5_B10_O10_I3_v1"]:
        result = slaprp.solve(slaprp.read(published[name]), policy, "regions")
        assert (result.status, result.objective) == ("optimal", optima[name, policy]), name
