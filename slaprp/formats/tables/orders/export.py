"""A table of order lines in memory, and the user's options that settle what it leaves in doubt."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path

import numpy as np

from slaprp.errors import InputError
from slaprp.formats.tables import headings
from slaprp.formats.tables.matching import IsKnown
from slaprp.formats.tables.options import NO_COLUMN, Condition
from slaprp.formats.tables.orders.values import RowSelection, Values, numbering
from slaprp.formats.tables.table import InputTable

OPTIONAL_ROLES = ("quantity", "date", "time", "location", "unit", "description")
ROLES = ("order", "sku", *OPTIONAL_ROLES)
ROWS_AT_A_TIME = 200  # fewer mean more calls, and more set off the garbage collector
SAMPLE_ROWS = 1_000  # these show whether a column with an unknown heading is worth reading
MAX_CANDIDATES = 12  # for each role: more cost memory, and no real export has them

# Whether to read a column, judged by its heading and the texts in its first rows.
ColumnTest = Callable[[str, list[str]], bool]


@dataclass(frozen=True)
class ReadOptions:
    """The arguments of `read_orders`. `named` maps a role to the heading that the user gave."""

    named: dict[str, str]
    where: list[Condition]
    date_order: str | None
    picks: str | None
    fill_down: bool
    skip_incomplete: bool
    is_bin: IsKnown | None

    def ignores(self, role: str) -> bool:
        return role in OPTIONAL_ROLES and self.named.get(role) == NO_COLUMN


class Export:
    """One table of order lines, while the reader chooses its columns and leaves out rows.

    Attributes:
        columns: The columns that were read, by their position in the header.
        lines: The line of the file that each row is on.
        ranks: For each role, the columns that could have it, with the ranks of their headings.
        conditions: The user's conditions on each column that has any.
        chosen: The column that was chosen for each role so far.
        continues: Whether rows without an order number belong to the order above them.
    """

    def __init__(
        self, table: InputTable, options: ReadOptions, tests: Iterable[ColumnTest]
    ) -> None:
        self.table, self.options = table, options
        self.header = [cell.strip() for cell in table.header]
        self.left_out, self.notices = Counter[str](), list[str]()
        self.chosen: dict[str, int] = {}
        self.continues = False
        self.columns: dict[int, Values] = {}
        self.ranks = {role: self._ranks(role) for role in ROLES}
        self.conditions: dict[int, list[Condition]] = {}
        for condition in options.where:
            for column in headings.called(self.header, condition.heading)[:1]:
                self.conditions.setdefault(column, []).append(condition)
        wanted = {*chain(*self.ranks.values()), *self.conditions, *self._columns_that_pass(tests)}
        # A total is marked in the first column, which follows the border in a boxed list.
        self._read(sorted(wanted | ({0} if self.header[0] else {0, 1})))

    def _read(self, wanted: list[int]) -> None:
        numberings = {n: numbering() for n in wanted}
        parts: dict[int, list[np.ndarray]] = {n: [np.zeros(0, np.int32)] for n in wanted}
        lines, body = [np.zeros(0, np.int32)], self.table.body()
        while chunk := list(islice(body, ROWS_AT_A_TIME)):
            chunk_lines, rows = zip(*chunk, strict=True)
            lines.append(np.array(chunk_lines, np.int32))
            for n, numbers in numberings.items():
                cells = map(itemgetter(n), rows)
                parts[n].append(np.fromiter(map(numbers.__getitem__, cells), np.int32))
        self.lines: np.ndarray = np.concatenate(lines)
        for n in wanted:
            raw = Values(self.header[n], list(numberings.pop(n)), np.concatenate(parts.pop(n)))
            self.columns[n] = raw.rewritten(self.table.text)

    def candidates(self, role: str) -> list[Values]:
        """The columns that could have a role, from the likeliest."""
        return [self.columns[column] for column in self.ranks[role]]

    def values(self, role: str) -> Values:
        """The column that was chosen for a role."""
        return self.columns[self.chosen[role]]

    def named(self, role: str) -> list[int]:
        """The columns with the heading that the user gave for a role."""
        if role not in self.options.named or self.options.ignores(role):
            return []
        return headings.called(self.header, self.options.named[role])

    def has_value(self, role: str) -> RowSelection:
        """The rows that are filled in at least one of a role's candidates."""
        filled = np.zeros(len(self.lines), bool)
        for values in self.candidates(role):
            filled |= values.filled
        return filled

    def unclaimed(self, test: ColumnTest) -> list[int]:
        """The columns whose headings suggest no role, but which pass a test of their values."""
        claimed = set(chain(*self.ranks.values()))
        columns = self.columns.items()
        return [n for n, v in columns if n not in claimed and test(v.heading, v.distinct)]

    def leave_out(self, rows: RowSelection, reason: str) -> None:
        if count := int(rows.sum()):
            self.left_out[reason] += count
            self.lines = self.lines[~rows]
            self.columns = {n: values[~rows] for n, values in self.columns.items()}

    def error(self, cause: str, row: int | None = None) -> InputError:
        """An error about a row, by default the header."""
        return self.table.error(cause, None if row is None else int(self.lines[row]))

    def ambiguous_columns(self, role: str, one: int, other: int) -> InputError:
        """The error that asks the user which of two columns has a role."""
        first, second = self.columns[one], self.columns[other]
        name = "SKU" if role == "sku" else role
        cause = f"{first.heading!r} and {second.heading!r} could each be the {name} column"
        samples = [", ".join(map(repr, values.sample)) or "none" for values in (first, second)]
        remedy = "rename one" if first.heading == second.heading else f"choose with --{role}-column"
        return self.error(f"{cause} ({' against '.join(samples)}); {remedy}")

    def notice(self, text: str) -> None:
        self.notices.append(f"{Path(self.table.path).name}: {text}")

    def check_codes(self, column: int) -> None:
        values = self.columns[column]
        for code, line in zip(values.distinct, self.lines[values.first_rows].tolist(), strict=True):
            self.table.code(code, line)

    def _ranks(self, role: str) -> dict[int, float]:
        if self.options.ignores(role):
            return {}
        taken = {n for other in ROLES if other != role for n in self.named(other)}
        if named := self.named(role):
            if taken.intersection(named):
                raise self.error(f"the {role} column cannot be another one as well")
            return dict.fromkeys(named[:MAX_CANDIDATES], 0)
        ranks = headings.ranked(self.header, role)
        return dict(islice(((n, ranks[n]) for n in ranks if n not in taken), MAX_CANDIDATES))

    def _columns_that_pass(self, tests: Iterable[ColumnTest]) -> Iterable[int]:
        rows = [cells for _, cells in islice(self.table.body(), SAMPLE_ROWS)]
        samples = {
            n: list(dict.fromkeys(filter(None, map(str.strip, map(itemgetter(n), rows)))))
            for n, heading in enumerate(self.header[:1_000])
            if heading
        }
        for test in tests:
            passing = (n for n, texts in samples.items() if test(self.header[n], texts))
            yield from islice(passing, MAX_CANDIDATES)
