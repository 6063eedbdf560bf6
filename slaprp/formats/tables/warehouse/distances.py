"""Walking distances between named points, and the checks that they are shortest walks."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from slaprp.errors import InputError
from slaprp.formats.tables.cells import folded
from slaprp.formats.tables.numbers import NumberParser, is_number
from slaprp.formats.tables.options import TableFile
from slaprp.formats.tables.table import SourceFile
from slaprp.formats.tables.warehouse.distance_cells import open_distances
from slaprp.layout import MAX_DISTANCE, MAX_MATRIX_LOCATIONS, Floats, Ints

MAX_POINTS = MAX_MATRIX_LOCATIONS + 2  # with the depot and the end
# A detour may be shorter than the direct walk by this share, or by what rounding three distances
# to their last digit can add up to. More would let a slip of the pen shorten many walks.
ROUNDING_SHARE = 0.01


class DistanceTable(NamedTuple):
    source: SourceFile
    points: list[str]
    matrix: Floats  # from row to column; NaN where the file has none in either direction
    lines: Ints  # of the file, for each distance
    last_digit: float  # the value of the finest digit in the file
    notices: list[str]

    @property
    def path(self) -> str:
        return self.source.file

    def error(self, cause: str, start: int, end: int) -> InputError:
        return InputError(cause, self.path, int(self.lines[start, end]))


def read_distances(given: TableFile) -> DistanceTable:
    """Read a table of distances. A distance that is given in one direction only holds in both."""
    entries, source, notices = open_distances(given)
    path, index, points = source.file, dict[str, int](), list[str]()

    def index_of(point: str, line: int) -> int:
        if (position := index.get(folded(point))) is None:
            if not point:
                raise InputError("has a distance without the name of its point", path, line)
            if len(points) == MAX_POINTS:
                cause = f"has more than the limit of {MAX_MATRIX_LOCATIONS:,} points and a depot"
                raise InputError(f"{cause}; let neighbouring bins share a point", path, line)
            position = index[folded(point)] = len(points)
            points.append(point)
        return position

    parser, on_diagonal = NumberParser(path, "distance", MAX_DISTANCE), []
    shape = MAX_POINTS, MAX_POINTS
    matrix, lines = np.full(shape, np.nan), np.zeros(shape, np.int64)
    for line, start, end, cell in entries:
        pair = index_of(start, line), index_of(end, line)
        if lines[pair]:
            cause = f"the distance from {start!r} to {end!r} is on line {lines[pair]} already"
            raise InputError(cause, path, line)
        lines[pair] = line
        if pair[0] == pair[1]:
            on_diagonal.append(cell)
        elif cell not in ("", "-"):
            matrix[pair] = parser.parse(cell, line)
    parser.check_decimal_mark()
    if len(points) < 2:
        raise InputError("has no distances", path)
    if on_diagonal := [
        cell for cell in on_diagonal if cell not in ("", "-") and not _is_zero(cell)
    ]:
        notices.append(
            f"The diagonal of {path}, which has {on_diagonal[0][:40]!r} from a point to itself, "
            "was ignored."
        )
    matrix, lines = matrix[: len(points), : len(points)], lines[: len(points), : len(points)]
    np.fill_diagonal(matrix, np.nan)
    if _has_zeros_for_one_half(matrix):
        matrix = np.where((matrix == 0) & (matrix.T > 0), np.nan, matrix)
        notices.append(f"One half of {path} has only zeros, so the other half holds both ways.")
    lines = np.where(np.isnan(matrix) & (lines.T > 0), lines.T, lines)
    matrix = np.where(np.isnan(matrix), matrix.T, matrix)
    np.fill_diagonal(matrix, 0)
    return DistanceTable(source, points, matrix, lines, parser.last_digit, notices)


def checked_walks(table: DistanceTable, depot: int, end: int, with_bins: Collection[int]) -> Floats:
    """The distances, once they are known to be shortest walks, with the slips of rounding mended.

    A tour passes its depot and its end only once, so a way through either is no shortcut.
    """
    points, given = table.points, table.matrix.copy()
    is_used, is_inner = np.ones(given.shape, bool), np.ones(len(points), bool)
    is_inner[[point for point in (depot, end) if point not in with_bins]] = False
    if depot != end:  # nobody walks back to the depot, or away from the end
        is_used[:, depot], is_used[end] = is_inner[depot], is_inner[end]
        is_used[~is_inner[:, None] & ~is_inner] = False
    given[~is_used] = 0
    for start, stop in np.argwhere(np.isnan(given))[:1]:
        cause = f"has no distance between {points[start]!r} and {points[stop]!r}"
        raise table.error(cause, start, stop)
    slack = np.maximum(ROUNDING_SHARE * given, 1.5 * table.last_digit)
    _check_zeros(table, np.where(is_used, given, np.nan), is_inner, slack)

    # The walk from the depot straight to the end is no part of a tour.
    allowed = np.where(is_inner[:, None] | is_inner, given - slack, 0)
    shortest = given.copy()
    for via in np.flatnonzero(is_inner):
        if (shortcuts := given[:, via, None] + given[via] < allowed).any():
            start, stop = np.argwhere(shortcuts)[0]
            for leg in ((start, via), (via, stop)):
                if not given[leg] and table.matrix[leg[::-1]] and is_inner[list(leg)].all():
                    raise _zero_error(table, *leg)
            raise table.error(
                f"from {points[start]!r} to {points[stop]!r} is {given[start, stop]:g}, but only "
                f"{given[start, via] + given[via, stop]:g} through {points[via]!r}; "
                "each distance must be that of the shortest walk",
                *(start, stop),
            )
        np.minimum(shortest, shortest[:, via, None] + shortest[via], out=shortest)
    if (noticeable := shortest < given * (1 - 1e-9)).any():
        table.notices.append(
            f"Distances in {table.path} that are longer than a detour ({noticeable.sum():,}, by up "
            f"to {(given - shortest).max():.3g}) were put down to rounding, and shortened."
        )
    if depot == end and not given[:, depot].any():
        table.notices.append(
            f"In {table.path} every way back is 0, so tours end at their last pick."
        )
    elif depot == end and np.array_equal(given[depot], given[:, depot]):
        for start, stop in np.argwhere(given[:, depot, None] + given[depot] < allowed)[:1]:
            table.notices.append(
                f"In {table.path}, from {points[start]!r} to {points[stop]!r} is shorter through "
                f"{points[depot]!r}. Tours pass the depot only at their ends, so they go round."
            )
    return np.where(shortest < given * (1 - 1e-13), shortest, given)


def _is_zero(cell: str) -> bool:
    return is_number(cell) and not cell.lower().partition("e")[0].strip("0.,")


def _has_zeros_for_one_half(matrix: Floats) -> bool:
    """Whether each pair has its distance once, and a zero stands for the way back.

    Zeros in only one row or column mean something else: tours that start or end anywhere.
    """
    rows, columns = np.nonzero((matrix == 0) & (matrix.T > 0))
    is_scattered = len(set(rows.tolist())) > 1 and len(set(columns.tolist())) > 1
    return is_scattered and not ((matrix > 0) & (matrix.T > 0)).any()


def _check_zeros(table: DistanceTable, given: Floats, is_inner: np.ndarray, slack: Floats) -> None:
    """Refuse a zero between two points that are not at one place. It may stand for "no link"."""
    zeros = (given == 0) & ~np.eye(len(given), dtype=bool)
    for terminal in np.flatnonzero(~is_inner):
        # Tours may start or end for nothing, at every point or at one.
        is_free = not np.nansum(given[terminal]) or not np.nansum(given[:, terminal])
        keep = zeros[terminal] & zeros[:, terminal] & (not is_free)
        zeros[terminal] = zeros[:, terminal] = keep
    for start in np.flatnonzero(zeros.any(axis=1)):
        stops = np.flatnonzero(zeros[start] & zeros[:, start])
        # Two points at one place are equally far from every other point.
        differs = abs(given[stops] - given[start]) > np.maximum(slack[stops], slack[start])
        for number, _ in np.argwhere(differs)[:1]:
            raise _zero_error(table, int(start), int(stops[number]))
    for start, stop in np.argwhere(zeros & ~zeros.T & (given.T > slack.T))[:1]:
        table.notices.append(
            f"In {table.path}, from {table.points[start]!r} to {table.points[stop]!r} is 0, and "
            "the way back is not. An empty cell would take the distance of the way back."
        )


def _zero_error(table: DistanceTable, start: int, stop: int) -> InputError:
    return table.error(
        f"from {table.points[start]!r} to {table.points[stop]!r} is 0, though their other "
        "distances show that they are not at one place; a zero cannot stand for 'no link' or "
        "'not measured', so give the shortest walk between every two points",
        *(start, stop),
    )
