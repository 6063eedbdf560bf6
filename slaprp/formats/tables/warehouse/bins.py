"""The rows of a list of bins, before they are given their locations."""

from collections.abc import Mapping, Sequence
from statistics import median
from typing import NamedTuple

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables.columns import plain
from slaprp.formats.tables.warehouse.codes import folded
from slaprp.formats.tables.warehouse.labels import whole
from slaprp.formats.tables.warehouse.sheet import Sheet, open_sheet
from slaprp.layout import MAX_CAPACITY

MAX_BINS = 500_000
LIKELY_PIECES = 25  # a usual capacity above this probably counts pieces or kilograms, not SKUs

YES = {"yes", "y", "true", "t", "1", "x", "ja", "j", "wahr", "oui", "si"}
NO = {"no", "n", "false", "f", "0", "nein", "falsch", "non"}
OPEN = {"active", "ok", "open", "available", "enabled", "normal", "unblocked", "free", "empty"}
OPEN |= {"occupied", "full", "used", "inuse"}
SHUT = {"blocked", "locked", "inactive", "disabled", "damaged", "closed", "hold", "onhold"}
SHUT |= {"unavailable", "outofservice", "gesperrt"}
# For each kind of column, the words that leave a bin open and those that block it.
STATES = {
    "blocked": (NO | OPEN, YES | SHUT),
    "active": (YES | OPEN, NO | SHUT),
    "status": (OPEN, SHUT),
}


class BinRow(NamedTuple):
    line: int
    code: str
    zone: str | None
    capacity: int  # 0 if it is blocked
    cells: Mapping[str, str]  # by role


def open_bins(path: FilePath, encoding: str | None) -> Sheet:
    headers = ("aisle", "bay"), ("location",), ("code",)
    sheet = open_sheet(path, encoding, "the columns location, aisle and bay", *headers)
    found = sheet.candidates("location") or sheet.candidates("code")
    # Some systems say "location" for the whole building, beside a column of bins.
    distinct = [n for n in found for own in [sheet.sample(n)] if 2 * len(set(own)) > len(own)]
    sheet.use("location", distinct or found)
    sheet.require("location")
    for role in ("aisle", "bay", "zone", "capacity", *STATES):
        sheet.use(role)
    return sheet


def read_bins(sheet: Sheet, capacity: int, needed: Sequence[str] = ()) -> list[BinRow]:
    """`capacity` is for the bins that state none. Rows without all of `needed` are left out."""
    bins: dict[str, BinRow] = {}
    zones: dict[str, str] = {}  # those that differ only in case are one
    incomplete = 0
    # Where bins are ticked as active, one without a tick is not.
    ticked = "active" in sheet.at and all(plain(c["active"]) not in NO for _, c in sheet.rows())
    ticked = ticked and any(cells["active"] for _, cells in sheet.rows())
    for line, cells in sheet.rows():
        if not all(cells[role] for role in needed):
            incomplete += 1
            continue
        code, zone = cells["location"], cells["zone"]
        try:
            if not code:
                raise InputError("has no location code")
            if code in bins:
                raise InputError(f"bin {code!r} is on line {bins[code].line} already")
            if len(bins) == MAX_BINS:
                raise InputError(f"has more than the limit of {MAX_BINS:,} bins")
            blocked = _is_blocked(cells) or (ticked and not cells["active"])
            held = 0 if blocked else _capacity(cells["capacity"], capacity)
        except InputError as error:
            raise InputError(error.cause, sheet.path, line) from None
        bins[code] = BinRow(line, code, zones.setdefault(folded(zone), zone) or None, held, cells)
    if incomplete:
        sheet.notices.append(f"Incomplete rows of {sheet.path} ({incomplete:,}) were left out.")
    if not any(row.capacity for row in bins.values()):
        raise sheet.error("has no bins that are open" if bins else "has no bins below its header")
    if (
        "capacity" in sheet.at
        and (usual := median(b.capacity for b in bins.values())) > LIKELY_PIECES
    ):
        sheet.notices.append(
            f"A usual bin of {sheet.path} is read as holding {usual:,.0f} different SKUs. If its "
            "capacity counts pieces or weight, rename that column."
        )
    return list(bins.values())


def _capacity(cell: str, default: int) -> int:
    capacity = whole(cell) if cell else default
    if capacity is None or capacity > MAX_CAPACITY:
        raise InputError(
            f"the capacity {cell!r} is not a whole number of SKUs from 0 to {MAX_CAPACITY:,}"
        )
    return capacity


def _is_blocked(cells: Mapping[str, str]) -> bool:
    blocked = False
    for role, (opening, blocking) in STATES.items():
        number = whole(cells[role])
        word = plain(cells[role]) if number is None else str(number)
        if cells[role] not in ("", "-") and word not in opening and word not in blocking:
            words = "'open' or 'blocked'" if role == "status" else "'yes' or 'no'"
            raise InputError(
                f"it is not clear if {cells[role]!r} under {role!r} blocks the bin; "
                f"write {words}, or rename the column"
            )
        blocked |= word in blocking
    return blocked
