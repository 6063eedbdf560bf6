"""The costs that depend only on a SKU and its own bin, and not on where other SKUs are.

There are three: reaching the bin's level, refilling the bin, and the mean-field forecast of
walking. All are in the unit of distance, so that they can be added to the lengths of routes.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel
from slaprp.layout import Floats, Ints

# The columns of both tables. For a SKU, the first three count its order lines, its lines in the
# forecast and the units sold; for a section, they are the cost of a pick, of a forecast line and of
# a refill. The last two are the size of one unit, and what a slot of the section can hold.
PICKS, FORECAST, REFILLS, VOLUME, WEIGHT = COLUMNS = range(5)
AMOUNTS = slice(PICKS, REFILLS + 1)
TOLERANCE = 1e-9  # so that a bin of 0.3 holds three units of 0.1


class BinCosts(NamedTuple):
    by_sku: Floats
    by_section: Floats

    @classmethod
    def none(cls) -> "BinCosts":
        return cls(np.empty((0, len(COLUMNS))), np.empty((0, len(COLUMNS))))

    @property
    def exist(self) -> bool:
        return len(self.by_sku) > 0

    def of(self, skus: Ints, sections: Ints) -> Floats:
        """The cost of each SKU in the section beside it."""
        return _bin_costs(self, skus, sections) if self.exist else np.zeros(len(skus))

    def total(self, sections: Ints) -> float:
        """The cost of all SKUs, given the section of each."""
        return float(self.of(np.arange(len(sections)), sections).sum())

    def for_skus(self, skus: Ints) -> "BinCosts":
        return self._replace(by_sku=self.by_sku[skus]) if self.exist else self

    def only(self, *columns: int) -> "BinCosts":
        """Without the costs other than those of these columns."""
        by_section = self.by_section.copy()
        by_section[:, [c for c in (PICKS, FORECAST, REFILLS) if c not in columns]] = 0
        return self._replace(by_section=by_section)


@inlined
def bin_cost(costs: BinCosts, sku: int, section: int) -> float:
    amounts, prices, row, at = costs.by_sku, costs.by_section, np.uint64(sku), np.uint64(section)
    cost = amounts[row, PICKS] * prices[at, PICKS] + amounts[row, FORECAST] * prices[at, FORECAST]
    if amounts[row, REFILLS] > 0:
        by_volume = prices[at, VOLUME] / amounts[row, VOLUME]  # infinite if either is unknown
        units_held = np.floor(min(by_volume, prices[at, WEIGHT] / amounts[row, WEIGHT]) + TOLERANCE)
        cost += amounts[row, REFILLS] / max(units_held, 1.0) * prices[at, REFILLS]
    return cost


@kernel
def _bin_costs(costs: BinCosts, skus: Ints, sections: Ints) -> Floats:
    each = np.empty(len(skus))
    for n in range(len(skus)):
        each[n] = bin_cost(costs, skus[n], sections[n])
    return each
