import pytest
from hypothesis import given, settings

import slaprp
from slaprp.solvers.bcp import pricing
from slaprp.solvers.bcp.settings import AS_PUBLISHED
from tests import oracle
from tests.strategies import random_instance, seeds


def random_settings(rng):
    """On small instances a first plan is the optimum, which would hide a wrong bound."""
    chosen = {key: value for key, value in AS_PUBLISHED.items() if rng.random() < 0.3}
    return {
        **chosen,
        "first_plan": False,
        "cuts": rng.choice(("none", "sl1", "all", "all")),
        "threads": rng.choice((1, 1, 3)),
    }


def check_every_variant(policy, rng):
    instance = random_instance(rng, policy)
    for branching in ("location", "combined"):
        for symmetry in (False, True):
            chosen = {"branching": branching, "symmetry": symmetry, **random_settings(rng)}
            oracle.assert_solves(instance, policy, solver="bcp", **chosen)


@pytest.mark.parametrize("policy", oracle.POLICIES)
@settings(max_examples=settings().max_examples // 2)
@given(rng=seeds)
def test_every_variant_agrees_with_brute_force(policy, rng):
    check_every_variant(policy, rng)


@pytest.mark.slow
@pytest.mark.parametrize("policy", oracle.POLICIES)
@given(rng=seeds)
def test_every_variant_agrees_with_brute_force_on_more_instances(policy, rng):
    check_every_variant(policy, rng)


@given(rng=seeds)
def test_deep_trees_agree_with_the_dynamic_program(rng):
    instance = random_instance(rng, "return", most_locations=10, most_free=8, most_orders=8)
    result = slaprp.solve(instance, "return", "bcp", **random_settings(rng))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(slaprp.solve(instance, "return", "dp").objective)


@given(rng=seeds)
def test_the_optimum_is_right_when_pricing_runs_out_of_labels(rng):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pricing, "WIDTHS", (1,))
        instance = random_instance(rng, "optimal", most_locations=5, most_free=3)
        oracle.assert_solves(instance, "optimal", solver="bcp_paper", first_plan=False)


@pytest.mark.parametrize("solver", ["bcp", "bcp_paper"])
@pytest.mark.parametrize("policy", oracle.POLICIES)
def test_published_instances_have_their_reference_optima(published, optima, policy, solver):
    for name in ("A1_B5_O10_I3_v1", "A3_B5_O5_I3_v2", "A5_B5_O5_I3_v1"):
        result = slaprp.solve(slaprp.read(published[f"SLAP-PRP_{name}"]), policy, solver)
        assert (result.status, result.objective) == ("optimal", optima[f"SLAP-PRP_{name}", policy])


@pytest.mark.parametrize("solver", ["bcp", "compact", "dp"])
def test_guo_instances_have_their_reference_optima(published, optima, solver):
    for version in range(1, 5):
        name = f"SLAPRP_Guo_small_O50_alpha0.2_v{version}"
        result = slaprp.solve(slaprp.read(published[name]), "return", solver)
        assert (result.status, result.objective) == ("optimal", optima[name, "return"])


@pytest.mark.parametrize("unit", [1e-4, 1e6])
def test_the_unit_of_length_does_not_matter(unit):
    def objective(pitch):
        instance = slaprp.generate.silva(2, 4, 6, 3, aisle_pitch=3 * pitch, bay_pitch=pitch)
        result = slaprp.solve(instance, solver="bcp")
        assert result.status == "optimal"
        return result.objective

    assert objective(unit) == pytest.approx(unit * objective(1))


def test_the_published_algorithm_uses_none_of_our_additions(monkeypatch):
    for addition in (
        "heuristics.first_plan.anneal_and_iterate",
        "bcp.pricing.sweep_graph",
        "bcp.pricing.Pricer.fix_by_reduced_cost",
        "bcp.ascent.improve",
        "bcp.branching.Brancher._interchangeable_orders",
        "bcp.branching.Brancher._best_order_split",
    ):
        monkeypatch.setattr(f"slaprp.solvers.{addition}", None)
    instance = slaprp.generate.silva(2, 4, 6, 3)
    for branching in ("location", "combined"):
        result = slaprp.solve(instance, solver="bcp_paper", branching=branching, symmetry=False)
        assert (result.solver, result.status, result.nodes > 1) == ("bcp_paper", "optimal", True)
    with pytest.raises(slaprp.InputError, match="unknown setting of bcp_paper 'ascent'"):
        slaprp.solve(instance, solver="bcp_paper", ascent=True)


@given(rng=seeds)
def test_twins_and_interchangeable_skus_lose_no_optimum(rng):
    shared = [[], ["X"], ["X"], ["X", "Y"]]
    orders = [
        [*rng.choice(shared), *(f"{n}-{k}" for k in range(rng.randint(1, 2)))] for n in range(5)
    ]
    layout = slaprp.Layout(rng.randint(2, 3), 3, rng.choice((1, 1.5, 3)), capacity=2)
    instance = slaprp.Instance(layout, [*orders, *rng.sample(orders, rng.randrange(2))])
    result = slaprp.solve(instance, "return", "bcp", **random_settings(rng))
    assert (result.status, result.objective) == (
        "optimal",
        slaprp.solve(instance, "return", "dp").objective,
    )


def test_sets_of_more_than_64_locations():
    instance = slaprp.Instance(
        slaprp.Layout(7, 10, depot_aisle=7), slaprp.generate.silva(2, 3, 6, 3, seed=1).orders
    )
    optimum = slaprp.solve(instance, "return", "dp").objective
    for solver in ("bcp", "bcp_paper"):
        result = slaprp.solve(instance, "return", solver, first_plan=False)
        assert (result.status, result.objective) == ("optimal", optimum)
