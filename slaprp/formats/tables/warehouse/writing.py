"""Writing a floor as files that `read_floor` reads back."""

from collections.abc import Sequence
from typing import Any

from slaprp.core.files import FilePath
from slaprp.formats.tables.cells import folded
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.formats.tables.warehouse.grid import POSITION_ROLES
from slaprp.formats.tables.writing import write_rows
from slaprp.layout import MatrixLayout

DEPOT = "depot"


def write_bins(floor: Floor, path: FilePath) -> None:
    """Write the bins with their locations in the layout, so that reading them needs no flags."""
    position_roles = POSITION_ROLES if floor.layout.has_aisles else ("point",)
    rows: list[Sequence[Any]] = [("location", "aisle", "bay", "zone", "capacity", *position_roles)]
    for code, location, zone, capacity in floor.bins.values():
        position = location if floor.layout.has_aisles else [location]
        rows.append((code, *floor.aisle_and_bay(code), zone or "", capacity, *position))
    write_rows(path, rows)


def write_distances(layout: MatrixLayout, path: FilePath) -> None:
    """Write a square table. The depot comes first, under a name that no other point has."""
    taken, depot = {folded(name) for name in layout.locations}, DEPOT
    while depot in taken:
        depot += "_"
    names = depot, *layout.locations
    rows = ((name, *row) for name, row in zip(names, layout.distances.tolist(), strict=True))
    write_rows(path, [("", *names), *rows])
