"""A file that describes the warehouse: finding its header and columns, and reading its rows."""

import re
from collections.abc import Container, Iterator, Sequence
from functools import cached_property, partial
from itertools import islice

from slaprp.errors import InputError
from slaprp.formats.tables import headings
from slaprp.formats.tables.cells import unescape
from slaprp.formats.tables.delimited import Row
from slaprp.formats.tables.options import (
    NO_COLUMN,
    TableFile,
    column_flag,
    conditions,
    with_joined_columns,
    with_rows_that_fit,
)
from slaprp.formats.tables.table import (
    InputTable,
    SourceColumn,
    SourceFile,
    listed,
    only_table,
    read_tables,
)

SAMPLE_ROWS = 2_000  # the values in these rows settle which of two columns is meant
# The headers of the files that we write.
OWN_HEADER = re.compile("sku,aisle,bay(,location)?|group,sku,from,to.*|sku,volume,weight")


class Cells(dict[str, str]):
    """A row's cells by role. A role without a column has an empty cell."""

    __slots__ = ()

    def __missing__(self, _role: str) -> str:
        return ""


class WarehouseFile:
    """A table of bins, stock, zones or articles. `use` chooses columns, and `rows` reads them.

    Attributes:
        chosen: The column of each role in use.
        known_skus: The SKUs of the orders, if those have been read.
    """

    def __init__(self, table: InputTable, given: TableFile) -> None:
        given.check_columns(table)
        named = {role: given.heading(table.header, role) for role in headings.USUAL}
        self._given, self._named = given, {role: text for role, text in named.items() if text}
        self.unfiltered = table
        table = with_rows_that_fit(table, conditions(given.where))
        self.table = table = with_joined_columns(table, self._named.values())
        self.path, self.notices = table.path, table.notices
        self.header = [cell.strip() for cell in table.header]
        self.chosen: dict[str, int] = {}
        self.known_skus: Container[str] | None = None

    def is_named(self, role: str) -> bool:
        """Whether the user has named the role's column, or said that there is none."""
        self._given.shared.record(self.unfiltered, role)
        return role in self._named

    def is_own_choice(self, role: str) -> bool:
        """Whether the user has named the role's column for this very file, or joined it."""
        return role in self._given.columns or "," in self._named.get(role, "")

    def ranks(self, role: str) -> dict[int, float]:
        """The columns that could have a role: by the user's heading, or else by the usual ones."""
        if not self.is_named(role):
            ranks = headings.ranked(self.header, _usual_role(role))
            taken = [n for other in self._named for n in self._named_columns(other)]
            return {n: ranks[n] for n in ranks if n not in (*taken, *self.chosen.values())}
        return dict.fromkeys(self._named_columns(role), 0)

    def candidates(self, role: str) -> list[int]:
        return headings.best(self.ranks(role))

    def use(self, role: str, candidates: list[int] | None = None) -> bool:
        """Choose a column for `role`, if there is one. Of several, the one named `role` wins."""
        if role in self.chosen:
            return True
        columns = self.candidates(role) if candidates is None else candidates
        columns = [n for n in columns if headings.plain(self.header[n]) == role] or columns
        if len(columns) > 1:
            one, other = (self.header[n] for n in columns[:2])
            remedy = "rename one" if one == other else f"choose with {self.flag(role)}"
            raise self.table.error(
                f"{one!r} and {other!r} could each be the {role} column; {remedy}"
            )
        if columns:
            self.chosen[role] = columns[0]
        return bool(columns)

    def use_first(self, role: str) -> bool:
        """As `use`, for a column that changes no figure, so that a tie is no question."""
        return self.use(role, [n for n in self.ranks(role) if self.sample(n)][:1])

    def require(self, *roles: str) -> None:
        if missing := [role for role in roles if not self.use(role)]:
            cause = f"has no column {missing[0]!r}, only {listed(self.header)}"
            raise self.table.error(f"{cause}; name it with {self.flag(missing[0])}")

    def flag(self, role: str, heading: str = "NAME") -> str:
        """The flag that names a column of this file alone, for a message."""
        value = f"{self._given.name}:{heading}"
        return f"{column_flag(role)} {repr(value) if ' ' in value else value}"

    def heading(self, role: str) -> str:
        return self.header[self.chosen[role]]

    @property
    def unread(self) -> list[int]:
        """The columns that have a heading and no role, and that are no part of a joined column."""
        header = self.unfiltered.header
        read = {n for role in self.chosen for n in headings.parts(header, self.heading(role))}
        return [n for n, cell in enumerate(header[:200]) if cell.strip() and n not in read]

    def sample(self, column: int) -> list[str]:
        """The cells of the first rows that are not empty."""
        return [text for _, cells in self._top if (text := self.table.text(cells[column]))]

    def rows(self) -> Iterator[tuple[int, Cells]]:
        """Each row's line, and its cells by role."""
        table, sku = self.table, self.chosen.get("sku")
        codes = {role: n for role, n in self.chosen.items() if role not in ("sku", "description")}
        for line, row in table.body():
            cells = Cells({role: table.unescaped_code(row[n], line) for role, n in codes.items()})
            if sku is not None:
                code = table.code(row[sku], line)
                cells["sku"] = unescape(code) if code[:1] == "'" and self._escapes_skus else code
            if "description" in self.chosen:
                cells["description"] = table.text(row[self.chosen["description"]])
            yield line, cells

    @property
    def source(self) -> SourceFile:
        columns = []
        for role, column in self.chosen.items():
            distinct = dict.fromkeys(text[:40] for text in self.sample(column))
            columns.append(SourceColumn(role, self.header[column], tuple(distinct)[:3]))
        return SourceFile(str(self.path), tuple(columns))

    @cached_property
    def _top(self) -> list[Row]:
        return list(islice(self.table.body(), SAMPLE_ROWS))

    @cached_property
    def _escapes_skus(self) -> bool:
        """Whether `'=A` is the SKU `=A`, as in our own CSV files, or a SKU with an apostrophe.

        The reading that gives more of the orders' SKUs is right.
        """
        if not self.table.is_text or (known := self.known_skus) is None:
            return self.table.is_text
        codes = [cells[self.chosen["sku"]].strip() for _, cells in self.table.body()]
        gained = sum((unescape(code) in known) - (code in known) for code in codes)
        return gained > 0 or (not gained and bool(OWN_HEADER.fullmatch(",".join(self.header))))

    def _named_columns(self, role: str) -> list[int]:
        heading = self._named[role]
        return [] if heading == NO_COLUMN else headings.called(self.header, heading)


