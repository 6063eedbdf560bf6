"""A table as people save one: in any usual format, with a title or empty rows above its header."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import islice

from slaprp.core.files import FilePath
from slaprp.errors import InputError, choice
from slaprp.formats.tables import archives, calamine, columns, delimited, parquet, workbook
from slaprp.formats.tables.delimited import Row
from slaprp.formats.text import decode_export, read_bytes

MAX_BYTES = 300_000_000
MAX_CODE = 255  # characters
HEADER_WITHIN = 50  # rows that are not empty
CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

Roles = Mapping[str, str | None]  # each with its column's name, if the user gave one
HeaderTest = Callable[[Sequence[str]], bool]


@dataclass
class Table:
    """`rows` reads them afresh. `header` is `None` if no row has the columns asked for."""

    path: FilePath
    rows: Callable[[], Iterator[Row]]
    header: Row | None
    is_text: bool
    notices: list[str] = field(default_factory=list)
    is_header: HeaderTest | None = None

    def column(self, role: str, named: str | None = None, remedy: str = "") -> int | None:
        assert self.header is not None
        line, cells = self.header
        found = columns.matches(cells, role, named)
        if len(found) > 1:
            both = " and ".join(repr(cells[column].strip()) for column in found)
            cause = f"{both} could each be the {role} column; {remedy or 'rename one'}"
            raise InputError(cause, self.path, line)
        if not found and named is not None:
            raise InputError(f"has no column {named!r}, only {listed(cells)}", self.path, line)
        return found[0] if found else None

    def body(self) -> Iterator[Row]:
        """The rows below the header, each at least as long as it, without rules and headers."""
        assert self.header is not None
        start, header = self.header
        width, names = len(header), set(map(columns.plain, header)) - {""}
        filled = [column for column, cell in enumerate(header) if cell.strip()]
        telling = (columns.matches(header, "sku") or filled[:1])[-1]

        @cache  # one cell tells for nearly all rows, which keeps a long file quick
        def is_data(cell: str) -> bool:
            name = columns.plain(cell)
            return bool(name) and name not in names and columns.rank(cell, "sku") is None

        for line, cells in self.rows():
            if line <= start:
                continue
            if len(cells) < width:
                cells = cells + [""] * (width - len(cells))
            cell = cells[telling]
            if not (cell.isdigit() or is_data(cell)) and self._is_no_row(cells, telling, line):
                continue
            # In a text file a stray delimiter shifts all the cells after it.
            if self.is_text and len(cells) > width and "".join(cells[width:]).strip():
                cause = f"has {len(cells)} cells, and the header {width}"
                raise InputError(f"{cause}; put a cell with a delimiter in quotes", self.path, line)
            yield line, cells

    def _is_no_row(self, cells: list[str], telling: int, line: int) -> bool:
        """Whether it is a rule, or the header again, as in long lists and joined files."""
        assert self.header is not None
        header = self.header[1]
        if cells == header or delimited.RULE.fullmatch("".join(cells)):
            return True
        if not cells[telling].strip() or any(cell.strip().isdigit() for cell in cells):
            return False
        first, second = ([columns.plain(cell) for cell in row] for row in (header, cells))
        if first == second:
            return True
        if sum(map(bool, second)) < 2 or not (self.is_header and self.is_header(cells)):
            return False
        places = [[columns.matches(row, role) for row in (header, cells)] for role in columns.USUAL]
        moved = [a and a != b and a in second for a, b in zip(first, second, strict=False)]
        if any(moved) or any(old and new and not {*old} & {*new} for old, new in places):
            cause = f"has a second header, with other columns: {listed(cells)}"
            raise InputError(f"{cause}; save each table as a file of its own", self.path, line)
        return True

    def text(self, cell: str) -> str:
        """As typed, but for the space around it and Excel's `="007"`."""
        if isinstance(cell, delimited.Unclosed):
            return cell
        text = cell.strip()
        if text.startswith('="') and self.is_text and (inner := re.fullmatch(r'="([^"]*)"', text)):
            return inner[1].strip()
        return text

    def code(self, cell: str, line: int) -> str:
        """The `text` of a cell that must be fit for a code."""
        code = self.text(cell)
        if isinstance(code, delimited.Unclosed):
            cause = f"has a quotation mark that is not closed, in {code[:40]!r}"
            raise InputError(cause, self.path, line)
        if len(code) > MAX_CODE:
            raise InputError(f"has a code of more than {MAX_CODE} characters", self.path, line)
        if CONTROL.search(code):
            raise InputError(f"the code {code!r} has a control character", self.path, line)
        return code


