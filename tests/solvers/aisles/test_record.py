"""Aisle search's record of its tree, continuing from the record, and its proofs."""

import random

import pytest

import slaprp
from slaprp import ProofError, UnsupportedError, generate
from slaprp.solvers.aisles import branching, plans, pricing, relaxation, root, tree
from slaprp.solvers.aisles.ascent import Effort
from slaprp.trees import deal, gather
from tests import oracle
from tests.proofs.cases import provable
from tests.strategies import with_repeated_orders

FEEBLE = Effort(iterations=8, first_step_size=0.1, last_step_size=0.1, moves=1)
BRANCHES = generate.silva(3, 3, 6, 3, seed=1)


@pytest.fixture
def feeble(monkeypatch):
    """Weak ascents and no dives, so that small instances have trees that reach their leaves."""
    for name in ("EARLY", "MAIN", "LAST"):
        monkeypatch.setattr(root, name, FEEBLE)
    monkeypatch.setattr(tree, "NODE", FEEBLE)
    monkeypatch.setattr(plans, "DIVING_SHARE", 0)


def solve(instance=BRANCHES, policy="return", **arguments):
    return slaprp.solve(instance, policy, "aisles", first_plan=False, **arguments)


@pytest.mark.parametrize("count", [12, pytest.param(400, marks=pytest.mark.slow)])
def test_its_proofs_hold_with_fixed_skus_weights_and_decimals(count, feeble, tmp_path, monkeypatch):
    for seed in range(count):
        rng, proof = random.Random(seed), tmp_path / "proof"
        instance = provable(rng, "return", True, most_locations=12, most_free=6)
        instance = with_repeated_orders(rng, instance) if seed % 3 == 0 else instance
        monkeypatch.setattr(tree, "OPEN_BYTES", rng.choice((5_000, 10**9)))
        result = solve(instance, proof=proof, node_limit=rng.choice((None, None, 3)))
        verdict = slaprp.verify(instance, proof)
        assert verdict.bound == pytest.approx(result.bound)
        assert verdict.is_optimal == (result.status == "optimal")


@pytest.mark.parametrize("policy", ["return", "s_shape"])
def test_a_search_in_pieces_has_one_tree_and_a_bound_that_never_falls(policy, feeble, tmp_path):
    record, whole = tmp_path / "run.tree", solve(policy=policy)
    proof = {"proof": tmp_path / "proof"} if policy == "return" else {}
    limit = whole.nodes // 4 + 1
    results = [solve(policy=policy, tree=record, node_limit=limit, **proof)]
    while results[-1].status != "optimal":
        if proof:
            assert slaprp.verify(BRANCHES, proof["proof"]).bound == results[-1].bound
        results.append(solve(policy=policy, resume=record, node_limit=limit, **proof))
    assert len(results) >= 3
    assert [result.bound for result in results] == sorted(result.bound for result in results)
    assert results[-1].objective == whole.objective
    assert results[-1].nodes <= 1.3 * whole.nodes
    assert not proof or slaprp.verify(BRANCHES, proof["proof"]).is_optimal
    nodes = slaprp.read_tree(record).nodes
    assert set(nodes.parent) == {-1, *nodes.node[nodes.outcome == "branched"]}
    assert len(nodes) == 1 + 2 * (nodes.outcome == "branched").sum()
    assert nodes.split[nodes.parent >= 0].str.contains(r"^(?:order )?\w+ [a-z ]+ aisles? \d").all()


def test_parts_are_gathered_into_one_proof(feeble, tmp_path):
    record, proof = tmp_path / "run.tree", tmp_path / "proof"
    solve(tree=record, proof=proof, node_limit=6)
    parts = deal(record, 2, tmp_path)
    for part in parts:
        solve(resume=part)
    result = gather(BRANCHES, record, parts, tree=tmp_path / "all.tree", proof=proof)
    assert (len(parts), result.status) == (2, "optimal")
    assert slaprp.verify(BRANCHES, proof).bound == result.objective


def overprices(patch):
    price = pricing.ExactPricing.price
    patch.setattr(pricing.ExactPricing, "price", lambda *a: (price(*a)[0] + 2, 0.0))


def drops_too_many_walks(patch):
    costs = relaxation.walk_costs
    patch.setattr(relaxation, "walk_costs", lambda *a: (own := costs(*a)) + 4 * (own > own.mean()))


def loses_a_child(patch):
    split = branching.Branching._split

    def with_one_child(*arguments):
        whole = split(*arguments)
        return whole._replace(children=dict(list(whole.children.items())[:1]))

    patch.setattr(branching.Branching, "_split", with_one_child)


@pytest.mark.parametrize("bug", [overprices, drops_too_many_walks, loses_a_child])
def test_a_planted_bug_makes_the_proof_fail(bug, feeble, tmp_path, monkeypatch):
    best = solve(proof=tmp_path / "proof")
    assert slaprp.verify(BRANCHES, tmp_path / "proof").is_optimal
    bug(monkeypatch)
    assert solve(proof=tmp_path / "proof", initial_plan=best).status == "optimal"
    with pytest.raises(ProofError):
        slaprp.verify(BRANCHES, tmp_path / "proof")


@pytest.mark.parametrize("policy", [policy for policy in oracle.POLICIES if policy != "return"])
def test_other_policies_have_proofs_in_a_single_aisle_only(policy, tmp_path):
    single = generate.silva(1, 5, 5, 3)
    solve(single, policy, proof=tmp_path / "proof")
    assert slaprp.verify(single, tmp_path / "proof").is_optimal
    with pytest.raises(UnsupportedError, match="under return only"):
        solve(policy=policy, proof=tmp_path / "proof")
