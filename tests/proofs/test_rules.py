"""What each kind of line proves, and what it must not."""

import random

import numpy as np
import pytest

import slaprp
from slaprp import Instance, Layout, MatrixLayout, UnsupportedError
from slaprp.proofs.check import RefusedError, Tree
from slaprp.proofs.provable import check_all_walks, check_provable, checked_instance
from slaprp.solvers.problem import Problem
from tests import oracle
from tests.proofs import mutations
from tests.proofs.cases import checked, claim, proof_by, provable, split

# One aisle with one slot at each of three bays. The step is 2, and the optimum has 5 steps.
ROW = Instance(Layout(1, 3, capacity=1), [["A", "B"], ["B", "C"]])
PLAN = {"A": [1, 2], "B": [1, 1], "C": [1, 3]}
CLAIM, WALKS = claim("return", 10, PLAN), {"node": 0, "walks": [9, 9]}
CLOSING = {"node": 0, "scale": 2, "slots": [2, 2, 0], "picks": [1, 1, 0]}
ZEROS = {"node": 0, "scale": 1, "slots": [0, 0, 0], "picks": [0, 0, 0]}


def refusal(instance, lines):
    with pytest.raises(RefusedError) as caught:
        checked(instance, lines)
    return f"{caught.value.line}: {caught.value}"


def test_prices_prove_the_optimum_and_any_lower_bound_but_no_more():
    assert checked(ROW, [CLAIM, CLOSING])[:4] == ("return", 10, 10, True)
    assert checked(ROW, [CLAIM | {"bound": 8}, CLOSING])[:4] == ("return", 8, 10, False)
    longer = PLAN | {"B": [1, 3], "C": [1, 1]}
    assert refusal(ROW, [claim("return", 10.01, longer), CLOSING]).startswith(
        "2: node 0 stays open"
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"bound": 12}, "the plan is shorter than the bound"),
        ({"bound": float("nan")}, "bound must be a number"),
        ({"bound": True}, "bound must be a number"),
        ({"format_version": 2}, "format_version must be"),
        ({"policy": "shortest"}, "the policy must be one of"),
        ({"plan": {"A": [1, 1], "B": [1, 2]}}, "the plan is of other SKUs"),
        ({"plan": PLAN | {"A": [1, 1]}}, "the plan does not fit"),
        ({"plan": PLAN | {"A": [1, 4]}}, "a bay must be"),
        ({"solver": "mine"}, "the claim has the key 'solver'"),
    ],
)
def test_the_claim_is_not_taken_on_trust(change, cause):
    assert refusal(ROW, [CLAIM | change, CLOSING]).startswith(f"1: {cause}")


def test_a_plan_must_keep_the_fixed_skus():
    fixed = Instance(ROW.layout, ROW.orders, {"A": (1, 1)})
    assert refusal(fixed, [CLAIM, {"node": 0}]) == "1: the plan moves a fixed SKU"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"slots": [2, 2, -1]}, "slots must list 3 whole numbers from 0"),
        ({"slots": [2**62, 2**62, 0]}, "slots must list"),
        ({"picks": [1, 1.5, 0]}, "picks must list"),
        ({"picks": [1, 1]}, "picks must list 3"),
        ({"scale": 0}, "scale must be"),
        ({"scale": 2**60}, "scale must be"),
    ],
)
def test_prices_that_are_negative_or_could_overflow_are_refused(change, cause):
    assert refusal(ROW, [CLAIM, CLOSING | change]).startswith(f"2: {cause}")


def test_lines_below_a_closed_node_are_skipped():
    assert checked(ROW, [CLAIM, CLOSING, split(0, "sku", [0, 1], [0], 1), {"node": 1}]).is_optimal


def test_both_children_must_be_closed_and_have_numbers_of_their_own():
    first = [CLAIM, WALKS, split(0, "passes", [0, 1], [2], 1)]
    assert checked(ROW, [*first, {"node": 2}, {"node": 1}]).is_optimal
    assert refusal(ROW, [*first, {"node": 2}]).startswith("3: node 1 stays open")
    assert refusal(ROW, [*first, split(1, "sku", [0], [0], 2)]) == "4: a number is taken"
    assert refusal(ROW, [*first[:2], first[2] | {"no": 1}]) == "3: a number is taken"
    assert "cannot change after a split" in refusal(ROW, [*first, WALKS | {"node": 1}])


def test_an_artificial_walk_stands_for_the_walks_that_are_not_listed():
    assert checked(ROW, [CLAIM | {"bound": 8}, WALKS | {"walks": [2, 2]}, {"node": 0}]).bound == 8
    assert "stays open" in refusal(ROW, [CLAIM, WALKS | {"walks": [2, 2]}, CLOSING])


