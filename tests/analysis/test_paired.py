"""Tests and intervals, against values worked out by hand or by enumeration."""

import math
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from slaprp.analysis import paired

from tests.analysis.records import numbers, run


def spelling_advice(*values):
    first = pd.Series(values, dtype=float)
    return paired.difference(first, 0 * first, paired.MEASURES["gap"])


@given(st.lists(st.integers(-9, 9), min_size=1, max_size=8).filter(any))
def test_the_p_value_is_the_share_of_signs_that_are_as_extreme_also_with_ties(values):
    sizes = [abs(value) for value in values if value]
    ranks = [sum(s < size for s in sizes) + (sizes.count(size) + 1) / 2 for size in sizes]
    seen = abs(np.dot(ranks, np.sign([value for value in values if value])))
    sums = np.abs(np.array(list(product((-1, 1), repeat=len(ranks)))) @ ranks)
    assert spelling_advice(*values).p == pytest.approx(np.mean(sums >= seen))


def test_the_interval_is_students():
    found, half = spelling_advice(1, 2, 6), 4.302653 * math.sqrt(7 / 3)
    assert (found.low, found.estimate, found.high) == pytest.approx((3 - half, 3, 3 + half))


@pytest.mark.parametrize(
    ("values", "verdict", "has_interval"),
    [
        ([-5], "too few instances differ", False),
        ([-1, -2, -3, -4, -5, 0, 0], "too few instances differ", True),
        ([0, 1e-12, 0], "all tied", False),
        ([-1] * 6, "a is better", False),
        (range(1, 60), "b is better", True),
        ([1, -2, 3, -4, 5, -6], "no difference shown", True),
        ([*range(-20, 0), 1000], "the ranks and the mean disagree", True),
    ],
)
def test_few_instances_and_ties_claim_no_more_than_they_show(values, verdict, has_interval):
    found = spelling_advice(*values)
    assert found.verdict("a", "b", found.p) == verdict
    assert math.isfinite(found.low) == has_interval


def test_holms_correction():
    adjusted = paired.holm([0.04, math.nan, 0.01, 0.03, 0.6])
    assert adjusted == pytest.approx([0.09, math.nan, 0.04, 0.09, 0.6], nan_ok=True)


def test_seeds_and_policies_do_not_pass_for_more_instances(table):
    records = [
        run(name, method, 9, 9, seconds, seed=seed, policy=policy)
        for name, seed, policy in product("xy", range(8), ("return", "s_shape"))
        for method, seconds in (("a", 1), ("b", 7))
    ]
    row = table("pairs", records, "time to proof", "a", "b")
    assert numbers(row, "instances", "wins", "estimate", "p") == [2, 2, 0.25, 0.5]


def test_the_verdict_is_corrected_for_the_other_pairs(table):
    records = [
        run(name, m, 9, 9, s) for name in "uvwxyz" for m, s in zip("abc", (1, 2, 3), strict=True)
    ]
    pair = "time to proof", "a", "b"
    assert table("pairs", records, *pair, methods=["a", "b"])["verdict"] == "a is better"
    row = table("pairs", records, *pair)
    assert numbers(row, "p", "Holm p") == [2 / 64, 6 / 64]
    assert row["verdict"] == "no difference shown"
