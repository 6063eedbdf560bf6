"""The text in a cell: comparing it, and keeping a spreadsheet from taking it for a formula."""

import re
import unicodedata

# Apostrophes before a formula are escaped too, so that `unescape` is an exact inverse.
FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@])")
NUMBER = re.compile(r"-[0-9.]+(e[+-]?[0-9]+)?")


def escape(text: str) -> str:
    return f"'{text}" if FORMULA.match(text) and not NUMBER.fullmatch(text) else text


def unescape(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell


def folded(text: str) -> str:
    """A form of the text that ignores case, and how accents are stored."""
    return unicodedata.normalize("NFKC", text).casefold()
