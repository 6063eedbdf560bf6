"""The step between the lengths that plans can have, and the rounding of bounds to it."""

import math
from fractions import Fraction

from slaprp.layout import AnyLayout

TOLERANCE = 1e-6  # in steps
NOISE = 1e-11  # relative: the error that a bound may have from its sums
PRECISION = 1e-13  # relative: what floating point can tell of two plans' lengths
RELATIVE_GAP = 1e-7  # what "equal" means for lengths with no common step


def length_granularity(layout: AnyLayout) -> float:
    """A length that divides that of every route, or 0 if there is none of any use."""
    pieces = layout.tour_pieces
    numerator, denominator = 0, 1
    for piece in pieces:
        fraction = Fraction(piece).limit_denominator(10_000)
        numerator = math.gcd(numerator, fraction.numerator)
        denominator = math.lcm(denominator, fraction.denominator)
        if abs(fraction - piece) > 1e-14 * piece or denominator > 10**6:
            return 0.0
    step = numerator / denominator
    return step if step >= 1e-6 * max(pieces) else 0.0


def round_up(bound: float, step: float) -> float:
    """The shortest length, not below `bound`, that a plan can have."""
    if not step or not math.isfinite(bound):
        return bound
    # Without the allowance, noise just above a multiple would claim a step that is not proved.
    steps = bound / step
    return step * math.ceil(steps - TOLERANCE - NOISE * abs(steps))


def cutoff(objective: float, step: float) -> float:
    """The value that a lower bound must exceed to rule out any plan shorter than `objective`."""
    if not step:
        return objective * (1 - RELATIVE_GAP) - 1e-300
    # In a plan of very many steps the allowance would reach the objective, which no bound exceeds.
    allowance = min(2 * (TOLERANCE * step + NOISE * objective), step / 2)
    return min(objective - step + allowance, objective * (1 - PRECISION))
