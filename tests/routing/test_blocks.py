"""Routes in any number of blocks, with the depot at any crossing."""

import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given

from slaprp import Instance, Layout, UnsupportedError, evaluate
from slaprp.core.rounding import length_granularity
from slaprp.routing import Router
from slaprp.routing.lengths.blocks.frontiers import frontiers_of
from slaprp.routing.matrix_tours.shortest import MAX_STOPS, shortest_tour
from tests import oracle
from tests.picker import Picker
from tests.strategies import random_blocks, seeds

SIMPLE_POLICIES = oracle.POLICIES[1:]


def slow(blocks):
    return pytest.param(blocks, marks=pytest.mark.slow)


def held_karp(layout, stops):
    points = [None, *map(layout.name, stops)]
    between = np.array([[oracle.distance(layout, a, b) for b in points[1:]] for a in points])
    bits, subsets = 1 << np.arange(len(stops)), np.arange(1 << len(stops))
    table = np.full((len(subsets), len(stops)), np.inf)  # by the set that is visited, and its last
    table[bits, np.arange(len(stops))] = between[0]
    sizes = ((subsets[:, None] & bits) > 0).sum(axis=1)
    for size in range(2, len(stops) + 1):
        for last, bit in enumerate(bits):
            ending_there = subsets[(sizes == size) & (subsets & bit > 0)]
            table[ending_there, last] = (table[ending_there ^ bit] + between[1:, last]).min(axis=1)
    return (table[-1] + between[0]).min()


def random_stops(rng, layout, max_stops):
    return rng.sample(range(layout.size), min(layout.size, rng.randint(1, max_stops)))


def assert_is_walked(router, stops):
    """The stretches are one closed walk of the route's length, along aisles and past every stop."""
    layout, (length,) = router.layout, router.lengths([stops])
    stretches, sequence = router.stretches(stops), router.sequence(stops)
    drawn = sum(math.dist(*stretch) for stretch in stretches)
    assert drawn + 2 * layout.depot_offset == pytest.approx(length)
    levels = [layout.crossing(0, n)[1] for n in range(layout.blocks + 1)]
    assert all(one[0] == other[0] or one[1] == other[1] in levels for one, other in stretches)
    degrees = Counter(point for stretch in stretches for point in stretch)
    assert not any(degree % 2 for degree in degrees.values())
    assert {layout.depot_crossing, *map(layout.point, stops)} <= set(degrees)
    assert sorted(sequence) == sorted(stops)
    assert oracle.tour_length(layout, map(layout.name, sequence)) <= length * (1 + 1e-12)


@pytest.mark.parametrize("blocks", [1, 3, slow(4), slow(5), 6, slow(12)])
@given(rng=seeds)
def test_shortest_tours_equal_held_karp_and_no_policy_is_shorter(blocks, rng):
    layout = random_blocks(rng, blocks)
    router, stops = Router(layout, "optimal"), random_stops(rng, layout, 12)
    (length,) = router.lengths([stops])
    assert length == pytest.approx(held_karp(layout, stops))
    assert_is_walked(router, stops)
    assert all(
        Router(layout, policy).lengths([stops])[0] >= length - 1e-9 for policy in SIMPLE_POLICIES
    )


@pytest.mark.parametrize("blocks", [3, slow(4), slow(5), 6])
@given(rng=seeds)
def test_the_sweep_is_exact_for_few_stops_too(blocks, rng):
    """A stop that is repeated counts again, so these routes are too long for Held and Karp."""
    layout = random_blocks(rng, blocks, most_aisles=9)
    stops = random_stops(rng, layout, 9)
    assert Router(layout, "optimal").lengths([stops * 14])[0] == pytest.approx(
        held_karp(layout, stops)
    )


@pytest.mark.parametrize("blocks", [4, 6, 12])
def test_a_long_tour_is_the_one_on_the_distances(blocks):
    layout = Layout(7, 4, 1.5, blocks=blocks, depot_aisle=3, depot_cross_aisle=blocks - 1)
    stops = np.random.default_rng(blocks).choice(layout.size, 30, replace=False)
    router = Router(layout, "optimal")
    _, shortest = shortest_tour(layout.distances, stops)
    assert router.lengths([stops])[0] == pytest.approx(shortest)
    assert_is_walked(router, stops.tolist())


def test_no_frontier_is_listed_twice():
    assert frontiers_of(5).counts.tolist() == [1, 2, 6, 24, 112, 568]


@pytest.mark.parametrize("policy", SIMPLE_POLICIES)
@given(rng=seeds)
def test_a_simple_policy_is_as_long_as_a_picker_walks_who_follows_it(policy, rng):
    for blocks in (1, 2, rng.randint(3, 5), 30):
        layout = random_blocks(rng, blocks, most_aisles=7)
        router, stops = Router(layout, policy), random_stops(rng, layout, rng.choice((5, 25)))
        (length,) = router.lengths([stops + stops[:1]])
        assert length == pytest.approx(oracle.length(layout, policy, map(layout.name, stops)))
        assert_is_walked(router, stops)
        if granularity := length_granularity(layout):
            assert length / granularity == pytest.approx(round(length / granularity))


@pytest.mark.parametrize("policy", ["s_shape", "midpoint", "largest_gap"])
@given(rng=seeds)
def test_in_one_block_walking_block_by_block_is_the_usual_policy(policy, rng):
    layout = Layout(7, rng.randint(1, 6), 2, depot_aisle=rng.randint(1, 7))
    stops = random_stops(rng, layout, 12)
    walked = Picker(layout, policy, map(layout.name, stops)).walked
    assert Router(layout, policy).lengths([stops])[0] == pytest.approx(walked)


def test_an_order_too_long_for_a_tour_in_very_many_blocks_is_refused():
    skus = [str(number) for number in range(MAX_STOPS + 1)]
    plan = dict.fromkeys(skus, (1, 1))
    six, seven = (Instance(Layout(2, 11, blocks=n, capacity=len(skus)), [skus]) for n in (6, 7))
    assert evaluate(six, plan) == evaluate(seven, plan, "s_shape") == 2
    with pytest.raises(UnsupportedError, match=f"order 1 has {len(skus)} SKUs, and in 7 or more"):
        evaluate(seven, plan)
