"""The column of an export that says which bin each line was picked from."""

import math

import numpy as np

from slaprp.formats.tables import headings
from slaprp.formats.tables.matching import may_have_bins, with_known_codes
from slaprp.formats.tables.orders.export import ColumnTest, Export, ReadOptions
from slaprp.formats.tables.orders.orders import BinReference
from slaprp.formats.tables.orders.values import Values

MAX_SKUS_PER_BIN = 200  # on average; above this, a column holds shops or sites rather than bins


def column_test(options: ReadOptions) -> ColumnTest:
    """Which columns with unusual headings may have bins. None may, unless the bins are known."""
    is_bin = None if options.ignores("location") else options.is_bin
    return lambda heading, texts: bool(is_bin and may_have_bins(heading, texts, is_bin))


def choose(export: Export) -> None:
    """Choose the column, if there is one: by its values if the bins are known, else by heading."""
    ranks, skus, columns = export.ranks["location"], export.values("sku"), export.columns
    tied = list(ranks) if export.named("location") else []
    if not tied and (is_bin := export.options.is_bin):
        unusual = dict.fromkeys(export.unclaimed(column_test(export.options)), math.inf)
        tied = with_known_codes(ranks | unusual, lambda n: columns[n].distinct, is_bin)
    tied = tied or headings.best({n: ranks[n] for n in ranks if _are_bins(columns[n], skus)})
    if not tied:
        return
    best, *others = tied
    for other in others:
        if columns[best].distinct != columns[other].distinct:
            raise export.ambiguous_columns("location", best, other)
    export.check_codes(best)
    export.chosen["location"] = best


def latest(export: Export, seconds: np.ndarray) -> dict[str, tuple[float, BinReference]]:
    """The time and bin of each SKU's latest line. Of lines at one time, the lowest is latest."""
    if "location" not in export.chosen:
        return {}
    skus, bins = export.values("sku"), export.values("location")
    latest_first = np.argsort(seconds, kind="stable")[::-1]
    latest_first = latest_first[bins.filled[latest_first]]
    file = str(export.table.path)
    return {
        skus.at(row): (seconds[row], BinReference(bins.at(row), file, int(export.lines[row])))
        for row in latest_first[skus[latest_first].first_rows][::-1].tolist()
    }


def skus_in_several_bins(export: Export) -> list[str]:
    if "location" not in export.chosen:
        return []
    return export.values("sku").with_several(export.values("location"))


def _are_bins(values: Values, skus: Values) -> bool:
    """A "location" may also be the warehouse, or the shop that took a few of the orders."""
    fewest = max(len(skus.distinct) / MAX_SKUS_PER_BIN, 2 if len(skus.distinct) > 4 else 1)
    return len(values.distinct) >= fewest and 2 * values.filled.sum() >= len(values.index)
