"""Strong branching: solve the children of the most promising splits, and take the best split.

slaprp run solver=bcp_paper solver.branch=examples/plug_ins/strong_branching.py:branch
"""

from collections import defaultdict

from slaprp.bcp import Node, SkuSplit

CANDIDATES = 4  # more give a smaller tree, and each costs as much as two nodes
MAX_DEPTH = 4  # the first splits matter most, so deeper ones are left to the built-in rule


def branch(node: Node) -> SkuSplit | None:
    if node.depth > MAX_DEPTH:
        return None

    def gain(split: SkuSplit) -> float:
        inside, outside = node.probe(split)
        return (inside - node.bound + 1e-3) * (outside - node.bound + 1e-3)

    return max(candidates(node), key=gain, default=None)


def candidates(node: Node) -> list[SkuSplit]:
    """Splits by whether a SKU is in an aisle. A popular SKU that is half there comes first."""
    scores = {}
    for sku, shares in node.shares.items():
        by_aisle = defaultdict(float)
        for (aisle, _bay), share in shares.items():
            by_aisle[aisle] += share
        for aisle, share in by_aisle.items():
            if 0.05 < share < 0.95:
                scores[sku, aisle] = node.instance.turnover[sku] * min(share, 1 - share)
    best = sorted(scores, key=scores.get, reverse=True)[:CANDIDATES]
    return [
        SkuSplit(sku, {location for location in node.allowed[sku] if location[0] == aisle})
        for sku, aisle in best
    ]
