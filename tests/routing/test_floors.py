"""Unequal blocks, other ends, one-way aisles and scattered storage, against brute force."""

import json
import math
import os
import random
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest

import slaprp
from slaprp import InputError, Instance, Layout, MatrixLayout, UnsupportedError
from slaprp.core.rounding import length_granularity
from slaprp.routing import POLICIES, Router, walks
from slaprp.routing.data import round_trips
from slaprp.routing.matrix_tours.shortest import held_karp_tour, shortest_tour
from slaprp.routing.scattered.picks import Picks
from slaprp.routing.scattered.proof import ChoiceProof
from tests import oracle
from tests.floors import AisleGraph, random_floor, random_picks

SIMPLE = [name for name in POLICIES if name != "optimal"]


def seeds(quick, slow):
    return pytest.mark.parametrize(
        "seeds", [range(quick), pytest.param(range(quick, slow), marks=pytest.mark.slow)]
    )


def assert_drawn(router, stops):
    """The stretches have the route's length, pass every stop, and obey one-way aisles."""
    layout, (length,) = router.layout, router.lengths([stops])
    stretches = router.stretches(stops)
    drawn = sum(math.dist(*stretch) for stretch in stretches)
    assert drawn + router.data.depot_walk == pytest.approx(length)
    assert {layout.end_crossing, *map(layout.point, stops)} <= {p for s in stretches for p in s}
    for (x, y), (next_x, next_y) in stretches:
        assert x == next_x or y == next_y in layout.cross_aisles
        assert (next_y - y) * layout.directions[round(x / layout.aisle_pitch)] >= 0
    assert sorted(router.sequence(stops)) == sorted(stops)


@seeds(150, 2_000)
def test_the_route_is_the_shortest_walk_on_the_graph_of_the_aisles(seeds):
    for rng in map(random.Random, seeds):
        layout = random_floor(rng, max_blocks=rng.choice((2, 3, 4)))
        graph, picks = AisleGraph(layout), random_picks(rng, layout, 8)
        route = slaprp.route(layout, picks)
        assert route.length == pytest.approx(graph.shortest(picks)), (layout, picks)
        assert graph.walk(route.stops) == pytest.approx(route.length)
        assert all(set(line) & set(route.stops) for line in picks)
        assert_drawn(Router(layout, "optimal"), [layout.index(stop) for stop in route.stops])


@seeds(20, 200)
def test_distances_round_trips_and_granularity_are_those_of_the_graph(seeds):
    for rng in map(random.Random, seeds):
        layout = random_floor(rng)
        graph, names = AisleGraph(layout), [layout.name(at) for at in range(layout.size)]
        nodes, alone = [graph.node[name] for name in names], [graph.walk([name]) for name in names]
        distances = layout.distances
        assert distances[1:, 1:] == pytest.approx(graph.between[np.ix_(nodes, nodes)])
        assert distances[0, 1:] + distances[1:, 0] == pytest.approx(alone)
        assert round_trips(layout) == pytest.approx(alone)
        multiples = np.array(alone) / length_granularity(layout)
        assert multiples == pytest.approx(multiples.round())


@seeds(10, 200)
def test_long_routes_are_as_short_as_tours_on_the_distances(seeds):
    """Routes of this size are swept, or proved by branch and cut in one-way aisles."""
    for rng in map(random.Random, seeds):
        layout = random_floor(rng, 6, 3 if seeds.start == 0 else 6, 5)
        stops = rng.sample(range(layout.size), min(layout.size, rng.randint(9, 16)))
        route = slaprp.route(layout, [[layout.name(stop)] for stop in stops])
        assert route.length == pytest.approx(held_karp_tour(layout.distances, np.array(stops))[1])
        assert AisleGraph(layout).walk(route.stops) == pytest.approx(route.length)


@seeds(40, 600)
def test_a_simple_policy_takes_the_best_combination_of_bins_and_can_be_walked(seeds):
    for rng in map(random.Random, seeds):
        layout = random_floor(rng)
        graph, picks = AisleGraph(layout), random_picks(rng, layout, 6)
        choices = list(product(*([layout.index(at) for at in line] for line in picks)))
        for policy in ["s_shape"] if layout.one_way else SIMPLE:
            router, route = Router(layout, policy), slaprp.route(layout, picks, policy)
            assert route.length == pytest.approx(router.lengths(choices).min())
            assert graph.walk(route.stops) <= route.length + 1e-9
            assert_drawn(router, list(set(rng.choice(choices))))


