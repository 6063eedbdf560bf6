"""What a node rules out: locations that an order cannot pass, and regions that cost too much."""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Flags, Ints
from slaprp.solvers.matching import match
from slaprp.solvers.regions.bound import Choices, cheapest_placement, min_price
from slaprp.solvers.regions.catalogue import Indices, Model
from slaprp.solvers.regions.nodes import Nodes, locations_of, regions_of


@subroutine
def propagate(model: Model, nodes: Nodes, node: int, plan: Ints) -> bool:
    """Narrow each SKU's domain to the locations that all its orders can still pass, and change
    `plan` to fit the domains. False if no plan fits."""
    passed = np.empty(len(model.room), np.bool_)
    for order in range(len(model.weights)):
        _narrow(model, order, regions_of(nodes, node, order), passed, nodes.domain[node])
    return match(nodes.domain[node], model.room, plan)


@subroutine
def fits_choices(model: Model, choices: Choices, plan: Ints) -> bool:
    """Change `plan` to lie in the regions that the orders chose. False if no plan does."""
    passed = np.empty(len(model.room), np.bool_)
    domain = np.ones((len(plan), len(model.room)), np.bool_)
    for order in range(len(model.weights)):
        _narrow(model, order, choices.region[order : order + 1], passed, domain)
    return match(domain, model.room, plan)


@inlined
def _narrow(model: Model, order: int, regions: Indices, passed: Flags, domain: Flags) -> None:
    """Confine the order's SKUs to the union of these regions. `passed` is work space."""
    passed[:] = False
    for region in regions:
        for location in locations_of(model, region):
            passed[location] = True
    for sku in model.skus[model.line_start[order] : model.line_start[order + 1]]:
        for location in range(len(passed)):
            domain[sku, location] &= passed[location]


@kernel(allocates=False)
def eliminate(model: Model, nodes: Nodes, node: int, choices: Choices, gap: float) -> None:
    """Drop the regions whose reduced cost exceeds `gap`."""
    regions, start, prices, kept = nodes.regions[node], nodes.start[node], choices.prices, 0
    for order in range(len(model.weights)):
        rows = model.rows[model.line_start[order] : model.line_start[order + 1]]
        limit = choices.value[order] + gap
        limit += 1e-12 * (abs(limit) + gap) + 1e-300
        lowest, begin = min_price(prices, rows), start[order]
        start[order] = kept
        for region in regions[begin : start[order + 1]]:
            budget = limit - model.weights[order] * model.lengths[region]
            if lowest > budget:
                continue
            locations = locations_of(model, region)
            price = cheapest_placement(prices, rows, locations, model.room, budget, choices.scratch)
            if price < budget:
                regions[kept] = region
                kept += 1
    start[-1] = kept
