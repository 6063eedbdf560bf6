import numpy as np
import pytest
from hypothesis import given

from slaprp.routing import Router
from slaprp.routing.move_costs import moves
from slaprp.routing.move_costs.moves import make_move, track_routes, try_move
from slaprp.routing.router import pack
from tests import oracle
from tests.compiled import compiled
from tests.strategies import random_blocks, random_layout, seeds

make_move, try_move = map(compiled, (make_move, try_move))


@pytest.mark.slow
@pytest.mark.parametrize("policy", oracle.POLICIES)
@given(rng=seeds)
def test_a_moved_stop_changes_the_length_as_the_evaluator_says(policy, rng):
    layout = random_layout(rng, policy, rng.choice((6, 20, 40)))
    if rng.random() < 0.4:
        layout = random_blocks(rng, rng.randint(1, 5))
    router = Router(layout, policy)
    max_stops = 14 if layout.blocks in (1, 2) or policy != "optimal" else 6
    lists = [rng.choices(range(layout.size), k=rng.randint(1, max_stops)) for _ in range(5)]
    routes = track_routes(router, *pack(lists), router.lengths(lists), np.ones(len(lists)))
    rank = routes.ranking.rank
    for _ in range(60):
        number = rng.randrange(len(lists))
        stops = list(lists[number])
        moved, target = rng.randrange(len(stops)), rng.randrange(layout.size)
        move, stops[moved] = (routes, number, rank[stops[moved]], rank[target]), target
        before, after = router.lengths([lists[number], stops])
        assert try_move(*move) == pytest.approx(after - before, abs=1e-9)
        if rng.random() < 0.5:
            make_move(*move)
            lists[number] = stops
    assert routes.lengths + router.data.depot_walk == pytest.approx(router.lengths(lists))


@given(rng=seeds)
def test_estimated_changes_are_those_of_a_real_tour_which_is_shortest_for_three_stops(rng):
    layout = random_blocks(rng, rng.randint(2, 9))
    router, stops = Router(layout, "optimal"), rng.choices(range(layout.size), k=rng.randint(1, 9))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(moves, "SMALL_PROBLEM", 0)
        routes = track_routes(router, *pack([stops]), router.lengths([stops]), np.ones(1))

    def walked():
        locations = routes.ranking.location[routes.sequences[1:-1]].tolist()
        assert sorted(locations) == sorted(stops)
        return oracle.tour_length(layout, map(layout.name, locations))

    for _ in range(20):
        moved, target, before = rng.randrange(len(stops)), rng.randrange(layout.size), walked()
        move, stops[moved] = (routes, 0, *routes.ranking.rank[[stops[moved], target]]), target
        change = try_move(*move)
        make_move(*move)
        assert change == pytest.approx(walked() - before, abs=1e-9)
        assert len(stops) > 3 or walked() == pytest.approx(router.lengths([stops])[0])
