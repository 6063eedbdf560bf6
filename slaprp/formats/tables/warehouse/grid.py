"""From the labels in a list of bins to a `Layout`, and each bin's location in it."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from slaprp.errors import InputError, reported_at, whole_number
from slaprp.formats.tables.warehouse.bin_rows import BinRow
from slaprp.formats.tables.warehouse.file import WarehouseFile
from slaprp.formats.tables.warehouse.labels import Axis, label_key, parse_whole
from slaprp.layout import MAX_LOCATIONS, Layout

POSITION_ROLES = ("layout_aisle", "layout_bay")
MIN_BAYS_TO_JUDGE = 4  # two aisles with this many bays do not have disjoint labels by accident

BlockAndBay = tuple[int, int]  # a block and a bay within it, both counted from 0


def from_labels(
    file: WarehouseFile,
    bins: Sequence[BinRow],
    fields: Mapping[str, Any],
    cross_aisles: Sequence[str],
) -> tuple[Layout, list[tuple[int, int]]]:
    """The smallest layout that has all the bins, and their locations.

    Args:
        fields: The `Layout` fields that the user gave. A `depot_aisle` that is text is a label.
        cross_aisles: The labels of the bays that have a cross aisle behind them.
    """
    aisles = _aisles(file, bins)
    bin_aisles = [aisles[row.cells["aisle"]] for row in bins]
    for name in fields.keys() & {"blocks", "bays"}:
        whole_number(name, fields[name])
    blocks = fields.get("blocks")
    if "block" in file.chosen and not cross_aisles:
        depths = _blocks_from_column(file, bins, bin_aisles, blocks)
    else:
        depths = _blocks_from_bays(file, bins, bin_aisles, fields, cross_aisles)
    lengths: dict[int, int] = defaultdict(int)
    for block, bay in depths:
        lengths[block] = max(lengths[block], bay + 1)
    bays, blocks = max(*lengths.values(), fields.get("bays", 1)), max(max(lengths) + 1, blocks or 1)
    if (cross_aisles or "block" in file.chosen) and min(lengths.values()) < bays:
        file.notices.append(
            f"The blocks have from {min(lengths.values())} to {bays} bays, and each is measured as "
            f"if it had {bays}. That overstates walks through a shorter one; --distances is exact."
        )
    if aisles.size * bays * blocks > MAX_LOCATIONS:
        raise InputError(
            f"its labels span {aisles.size:,} aisles of {bays * blocks:,} bays, as numbers keep "
            f"their spacing, and the limit is {MAX_LOCATIONS:,} locations",
            file.path,
        )
    sizes = {"aisles": aisles.size, "bays": bays, "blocks": blocks}
    bin_bays = [block * bays + bay + 1 for block, bay in depths]
    return _layout(file, {**fields, **sizes}, aisles), list(zip(bin_aisles, bin_bays, strict=True))


def as_stated(
    file: WarehouseFile, bins: Sequence[BinRow], fields: Mapping[str, Any]
) -> tuple[Layout, list[tuple[int, int]]]:
    """The layout and the bins' locations, where `fields` and the `POSITION_ROLES` state them."""
    layout, locations = _layout(file, fields, _aisles(file, bins)), []
    for row in bins:
        with reported_at(file.path, row.line, f"bin {row.code!r} is outside the layout: "):
            index = layout.index([parse_whole(row.cells[role]) for role in POSITION_ROLES])
        locations.append(layout.name(index))
    return layout, locations


def _aisles(file: WarehouseFile, bins: Sequence[BinRow]) -> Axis:
    for row in bins:
        if missing := [role for role in ("aisle", "bay") if not row.cells[role]]:
            cause = f"bin {row.code!r} has no {missing[0]}; --skip-incomplete leaves out such bins"
            raise InputError(cause, file.path, row.line)
    return _axis(file, "aisle", bins, [row.cells["aisle"] for row in bins])


def _layout(file: WarehouseFile, fields: Mapping[str, Any], aisles: Axis) -> Layout:
    if isinstance(depot := fields.get("depot_aisle"), str):
        with reported_at(file.path, prefix="for --depot-aisle, "):
            fields = {**fields, "depot_aisle": aisles.find(depot)}
    return Layout(**fields)


