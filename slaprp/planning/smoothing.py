"""Orders that might have been placed, which keep a search from fitting coincidences."""

from collections.abc import Sequence

import numpy as np

from slaprp.routing.router import pack

LINES_PER_SKU = 30
MOST_COPIES = 12
KEEP, RELATED = 0.3, 0.5
REAL = 1


def smoothed(orders: Sequence[Sequence[str]], random: np.random.Generator) -> list[Sequence[str]]:
    """The orders, and variations of them: the fewer lines there are for each SKU, the more.

    In a variation a line stays, or becomes a SKU that was once ordered together with its own, or
    becomes any SKU, by turnover.
    """
    number: dict[str, int] = {}
    skus, start = pack([[number.setdefault(sku, len(number)) for sku in order] for order in orders])
    names, sizes, turnover = np.array(list(number), object), np.diff(start), np.bincount(skus)
    copies = min(MOST_COPIES, LINES_PER_SKU * len(names) / len(skus))
    models = np.resize(random.permutation(len(orders)), int(copies * len(orders)))
    ends = np.cumsum(sizes[models])
    lines = np.repeat(start[models + 1] - ends, sizes[models]) + np.arange(sizes[models].sum())

    by_sku, sku_start = np.argsort(skus, kind="stable"), np.cumsum(turnover) - turnover
    own = skus[lines]
    elsewhere = by_sku[sku_start[own] + random.integers(turnover[own])]
    order = np.repeat(np.arange(len(orders)), sizes)[elsewhere]
    related, any_line = (
        start[order] + random.integers(sizes[order]),
        random.integers(len(skus), size=len(lines)),
    )
    fate = random.random(len(lines))
    varied = np.select([fate < KEEP, fate < KEEP + RELATED], [lines, related], any_line)
    return [
        *list(orders) * int(REAL),
        *(own.tolist() for own in np.split(names[skus[varied]], ends)[:-1]),
    ]
