"""Codes that one file spells otherwise than another, as when a spreadsheet drops leading zeros."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from slaprp.core.files import FilePath
from slaprp.errors import InputError


def folded(name: str) -> str:
    """The same for all spellings of a name that differ in case, or in how accents are stored."""
    return unicodedata.normalize("NFKC", name).casefold()


def lookalikes(codes: Iterable[str], others: Iterable[str]) -> list[tuple[str, str]]:
    """Pairs of one of each that differ only in case, leading zeros and punctuation."""
    by_outline = {_outline(other): other for other in others}
    return [(code, other) for code in codes if (other := by_outline.get(_outline(code)))]


def difference(code: str, other: str) -> str:
    """What the user can do about two lookalikes."""
    if code.lower() == other.lower():
        return "they differ in case, which --merge-case ignores"
    if code.lstrip("0") == other.lstrip("0"):
        return "a spreadsheet may have dropped the leading zeros, so export the codes as text"
    return "spell them alike in both files"


def compare_skus(listed: Collection[str], ordered: Collection[str], path: FilePath) -> list[str]:
    """Refuse a file whose SKUs are not those of the orders. Returns notices of lesser doubts."""
    own, asked = set(listed), set(ordered)
    shared = len(own & asked)
    pairs = lookalikes((s for s in listed if s not in asked), (s for s in ordered if s not in own))
    if shared and not pairs:
        return []
    if not listed:
        raise InputError("has no SKUs", path)
    here, there = pairs[0] if pairs else (next(iter(listed)), next(iter(ordered)))
    example = f"it has {here!r}, and the orders have {there!r}"
    remedy = difference(here, there) if pairs else "both files must use the same kind of code"
    if not shared:
        raise InputError(f"none of its SKUs is in the orders: {example}; {remedy}", path)
    if len(pairs) > shared:
        cause = f"{len(pairs):,} of its SKUs are spelled otherwise than in the orders"
        raise InputError(f"{cause}: {example}; {remedy}", path)
    return [
        f"SKUs in {path} that only look like ordered ones ({len(pairs):,}) count as other SKUs: "
        f"{example}; {remedy}."
    ]


def _outline(code: str) -> str:
    runs = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)[.,]0+$", "", folded(code)))
    return " ".join(run.lstrip("0") for run in runs) if runs else code
