"""Numbers as any country writes them: distances and weights, and quantities with their units."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from slaprp.core.files import FilePath
from slaprp.errors import InputError

NUMBER = re.compile(r"([0-9]{1,12})?(?:([.,])([0-9]{1,20}))?([eE][-+]?[0-9]{1,2})?")
WITH_THOUSANDS = re.compile(r"\d{1,3}([.,'\u2019\s])\d{3}(?:\1\d{3})*(?:([.,])\d+)?")
AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # its mark may be for decimals or for thousands

QUANTITY = re.compile(
    r"(?:[x\u00d7] ?)?(?P<before>[-+\u2212\u2013(]?)\s*"
    r"(?P<digits>[.,]?\d[\d\s.,'\u2019]*+)(?P<power>[eE][-+]?\d+)?(?P<after>[-)]?)"
    r"\s*(?P<unit>(?:[^\W\d_]|\u00d7)[\w()./ ]{0,20})?"
)
UNKNOWN = re.compile(r"|#?n/?a|nan|null|none|\\n", re.IGNORECASE)  # how systems write "no value"
EMPTY, NO_NUMBER = 2, 3  # what `sign` returns besides -1, 0 and 1


class NumberParser:
    """Reads a file's cells with a decimal point or a decimal comma, but not a mixture.

    Attributes:
        last_digit: The value of the finest digit in any cell so far.
    """

    def __init__(self, path: FilePath, noun: str, most: float) -> None:
        self._path, self._noun, self._most, self._known = path, noun, most, dict[str, float]()
        self._marks: dict[str, tuple[str, int]] = {}  # for . and , the first such cell and its line
        self._comma_is_decimal, self.last_digit = False, 1.0

    def parse(self, cell: str, line: int) -> float:
        if cell not in self._known:
            text = _without_thousands_marks(cell)
            parts = NUMBER.fullmatch(text)
            value = float(text.replace(",", ".")) if parts and (parts[1] or parts[3]) else -1
            if not parts or not 0 <= value <= self._most:
                cause = f"{cell[:40]!r} is not a {self._noun}"
                expected = f"a plain number from 0 to {self._most:g}"
                raise InputError(f"{cause}: {expected}", self._path, line)
            if parts[2]:
                self._marks.setdefault(parts[2], (cell, line))
                self._comma_is_decimal |= text != cell or not AMBIGUOUS.fullmatch(text)
                self.last_digit = min(self.last_digit, 10.0 ** -len(parts[3].rstrip("0")))
            self._known[cell] = value
        return self._known[cell]

    def check_decimal_mark(self) -> None:
        if "," in self._marks and ("." in self._marks or not self._comma_is_decimal):
            cell, line = self._marks[","]
            cause = f"the comma in {cell!r} could mark decimals or thousands"
            raise InputError(f"{cause}; write all {self._noun}s like 1200.5", self._path, line)


def is_number(cell: str) -> bool:
    return bool(cell and NUMBER.fullmatch(_without_thousands_marks(cell)))


def _without_thousands_marks(cell: str) -> str:
    """Without the marks between thousands, where they cannot be taken for a decimal mark."""
    grouped = WITH_THOUSANDS.fullmatch(cell[:40])
    if grouped and (
        grouped[1] not in ".,"
        or grouped[2] not in (None, grouped[1])
        or (not grouped[2] and cell.count(grouped[1]) > 1)
    ):
        return cell.replace(grouped[1], "")
    return cell


class Quantity(NamedTuple):
    """An amount of a SKU, as text. `number` is a plain number wherever the file leaves no doubt."""

    number: str
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.number} {self.unit}".strip()


@lru_cache(10_000)
def sign(text: str) -> int:
    """The sign of a quantity, which is certain even if the comma in 1,234 is not."""
    if not text:
        return EMPTY
    if text == "-":  # how accountants write zero
        return 0
    if not (parts := _quantity_parts(text)):
        return NO_NUMBER
    if not any(int(digit) for digit in parts["digits"] if digit.isdecimal()):
        return 0
    return 1 if parts["before"] in "+" and not parts["after"] else -1


def total(cells: Sequence[Quantity], signed: bool = False) -> Quantity | None:
    """The sum of cells that have a `sign`, or `None` if it is not above zero.

    What cannot be added is listed, as in `2 boxes + 5 pieces`. So is a number such as `1,200`,
    which stays as it was typed. Signs count only if the sum is `signed`.
    """
    if len(cells) == 1 and re.fullmatch("[1-9][0-9]{0,11}", cells[0].number):  # the usual case
        return cells[0]
    sums: dict[str, Decimal] = {}  # by unit
    as_typed = []
    for cell, stated_unit in cells:
        if not sign(cell) or not (parts := _quantity_parts(cell)):
            continue
        unit, negative = (parts["unit"] or stated_unit).strip("\u00d7 "), signed and sign(cell) < 0
        text = _without_thousands_marks(typed := parts["digits"].strip()) + (parts["power"] or "")
        if (AMBIGUOUS.fullmatch(typed) and not parts["power"]) or not NUMBER.fullmatch(text):
            as_typed.append(Quantity("-" * negative + typed, unit))
        else:
            value = Decimal(text.replace(",", "."))
            sums[unit] = sums.get(unit, Decimal()) + (-value if negative else value)
    terms = [Quantity(f"{value.normalize():f}", unit) for unit, value in sums.items() if value]
    terms += as_typed
    if all(term.number.startswith("-") for term in terms):
        return None
    return Quantity(" + ".join(map(str, terms))) if terms[1:] else terms[0]


def _quantity_parts(text: str) -> re.Match[str] | None:
    return QUANTITY.fullmatch(unicodedata.normalize("NFKC", text[:100]))
