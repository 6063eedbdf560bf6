"""Reading a `Floor` from a list of bins, a table of distances or both, and writing them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from slaprp.bins import Bin
from slaprp.core.files import FilePath
from slaprp.errors import InputError, reported_at, whole_number
from slaprp.formats.tables.cells import folded
from slaprp.formats.tables.sources import SourceFile
from slaprp.formats.tables.warehouse.bin_rows import BinRow, open_bins, read_bins
from slaprp.formats.tables.warehouse.codes import lookalikes
from slaprp.formats.tables.warehouse.distances import DistanceTable, read_distances
from slaprp.formats.tables.warehouse.file import WarehouseFile
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.formats.tables.warehouse.grid import POSITION_ROLES, Grid
from slaprp.formats.tables.writing import write_rows
from slaprp.layout import MAX_CAPACITY, AnyLayout, Layout, Location, MatrixLayout

DEPOT = "depot"


def read_floor(
    locations: FilePath | None = None,
    distances: FilePath | None = None,
    *,
    capacity: int = 1,
    cross_aisle_after: Sequence[str] = (),
    depot: str | None = None,
    encoding: str | None = None,
    skip_incomplete: bool = False,
    **fields: Any,
) -> Floor:
    """Read a warehouse's bins. An ambiguous file is refused, with the remedy.

    Args:
        locations: A table with a row for each bin: `location`, `aisle` and `bay`, and perhaps
            `zone`, `capacity` and `blocked`.
        distances: A table of distances, for a floor that is not a grid. Without `locations`, each
            of its points is a bin.
        capacity: How many SKUs a bin holds if its row does not say.
        cross_aisle_after: The labels of the bays that have a cross aisle behind them.
        depot: The point of `distances` at which tours start, if it is not called `depot`.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        skip_incomplete: Whether to leave out rows without a code, an aisle or a bay, such as docks.
        **fields: Arguments of `Layout`, such as `blocks`. A `depot_aisle` that is text is a label.
    """
    whole_number("capacity", capacity, 1, MAX_CAPACITY)
    file = None if locations is None else open_bins(locations, encoding)
    layout: AnyLayout
    where: Sequence[Location]
    if distances is not None:
        if given := [*fields, *["cross_aisle_after"] * bool(cross_aisle_after)]:
            raise InputError(f"{given[0]} describes aisles, which a table of distances replaces")
        table = read_distances(distances, encoding)
        rows, layout, where = _on_matrix(file, table, distances, capacity, depot)
        sources, notices = [SourceFile(str(distances), ())], table.notices
    elif file is None or depot is not None:
        raise InputError("a named depot needs distances" if file else "give locations or distances")
    else:
        rows, layout, where = _in_aisles(file, capacity, fields, cross_aisle_after, skip_incomplete)
        sources, notices = [], []
    bins = {r.code: Bin(r.code, at, r.zone, r.capacity) for r, at in zip(rows, where, strict=True)}
    labels = {row.code: (row.cells["aisle"], row.cells["bay"]) for row in rows if row.cells}
    if file:
        sources, notices = [file.source, *sources], file.notices + notices
    return Floor(layout, bins, labels, tuple(sources), tuple(notices))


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


def _in_aisles(
    file: WarehouseFile,
    capacity: int,
    fields: dict[str, Any],
    cross_aisles: Sequence[str],
    skip_incomplete: bool,
) -> tuple[list[BinRow], Layout, Sequence[Location]]:
    file.require("aisle", "bay")
    stated = {"aisles", "bays"} <= fields.keys() and all(map(file.use, POSITION_ROLES))
    file.use("block")
    rows = read_bins(file, capacity, ("location", "aisle", "bay") if skip_incomplete else ())
    grid = Grid(file, rows, fields)
    layout, locations = grid.as_stated() if stated else grid.from_labels(cross_aisles)
    largest = max(_capacity_by_location(rows, locations).values())
    return rows, replace(layout, capacity=min(largest, MAX_CAPACITY)), locations


def _on_matrix(
    file: WarehouseFile | None,
    table: DistanceTable,
    path: FilePath,
    capacity: int,
    depot: str | None,
) -> tuple[list[BinRow], MatrixLayout, Sequence[Location]]:
    """Each bin stands at the point in its column `point`, or else at the point of its code."""
    spelled = {folded(point): point for point in table.points}
    rows, points = [], []
    if file:
        file.use("point")
        rows = read_bins(file, capacity)
        for row in rows:
            name = row.cells["point"] or row.code
            if folded(name) not in spelled:
                pairs = lookalikes([name], table.points)
                known = f"it has {pairs[0][1] if pairs else table.points[-1]!r}"
                cause = f"{path} has no distances for {name!r}; {known}"
                raise InputError(cause, file.path, row.line)
            points.append(spelled[folded(name)])
    start = _depot(table.points, points, depot, path)
    if not file:
        points = [point for point in table.points if point != start]
        rows = [BinRow(0, point, None, capacity, {}) for point in points]
    room = _capacity_by_location(rows, points)
    index = {point: number for number, point in enumerate(table.points)}
    kept = [index[point] for point in (start, *room)]
    capacities = [min(count, MAX_CAPACITY) for count in room.values()]
    with reported_at(path):
        return rows, MatrixLayout(list(room), table.matrix[np.ix_(kept, kept)], capacities), points


def _depot(points: list[str], with_bins: list[str], named: str | None, path: FilePath) -> str:
    """The point that the user named, or else the only one without a bin, or else `depot`."""
    spare = sorted(set(points) - set(with_bins))
    if named is None and with_bins and len(spare) == 1:
        return spare[0]
    for point in points:
        if folded(point) == folded((named or DEPOT).strip()):
            return point
    raise InputError(
        f"has no point called {named or DEPOT!r}; name the one at which tours start with --depot, "
        f"such as {(spare or points)[0]!r}",
        path,
    )


def _capacity_by_location(rows: Sequence[BinRow], locations: Sequence[Any]) -> Counter[Any]:
    room: Counter[Any] = Counter()
    for row, location in zip(rows, locations, strict=True):
        room[location] += row.capacity
    return room
