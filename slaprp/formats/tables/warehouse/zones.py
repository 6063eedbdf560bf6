"""The zones that SKUs are limited to."""

import re
from collections.abc import Container, Mapping, Sequence

from slaprp.core.files import FilePath
from slaprp.errors import InputError, did_you_mean
from slaprp.formats.tables.cells import folded
from slaprp.formats.tables.options import TableFile
from slaprp.formats.tables.table import SourceFile, listed
from slaprp.formats.tables.warehouse.codes import SkuReader, Spelling
from slaprp.formats.tables.warehouse.file import open_file
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.formats.tables.writing import write_rows

ANY_ZONE = ("", "any", "*")


class ZoneLimits(dict[str, list[str]]):
    """The zones of each limited SKU. `listed` has all the file's SKUs, limited or not."""

    listed: Sequence[str] = ()
    notices: Sequence[str] = ()
    sources: Sequence[SourceFile] = ()


def read_zones(
    path: FilePath | TableFile,
    floor: Floor,
    encoding: str | None = None,
    spelling: Spelling = str,
    *,
    skus: Container[str] | None = None,
) -> ZoneLimits:
    """Read the zones that SKUs may be stored in, as the argument `zones` of `plan` takes them.

    Args:
        path: A table with the columns `sku` and `zone`. A SKU with several zones has a row for
            each, or all of them in one cell, as in `cold; dry`.
        floor: The bins, which have the zones.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        spelling: Gives the SKU that a code in the file means, as `Orders.spelling` does.
        skus: The SKUs of the orders. They tell which of several columns has the codes.
    """
    given = TableFile.of(path, encoding, "zones")
    if not floor.zones:
        raise InputError("limits SKUs to zones, but no bin has one; see --locations", given.path)
    file = open_file(given, "the columns sku and zone", ("sku", "zone"))
    reader = SkuReader(file, spelling, skus)
    file.require("zone")
    known, by_sku = {folded(zone): zone for zone in floor.zones}, dict[str, list[str]]()
    for line, cells in file.rows():
        sku, cell = reader.read(cells)[0], cells["zone"]
        if not sku:  # such as an empty bin in a list of stock
            continue
        zones = by_sku.setdefault(sku, [])
        for name in [cell] if folded(cell) in known else re.split(r"\s*[;,|/+]\s*", cell):
            if (zone := known.get(folded(name))) is None and folded(name) not in ANY_ZONE:
                cause = f"SKU {sku!r} is limited to zone {name!r}, which no bin has"
                hint = f"{did_you_mean(name, floor.zones)}; the zones are {listed(floor.zones)}"
                raise InputError(cause + hint, file.path, line)
            if zone and zone not in zones:
                zones.append(zone)
    if not by_sku:
        raise file.table.error("has no SKUs below its header")
    limits = ZoneLimits({sku: zones for sku, zones in by_sku.items() if zones})
    limits.listed, limits.notices, limits.sources = list(by_sku), file.notices, [file.source]
    return limits


def write_zones(limits: Mapping[str, Sequence[str]], path: FilePath) -> None:
    rows = [(sku, zone) for sku, zones in limits.items() for zone in zones]
    write_rows(path, [("sku", "zone"), *rows])
