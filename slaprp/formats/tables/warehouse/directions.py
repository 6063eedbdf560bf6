"""The way in which each aisle may be walked, from a column of the list of bins."""

from collections.abc import Sequence

from slaprp.formats.tables.headings import plain
from slaprp.formats.tables.warehouse.file import WarehouseFile
from slaprp.formats.tables.warehouse.grid import BinRow

# "Up" is from the front to the back, along rising bays.
WORDS = {
    "up": "up + +1 1 \u2191 forward forwards fwd ascending asc north n fronttoback aufsteigend",
    "down": "down -1 \u2193 backward backwards back reverse descending desc south s backtofront "
    "absteigend",
    "both": "both 0 any none twoway bothways bidirectional either beide",
}
DIRECTIONS = {word: direction for direction, words in WORDS.items() for word in words.split()}


def use_direction(file: WarehouseFile, one_way: bool) -> None:
    """Choose the column. Unless it is asked for, it may be about something else, such as sides."""
    if not file.use("direction") or one_way or file.is_named("direction"):
        return
    cells = file.sample(file.chosen["direction"])
    if (unknown := [cell for cell in cells if not _read(cell)]) and 2 * len(unknown) >= len(cells):
        file.notices.append(
            f"The column {file.heading('direction')!r} of {file.path} is not read, as "
            f"{unknown[0]!r} is no direction. For one-way aisles, write up, down or both."
        )
        del file.chosen["direction"]


def stated_directions(
    file: WarehouseFile, bins: Sequence[BinRow], aisles: Sequence[int], count: int
) -> list[str]:
    """The direction of each of `count` aisles, or nothing if no row has one.

    `aisles` has each bin's aisle, from 1. An aisle for which no row says otherwise is two-way.
    """
    stated: dict[int, tuple[str, int]] = {}  # by aisle, its direction and the line of that
    has_plus = any(row.cells["direction"] == "+" for row in bins)
    for row, aisle in zip(bins, aisles, strict=True):
        cell = row.cells["direction"]
        if not cell or (cell == "-" and not has_plus):  # a dash may only mark an empty cell
            continue
        if not (direction := _read(cell)):
            expected = "write up for the way from the front to the back, down, or both"
            raise file.table.error(f"{cell!r} is no direction; {expected}", row.line)
        first, line = stated.setdefault(aisle, (direction, row.line))
        if first != direction:
            cause = f"aisle {row.cells['aisle']!r} leads {direction!r} here"
            raise file.table.error(f"{cause}, and {first!r} on line {line}", row.line)
    return [stated[n][0] if n in stated else "both" for n in range(1, count + 1) if stated]


def _read(cell: str) -> str | None:
    return "down" if cell == "-" else DIRECTIONS.get(cell) or DIRECTIONS.get(plain(cell))
