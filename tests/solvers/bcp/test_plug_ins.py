import random
import runpy
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import linprog
from slaprp.runners.execution.enumeration import Plans

import slaprp
from slaprp import InputError, Instance, Layout, PlanError
from slaprp.bcp import Cut, OrderSplit, SkuSplit
from slaprp.solvers.bcp import own_cuts
from tests import crosscheck, oracle
from tests.paths import ROOT
from tests.strategies import random_instance, seeds

ORDERS = slaprp.generate.silva(2, 3, 8, 3, seed=1).orders
# The second order repeats the first, the third has no free SKU, and no order has the SKU `idle`.
INSTANCE = Instance(
    Layout(2, 4, capacity=2),
    [ORDERS[0], ORDERS[0], ["F"], ["F", "G", *ORDERS[1]], *ORDERS[2:]],
    {"F": (2, 4), "G": (2, 4)},
    ["idle"],
)
SKU, LOCATIONS = ORDERS[0][0], {INSTANCE.layout.name(n) for n in range(8)}
each_solver = pytest.mark.parametrize("solver", ["bcp", "bcp_paper"])


def solve(solver="bcp", instance=INSTANCE, policy="return", **arguments):
    return slaprp.solve(instance, policy, solver, **{"first_plan": False} | arguments)


@pytest.fixture(scope="module")
def optimum():
    return slaprp.solve(INSTANCE, "return", "dp").objective


