import itertools

import pytest
from hypothesis import given, settings

import slaprp
from slaprp import Instance, Layout, MatrixLayout, UnsupportedError
from slaprp.core.clock import Clock
from slaprp.solvers.aisles import plans, relaxation, root, tree
from slaprp.solvers.aisles.ascent import Effort
from tests import oracle
from tests.solvers.aisles.cases import every_policy, from_the_back, long_orders, one_block
from tests.strategies import seeds, with_extreme_pitches, with_repeated_orders

FEEBLE = Effort(iterations=8, first_step_size=0.1, last_step_size=0.1, moves=1)


@every_policy
@settings(max_examples=settings().max_examples // 4)
@given(rng=seeds)
def test_it_agrees_with_brute_force_with_and_without_a_first_plan(policy, rng):
    instance = one_block(rng, policy, most_locations=10)
    for first_plan in (False, True):
        oracle.assert_solves(instance, policy, solver="aisles", first_plan=first_plan)


@pytest.mark.parametrize("vary", [with_repeated_orders, with_extreme_pitches])
@given(rng=seeds)
def test_single_precision_loses_no_optimum(vary, rng):
    policy = rng.choice(oracle.POLICIES)
    instance = vary(rng, one_block(rng, policy, most_orders=3))
    oracle.assert_solves(instance, policy, solver="aisles", first_plan=False)


@every_policy
@settings(max_examples=settings().max_examples // 5)
@given(rng=seeds)
def test_the_tree_alone_finds_and_proves_the_optimum(policy, rng):
    """Without dives, and with estimates that are far off, only leaves make plans."""
    instance = one_block(rng, policy, most_locations=12, most_free=7, most_orders=7)
    with pytest.MonkeyPatch.context() as patch:
        for name in ("EARLY", "MAIN", "LAST"):
            patch.setattr(root, name, FEEBLE)
        patch.setattr(root, "FIRST_LOG2_STATES", rng.choice((0, 7, 20)))
        patch.setattr(relaxation, "SCREENED_LINES", rng.choice((0, 4, 45)))
        patch.setattr(plans, "DIVING_SHARE", 0)
        patch.setattr(relaxation, "CHEAP_LOG2_STATES", rng.choice((3, 13)))
        patch.setattr(tree, "OPEN_BYTES", rng.choice((10_000, 10**9)))
        patch.setattr(tree, "NODE", rng.choice((FEEBLE, tree.NODE)))
        patch.setattr(relaxation, "THREADED_LOG2_STATES", 0)
        threads = rng.randint(1, 3)
        result = slaprp.solve(instance, policy, "aisles", first_plan=False, threads=threads)
    best = slaprp.solve(instance, policy, "regions").objective
    assert (result.status, result.objective) == ("optimal", pytest.approx(best))
    assert all((moment.bound or 0) <= best * (1 + 1e-7) for moment in result.history)


@from_the_back
@settings(max_examples=settings().max_examples // 5)
@given(rng=seeds)
def test_long_visits_from_the_back_lose_no_optimum(policy, rng):
    instance = long_orders(rng, most_free=5, most_orders=3)
    result = slaprp.solve(instance, policy, "aisles", first_plan=False)
    best = slaprp.solve(instance, policy, "regions").objective
    assert (result.status, result.objective) == ("optimal", pytest.approx(best))


@pytest.mark.parametrize(
    ("shape", "policy"),
    [
        pytest.param("A1_B10_O10_I5", "return", marks=pytest.mark.slow),
        ("A3_B5_O10_I5", "return"),
        ("A5_B5_O10_I3", "optimal"),
        pytest.param("A5_B10_O5_I5", "s_shape", marks=pytest.mark.slow),
        ("A3_B5_O5_I5", "midpoint"),
        pytest.param("A3_B10_O10_I3", "largest_gap", marks=pytest.mark.slow),
    ],
)
def test_it_proves_published_optima(shape, policy, published, optima):
    name = next(name for name in sorted(published) if shape in name)
    result = slaprp.solve(slaprp.read(published[name]), policy, "aisles", first_plan=False)
    assert (result.status, result.objective) == ("optimal", optima[name, policy])


@pytest.mark.slow
def test_one_aisle_needs_no_branching():
    result = slaprp.solve(slaprp.generate.silva(1, 10, 14, 8), "return", "aisles", first_plan=False)
    assert (result.status, result.nodes) == ("optimal", 1)


@pytest.mark.parametrize("looks", [3, 30, 45, 150, 400])
def test_the_bound_holds_wherever_the_clock_runs_out(looks, monkeypatch):
    """In one aisle the root is exact, so an unfinished table would show as too high a bound."""
    instance = slaprp.generate.silva(1, 5, 17, 4)
    best = slaprp.solve(instance, "return", "dp").objective
    count = itertools.count()
    monkeypatch.setattr(Clock, "expired", property(lambda _: next(count) >= looks))
    result = slaprp.solve(instance, "return", "aisles", first_plan=False)
    assert result.bound <= best <= result.objective


def pairs(count):
    return [[f"S{n}", f"S{n + 1}"] for n in range(count)]


@pytest.mark.parametrize(
    ("instance", "reason"),
    [
        (Instance(Layout(5, 10), pairs(24)), "up to 23 different orders"),
        (Instance(Layout(11, 2), pairs(2)), "up to 10 aisles"),
        (Instance(Layout(2, 2, blocks=2), pairs(2)), "one block"),
        (Instance(Layout(5, 10), [[str(n) for n in range(64)]]), "up to 63 free SKUs in an order"),
        (
            Instance(Layout(1, 2, capacity=99), [[f"{o}-{n}" for n in range(50)] for o in "abc"]),
            "up to 127 free SKUs in an aisle",
        ),
    ],
)
def test_what_it_cannot_take_is_refused_with_the_reason(instance, reason):
    with pytest.raises(UnsupportedError, match=reason):
        slaprp.solve(instance, "return", "aisles")


def test_shortest_tours_are_refused_in_fewer_aisles():
    with pytest.raises(UnsupportedError, match="up to 7 aisles"):
        slaprp.solve(Instance(Layout(8, 2), pairs(2)), "optimal", "aisles")


def test_a_matrix_layout_is_refused():
    instance = Instance(MatrixLayout(["A"], [[0, 1], [1, 0]]), pairs(1))
    with pytest.raises(UnsupportedError, match="needs aisles"):
        slaprp.solve(instance, "optimal", "aisles")
