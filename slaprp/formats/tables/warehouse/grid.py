"""From the labels in a list of bins to a `Layout`, and each bin's location in it.

Numbers keep their spacing and letters their order: `A01`, `A02`, `A05`, `B01` are at 1, 2, 5, 6.
"""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from slaprp.core.files import FilePath
from slaprp.errors import InputError, reported_at, whole_number
from slaprp.formats.tables.cells import LabelKey, label_key, parse_whole
from slaprp.formats.tables.warehouse.file import WarehouseFile
from slaprp.layout import MAX_LOCATIONS, Layout, Location

POSITION_ROLES = ("layout_aisle", "layout_bay")
MIN_BAYS_TO_JUDGE = 4  # two aisles with this many bays do not have disjoint labels by accident
MAX_LETTERS = 3  # as in AAB; more letters make a word, whose position nobody can tell
MAX_QUIET_SPACING = 5  # neighbouring labels that are further apart may be a slip, and get a notice

BlockAndBay = tuple[int, int]  # a block and a bay within it, both counted from 0


class BinRow(NamedTuple):
    line: int  # of the file
    code: str
    zone: str | None
    capacity: int  # 0 if the bin is blocked
    cells: Mapping[str, str]  # by role


class Axis:
    """The aisles from the left, or the bays from the front. The lowest label is at position 1."""

    def __init__(self, kind: str, lines: Mapping[str, int], path: FilePath) -> None:
        """`lines` has each label, with a line of the file that uses it."""
        self._kind, self._spelled = kind, dict[LabelKey, str]()
        for label, line in lines.items():
            if not label_key(label) or re.fullmatch(r"-\d+|\d+[.,]\d*[1-9]\d*|#.*[!?A]", label):
                cause = f"the {kind} {label!r} is not a whole number or a label such as A07 or C"
                raise InputError(cause, path, line)
            self._spelled.setdefault(label_key(label), label)
        keys = sorted(self._spelled)
        self._positions = {keys[0]: 1}
        for before, after in pairwise(keys):
            if (spacing := _spacing(before, after)) is None:
                one, other = self._spelled[before], self._spelled[after]
                cause = f"it is not clear where {kind} {other!r} lies from {kind} {one!r}"
                remedy = f"number the {kind}s, or delete the rows that are no pick bins"
                raise InputError(f"{cause}; {remedy}", path, lines[other])
            self._positions[after] = self._positions[before] + spacing
        self.size = self._positions[keys[-1]]
        self.labels = {self._positions[key]: self._spelled[key] for key in keys}
        self.span = f"{self.labels[1]!r} to {self.labels[self.size]!r}"  # for messages

    def __getitem__(self, label: str) -> int:
        return self._positions[label_key(label)]

    def find(self, label: str) -> int:
        """The position of a label that the user typed. It need not have bins, and `7` may stand
        for `A07`, or for the seventh of the letters."""
        wanted, first = label_key(label), min(self._positions)
        if wanted in self._positions:
            return self._positions[wanted]
        if wanted and not wanted[-1].is_letters:
            number, stems = wanted[-1].number, {key[:-1] for key in self._positions}
            if len(stems) == 1 and wanted[:-1] in ((), first[:-1]):
                position = number if first[-1].is_letters else number - first[-1].number + 1
                if 1 <= position <= self.size:
                    return position
        raise InputError(f"there is no {self._kind} {label!r}; they run from {self.span}")


