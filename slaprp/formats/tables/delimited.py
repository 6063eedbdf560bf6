"""Rows of a text file: CSV, TSV, or a list that is laid out for printing."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, pairwise
from typing import Any

from slaprp.core.files import FilePath
from slaprp.errors import InputError

Row = tuple[int, list[str]]  # the line of the file, and the cells

MAX_LINES = 3_000_000
DELIMITERS = "\t;,|"
DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}
# Commas that a quoted cell may hold by chance. Lower splits addresses; higher joins short rows.
COMMAS_BY_CHANCE = 6
DIVIDER = re.compile(r"[\s|+:]*[-=_`]{3}[-=_\s|+:]*")  # a line such as +-----+---+
SPACES = re.compile(r" {2,}")  # between columns that are aligned with spaces


class UnclosedQuote(str):
    """A cell that opens a quotation and never closes it. A title may do that; a code may not."""


def check_line_count(count: int, path: FilePath, what: str = "lines") -> None:
    if count > MAX_LINES:
        raise InputError(f"has more than the limit of {MAX_LINES:,} {what}", path)


def split_lines(text: str, path: FilePath) -> tuple[Sequence[str], str | None]:
    """The lines, and the delimiter if Excel's `sep=` line states one."""
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError("is not text: it has a zero byte; save it as CSV or xlsx", path, line)
    check_line_count(text.count("\n") - 1, path)
    if re.match(r"\s*(<\?xml|<!doctype|<html|<table|mime-version:)", text[:500], re.IGNORECASE):
        raise InputError("is a web page or XML; open it in a spreadsheet and save it as xlsx", path)
    lines = text.replace("\n\ufeff", "\n").split("\n")  # joined files keep their byte-order marks
    if stated := re.fullmatch(r'"?sep=([^"])"?[\s;,]*', lines[0], re.IGNORECASE):
        lines[0] = ""
    # The garbage collector would walk a list again and again, but skips a tuple of strings.
    return tuple(lines), stated[1] if stated else None


def named_delimiter(name: str) -> str:
    delimiter = DELIMITER_NAMES.get(name, name)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"a delimiter is one character, tab or space, not {name!r}")
    return delimiter


def rows(
    lines: Sequence[str], delimiter: str, path: FilePath, header: Row | None = None
) -> Iterator[Row]:
    """The rows that are not empty, from the header on.

    Some systems never quote a cell, and write the quotation marks in a product's title as they are.
    We notice that when a line has as many cells as the header only if its marks are plain text.
    """
    start, width = (header[0], len(header[1])) if header else (1, 0)
    above = start - 1
    reader = _reader(islice(lines, above, None), delimiter)
    try:
        for cells in reader:
            end = above + reader.line_num
            irregular = end > start or len(cells) != width
            if irregular and _has_stray_quotes(lines[start - 1 : end], delimiter, width):
                break
            if "".join(cells).strip():
                yield start, cells
            start = end + 1
        else:
            return
    except csv.Error as error:
        if not _fit_unquoted(lines[start - 1 : start], delimiter, width):
            raise _bad_quotes(error, path, start) from None
    yield from _unquoted_rows(lines, start, delimiter, width, path)


