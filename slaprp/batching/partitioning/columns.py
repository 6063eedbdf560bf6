"""Batches as the columns of a linear program."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from slaprp.layout import Flags, Floats, Ints


class Columns(NamedTuple):
    members: sparse.csr_array  # by batch and order: 1 if the batch holds it
    lengths: Floats

    @classmethod
    def of(cls, orders: int, members: Ints, start: Ints, lengths: Floats) -> "Columns":
        """Batch `b` is `members[start[b]:start[b + 1]]`."""
        entries = np.ones(start[-1]), members[: start[-1]].astype(np.int32), start.astype(np.int32)
        return cls(sparse.csr_array(entries, shape=(len(lengths), orders)), lengths.copy())

    @property
    def size(self) -> int:
        return len(self.lengths)

    def take(self, chosen: Ints | Flags | slice) -> "Columns":
        return Columns(self.members[chosen], self.lengths[chosen])

    def plus(self, other: "Columns") -> "Columns":
        members = sparse.vstack([self.members, other.members], format="csr")
        return Columns(members, np.append(self.lengths, other.lengths))

    def distinct(self) -> "Columns":
        """Each batch once, with its least length. Batches are told apart by a random sum, so a
        proof must not rest on this."""
        weights = np.random.default_rng(0).integers(1 << 42, size=self.members.shape[1])
        shortest_first = self.lengths.argsort(kind="stable")
        _, first = np.unique((self.members @ weights)[shortest_first], return_index=True)
        return self.take(np.sort(shortest_first[first]))

    def dense(self, chosen: Ints) -> Floats:
        """The chosen rows of `members`, as a dense matrix."""
        members = np.zeros((len(chosen), self.members.shape[1]))
        members[entries_of(self.members, chosen)] = 1
        return members


def entries_of(matrix: sparse.csr_array, rows: Ints) -> tuple[Ints, Ints]:
    """As `matrix[rows].nonzero()`, whose checks would take longer than a node's LP."""
    begin = matrix.indptr[rows]
    counts = matrix.indptr[rows + 1] - begin
    row = np.repeat(np.arange(len(rows)), counts)
    return row, matrix.indices[np.arange(len(row)) + (begin + counts - counts.cumsum())[row]]


def smallest(values: Floats, count: int) -> Ints:
    """The indices of the `count` smallest values, in no particular order."""
    return np.argpartition(values, count)[:count] if count < len(values) else np.arange(len(values))
