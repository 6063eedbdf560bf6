"""What a picker reads beside the code of a SKU: its description, and each line's quantity."""

from collections.abc import Mapping

import numpy as np

from slaprp.formats.tables import headings
from slaprp.formats.tables.cells import CODE_AND_NAME, one_line
from slaprp.formats.tables.numbers import Quantity, is_number
from slaprp.formats.tables.orders.export import Export
from slaprp.formats.tables.orders.values import Values


def descriptions(export: Export, aliases: Mapping[str, str]) -> dict[str, str]:
    """Each SKU's most frequent description. `aliases` has cells such as `[A-1] Mug`."""
    in_codes = filter(None, map(CODE_AND_NAME.match, aliases))
    found = {parts[1]: parts[2] for parts in in_codes}
    if texts := _choose(export, "description"):
        skus = export.values("sku")
        pairs, counts = skus[texts.filled].pairs(texts[texts.filled])
        for sku, text in pairs[np.argsort(counts, kind="stable")].tolist():
            named = CODE_AND_NAME.match(texts.texts[text])
            found[skus.texts[sku]] = named[2] if named else texts.texts[text]
    return {sku: one_line(text) for sku, text in found.items()}


def quantities(export: Export) -> tuple[list[Quantity], np.ndarray]:
    """The different quantities, and for each row the index of its quantity."""
    numbers, units = export.values("quantity"), _choose(export, "unit")
    if not units:
        return list(map(Quantity, numbers.texts)), numbers.index
    width = len(units.texts)
    pairs, index = np.unique(numbers.index.astype(int) * width + units.index, return_inverse=True)
    cells = (divmod(pair, width) for pair in pairs.tolist())
    return [Quantity(numbers.texts[n], one_line(units.texts[unit])) for n, unit in cells], index


def may_be_variant(heading: str, _: list[str]) -> bool:
    return headings.rank(heading, "variant") is not None


def warn_of_variants(export: Export) -> None:
    """Two sizes of a model may be two articles in two bins, though they have one number."""
    skus = export.values("sku")
    joined = headings.parts(export.header[:-1], skus.heading)
    for column, values in export.columns.items():
        is_other = column not in joined and column not in export.chosen.values()
        if is_other and may_be_variant(values.heading, []) and (split := skus.with_several(values)):
            export.notice(variant_notice(split, skus.heading, values.heading))


def variant_notice(skus: list[str], sku_heading: str, heading: str) -> str:
    return (
        f"some SKUs ({len(skus):,}, such as {skus[0]!r}) have several values under {heading!r}, "
        f"and each was read as one article. If those are different articles, give --sku-column "
        f"{f'{sku_heading},{heading}'!r}."
    )


def _choose(export: Export, role: str) -> Values | None:
    """The likeliest column with words in it. It changes no figure, so a tie is no question."""
    for column in export.ranks[role]:
        values = export.columns[column]
        has_words = values.distinct and not values.mostly(is_number)
        if export.named(role) or (has_words and column not in export.chosen.values()):
            export.chosen[role] = column
            return values
    return None
