"""Reading and writing `runs.csv`, which has a row for each run."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from slaprp.errors import InputError, counted
from slaprp.formats.tables.cells import escape, unescape
from slaprp.formats.text import read_text, write_text

from .record import FIELDS, Record, as_text

VERSION = "1"
STORED = tuple(name for name in FIELDS if name != "extra")  # which becomes the user's columns
COLUMNS = (*STORED[:3], "method", *STORED[3:], "format_version")
MAX_BYTES = 500_000_000


def write(records: Iterable[Record], path: Path, extra_columns: Iterable[str] = ()) -> None:
    """Sorted, so that a file under version control changes only where runs were added. The user's
    columns come last; `extra_columns` are written even if they are empty."""
    ordered = sorted(records, key=lambda r: (r.instance, r.policy, r.method, r.started, r.record))
    added = dict.fromkeys([*extra_columns, *(name for r in ordered for name in r.extra_cells)])
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*COLUMNS, *map(escape, added)])
    for record in ordered:
        ours, theirs = as_text(record) | {"format_version": VERSION}, record.extra_cells
        cells = [*(ours[name] for name in COLUMNS), *(theirs.get(name, "") for name in added)]
        writer.writerow(map(escape, cells))
    write_text(path, text.getvalue())


def read(path: Path) -> list[Record]:
    return read_with_extra_columns(path)[0]


def read_with_extra_columns(path: Path) -> tuple[list[Record], list[str]]:
    """The runs, and the headings of the columns that the user has added."""
    text = read_text(path, MAX_BYTES)
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True)
    rows = ([unescape(c.strip()) for c in row] for row in reader if any(map(str.strip, row)))
    usual_limit = csv.field_size_limit(MAX_BYTES)  # the limit holds for the whole process
    try:
        written = next(rows, [])
        header = _header(written)
        if missing := {"instance", "policy", "solver", "status"} - set(header):
            raise InputError(f"the header has no column {min(missing)!r}")
        added = [name for name in header if name not in COLUMNS]
        return [_record(header, row) for row in rows], [name for name in added if name in written]
    except (InputError, csv.Error) as error:
        raise InputError(str(error), path, max(1, reader.line_num)) from None
    finally:
        csv.field_size_limit(usual_limit)


def _header(written: list[str]) -> list[str]:
    """Our columns under our spelling, and the user's under theirs. A user's column without a
    heading of its own gets its number."""
    header: list[str] = []
    for number, heading in enumerate(written, 1):
        if (plain := re.sub("[ -]", "_", heading.lower())) in COLUMNS:
            header.append(plain)
        else:
            is_distinct = heading and heading not in header
            header.append(heading if is_distinct else f"{heading or 'column'} {number}")
    return header


def _record(header: list[str], row: list[str]) -> Record:
    if len(row) < len(header) or any(row[len(header) :]):
        raise InputError(f"the row has {counted(len(row), 'cell')}, and the header {len(header)}")
    cells = dict(zip(header, row, strict=False))
    fields = {name: cells.pop(name) for name in COLUMNS if name in cells}
    if (version := fields.get("format_version") or VERSION).removesuffix(".0") != VERSION:
        raise InputError(f"the run has format version {version}, and this slaprp reads {VERSION}")
    return Record.parse(fields).with_extra_cells(cells)
