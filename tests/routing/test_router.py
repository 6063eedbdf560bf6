import math
from dataclasses import replace

import pytest
from hypothesis import given

from slaprp import Instance, Layout, MatrixLayout, UnsupportedError, evaluate
from slaprp.core.rounding import length_granularity
from slaprp.routing import POLICIES, Router
from tests import oracle
from tests.strategies import random_layout, seeds

every_policy = pytest.mark.parametrize("policy", oracle.POLICIES)


def random_route(rng, policy, matrix=True):
    layout = random_layout(rng, policy, 24, matrix)
    return Router(layout, policy), rng.sample(
        range(layout.size), min(layout.size, rng.randint(1, 6))
    )


@every_policy
@given(rng=seeds)
def test_length_follows_the_definition_and_is_a_multiple_of_the_granularity(policy, rng):
    for _ in range(5):
        router, stops = random_route(rng, policy)
        (length,) = router.lengths([stops])
        assert length == pytest.approx(
            oracle.length(router.layout, policy, map(router.layout.name, stops))
        )
        if granularity := length_granularity(router.layout):
            assert length / granularity == pytest.approx(round(length / granularity))


@every_policy
@given(rng=seeds)
def test_an_added_stop_never_shortens_a_route(policy, rng):
    router, stops = random_route(rng, policy)
    longer = router.lengths([[*stops, extra] for extra in range(router.layout.size)])
    assert (longer >= router.lengths([stops])[0] - 1e-9).all()


@every_policy
@given(rng=seeds)
def test_the_walking_order_can_be_walked_in_the_length(policy, rng):
    router, stops = random_route(rng, policy)
    sequence = router.sequence(stops)
    assert sorted(sequence) == sorted(stops)
    walked = oracle.tour_length(router.layout, map(router.layout.name, sequence))
    assert walked <= router.lengths([stops])[0] + 1e-9


@every_policy
@given(rng=seeds)
def test_the_drawn_stretches_add_up_to_the_length(policy, rng):
    router, stops = random_route(rng, policy, matrix=False)
    drawn = sum(math.dist(*stretch) for stretch in router.stretches(stops))
    assert drawn + 2 * router.layout.depot_offset == pytest.approx(router.lengths([stops])[0])


@pytest.mark.parametrize(
    ("policy", "walk"),
    [
        ("return", [(1, 2), (2, 1), (2, 3), (2, 4), (3, 2), (3, 5)]),
        ("s_shape", [(1, 2), (2, 4), (2, 3), (2, 1), (3, 2), (3, 5)]),
        ("midpoint", [(1, 2), (2, 4), (3, 5), (3, 2), (2, 1), (2, 3)]),
        ("largest_gap", [(1, 2), (3, 5), (3, 2), (2, 1), (2, 3), (2, 4)]),
    ],
)
def test_each_simple_policy_walks_in_its_own_order(policy, walk):
    layout = Layout(3, 5)
    assert list(map(layout.name, Router(layout, policy).sequence(map(layout.index, walk)))) == walk


@pytest.mark.parametrize("every", [7, pytest.param(1, marks=pytest.mark.slow)])
def test_shortest_tours_match_those_of_hessler_and_irnich(tours, every):
    for tour in tours[::every]:
        for blocks, key in ((1, "one_block"), (2, "two_blocks")):
            shape = tour["aisles"], tour["bays"] // blocks, tour["aisle_pitch"], tour["bay_pitch"]
            layout = Layout(*shape, blocks, tour["depot_aisle"])
            router, stops = Router(layout, "optimal"), list(map(layout.index, tour["picks"]))
            walked = oracle.tour_length(layout, map(layout.name, router.sequence(stops)))
            assert router.lengths([stops])[0] == walked == tour[key], tour["name"]


@pytest.mark.parametrize(
    ("policy", "length"), [("return", 30), ("s_shape", 28), ("largest_gap", 24)]
)
def test_the_worked_example_of_the_manual(policy, length):
    layout = Layout(3, 5, aisle_pitch=2)
    stops = [layout.index(stop) for stop in [(1, 2), (2, 1), (2, 5), (3, 4)]]
    assert Router(layout, policy).lengths([stops])[0] == length
    assert length_granularity(layout) == 2


def test_a_policy_that_a_layout_cannot_have_is_refused(monkeypatch):
    monkeypatch.setitem(POLICIES, "own", replace(POLICIES["s_shape"], inner_service=None))
    for layout in (Layout(2, 2, blocks=2), Layout(2, 2, depot_cross_aisle=2)):
        with pytest.raises(UnsupportedError, match="defined for one block with a front depot"):
            Router(layout, "own")
    with pytest.raises(UnsupportedError, match="matrix layout takes the policy 'optimal'"):
        Router(MatrixLayout(["a"], [[0, 1], [1, 0]]), "return")


def test_an_order_too_long_for_a_matrix_tour_is_refused():
    skus = [f"S{n}" for n in range(151)]
    instance = Instance(MatrixLayout(skus, Layout(1, 151).distances), [skus])
    with pytest.raises(UnsupportedError, match="order 1 has 151 SKUs"):
        evaluate(instance, {sku: sku for sku in skus})
