"""What the tree searches do when memory or time runs short keeps their claims true."""

import math

import pytest

import slaprp
from slaprp.solvers.aisles import root as aisles_root
from slaprp.solvers.aisles import tree as aisles_tree
from slaprp.solvers.aisles.ascent import Effort
from slaprp.solvers.bcp import tree as bcp_tree

INSTANCE = slaprp.generate.silva(aisles=2, bays=3, orders=8, order_size=3, seed=1)


@pytest.fixture(scope="module")
def optimum():
    return slaprp.solve(INSTANCE, "return", "dp").objective


def test_bcp_proves_the_optimum_with_no_memory_for_the_masters_of_open_nodes(monkeypatch, optimum):
    monkeypatch.setattr(bcp_tree, "SNAPSHOT_BYTES", 0)
    result = slaprp.solve(INSTANCE, "return", "bcp", first_plan=False, cuts="none")
    assert (result.status, result.objective) == ("optimal", optimum)
    assert result.nodes > 3


def test_aisle_search_dives_when_no_time_is_left_to_raise_its_bound(monkeypatch, optimum):
    feeble = Effort(iterations=2, first_step_size=0.01, last_step_size=0.01, moves=1)
    for name in ("EARLY", "MAIN", "LAST"):
        monkeypatch.setattr(aisles_root, name, feeble)
    monkeypatch.setattr(aisles_tree, "PRICINGS_PER_LEVEL", math.inf)
    result = slaprp.solve(INSTANCE, "return", "aisles", time_limit=0.5)
    assert result.status == "time_limit"
    assert result.bound < optimum <= result.objective
