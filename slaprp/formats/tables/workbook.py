"""Reading and writing the rows of an xlsx file."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from slaprp.core.files import FilePath, replacing
from slaprp.errors import InputError
from slaprp.formats.tables.cells import cell_text
from slaprp.formats.tables.delimited import Row
from slaprp.formats.text import reporting_damage

MAX_UNPACKED = 500_000_000
MAX_STRINGS, MAX_OTHER_PART = 100_000_000, 20_000_000  # bytes; both are held in memory
MAX_COMPRESSION = 100  # real sheets shrink to about a tenth
MAX_PARTS, MAX_ROWS, MAX_CELLS = 2_000, 1_048_576, 30_000_000

WIDE_COLUMNS = 12  # in a sheet that we write, which is more than any of them has
ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")  # how a cell stores a character such as a line end
# The parts of a number format: text in quotes, an escaped character, padding, a colour or a
# language in brackets, and any other character.
FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(.)')


def sheets(data: bytes, path: FilePath) -> dict[str, Any]:
    """The visible worksheets, by name. A workbook in the "strict" dialect seems to have none."""
    import openpyxl

    with reporting_damage("xlsx file", path), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        return {sheet.title: sheet for sheet in book.worksheets if sheet.sheet_state == "visible"}


def rows(sheet: Any, path: FilePath) -> Iterator[Row]:
    """The rows of a worksheet that are not empty."""
    sheet.reset_dimensions()  # many programs state a sheet's size wrongly
    cell_count = 0
    with reporting_damage("xlsx file", path):
        for line, row in enumerate(sheet.iter_rows(), 1):
            cell_count += len(row)
            if line > MAX_ROWS or cell_count > MAX_CELLS:
                cause = f"passes the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
                raise InputError(cause, path)
            texts = ["" if cell.value is None else _text(cell) for cell in row]
            if "".join(texts).strip():
                yield line, texts


def write(path: FilePath, tables: Mapping[str, Iterable[Sequence[str | float]]]) -> None:
    """Write a sheet for each table. Strings become text cells, even if they look like numbers."""
    import xlsxwriter

    with replacing(path) as draft, draft.open("wb") as file:
        content = io.BytesIO()
        with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
            as_text = book.add_format({"num_format": "@"})
            for title, table in tables.items():
                sheet = book.add_worksheet(title)
                sheet.freeze_panes(1, 0)
                sheet.repeat_rows(0)
                sheet.set_column(0, WIDE_COLUMNS - 1, 20)
                for row, cells in enumerate(table):
                    for column, cell in enumerate(cells):
                        if not isinstance(cell, str):
                            sheet.write_number(row, column, cell)
                        elif cell.startswith("<r>") and cell.endswith("</r>"):
                            # Some versions of XlsxWriter take such a text for XML.
                            sheet.write_rich_string(row, column, "<", "r", cell[2:], as_text)
                        elif cell:
                            sheet.write_string(row, column, cell, as_text)
        file.write(content.getvalue())


def _text(cell: Any) -> str:
    """What the cell shows, as far as it matters for a code: `123` may be shown as `00123`."""
    value = cell.value
    if isinstance(value, str):
        if "_x" in value:
            return ESCAPED.sub(lambda escaped: chr(int(escaped[1], 16)), value)
        return "" if cell.data_type == "e" else value
    text = cell_text(value)
    if not text.isdecimal() or not (pattern := _code_pattern(cell.number_format)):
        return text
    places = sum(is_digit for is_digit, _ in pattern)
    padded = text.zfill(pattern.count((True, "0"))).rjust(places)
    surplus = len(padded) - places  # these digits go to the first place
    digits = iter([padded[: surplus + 1], *padded[surplus + 1 :]])
    return "".join(next(digits).strip() if is_digit else part for is_digit, part in pattern).strip()


@lru_cache(1_000)
def _code_pattern(number_format: str) -> list[tuple[bool, str]]:
    """The parts of a format for codes, such as `000-000`, each with whether it is a digit's place.

    A format for amounts has no such parts: its decimals, thousands and units are only display.
    """
    pattern = []
    for quoted, escaped, other in FORMAT_PART.findall(number_format):
        if other == ";":  # the formats for negative numbers and for text follow
            break
        if other and other in ".,%?@Ee":
            return []
        pattern.append((other in ("0", "#"), quoted or escaped or other))
    return pattern if pattern.count((True, "0")) > 1 else []


def check_size(data: bytes, path: FilePath) -> None:
    """Refuse a file that unpacks too large. `zipfile` reads no more than a part's stated size."""
    parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
    if len(parts) > MAX_PARTS:
        raise InputError(f"has more than the limit of {MAX_PARTS:,} parts", path)
    total = sum(part.file_size for part in parts)
    sizes = [(total, MAX_UNPACKED), (total, max(MAX_OTHER_PART, MAX_COMPRESSION * len(data)))]
    for part in parts:
        if not re.search("/(worksheets|media|pivotCache)/|calcChain", part.filename):
            strings = "sharedstrings" in part.filename.lower()
            sizes.append((part.file_size, MAX_STRINGS if strings else MAX_OTHER_PART))
    for size, limit in sizes:
        if size > limit:
            cause = f"unpacks to {size // 10**6:,} MB, past the limit of {limit // 10**6:,} MB"
            raise InputError(f"{cause}; save the sheet as CSV", path)
