"""Rounding of lower bounds.

The granularity of a layout is a length that divides the length of every route. If it is 2, a bound
of 40.1 proves that no plan is shorter than 42. A granularity of 0 means that none is known.
"""

import math
from fractions import Fraction

from slaprp.layout import AnyLayout

TOLERANCE = 1e-6  # the error that a bound may have, as a share of the granularity
NOISE = 1e-11  # the further error that it may have from its sums, as a share of the bound
PRECISION = 1e-13  # floating point cannot tell apart lengths that differ by a smaller share
RELATIVE_GAP = 1e-7  # without a granularity, a gap below this share of the objective is closed


def length_granularity(layout: AnyLayout) -> float:
    """A length that divides the length of every route, or 0 if any such length is tiny."""
    pieces = layout.tour_pieces
    numerator, denominator = 0, 1
    for piece in pieces:
        fraction = Fraction(piece).limit_denominator(10_000)
        numerator = math.gcd(numerator, fraction.numerator)
        denominator = math.lcm(denominator, fraction.denominator)
        if abs(fraction - piece) > 1e-14 * piece or denominator > 10**6:
            return 0.0
    granularity = numerator / denominator
    return granularity if granularity >= 1e-6 * max(pieces) else 0.0


def round_up(bound: float, granularity: float) -> float:
    """The shortest length, not below `bound`, that a plan can have."""
    if not granularity or not math.isfinite(bound):
        return bound
    # Without the allowance, noise just above a multiple would lift the bound to the next one.
    multiples = bound / granularity
    return granularity * math.ceil(multiples - TOLERANCE - NOISE * abs(multiples))


def cutoff(
    objective: float, granularity: float, relative_gap: float = RELATIVE_GAP, noise: float = NOISE
) -> float:
    """The value that a lower bound must exceed to rule out any plan shorter than `objective`."""
    if not granularity:
        return objective * (1 - relative_gap) - 1e-300
    # The allowance is capped so that the cutoff stays below the objective, which no bound exceeds.
    allowance = min(2 * (TOLERANCE * granularity + noise * objective), granularity / 2)
    return min(objective - granularity + allowance, objective * (1 - PRECISION))
