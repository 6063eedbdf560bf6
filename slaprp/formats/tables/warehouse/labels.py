"""From the labels of aisles or bays to their positions.

Numbers keep their spacing and letters their order: `A01`, `A02`, `A05`, `B01` are at 1, 2, 5, 6.
"""

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables.cells import folded

MAX_LETTERS = 3  # as in AAB; more letters make a word, whose position nobody can tell
MAX_QUIET_SPACING = 5  # neighbouring labels that are further apart may be a slip, and get a notice


class LabelPart(NamedTuple):
    """A number, or a group of letters, in a label. Parts sort as tuples, so numbers come first."""

    is_letters: bool
    number: int  # the number itself, or the count of the letters
    letters: str = ""


LabelKey = tuple[LabelPart, ...]


def parse_whole(cell: str) -> int | None:
    """The number in a cell, which a spreadsheet may have saved as `7.0` or `7,00`."""
    number = re.fullmatch(r"([0-9]{1,9})([.,]0{1,2})?", folded(cell).strip())
    return int(number[1]) if number else None


@lru_cache(10_000)
def label_key(label: str) -> LabelKey:
    """The sort key of a label, whatever its case, padding and punctuation. `Z` precedes `AA`."""
    if (number := parse_whole(label)) is not None:
        return (LabelPart(False, number),)
    parts = re.findall(r"([0-9]+)|([^\W\d_]+)", folded(label[:100]))
    return tuple(
        LabelPart(False, int(digits)) if digits else LabelPart(True, len(text), text)
        for digits, text in parts
    )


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
                raise InputError(
                    f"it is not clear where {kind} {other!r} lies from {kind} {one!r}; "
                    f"number the {kind}s, or delete the rows that are no pick bins",
                    path,
                    lines[other],
                )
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

    @property
    def notices(self) -> list[str]:
        """A notice if the spacing of the labels may not be intended."""
        spacings = [(after - before, before, after) for before, after in pairwise(self.labels)]
        width, before, after = max(spacings, default=(1, 1, 1))
        if width <= MAX_QUIET_SPACING and (len(spacings) < 3 or min(spacings)[0] == 1):
            return []
        return [
            f"No {self._kind} lies between {self.labels[before]!r} and {self.labels[after]!r}. "
            f"Numbers keep their spacing, so they are {width:,} times --{self._kind}-pitch apart."
        ]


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
