from itertools import product

import numpy as np
from hypothesis import given

from slaprp import Instance, Layout
from slaprp.solvers.bcp.branching import Brancher, Split
from slaprp.solvers.bcp.node import root_node
from slaprp.solvers.bcp.rows import MasterSolution
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.problem import Problem
from tests.strategies import seeds

# A, B and C are in the same orders, and so interchangeable.
PROBLEM = Problem(Instance(Layout(2, 2), [["A", "B", "C", "D"], ["D"]]), "return")


def brancher(**settings):
    return Brancher(PROBLEM, Settings(route_branching=False, **settings))


def root():
    return root_node(PROBLEM, np.arange(4))


def plans_up_to_swaps(node):
    return {(*sorted(plan[:3]), plan[3]) for plan in product(*map(np.flatnonzero, node.domain))}


@given(rng=seeds)
def test_symmetry_loses_no_plan_whatever_the_domains_of_interchangeable_skus(rng):
    draw = np.random.default_rng(rng.getrandbits(32))
    for _ in range(10):
        node = root()
        node.domain = node.decided = draw.random((4, 4)) < 0.8
        split = Split("sku", rng.randrange(4), draw.random(4) < 0.4)
        yes, no = brancher().children(node, split)[:2]
        assert plans_up_to_swaps(yes) | plans_up_to_swaps(no) == plans_up_to_swaps(node)


def test_symmetry_bars_interchangeable_skus_along_with_the_sku():
    split = Split("sku", 0, np.array([True, False, False, False]))
    for symmetry, barred in ((True, [0, 1, 2]), (False, [0])):
        child = brancher(symmetry=symmetry).children(root(), split).no
        assert np.flatnonzero(~child.domain[:, 0]).tolist() == barred


def test_combined_branching_takes_an_aisle_only_above_the_threshold():
    def chosen(branching, share_in_second_aisle):
        shares = np.eye(4)
        shares[0] = [0.5, 0.5 - share_in_second_aisle, share_in_second_aisle, 0]
        solution = MasterSolution(0, shares, None, None, None, False, None)
        return brancher(branching=branching).choose(root(), solution, None).locations.sum()

    assert [chosen("combined", 0.3), chosen("combined", 0.2), chosen("location", 0.3)] == [2, 1, 1]


def test_twin_orders_are_barred_together_until_a_split_tells_them_apart():
    """The first three orders differ only in SKUs of their own."""
    orders = [["X", "A"], ["X", "B"], ["X", "C"], ["X", "D", "E"]]
    problem = Problem(Instance(Layout(2, 3), orders), "return")
    twins, node = Brancher(problem, Settings()), root_node(problem, np.arange(6))
    far, last = np.arange(6) >= 3, np.arange(6) == 5
    yes, no, members, _ = twins.children(node, Split("picks", 0, far))
    assert members == twins.children(no, Split("picks", 0, ~far)).members == [0, 1, 2]
    assert twins.children(yes, Split("picks", 1, last)).members == [1, 2]
    for child in twins.children(node, Split("sku", problem.skus.index("B"), last))[:2]:
        assert twins.children(child, Split("picks", 0, far)).members == [0, 2]
    assert twins.children(node, Split("picks", 0, far), symmetry=False).members == [0]
