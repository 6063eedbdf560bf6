"""What was read from an input file. The terminal and the report show it, to reveal a misreading."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from slaprp import Floor, Layout, Orders
from slaprp.errors import counted
from slaprp.formats.tables.sources import SourceFile

ZONES_SHOWN = 12


class InputSummary(NamedTuple):
    sources: Sequence[SourceFile]  # the files, with the columns that were read
    counts: Sequence[tuple[str, int]]  # what is counted, and how many

    def print(self) -> None:
        for source in self.sources:
            print(source.file)
            for column in source.columns:
                sample = ", ".join(map(repr, column.sample))
                print(f"{column.label:>12}  column {column.heading!r}: {sample}")
        for what, count in self.counts:
            print(f"{count:>12,}  {what}")


def of_orders(orders: Orders) -> InputSummary:
    counts = [
        ("order lines read", orders.lines),
        *orders.left_out.items(),
        ("repeated lines merged", orders.repeats),
        ("orders", len(orders)),
        ("SKUs", len(orders.skus)),
    ]
    return InputSummary(orders.sources, counts)


def of_floor(floor: Floor, unit: str) -> InputSummary:
    bins, counts = floor.bins.values(), []
    if bins:
        room = counted(sum(one.capacity for one in bins), "SKU")
        counts.append((f"bins, with room for {room}", len(bins)))
    else:
        counts.append(("SKUs fit in a bay", floor.capacity((1, 1))))
    if blocked := sum(not one.capacity for one in bins):
        counts.append(("of them blocked", blocked))
    zones = Counter(one.zone for one in bins if one.zone).most_common(ZONES_SHOWN)
    counts += [(f"of them in zone {zone!r}", count) for zone, count in zones]
    if isinstance(floor.layout, Layout):
        counts += _of_aisles(floor, floor.layout, unit)
    else:
        farthest = f"{floor.layout.distances[0].max():g} {unit}"
        counts.append((f"points, the farthest {farthest} from the depot", floor.layout.size))
    return InputSummary(floor.sources, counts)


def _of_aisles(floor: Floor, layout: Layout, unit: str) -> list[tuple[str, int]]:
    aisles, bays = floor.axes

    def span(labels: dict[int, str], pitch: float) -> str:
        return f"{labels[min(labels)]} to {labels[max(labels)]}, {pitch:g} {unit} apart"

    ends = {(bay - 1) // layout.bays: label for bay, label in bays.items()}
    cross = ", ".join(list(ends.values())[:-1])
    blocks = f"blocks, with a cross aisle after bay {cross}" if cross else "block"
    if layout.end_gap is not None:
        blocks += f"; {layout.end_gap:g} {unit} from a cross aisle to the next bay"
    depot = aisles.get(layout.depot_aisle, f"number {layout.depot_aisle}")
    sides = {1: "the front", layout.blocks + 1: "the back"}
    side = sides.get(layout.depot_cross_aisle, f"cross aisle {layout.depot_cross_aisle}")
    offset = f"{layout.depot_offset:g} {unit} from" if layout.depot_offset else "at"
    return [
        (f"aisles, {span(aisles, layout.aisle_pitch)}", layout.aisles),
        (f"bays, {span(bays, layout.bay_pitch)}", layout.aisle_size),
        (blocks, layout.blocks),
        (f"depot, {offset} {side} of aisle {depot}", 1),
    ]
