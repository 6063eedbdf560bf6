"""Reading a `Floor` from a list of bins, a table of distances or both, and writing them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import median
from typing import Any

import numpy as np

from slaprp.bins import Bin
from slaprp.core.files import FilePath
from slaprp.errors import InputError, reported_at, whole_number
from slaprp.formats.tables.cells import folded, parse_whole
from slaprp.formats.tables.headings import plain
from slaprp.formats.tables.table import SourceFile
from slaprp.formats.tables.warehouse.codes import lookalikes
from slaprp.formats.tables.warehouse.distances import DistanceTable, read_distances
from slaprp.formats.tables.warehouse.file import WarehouseFile, open_file
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.formats.tables.warehouse.grid import POSITION_ROLES, BinRow, Grid
from slaprp.formats.tables.writing import write_rows
from slaprp.layout import MAX_CAPACITY, AnyLayout, Location, MatrixLayout

DEPOT = "depot"
MAX_BINS = 500_000
MAX_PLAUSIBLE_CAPACITY = 25  # a median above this probably counts pieces or kilograms, not SKUs

YES = {"yes", "y", "true", "t", "1", "x", "ja", "j", "wahr", "oui", "si"}
NO = {"no", "n", "false", "f", "0", "nein", "falsch", "non"}
OPEN = {"active", "ok", "open", "available", "enabled", "normal", "unblocked", "free", "empty"}
OPEN |= {"occupied", "full", "used", "inuse"}
BLOCKED = {"blocked", "locked", "inactive", "disabled", "damaged", "closed", "hold", "onhold"}
BLOCKED |= {"unavailable", "outofservice", "gesperrt"}
# For each kind of column, the words that leave a bin open and those that block it.
STATES = {
    "blocked": (NO | OPEN, YES | BLOCKED),
    "active": (YES | OPEN, NO | BLOCKED),
    "status": (OPEN, BLOCKED),
}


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
    file = None if locations is None else _open_bins(locations, encoding)
    layout: AnyLayout
    where: Sequence[Location]
    if distances is not None:
        if given := [*fields, *["cross_aisle_after"] * bool(cross_aisle_after)]:
            raise InputError(f"{given[0]} describes aisles, which a table of distances replaces")
        table = read_distances(distances, encoding)
        rows, layout, where = _on_matrix(file, table, capacity, depot)
        sources, notices = [SourceFile(str(distances), ())], table.notices
    elif file is None or depot is not None:
        raise InputError("a named depot needs distances" if file else "give locations or distances")
    else:
        file.require("aisle", "bay")
        stated = {"aisles", "bays"} <= fields.keys() and all(map(file.use, POSITION_ROLES))
        file.use("block")
        rows = _read_bins(file, capacity, skip_incomplete)
        grid = Grid(file, rows, fields)
        layout, where = grid.as_stated() if stated else grid.from_labels(cross_aisle_after)
        layout = replace(layout, capacity=max(_capacity_by_location(rows, where).values()))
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


def _on_matrix(
    file: WarehouseFile | None, table: DistanceTable, capacity: int, depot: str | None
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
                pairs = lookalikes([name], table.points)
                known = f"it has {pairs[0][1] if pairs else table.points[-1]!r}"
                cause = f"{table.path} has no distances for {name!r}; {known}"
                raise InputError(cause, file.path, row.line)
            points.append(spelled[folded(name)])
    start = _depot(table.points, points, depot, table.path)
    if not file:
        points = [point for point in table.points if point != start]
        rows = [BinRow(0, point, None, capacity, {}) for point in points]
    room = _capacity_by_location(rows, points)
    index = {point: number for number, point in enumerate(table.points)}
    kept = [index[point] for point in (start, *room)]
    matrix = table.matrix[np.ix_(kept, kept)]
    with reported_at(table.path):
        return rows, MatrixLayout(list(room), matrix, list(room.values())), points


def _depot(points: list[str], with_bins: list[str], named: str | None, path: FilePath) -> str:
    """The point that the user named, or else the only one without a bin, or else `depot`."""
    spare = sorted(set(points) - set(with_bins))
    if named is None and with_bins and len(spare) == 1:
        return spare[0]
    for point in points:
        if folded(point) == folded((named or DEPOT).strip()):
            return point
    remedy = f"name the one at which tours start with --depot, such as {(spare or points)[0]!r}"
    raise InputError(f"has no point called {named or DEPOT!r}; {remedy}", path)


def _capacity_by_location(rows: Sequence[BinRow], locations: Sequence[Any]) -> Counter[Any]:
    room: Counter[Any] = Counter()
    for row, location in zip(rows, locations, strict=True):
        room[location] = min(room[location] + row.capacity, MAX_CAPACITY)
    return room


def _open_bins(path: FilePath, encoding: str | None) -> WarehouseFile:
    role_sets = ("aisle", "bay"), ("location",), ("code",)
    file = open_file(path, encoding, "the columns location, aisle and bay", *role_sets)
    columns = file.candidates("location") or file.candidates("code")
    # Some systems say "location" for the whole building, beside a column of bins.
    samples = {column: file.sample(column) for column in columns}
    distinct = [column for column, texts in samples.items() if 2 * len(set(texts)) > len(texts)]
    file.use("location", distinct or columns)
    file.require("location")
    for role in ("aisle", "bay", "zone", "capacity", *STATES):
        file.use(role)
    return file


def _read_bins(file: WarehouseFile, default: int, skip_incomplete: bool = False) -> list[BinRow]:
    """The checked rows. `default` is the capacity of a bin whose row states none."""
    bins: dict[str, BinRow] = {}
    zones: dict[str, str] = {}  # one spelling for names that differ only in case
    incomplete = 0
    # Where bins are ticked as active, one without a tick is not.
    ticked = "active" in file.chosen and all(plain(c["active"]) not in NO for _, c in file.rows())
    ticked = ticked and any(cells["active"] for _, cells in file.rows())
    for line, cells in file.rows():
        if skip_incomplete and not (cells["location"] and cells["aisle"] and cells["bay"]):
            incomplete += 1
            continue
        code, zone = cells["location"], cells["zone"]
        with reported_at(file.path, line):
            if not code:
                raise InputError("has no location code")
            if code in bins:
                raise InputError(f"bin {code!r} is on line {bins[code].line} already")
            if len(bins) == MAX_BINS:
                raise InputError(f"has more than the limit of {MAX_BINS:,} bins")
            blocked = _is_blocked(cells) or (ticked and not cells["active"])
            capacity = 0 if blocked else _capacity(cells["capacity"], default)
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
            "capacity counts pieces or weight, rename that column."
        )
    return list(bins.values())


def _capacity(cell: str, default: int) -> int:
    capacity = parse_whole(cell) if cell else default
    if capacity is None or capacity > MAX_CAPACITY:
        expected = f"a whole number of SKUs from 0 to {MAX_CAPACITY:,}"
        raise InputError(f"the capacity {cell!r} is not {expected}")
    return capacity


def _is_blocked(cells: Mapping[str, str]) -> bool:
    blocked = False
    for role, (opening, blocking) in STATES.items():
        number = parse_whole(cells[role])
        word = plain(cells[role]) if number is None else str(number)
        if cells[role] not in ("", "-") and word not in opening and word not in blocking:
            words = "'open' or 'blocked'" if role == "status" else "'yes' or 'no'"
            raise InputError(
                f"it is not clear if {cells[role]!r} under {role!r} blocks the bin; "
                f"write {words}, or rename the column"
            )
        blocked |= word in blocking
    return blocked
