"""The cells of a table of distances, in any of its shapes: a square, or a row for each pair."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, pairwise

from slaprp.errors import InputError
from slaprp.formats.tables import delimited, headings
from slaprp.formats.tables.cells import folded
from slaprp.formats.tables.numbers import is_number
from slaprp.formats.tables.options import TableFile
from slaprp.formats.tables.table import (
    HEADER_WITHIN,
    InputTable,
    SourceFile,
    listed,
    only_table,
    read_tables,
)
from slaprp.formats.tables.warehouse.file import WarehouseFile, for_this_file

PAIR_ROLES = ("from", "to", "distance")

Entry = tuple[int, str, str, str]  # a line, two points and the cell with their distance


def open_distances(given: TableFile) -> tuple[Iterator[Entry], SourceFile, list[str]]:
    """The entries, the columns that they come from, and notices. Points may have any names."""
    widest: list[str] = []
    for delimiter in [given.delimiter] if given.delimiter else delimited.DELIMITERS:
        try:
            tables = read_tables(given.path, None, given.encoding, delimiter, given.sheet)
            table = only_table(list(islice(tables, 2)), given.path)
        except InputError as error:
            raise for_this_file(error, given) from None
        top: list[delimited.Row] = []
        with suppress(InputError):  # the quotation marks do not fit this delimiter
            top += islice(table.rows(), HEADER_WITHIN)
        for (line, cells), (_, below) in pairwise(top):
            table.header_line, table.header = line, cells
            widest = max(widest, cells, key=len)
            if all(headings.find(cells, role, given.heading(cells, role)) for role in PAIR_ROLES):
                file = WarehouseFile(table, given)
                file.require(*PAIR_ROLES)
                entries = ((n, row["from"], row["to"], row["distance"]) for n, row in file.rows())
                return entries, file.source, table.notices
            if square := _square_entries(table, below):
                if given.where or given.columns:
                    raise table.error("is a square table, which has no columns to name or test")
                return square, SourceFile(str(given.path), ()), table.notices
    raise InputError(
        "is no table of distances: it needs the same names across its header and down its first "
        f"column, or the columns from, to and distance, and has {listed(widest, 6) or 'nothing'}; "
        "--from-column, --to-column and --distance-column name those",
        given.path,
    )


def _square_entries(table: InputTable, below: list[str]) -> Iterator[Entry] | None:
    """The entries of a square table, or `None` if the header and the row below it make none."""
    header, first = ([table.text(cell) for cell in row] for row in (table.header, below))
    filled = [column for column, cell in enumerate(header) if cell]
    if len(filled) < 2 or all(map(_is_pair, (header, first))):
        return None
    width = filled[-1] - filled[0] + 1
    if all(is_number(cell) or not cell for cell in first if cell != "-"):
        rows = [row for _, row in _body(table)]
        # The first cell of a row is a distance if it stands under a name, on as many rows.
        if len(rows) == width == len(filled) and len(first) <= len(header):
            diagonal = {row[n].strip() for row, n in zip(rows, filled, strict=True) if row[n:]}
            if len(diagonal) == 1 and not any(first[: filled[0]]):
                table.notices.append(
                    f"The rows of {table.path} have no names, and follow its columns."
                )
                return _entries(table, None, [header[n] for n in filled])
        if _is_bare_square(header, rows):
            raise table.error(
                "has distances, but the names of its points are missing; add them as a first row "
                "and a first column, and leave the cell in the corner empty"
            )
    names = list(map(folded, header))
    for column, cell in enumerate(first[: len(names)]):
        # Points may be numbered, but only the first cell of a row can then be its name.
        if not cell or (is_number(cell) and any(first[:column])):
            continue
        if column == 0 and len(first) == len(header) + 1 and folded(cell) == names[0]:
            return _entries(replace(table, header=["", *table.header]), 0)  # no cell in the corner
        others = set(names[:column] + names[column + 1 :]) - {""}
        if len(others) > 1 and folded(cell) in others:
            return _entries(table, column)
    if all(map(is_number, filter(None, header[1:] + first[1:]))) and not is_number(header[0]):
        rows = [header, *(row for _, row in _body(table))]
        if len(rows) == filled[-1] and all(row[0].strip() for row in rows):
            table.notices.append(f"The columns of {table.path} have no names, and follow its rows.")
            header = ["", *(row[0] for row in rows)]
            return _entries(replace(table, header=header, header_line=table.header_line - 1), 0)
    return None


def _is_pair(cells: list[str]) -> bool:
    """Whether a row has two names and a distance."""
    return len(cells) == 3 and any(map(str.isalpha, cells[1])) and is_number(cells[2])


def _is_bare_square(first: list[str], rows: list[list[str]]) -> bool:
    """Whether a row and the rows below it are a square of distances without any names."""
    start = next(column for column, cell in enumerate(first) if cell)
    cells = [cell for cell in first[start:] if cell]
    if not all(map(is_number, cells)):
        return False
    # With an empty diagonal the first row looks like numbered points, unless it has fractions.
    has_fractions = any(re.search("[.,]0*[1-9]", cell) for cell in cells)
    has_empty_diagonal = len(rows) == len(cells) and not "".join(rows[0][start : start + 1]).strip()
    return len(rows) + 1 == len(cells) or (has_fractions and has_empty_diagonal)


def _body(table: InputTable) -> Iterator[delimited.Row]:
    """The rows below the header. Unlike in other tables, a row of numbers may equal the header."""
    for line, cells in table.rows():
        if line > table.header_line and not delimited.DIVIDER.fullmatch("".join(cells)):
            yield line, cells


def _entries(
    table: InputTable, name_column: int | None, row_names: Sequence[str] = ()
) -> Iterator[Entry]:
    """The entries of a square whose rows have their names in a column, or else `row_names`."""
    code, top = table.unescaped_code, table.header_line
    end_points = {n: code(cell, top) for n, cell in enumerate(table.header) if n != name_column}
    known = {folded(end) for end in end_points.values()}
    for number, (line, cells) in enumerate(table.body()):
        start = code(row_names[number] if name_column is None else cells[name_column], line)
        if folded(start) not in known:
            raise table.error(f"the header has no column for the point {start!r}", line)
        for column, end in end_points.items():
            if (cell := table.text(cells[column])) or end:
                yield line, start, end, cell