def read_table(
    path: FilePath,
    roles: Roles,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Table:
    """The header is the first row with a column for each of `roles`, if there are any."""

    def is_header(cells: Sequence[str]) -> bool:
        return all(columns.matches(cells, role, named) for role, named in roles.items())

    tables = read_tables(path, is_header if roles else None, encoding, delimiter, sheet)
    table, *others = islice(tables, 2)
    if others:
        raise InputError("holds several tables; unpack it, and give one of them", path)
    return table


def read_tables(
    path: FilePath,
    is_header: HeaderTest | None,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Iterator[Table]:
    """The table in a file, or each of those in an archive. Its content tells a file's format."""
    for name, data in archives.unpack(read_bytes(path, MAX_BYTES), path, MAX_BYTES):
        if sheets := _sheets(data, name):
            table = _from_sheets(sheets, name, is_header, sheet)
        elif data.startswith(b"PAR1") and b"\0" in data:
            rows = partial(parquet.rows, data, name)
            table = Table(name, rows, _header(islice(rows(), 1), is_header), False)
        else:
            table = _from_text(data, name, is_header, encoding, delimiter)
        table.is_header = is_header
        yield table


def listed(cells: Sequence[str], most: int = 12) -> str:
    shown = [repr(cell.strip()[:40]) for cell in cells if cell.strip()]
    return ", ".join(shown[:most] + ["..."] * (len(shown) > most))


def _header(rows: Iterator[Row], is_header: HeaderTest | None) -> Row | None:
    if not is_header:
        return None
    return next((row for row in islice(rows, HEADER_WITHIN) if is_header(row[1][:1_000])), None)


def _from_text(
    data: bytes,
    path: FilePath,
    is_header: HeaderTest | None,
    encoding: str | None,
    delimiter: str | None,
) -> Table:
    text, notices = decode_export(data, encoding, path)
    lines, stated = delimited.split_lines(text, path)
    stated = stated if delimiter is None else delimited.named_delimiter(delimiter)
    headers = {
        candidate: header
        for candidate in stated or delimited.DELIMITERS
        if (header := _header(delimited.top_rows(lines, candidate), is_header))
    }
    if headers:
        delimiter, header = max(headers.items(), key=lambda found: len(found[1][1]))
        top = lines[header[0] - 1].strip()
        if delimiter == "|" and top.startswith("|") and top.endswith("|") and '"' not in top:
            rows = partial(delimited.ruled_rows, lines, header)
        else:
            rows = partial(delimited.rows, lines, delimiter, path, header)
    elif header := None if stated else _header(delimited.aligned_rows(lines, path), is_header):
        rows = partial(delimited.aligned_rows, lines, path, header)
    else:
        delimiter = stated or delimited.guess_delimiter(lines, path)
        rows = partial(delimited.rows, lines, delimiter, path)
    return Table(path, rows, header, True, notices)


def _sheets(data: bytes, path: FilePath) -> dict[str, Callable[[], Iterator[Row]]] | None:
    """What reads the rows of each visible sheet, if the file is a spreadsheet."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        kind: str | None = "xls"
    elif data.startswith(archives.ZIP):
        kind = archives.spreadsheet_kind(data, path)
    else:
        return None
    if not kind:
        raise InputError("is an archive inside an archive; unpack it first", path)
    sheets: dict[str, Callable[[], Iterator[Row]]]
    if kind == "xlsx":
        found = workbook.sheets(data, path)
        sheets = {name: partial(workbook.rows, sheet, path) for name, sheet in found.items()}
    else:
        sheets = {name: rows.__iter__ for name, rows in calamine.sheets(data, kind, path).items()}
    if not sheets:
        raise InputError("is empty", path)
    return sheets


def _from_sheets(
    sheets: dict[str, Callable[[], Iterator[Row]]],
    path: FilePath,
    is_header: HeaderTest | None,
    name: str | None,
) -> Table:
    if name is not None:
        try:
            sheets = {name: sheets[choice("sheet", name, sheets)]}
        except InputError as error:
            raise InputError(error.cause, path) from None
    tables = {
        title: Table(path, rows, _header(rows(), is_header), False)
        for title, rows in sheets.items()
        if any(rows())
    }
    fitting = [title for title, table in tables.items() if table.header] or list(tables)
    if len(fitting) > 1:
        raise InputError(
            f"has several sheets that fit, {listed(fitting)}; keep one, or give --sheet", path
        )
    if not fitting:
        raise InputError("is empty", path)
    return tables[fitting[0]]
