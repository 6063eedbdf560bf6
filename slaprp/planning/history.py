"""The orders as arrays, with the day of each order and the units of each line."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from itertools import chain

import numpy as np

from slaprp.errors import number
from slaprp.formats.tables.numbers import AMBIGUOUS, NUMBER
from slaprp.formats.tables.orders import Orders
from slaprp.instance import checked_orders
from slaprp.layout import Floats, Ints
from slaprp.planning.rates import MONTH, WEEK, Rates
from slaprp.routing.scattered.picks import starts

LONGEST_GAP = MONTH + 1  # days between two orders; one mistyped year must not stretch the history
UNDATED_DAYS = 3 * MONTH  # over which orders are spread if nothing says when they came
FULL_WEEK = 5  # days that a history must span to show which days are working days


@dataclass(frozen=True)
class History:
    """Order `o` has the SKUs with the numbers `skus[start[o]:start[o + 1]]`.

    Attributes:
        names: The SKUs by their numbers, which follow the sequence of their first orders.
        units: By line, the units that it asks for.
        days: By order, the days since the first order.
        dates: By order, or empty if the orders have none.
        is_timed: Whether `days` are real, and not just a scale for the sequence of the orders.
        unclear_lines: Those whose quantity is no plain number, and which count as one unit.
    """

    orders: Sequence[Sequence[str]]
    names: list[str]
    skus: Ints
    start: Ints
    units: Floats
    days: Floats
    dates: Sequence[date] = ()
    is_timed: bool = False
    unclear_lines: int = 0

    @classmethod
    def of(cls, given: Iterable[Iterable[str]], rates: Rates | None = None) -> "History":
        """Check the user's orders. Those from `read_orders` bring their dates."""
        orders = checked_orders(given)
        names = list(dict.fromkeys(chain.from_iterable(orders)))
        numbers, start = {sku: n for n, sku in enumerate(names)}, starts(list(map(len, orders)))
        skus = np.fromiter(map(numbers.get, chain.from_iterable(orders)), np.int64, start[-1])
        dates, each = dates_of(given, len(orders)), np.arange(len(orders))
        is_timed = True
        if dates and dates[0] < dates[-1]:
            gaps = np.diff(np.maximum.accumulate([day.toordinal() for day in dates]))
            days = np.append(0.0, np.minimum(gaps, LONGEST_GAP).cumsum())
        elif rates and (a_day := rates.orders_in(1)):
            days = each / a_day
        else:
            days, is_timed = each * (UNDATED_DAYS / len(orders)), False
        return cls(orders, names, skus, start, np.ones(len(skus)), days, dates, is_timed)

    def with_units(self, given: object) -> "History":
        """With the quantities of orders that come from `read_orders`, or that are mappings."""
        units, unclear = [], 0
        if isinstance(given, Orders) and len(given.ids) == len(self.orders):
            for n, order in enumerate(self.orders):
                quantities = given.quantities(n)
                for text in (quantities[sku].number if sku in quantities else "1" for sku in order):
                    is_clear = NUMBER.fullmatch(text) and not AMBIGUOUS.fullmatch(text)
                    units.append(float(text.replace(",", ".")) if is_clear else 1.0)
                    unclear += not is_clear
        elif isinstance(given, Sequence) and all(isinstance(order, Mapping) for order in given):
            lines = chain.from_iterable(order.items() for order in given)
            units = [number(f"the quantity of SKU {sku!r}", count) for sku, count in lines]
        return replace(self, units=np.array(units), unclear_lines=unclear) if units else self

    def __len__(self) -> int:
        return len(self.orders)

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.start)

    @property
    def span(self) -> float:
        """The days from the first order to the end of the last order's day."""
        has_whole_days = self.dates and self.dates[0] < self.dates[-1]
        step = 1.0 if has_whole_days else np.ptp(self.days) / max(1, len(self) - 1)
        return float(self.days[-1] - self.days[0] + step)

    def orders_before(self, day: float) -> int:
        return int(self.days.searchsorted(day - 1e-9))

    def skus_before(self, order: int) -> int:
        """How many of the `names` occur before this order."""
        return int(self.skus[: self.start[order]].max(initial=-1)) + 1

    def part(self, first: int, end: int) -> "History":
        """Some of the orders. The SKUs keep their numbers, and only later ones are dropped."""
        lines = slice(self.start[first], self.start[end])
        return replace(
            self,
            orders=self.orders[first:end],
            names=self.names[: self.skus_before(end)],
            skus=self.skus[lines],
            start=self.start[first : end + 1] - self.start[first],
            units=self.units[lines],
            days=self.days[first:end],
            dates=self.dates[first:end],
        )

    def by_sku(self, weights: Floats, amounts: Floats | float = 1.0) -> Floats:
        """The sum over each SKU's lines of their `amounts`, times the `weights` of their orders."""
        by_line = weights.repeat(self.sizes) * amounts
        return np.bincount(self.skus, by_line, len(self.names)).astype(np.float64)

    def by_order(self, amounts: Floats) -> Floats:
        return np.add.reduceat(amounts, self.start[:-1])

    def completing(self, rates: Rates) -> Rates:
        """The rates with the orders a day and the days a week that the dates show."""
        if not self.dates:
            return rates
        working_days, days_per_week = len(set(self.dates)), None
        if self.dates[0] < self.dates[-1] and self.span >= FULL_WEEK:
            weekdays, last = {day.weekday() for day in self.dates}, self.dates[-1].weekday()
            days_off = next(n for n in range(WEEK) if (last + n + 1) % WEEK in weekdays)
            days_per_week = min(WEEK, WEEK * working_days / (self.span + days_off))
        orders_per_day = rates.orders_per_day or len(self) / working_days
        return replace(
            rates, orders_per_day=orders_per_day, days_per_week=rates.days_per_week or days_per_week
        )


def dates_of(orders: object, count: int) -> list[date]:
    """The dates of `count` orders that come from `read_orders`, unless the list was changed."""
    moments = getattr(orders, "dates", None) or ()
    is_dated = len(moments) == count and all(isinstance(one, datetime) for one in moments)
    return [moment.date() for moment in moments] if is_dated else []
