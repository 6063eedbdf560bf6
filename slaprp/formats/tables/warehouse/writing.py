"""Writing a floor as files that `read_floor` reads back."""

from collections.abc import Mapping, Sequence
from typing import Any

from slaprp.bins import Article
from slaprp.core.files import FilePath
from slaprp.formats.tables.cells import folded
from slaprp.formats.tables.warehouse.bin_details import DETAILS
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.formats.tables.warehouse.grid import POSITION_ROLES
from slaprp.formats.tables.writing import write_rows
from slaprp.layout import MatrixLayout

DEPOT = "depot"


def write_bins(floor: Floor, path: FilePath) -> None:
    """Write the bins with their locations in the layout, so that reading them needs no flags."""
    position_roles = POSITION_ROLES if floor.layout.has_aisles else ("point",)
    bins = floor.bins.values()
    details = [role for role in DETAILS if any(getattr(one, role) is not None for one in bins)]
    rows: list[Sequence[Any]] = [
        ("location", "aisle", "bay", "zone", "capacity", *position_roles, *details)
    ]
    for one in bins:
        position = one.location if floor.layout.has_aisles else [one.location]
        cells = (_cell(getattr(one, role)) for role in details)
        rows.append(
            (
                one.code,
                *floor.aisle_and_bay(one.code),
                one.zone or "",
                one.capacity,
                *position,
                *cells,
            )
        )
    write_rows(path, rows)


def write_sizes(articles: Mapping[str, Article], path: FilePath) -> None:
    rows = ((sku, _cell(one.volume), _cell(one.weight)) for sku, one in articles.items())
    write_rows(path, [("sku", "volume", "weight"), *rows])


def _cell(value: str | float | None) -> str | float:
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else value


def write_distances(layout: MatrixLayout, path: FilePath) -> None:
    """Write a square table. The depot comes first, under a name that no other point has."""
    taken, depot = {folded(name) for name in layout.locations}, DEPOT
    while depot in taken:
        depot += "_"
    names = depot, *layout.locations
    rows = ((name, *row) for name, row in zip(names, layout.distances.tolist(), strict=True))
    write_rows(path, [("", *names), *rows])
