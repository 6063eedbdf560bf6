"""Rows that are not picks: totals, cancelled lines, receipts, and rows that fail `--where`."""

import re

import numpy as np

from slaprp.formats.tables import headings
from slaprp.formats.tables.orders.export import Export
from slaprp.formats.tables.orders.orders import CANCELLED, NOT_SHIPPED, TITLES, UNWANTED
from slaprp.formats.tables.orders.values import Values
from slaprp.formats.tables.table import listed

TOTAL = re.compile(r"(grand |sub-?)?totals?:?|(gesamt|zwischen)?(summe|ergebnis):?|gesamt:?", re.I)
GROUP_TOTAL = re.compile(rf"^\*|\b({TOTAL.pattern})|\(\d+\)$", re.I)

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


def may_rule_out_rows(heading: str, _: list[str]) -> bool:
    return any(_is_heading(kind, heading) for kind in HEADINGS)


def leave_out_titles(export: Export) -> None:
    """Leave out titles and totals, before they can mislead the choice of columns."""
    orders, skus = export.candidates("order"), export.candidates("sku")
    has_order, has_sku = export.has_value("order"), export.has_value("sku")
    titles = ~has_order & ~has_sku
    for column in orders:
        values = export.columns[column]
        titles |= values.per_row(TOTAL.fullmatch)
        if not values[has_sku].mostly(_has_space):
            titles[~has_sku] |= values[~has_sku].per_row(_has_space)
    for column in skus:
        titles[~has_order] |= export.columns[column][~has_order].per_row(TOTAL.fullmatch)
    for column in {*orders, *list(export.columns)[:2]}:
        titles[~has_sku] |= export.columns[column][~has_sku].per_row(GROUP_TOTAL.search)
    export.leave_out(titles, TITLES)


def leave_out_unwanted(export: Export) -> None:
    """Leave out the lines that fail the user's conditions, are cancelled, or need no shipping."""
    orders = export.values("order")
    reasons = {
        reason: np.zeros(len(orders.index), bool) for reason in (UNWANTED, CANCELLED, NOT_SHIPPED)
    }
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
    kept = np.ones(len(orders.index), bool)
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
    picks = sorted(
        (kind for kind in kinds if kind not in others), key=lambda k: not IS_PICK.search(k)
    )
    if _is_heading(MOVEMENT, values.heading):
        mixed = len(kinds) > 1
    elif headings.plain(values.heading) == "type":  # perhaps of the product
        mixed = bool(others) and len(kinds) <= MAX_KINDS and any(map(IS_PICK.search, picks))
    else:
        mixed = bool(others) and len(kinds) > 1
    if mixed:
        condition = f"{values.heading}={(picks or kinds)[0][:40]}"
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


def _has_space(text: str) -> bool:
    return " " in text
