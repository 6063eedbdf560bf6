"""What is known about each SKU apart from its bins: its description, volume and weight."""

from collections.abc import Container, Mapping, Sequence

from slaprp.bins import Article
from slaprp.core.files import FilePath
from slaprp.formats.tables.cells import one_line
from slaprp.formats.tables.numbers import UNKNOWN, NumberParser
from slaprp.formats.tables.options import TableFile
from slaprp.formats.tables.orders.filters import TOTAL
from slaprp.formats.tables.table import SourceFile, listed
from slaprp.formats.tables.warehouse.codes import SkuReader, Spelling
from slaprp.formats.tables.warehouse.file import open_file
from slaprp.formats.tables.warehouse.restrictions import LIMITS_A_SKU, warn_of_unread

MEASURES = ("volume", "weight")
MAX_MEASURE = 1e12


class Articles(dict[str, Article]):
    """Each SKU's `description`, `volume` and `weight`, with `notices` on how they were read."""

    notices: Sequence[str] = ()
    sources: Sequence[SourceFile] = ()
    lines: Mapping[str, int] = {}  # the first line of each SKU


def read_articles(
    path: FilePath | TableFile,
    *,
    encoding: str | None = None,
    spelling: Spelling = str,
    skus: Container[str] | None = None,
) -> Articles:
    """Read the description, the volume and the weight of each SKU.

    Args:
        path: A table with the column `sku`, and any of `description`, `volume` and `weight`.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        spelling: Gives the SKU that a code in the file means, as `Orders.spelling` does.
        skus: The SKUs of the orders. They tell which of several columns has the codes.
    """
    role_sets = [("sku", role) for role in ("description", *MEASURES)]
    expected = "the column sku, and description, volume or weight"
    file = open_file(TableFile.of(path, encoding, "articles"), expected, *role_sets, ("sku",))
    reader = SkuReader(file, spelling, skus)
    if not any([file.use_first("description"), *map(file.use, MEASURES)]):
        cause = f"has no description, volume or weight, only {listed(file.header)}"
        raise file.table.error(
            f"{cause}; name a column with {file.flag('description')} or the like"
        )
    parsers = [NumberParser(file.path, measure, MAX_MEASURE) for measure in MEASURES]
    articles, lines = Articles(), dict[str, int]()
    for line, cells in file.rows():
        sku, description = reader.read(cells)
        if not sku or TOTAL.fullmatch(sku):
            continue
        measures = [
            None if UNKNOWN.fullmatch(cells[role].rstrip("-")) else parser.parse(cells[role], line)
            for role, parser in zip(MEASURES, parsers, strict=True)
        ]
        # A SKU may have a row for each plant or language. The first description counts.
        earlier = articles.get(sku, Article())
        for role, old, new in zip(MEASURES, earlier[1:], measures, strict=True):
            if None not in (old, new) and old != new:
                cause = f"SKU {sku!r} has the {role} {new:g} here, and {old:g} on line {lines[sku]}"
                raise file.table.error(cause, line)
        merged = (
            new if old is None else old for old, new in zip(earlier[1:], measures, strict=True)
        )
        articles[sku] = Article(earlier.description or one_line(description), *merged)
        lines.setdefault(sku, line)
    for parser in parsers:
        parser.check_decimal_mark()
    if not articles:
        raise file.table.error("has no SKUs below its header")
    warn_of_unread(file, LIMITS_A_SKU, "--zones limits SKUs to zones, and --fixed to a bin.")
    articles.notices, articles.sources = file.notices, [file.source]
    articles.lines = lines
    return articles
