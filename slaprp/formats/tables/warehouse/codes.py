"""Codes that two files spell differently, as when a spreadsheet drops leading zeros."""

import re
from collections.abc import Collection, Iterable

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables.cells import folded


def lookalikes(codes: Iterable[str], others: Iterable[str]) -> list[tuple[str, str]]:
    """The pairs of a code and another that differ only in case, leading zeros and punctuation."""
    by_key = {_loose_key(other): other for other in others}
    return [(code, other) for code in codes if (other := by_key.get(_loose_key(code)))]


def spelling_advice(code: str, other: str) -> str:
    if code.lower() == other.lower():
        return "they differ in case, which --merge-case ignores"
    if code.lstrip("0") == other.lstrip("0"):
        return "a spreadsheet may have dropped the leading zeros, so export the codes as text"
    return "spell them alike in both files"


def compare_skus(listed: Collection[str], ordered: Collection[str], path: FilePath) -> list[str]:
    """Refuse a file whose SKUs do not match the orders'. Returns a notice if only a few differ."""
    in_file, in_orders = set(listed), set(ordered)
    shared = len(in_file & in_orders)
    only_ordered = (sku for sku in ordered if sku not in in_file)
    pairs = lookalikes((sku for sku in listed if sku not in in_orders), only_ordered)
    if shared and not pairs:
        return []
    if not listed:
        raise InputError("has no SKUs", path)
    code, other = pairs[0] if pairs else (next(iter(listed)), next(iter(ordered)))
    example = f"it has {code!r}, and the orders have {other!r}"
    remedy = spelling_advice(code, other) if pairs else "both files must use the same kind of code"
    if not shared:
        raise InputError(f"none of its SKUs is in the orders: {example}; {remedy}", path)
    if len(pairs) > shared:
        cause = f"{len(pairs):,} of its SKUs are spelled otherwise than in the orders"
        raise InputError(f"{cause}: {example}; {remedy}", path)
    return [
        f"SKUs in {path} that only look like ordered ones ({len(pairs):,}) count as other SKUs: "
        f"{example}; {remedy}."
    ]


def _loose_key(code: str) -> str:
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)[.,]0+$", "", folded(code)))
    return " ".join(part.lstrip("0") for part in parts) if parts else code
