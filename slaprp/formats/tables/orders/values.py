"""A column in memory: its distinct texts, and for each row the index of its text.

A million rows have far fewer distinct texts, so each text is examined only once.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np

RowSelection = np.ndarray  # a mask of rows, or their indices


def numbering() -> defaultdict[str, int]:
    """Gives each new text the next number. The empty text has 0."""
    return defaultdict(count(1).__next__, {"": 0})


@dataclass(frozen=True, eq=False)
class Values:
    """One column. Row `n` has `texts[index[n]]`. `texts[0]` is empty, and some texts are unused."""

    heading: str
    texts: list[str]
    index: np.ndarray

    def __getitem__(self, rows: RowSelection) -> "Values":
        return replace(self, index=self.index[rows])

    def at(self, row: int) -> str:
        return self.texts[self.index[row]]

    @cached_property
    def filled(self) -> RowSelection:
        return self.index > 0

    @cached_property
    def first_rows(self) -> RowSelection:
        """The row in which each text other than the empty one first occurs, from the top."""
        numbers, rows = np.unique(self.index, return_index=True)
        return np.sort(rows[numbers > 0])

    @cached_property
    def distinct(self) -> list[str]:
        """The texts that occur, other than the empty one, in the sequence of their first rows."""
        return [self.texts[number] for number in self.index[self.first_rows].tolist()]

    @cached_property
    def distinct_index(self) -> np.ndarray:
        """For each filled row, the position of its text in `distinct`."""
        positions = np.zeros(len(self.texts), int)
        positions[self.index[self.first_rows]] = np.arange(len(self.first_rows))
        return positions[self.index]

    @property
    def changes(self) -> RowSelection:
        """The first row, and each row whose text differs from the text above it."""
        return np.diff(self.index, prepend=-1) != 0

    @property
    def sample(self) -> tuple[str, ...]:
        return tuple(text[:40] for text in self.distinct[:3])

    def __str__(self) -> str:
        return f"{self.heading!r} ({', '.join(map(repr, self.sample)) or 'empty'})"

    def per_row(self, function: Callable[[str], object], kind: type = bool) -> np.ndarray:
        results: np.ndarray = np.zeros(len(self.texts), kind)
        results[0] = function("")
        results[self.index[self.first_rows]] = np.fromiter(map(function, self.distinct), kind)
        return results[self.index]

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Whether most of the different texts pass, judged by the first few hundred."""
        texts = self.distinct[:500]
        return 2 * sum(bool(test(text)) for text in texts) > len(texts)

    def rewritten(self, function: Callable[[str], str]) -> "Values":
        numbers = numbering()
        index = np.fromiter(map(numbers.__getitem__, map(function, self.texts)), np.int32)
        return Values(self.heading, list(numbers), index[self.index])

    def filled_down(self) -> "Values":
        """The column with each empty cell given the text above it."""
        above = np.maximum.accumulate(np.where(self.filled, np.arange(len(self.index)), 0))
        return self[above]

    def count_pairs(self, other: "Values") -> int:
        """How many different pairs of texts the two columns have in their rows."""
        return len(self.pairs(other)[0])

    def pairs(self, other: "Values") -> tuple[np.ndarray, np.ndarray]:
        """The different pairs of texts in the two columns' rows, as indices, and their counts."""
        width = len(other.texts)
        keys = self.index.astype(np.int64) * width + other.index
        distinct, counts = np.unique(keys, return_counts=True)
        return np.column_stack(np.divmod(distinct, width)), counts

    def with_several(self, other: "Values") -> list[str]:
        """The texts whose rows have different texts in the other column."""
        pairs, _ = self[other.filled].pairs(other[other.filled])
        return [self.texts[n] for n in np.flatnonzero(np.bincount(pairs[:, 0]) > 1).tolist()]

    def groups_like(self, other: "Values") -> bool:
        """Whether rows that agree in one of the columns always agree in the other."""
        return self.count_pairs(other) == len(np.unique(self.index)) == len(np.unique(other.index))