@pytest.mark.parametrize("policy", oracle.POLICIES)
@settings(max_examples=settings().max_examples // 3)
@given(rng=seeds)
def test_random_valid_plug_ins_lose_no_optimum(policy, rng):
    instance, best = crosscheck.draw(rng, policy, crosscheck.SMALL)
    run = crosscheck.check_with_plug_ins(rng.random(), instance, policy, best)
    assert run.outcome == "right", run.snippet


@pytest.mark.slow
@given(rng=seeds)
def test_cuts_on_lengths_stay_valid_when_routes_are_too_many_to_list(rng):
    instance, best = crosscheck.draw(rng, "optimal", crosscheck.SMALL)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(own_cuts, "MAX_LISTED_ROUTES", 0)
        run = crosscheck.check_with_plug_ins(rng.random(), instance, "optimal", best)
    assert run.outcome == "right", run.snippet


@each_solver
def test_a_node_speaks_in_the_users_terms(solver, optimum):
    nodes = []
    result = solve(solver, branch=nodes.append, separate=nodes.append)
    assert (result.objective, result.is_claim) == (optimum, False)
    assert result.nodes == solve(solver).nodes
    assert max(node.depth for node in nodes) > 0
    for node in nodes:
        assert node.instance is INSTANCE
        assert node.allowed["F"] == {(2, 4)}
        assert set(node.shares) == set(node.allowed) - {"F", "G"} == set().union(*ORDERS)
        for sku, shares in node.shares.items():
            assert set(shares) <= node.allowed[sku]
            assert sum(shares.values()) == pytest.approx(1)
        assert (node.routes[0], node.routes[2]) == (node.routes[1], [(((2, 4),), 1.0)])
        for position, routes in node.routes.items():
            assert {len(stops) for stops, _ in routes} == {len(INSTANCE.orders[position])}
            assert sum(share for _, share in routes) == pytest.approx(1)


@each_solver
def test_a_probe_bounds_the_plans_on_each_side(solver):
    instance = slaprp.generate.silva(2, 2, 7, 3, seed=2)
    plans, front, probed = Plans(instance, "return"), {(1, 1), (1, 2)}, []

    def branch(node):
        for sku in node.shares if node.depth == 0 else ():
            probed.append((sku, node.bound, node.probe(SkuSplit(sku, front))))

    solve(
        solver, instance, branch=branch, cuts="none", **{"fixing": False} if solver == "bcp" else {}
    )
    assert any(max(bounds) > parent + 0.1 for _, parent, bounds in probed)
    for sku, parent, bounds in probed:
        inside, lengths = plans.locations[sku] < 2, plans.lengths.sum(axis=0)
        assert parent <= bounds[0] <= lengths[inside].min() + 1e-6
        assert parent <= bounds[1] <= lengths[~inside].min() + 1e-6


def sl_cuts(node):
    """The paper's cuts, by trying every set."""
    locations = sorted(set().union(*node.allowed.values()))
    for size in range(1, len(locations)):
        for chosen in map(frozenset, combinations(locations, size)):
            for order, routes in node.routes.items():
                visited = sum(share for stops, share in routes if chosen.intersection(stops))
                for sku in set(node.instance.orders[order]) & set(node.shares):
                    if sum(node.shares[sku].get(at, 0) for at in chosen) > visited + 1e-6:
                        stored = {(sku, at): -1 for at in chosen}
                        yield Cut(0, stored=stored, visits={(order, chosen): 1})


@pytest.mark.parametrize("policy", ["optimal", "s_shape"])
def test_our_cuts_as_a_plug_in_give_our_bound(policy):
    instance = slaprp.generate.silva(2, 2, 7, 3, seed=2)
    weak, strong = (slaprp.root_bound(instance, name, policy) for name in ("dw", "dw_sl"))
    result = solve("bcp_paper", instance, policy, cuts="none", separate=sl_cuts, node_limit=1)
    assert result.root_bound == pytest.approx(strong, abs=0.02)
    assert strong > weak + 0.1
    assert result.is_claim
    assert "rests on outside cuts" in result.summary()


def listed_master(instance, policy, cut):
    """The value of the master with every route as a column, and with one cut on lengths."""
    size, skus, costs, columns = instance.layout.size, list(instance.turnover), [], []
    orders = len(instance.orders)
    for position, order in enumerate(instance.orders):
        for picks in combinations(range(size), len(order)):
            length = oracle.length(instance.layout, policy, map(instance.layout.name, picks))
            links = np.zeros((orders, size))
            links[position, picks] = 1
            convexity = [*np.eye(orders)[position], *np.zeros(len(skus))]
            columns.append(
                [*convexity, *links.ravel(), *np.zeros(size), cut.lengths.get(position, 0) * length]
            )
            costs.append(length)
    for number, sku in enumerate(skus):
        for at in np.eye(size):
            links = -np.outer([sku in order for order in instance.orders], at)
            columns.append([*np.zeros(orders), *np.eye(len(skus))[number], *links.ravel(), *-at, 0])
            costs.append(0)
    equal, at_least = np.split(np.array(columns).T, [orders + len(skus)])
    lower = np.array([*np.zeros(orders * size), *-np.ones(size), cut.at_least])
    return linprog(costs, -at_least, -lower, equal, np.ones(len(equal))).fun


def test_a_cut_that_pays_for_a_longer_route_is_priced_exactly():
    instance = Instance(Layout(2, 3, capacity=1), [["A", "B"], ["B", "C"], ["C", "D"], ["A", "E"]])
    plans, raised = Plans(instance, "s_shape"), 0
    for weights in ({0: 1, 1: 1, 2: 1}, {0: 3, 2: 2, 3: -0.1}, {1: 1, 2: 5, 3: 4}):
        cut = Cut(plans.left_side(Cut(0, lengths=weights)).min(), lengths=weights)
        settings = {"cuts": "none", "node_limit": 1, "separate": lambda _, cut=cut: [cut]}
        result = solve("bcp_paper", instance, "s_shape", **settings)
        expected = listed_master(instance, "s_shape", cut)
        assert result.root_bound == pytest.approx(expected) or result.status == "optimal"
        raised += expected > slaprp.root_bound(instance, "dw", "s_shape") + 0.1
    assert raised


@each_solver
def test_a_users_plan_and_node_order_are_taken(solver, optimum):
    best, depths = slaprp.solve(INSTANCE, "return", "dp").assignment, []
    without_idle = {sku: at for sku, at in best.items() if sku not in ("idle", "F")}
    assert solve(solver, find_plan=lambda _: without_idle, node_limit=1).objective == optimum
    settings = {"cuts": "none", "branch": lambda node: depths.append(node.depth)}
    result = solve(solver, rank=lambda node: node.depth, node_limit=30, **settings)
    assert depths == sorted(depths)
    assert result.bound <= optimum


@pytest.mark.parametrize(
    ("name", "answer", "message"),
    [
        ("branch", SkuSplit("nothing", {(1, 1)}), "unknown SKU 'nothing'"),
        ("branch", SkuSplit(SKU, LOCATIONS), "all of its allowed.*equal to its parent"),
        ("branch", SkuSplit(SKU, set()), "none of its allowed.*equal to its parent"),
        ("branch", SkuSplit("F", {(2, 4)}), "is fixed.*equal to its parent"),
        ("branch", SkuSplit("idle", {(1, 1)}), "in no order"),
        ("branch", SkuSplit(SKU, (1, 1)), "a location is a pair"),
        ("branch", SkuSplit(SKU, {(9, 1)}), "its aisle must be"),
        ("branch", OrderSplit(0, LOCATIONS), "already certain"),
        ("branch", OrderSplit(0, {(1, 2)}), "equal to its parent"),  # at its second time
        ("branch", OrderSplit(3, {(2, 4)}), "already certain"),
        ("branch", OrderSplit(2, {(1, 1)}), "cannot pick"),
        ("branch", OrderSplit(-1, {(1, 1)}), "position must be"),
        ("branch", (SKU, {(1, 1)}), "is a SkuSplit or"),
        ("separate", [Cut(2, stored={(SKU, (1, 1)): 1})], r"Cut\(at_least=2.*violated by the plan"),
        ("separate", [Cut(1e6, lengths={2: 1})], "violated by the plan"),
        ("separate", [Cut(0, stored={("nothing", (1, 1)): 1})], "unknown SKU"),
        ("separate", [Cut(0, stored={SKU: 1})], "are pairs"),
        ("separate", [Cut(-1, visits={(0, frozenset(LOCATIONS)): -1})], "must not be negative"),
        ("separate", [Cut(float("nan"))], "finite number"),
        ("separate", Cut(0), "a list of cuts"),
        ("find_plan", {SKU: (1, 1)}, "has no location"),
        ("find_plan", dict.fromkeys(INSTANCE.skus, (1, 1)), "but holds 2"),
        ("rank", "first", "must return a number"),
        ("rank", float("nan"), "must return a number"),
    ],
)
def test_a_wrong_answer_is_refused_with_its_cause(name, answer, message):
    with pytest.raises(PlanError if name == "find_plan" else InputError, match=message):
        solve("bcp_paper", cuts="none", **{name: lambda _: answer})


def test_a_plug_in_must_be_a_function():
    with pytest.raises(InputError, match="branch must be a function"):
        solve(branch="rules.py:rule")


@pytest.mark.parametrize("name", ["branch", "separate", "find_plan", "rank"])
def test_a_crash_gives_its_traceback_and_keeps_the_plan_and_the_bound(tmp_path, name, optimum):
    def faulty(node):
        return 1 / 0 if node.depth else {"rank": 0}.get(name)

    result = solve(tree=tmp_path / "run.tree", **{name: faulty})
    assert result.status == "crashed"
    assert "in faulty" in result.notes[-1]
    assert result.notes[-1].endswith("ZeroDivisionError: division by zero")
    assert result.root_bound <= result.bound <= optimum <= result.objective
    assert solve(resume=tmp_path / "run.tree").objective == optimum


@each_solver
def test_the_examples_are_short_and_keep_the_optimum(solver):
    files = [ROOT / f"examples/plug_ins/{name}.py" for name in ("strong_branching", "cover_cuts")]
    assert max(len(file.read_text().splitlines()) for file in files) < 50
    rules = runpy.run_path(files[0])["branch"], runpy.run_path(files[1])["separate"]
    instance = random_instance(random.Random(5), "return", 9, 7, 8, matrix=False)
    result = solve(solver, instance, branch=rules[0], separate=rules[1])
    assert result.objective == pytest.approx(slaprp.solve(instance, "return", "dp").objective)