class Grid:
    """Lays bins out in aisles, blocks and bays. `fields` are as in `read_floor`."""

    def __init__(self, file: WarehouseFile, bins: list[BinRow], fields: dict[str, Any]) -> None:
        self._file, self._bins, self._fields = file, bins, fields
        for row in bins:
            if missing := [role for role in ("aisle", "bay") if not row.cells[role]]:
                cause = f"bin {row.code!r} has no {missing[0]}"
                raise file.table.error(f"{cause}; --skip-incomplete leaves out such bins", row.line)
        self._aisles = self._axis("aisle", bins, [row.cells["aisle"] for row in bins])

    def as_stated(self) -> tuple[Layout, list[Location]]:
        """The layout that the fields state in full, and the locations in the `POSITION_ROLES`."""
        layout, locations, path = self._layout(), list[Location](), self._file.path
        for row in self._bins:
            with reported_at(path, row.line, f"bin {row.code!r} is outside the layout: "):
                index = layout.index([parse_whole(row.cells[role]) for role in POSITION_ROLES])
            locations.append(layout.name(index))
        return layout, locations

    def from_labels(self, cross_aisle_after: Sequence[str]) -> tuple[Layout, list[Location]]:
        """The smallest layout that has all the bins, and their locations."""
        file, fields, aisles = self._file, self._fields, self._aisles
        for name in fields.keys() & {"blocks", "bays"}:
            whole_number(name, fields[name])
        if cross_aisle_after or fields.get("block_bays"):
            depths, sizes = self._blocks_from_cross_aisles(cross_aisle_after)
        else:
            depths = self._blocks_from_column() if "block" in file.chosen else self._equal_blocks()
            sizes = self._block_sizes(depths)
        if aisles.size * sum(sizes) > MAX_LOCATIONS:
            cause = f"its labels span {aisles.size:,} aisles of {sum(sizes):,} bays"
            limit = f"the limit is {MAX_LOCATIONS:,} locations"
            raise InputError(f"{cause}, as numbers keep their spacing, and {limit}", file.path)
        first_bays = list(accumulate(sizes, initial=1))
        size = {"aisles": aisles.size, "bays": max(sizes), "blocks": len(sizes)}
        return self._layout(**size, block_bays=tuple(sizes)), [
            (aisles[row.cells["aisle"]], first_bays[block] + bay)
            for row, (block, bay) in zip(self._bins, depths, strict=True)
        ]

    def _block_sizes(self, depths: list[BlockAndBay]) -> list[int]:
        """A block ends at its last bin, unless the field `bays` gives its length."""
        lengths: dict[int, int] = defaultdict(int)
        for block, bay in depths:
            lengths[block] = max(lengths[block], bay + 1)
        bays = max(*lengths.values(), self._fields.get("bays", 1))
        blocks = max(max(lengths) + 1, self._fields.get("blocks", 1))
        if "block" in self._file.chosen:
            return [bays if "bays" in self._fields else lengths[n] for n in range(blocks)]
        # Labels that run through the blocks may end early in the last one.
        return [bays] * (blocks - 1) + [lengths[blocks - 1] or bays if blocks > 1 else bays]

    def _layout(self, **sizes: Any) -> Layout:
        fields = self._fields | sizes
        for name in ("depot", "end"):
            if isinstance(label := fields.get(f"{name}_aisle"), str):
                with reported_at(self._file.path, prefix=f"for --{name}-aisle, "):
                    fields[f"{name}_aisle"] = self._aisles.find(label)
        return Layout(**fields)

    def _blocks_from_cross_aisles(
        self, after: Sequence[str]
    ) -> tuple[list[BlockAndBay], list[int]]:
        """Each bin's block and bay, and each block's size: by the labels, or else `block_bays`."""
        axis, positions = self._bays(self._bins)
        if after:
            with reported_at(self._file.path, prefix="for --cross-aisle-after, "):
                ends = sorted({axis.find(label) for label in after} | {axis.size})
            # Numbers that a cross aisle takes up belong to no block.
            starts = [
                1,
                *sorted({min(bay for bay in axis.labels if bay > end) for end in ends[:-1]}),
            ]
            sizes = [min(end for end in ends if end >= start) - start + 1 for start in starts]
        else:
            stated = self._fields["block_bays"]
            listed = stated if isinstance(stated, list | tuple) else [stated]
            sizes = [whole_number("block_bays: each", size) for size in listed]
            *starts, beyond = accumulate(sizes, initial=1)
            if axis.size >= beyond:
                cause = f"has {axis.size} bays, from {axis.span}, and block_bays only {beyond - 1}"
                raise InputError(cause, self._file.path)
        if (blocks := self._fields.get("blocks", len(sizes))) != len(sizes):
            raise InputError(f"the cross aisles make {len(sizes)} blocks, and not {blocks}")
        block_of = {bay: sum(start <= bay for start in starts) - 1 for bay in axis.labels}
        return [(block_of[bay], bay - starts[block_of[bay]]) for bay in positions], sizes

    def _equal_blocks(self) -> list[BlockAndBay]:
        axis, positions = self._bays(self._bins)
        blocks, stated = self._fields.get("blocks", 1), self._fields.get("bays")
        bays = stated or math.ceil(axis.size / blocks)
        if bays * blocks < axis.size or (axis.size % blocks and not stated):
            raise InputError(
                f"its {axis.size} bays, from {axis.span}, do not make {blocks} "
                f"block{'s' * (blocks > 1)} of {stated or 'one length'}; say where the cross "
                "aisles are with --cross-aisle-after BAY,BAY",
                self._file.path,
            )
        return [divmod(bay - 1, bays) for bay in positions]

    def _blocks_from_column(self) -> list[BlockAndBay]:
        """A column names each bin's block, and the bays may start again in each block."""
        file, bins, by_block = self._file, self._bins, defaultdict(list)
        for row in bins:
            by_block[label_key(row.cells["block"])].append(row)
        if (count := len(by_block)) != self._fields.get("blocks", 1):
            raise file.table.error(
                f"its column {file.header[file.chosen['block']]!r} names {count} blocks; give "
                f"--blocks {count} if they lie one behind the other with cross aisles between "
                "them, or else --block-column none"
            )
        if count > 1:
            self._axis("block", bins, [row.cells["block"] for row in bins])  # to refuse odd labels
        depths: dict[str, BlockAndBay] = {}
        for block, (_, rows) in enumerate(sorted(by_block.items())):
            for row, bay in zip(rows, self._bays(rows)[1], strict=True):
                depths[row.code] = block, bay - 1
        return [depths[row.code] for row in bins]

    def _bays(self, bins: Sequence[BinRow]) -> tuple[Axis, list[int]]:
        """The axis of bays, and each bin's position on it. Equal labels lie level in all aisles."""
        texts = [row.cells["bay"] for row in bins]
        pairs = {(label_key(row.cells["aisle"]), label_key(row.cells["bay"])) for row in bins}
        if all(bay[:-1] == aisle and aisle for aisle, bay in pairs):  # such as bay C07 of aisle C
            texts = [str(key[-1].letters or key[-1].number) for key in map(label_key, texts)]
        axis = self._axis("bay", bins, texts)
        positions, by_aisle = [axis[text] for text in texts], defaultdict(set)
        for row, bay in zip(bins, positions, strict=True):
            by_aisle[self._aisles[row.cells["aisle"]]].add(bay)
        spans = sorted((min(b), max(b)) for b in by_aisle.values() if len(b) >= MIN_BAYS_TO_JUDGE)
        if len(spans) > 1 and all(one[1] < other[0] for one, other in pairwise(spans)):
            last, first = axis.labels[spans[0][1]], axis.labels[spans[1][0]]
            raise self._file.table.error(
                f"no two aisles have the same bays: one ends at {last!r}, and another starts at "
                f"{first!r}; number the bays of each aisle from the front"
            )
        return axis, positions

    def _axis(self, kind: str, bins: Sequence[BinRow], texts: Sequence[str]) -> Axis:
        """The axis of the bins' labels. A spacing that may not be intended gets a notice."""
        lines: dict[str, int] = {}
        for row, text in zip(bins, texts, strict=True):
            lines.setdefault(text, row.line)
        axis = Axis(kind, lines, self._file.path)
        spacings = [(after - before, before, after) for before, after in pairwise(axis.labels)]
        width, before, after = max(spacings, default=(1, 1, 1))
        none_adjacent = len(spacings) >= 3 and min(spacings)[0] > 1
        if kind != "block" and (width > MAX_QUIET_SPACING or none_adjacent):
            notice = (
                f"No {kind} lies between {axis.labels[before]!r} and {axis.labels[after]!r}. "
                f"Numbers keep their spacing, so they are {width:,} times --{kind}-pitch apart."
            )
            if notice not in self._file.notices:
                self._file.notices.append(notice)
        return axis


def _spacing(before: LabelKey, after: LabelKey) -> int | None:
    """How many positions apart two neighbouring labels are, or `None` if that is unclear."""
    for index, (one, other) in enumerate(zip(before, after, strict=False)):
        if one == other:
            continue
        if not one.is_letters and not other.is_letters:
            return other.number - one.number
        is_word = any(part.is_letters and part.number > MAX_LETTERS for part in (one, other))
        return None if is_word or (one.is_letters != other.is_letters and not index) else 1
    return 1  # such as 12 and 12A
