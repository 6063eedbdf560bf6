"""Quantities. Only their signs count, so it does not matter whether 1,234 has a decimal comma."""

import re
import unicodedata

import numpy as np

from slaprp.formats.tables import headings
from slaprp.formats.tables.orders.export import Export
from slaprp.formats.tables.orders.orders import RECEIPTS, RETURNS
from slaprp.formats.tables.orders.values import Values

QUANTITY = re.compile(
    r"(?:[x\u00d7] ?)?([-+\u2212\u2013(]?)\s*([.,]?\d[\d\s.,'\u2019]*+)(?:[eE][-+]?\d+)?([-)]?)"
    r"(?:\s*(?:[^\W\d_]|\u00d7)[\w()./ ]{0,20})?"  # a unit
)
EMPTY, NO_NUMBER = 2, 3  # what `sign` returns besides -1, 0 and 1

QUANTITY_WORD = re.compile("qty|quantit|menge|cantidad|aantal|anzahl")
NOT_THE_QUANTITY = re.compile(
    "return|refund|retour|cancel|open|offen|remain|outstanding|backorder|hand|avail|balance|bestand"
    "|after|reserv|project|short|reject|diff|price|preis|disc|rabatt|tax|total|profit|margin|cost"
    "|value|wert|fee|net|gross|temp|zone|offset|delay|late|long"
)
LEDGER_HEADING = re.compile(
    "voucher(type|no)?|(stock|qty)?balance(qty)?|(movement|entry)type|bewegungsart|bwart"
    "|qtychange|actualqty|outqty"
)
# A ledger has at least this share of its documents below zero. Lower questions shops with many
# returns; higher misses ledgers.
LEDGER_SHARE = 1 / 3


def sign(text: str) -> int:
    if not text:
        return EMPTY
    if text == "-":  # how accountants write zero
        return 0
    if not (number := QUANTITY.fullmatch(unicodedata.normalize("NFKC", text[:100]))):
        return NO_NUMBER
    if not any(int(digit) for digit in number[2] if digit.isdecimal()):
        return 0
    return 1 if number[1] in "+" and not number[3] else -1


def may_be_quantity(heading: str, texts: list[str]) -> bool:
    """Whether a column with an unusual heading sounds like a quantity, or has small integers."""
    name = headings.plain(heading)
    if not texts or NOT_THE_QUANTITY.search(name):
        return False
    if QUANTITY_WORD.search(name):
        return all(sign(text) != NO_NUMBER for text in texts)
    return all(re.fullmatch(r"-?\d{1,4}([.,]0+)?-?", text) for text in texts)


def quantity_column(export: Export) -> int | None:
    if export.options.ignores("quantity"):
        return None
    ranks = export.ranks["quantity"]
    numeric = [n for n in ranks if export.columns[n].mostly(lambda text: sign(text) != NO_NUMBER)]
    if not numeric:
        sure = [n for n in ranks if ranks[n] < 2]  # "Units" may also be "kg"
        return sure[0] if sure else _unusual_column(export)
    return _first_if_signs_agree(export, [n for n in numeric if ranks[n] == ranks[numeric[0]]])


def keep_picks(export: Export) -> None:
    """Leave out the lines whose quantity is zero, or has the opposite sign to a pick."""
    values = export.values("quantity")
    signs = _signs(values)
    if (signs == NO_NUMBER).any():
        row = int(np.argmax(signs == NO_NUMBER))
        cause = f"the quantity {values.at(row)[:40]!r} is not a number"
        raise export.error(f"{cause}; see --quantity-column", row)
    if not export.options.picks and _looks_like_a_ledger(export, signs):
        below, above = (signs == -1).sum(), (signs == 1).sum()
        cause = f"{values.heading!r} is below zero on {below:,} lines and above on {above:,}"
        returns = f"these are {'' if above else 'only '}{below:,} returns"
        remedy = f"give --picks negative for a stock ledger, or --picks positive if {returns}"
        raise export.error(f"{cause}; {remedy}", int(np.argmax(signs == -1)))
    if export.options.picks == "negative":
        export.leave_out((signs == 0) | (signs == 1), RECEIPTS)
    else:
        export.leave_out(signs <= 0, RETURNS)


def _unusual_column(export: Export) -> int | None:
    """A quantity under an unusual heading. If it would leave out many lines, the user is asked."""
    possible = {n: export.columns[n] for n in export.unclaimed(may_be_quantity)}
    by_heading = [n for n in possible if QUANTITY_WORD.search(headings.plain(export.header[n]))]
    if by_heading:
        column = _first_if_signs_agree(export, by_heading)
        signs = _signs(possible[column])
        if (signs == 1).mean() > 0.5 and EMPTY not in signs:
            return column
    for column in by_heading or [n for n, values in possible.items() if -1 in _signs(values)]:
        cause = f"{possible[column]} may be the quantity, and is not above zero on every line"
        raise export.error(f"{cause}; name it with --quantity-column, or give none there")
    return None


def _first_if_signs_agree(export: Export, tied: list[int]) -> int:
    first, *others = tied
    for other in others:
        if not np.array_equal(_signs(export.columns[first]), _signs(export.columns[other])):
            raise export.ambiguous_columns("quantity", first, other)
    return first


def _signs(values: Values) -> np.ndarray:
    return values.per_row(sign, np.int8)


def _looks_like_a_ledger(export: Export, signs: np.ndarray) -> bool:
    """In a ledger, what leaves the stock is below zero. Among orders, that marks a return."""
    if not (signs == -1).any():
        return False
    if (signs == -1).sum() > (signs == 1).sum():
        return True
    if any(LEDGER_HEADING.fullmatch(headings.plain(heading)) for heading in export.header):
        return True
    # A few long receipts can have more lines than all the deliveries.
    below, above = (len(export.values("order")[signs == one].distinct) for one in (-1, 1))
    says_order = headings.rank(export.values("order").heading, "order") == 0
    return below > max(1, above if says_order else LEDGER_SHARE * (below + above))
