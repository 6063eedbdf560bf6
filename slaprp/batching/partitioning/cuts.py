"""Cuts for set partitioning, and how to find those that a solution of the LP violates.

A solution is given as `members`, by used batch and order, and the `shares` of those batches.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from slaprp.layout import Floats, Ints

FRACTIONAL = 1e-5  # a share that is nearer to 0 or 1 is whole
VIOLATION = 0.05  # a cut that is violated by less would hardly raise the bound
TRIPLES = 40  # cuts in one round; more need fewer rounds, and slow the LP
TRIPLES_PER_ORDER = 4  # in one round; fewer spread the cuts over more of the solution
PAIRS = 2_000  # that are tried with each third order; more find a few more cuts


class BatchCut(NamedTuple):
    """`sign` times the number of batches with at least `overlap` of `orders` is at most `limit`."""

    orders: tuple[int, ...]
    overlap: int
    sign: int
    limit: int


def shares_together(members: Floats, shares: Floats) -> tuple[Floats, Ints]:
    """For each two orders the share of the batches with both, and the pairs where it is split."""
    together = _product(members.T * shares, members)
    np.fill_diagonal(together, 0)
    return together, np.argwhere(np.triu((together > FRACTIONAL) & (together < 1 - FRACTIONAL)))


def triple_cuts(members: Floats, shares: Floats) -> list[BatchCut]:
    """Subset-row cuts: only one batch can have two or more of three orders."""
    together, pairs = shares_together(members, shares)
    pairs = pairs[smallest(-together[tuple(pairs.T)], PAIRS)]
    one, other = pairs.T
    all_three = _product((members[:, one] * members[:, other]).T * shares, members)
    total = together[one, other, None] + together[one] + together[other] - 2 * all_three
    total[np.arange(len(pairs))[:, None], pairs] = 0
    pair, third = np.nonzero(total > 1 + VIOLATION)
    worst_first = np.argsort(-total[pair, third], kind="stable")[:PAIRS]
    triples = np.sort(np.column_stack([pairs[pair], third])[worst_first], axis=1)
    cuts: list[BatchCut] = []
    uses = [0] * members.shape[1]
    for triple in dict.fromkeys(map(tuple, triples.tolist())):
        if len(cuts) < TRIPLES and all(uses[order] < TRIPLES_PER_ORDER for order in triple):
            cuts.append(BatchCut(triple, overlap=2, sign=1, limit=1))
            for order in triple:
                uses[order] += 1
    return cuts


def capacity_cuts(members: Floats, shares: Floats, units: Ints, capacity: int) -> list[BatchCut]:
    """A set of orders needs at least as many batches as its sizes fill. The LP tends to pack most
    orders too tightly and to reach the required number with small batches. So the search starts
    from all orders, and drops the orders of one small batch after another."""
    is_in, max_violation, cuts = np.ones(len(units), np.bool_), VIOLATION, []
    while (is_touching := (members * is_in).any(axis=1)).any():
        carts = -(-int(units[is_in].sum()) // capacity)
        if (violation := carts - shares[is_touching].sum()) > max_violation:
            orders = tuple(np.flatnonzero(is_in).tolist())
            max_violation, cuts = violation, [BatchCut(orders, overlap=1, sign=-1, limit=-carts)]
        loads = (members * (units * is_in)).sum(axis=1) / np.sqrt(shares)
        is_in &= members[np.where(is_touching, loads, np.inf).argmin()] == 0
    return cuts


def smallest(values: Floats, count: int) -> Ints:
    """The indices of the `count` smallest values, in no particular order."""
    return np.argpartition(values, count)[:count] if count < len(values) else np.arange(len(values))


def _product(mostly_zero: Floats, other: Floats) -> Floats:
    """NumPy's own product would start threads."""
    return sparse.csr_array(mostly_zero) @ other
