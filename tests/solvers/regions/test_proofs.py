"""Region search writes proofs that the checker accepts, unless the search has a bug."""

import random

import numpy as np
import pytest
from hypothesis import given

import slaprp
from slaprp import Instance, Layout, ProofError, UnsupportedError
from slaprp.solvers.regions import catalogue, forest, root, solver
from tests import oracle
from tests.strategies import random_instance, seeds, with_repeated_orders

every_policy = pytest.mark.parametrize("policy", oracle.POLICIES)


@pytest.fixture(scope="module")
def prove(tmp_path_factory):
    """Solves without a first plan, and asserts that the checker agrees with the result."""
    path = tmp_path_factory.mktemp("proofs") / "run.proof"

    def solve_and_verify(instance, policy, **arguments):
        result = slaprp.solve(
            instance, policy, "regions", first_plan=False, proof=path, **arguments
        )
        verdict = slaprp.verify(instance, path)
        assert (verdict.bound, verdict.objective) == pytest.approx((result.bound, result.objective))
        assert verdict.is_optimal == (result.status == "optimal")
        return result

    return solve_and_verify


def provable_instance(rng, policy, *sizes):
    """With fixed SKUs, decimal pitches, two blocks and repeated orders, now and then."""
    while True:
        instance = random_instance(rng, policy, *sizes, matrix=False)
        if 2**0.5 not in (instance.layout.aisle_pitch, instance.layout.bay_pitch):
            return with_repeated_orders(rng, instance) if rng.random() < 0.3 else instance


def assert_proves_the_optimum(prove, policy, rng):
    instance = provable_instance(rng, policy, 9, 5, 8)
    result = prove(instance, policy, threads=rng.randint(1, 2))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(oracle.optimum(instance, policy))


@every_policy
def test_it_proves_the_optimum_of_a_few_instances(prove, policy):
    for seed in range(6):
        assert_proves_the_optimum(prove, policy, random.Random(f"{policy} {seed}"))


@pytest.mark.slow
@every_policy
@given(rng=seeds)
def test_it_proves_the_optimum(prove, policy, rng):
    assert_proves_the_optimum(prove, policy, rng)


@pytest.mark.slow
@every_policy
@given(rng=seeds)
def test_it_proves_its_bound_at_a_limit_and_with_short_lists(prove, policy, rng):
    instance = provable_instance(rng, policy, 14, 8, 7)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(catalogue, "MAX_REGIONS", rng.choice((10, 50, 10**5, 10**5)))
        result = prove(instance, policy, node_limit=rng.choice((1, 3, 10, 300)))
    assert result.bound <= result.objective


@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"node_limit": 1}, {"node_limit": 30}])
def test_at_a_limit_it_proves_its_bound(prove, limit):
    assert prove(slaprp.generate.silva(3, 4, 8, 3, seed=1), "return", **limit).gap > 0


def test_twins_two_blocks_and_no_free_sku(prove):
    twins = [[f"{order}-{n}" for n in range(3)] + ["X"] * (order < 3) for order in range(5)]
    assert prove(Instance(Layout(3, 3), twins), "s_shape").nodes > 1
    assert prove(slaprp.generate.guo(30, 0.3, seed=1), "return").status == "optimal"
    assert prove(Instance(Layout(2, 2), [["A"]], {"A": (2, 1)}), "midpoint").status == "optimal"


def test_a_pitch_without_a_granularity_is_refused_at_the_start(tmp_path):
    with pytest.raises(UnsupportedError, match="cannot have a proof"):
        slaprp.solve(Instance(Layout(2, 2, 2**0.5), [["A"]]), proof=tmp_path / "run.proof")
    assert not list(tmp_path.iterdir())


def drop_too_many_regions(patch):
    eliminate = root.eliminate
    patch.setattr(
        root, "eliminate", lambda *arguments: eliminate(*arguments[:-1], arguments[-1] / 4)
    )


def take_all_orders_for_twins(patch):
    patch.setattr(solver, "twin_classes", lambda problem: np.zeros(len(problem.orders), int))


def prune_a_step_too_early(patch):
    def targets_of(run):
        targets = root.targets_of(run)
        return targets._replace(cutoff=targets.cutoff - run.problem.granularity / 2)

    patch.setattr(forest, "targets_of", targets_of)


@pytest.mark.parametrize(
    "plant", [drop_too_many_regions, take_all_orders_for_twins, prune_a_step_too_early]
)
def test_the_proof_of_a_search_with_a_bug_is_refused(prove, plant, monkeypatch):
    instance = slaprp.generate.silva(3, 4, 8, 3, seed=1)
    best = slaprp.solve(instance, "return", "regions")
    plant(monkeypatch)
    with pytest.raises(ProofError):
        prove(instance, "return", initial_plan=best)
