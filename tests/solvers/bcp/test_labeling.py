"""Each pricer against enumeration, under random duals, cuts and mandatory stops."""

from collections import Counter
from itertools import combinations_with_replacement

import numpy as np
import pytest
from hypothesis import given

from slaprp.routing import Router
from slaprp.routing.pricing_walks.graph import sweep_graph, tour_graph
from slaprp.solvers.bcp.completion import Subproblem, bounds_through
from slaprp.solvers.bcp.labeling import cheapest_routes
from tests import oracle
from tests.compiled import compiled
from tests.strategies import random_layout, seeds

bounds_through, cheapest_routes = map(compiled, (bounds_through, cheapest_routes))
pricers = pytest.mark.parametrize("pricer", [*oracle.POLICIES, "elementary"])


def random_pricing(rng, pricer):
    """A graph, a subproblem, and the value of every feasible set of picks."""
    policy = "optimal" if pricer == "elementary" else pricer
    layout = random_layout(rng, policy, 12, matrix=pricer == "elementary")
    graph = (
        tour_graph(layout.distances)
        if pricer == "elementary"
        else sweep_graph(Router(layout, policy))
    )
    size, draw = layout.size, np.random.default_rng(rng.getrandbits(32))
    mandatory = np.isin(np.arange(size), draw.choice(size, rng.choice((0, 0, 1, 2))))
    cuts, scale = rng.choice((0, 3, 8, 40)), rng.choice((1, 5, 20))
    subproblem = Subproblem(
        rng.randint(0 if mandatory.any() else 1, 4 - (mandatory.sum() > 1)),
        mandatory,
        draw.choice([0, 1, 2, 2, 3], size),
        scale * (draw.random(size) - rng.choice((0, 0.5))) * (draw.random(size) < 0.7),
        scale * draw.random(size) * (draw.random(size) < 0.5),
        draw.random((cuts, size)) < 0.3,
        scale * draw.random(cuts) * min(1, 5 / max(cuts, 1)),
    )
    values = {}
    for picks in combinations_with_replacement(range(size), subproblem.picks):
        if all(count <= subproblem.max_picks[at] for at, count in Counter(picks).items()):
            stops = sorted(set(picks))
            length = oracle.length(
                layout, policy, map(layout.name, [*stops, *np.flatnonzero(mandatory)])
            )
            duals_met = (
                subproblem.pick_duals[list(picks)].sum() + subproblem.stop_duals[stops].sum()
            )
            values[picks] = (
                length
                - duals_met
                - subproblem.cut_duals @ subproblem.cut_sets[:, stops].any(axis=1)
            )
    return graph, subproblem, values


@pricers
@given(rng=seeds)
def test_the_best_route_is_found_however_close_the_threshold(pricer, rng):
    graph, subproblem, values = random_pricing(rng, pricer)
    best, routes = min(values.values(), default=1e6), np.empty((5, subproblem.picks), np.int64)
    for margin in (1e-6, 1000) if values else ():
        found, value, exact = cheapest_routes(graph, subproblem, best + margin, 20_000, routes)
        assert exact
        assert value == pytest.approx(best, abs=1e-7)
        assert values[tuple(routes[0])] == pytest.approx(best, abs=1e-7)
        assert len({tuple(route) for route in routes[:found]} & values.keys()) == found
    assert cheapest_routes(graph, subproblem, best - 1e-6, 20_000, routes) == (0, best - 1e-6, True)


@pricers
@given(rng=seeds)
def test_a_narrow_search_still_gives_a_lower_bound(pricer, rng):
    graph, subproblem, values = random_pricing(rng, pricer)
    best = min(values.values(), default=1e6)
    for width in (1, 2, 5):
        _, value, exact = cheapest_routes(
            graph, subproblem, 1e6, width, np.empty((1, subproblem.picks), np.int64)
        )
        assert value <= best + 1e-7
        assert not exact or value == pytest.approx(best, abs=1e-7)


@pricers
@given(rng=seeds)
def test_no_route_beats_the_bound_of_a_location_that_it_picks_at(pricer, rng):
    graph, subproblem, values = random_pricing(rng, pricer)
    bounds = bounds_through(graph, subproblem)
    assert all(bounds[at] <= value + 1e-7 for picks, value in values.items() for at in picks)
