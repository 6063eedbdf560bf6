import pytest
from hypothesis import given

from slaprp.routing import Router
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.model import inside_lengths, list_walks
from tests import oracle
from tests.solvers.aisles.cases import one_block
from tests.strategies import seeds


@pytest.mark.parametrize("policy", oracle.POLICIES)
@given(rng=seeds)
def test_a_route_is_its_cheapest_walk_through_the_aisles_of_its_stops(policy, rng):
    layout = one_block(rng, policy, most_locations=20).layout
    routing, (services, lengths) = Router(layout, policy).data, list_walks(layout, policy)
    for _ in range(5):
        stops = rng.sample(list(oracle.places(layout)), rng.randint(1, min(5, layout.size)))
        costs = lengths.copy()
        for aisle, service in enumerate(services.T):
            bays = [bay - 1 for at, bay in stops if at == aisle + 1]
            costs += inside_lengths(routing, bays)[service]
            costs[(service != Service.SKIP) != bool(bays)] = float("inf")
        assert costs.min() == pytest.approx(oracle.length(layout, policy, stops))
