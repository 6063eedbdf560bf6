"""The columns that a list of bins may have for labour: `level`, `volume` and `max_weight`."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from slaprp.errors import InputError
from slaprp.formats.tables.cells import folded
from slaprp.formats.tables.numbers import UNKNOWN, NumberParser
from slaprp.formats.tables.warehouse.articles import MAX_MEASURE
from slaprp.formats.tables.warehouse.file import WarehouseFile
from slaprp.formats.tables.warehouse.grid import BinRow

DETAILS = ("level", "volume", "max_weight")
# The units that a heading may name, in litres or in kilograms.
UNITS = {"m3": 1e3, "cbm": 1e3, "dm3": 1.0, "l": 1.0, "cm3": 1e-3, "ccm": 1e-3, "ml": 1e-3}
UNITS |= {"ft3": 28.316846592, "cuft": 28.316846592, "in3": 0.016387064}
UNITS |= {"t": 1e3, "kg": 1.0, "g": 1e-3, "lb": 0.45359237, "lbs": 0.45359237, "oz": 0.028349523}


def read_details(
    file: WarehouseFile, rows: Sequence[BinRow], needed: Collection[str]
) -> dict[int, dict[str, Any]]:
    """By line, the details of each bin. A fault in a column is refused only if the column is
    `needed` or the user has named it. Otherwise that column is left unread, with a notice."""
    details: dict[int, dict[str, Any]] = {row.line: {} for row in rows}
    for role in DETAILS:
        try:
            values = _read_column(file, role, rows, role in needed)
        except InputError as error:
            if role in needed or file.is_named(role):
                raise
            file.notices.append(f"The bins' {role.replace('_', ' ')} was not read: {error}")
            file.chosen.pop(role, None)
        else:
            for line, value in values.items():
                details[line][role] = value
    return details


def conversion(heading: str, to_heading: str) -> float:
    """The factor from the unit in one heading to that in another, or 1 if either has none."""
    words = (re.findall("[a-z]+3?", folded(one))[-1:] or [""] for one in (heading, to_heading))
    source, target = (UNITS.get(last) for (last,) in words)
    return source / target if source and target else 1.0


def _read_column(
    file: WarehouseFile, role: str, rows: Sequence[BinRow], is_needed: bool
) -> Mapping[int, str | float]:
    if role == "level" and is_needed:
        file.require(role)
    if not file.use(role):
        return {}
    table, column, lines = file.table, file.chosen[role], {row.line for row in rows}
    cells = {n: table.unescaped_code(row[column], n) for n, row in table.body() if n in lines}
    known = {line: cell for line, cell in cells.items() if not UNKNOWN.fullmatch(cell.rstrip("-"))}
    if role == "level":
        for row in (row for row in rows if is_needed and row.capacity and row.line not in known):
            raise table.error(
                f"bin {row.code!r} has nothing under {file.heading(role)!r}", row.line
            )
        return known
    parser = NumberParser(file.path, role.removeprefix("max_"), MAX_MEASURE)
    # Systems write 0 for a size that nobody has entered.
    sizes = {line: size for line, cell in known.items() if (size := parser.parse(cell, line))}
    parser.check_decimal_mark()
    if is_needed and (unsized := [row for row in rows if row.capacity and row.line not in sizes]):
        file.notices.append(
            f"Bins of {file.path} with 0 or nothing under {file.heading(role)!r} "
            f"({len(unsized):,}, such as {unsized[0].code!r}) have no such limit."
        )
    return sizes