def top_rows(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    """The rows in which to look for the header. Stray quotation marks are no error here."""
    reader, start = _reader(iter(lines), delimiter, strict=False), 1
    with suppress(csv.Error):
        for cells in reader:
            if "".join(cells).strip():
                yield start, cells
            start = reader.line_num + 1


def boxed_rows(lines: Sequence[str], header: Row) -> Iterator[Row]:
    """The rows of a list with a bar before each cell. Lines without a bar are skipped."""
    header_text = lines[header[0] - 1]
    bars = [position for position, character in enumerate(header_text) if character == "|"]
    for number, line in islice(enumerate(lines, 1), header[0] - 1, None):
        cells = line.split("|")
        if len(cells) > len(bars) + 1 and all(line[bar : bar + 1] == "|" for bar in bars):
            # A cell has a bar in its text.
            cells = [line[left + 1 : right] for left, right in pairwise([-1, *bars, len(line)])]
        if len(cells) > 1 and "".join(cells).strip():
            yield number, cells


def aligned_rows(lines: Sequence[str], path: FilePath, header: Row | None = None) -> Iterator[Row]:
    """The rows of a list with two or more spaces between its cells, which cannot be empty."""
    for number, line in islice(enumerate(lines, 1), header[0] - 1 if header else 0, None):
        if line.strip() and not DIVIDER.fullmatch(line):
            cells = SPACES.split(line.strip())
            if header and len(cells) not in (1, len(header[1])):
                cause = f"has {len(cells)} cells between spaces, and the header {len(header[1])}"
                raise InputError(f"{cause}; delete the line, or export as CSV", path, number)
            yield number, cells


def guess_delimiter(lines: Sequence[str], path: FilePath) -> str:
    """For a file without a known header: the one delimiter that is common outside quotes."""
    unquoted = [re.sub(r'"[^"]*"', "", line).strip() for line in lines[:20_000]]
    uses = {delimiter: sum(delimiter in line for line in unquoted) for delimiter in DELIMITERS}
    common = [delimiter for delimiter in DELIMITERS if 10 * uses[delimiter] > max(uses.values())]
    if not common and any(" " in line for line in unquoted):
        common = [" "] if re.fullmatch(r"[\d ]*", "".join(unquoted)) else [" ", ","]
    if common == [";", ","] and len({line.count(";") for line in unquoted if line}) == 1:
        common = [";"] if "," not in next(filter(None, unquoted)) else common  # decimal commas
    if len(common) > 1 and not uses["\t"] == max(uses.values()) > 0:
        raise InputError(
            f"has no known header, and {common[0]!r} or {common[1]!r} could separate its cells; "
            "name the columns with --order-column and --sku-column, or give --delimiter",
            path,
            next(n for n, line in enumerate(unquoted, 1) if common[0] in line),
        )
    return common[0] if common else ","


def _reader(lines: Iterator[str], delimiter: str, strict: bool = True) -> Any:
    ended = (f"{line}\n" for line in lines)
    return csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _fit_unquoted(lines: Sequence[str], delimiter: str, width: int) -> bool:
    """Whether each line has `width` cells once quotation marks are taken as plain text."""
    counts = {line.count(delimiter) + 1 for line in lines if line}
    return width > 1 and '"' in lines[0] and counts == {width}


def _has_stray_quotes(lines: Sequence[str], delimiter: str, width: int) -> bool:
    """Whether two stray quotation marks made one cell of the cells between them.

    A cell that is rightly in quotes may hold a few commas by chance, as an address does.
    """
    by_chance = 0 if delimiter == "\t" else COMMAS_BY_CHANCE if delimiter == "," else 1
    return (len(lines) - 1) * (width - 1) >= by_chance and _fit_unquoted(lines, delimiter, width)


def _unquoted_rows(
    lines: Sequence[str], start: int, delimiter: str, width: int, path: FilePath
) -> Iterator[Row]:
    """The rows from line `start` on. Quotes count only on lines that otherwise do not fit."""
    rest = islice(enumerate(lines, 1), start - 1, None)
    for number, line in rest:
        cells = line.split(delimiter)
        if '"' in line and len(cells) == width:
            cells = list(map(_without_quotes, cells))
        elif '"' in line:
            try:
                cells = next(_reader(chain([line], (more for _, more in rest)), delimiter))
            except csv.Error as error:
                raise _bad_quotes(error, path, number) from None
        if "".join(cells).strip():
            yield number, cells


def _without_quotes(cell: str) -> str:
    text = cell.strip()
    if not text.startswith('"'):
        return cell
    if len(text) > 1 and text.endswith('"'):
        return text[1:-1].replace('""', '"')
    return UnclosedQuote(text) if text.count('"') == 1 else cell


def _bad_quotes(error: csv.Error, path: FilePath, line: int) -> InputError:
    cause = f"has a quotation mark that is not closed at the end of its cell ({error})"
    if "field limit" in str(error):
        cause = "has a cell that is too long, or a quotation mark that is not closed"
    return InputError(cause, path, line)
