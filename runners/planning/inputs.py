"""Reads the files that the flags name, and checks them against each other.

`plan`, `check` and `batch` all read through `Inputs`, so a file means the same to each of them.
"""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import slaprp
from slaprp import Bin, Floor, InputError, Orders, PlanError, TableFile
from slaprp.bins import Stock, addresses_in
from slaprp.errors import reported_at
from slaprp.formats.tables.table import SourceFile, listed
from slaprp.formats.tables.warehouse.articles import Articles
from slaprp.formats.tables.warehouse.assignments import Assignment, open_assignment
from slaprp.formats.tables.warehouse.codes import (
    Spelling,
    compare_skus,
    lookalikes,
    spelling_advice,
)
from slaprp.formats.tables.warehouse.stock import StockReader, from_export, is_export
from slaprp.layout import Location

from . import folder as names
from .file_flags import FileFlags
from .flags import FLOOR_FILES, given
from .floors import read_floor
from .folder import Folder
from .rates import read_rates
from .sizes import check_sizes, in_units_of_bins, unused_limits
from .summaries import InputSummary, of_floor, of_orders, unit_notices

FILES = (*FLOOR_FILES, "today", "zones", "fixed", "articles")  # the flags that name an input file
WORKBOOKS = (".xlsx", ".xls", ".ods")


