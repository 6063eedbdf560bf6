"""Cover cuts: if some orders have more SKUs than a zone has slots, one of them must leave the zone.

slaprp run solver=bcp_paper solver.separate=examples/plug_ins/cover_cuts.py:separate
"""

from slaprp.bcp import Cut, Node

MIN_VIOLATION = 0.1


def separate(node: Node) -> list[Cut]:
    """Tries the zones that reach from the front of an aisle to one of its bays."""
    layout = node.instance.layout
    locations = [layout.name(index) for index in range(layout.size)]
    cuts = []
    for aisle, last_bay in locations:
        outside = frozenset(locations) - {(aisle, bay) for bay in range(1, last_bay + 1)}
        if outside and (cut := cover_cut(node, outside, slots=last_bay * layout.capacity)):
            cuts.append(cut)
    return cuts


def cover_cut(node: Node, outside: frozenset, slots: int) -> Cut | None:
    """Takes the orders that leave the zone least, until their SKUs no longer fit into it."""
    leaves = {
        order: sum(share for stops, share in routes if not outside.isdisjoint(stops))
        for order, routes in node.routes.items()
    }
    cover, skus = [], set()
    for order in sorted(leaves, key=leaves.get):
        cover.append(order)
        skus.update(node.instance.orders[order])
        if sum(leaves[member] for member in cover) > 1 - MIN_VIOLATION:
            return None
        if len(skus) > slots:
            return Cut(at_least=1, visits={(member, outside): 1 for member in cover})
    return None
