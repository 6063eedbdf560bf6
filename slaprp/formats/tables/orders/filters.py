"""Rows that are not picks: totals, cancelled lines, returns, receipts, and what fails `--where`."""

import re

import numpy as np

from slaprp.formats.tables import headings
from slaprp.formats.tables.numbers import EMPTY, NO_NUMBER, sign
from slaprp.formats.tables.orders.export import Export
from slaprp.formats.tables.orders.orders import (
    CANCELLED,
    NOT_SHIPPED,
    RECEIPTS,
    RETURNS,
    TITLES,
    UNWANTED,
)
from slaprp.formats.tables.orders.values import Values
from slaprp.formats.tables.table import listed

TOTAL = re.compile(r"(grand |sub-?)?totals?:?|(gesamt|zwischen)?(summe|ergebnis):?|gesamt:?", re.I)
GROUP_TOTAL = re.compile(rf"^\*|\b({TOTAL.pattern})|\(\d+\)$", re.I)
SPACE = re.compile(" ")  # a title has one, and most order numbers do not

# Patterns for plain headings. An IS_ pattern below them matches values in such a column.
STATUS = re.compile(
    "(order|line|item|orderline|financial|fulfil+ment|pick|post|doc|document|auftrags)?"
    "(status|state|statut|estado)"
)
IS_CANCELLED = re.compile(
    r"(wc-)?(cancel(l?ed)?|void(ed)?|failed|trash|deleted|storniert|storno|abgebrochen|abgesagt"
    r"|annul[ée]e?|cancelad[oa]|geannuleerd)",
    re.I,
)
IS_UNCONFIRMED = re.compile(r"(wc-)?(checkout-)?(draft|quotation( sent)?|entwurf|angebot)", re.I)

CANCELLED_ORDER = re.compile("(is)?cancell?ed(at|on)?|cancell?ationdate|storniert(am)?")
REJECTED_LINE = re.compile("abgru|reasonforrejection|rejectionreason|absagegrund")
NEEDS_SHIPPING = re.compile("requiresshipping")
IS_NO = re.compile(r"|false|falsch|no?|nein|0+|[-0. :]+|null|none|nan|nat|n/a|\\n", re.I)

CHANNEL = re.compile("fulfil+mentchannel|fulfilledby")
IS_AMAZON = re.compile("amazon|afn", re.I)

SITE = re.compile("(warehouse|site|plant|facility|werk|lager)(id|code|no|name)?|werks|lgnum")
MOVEMENT = re.compile("bwart|bwlvs|bewegungsart|(movement|mvt|mvmt)type|mvt|shkzg|direction")
KIND = re.compile(
    "(transaction|trans|txn|tran|voucher|entry|operation|picking|document|doc|salesdocument|order"
    "|line|task|work|activity|stockentry)?type|activity|auart|(beleg|auftrags|verkaufsbeleg)art"
)
IS_OTHER_MOVEMENT = re.compile(
    r"^(in|re|cr|g2)$|\b(receipts?|receiv|put.?away|purchase|return|credit|refund|replen|adj(ust|mt)"
    r"|(cycle )?count\b|transfer|inbound|incoming|internal|reconcil|scrap|wareneingang|einlager"
    r"|stock entry|retoure|gutschrift|nachschub|inventur|umlager)",
    re.I,
)
IS_PICK = re.compile(r"pick|issue|ship|sale|deliver|out|order|line item|invoice|auftrag", re.I)
OTHER_MOVEMENT_NUMBER = re.compile(
    r"/(in|int|ret)/|^(receipt|rcpt|grn|putaway|return|rma|replen|mat-pre)(?![a-z])", re.I
)
MAX_KINDS = 30  # different values: a column with more describes products, and not movements

HEADINGS = (STATUS, CANCELLED_ORDER, REJECTED_LINE, NEEDS_SHIPPING, CHANNEL, SITE, MOVEMENT, KIND)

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


def may_rule_out_rows(heading: str, _: list[str]) -> bool:
    return any(_is_heading(kind, heading) for kind in HEADINGS)


def leave_out_titles(export: Export) -> None:
    """Leave out titles and totals, before they can mislead the choice of columns."""
    has_order, has_sku = export.has_value("order"), export.has_value("sku")
    titles = ~has_order & ~has_sku
    for values in export.candidates("order"):
        titles |= values.per_row(TOTAL.fullmatch)
        if not values[has_sku].mostly(SPACE.search):
            titles[~has_sku] |= values[~has_sku].per_row(SPACE.search)
    for values in export.candidates("sku"):
        titles[~has_order] |= values[~has_order].per_row(TOTAL.fullmatch)
    leftmost = [n for n in export.columns if not n or n not in export.ranks["description"]][:2]
    for column in {*export.ranks["order"], *leftmost}:
        titles[~has_sku] |= export.columns[column][~has_sku].per_row(GROUP_TOTAL.search)
    export.leave_out(titles, TITLES)


