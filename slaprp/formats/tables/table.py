"""A table as people save one: in any usual format, with a title or empty rows above its header."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

from slaprp.core.files import FilePath
from slaprp.errors import InputError, choice, reported_at
from slaprp.formats.tables import archives, calamine, delimited, headings, parquet, workbook
from slaprp.formats.tables.cells import unescape
from slaprp.formats.tables.delimited import Row
from slaprp.formats.text import decode_export, read_bytes

MAX_BYTES = 300_000_000
MAX_CODE = 255  # characters
HEADER_WITHIN = 50  # rows that are not empty
XLS = b"\xd0\xcf\x11\xe0"  # how such a file starts
DIGIT = re.compile("[0-9]")
CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

NO_HEADER: Row = 0, []
HeaderTest = Callable[[Sequence[str]], bool]  # whether a row's cells are the header that we seek
RowReader = Callable[[], Iterator[Row]]  # each call starts again from the top


class SourceColumn(NamedTuple):
    """A column that was read: its role, such as "sku", its heading, and its first values."""

    role: str
    heading: str
    sample: tuple[str, ...]

    @property
    def label(self) -> str:
        return "SKU" if self.role == "sku" else self.role


class SourceFile(NamedTuple):
    """A file, and the columns that were read from it. A file of baskets has none."""

    file: str
    columns: tuple[SourceColumn, ...]


@dataclass
class InputTable:
    """The rows of a file, or of one sheet of a workbook."""

    path: FilePath
    rows: RowReader
    is_header: HeaderTest | None
    header_line: int
    header: list[str]  # empty if no row passes `is_header`
    is_text: bool = False  # as opposed to a spreadsheet or Parquet
    notices: list[str] = field(default_factory=list)

    def error(self, cause: str, line: int | None = None) -> InputError:
        """An error about a line, by default the header's."""
        return InputError(cause, self.path, line or self.header_line)

    def likeliest_header(self) -> Row | None:
        """The fullest of the first rows, to show to the user when no header is recognised."""
        return max(islice(self.rows(), 10), key=lambda row: sum(map(bool, row[1])), default=None)

    def body(self) -> Iterator[Row]:
        """The rows below the header, padded to its width, without dividers or repeated headers."""
        width, names = len(self.header), set(map(headings.plain, self.header)) - {""}
        filled = [column for column, cell in enumerate(self.header) if cell.strip()]
        key_column = (headings.find(self.header, "sku") or filled[:1])[-1]
        codes_stand_out = not DIGIT.search("".join(self.header))  # by the digits in them

        @cache  # one cell shows that nearly any row is data, which keeps a long file quick
        def is_data(cell: str) -> bool:
            name = headings.plain(cell)
            return bool(name) and name not in names and headings.rank(cell, "sku") is None

        for line, cells in self.rows():
            if line <= self.header_line:
                continue
            if len(cells) < width:
                cells = cells + [""] * (width - len(cells))
            cell = cells[key_column]
            surely_data = (
                cell.isdigit() or (codes_stand_out and DIGIT.search(cell)) or is_data(cell)
            )
            if not surely_data and self._is_divider_or_header(cells, key_column, line):
                continue
            # In a text file a stray delimiter shifts all the cells after it.
            if self.is_text and len(cells) > width and "".join(cells[width:]).strip():
                cause = f"has {len(cells)} cells, and the header {width}"
                raise self.error(f"{cause}; put a cell with a delimiter in quotes", line)
            yield line, cells

    def _is_divider_or_header(self, cells: list[str], key_column: int, line: int) -> bool:
        """Long lists and joined files repeat their header. A different header is an error."""
        header = self.header
        if cells == header or delimited.DIVIDER.fullmatch("".join(cells)):
            return True
        if not cells[key_column].strip() or any(cell.strip().isdigit() for cell in cells):
            return False
        first, second = ([headings.plain(cell) for cell in row] for row in (header, cells))
        if first == second:
            return True
        if sum(map(bool, second)) < 2 or not (self.is_header and self.is_header(cells)):
            return False
        pairs = [[headings.find(row, r) for row in (header, cells)] for r in headings.EXPORT_ROLES]
        moved = [a and a != b and a in second for a, b in zip(first, second, strict=False)]
        if any(moved) or any(old and new and not {*old} & {*new} for old, new in pairs):
            cause = f"has a second header, with other columns: {listed(cells)}"
            raise self.error(f"{cause}; save each table as a file of its own", line)
        return True

    def text(self, cell: str) -> str:
        """The cell as typed, without the space around it. Excel's `="007"` becomes `007`."""
        if isinstance(cell, delimited.UnclosedQuote):
            return cell
        text = cell.strip().removesuffix("_x000D_")  # a line end, as pandas leaves it from xlsx
        if text.startswith('="') and self.is_text and (inner := re.fullmatch(r'="([^"]*)"', text)):
            return inner[1].strip()
        return text

    def code(self, cell: str, line: int) -> str:
        """The `text` of a cell, checked for use as the code of a SKU, an order or a bin."""
        code = self.text(cell)
        if isinstance(code, delimited.UnclosedQuote):
            raise self.error(f"has a quotation mark that is not closed, in {code[:40]!r}", line)
        if len(code) > MAX_CODE:
            raise self.error(f"has a code of more than {MAX_CODE} characters", line)
        if CONTROL.search(code):
            raise self.error(f"the code {code!r} has a control character", line)
        return code

    def unescaped_code(self, cell: str, line: int) -> str:
        """The `code` without the apostrophe that our own CSV files put before a formula."""
        code = self.code(cell, line)
        return unescape(code) if self.is_text else code


