"""From the labels of aisles or bays to their positions. Numbers keep their spacing, letters their
order: `A01`, `A02`, `A05`, `B01` stand at 1, 2, 5 and 6."""

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables.warehouse.codes import folded

MOST_LETTERS = 3  # in a label such as AAB; a longer run is a word, whose place nobody can tell
WIDE_GAP = 5  # positions between neighbouring labels; a wider gap may be a slip, and gets a notice

Part = tuple[int, int, str]  # (0, a number, "") or (1, the count of letters, the letters)
Key = tuple[Part, ...]


def whole(cell: str) -> int | None:
    """The number in a cell, which a spreadsheet may have saved as `7.0` or `7,00`."""
    number = re.fullmatch(r"([0-9]{1,9})([.,]0{1,2})?", folded(cell).strip())
    return int(number[1]) if number else None


@lru_cache(10_000)
def key(label: str) -> Key:
    """What sorts a label, whatever its case, padding and punctuation. `Z` comes before `AA`."""
    if (number := whole(label)) is not None:
        return ((0, number, ""),)
    runs = re.findall(r"([0-9]+)|([^\W\d_]+)", folded(label[:100]))
    return tuple((0, int(digits), "") if digits else (1, len(text), text) for digits, text in runs)


class Axis:
    """The aisles from the left, or the bays from the front. The lowest label is at position 1."""

    def __init__(self, kind: str, lines: Mapping[str, int], path: FilePath) -> None:
        """`lines` has each label, with a line of the file that uses it."""
        self._kind, self._spelled = kind, dict[Key, str]()
        for label, line in lines.items():
            if not key(label) or re.fullmatch(r"-\d+|\d+[.,]\d*[1-9]\d*|#.*[!?A]", label):
                cause = f"the {kind} {label!r} is not a whole number or a label such as A07 or C"
                raise InputError(cause, path, line)
            self._spelled.setdefault(key(label), label)
        keys = sorted(self._spelled)
        self._positions = {keys[0]: 1}
        for before, after in pairwise(keys):
            if (step := _step(before, after)) is None:
                one, other = self._spelled[before], self._spelled[after]
                raise InputError(
                    f"it is not clear where {kind} {other!r} lies from {kind} {one!r}; "
                    f"number the {kind}s, or delete the rows that are no pick bins",
                    *(path, lines[other]),
                )
            self._positions[after] = self._positions[before] + step
        self.size = self._positions[keys[-1]]
        self.labels = {self._positions[own]: self._spelled[own] for own in keys}

    def __getitem__(self, label: str) -> int:
        return self._positions[key(label)]

    def find(self, label: str) -> int:
        """The position of a label that the user typed. It need not have bins, and `7` may stand
        for `A07`, or for the seventh of the letters."""
        wanted, first = key(label), min(self._positions)
        if wanted in self._positions:
            return self._positions[wanted]
        if wanted and wanted[-1][0] == 0:
            number, stems = wanted[-1][1], {own[:-1] for own in self._positions}
            if len(stems) == 1 and wanted[:-1] in ((), first[:-1]):
                position = number if first[-1][0] else number - first[-1][1] + 1
                if 1 <= position <= self.size:
                    return position
        span = f"{self.labels[1]!r} to {self.labels[self.size]!r}"
        raise InputError(f"there is no {self._kind} {label!r}; they run from {span}")

    @property
    def notices(self) -> list[str]:
        """Of spacing that may not be meant."""
        gaps = [(after - before, before, after) for before, after in pairwise(self.labels)]
        if not gaps or (max(gaps)[0] <= WIDE_GAP and (min(gaps)[0] == 1 or len(gaps) < 3)):
            return []
        width, before, after = max(gaps)
        return [
            f"No {self._kind} lies between {self.labels[before]!r} and {self.labels[after]!r}. "
            f"Numbers keep their spacing, so they are {width:,} times --{self._kind}-pitch apart."
        ]


def _step(before: Key, after: Key) -> int | None:
    """How far apart two neighbouring labels stand, or `None` if their order is anybody's guess."""
    for place, (one, other) in enumerate(zip(before, after, strict=False)):
        if one == other:
            continue
        if one[0] == other[0] == 0:
            return other[1] - one[1]
        is_word = any(part[0] and part[1] > MOST_LETTERS for part in (one, other))
        return None if is_word or (one[0] != other[0] and not place) else 1
    return 1  # such as 12 and 12A
