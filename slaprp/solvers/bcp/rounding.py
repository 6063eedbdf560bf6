"""The primal heuristic: round the master's solution to a plan."""

import numpy as np

from slaprp.kernels import kernel
from slaprp.layout import Floats, Ints
from slaprp.solvers.matching import UNPLACED


def round_shares(shares: Floats, room: Ints) -> Ints:
    """Go through the placements by falling share, and take each one that is still possible."""
    plan = np.full(len(shares), UNPLACED, np.int64)
    _take_in_turn(np.argsort(-shares.ravel(), kind="stable"), room.copy(), plan)
    return plan


@kernel(allocates=False)
def _take_in_turn(placements: Ints, room: Ints, plan: Ints) -> None:
    for placement in placements:
        sku, location = placement // len(room), placement % len(room)
        if plan[sku] == UNPLACED and room[location]:
            plan[sku] = location
            room[location] -= 1
