"""A file that describes the warehouse: finding its header and columns, and reading its rows."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import islice

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables import headings
from slaprp.formats.tables.table import (
    InputTable,
    SourceColumn,
    SourceFile,
    listed,
    only_table,
    read_tables,
)

SAMPLE_ROWS = 200  # the values in these rows settle which of two columns is meant

GivenHeadings = Mapping[str, str | None]  # by role, the heading that the user gave, if any


class WarehouseFile:
    """A table of bins, stock or zones. `use` chooses columns, and `rows` reads them by role."""

    def __init__(self, table: InputTable, given: GivenHeadings) -> None:
        self.table, self.path, self.notices, self._given = table, table.path, table.notices, given
        self.header = [cell.strip() for cell in table.header]
        self.chosen: dict[str, int] = {}  # the column of each role in use

    def candidates(self, role: str) -> list[int]:
        return _candidates(self.header, role, self._given)

    def use(self, role: str, candidates: list[int] | None = None) -> bool:
        """Choose a column for `role`, if there is one. Of several, the one named `role` wins."""
        columns = self.candidates(role) if candidates is None else candidates
        columns = [n for n in columns if headings.plain(self.header[n]) == role] or columns
        if len(columns) > 1:
            both = " and ".join(repr(self.header[n]) for n in columns[:2])
            raise self.table.error(f"{both} could each be the {role} column; rename one")
        if columns:
            self.chosen[role] = columns[0]
        return bool(columns)

    def require(self, *roles: str) -> None:
        if missing := [role for role in roles if role not in self.chosen and not self.use(role)]:
            raise self.table.error(f"has no column {missing[0]!r}, only {listed(self.header)}")

    def sample(self, column: int) -> list[str]:
        top = islice(self.table.body(), SAMPLE_ROWS)
        return [text for _, cells in top if (text := cells[column].strip())]

    def rows(self) -> Iterator[tuple[int, Mapping[str, str]]]:
        """Each row's line, and its cells by role. A role without a column has an empty cell."""
        empty, code = dict.fromkeys(headings.USUAL, ""), self.table.unescaped_code
        for line, cells in self.table.body():
            yield line, empty | {role: code(cells[n], line) for role, n in self.chosen.items()}

    @property
    def source(self) -> SourceFile:
        columns = []
        for role, column in self.chosen.items():
            distinct = dict.fromkeys(text[:40] for text in self.sample(column))
            columns.append(SourceColumn(role, self.header[column], tuple(distinct)[:3]))
        return SourceFile(str(self.path), tuple(columns))


def open_file(
    path: FilePath,
    encoding: str | None,
    expected: str,
    *role_sets: Sequence[str],
    given: GivenHeadings | None = None,
) -> WarehouseFile:
    """Open the table whose header has all the roles of one of `role_sets`, tried in turn.

    `expected` describes such a header, for the error if there is none.
    """
    given, failure, likeliest = given or {}, None, None

    def is_header(roles: Sequence[str], cells: Sequence[str]) -> bool:
        verdicts.append(all(_candidates(cells, role, given) for role in roles))
        return verdicts[-1]

    for roles in role_sets:
        verdicts: list[bool] = []  # on each row that was tried as the header
        try:
            tables = list(islice(read_tables(path, partial(is_header, roles), encoding), 2))
        except InputError as error:
            # If the file opened but no row passed, the error only says that the header is unknown.
            if any(verdicts) or not verdicts:
                failure = failure or error
            continue
        if (table := only_table(tables, path)).header:
            return WarehouseFile(table, given)
        likeliest = table.likeliest_header()
    if failure:
        # --sheet applies only to the orders.
        cause = failure.cause.replace("keep one, or give --sheet", "save the right one on its own")
        raise InputError(cause, failure.file, failure.line)
    if not likeliest:
        raise InputError(f"has no header with {expected}", path)
    line, cells = likeliest
    raise InputError(f"has no header with {expected}, only {listed(cells)}", path, line)


def _candidates(header: Sequence[str], role: str, given: GivenHeadings) -> list[int]:
    return headings.find(header, "bin" if role == "location" else role, given.get(role) or None)
