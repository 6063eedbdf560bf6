"""The rows of a list of bins, before they are given their locations."""

from collections.abc import Mapping, Sequence
from statistics import median
from typing import NamedTuple

from slaprp.core.files import FilePath
from slaprp.errors import InputError, reported_at
from slaprp.formats.tables.cells import folded
from slaprp.formats.tables.headings import plain
from slaprp.formats.tables.warehouse.file import WarehouseFile, open_file
from slaprp.formats.tables.warehouse.labels import parse_whole
from slaprp.layout import MAX_CAPACITY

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


class BinRow(NamedTuple):
    line: int  # of the file
    code: str
    zone: str | None
    capacity: int  # 0 if the bin is blocked
    cells: Mapping[str, str]  # by role


def open_bins(path: FilePath, encoding: str | None) -> WarehouseFile:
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


def read_bins(file: WarehouseFile, default: int, needed: Sequence[str] = ()) -> list[BinRow]:
    """Check the rows, and leave out those that lack a `needed` cell. `default` is a capacity."""
    bins: dict[str, BinRow] = {}
    zones: dict[str, str] = {}  # one spelling for names that differ only in case
    incomplete = 0
    # Where bins are ticked as active, one without a tick is not.
    ticked = "active" in file.chosen and all(plain(c["active"]) not in NO for _, c in file.rows())
    ticked = ticked and any(cells["active"] for _, cells in file.rows())
    for line, cells in file.rows():
        if not all(cells[role] for role in needed):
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
        raise InputError(
            f"the capacity {cell!r} is not a whole number of SKUs from 0 to {MAX_CAPACITY:,}"
        )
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
