"""The volumes and weights of articles, beside what the bins hold."""

from collections.abc import Iterable, Iterator, Sequence

from slaprp import Article, Floor, InputError, Step
from slaprp.formats.tables.numbers import NUMBER, Quantity
from slaprp.formats.tables.table import SourceFile
from slaprp.formats.tables.warehouse.articles import Articles
from slaprp.formats.tables.warehouse.bin_details import conversion
from slaprp.planning.bin_types import BinTypes, Zones

LIMITS = {"volume": "volume", "weight": "max_weight"}  # an article's measure, and a bin's


def in_units_of_bins(articles: Articles, floor: Floor) -> Articles:
    """Converts the articles where their headings and the bins' name different units."""
    own, of_bins = _headings(articles.sources), _headings(floor.sources)
    volume, weight = (conversion(own.get(one, ""), of_bins.get(LIMITS[one], "")) for one in LIMITS)
    for sku, one in articles.items():
        articles[sku] = Article(
            one.description, one.volume and one.volume * volume, one.weight and one.weight * weight
        )
    return articles


def check_sizes(articles: Articles, skus: Iterable[str], floor: Floor, zones: Zones) -> None:
    """Refuse a SKU that fits no open bin, by its line among the articles."""
    if bins := {code: one for code, one in floor.bins.items() if one.capacity}:
        open_zones = {one.zone for one in bins.values()}
        types = BinTypes(
            bins, {s: own for s, own in zones.items() if open_zones.issuperset(own)}, articles
        )
        for sku in (sku for sku in skus if not types.of_kind[types.kind(sku)]):
            raise InputError(
                types.without_a_bin(sku), articles.sources[0].file, articles.lines[sku]
            )


def unused_limits(articles: Articles, floor: Floor) -> Iterator[str]:
    """A warning for each limit of the bins that no article can be held against."""
    of_bins = _headings(floor.sources)
    for measure, limit in LIMITS.items():
        is_limited = any(getattr(one, limit) for one in floor.bins.values())
        if is_limited and not any(getattr(one, measure) for one in articles.values()):
            yield (
                f"The column {of_bins[limit]!r} of the bins is a restriction that has no effect "
                f"without the {measure} of each SKU, which --articles gives."
            )


def surplus_stock(
    carried: Iterable[tuple[Step, Quantity | None]], articles: Articles, floor: Floor
) -> Iterator[str]:
    """A warning if steps carry more stock than their new bins hold."""
    skus = []
    for (sku, _, target), stock in carried:
        if stock and NUMBER.fullmatch(stock.number) and sku in articles and floor.bins:
            one, units = floor.bins[str(target)], float(stock.number.replace(",", "."))
            pairs = (
                (getattr(articles[sku], size), getattr(one, limit))
                for size, limit in LIMITS.items()
            )
            if any(
                size and limit and units * size * one.capacity > limit * (1 + 1e-9)
                for size, limit in pairs
            ):
                skus.append(sku)
    if skus:
        yield (
            f"Some steps ({len(skus):,}, such as that of {skus[0]!r}) carry more stock than the "
            "new bin holds. Take the rest to reserve storage."
        )


def _headings(sources: Sequence[SourceFile]) -> dict[str, str]:
    return {column.role: column.heading for source in sources for column in source.columns}