class Inputs:
    """The files of one command. Creating it reads the floor, which is quick, and `read` the rest.

    Attributes:
        floor: As its files describe it.
        today: Where SKUs are now, if `--today` says so.
        plan: The plan that `check` or `batch` was given.
        zones: The zones of each SKU that is limited to some.
        articles: With their volumes and weights in the units of the bins.
        rates: Those of the flags, or else of the plan's folder.
        summaries: What was read of each file, as it was printed.
        notices: The warnings that were printed.
    """

    def __init__(
        self, arguments: Namespace, folder: Folder | None = None, floor: Floor | None = None
    ) -> None:
        self._arguments, self._folder, self._files = arguments, folder, FileFlags(arguments)
        self.summaries: list[InputSummary] = []
        self.notices: list[str] = []
        self.today: Assignment | None = None
        self.plan, self.fixed, self.articles = Assignment(), Assignment(), Articles()
        self.zones: dict[str, list[str]] = {}
        self.spelling: Spelling = str
        self.skus: set[str] | None = None  # those of the orders
        self._orders: Orders | None = None
        self.rates = read_rates(
            arguments, folder.settings.rates if folder and folder.has_floor else None
        )
        with self._files.shared.explained():
            self.floor = floor or read_floor(arguments, self._files, folder)
        if self.rates.level_seconds and not self.floor.bins:
            raise InputError("--level-seconds needs --locations with a column 'level'")
        with reported_at(self.floor.sources[0].file if self.floor.sources else None):
            self.rates.seconds_by_level(self.floor.bins.values())
        if not floor:
            notices = [*self.floor.notices, *unit_notices(self.floor, arguments.unit)]
            self._show(of_floor(self.floor, arguments.unit), notices)

    @property
    def paths(self) -> list[Path]:
        """The files that results must not replace."""
        arguments = self._arguments
        plan = [arguments.plan] if self._folder else []
        return [*arguments.orders, *plan, *given(arguments, FILES).values()]

    @property
    def orders(self) -> Orders:
        assert self._orders is not None
        return self._orders

    @property
    def open_floor(self) -> Floor:
        """The floor without the room that `--first-bin` leaves to the further bins of SKUs."""
        return self.floor.without((self.today or self.plan).overflow | self.plan.overflow)

    @property
    def bins(self) -> list[Bin] | None:
        return list(self.open_floor.bins.values()) or None

    @property
    def descriptions(self) -> dict[str, str]:
        """By SKU: that of `--articles`, or else of the orders, or else of the stock."""
        listed = {sku: one.description for sku, one in self.articles.items() if one.description}
        in_stock = self.plan.descriptions | (self.today or self.plan).descriptions
        return in_stock | self.orders.descriptions | listed

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Read all files in this block, so that a column's flag that fits none is refused."""
        with self._files.shared.explained():
            yield
        self._files.shared.check()

    def read_orders(self) -> None:
        arguments = self._arguments
        stock_files = [arguments.today, arguments.plan if self._folder else None]
        has_bins = self.floor.bins and any(map(self._is_of_orders, filter(None, stock_files)))
        self._orders = orders = self._files.orders(
            arguments.orders, self.floor if has_bins else None
        )
        self.spelling, self.skus = orders.spelling, set(orders.skus)
        self._show(of_orders(orders), orders.notices)

    def read_plan(self, is_stock: bool) -> None:
        """Read the argument PLAN. If it `is_stock`, it may have SKUs in blocked bins."""
        if not self.floor.bins and not self.floor.layout.has_aisles:
            raise InputError(
                "a plan for a matrix layout must be a result.json", self._arguments.plan
            )
        self.plan = self._read_stock("plan", self._arguments.plan, is_stock, "SKUs with a location")

    def read_limits(self) -> None:
        """Read `--today`, `--zones`, `--fixed` and `--articles`."""
        arguments, ordered = self._arguments, self._orders.skus if self._orders else []
        if arguments.today:
            self.today = self._read_stock(
                "today", arguments.today, True, "SKUs with a location today"
            )
            self.warn(compare_skus(self.today, ordered, arguments.today) if ordered else ())
        known = [*ordered, *(self.today or ()), *self.plan]
        self._read_zones(known)
        if arguments.fixed:
            file, floor = self.table("fixed", arguments.fixed), self.open_floor
            self.fixed = slaprp.read_plan(
                file, floor, spelling=self.spelling, today=self.today, skus=self.skus
            )
            _refuse_misspelled(self.fixed, known, arguments.fixed)
            counts = [("SKUs fixed", len(self.fixed))]
            self._show(InputSummary(self.fixed.sources, counts), self.fixed.notices)
        self._read_articles(known)

    def table(self, name: str, path: Path) -> TableFile:
        """A file with the flags for reading it. What `plan` wrote is UTF-8, whatever they say."""
        file, folder = self._files.table(name, path), self._folder
        is_ours = folder and folder.file(names.MOVES) and path.parent == folder.path
        if is_ours and path.name in (names.PLAN, names.STEPS, names.ZONES, names.SIZES):
            return replace(file, encoding=None)
        return file

    def warn(self, notices: str | Iterable[str]) -> None:
        for notice in [notices] if isinstance(notices, str) else notices:
            self.notices.append(notice)
            print(f"warning: {notice}", flush=True)

    def _show(self, summary: InputSummary, notices: Iterable[str]) -> None:
        self.summaries.append(summary)
        summary.print()
        self.warn(notices)

    def _is_of_orders(self, path: Path) -> bool:
        return any(same_file(path, export) for export in self._arguments.orders)

    def _read_stock(self, name: str, path: Path, is_stock: bool, what: str) -> Assignment:
        stock = self._stock_in(name, path, is_stock)
        counts = [*stock.left_out.items(), (what, len(stock))]
        if several := sum(isinstance(held, list) for held in stock.values()):
            counts.append(("of them in several bins", several))
        self._show(
            InputSummary(stock.sources or [SourceFile(str(path), ())], counts), stock.notices
        )
        return stock

    def _stock_in(self, name: str, path: Path, is_stock: bool) -> Assignment:
        """Where SKUs are, from a table of stock or from an export that names each line's bin."""
        floor, orders, skip = self.floor, self._orders, self._arguments.skip_unknown_bins
        # A workbook may have the stock on a sheet beside the orders.
        is_orders = self._is_of_orders(path) and not self._files.has_own(name)
        if orders and is_orders and (orders.locations or path.suffix.lower() not in WORKBOOKS):
            if not floor.bins:
                cause = "is an export, so it needs --locations to say where its bins are"
                raise InputError(cause, path)
            return from_export(orders, floor, skip)
        reader = open_assignment(self.table(name, path), floor, self.spelling, self.skus)
        if is_export(reader.file):
            return from_export(self._files.orders([path], floor, name), floor, skip, self.spelling)
        has_room = not (self._folder and self._folder.lacks_overflow_room)
        first_bin = self._arguments.first_bin
        return StockReader(reader, floor, skip, first_bin, has_room, is_plan=not is_stock).read()

    def _read_articles(self, skus: list[str]) -> None:
        folder, ordered = self._folder, self._orders.skus if self._orders else []
        path = self._arguments.articles or (
            folder and folder.has_floor and folder.file(names.SIZES)
        )
        if path:
            file = self.table("articles", path)
            articles = slaprp.read_articles(file, spelling=self.spelling, skus=self.skus)
            counts = [("articles", len(articles))]
            if lacking := sum(sku not in articles for sku in ordered):
                counts.append(("ordered SKUs are not among them", lacking))
            self._show(InputSummary(articles.sources, counts), articles.notices)
            self.warn(compare_skus(articles, skus, path) if skus else ())
            self.articles = in_units_of_bins(articles, self.floor)
            if not folder:  # a plan to check or to pick from says where its SKUs are
                check_sizes(self.articles, [*skus, *self.fixed], self.floor, self.zones)
        if not folder:
            self.warn(unused_limits(self.articles, self.floor))

    def _read_zones(self, skus: list[str]) -> None:
        arguments, floor, folder = self._arguments, self.floor, self._folder
        listed_skus = set[str]()
        path = arguments.zones or (folder and folder.has_floor and folder.file(names.ZONES))
        if path:
            file = self.table("zones", path)
            limits = slaprp.read_zones(file, floor, spelling=self.spelling, skus=self.skus)
            if limits and skus and arguments.zones:
                _refuse_misspelled(limits, skus, path)
                compare_skus(limits.listed, skus, path)
            self.zones, listed_skus = dict(limits), set(limits.listed)
            counts = [("SKUs limited to zones", len(limits))]
            self._show(InputSummary(limits.sources, counts), limits.notices)
        if arguments.keep_zones:
            if self.today is None or not floor.zones:
                raise InputError("--keep-zones needs --today, and --locations with a column 'zone'")
            for sku, held in self.today.items():
                zones = [floor.bins[str(code)].zone or "" for code in addresses_in(held)]
                if sku not in listed_skus and all(zones):
                    self.zones[sku] = list(dict.fromkeys(zones))
            spread = [sku for sku, own in self.zones.items() if own[1:] and sku not in listed_skus]
            if spread and not folder:
                self.warn(
                    f"SKUs with bins in several zones ({len(spread):,}, such as {spread[0]!r}) may "
                    "have each bin moved to any of those zones. --fixed holds a bin in place."
                )
        elif not path and not folder and len({one.zone for one in floor.bins.values()}) > 1:
            self.warn(
                f"The bins have zones ({listed(floor.zones, 4)}), but no SKU is limited to "
                "one, so any SKU may be stored anywhere. --keep-zones or --zones limits them."
            )


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def pairs_of(stock: Stock) -> list[tuple[str, Location]]:
    """Each SKU with each of its addresses."""
    return [(sku, address) for sku, held in stock.items() for address in addresses_in(held)]


@contextmanager
def naming_the_plan(path: Path) -> Iterator[None]:
    """Add the plan's file to the message of a `PlanError`."""
    try:
        yield
    except PlanError as error:
        raise PlanError(error.cause, path) from None


def order_sizes(arguments: Namespace, orders: Iterable[Iterable[str]]) -> list[int] | None:
    """What each order takes up of a cart, unless each counts as one."""
    if arguments.cart is None and (arguments.wave is not None or arguments.cart_counts):
        raise InputError("--wave and --cart-counts need --cart")
    return [len(list(order)) for order in orders] if arguments.cart_counts == "lines" else None


def _refuse_misspelled(skus: Iterable[str], known: list[str], path: Path) -> None:
    """A zone or a fixed bin for `711` would not hold for `00711`, and nobody would notice."""
    named, others = set(skus), set(known)
    for here, there in lookalikes(sorted(named - others), sorted(others - named))[:1]:
        cause = f"has the SKU {here!r}, where the other files have {there!r}"
        raise InputError(f"{cause}; {spelling_advice(here, there)}", path)
