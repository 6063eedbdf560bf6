"""From the labels in a list of bins to a `Layout`, and each bin's location in it."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from slaprp.errors import InputError, whole_number
from slaprp.formats.tables.warehouse import labels
from slaprp.formats.tables.warehouse.bins import BinRow
from slaprp.formats.tables.warehouse.labels import Axis
from slaprp.formats.tables.warehouse.sheet import Sheet
from slaprp.layout import MAX_LOCATIONS, Layout

POSITIONS = ("layout_aisle", "layout_bay")
TELLING_BAYS = 4  # in two aisles with so many, it is no accident if they share no bay's label

Depth = tuple[int, int]  # a block and a bay in it, both from 0


def place(
    sheet: Sheet, bins: Sequence[BinRow], fields: Mapping[str, Any], cross_aisles: Sequence[str]
) -> tuple[Layout, list[tuple[int, int]]]:
    """The smallest layout that has all the bins, and their locations.

    Args:
        fields: Those of `Layout` that the user gave. A `depot_aisle` that is text is a label.
        cross_aisles: The labels of the bays that have a cross aisle behind them.
    """
    aisles = _aisles(sheet, bins)
    across = [aisles[row.cells["aisle"]] for row in bins]
    for name in fields.keys() & {"blocks", "bays"}:
        whole_number(name, fields[name])
    blocks = fields.get("blocks")
    if "block" in sheet.at and not cross_aisles:
        depths = _by_column(sheet, bins, across, blocks)
    else:
        depths = _by_bays(sheet, bins, across, fields, cross_aisles)
    lengths: dict[int, int] = defaultdict(int)
    for block, bay in depths:
        lengths[block] = max(lengths[block], bay + 1)
    bays, blocks = max(*lengths.values(), fields.get("bays", 1)), max(max(lengths) + 1, blocks or 1)
    if (cross_aisles or "block" in sheet.at) and min(lengths.values()) < bays:
        sheet.notices.append(
            f"The blocks have from {min(lengths.values())} to {bays} bays, and each is measured as "
            f"if it had {bays}. That overstates walks through a shorter one; --distances is exact."
        )
    if aisles.size * bays * blocks > MAX_LOCATIONS:
        raise InputError(
            f"its labels span {aisles.size:,} aisles of {bays * blocks:,} bays, as numbers keep "
            f"their spacing, and the limit is {MAX_LOCATIONS:,} locations",
            sheet.path,
        )
    sizes = {"aisles": aisles.size, "bays": bays, "blocks": blocks}
    along = [block * bays + bay + 1 for block, bay in depths]
    return _layout(sheet, {**fields, **sizes}, aisles), list(zip(across, along, strict=True))


def as_stated(
    sheet: Sheet, bins: Sequence[BinRow], fields: Mapping[str, Any]
) -> tuple[Layout, list[tuple[int, int]]]:
    """The whole layout is in `fields`, and each bin's location in the columns `POSITIONS`."""
    layout, locations = _layout(sheet, fields, _aisles(sheet, bins)), []
    for row in bins:
        try:
            index = layout.index([labels.whole(row.cells[role]) for role in POSITIONS])
        except InputError as error:
            cause = f"bin {row.code!r} is outside the layout: {error}"
            raise InputError(cause, sheet.path, row.line) from None
        locations.append(layout.name(index))
    return layout, locations


def _aisles(sheet: Sheet, bins: Sequence[BinRow]) -> Axis:
    for row in bins:
        if missing := [role for role in ("aisle", "bay") if not row.cells[role]]:
            cause = f"bin {row.code!r} has no {missing[0]}; --skip-incomplete leaves out such bins"
            raise InputError(cause, sheet.path, row.line)
    return _axis(sheet, "aisle", bins, [row.cells["aisle"] for row in bins])


def _layout(sheet: Sheet, fields: Mapping[str, Any], aisles: Axis) -> Layout:
    if isinstance(depot := fields.get("depot_aisle"), str):
        try:
            fields = {**fields, "depot_aisle": aisles.find(depot)}
        except InputError as error:
            raise InputError(f"for --depot-aisle, {error}", sheet.path) from None
    return Layout(**fields)