@seeds(60, 1_500)
def test_the_lagrangian_search_agrees_with_enumeration_from_any_start(seeds):
    for rng in map(random.Random, seeds):
        policy = rng.choice(list(POLICIES))
        blocks = rng.randint(1, 3) if policy in ("optimal", "return") else 1
        sizes, aisles = [rng.randint(1, 7) for _ in range(blocks)], rng.randint(1, 7)
        depot = {"depot_aisle": rng.randint(1, aisles), "depot_offset": rng.choice((0, 1))}
        depot["depot_cross_aisle"] = rng.randint(1, blocks + 1) if blocks > 1 else 1
        layout = Layout(aisles, max(sizes), rng.choice((1, math.e)), block_bays=sizes, **depot)
        lines = [list(map(layout.index, line)) for line in random_picks(rng, layout, 6, 4)]
        router, choices = Router(layout, policy), list(product(*lines))
        lengths = router.lengths(choices)
        start = np.array(choices[lengths.argmax()])
        proof = ChoiceProof(router, Picks.of([lines]), start, lengths.max())
        assert proof.search(math.inf)
        assert proof.objective == pytest.approx(lengths.min()), (layout, policy, lines)
        assert lengths[choices.index(tuple(proof.solution))] == pytest.approx(proof.objective)


@pytest.mark.skipif("SLAPRP_REFERENCE" not in os.environ, reason="needs SLAPRP_REFERENCE")
@pytest.mark.parametrize("stride", [9, pytest.param(1, marks=pytest.mark.slow)])
def test_the_published_lengths_with_scattered_storage(stride):
    lines = Path(os.environ["SLAPRP_REFERENCE"], "scattered.jsonl").read_text().splitlines()
    for case in map(json.loads, lines[::stride]):
        fields = ("aisles", "bays", "aisle_pitch", "bay_pitch", "depot_aisle")
        layout = Layout(**{name: case[name] for name in fields})
        assert slaprp.route(layout, case["picks"]).length == case["length"], case["name"]


@pytest.mark.parametrize("policy", POLICIES)
def test_a_short_block_in_front_is_measured_as_short(policy):
    assert slaprp.route(Layout(2, 10, block_bays=[2, 10]), [[(1, 12)]], policy).length == 26


def test_a_simple_policy_goes_from_its_last_pick_straight_to_the_end():
    layout, picks = Layout(3, 5, 2, end_aisle=3, end_cross_aisle=2), [[(1, 2)], [(2, 4)]]
    assert slaprp.route(layout, picks, "return") == (((1, 2), (2, 4)), 4 + 2 + 4 + 2 + 2)
    assert slaprp.route(layout, picks, "s_shape").length == 6 + 2 + 2 + 2 + 2
    leftwards = Layout(3, 5, 2, depot_aisle=3, end_aisle=1)
    assert slaprp.route(leftwards, picks, "return") == (((2, 4), (1, 2)), 2 + 8 + 2 + 4)


def test_s_shape_in_one_way_aisles_goes_through_an_empty_aisle_where_it_must():
    route = slaprp.route(Layout(4, 5, 2, one_way=True), [[(1, 2)], [(3, 1)]], "s_shape")
    assert route.length == 4 * 6 + 2 * 4


@pytest.mark.parametrize("policy", ["return", "midpoint", "largest_gap"])
def test_a_policy_that_turns_back_refuses_one_way_aisles(policy):
    with pytest.raises(UnsupportedError, match="needs two-way aisles"):
        slaprp.route(Layout(2, 3, one_way=True), [[(1, 1)]], policy)


def test_a_tour_on_a_matrix_passes_the_depot_only_at_its_ends():
    rows = [[0, 10, 10], [0, 0, 20], [0, 20, 0]]
    assert slaprp.route(MatrixLayout(["P", "Q"], rows), [["P"], ["Q"]]).length == 30


