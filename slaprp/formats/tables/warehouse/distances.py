"""Walking distances between named points: a square table, or a row for each pair."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables import delimited, headings
from slaprp.formats.tables.cells import folded
from slaprp.formats.tables.table import HEADER_WITHIN, InputTable, only_table, read_tables
from slaprp.layout import MAX_DISTANCE, MAX_MATRIX_LOCATIONS, Floats

NUMBER = re.compile(r"([0-9]{1,12})?(?:([.,])([0-9]{1,20}))?([eE][-+]?[0-9]{1,2})?")
WITH_THOUSANDS = re.compile(r"\d{1,3}([.,'\s])\d{3}(?:\1\d{3})*(?:([.,])\d+)?")
# A detour may be shorter than the direct walk by this share, or by what rounding three distances
# to their last digit can add up to. More would let a slip of the pen shorten many walks.
ROUNDING_SHARE = 0.01

Entry = tuple[int, str, str, str]  # a line, two points and the cell with their distance


class DistanceTable(NamedTuple):
    path: FilePath
    points: list[str]
    matrix: Floats  # from row to column
    notices: list[str]


def read_distances(path: FilePath, encoding: str | None) -> DistanceTable:
    """Read a table of distances. A distance that is given in one direction only holds in both."""
    table, entries = _open(path, encoding)
    index: dict[str, int] = {}
    points: list[str] = []

    def index_of(point: str, line: int) -> int:
        if (position := index.get(folded(point))) is None:
            if not point:
                raise InputError("has a distance without the name of its point", path, line)
            if len(points) > MAX_MATRIX_LOCATIONS:
                cause = f"has more than the limit of {MAX_MATRIX_LOCATIONS:,} points and a depot"
                raise InputError(f"{cause}; let neighbouring bins share a point", path, line)
            position = index[folded(point)] = len(points)
            points.append(point)
        return position

    side, parser = MAX_MATRIX_LOCATIONS + 1, _DistanceParser(path)
    matrix, lines = np.full((side, side), np.nan), np.zeros((side, side), np.int64)
    for line, start, end, cell in entries:
        pair = index_of(start, line), index_of(end, line)
        if lines[pair]:
            cause = f"the distance from {start!r} to {end!r} is on line {lines[pair]} already"
            raise InputError(cause, path, line)
        lines[pair] = line
        if cell not in ("", "-"):
            matrix[pair] = parser.parse(cell, line)
            if pair[0] == pair[1] and matrix[pair]:
                raise InputError(f"the distance from {start!r} to itself is not 0", path, line)
    parser.check_decimal_mark()
    if len(points) < 2:
        raise InputError("has no distances", path)
    matrix, lines = (square[: len(points), : len(points)] for square in (matrix, lines))
    lines = np.where(np.isnan(matrix) & (lines.T > 0), lines.T, lines)
    matrix = np.where(np.isnan(matrix), matrix.T, matrix)
    np.fill_diagonal(matrix, 0)
    for row, column in np.argwhere(np.isnan(matrix))[:1]:
        cause = f"has no distance between {points[row]!r} and {points[column]!r}"
        raise InputError(cause, path, int(lines[row, column]))
    given = DistanceTable(path, points, matrix, table.notices)
    return _without_shortcuts(given, lines, parser.last_digit)


def _without_shortcuts(table: DistanceTable, lines: np.ndarray, last_digit: float) -> DistanceTable:
    """Restore the triangle inequality where rounding broke it, and refuse larger violations."""
    path, points, given, notices = table
    shortest, allowed = given.copy(), given - np.maximum(ROUNDING_SHARE * given, 1.5 * last_digit)
    for via in range(len(points)):
        if (shortcuts := given[:, via, None] + given[via] < allowed).any():
            start, end = np.argwhere(shortcuts)[0]
            raise InputError(
                f"from {points[start]!r} to {points[end]!r} is {given[start, end]:g}, but only "
                f"{given[start, via] + given[via, end]:g} through {points[via]!r}; "
                "each distance must be that of the shortest walk",
                path,
                int(lines[start, end]),
            )
        np.minimum(shortest, shortest[:, via, None] + shortest[via], out=shortest)
    shorter = shortest < given * (1 - 1e-13)
    if (noticeable := shortest < given * (1 - 1e-9)).any():
        notices.append(
            f"Distances in {path} that are longer than a detour ({noticeable.sum():,}, by up to "
            f"{(given - shortest).max():.3g}) were put down to rounding, and shortened."
        )
    return table._replace(matrix=np.where(shorter, shortest, given))


class _DistanceParser:
    """Reads cells with a decimal point or a decimal comma, but not a mixture."""

    def __init__(self, path: FilePath) -> None:
        self._path, self._known = path, dict[str, float]()
        self._marks: dict[str, tuple[str, int]] = {}  # for . and , the first such cell and its line
        self._comma_is_decimal, self.last_digit = False, 1.0

    def parse(self, cell: str, line: int) -> float:
        if cell not in self._known:
            text = _without_thousands_marks(cell)
            parts = NUMBER.fullmatch(text)
            value = float(text.replace(",", ".")) if parts and (parts[1] or parts[3]) else -1
            if not parts or not 0 <= value <= MAX_DISTANCE:
                expected = f"a plain number from 0 to {MAX_DISTANCE:g}"
                raise InputError(f"{cell[:40]!r} is not a distance: {expected}", self._path, line)
            if parts[2]:
                self._marks.setdefault(parts[2], (cell, line))
                self._comma_is_decimal |= not re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text)
                self.last_digit = min(self.last_digit, 10.0 ** -len(parts[3].rstrip("0")))
            self._known[cell] = value
        return self._known[cell]

    def check_decimal_mark(self) -> None:
        if "," in self._marks and ("." in self._marks or not self._comma_is_decimal):
            cell, line = self._marks[","]
            cause = f"the comma in {cell!r} could mark decimals or thousands"
            raise InputError(f"{cause}; write all distances like 1200.5", self._path, line)


def _without_thousands_marks(cell: str) -> str:
    """Without the marks between thousands, where they cannot be taken for a decimal mark."""
    grouped = WITH_THOUSANDS.fullmatch(cell[:40])
    if grouped and (grouped[1] not in ".," or grouped[2] not in (None, grouped[1])):
        return cell.replace(grouped[1], "")
    return cell


def _open(path: FilePath, encoding: str | None) -> tuple[InputTable, Iterator[Entry]]:
    """Try each delimiter until the table has one of the two shapes. Points may have any names."""
    for delimiter in delimited.DELIMITERS:
        table = only_table(list(islice(read_tables(path, None, encoding, delimiter), 2)), path)
        top: list[delimited.Row] = []
        with suppress(InputError):  # the quotation marks do not fit this delimiter
            top += islice(table.rows(), HEADER_WITHIN)
        for (line, cells), (_, below) in pairwise(top):
            table.header_line, table.header = line, cells
            plain = list(map(headings.plain, cells))
            columns = [n for role in headings.PAIRS for n, name in enumerate(plain) if name in role]
            if len(columns) == len(headings.PAIRS):
                return table, _pair_entries(table, columns)
            names = [folded(cell.strip()) for cell in cells]
            for column, cell in enumerate(map(str.strip, below[: len(names)])):
                others = set(names[:column] + names[column + 1 :]) - {""}
                # Points may be numbered, but only the first cell of a row can then be its name.
                is_name = not NUMBER.fullmatch(cell) or not "".join(below[:column]).strip()
                if len(others) > 1 and is_name and folded(cell) in others:
                    return table, _square_entries(table, column)
    square = "the same names across its header and down its first column"
    cause = f"is no table of distances: it needs {square}, or the columns from, to and distance"
    raise InputError(cause, path)


def _pair_entries(table: InputTable, columns: Sequence[int]) -> Iterator[Entry]:
    for line, cells in table.body():
        start, end, distance = (table.unescaped_code(cells[column], line) for column in columns)
        yield line, start, end, distance


def _square_entries(table: InputTable, name_column: int) -> Iterator[Entry]:
    """The entries of a square table, whose rows have their names in `name_column`."""
    code, top = table.unescaped_code, table.header_line
    end_points = {n: code(cell, top) for n, cell in enumerate(table.header) if n != name_column}
    known = {folded(end) for end in end_points.values()}
    for line, cells in table.body():
        start = code(cells[name_column], line)
        if folded(start) not in known:
            raise table.error(f"the header has no column for the point {start!r}", line)
        for column, end in end_points.items():
            if (cell := cells[column].strip()) or end:
                yield line, start, end, cell
