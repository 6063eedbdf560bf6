"""Reading a `Floor` from a list of bins, a table of distances or both."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import islice
from statistics import median
from typing import Any

import numpy as np

from slaprp.bins import Bin
from slaprp.core.files import FilePath
from slaprp.errors import InputError, reported_at, whole_number
from slaprp.formats.tables.cells import folded, parse_whole
from slaprp.formats.tables.numbers import is_number
from slaprp.formats.tables.options import TableFile
from slaprp.formats.tables.warehouse.bin_columns import open_bins, require_aisles_and_bays
from slaprp.formats.tables.warehouse.bin_details import read_details
from slaprp.formats.tables.warehouse.codes import lookalikes
from slaprp.formats.tables.warehouse.directions import stated_directions, use_direction
from slaprp.formats.tables.warehouse.distances import DistanceTable, checked_walks, read_distances
from slaprp.formats.tables.warehouse.file import Cells, WarehouseFile
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.formats.tables.warehouse.grid import POSITION_ROLES, BinRow, Grid
from slaprp.formats.tables.warehouse.overlaps import warn_of_overlap
from slaprp.formats.tables.warehouse.restrictions import LIMITS_A_BIN, BinStates, warn_of_unread
from slaprp.formats.tables.warehouse.writing import DEPOT
from slaprp.layout import MAX_CAPACITY, AnyLayout, Layout, Location, MatrixLayout

MAX_BINS = 500_000
MAX_PLAUSIBLE_CAPACITY = 25  # a median above this probably counts pieces or kilograms, not SKUs
UNREAD_RESTRICTION = "--blocked-column reads a column that blocks bins, and --zone-column zones."


def read_floor(
    locations: FilePath | TableFile | None = None,
    distances: FilePath | TableFile | None = None,
    *,
    capacity: int = 1,
    cross_aisle_after: Sequence[str] = (),
    depot: str | None = None,
    encoding: str | None = None,
    skip_incomplete: bool = False,
    end: str | None = None,
    needed: Collection[str] = (),
    **fields: Any,
) -> Floor:
    """Read a warehouse's bins. An ambiguous file is refused, with the remedy.

    Args:
        locations: A table with a row for each bin: `location`, `aisle` and `bay`, and perhaps
            `zone`, `capacity`, `blocked`, `direction`, `level`, `volume` and `max_weight`.
        distances: A table of distances, for a floor that is not a grid. Without `locations`, each
            of its points is a bin.
        capacity: How many SKUs a bin holds if its row does not say.
        cross_aisle_after: The labels of the bays that have a cross aisle behind them.
        depot: The point of `distances` at which tours start, if it is not called `depot`.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        skip_incomplete: Whether to leave out rows without a code, an aisle or a bay, such as docks.
        end: The point of `distances` at which tours end, if they do not return to the depot.
        needed: Which of the last three columns matter. A fault in one of those is refused, and any
            other with a fault is left unread, with a notice.
        **fields: Arguments of `Layout`, such as `blocks`. A `depot_aisle` or an `end_aisle` that is
            text is a label.
    """
    whole_number("capacity", capacity, 1, MAX_CAPACITY)
    file = None if locations is None else open_bins(TableFile.of(locations, encoding, "locations"))
    layout: AnyLayout
    where: Sequence[Location]
    if distances is not None:
        if given := [*fields, *["cross_aisle_after"] * bool(cross_aisle_after)]:
            raise InputError(f"{given[0]} describes aisles, which a table of distances replaces")
        table = read_distances(TableFile.of(distances, encoding, "distances"))
        rows, layout, where = _on_matrix(file, table, capacity, depot, end)
        sources, notices = [table.source], table.notices
    elif file is None:
        raise InputError("give locations or distances")
    elif depot is not None or end is not None:
        name = "end" if depot is None else "depot"
        raise InputError(f"a named {name} needs distances; in aisles, give --{name}-aisle")
    else:
        require_aisles_and_bays(file)
        if {"aisles", "bays"} <= fields.keys() and all(map(file.candidates, POSITION_ROLES)):
            file.require(*POSITION_ROLES)
        file.use("block")
        use_direction(file, bool(fields.get("one_way")))
        rows = _read_bins(file, capacity, skip_incomplete)
        layout, where = _on_grid(file, rows, cross_aisle_after, fields)
        sources, notices = [], []
    details = read_details(file, rows, needed) if file else {}
    bins = {
        row.code: Bin(row.code, at, row.zone, row.capacity, **details.get(row.line, {}))
        for row, at in zip(rows, where, strict=True)
    }
    labels = {row.code: (row.cells["aisle"], row.cells["bay"]) for row in rows if row.cells}
    if file:
        warn_of_unread(file, LIMITS_A_BIN, UNREAD_RESTRICTION)
        sources, notices = [file.source, *sources], file.notices + notices
    return Floor(layout, bins, labels, tuple(sources), tuple(notices), end)


def _on_grid(
    file: WarehouseFile,
    rows: list[BinRow],
    cross_aisle_after: Sequence[str],
    fields: dict[str, Any],
) -> tuple[Layout, Sequence[Location]]:
    # A column of directions takes the place of the alternation that `one_way` asks for.
    one_way = fields.pop("one_way", False)
    grid, is_stated = Grid(file, rows, fields), POSITION_ROLES[0] in file.chosen
    if is_stated and cross_aisle_after:
        raise InputError("has its cross aisles already; give the bins with --locations", file.path)
    layout, where = grid.as_stated() if is_stated else grid.from_labels(cross_aisle_after)
    if not is_stated:
        warn_of_overlap(file, rows, where)
    directions = stated_directions(file, rows, [int(at[0]) for at in where], layout.aisles)
    capacity = max(_capacity_by_location(rows, where).values())
    with reported_at(file.path):
        return replace(layout, capacity=capacity, one_way=tuple(directions) or one_way), where


def _on_matrix(
    file: WarehouseFile | None,
    table: DistanceTable,
    capacity: int,
    depot: str | None,
    end: str | None,
) -> tuple[list[BinRow], MatrixLayout, Sequence[Location]]:
    """Each bin stands at the point in its column `point`, or else at the point of its code."""
    spelled = {folded(point): point for point in table.points}
    rows, points = [], []
    if file:
        file.use("point")
        rows = _read_bins(file, capacity)
        for row in rows:
            name = row.cells["point"] or row.code
            if folded(name) not in spelled:
                cause = f"{table.path} has no distances for {name!r}; it has {_like(name, table)!r}"
                raise InputError(cause, file.path, row.line)
            points.append(spelled[folded(name)])
    if end is not None and folded(end.strip()) not in spelled:
        cause = f"has no point called {end!r} for --end; it has {_like(end, table)!r}"
        raise InputError(cause, table.path)
    end = end and spelled[folded(end.strip())]
    start = _depot(table, [*points, *[end] * bool(points)] if end else points, depot)
    if not file:
        points = [point for point in table.points if point not in (start, end)]
        rows = [BinRow(0, point, None, capacity, Cells()) for point in points]
    room = _capacity_by_location(rows, points)
    index = {point: number for number, point in enumerate(table.points)}
    kept = [index[point] for point in room]
    walks = checked_walks(table, index[start], index[end or start], set(kept))
    # In a `MatrixLayout`, row 0 has the walks from the depot, and column 0 those to the end.
    matrix = walks[np.ix_([index[start], *kept], [index[end or start], *kept])]
    matrix[0, 0] = 0
    with reported_at(table.path):
        return rows, MatrixLayout(list(room), matrix, list(room.values())), points


def _like(name: str, table: DistanceTable) -> str:
    """A point to show beside a name that the table lacks."""
    return next((other for _, other in lookalikes([name], table.points)), table.points[-1])


def _depot(table: DistanceTable, taken: list[str], named: str | None) -> str:
    """The point that the user named, or else the only one that is not `taken`, or else `depot`."""
    points = table.points
    spare = sorted(set(points) - set(taken))
    if named is None and taken and len(spare) == 1:
        return spare[0]
    for point in points:
        if folded(point) == folded((named or DEPOT).strip()):
            return point
    remedy = f"name the one at which tours start with --depot, such as {(spare or points)[0]!r}"
    if all(map(is_number, points)):
        remedy += ". If its first row has distances, the names of the points are missing"
    raise InputError(f"has no point called {named or DEPOT!r}; {remedy}", table.path)


def _capacity_by_location(rows: Sequence[BinRow], locations: Sequence[Any]) -> Counter[Any]:
    room: Counter[Any] = Counter()
    for row, location in zip(rows, locations, strict=True):
        room[location] = min(room[location] + row.capacity, MAX_CAPACITY)
    return room


def _read_bins(file: WarehouseFile, default: int, skip_incomplete: bool = False) -> list[BinRow]:
    """The checked rows. `default` is the capacity of a bin whose row states none."""
    bins: dict[str, BinRow] = {}
    zones: dict[str, str] = {}  # one spelling for names that differ only in case
    # Counting rows is far quicker than reading them.
    if not skip_incomplete and (surplus := next(islice(file.table.body(), MAX_BINS, None), None)):
        raise file.table.error(f"has more than the limit of {MAX_BINS:,} bins", surplus[0])
    incomplete, states = 0, BinStates(file)
    for line, cells in file.rows():
        if skip_incomplete and not (cells["location"] and cells["aisle"] and cells["bay"]):
            incomplete += 1
            continue
        code, zone = cells["location"], cells["zone"]
        with reported_at(file.path, line):
            if not code:
                raise InputError("has no location code")
            if code in bins:
                raise InputError(
                    f"bin {code!r} is on line {bins[code].line} already; if a code has several "
                    f"parts, name their columns with {file.flag('location', 'NAME,NAME')}, and if "
                    "the file has several sites, keep one with --where locations:COLUMN=VALUE"
                )
            if len(bins) == MAX_BINS:
                raise InputError(f"has more than the limit of {MAX_BINS:,} bins")
            capacity = 0 if states.is_blocked(cells) else _capacity(cells["capacity"], default)
        zone = zones.setdefault(folded(zone), zone)
        bins[code] = BinRow(line, code, zone or None, capacity, cells)
    if incomplete:
        file.notices.append(f"Incomplete rows of {file.path} ({incomplete:,}) were left out.")
    if not any(row.capacity for row in bins.values()):
        raise file.table.error(f"has no bins {'that are open' if bins else 'below its header'}")
    typical = median(row.capacity for row in bins.values())
    if "capacity" in file.chosen and typical > MAX_PLAUSIBLE_CAPACITY:
        file.notices.append(
            f"A usual bin of {file.path} is read as holding {typical:,.0f} different SKUs. If its "
            "capacity counts pieces or weight, give --capacity-column none."
        )
    return list(bins.values())


def _capacity(cell: str, default: int) -> int:
    capacity = parse_whole(cell) if cell else default
    if capacity is None or capacity > MAX_CAPACITY:
        expected = f"a whole number of SKUs from 0 to {MAX_CAPACITY:,}"
        raise InputError(f"the capacity {cell!r} is not {expected}")
    return capacity