def open_file(given: TableFile, expected: str, *role_sets: Sequence[str]) -> WarehouseFile:
    """Open the table whose header has all the roles of one of `role_sets`, tried in turn.

    `expected` describes such a header, for the error if there is none.
    """
    path, failure, likeliest = given.path, None, None

    def has_role(cells: Sequence[str], role: str) -> bool:
        return bool(headings.find(cells, _usual_role(role), given.heading(cells, role)))

    def is_header(roles: Sequence[str], cells: Sequence[str]) -> bool:
        verdicts.append(all(has_role(cells, role) for role in roles))
        return verdicts[-1]

    for roles in role_sets:
        verdicts: list[bool] = []  # on each row that was tried as the header
        options = given.encoding, given.delimiter, given.sheet
        try:
            tables = list(islice(read_tables(path, partial(is_header, roles), *options), 2))
        except InputError as error:
            # If the file opened but no row passed, the error only says that the header is unknown.
            if any(verdicts) or not verdicts:
                failure = failure or error
            continue
        if (table := only_table(tables, path)).header:
            return WarehouseFile(table, given)
        likeliest = table.likeliest_header()
    if failure:
        raise for_this_file(failure, given)
    if not likeliest:
        raise InputError(f"has no header with {expected}", path)
    line, cells = likeliest
    cause = f"has no header with {expected}, only {listed(cells)}"
    flags = [f"--{role}-column" for role in role_sets[0] if not has_role(cells, role)]
    remedy = f"; name the columns with {' and '.join(flags)}" if flags else ""
    raise InputError(cause + remedy, path, line)


def for_this_file(error: InputError, given: TableFile) -> InputError:
    """The error with advice for this file, as a bare `--sheet` is for the orders."""
    cause = error.cause.replace("give --sheet", f"give --sheet {given.name}:NAME")
    return InputError(cause, error.file, error.line)


def _usual_role(role: str) -> str:
    """A warehouse's files have more headings for some roles than exports have."""
    return {"location": "bin", "quantity": "stock"}.get(role, role)
