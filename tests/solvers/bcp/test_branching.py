from itertools import product

import numpy as np
from hypothesis import given

from slaprp import Instance, Layout
from slaprp.solvers.bcp.branching import Brancher, SkuSplit
from slaprp.solvers.bcp.master import MasterSolution
from slaprp.solvers.bcp.node import root_node
from slaprp.solvers.bcp.rows import LocationSets
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.problem import Problem
from tests.strategies import seeds

# A, B and C are in the same orders, and so interchangeable.
PROBLEM = Problem(Instance(Layout(2, 2), [["A", "B", "C", "D"], ["D"]]), "return")


def brancher(**settings):
    return Brancher(PROBLEM, Settings(route_branching=False, **settings), LocationSets(4))


def root():
    return root_node(PROBLEM, np.arange(4))


def plans_up_to_swaps(node):
    return {(*sorted(plan[:3]), plan[3]) for plan in product(*map(np.flatnonzero, node.domain))}


@given(rng=seeds)
def test_symmetry_loses_no_plan_whatever_the_domains_of_interchangeable_skus(rng):
    draw = np.random.default_rng(rng.getrandbits(32))
    for _ in range(10):
        node = root()
        node.domain = draw.random((4, 4)) < 0.8
        split = SkuSplit(rng.randrange(4), draw.random(4) < 0.4)
        yes, no = (brancher().child(node, split, up) for up in (True, False))
        assert plans_up_to_swaps(yes) | plans_up_to_swaps(no) == plans_up_to_swaps(node)


def test_symmetry_bars_interchangeable_skus_along_with_the_sku():
    split = SkuSplit(0, np.array([True, False, False, False]))
    for symmetry, barred in ((True, [0, 1, 2]), (False, [0])):
        child = brancher(symmetry=symmetry).child(root(), split, False)
        assert np.flatnonzero(~child.domain[:, 0]).tolist() == barred


def test_combined_branching_takes_an_aisle_only_above_the_threshold():
    def chosen(branching, share_in_second_aisle):
        shares = np.eye(4)
        shares[0] = [0.5, 0.5 - share_in_second_aisle, share_in_second_aisle, 0]
        solution = MasterSolution(0, shares, None, None, False, None)
        return brancher(branching=branching).choose(root(), solution).locations.sum()

    assert [chosen("combined", 0.3), chosen("combined", 0.2), chosen("location", 0.3)] == [2, 1, 1]