def only_table(tables: Sequence[InputTable], path: FilePath) -> InputTable:
    if len(tables) > 1:
        raise InputError("holds several tables; unpack it, and give one of them", path)
    return tables[0]


def read_tables(
    path: FilePath,
    is_header: HeaderTest | None,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Iterator[InputTable]:
    """The table in a file, or each table in an archive. The content tells the format."""
    for name, data in archives.unpack(read_bytes(path, MAX_BYTES), path, MAX_BYTES):
        if data.startswith((XLS, archives.ZIP)):
            sheets, notices = _sheets(data, name)
            yield replace(_from_sheets(sheets, name, is_header, sheet), notices=notices)
        elif data.startswith(b"PAR1") and b"\0" in data:
            rows = partial(parquet.rows, data, name)
            header = _header(islice(rows(), 1), is_header)
            yield InputTable(name, rows, is_header, *(header or NO_HEADER))
        else:
            yield _from_text(data, name, is_header, encoding, delimiter)


def listed(cells: Sequence[str], limit: int = 12) -> str:
    """The first cells that are not empty, in quotes, for a message."""
    shown = [repr(cell.strip()[:40]) for cell in cells if cell.strip()]
    return ", ".join(shown[:limit] + ["..."] * (len(shown) > limit))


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
) -> InputTable:
    text, notices = decode_export(data, encoding, path)
    lines, stated = delimited.split_lines(text, path)
    stated = stated if delimiter is None else delimited.named_delimiter(delimiter)
    headers = {
        candidate: header
        for candidate in stated or delimited.DELIMITERS
        if (header := _header(delimited.top_rows(lines, candidate), is_header))
    }
    if headers:
        delimiter, header = max(headers.items(), key=lambda item: len(item[1][1]))
        top = lines[header[0] - 1].strip()
        if delimiter == "|" and top.startswith("|") and top.endswith("|") and '"' not in top:
            rows = partial(delimited.boxed_rows, lines, header)
        else:
            rows = partial(delimited.rows, lines, delimiter, path, header)
    elif header := None if stated else _header(delimited.aligned_rows(lines, path), is_header):
        rows = partial(delimited.aligned_rows, lines, path, header)
    else:
        delimiter = stated or delimited.guess_delimiter(lines, path)
        rows = partial(delimited.rows, lines, delimiter, path)
    return InputTable(path, rows, is_header, *(header or NO_HEADER), True, notices)


def _sheets(data: bytes, path: FilePath) -> tuple[dict[str, RowReader], list[str]]:
    """The rows of each visible sheet of a spreadsheet, and notices on how they were read."""
    kind = "xls" if data.startswith(XLS) else archives.spreadsheet_kind(data, path)
    if not kind:
        raise InputError("is an archive inside an archive; unpack it first", path)
    failure, notices = None, []
    if kind == "xlsx":
        workbook.check_size(data, path)
        try:
            if visible := workbook.sheets(data, path):
                return {
                    name: partial(workbook.rows, one, path) for name, one in visible.items()
                }, []
        except InputError as error:
            failure = error
        # calamine forgives far more than openpyxl, but does not know the cells' formats.
        notices.append(
            f"{path} is an unusual xlsx file, whose numbers were read without their formats. If "
            "its codes lose leading zeros, save it again as an ordinary workbook."
        )
    try:
        sheets = calamine.sheets(data, kind, path)
    except InputError as error:
        raise failure or error from None
    return {name: rows.__iter__ for name, rows in sheets.items()}, notices


def _from_sheets(
    sheets: dict[str, RowReader], path: FilePath, is_header: HeaderTest | None, name: str | None
) -> InputTable:
    if sheets and name is not None:
        with reported_at(path):
            sheets = {name: sheets[choice("sheet", name, sheets)]}
    tables = {
        title: InputTable(path, rows, is_header, *(_header(rows(), is_header) or NO_HEADER))
        for title, rows in sheets.items()
        if any(rows())
    }
    fitting = [title for title, table in tables.items() if table.header] or list(tables)
    if len(fitting) > 1:
        cause = f"has several sheets that fit, {listed(fitting)}"
        raise InputError(f"{cause}; keep one, or give --sheet", path)
    if not fitting:
        raise InputError("is empty", path)
    return tables[fitting[0]]
