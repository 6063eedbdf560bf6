"""A first choice of an option for each line, which measures no route."""

import numpy as np

from slaprp.layout import AnyLayout, Floats, Ints, Layout
from slaprp.routing.data import round_trips
from slaprp.routing.scattered.picks import Picks

# An option adds less than its distance from another stop, as the route may pass it anyway. These
# shares of that distance are rough means: for a stop in the same subaisle, and for any other.
SAME_SUBAISLE, ELSEWHERE = 0.5, 0.25


def nearest_options(layout: AnyLayout, picks: Picks) -> Ints:
    """In aisles, a line takes the option that looks nearest to the depot or to the
    stops without a choice that come just before and after it. Otherwise only the depot counts."""
    options = picks.options
    if not isinstance(layout, Layout):
        return best_options(picks, round_trips(layout)[options])
    counts, start = np.diff(picks.option_start), picks.option_start[picks.line_start]
    keys = options + layout.size * np.repeat(np.arange(len(start) - 1), np.diff(start))
    is_sure = np.repeat(counts == 1, counts)
    sure, keys = np.r_[-1, np.sort(keys[is_sure]), -1], keys[~is_sure]
    bay_depths = layout.depths[
        np.arange(layout.aisle_size) - layout.first_bays[layout.block_of_bay]
    ]
    alongs, crosses = bay_depths + layout.cross_aisles[layout.block_of_bay], layout.cross_aisles
    aisle, bay = np.divmod(keys % layout.size, layout.aisle_size)
    entering = np.minimum(bay_depths, crosses[layout.block_of_bay + 1] - alongs)[bay]
    (x, y), across = layout.depot_crossing, aisle * layout.aisle_pitch
    walk, after = abs(across - x) + abs(alongs[bay] - y), sure[1:-1].searchsorted(keys) + 1
    for neighbour in (sure[after - 1], sure[after]):
        its_aisle, its_bay = np.divmod(neighbour % layout.size, layout.aisle_size)
        along = abs(alongs[bay] - alongs[its_bay])
        is_beside = (its_aisle == aisle) & (
            layout.block_of_bay[its_bay] == layout.block_of_bay[bay]
        )
        apart = abs(its_aisle - aisle) * layout.aisle_pitch + along
        guess = np.where(
            is_beside, SAME_SUBAISLE * np.minimum(along, entering), entering + ELSEWHERE * apart
        )
        walk = np.where(
            neighbour // layout.size == keys // layout.size, np.minimum(walk, guess), walk
        )
    costs = np.zeros(len(options))
    costs[~is_sure] = walk
    return best_options(picks, costs)


def best_options(picks: Picks, costs: Floats) -> Ints:
    """For each line, the first of its options that cost least."""
    first = picks.option_start[:-1]
    least = np.repeat(np.minimum.reduceat(costs, first), np.diff(picks.option_start))
    best = np.flatnonzero(costs == least)
    return picks.options[best[best.searchsorted(first)]]
