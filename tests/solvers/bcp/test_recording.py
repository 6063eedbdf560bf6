"""Branch-cut-and-price records its tree, continues from the record, and writes proofs."""

import random
from itertools import count

import pytest
from hypothesis import given

import slaprp
from slaprp import ProofError, UnsupportedError, read_tree
from slaprp.core.clock import Clock
from slaprp.solvers.bcp import branching, pricing
from tests import oracle
from tests.solvers.bcp.random_plug_ins import RandomPlugIns
from tests.solvers.bcp.test_tree import random_settings
from tests.solvers.regions.test_proofs import provable_instance
from tests.strategies import seeds
from tests.test_trees import assert_is_a_tree

INSTANCE = slaprp.generate.silva(2, 3, 8, 3, seed=1)
each_solver = pytest.mark.parametrize("solver", ["bcp", "bcp_paper"])


def prove(path, instance, policy, solver, **arguments):
    result = slaprp.solve(instance, policy, solver, proof=path, **{"first_plan": False} | arguments)
    verdict = slaprp.verify(instance, path)
    assert (verdict.bound, verdict.objective) == pytest.approx((result.bound, result.objective))
    return result


@each_solver
def test_the_record_has_every_node_and_its_work(tmp_path, solver):
    result = slaprp.solve(INSTANCE, "return", solver, first_plan=False, tree=tmp_path / "run.tree")
    tree = read_tree(tmp_path / "run.tree")
    assert_is_a_tree(nodes := tree.nodes)
    assert nodes["columns"].notna().sum() == result.nodes > 3
    assert (nodes[["columns", "cuts"]].sum() > 0).all()
    assert nodes["lp_iterations" if solver == "bcp_paper" else "ascent_iterations"].sum() > 0
    assert tree.root.bound.iloc[-1] == result.root_bound


@each_solver
def test_a_search_in_pieces_has_one_proof_and_few_more_nodes(tmp_path, solver):
    whole = slaprp.solve(INSTANCE, "return", solver, first_plan=False)
    files, bounds = {"tree": tmp_path / "run.tree"}, [0]
    while bounds[-1] < whole.objective:
        limit = {"node_limit": whole.nodes // 4 + 1}
        result = prove(tmp_path / "run.proof", INSTANCE, "return", solver, **files, **limit)
        files = {"resume": tmp_path / "run.tree"}
        bounds.append(result.bound)
    assert (result.status, bounds) == ("optimal", sorted(bounds))
    assert result.nodes <= 1.3 * whole.nodes


def check_proof(path, policy, rng):
    instance, settings = provable_instance(rng, policy, 9, 5, 8), random_settings(rng)
    if rng.random() < 0.3:
        settings["branch"] = RandomPlugIns(rng, instance, policy).branch
    result = prove(path, instance, policy, "bcp", **settings)
    assert result.objective == result.bound == pytest.approx(oracle.optimum(instance, policy))


@pytest.mark.parametrize("policy", oracle.POLICIES)
def test_it_proves_the_optimum_of_a_few_instances(tmp_path, policy):
    for seed in range(4):
        check_proof(tmp_path / "run.proof", policy, random.Random(f"{policy} {seed}"))


@pytest.mark.slow
@pytest.mark.parametrize("policy", oracle.POLICIES)
@given(rng=seeds)
def test_it_proves_the_optimum(tmp_path_factory, policy, rng):
    check_proof(tmp_path_factory.mktemp("proof") / "run.proof", policy, rng)


@pytest.mark.slow
@given(rng=seeds)
def test_each_piece_proves_its_bound_wherever_the_clock_ends_it(tmp_path_factory, rng):
    instance, folder = provable_instance(rng, "return", 10, 7, 8), tmp_path_factory.mktemp("run")
    files, settings = {"tree": folder / "run.tree"}, random_settings(rng)
    for piece in count(1):
        looks = iter(range(rng.randrange(10 * 2**piece)))
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Clock, "expired", property(lambda _, n=looks: next(n, None) is None))
            result = prove(folder / "run.proof", instance, "return", "bcp", **files, **settings)
        if result.status == "optimal":
            break
        files = {"resume": folder / "run.tree"}
    assert result.objective == pytest.approx(slaprp.solve(instance, "return", "dp").objective)


def fix_too_much(patch):
    def add_detours(_inputs, _values, bounds):
        bounds += 4

    patch.setattr(pricing, "add_detours", add_detours)


def take_all_skus_for_interchangeable(patch):
    patch.setattr(branching, "sku_classes", lambda problem: 0 * problem.turnover)


@pytest.mark.parametrize("plant", [fix_too_much, take_all_skus_for_interchangeable])
def test_the_checker_catches_a_planted_bug(tmp_path, monkeypatch, plant):
    plant(monkeypatch)
    with pytest.raises(ProofError):
        prove(tmp_path / "run.proof", INSTANCE, "return", "bcp")


def test_a_proof_cannot_rest_on_a_users_cuts(tmp_path):
    with pytest.raises(UnsupportedError, match="plug-in's cuts"):
        slaprp.solve(INSTANCE, "return", "bcp", proof=tmp_path / "p", separate=lambda node: [])
