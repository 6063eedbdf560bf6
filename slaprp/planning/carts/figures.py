"""What each group of steps saves when the orders are batched anew."""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from slaprp.layout import Floats, Location
from slaprp.planning.carts.walking import BatchedWalking
from slaprp.planning.proposal import Step
from slaprp.planning.warehouse import LocationIndices, Warehouse

# The steps are divided into parts of about equal saving, and the orders are batched anew after
# each part. With more parts, the randomness of batching would hide what a part saves.
PARTS = 4


def batched_savings(
    groups: Sequence[Sequence[Step]],
    estimates: Floats,
    walking: BatchedWalking,
    warehouse: Warehouse,
    today: LocationIndices,
    plan: LocationIndices,
) -> Floats:
    """Savings near the `estimates` that add up to the measured saving at the end of each part."""
    so_far, parts = abs(estimates).cumsum(), 1 if walking.is_hurried else PARTS
    inner = np.searchsorted(so_far, so_far[-1] * np.arange(1, parts) / parts) + 1
    ends = np.unique([0, *inner, len(groups)]).tolist()
    checkpoints = [today]
    for first, end in pairwise(ends[:-1]):
        checkpoints.append(at := dict(checkpoints[-1]))
        for step in chain(*groups[first:end]):
            _carry_out(step, at, warehouse)
    savings = -np.diff([waves.length for waves in walking.measure_each([*checkpoints, plan])])
    return np.concatenate(list(map(_apportion, savings, np.split(estimates, ends[1:-1]))))


def _carry_out(step: Step, location: LocationIndices, warehouse: Warehouse) -> None:
    """The step moves the SKU's copy at its source. A new SKU has no source."""

    def located(address: Location) -> int:
        return int(warehouse.location[warehouse.section_at(address)])

    copies = warehouse.copies.of.get(step.sku, [step.sku])
    source = step.source and located(step.source)
    location[next((copy for copy in copies if location[copy] == source), copies[-1])] = located(
        step.target
    )


def _apportion(saving: float, estimates: Floats) -> Floats:
    """Divide a saving in proportion to the estimates, as far as their signs allow."""
    if not (size := abs(estimates).sum()):
        return np.full(len(estimates), saving / len(estimates))
    # Estimates that nearly cancel must not be scaled up until their sum fits.
    scaled = estimates * abs(saving) / size
    return scaled + (saving - scaled.sum()) * abs(estimates) / size
