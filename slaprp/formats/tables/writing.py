"""Writing tables as CSV or xlsx: a plan, or rows of any kind."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables import workbook
from slaprp.formats.tables.cells import escape
from slaprp.formats.text import write_text
from slaprp.layout import Location


def write_plan(assignment: Mapping[str, Location], path: FilePath) -> None:
    """Write a plan as the columns `sku`, `aisle` and `bay`, sorted by location.

    Args:
        assignment: Each SKU's `(aisle, bay)`.
        path: The file to create or replace: a workbook if its name ends in `.xlsx`, else CSV.
    """
    if any(isinstance(location, str) for location in assignment.values()):
        raise InputError("a plan file has aisles and bays; for named locations use write_result")
    by_location = sorted(assignment.items(), key=lambda item: item[::-1])
    rows = [(sku, *location) for sku, location in by_location]
    write_rows(path, [("sku", "aisle", "bay"), *rows])


def write_rows(path: FilePath, rows: Iterable[Sequence[str | float]]) -> None:
    if Path(path).suffix.lower() == ".xlsx":
        workbook.write(path, {"plan": rows})
        return
    text = io.StringIO()
    plain = csv.writer(text, lineterminator="\n")
    quoted = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        # Where Excel splits at semicolons, quotes keep the rest of a code from becoming a cell.
        writer = quoted if any(isinstance(cell, str) and ";" in cell for cell in row) else plain
        writer.writerow(escape(cell) if isinstance(cell, str) else cell for cell in row)
    write_text(path, text.getvalue())
