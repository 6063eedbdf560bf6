"""The text in a cell: reading it, comparing it, and keeping it from being taken for a formula."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

# Apostrophes before a formula are escaped too, so that `unescape` is an exact inverse.
FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@])")
NUMBER = re.compile(r"-[0-9.]+(e[+-]?[0-9]+)?")
CODE_AND_NAME = re.compile(r"\[([^\[\]]+)\]\s(\S.*)")  # how Odoo shows a product


def escape(text: str) -> str:
    return f"'{text}" if FORMULA.match(text) and not NUMBER.fullmatch(text) else text


def unescape(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell


def cell_text(value: object) -> str:
    """A typed cell as text. Spreadsheets and pandas may store whole numbers as floats."""
    if isinstance(value, bool):
        return str(value).upper()
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def one_line(text: str, limit: int = 200) -> str:
    """Free text, such as a description, on one line and without control characters."""
    return " ".join("".join(c if c.isprintable() else " " for c in text[:limit]).split())


def folded(text: str) -> str:
    """A form of the text that ignores case, and how accents are stored."""
    return unicodedata.normalize("NFKC", text).casefold()


class LabelPart(NamedTuple):
    """A number, or a group of letters, in a label. Parts sort as tuples, so numbers come first."""

    is_letters: bool
    number: int  # the number itself, or the count of the letters
    letters: str = ""


LabelKey = tuple[LabelPart, ...]


def parse_whole(cell: str) -> int | None:
    """The number in a cell, which a spreadsheet may have saved as `7.0` or `7,00`."""
    number = re.fullmatch(r"([0-9]{1,9})([.,]0{1,2})?", folded(cell).strip())
    return int(number[1]) if number else None


@lru_cache(10_000)
def label_key(label: str) -> LabelKey:
    """The sort key of a label, whatever its case, padding and punctuation. `Z` precedes `AA`."""
    if (number := parse_whole(label)) is not None:
        return (LabelPart(False, number),)
    parts = re.findall(r"([0-9]+)|([^\W\d_]+)", folded(label[:100]))
    return tuple(
        LabelPart(False, int(digits)) if digits else LabelPart(True, len(text), text)
        for digits, text in parts
    )
