"""The zones that SKUs are limited to."""

import re
from collections.abc import Callable, Mapping, Sequence

from slaprp.core.files import FilePath
from slaprp.errors import InputError, did_you_mean
from slaprp.formats.tables.found import Source
from slaprp.formats.tables.plans import write_rows
from slaprp.formats.tables.table import listed
from slaprp.formats.tables.warehouse.codes import folded
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.formats.tables.warehouse.sheet import open_sheet

ANY = ("", "any", "*")


class Limits(dict[str, list[str]]):
    """The zones of each SKU that is limited. `listed` also has those that may be anywhere."""

    listed: Sequence[str] = ()
    notices: Sequence[str] = ()
    sources: Sequence[Source] = ()


def read_zones(
    path: FilePath, floor: Floor, encoding: str | None = None, spelling: Callable[[str], str] = str
) -> Limits:
    """Read the zones that SKUs may be stored in, as the argument `zones` of `plan` takes them.

    Args:
        path: A table with the columns `sku` and `zone`. A SKU with several zones has a row for
            each, or them all in one cell, as in `cold; dry`.
        floor: The bins, which have the zones.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        spelling: Gives the SKU that a code in the file means, as `Orders.spelling` does.
    """
    if not floor.zones:
        raise InputError("limits SKUs to zones, but no bin has one; see --locations", path)
    sheet = open_sheet(path, encoding, "the columns sku and zone", ("sku", "zone"))
    sheet.require("sku", "zone")
    known, limits = {folded(zone): zone for zone in floor.zones}, Limits()
    for line, cells in sheet.rows():
        sku, cell = spelling(cells["sku"]), cells["zone"]
        if not sku:  # such as an empty bin in a list of stock
            continue
        own = limits.setdefault(sku, [])
        for name in [cell] if folded(cell) in known else re.split(r"\s*[;,|/+]\s*", cell):
            if (zone := known.get(folded(name))) is None and folded(name) not in ANY:
                raise InputError(
                    f"SKU {sku!r} is limited to zone {name!r}, which no bin has"
                    f"{did_you_mean(name, floor.zones)}; the zones are {listed(floor.zones)}",
                    *(path, line),
                )
            if zone and zone not in own:
                own.append(zone)
    if not limits:
        raise sheet.error("has no SKUs below its header")
    limits.listed = list(limits)
    for sku in limits.listed:
        if not limits[sku]:
            del limits[sku]
    limits.notices, limits.sources = sheet.notices, [sheet.source]
    return limits


def write_zones(limits: Mapping[str, Sequence[str]], path: FilePath) -> None:
    write_rows(path, [("sku", "zone"), *((sku, z) for sku, own in limits.items() for z in own)])
