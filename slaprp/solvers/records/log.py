"""What a solver tells the record: each node's outcome, and the nodes that are still open."""

import math
from array import array
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from slaprp.layout import Floats

Outcome = Literal["open", "branched", "pruned", "infeasible", "solved", "abandoned"]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
CODES = {outcome: code for code, outcome in enumerate(OUTCOMES)}
ROOT, NO_PARENT = 0, -1
NODE_COLUMNS = "node", "parent", "depth", "split", "bound", "outcome", "seconds", "duration"
ROOT_COLUMNS = "seconds", "bound", "value"

Arrays = Mapping[str, NDArray[Any]]
Columns = dict[str, Floats]


class OpenNode(NamedTuple):
    """A node that waits to be solved. `arrays` hold whatever its solver needs to do that."""

    number: int
    bound: float
    depth: int
    arrays: Arrays


class Frontier(NamedTuple):
    """The open nodes of a search, and the arrays that they share, such as pseudo-costs."""

    nodes: Sequence[OpenNode]
    shared: Arrays


class Table:
    """Rows of numbers, stored by column. A value that a row does not give is NaN."""

    def __init__(self, names: Sequence[str]) -> None:
        self._columns, self._rows = {name: array("d") for name in names}, 0

    def append(self, row: Mapping[str, float]) -> None:
        if not row.keys() <= self._columns.keys():
            self._add_columns(row)
        for name, column in self._columns.items():
            column.append(row.get(name, math.nan))
        self._rows += 1

    def extend(self, columns: Columns) -> None:
        self._add_columns(columns)
        missing = np.full(len(next(iter(columns.values()))), np.nan)
        for name, column in self._columns.items():
            column.frombytes(columns.get(name, missing).tobytes())
        self._rows += len(missing)

    def columns(self) -> Columns:
        return {name: np.array(column) for name, column in self._columns.items()}

    def _add_columns(self, names: Mapping[str, object]) -> None:
        for name in names:
            if name not in self._columns:
                self._columns[name] = array("d", [math.nan]) * self._rows


class TreeLog:
    """The nodes of one search, over all its pieces. It is not safe for several threads at once.

    Attributes:
        resumed: The open nodes of the piece before, or `None` if the search starts at its root.
        frontier: Set by the solver. It returns the open nodes, with any that is being solved.
        finished: The rows of the nodes that are no longer open.
        open: The row of each open node, by its number.
        root: The rows of the root's convergence.
        splits: The texts that the column `split` numbers.
    """

    def __init__(self, seconds: Callable[[], float]) -> None:
        self.resumed: Frontier | None = None
        self.frontier: Callable[[], Frontier | None] = lambda: self.resumed
        self.finished, self.root = Table(NODE_COLUMNS), Table(ROOT_COLUMNS)
        self.open: dict[int, dict[str, float]] = {}
        self.splits: dict[str, int] = {}
        self._seconds = seconds

    def add(self, number: int, parent: int, split: str, depth: int, bound: float) -> None:
        """Record a new open node. `split` says, in the user's terms, what sets it apart."""
        text = self.splits.setdefault(split, len(self.splits))
        row = {"node": number, "parent": parent, "depth": depth, "split": text, "bound": bound}
        self.open[number] = {**row, "outcome": CODES["open"]}

    def finish(
        self, number: int, outcome: Outcome, bound: float, duration: float, **figures: float
    ) -> None:
        """Record what became of an open node. Add its children first, so that a crash between the
        two calls loses no plans. `figures` become columns."""
        row = self.open.pop(number)
        row.update(figures, outcome=CODES[outcome], bound=bound, duration=duration)
        row.setdefault("seconds", self._seconds())
        self.finished.append(row)

    def root_step(self, bound: float, **figures: float) -> None:
        """Record one round of the root's bound."""
        self.root.append({"seconds": self._seconds(), "bound": bound, **figures})

    def extend(self, nodes: Columns, splits: Sequence[str], root: Columns) -> None:
        """Take over the rows of a saved record."""
        numbers = np.array([self.splits.setdefault(text, len(self.splits)) for text in splits])
        nodes = {**nodes, "split": numbers[nodes["split"].astype(np.int64)].astype(np.float64)}
        is_open = nodes["outcome"] == CODES["open"]
        self.finished.extend({name: column[~is_open] for name, column in nodes.items()})
        names = NODE_COLUMNS[: NODE_COLUMNS.index("seconds")]
        for row in zip(*(nodes[name][is_open].tolist() for name in names), strict=True):
            self.open[int(row[0])] = dict(zip(names, row, strict=True))
        self.root.extend(root)

    def checked_frontier(self, cutoff: float, is_proved: bool) -> Frontier | None:
        """The nodes that may still hold a better plan, or `None` while only the root is open.

        Raises:
            RuntimeError: If the solver's nodes are not the ones that are open here. To continue
                from them could end in a wrong claim.
        """
        frontier = Frontier([], {}) if is_proved else self.frontier()
        numbers = [ROOT] if frontier is None else [node.number for node in frontier.nodes]
        if unknown := set(numbers) - self.open.keys():
            raise RuntimeError(f"the solver's open node {min(unknown)} is not open in the record")
        for node in frontier.nodes if frontier else ():
            self.open[node.number]["bound"] = node.bound
        for number in self.open.keys() - numbers:
            if not (is_proved or self.open[number]["bound"] > cutoff):
                raise RuntimeError(f"node {number} is missing from the solver's open nodes")
        if frontier is None:
            return None
        return Frontier([node for node in frontier.nodes if node.bound <= cutoff], frontier.shared)

    def node_columns(self, frontier: Frontier | None) -> Columns:
        """The rows of all nodes. An open node that is not in `frontier` is written as pruned."""
        waiting = {ROOT} if frontier is None else {node.number for node in frontier.nodes}
        table = Table(NODE_COLUMNS)
        table.extend(self.finished.columns())
        for number, row in self.open.items():
            table.append(row if number in waiting else {**row, "outcome": CODES["pruned"]})
        return table.columns()
