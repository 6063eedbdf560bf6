"""What was read of each file, which is shown so that a misreading comes to light."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from slaprp import Floor, Layout, Orders
from slaprp.errors import counted
from slaprp.formats.tables.table import SourceFile

UNIT_IN_HEADING = re.compile(r"(?<![a-z])(m|mm|cm|km|ft)(?![a-z])|(met)(?:re|er)s|(feet)")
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
        counts += [(f"end of all tours, at {floor.end!r}", 1)] * bool(floor.end)
    return InputSummary(floor.sources, counts)


def unit_notices(floor: Floor, unit: str) -> list[str]:
    """A warning if the heading of the distances names another unit than `--unit` does."""
    for file, columns in floor.sources:
        for role, heading, _ in columns:
            if role == "distance" and (found := UNIT_IN_HEADING.search(heading.lower())):
                stated = found[1] or ("m" if found[2] else "ft")
                notice = f"{heading!r} in {file} seems to be in {stated}, but is read in {unit}."
                return [f"{notice} --unit takes m or ft."] * (stated != unit)
    return []


def _of_aisles(floor: Floor, layout: Layout, unit: str) -> list[tuple[str, int]]:
    aisles, bays = floor.axes

    def span(labels: dict[int, str], pitch: float) -> str:
        return f"{labels[min(labels)]} to {labels[max(labels)]}, {pitch:g} {unit} apart"

    ends = {layout.block_of_bay[bay - 1]: label for bay, label in bays.items()}
    cross = ", ".join(list(ends.values())[:-1])
    blocks = f"blocks, with a cross aisle after bay {cross}" if cross else "block"
    if layout.end_gap is not None:
        blocks += f"; {layout.end_gap:g} {unit} from a cross aisle to the next bay"
    if layout.block_bays:
        blocks = blocks.replace(
            "blocks", f"blocks of {', '.join(map(str, layout.block_bays))} bays"
        )

    def crossing(aisle: int, cross_aisle: int) -> str:
        sides = {1: "the front", layout.blocks + 1: "the back"}
        side = sides.get(cross_aisle, f"cross aisle {cross_aisle}")
        return f"{side} of aisle {aisles.get(aisle, f'number {aisle}')}"

    offset = f"{layout.depot_offset:g} {unit} from" if layout.depot_offset else "at"
    counts = [
        (f"aisles, {span(aisles, layout.aisle_pitch)}", layout.aisles),
        (f"bays, {span(bays, layout.bay_pitch)}", layout.aisle_size),
        (blocks, layout.blocks),
        (f"depot, {offset} {crossing(layout.depot_aisle, layout.depot_cross_aisle)}", 1),
    ]
    if layout.has_end:
        counts.append((f"end of all tours, at {crossing(*(n + 1 for n in layout.end))}", 1))
    for direction, side in ((1, "back"), (-1, "front")):
        if count := int((layout.directions == direction).sum()):
            first = int((layout.directions == direction).argmax()) + 1
            counts.insert(
                1, (f"of them one-way to the {side}, first {aisles.get(first, first)}", count)
            )
    return counts
