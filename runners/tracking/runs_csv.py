"""Reading and writing `runs.csv`, which has a row for each run."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from slaprp import InputError
from slaprp.formats.tables.cells import escape, unescape
from slaprp.formats.text import read_text, write_text

from .record import FIELDS, Record, as_text

VERSION = "1"
COLUMNS = (*FIELDS[:3], "method", *FIELDS[3:], "format_version")
MAX_BYTES = 500_000_000


def write(records: Iterable[Record], path: Path) -> None:
    """Sorted, so that a file under version control changes only where runs were added."""
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
    writer.writeheader()
    ordered = sorted(records, key=lambda r: (r.instance, r.policy, r.method, r.started, r.record))
    for record in ordered:
        cells = {name: escape(value) for name, value in as_text(record).items()}
        writer.writerow({**cells, "format_version": VERSION})
    write_text(path, text.getvalue())


def read(path: Path) -> list[Record]:
    text = read_text(path, MAX_BYTES)
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True)
    rows = (row for row in reader if any(map(str.strip, row)))
    usual_limit = csv.field_size_limit(MAX_BYTES)  # the limit holds for the whole process
    try:
        header = [re.sub("[ -]", "_", name.strip().lower()) for name in next(rows, [])]
        if missing := {"instance", "policy", "solver", "status"} - set(header):
            raise InputError(f"the header has no column {min(missing)!r}")
        return [_record(header, row) for row in rows]
    except (InputError, csv.Error) as error:
        raise InputError(str(error), path, max(1, reader.line_num)) from None
    finally:
        csv.field_size_limit(usual_limit)


def _record(header: list[str], row: list[str]) -> Record:
    if len(row) < len(header) or any(row[len(header) :]):
        raise InputError(f"the row has {len(row)} cells, and the header {len(header)}")
    fields = {name: unescape(cell.strip()) for name, cell in zip(header, row, strict=False)}
    if (version := fields.get("format_version") or VERSION).removesuffix(".0") != VERSION:
        raise InputError(f"the run has format version {version}, and this slaprp reads {VERSION}")
    return Record.parse(fields)
