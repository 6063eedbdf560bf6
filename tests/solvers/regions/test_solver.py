import random
import re

import pytest
from hypothesis import given, settings

import slaprp
from slaprp import Instance, Layout
from slaprp.core.clock import Clock
from slaprp.solvers.regions import catalogue
from tests import oracle
from tests.strategies import random_instance, random_layout, seeds

every_policy = pytest.mark.parametrize("policy", oracle.POLICIES)


@every_policy
@given(rng=seeds)
def test_it_agrees_with_brute_force_with_and_without_a_first_plan(policy, rng):
    instance = random_instance(rng, policy, most_locations=10, matrix=False)
    for first_plan in (False, True):
        oracle.assert_solves(instance, policy, solver="regions", first_plan=first_plan)


def assert_agrees_with_bcp_where_the_tree_is_deep(policy, rng):
    instance = random_instance(rng, policy, 14, most_free=8, most_orders=7, matrix=False)
    result = slaprp.solve(
        instance, policy, "regions", 60, first_plan=False, threads=rng.randint(1, 3)
    )
    assert result.status == "optimal"
    assert result.objective == pytest.approx(slaprp.solve(instance, policy, "bcp").objective)


@pytest.mark.slow
@every_policy
@given(rng=seeds)
def test_it_agrees_with_bcp_where_the_tree_is_deep(policy, rng):
    assert_agrees_with_bcp_where_the_tree_is_deep(policy, rng)


@every_policy
def test_it_agrees_with_bcp_on_a_few_deep_trees(policy):
    for seed in range(5):
        assert_agrees_with_bcp_where_the_tree_is_deep(policy, random.Random(f"{policy} {seed}"))


def assert_popular_skus_lose_no_optimum(rng):
    shape = {"aisles": 2, "bays": rng.randint(2, 3), "max_order_size": 6}
    instance = slaprp.generate.guo(rng.randint(40, 120), 0.3, rng.getrandbits(32), **shape)
    result = slaprp.solve(instance, "return", "regions", first_plan=False)
    assert result.status == "optimal"
    assert result.objective == slaprp.solve(instance, "return", "dp").objective


@pytest.mark.slow
@given(rng=seeds)
def test_popular_skus_lose_no_optimum(rng):
    assert_popular_skus_lose_no_optimum(rng)


def test_popular_skus_lose_no_optimum_in_a_few_instances():
    for seed in range(6):
        assert_popular_skus_lose_no_optimum(random.Random(seed))


@every_policy
@settings(max_examples=8)
@given(rng=seeds)
def test_many_orders_on_few_skus_agree_with_brute_force(policy, rng):
    base = random_instance(rng, policy, most_locations=6, matrix=False)
    orders = [rng.sample(base.skus, rng.randint(1, len(base.skus))) for _ in range(40)]
    instance = Instance(base.layout, orders, base.fixed)
    oracle.assert_solves(instance, policy, solver="regions", first_plan=False)


def test_few_skus_in_many_orders_need_no_enumeration(published):
    instance = slaprp.read(published["SLAPRP_Guo_small_O200_alpha0.2_v10"])
    result = slaprp.solve(instance, "optimal", "regions", 60)
    assert (result.status, result.objective) == ("optimal", 7576)
    assert result.nodes < 200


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


def test_without_symmetry_no_twins_are_looked_for(monkeypatch):
    monkeypatch.setattr("slaprp.solvers.regions.solver.twin_classes", None)
    instance = slaprp.generate.silva(2, 2, 3, 2)
    oracle.assert_solves(instance, "optimal", solver="regions", symmetry=False)


@pytest.mark.parametrize("solver", ["regions", "bcp"])
@given(rng=seeds)
def test_the_bound_holds_wherever_the_clock_stops_a_kernel(solver, rng):
    instance = random_instance(rng, "return", 12, most_free=8, most_orders=8, matrix=False)
    looks = iter(range(rng.choice((5, 20, 80, 300)) + rng.randrange(10)))
    optimum = slaprp.solve(instance, "return", "dp").objective
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Clock, "expired", property(lambda _: next(looks, None) is None))
        result = slaprp.solve(instance, "return", solver, first_plan=False)
    assert result.bound - 1e-6 <= optimum <= result.objective + 1e-6


@pytest.mark.parametrize("threads", [2, 5])
def test_threads_lose_no_node(threads, monkeypatch):
    monkeypatch.setattr("slaprp.solvers.regions.solver.MAX_BUDGET", 4)
    for seed in range(4):
        instance = slaprp.generate.silva(3, 4, 8, 3, seed)
        alone, together = (
            slaprp.solve(instance, "return", "regions", first_plan=False, threads=count)
            for count in (1, threads)
        )
        assert (together.status, together.objective) == ("optimal", alone.objective)
        assert all((moment.bound or 0) <= alone.objective for moment in together.history)
        assert alone.nodes > 10  # how many the threads need depends on their timing
        assert together.nodes > 1
