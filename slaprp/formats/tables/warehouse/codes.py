"""Matching the codes of two files, which may spell them differently."""

import re
from collections.abc import Callable, Collection, Container, Iterable

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables.cells import CODE_AND_NAME, folded
from slaprp.formats.tables.matching import with_known_codes
from slaprp.formats.tables.warehouse.file import Cells, WarehouseFile

Spelling = Callable[[str], str]  # from a code in a file to the SKU that it means


class SkuReader:
    """Chooses the SKU column of a file, and reads its cells as the orders spell them."""

    def __init__(
        self, file: WarehouseFile, spelling: Spelling, known: Container[str] | None
    ) -> None:
        """`known` has the SKUs of the orders. The column that has those is the right one."""
        self.file, self._spelling, self._known = file, spelling, known or ()
        file.known_skus = known

        def is_known(code: str) -> bool:
            return self._split(code, has_names=True)[0] in self._known

        matching = with_known_codes(file.ranks("sku"), lambda n: list({*file.sample(n)}), is_known)
        if not (matching and file.use("sku", matching)):
            file.require("sku")
        codes = file.sample(file.chosen["sku"])
        self._has_names = 2 * sum(bool(CODE_AND_NAME.match(code)) for code in codes) > len(codes)

    def read(self, cells: Cells) -> tuple[str, str]:
        """A row's SKU and its description, either of which may be empty."""
        sku, name = self._split(cells["sku"], self._has_names)
        return sku, cells["description"] or name

    def _split(self, cell: str, has_names: bool) -> tuple[str, str]:
        sku, parts = self._spelling(cell), has_names and CODE_AND_NAME.match(cell)
        if not parts or (sku == cell and sku in self._known):
            return sku, ""
        return self._spelling(parts[1]), parts[2]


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
