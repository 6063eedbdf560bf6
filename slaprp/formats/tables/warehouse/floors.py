"""A `Floor` from a list of bins, a table of distances, or both; and the same as files again."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from slaprp.bins import Bin
from slaprp.core.files import FilePath
from slaprp.errors import InputError, whole_number
from slaprp.formats.tables.found import Source
from slaprp.formats.tables.plans import write_rows
from slaprp.formats.tables.warehouse import grid
from slaprp.formats.tables.warehouse.bins import BinRow, open_bins, read_bins
from slaprp.formats.tables.warehouse.codes import folded, lookalikes
from slaprp.formats.tables.warehouse.distances import Distances, read_distances
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.formats.tables.warehouse.grid import POSITIONS
from slaprp.formats.tables.warehouse.sheet import Sheet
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
        distances: A table of distances, for a floor that is no grid. Without `locations`, each of
            its points is a bin.
        capacity: How many SKUs a bin holds that states no capacity.
        cross_aisle_after: The labels of the bays that have a cross aisle behind them.
        depot: The point of `distances` at which tours start, if it is not called `depot`.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        skip_incomplete: Whether to leave out rows without a code, an aisle or a bay, such as docks.
        **fields: Arguments of `Layout`, such as `blocks`. A `depot_aisle` that is text is a label.
    """
    whole_number("capacity", capacity, 1, MAX_CAPACITY)
    sheet = None if locations is None else open_bins(locations, encoding)
    layout: AnyLayout
    where: Sequence[Location]
    if distances is not None:
        if given := [*fields, *["cross_aisle_after"] * bool(cross_aisle_after)]:
            raise InputError(f"{given[0]} describes aisles, which a table of distances replaces")
        table = read_distances(distances, encoding)
        rows, layout, where = _on_matrix(sheet, table, distances, capacity, depot)
        sources, notices = [Source(str(distances), ())], table.notices
    elif sheet is None or depot is not None:
        raise InputError(
            "a named depot needs distances" if sheet else "give locations or distances"
        )
    else:
        rows, layout, where = _in_aisles(
            sheet, capacity, fields, cross_aisle_after, skip_incomplete
        )
        sources, notices = [], []
    bins = {r.code: Bin(r.code, at, r.zone, r.capacity) for r, at in zip(rows, where, strict=True)}
    labels = {row.code: (row.cells["aisle"], row.cells["bay"]) for row in rows if row.cells}
    if sheet:
        sources, notices = [sheet.source, *sources], sheet.notices + notices
    return Floor(layout, bins, labels, tuple(sources), tuple(notices))


def write_bins(floor: Floor, path: FilePath) -> None:
    """With each bin's location in the layout, so that reading them back needs no flags."""
    placed = POSITIONS if floor.layout.has_aisles else ("point",)
    rows = [
        (
            code,
            *floor.aisle_and_bay(code),
            zone or "",
            capacity,
            *([at] if placed[1:] == () else at),
        )
        for code, at, zone, capacity in floor.bins.values()
    ]
    write_rows(path, [("location", "aisle", "bay", "zone", "capacity", *placed), *rows])


def write_distances(layout: MatrixLayout, path: FilePath) -> None:
    """The depot comes first, under a name that no point has."""
    taken, depot = {folded(name) for name in layout.locations}, DEPOT
    while depot in taken:
        depot += "_"
    names = depot, *layout.locations
    rows = ((name, *row) for name, row in zip(names, layout.distances.tolist(), strict=True))
    write_rows(path, [("", *names), *rows])


def _in_aisles(
    sheet: Sheet,
    capacity: int,
    fields: dict[str, Any],
    cross_aisles: Sequence[str],
    skip_incomplete: bool,
) -> tuple[list[BinRow], Layout, Sequence[Location]]:
    sheet.require("aisle", "bay")
    stated = {"aisles", "bays"} <= fields.keys() and all(map(sheet.use, POSITIONS))
    sheet.use("block")
    rows = read_bins(sheet, capacity, ("location", "aisle", "bay") if skip_incomplete else ())
    if stated:
        layout, where = grid.as_stated(sheet, rows, fields)
    else:
        layout, where = grid.place(sheet, rows, fields, cross_aisles)
    most = max(_held(rows, where).values())
    return rows, replace(layout, capacity=min(most, MAX_CAPACITY)), where


def _on_matrix(
    sheet: Sheet | None, table: Distances, path: FilePath, capacity: int, depot: str | None
) -> tuple[list[BinRow], MatrixLayout, Sequence[Location]]:
    """A bin stands at the point that its column `point` names, or else at that of its own code."""
    spelled = {folded(point): point for point in table.points}
    rows, where = [], []
    if sheet:
        sheet.use("point")
        rows = read_bins(sheet, capacity)
        for row in rows:
            name = row.cells["point"] or row.code
            if folded(name) not in spelled:
                pairs = lookalikes([name], table.points)
                known = f"it has {pairs[0][1] if pairs else table.points[-1]!r}"
                cause = f"{path} has no distances for {name!r}; {known}"
                raise InputError(cause, sheet.path, row.line)
            where.append(spelled[folded(name)])
    start = _depot(table.points, where, depot, path)
    if not sheet:
        where = [point for point in table.points if point != start]
        rows = [BinRow(0, point, None, capacity, {}) for point in where]
    held = _held(rows, where)
    index = {point: number for number, point in enumerate(table.points)}
    order = [index[point] for point in (start, *held)]
    capacities = [min(count, MAX_CAPACITY) for count in held.values()]
    try:
        return rows, MatrixLayout(list(held), table.matrix[np.ix_(order, order)], capacities), where
    except InputError as error:
        raise InputError(error.cause, path) from None


def _depot(points: list[str], with_bins: list[str], named: str | None, path: FilePath) -> str:
    """The one that is named or, failing that, the only point without a bin."""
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


def _held(rows: Sequence[BinRow], where: Sequence[Any]) -> Counter[Any]:
    held: Counter[Any] = Counter()
    for row, location in zip(rows, where, strict=True):
        held[location] += row.capacity
    return held
