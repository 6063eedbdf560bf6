"""Noticing that parts of a building stand on the same spots, as each numbers its aisles from 1."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations

from slaprp.formats.tables import headings
from slaprp.formats.tables.cells import LabelKey, label_key
from slaprp.formats.tables.warehouse.file import WarehouseFile
from slaprp.formats.tables.warehouse.grid import BinRow
from slaprp.layout import Location

MAX_LOCATIONS = 300  # that are examined; more take longer, and show the same
MAX_BINS_OF_A_LOCATION = 60
MIN_SHARED = 0.5  # of those locations; mixed zones on one rack share far fewer shelves


def warn_of_overlap(file: WarehouseFile, bins: list[BinRow], where: Sequence[Location]) -> None:
    """Warn if bins of different zones, halls or the like share an aisle, a bay and a level."""
    by_location = defaultdict(list)
    for row, location in zip(bins, where, strict=True):
        by_location[location].append(row)
    shared = [rows[:MAX_BINS_OF_A_LOCATION] for rows in by_location.values() if rows[1:]]
    if not (shared := shared[:: 1 + len(shared) // MAX_LOCATIONS]):
        return
    lines = {row.line for rows in shared for row in rows}
    cells = {line: row for line, row in file.table.body() if line in lines}
    levels = list(headings.ranked(file.header, "shelf"))

    def overlap(part_of: Callable[[BinRow], object]) -> tuple[BinRow, BinRow] | None:
        """Two bins on one spot that are in different parts, if the smaller part mostly is so."""
        counts, pairs = Counter[object](), defaultdict(list)
        for rows in shared:
            parts = {row.line: part_of(row) for row in rows}
            counts.update(set(parts.values()))
            here = {
                frozenset((parts[one.line], parts[other.line])): (one, other)
                for one, other in combinations(rows, 2)
                if parts[one.line] != parts[other.line]
                and all(cells[one.line][n] == cells[other.line][n] for n in levels)
                and not _on_one_rack(one, other)
            }
            for two_parts, pair in here.items():
                pairs[two_parts].append(pair)
        for two_parts, found in pairs.items():
            if all(two_parts) and len(found) > MIN_SHARED * max(counts[one] for one in two_parts):
                return found[0]
        return None

    columns = [n for role in ("zone", "area") for n in headings.ranked(file.header, role)]
    for column in [*columns, None]:
        pair = overlap(_before_aisle if column is None else _cell_of(cells, column))
        if pair:
            part = "AREA" if column is None else file.header[column]
            one, other = pair
            sign = "their codes start differently" if column is None else f"they differ in {part!r}"
            joined = f"{part},{file.heading('aisle')}"
            file.notices.append(
                f"Bins such as {one.code!r} and {other.code!r} have the same aisle and bay, though "
                f"{sign}. They are measured as shelves of one rack. If the aisles start again in "
                f"each zone or hall, and these lie side by side, give --aisle-column {joined!r}; "
                "or else number the aisles through, or give --distances."
            )
            return


def _cell_of(cells: dict[int, list[str]], column: int) -> Callable[[BinRow], str]:
    return lambda row: cells[row.line][column].strip().casefold()


def _before_aisle(row: BinRow) -> LabelKey | None:
    """The part of a bin's code in front of its aisle and bay, or `None` if the code lacks those."""
    code, place = label_key(row.code), label_key(row.cells["aisle"]) + label_key(row.cells["bay"])
    starts = (n for n in range(len(code)) if code[n : n + len(place)] == place)
    return next((code[:start] for start in starts), None)


def _on_one_rack(one: BinRow, other: BinRow) -> bool:
    """Whether two codes differ only behind their aisle and bay, as `A-07-1` and `A-07-2` do."""
    return _before_aisle(one) == _before_aisle(other) is not None