def _by_bays(
    sheet: Sheet,
    bins: Sequence[BinRow],
    across: Sequence[int],
    fields: Mapping[str, Any],
    cross_aisles: Sequence[str],
) -> list[Depth]:
    """Bays run on through the blocks."""
    axis, along = _bays(sheet, bins, across)
    blocks = fields.get("blocks", len(cross_aisles) + 1)
    if cross_aisles:
        try:
            ends = sorted({axis.find(label) for label in cross_aisles} - {axis.size})
        except InputError as error:
            raise InputError(f"for --cross-aisle-after, {error}", sheet.path) from None
        if "blocks" in fields and blocks != len(ends) + 1:
            raise InputError(f"the cross aisles make {len(ends) + 1} blocks, and not {blocks}")
        # Numbers that a cross aisle takes up belong to no block.
        starts = [1, *sorted({min(at for at in axis.labels if at > end) for end in ends})]
        block_of = {at: sum(start <= at for start in starts) - 1 for at in axis.labels}
        return [(block_of[at], at - starts[block_of[at]]) for at in along]
    bays = fields.get("bays", math.ceil(axis.size / blocks))
    if bays * blocks < axis.size or (axis.size % blocks and "bays" not in fields):
        each = f" of {bays}" if "bays" in fields else " of one length"
        raise InputError(
            f"its {axis.size} bays, from {axis.labels[1]!r} to {axis.labels[axis.size]!r}, do not "
            f"make {blocks} block{'s' * (blocks > 1)}{each}; say where the cross aisles are with "
            "--cross-aisle-after BAY,BAY",
            sheet.path,
        )
    return [divmod(at - 1, bays) for at in along]


def _by_column(
    sheet: Sheet, bins: Sequence[BinRow], across: Sequence[int], blocks: int | None
) -> list[Depth]:
    """Bays may start again in each block."""
    members = defaultdict(list)
    for number, row in enumerate(bins):
        members[labels.key(row.cells["block"])].append(number)
    if len(members) != (blocks or 1):
        raise sheet.error(
            f"its column {sheet.headings[sheet.at['block']]!r} names {len(members)} blocks; give "
            f"--blocks {len(members)} if they lie one behind the other with cross aisles between "
            "them, or else rename the column"
        )
    if len(members) > 1:
        _axis(sheet, "block", bins, [row.cells["block"] for row in bins])  # to refuse odd labels
    depths: dict[int, Depth] = {}
    for block, (_, own) in enumerate(sorted(members.items())):
        _, along = _bays(sheet, [bins[n] for n in own], [across[n] for n in own])
        depths |= {n: (block, at - 1) for n, at in zip(own, along, strict=True)}
    return [depths[number] for number in range(len(bins))]


def _bays(sheet: Sheet, bins: Sequence[BinRow], across: Sequence[int]) -> tuple[Axis, list[int]]:
    """Bays with the same label lie level with each other in all aisles."""
    texts = [row.cells["bay"] for row in bins]
    pairs = {(labels.key(row.cells["aisle"]), labels.key(row.cells["bay"])) for row in bins}
    if all(bay[:-1] == aisle and aisle for aisle, bay in pairs):  # such as bay C07 of aisle C
        texts = [str(labels.key(text)[-1][2] or labels.key(text)[-1][1]) for text in texts]
    axis = _axis(sheet, "bay", bins, texts)
    along, by_aisle = [axis[text] for text in texts], defaultdict(set)
    for aisle, at in zip(across, along, strict=True):
        by_aisle[aisle].add(at)
    spans = sorted((min(own), max(own)) for own in by_aisle.values() if len(own) >= TELLING_BAYS)
    if len(spans) > 1 and all(one[1] < other[0] for one, other in pairwise(spans)):
        last, first = axis.labels[spans[0][1]], axis.labels[spans[1][0]]
        raise sheet.error(
            f"no two aisles have the same bays: one ends at {last!r}, and another starts at "
            f"{first!r}; number the bays of each aisle from the front"
        )
    return axis, along


def _axis(sheet: Sheet, kind: str, bins: Sequence[BinRow], texts: Sequence[str]) -> Axis:
    lines: dict[str, int] = {}
    for row, text in zip(bins, texts, strict=True):
        lines.setdefault(text, row.line)
    axis = Axis(kind, lines, sheet.path)
    if kind != "block":
        sheet.notices += [notice for notice in axis.notices if notice not in sheet.notices]
    return axis