@seeds(3, 60)
def test_branch_and_cut_holds_where_the_depot_would_be_a_shortcut(seeds):
    for rng in map(random.Random, seeds):
        distances = Layout(4, 5, 2, blocks=rng.randint(1, 2), depot_aisle=2).distances
        distances[:, 0] = 0
        distances[0] *= rng.random() < 0.5
        stops = np.array(rng.sample(range(20), 15))
        assert shortest_tour(distances, stops)[1] == held_karp_tour(distances, stops)[1]


def test_a_long_tour_is_good_at_once_and_marked_until_it_is_proved():
    layout = Layout(10, 6, 2, blocks=3, one_way=True)
    rng, router = random.Random(0), Router(layout, "optimal", is_quick=True)
    picks = Picks.of([[[stop] for stop in rng.sample(range(layout.size), n)] for n in (5, 40, 170)])
    quick, best = walks.best_walks(router, picks, 0), walks.best_walks(router, picks)
    assert quick.unproved.tolist() == [False, True, True]
    assert not best.unproved.any()
    assert (best.lengths <= quick.lengths).all()
    assert (quick.lengths <= 1.06 * best.lengths).all()
    for found in (quick, best):
        for stops, length in walks.routes_of(router, picks, found):
            assert (
                sum(layout.distances[a + 1, b + 1] for a, b in pairwise([-1, *stops, -1])) == length
            )


@pytest.mark.parametrize(
    "fields", [{"block_bays": [1, 2]}, {"end_aisle": 2}, {"one_way": True}], ids=str
)
def test_an_exact_solver_covers_a_floor_or_says_that_it_does_not(fields):
    layout = Layout(2, 2, capacity=1, **fields)
    instance, graph = Instance(layout, [["a", "b"], ["b", "c"], ["c"]]), AisleGraph(layout)
    for solver, policy in (("regions", "optimal"), ("aisles", "optimal"), ("compact", "s_shape")):
        with pytest.raises(UnsupportedError, match="does not cover"):
            slaprp.solve(instance, policy, solver)
    names = map(layout.name, range(layout.size))
    plans = (dict(zip("abc", at, strict=True)) for at in oracle.permutations(names, 3))
    best = min(
        sum(graph.shortest([[plan[s]] for s in o]) for o in instance.orders) for plan in plans
    )
    assert slaprp.solve(instance, solver="mcf").bound == pytest.approx(best)
    assert slaprp.solve(instance, solver="heuristic", moves_per_sku=500).objective == best


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"block_bays": [2, 3]}, "bays must be 3"),
        ({"block_bays": [4, 0]}, "block_bays: each must be a whole number"),
        ({"block_bays": [4, 2], "blocks": 3}, "block_bays has 2 blocks, and not 3"),
        ({"block_bays": 4}, "block_bays must be a list"),
        ({"end_aisle": 3}, "end_aisle must be a whole number from 1 to 2"),
        ({"end_cross_aisle": 3}, "end_cross_aisle must be a whole number from 1 to 2"),
        ({"one_way": ["up"]}, "one_way has 1 direction for 2 aisles"),
        ({"one_way": ["up", "left"]}, "not 'left'"),
        ({"one_way": "yes"}, "one_way must be true, false or"),
        ({"one_way": ["up", "up"]}, "no aisle in which a picker can walk to the front"),
    ],
)
def test_a_floor_that_cannot_be_is_refused(fields, cause):
    with pytest.raises(InputError, match=cause):
        Layout(2, 4, **fields)


@pytest.mark.parametrize("picks", [[(1, 1)], [[]], ["A"], [[(9, 1)]], 5])
def test_bad_picks_are_refused(picks):
    with pytest.raises(InputError, match="line"):
        slaprp.route(Layout(2, 2), picks)


def test_a_floor_is_written_and_read_again_and_a_plain_one_gains_no_fields(tmp_path):
    from slaprp.formats.layouts import write_layout

    plain = Layout(2, 3, block_bays=[3, 3], end_aisle=1, one_way=["both", "both"])
    assert plain == Layout(2, 3, blocks=2)
    assert list(plain.arguments)[-1] == "depot_offset"
    for layout in (plain, *(random_floor(random.Random(seed)) for seed in range(15))):
        write_layout(layout, tmp_path / "layout.yaml")
        slaprp.write(Instance(layout, [["a"]]), tmp_path / "instance.json")
        assert slaprp.read_layout(tmp_path / "layout.yaml") == layout
        assert slaprp.read(tmp_path / "instance.json").layout == layout