def leave_out_unwanted(export: Export) -> None:
    """Leave out the lines that fail the user's conditions, are cancelled, or need no shipping."""
    orders = export.values("order")
    kept = np.ones(len(orders.index), bool)
    reasons = {reason: np.zeros_like(kept) for reason in (UNWANTED, CANCELLED, NOT_SHIPPED)}
    for column, values in export.columns.items():
        conditions, heading = export.conditions.get(column, []), values.heading
        if not conditions and not may_rule_out_rows(heading, []):
            continue
        values = _on_every_line(values, orders, may_be_empty=_is_heading(CANCELLED_ORDER, heading))
        wanted = [condition for condition in conditions if condition.equal]
        for condition in conditions:
            if not condition.equal:
                reasons[UNWANTED] |= values.per_row(condition.fits)
        if wanted:
            reasons[UNWANTED] |= ~np.any([values.per_row(one.fits) for one in wanted], axis=0)
        elif headings.plain(heading) == "docstatus" and "2" in values.distinct:  # in ERPNext
            reasons[CANCELLED] |= values.per_row("2".__eq__)
        elif _is_heading(STATUS, heading):
            reasons[CANCELLED] |= values.per_row(IS_CANCELLED.fullmatch)
        elif _is_heading(CANCELLED_ORDER, heading) or _is_heading(REJECTED_LINE, heading):
            reasons[CANCELLED] |= ~values.per_row(IS_NO.fullmatch)
        elif _is_heading(NEEDS_SHIPPING, heading) and not values.per_row(IS_NO.fullmatch).all():
            reasons[NOT_SHIPPED] |= values.per_row(IS_NO.fullmatch) & values.filled
    for reason, rows in reasons.items():
        export.leave_out(rows[kept], reason)
        kept &= ~rows


def check_kinds(export: Export) -> None:
    """Refuse rows that mix picks with other movements, and warn of lines that may not be picks."""
    for column, values in export.columns.items():
        if column in export.conditions:  # the user has settled it
            continue
        if column == export.chosen["order"]:
            _check_order_numbers(export, values)
        elif _is_heading(MOVEMENT, values.heading) or _is_heading(KIND, values.heading):
            _check_movements(export, values)
        elif _is_heading(STATUS, values.heading):
            _warn_of_value(export, values, IS_UNCONFIRMED, "may never have been picked")
        elif _is_heading(CHANNEL, values.heading):
            _warn_of_value(export, values, IS_AMAZON, "were picked by Amazon")
        elif _is_heading(SITE, values.heading) and 1 < len(values.distinct) <= MAX_KINDS:
            remedy = f"--where {f'{values.heading}={values.sample[0]}'!r} keeps one"
            export.notice(f"{values} has several sites, which were read as one; {remedy}.")


def _check_order_numbers(export: Export, orders: Values) -> None:
    """Odoo's transfers are WH/OUT/00012 and WH/IN/00007, and all their quantities are positive."""
    others = orders.per_row(OTHER_MOVEMENT_NUMBER.search)
    if others.any() and not others.all():
        row, pick = int(np.argmax(others)), orders.at(int(np.argmin(others)))
        condition = f"{orders.heading}={pick.rstrip('0123456789')}*"
        cause = f"{orders.at(row)!r} seems to be no order, unlike {pick!r}"
        remedy = f"keep the picks with --where {condition!r}, or all with {orders.heading + '=*'!r}"
        raise export.error(f"{cause}; {remedy}", row)


def _check_movements(export: Export, values: Values) -> None:
    kinds = values.distinct
    others = [kind for kind in kinds[:MAX_KINDS] if IS_OTHER_MOVEMENT.search(kind)]
    picks = [kind for kind in kinds if kind not in others]
    if _is_heading(MOVEMENT, values.heading):
        mixed = len(kinds) > 1
    elif headings.plain(values.heading) == "type":  # perhaps of the product
        mixed = bool(others) and len(kinds) <= MAX_KINDS and any(map(IS_PICK.search, picks))
    else:
        mixed = bool(others) and len(kinds) > 1
    if mixed:
        example = next(filter(IS_PICK.search, picks), (picks or kinds)[0])
        condition = f"{values.heading}={example[:40]}"
        cause = f"{values.heading!r} has {listed(kinds, 6)}, which may not all be picks"
        raise export.error(f"{cause}; name each kind that is, as in --where {condition!r}")


def _warn_of_value(export: Export, values: Values, pattern: re.Pattern[str], risk: str) -> None:
    if kind := next(filter(pattern.fullmatch, values.distinct), None):
        remedy = f"--where {f'{values.heading}!={kind}'!r} leaves them out"
        export.notice(f"lines with {kind!r} under {values.heading!r} {risk}; {remedy}.")


def _on_every_line(values: Values, orders: Values, may_be_empty: bool) -> Values:
    """Copy a value that stands only on an order's first line, such as its status, to the rest."""
    first, filled = orders.changes, values.filled
    only_first = not (filled & ~first).any() if may_be_empty else np.array_equal(filled, first)
    about_a_line = headings.is_marked(values.heading) or _is_heading(REJECTED_LINE, values.heading)
    if about_a_line or not only_first:
        return values
    return values[np.flatnonzero(first)[np.cumsum(first) - 1]]


def _is_heading(kind: re.Pattern[str], heading: str) -> bool:
    return bool(kind.fullmatch(headings.spellings(heading)[1]))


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