def _blocks_from_bays(
    file: WarehouseFile,
    bins: Sequence[BinRow],
    bin_aisles: Sequence[int],
    fields: Mapping[str, Any],
    cross_aisles: Sequence[str],
) -> list[BlockAndBay]:
    """Each bin's block and bay, where the bay labels continue through all the blocks."""
    axis, bin_bays = _bays(file, bins, bin_aisles)
    blocks = fields.get("blocks", len(cross_aisles) + 1)
    if cross_aisles:
        with reported_at(file.path, prefix="for --cross-aisle-after, "):
            ends = sorted({axis.find(label) for label in cross_aisles} - {axis.size})
        if "blocks" in fields and blocks != len(ends) + 1:
            raise InputError(f"the cross aisles make {len(ends) + 1} blocks, and not {blocks}")
        # Numbers that a cross aisle takes up belong to no block.
        starts = [1, *sorted({min(at for at in axis.labels if at > end) for end in ends})]
        block_of = {at: sum(start <= at for start in starts) - 1 for at in axis.labels}
        return [(block_of[at], at - starts[block_of[at]]) for at in bin_bays]
    bays = fields.get("bays", math.ceil(axis.size / blocks))
    if bays * blocks < axis.size or (axis.size % blocks and "bays" not in fields):
        each = f" of {bays}" if "bays" in fields else " of one length"
        raise InputError(
            f"its {axis.size} bays, from {axis.labels[1]!r} to {axis.labels[axis.size]!r}, do not "
            f"make {blocks} block{'s' * (blocks > 1)}{each}; say where the cross aisles are with "
            "--cross-aisle-after BAY,BAY",
            file.path,
        )
    return [divmod(at - 1, bays) for at in bin_bays]


def _blocks_from_column(
    file: WarehouseFile, bins: Sequence[BinRow], bin_aisles: Sequence[int], blocks: int | None
) -> list[BlockAndBay]:
    """Each bin's block and bay, where a column names the block. Bays may restart in each block."""
    members = defaultdict(list)
    for number, row in enumerate(bins):
        members[label_key(row.cells["block"])].append(number)
    if len(members) != (blocks or 1):
        raise file.table.error(
            f"its column {file.header[file.chosen['block']]!r} names {len(members)} blocks; give "
            f"--blocks {len(members)} if they lie one behind the other with cross aisles between "
            "them, or else rename the column"
        )
    if len(members) > 1:
        _axis(file, "block", bins, [row.cells["block"] for row in bins])  # to refuse odd labels
    depths: dict[int, BlockAndBay] = {}
    for block, (_, numbers) in enumerate(sorted(members.items())):
        _, bin_bays = _bays(file, [bins[n] for n in numbers], [bin_aisles[n] for n in numbers])
        depths |= {n: (block, at - 1) for n, at in zip(numbers, bin_bays, strict=True)}
    return [depths[number] for number in range(len(bins))]


def _bays(
    file: WarehouseFile, bins: Sequence[BinRow], bin_aisles: Sequence[int]
) -> tuple[Axis, list[int]]:
    """The axis of bays, and each bin's position on it. Equal labels lie level in all aisles."""
    texts = [row.cells["bay"] for row in bins]
    pairs = {(label_key(row.cells["aisle"]), label_key(row.cells["bay"])) for row in bins}
    if all(bay[:-1] == aisle and aisle for aisle, bay in pairs):  # such as bay C07 of aisle C
        texts = [str(last.letters or last.number) for last in (label_key(t)[-1] for t in texts)]
    axis = _axis(file, "bay", bins, texts)
    bin_bays, by_aisle = [axis[text] for text in texts], defaultdict(set)
    for aisle, at in zip(bin_aisles, bin_bays, strict=True):
        by_aisle[aisle].add(at)
    spans = sorted(
        (min(bays), max(bays)) for bays in by_aisle.values() if len(bays) >= MIN_BAYS_TO_JUDGE
    )
    if len(spans) > 1 and all(one[1] < other[0] for one, other in pairwise(spans)):
        last, first = axis.labels[spans[0][1]], axis.labels[spans[1][0]]
        raise file.table.error(
            f"no two aisles have the same bays: one ends at {last!r}, and another starts at "
            f"{first!r}; number the bays of each aisle from the front"
        )
    return axis, bin_bays


def _axis(file: WarehouseFile, kind: str, bins: Sequence[BinRow], texts: Sequence[str]) -> Axis:
    lines: dict[str, int] = {}
    for row, text in zip(bins, texts, strict=True):
        lines.setdefault(text, row.line)
    axis = Axis(kind, lines, file.path)
    if kind != "block":
        file.notices += [notice for notice in axis.notices if notice not in file.notices]
    return axis