def test_members_must_still_be_interchangeable():
    twins = split(2, "picks", [0, 1], [1], 3)
    for earlier in (split(0, "passes", [0], [2], 1), split(0, "sku", [0], [0], 1)):
        assert "4: the members 0 and 1 cannot" in refusal(ROW, [CLAIM, WALKS, earlier, twins])
    assert "3: the members" in refusal(ROW, [CLAIM, WALKS, split(0, "sku", [0, 2], [0], 1)])
    pair = Instance(ROW.layout, [["A", "B"], ["C"]])
    start = [claim("return", 10, PLAN), WALKS, split(0, "sku", [0], [0], 1)]
    assert "4: the members" in refusal(pair, [*start, split(2, "sku", [0, 1], [0, 1], 3)])
    assert "stays open" in refusal(pair, [*start, split(2, "sku", [0, 1], [1], 3)])


def test_a_required_pick_counts_for_more_than_a_walk_that_passes():
    """A may not have the middle bay. If order 0 picks there, B is there, and then an order pays 9
    for B what the other earns. If order 0 only passes the bay, it avoids that price."""
    prices = ZEROS | {"node": 3, "picks": [0, -9, 0]}
    for kind, is_closed in (("passes", False), ("picks", True)):
        tree = Tree(checked_instance(ROW), "return", 4)
        for step in (WALKS, split(0, "sku", [0], [1], 1), split(2, kind, [0], [1], 3), prices):
            tree.follow(step, 0)
        assert (3 not in tree.open) == is_closed


def test_a_placement_is_dropped_only_if_the_prices_rule_it_out():
    # With B at the last bay, both orders walk there. A and C there cost one step more as well.
    dropping = ZEROS | {"drop": [2, 5, 8]}
    assert checked(ROW, [CLAIM, dropping, {"node": 0}]).is_optimal
    cause = "2: the prices do not rule out SKU 1 at location 0"
    assert refusal(ROW, [CLAIM, ZEROS | {"drop": [3]}]) == cause


def test_a_line_without_prices_must_close_its_node():
    instance = Instance(Layout(2, 1, capacity=1), [["A"], ["B"]])
    optimal = claim("return", 6, {"A": [1, 1], "B": [2, 1]})
    assert refusal(instance, [optimal, {"node": 0}]).startswith("2: node 0 has a matching")


@pytest.mark.parametrize("number", range(6))
def test_no_mutant_proves_a_false_claim(number):
    counts = mutations.check_case(number, limits=mutations.SMALL)
    assert counts["refused"] == mutations.MUTANTS_PER_CASE
    assert counts["optima lost"] == 0


@pytest.mark.parametrize("policy", oracle.POLICIES)
def test_the_written_claim_is_the_optimum_in_the_layouts_own_units(policy):
    instance = provable(random.Random(policy), policy, most_locations=6)
    verdict = checked(instance, proof_by("regions", instance, policy))
    assert verdict.is_optimal
    assert verdict.bound == pytest.approx(oracle.optimum(instance, policy))


def test_a_run_without_time_or_without_free_skus_proves_what_it_claims(tmp_path):
    fixed = Instance(ROW.layout, ROW.orders, {sku: tuple(at) for sku, at in PLAN.items()})
    for instance in (slaprp.generate.silva(5, 10, 10, 5), slaprp.generate.guo(20, 0.3), fixed):
        result = slaprp.solve(instance, "return", "regions", 0, proof=tmp_path / "proof")
        assert slaprp.verify(instance, tmp_path / "proof").bound == (result.bound or 0)


@pytest.mark.parametrize(
    ("layout", "policy", "cause"),
    [
        (MatrixLayout(["a", "b", "c"], 1 - np.eye(4)), "optimal", "a matrix of distances"),
        (Layout(2, 3, aisle_pitch=2**0.5), "return", "too many decimals"),
        (Layout(2, 3, aisle_pitch=1.00001), "return", "too many decimals"),
        (Layout(2, 3, blocks=2), "s_shape", "an added stop can shorten a route"),
        (Layout(2, 3, blocks=5), "optimal", "up to 4 blocks"),
    ],
)
def test_a_case_that_the_checker_does_not_know_is_refused_with_the_reason(layout, policy, cause):
    with pytest.raises(UnsupportedError, match=f"cannot have a proof: .*{cause}"):
        check_provable(Problem(Instance(layout, ROW.orders), policy))


def test_a_solver_without_lists_of_its_own_needs_all_walks_to_fit():
    check_all_walks(Problem(slaprp.generate.silva(5, 10, 10, 5), "optimal"))
    with pytest.raises(UnsupportedError, match="walks, and the checker lists 12,000,000"):
        check_all_walks(Problem(slaprp.generate.silva(8, 10, 10, 8), "return"))
