"""Choosing the date column, and the time of each order and each line."""

import re
from datetime import datetime, timedelta
from itertools import product
from typing import NamedTuple

import numpy as np

from slaprp.errors import InputError
from slaprp.formats.tables import dates, headings
from slaprp.formats.tables.orders.export import Export
from slaprp.formats.tables.orders.values import Values

DAY = 86_400.0
NO_DATE = re.compile(r"[-0./ :]*|null|nat|\\n", re.I)  # SAP writes 00000000
DATE_WORD = re.compile("dat|time|stamp|(ed|ion)(at|on)$|dt$|dte$")
NOT_THE_DATE = re.compile(
    "birth|dob|geburt|expir|bestbefore|useby|mhd|verfall|valid|cancel|storn|refund|return|signup"
    "|regist|since|launch|release|manufact"
)
HAS_YEAR = re.compile(r"^\d{4}-\d\d-\d\d|\d[./-]\d\d?[./-](20)?\d\d\b|[a-z]{3}.*\b20\d\d\b", re.I)


class Times(NamedTuple):
    """The times under one date order, such as dmy. An order has the date of its earliest line."""

    order_dates: list[datetime]
    order_seconds: np.ndarray  # since 1970, as are `line_seconds`
    line_seconds: np.ndarray

    def sequence(self) -> np.ndarray:
        return np.argsort(self.order_seconds, kind="stable")


class DateColumn(NamedTuple):
    columns: dict[str, int]  # by role: the date, and the time of day if it has its own column
    readings: dict[str, Times]  # by date order
    ambiguity: InputError | None  # to raise if the readings put the orders in different sequences

    def agrees_with(self, other: "DateColumn") -> bool:
        """Whether a reading of each column puts the orders in the same sequence."""
        pairs = product(self.readings.values(), other.readings.values())
        return any(np.array_equal(one.sequence(), two.sequence()) for one, two in pairs)

    def within_a_day(self, order_of_row: np.ndarray) -> float:
        """The share of orders, among those with several lines, that are complete within a day."""
        times = next(iter(self.readings.values()))
        late_rows = times.line_seconds - times.order_seconds[order_of_row] >= DAY
        late, several = np.bincount(order_of_row, late_rows) > 0, np.bincount(order_of_row) > 1
        return 1 - late.sum() / max(1, several.sum())


def may_be_date(heading: str, texts: list[str]) -> bool:
    """Whether a column with an unusual heading has dates. Bare numbers need a `DATE_WORD`."""
    name, texts = headings.plain(heading), [t for t in texts[:20] if not NO_DATE.fullmatch(t)]
    if not texts or NOT_THE_DATE.search(name):
        return False
    if not DATE_WORD.search(name) and not all(HAS_YEAR.search(text[:80]) for text in texts):
        return False
    return all(any(_is_recent(text, date_order) for date_order in ("dmy", "mdy")) for text in texts)


def read_dates(export: Export) -> DateColumn | None:
    """The best column of dates, or `None` if there is none."""
    if export.options.ignores("date"):
        return None
    unusual = export.unclaimed(may_be_date)
    ranks = export.ranks["date"] | dict.fromkeys([] if export.named("date") else unusual, np.inf)
    order_of_row = export.values("order").distinct_index
    readable: dict[int, DateColumn] = {}
    failed: dict[int, InputError] = {}
    for column, rank in ranks.items():
        if readable and rank > ranks[next(iter(readable))]:
            break
        try:
            dated = _read_column(export, column, order_of_row)
        except InputError as error:
            failed[column] = error
        else:
            if dated and (column not in unusual or dated.within_a_day(order_of_row) > 0.8):
                readable[column] = dated
    for column, failure in failed.items():
        if not readable and column not in unusual:
            raise failure
        reason = f"line {failure.line}: {failure.cause.rpartition(';')[0]}"
        export.notice(f"{export.header[column]!r} was not taken as the date ({reason}).")
    if not readable:
        return None
    best, *others = readable
    for other in others:
        if not readable[best].agrees_with(readable[other]):
            raise export.ambiguous_columns("date", best, other)
    if readable[best].within_a_day(order_of_row) < 0.5 and (np.diff(order_of_row) < 0).any():
        export.notice("most orders have lines on several days; are their numbers used again?")
    return readable[best]


def _read_column(export: Export, column: int, order_of_row: np.ndarray) -> DateColumn | None:
    values = export.columns[column].rewritten(lambda text: "" if NO_DATE.fullmatch(text) else text)
    if not values.distinct:
        return None
    readings = _parse(export, values)
    undated = np.bincount(order_of_row, values.filled)[order_of_row] == 0
    if undated.any():
        row = int(np.argmax(undated))
        name = export.values("order").at(row)
        raise export.error(f"order {name!r} has no date; add it, or give --date-column none", row)
    first, last = next(iter(readings.values())), next(reversed(readings.values()))
    used, clock = {"date": column}, np.zeros(len(order_of_row))
    if not any(moment.time() != datetime.min.time() for moment in first):
        for time in export.ranks["time"]:
            if (seconds := _seconds_since_midnight(export.columns[time])) is not None:
                used["time"], clock = time, seconds
                break
    if first == last:
        same = _times(values, first, clock, order_of_row)
        return DateColumn(used, dict.fromkeys(readings, same), None)
    differing = next(n for n, moment in enumerate(first) if moment != last[n])
    text = values.distinct[differing]
    cause = f"the date {text!r} is ambiguous: the day or the month could come first"
    ambiguity = export.error(f"{cause}; give --date-order dmy or mdy", values.first_rows[differing])
    times = {key: _times(values, moments, clock, order_of_row) for key, moments in readings.items()}
    return DateColumn(used, times, ambiguity)


def _parse(export: Export, values: Values) -> dict[str, list[datetime]]:
    """The moment of each distinct text, under each date order that fits all of the texts."""
    stated = export.options.date_order
    readings: dict[str, list[datetime]] = {}
    furthest = 0
    for date_order in [stated] if stated else ["dmy", "mdy"]:
        if readings and all(text[:4].isdigit() for text in values.distinct):  # the year is first
            readings[date_order] = readings["dmy"]
            break
        moments = []
        try:
            for text in values.distinct:
                moments.append(dates.parse(text, date_order))
            readings[date_order] = moments
        except ValueError:
            furthest = max(furthest, len(moments))
    if not readings:
        text = values.distinct[furthest][:40]
        cause = f"{text!r} is not a date, or not spelled like those above it"
        remedy = "see --date-order, or --date-column none"
        raise export.error(f"{cause}; {remedy}", values.first_rows[furthest])
    return readings


def _times(
    values: Values, moments: list[datetime], clock: np.ndarray, order_of_row: np.ndarray
) -> Times:
    text_of_row = values.distinct_index
    seconds = np.fromiter(map(datetime.timestamp, moments), float)[text_of_row] + clock
    seconds[~values.filled] = np.inf
    by_order = np.lexsort((seconds, order_of_row))
    earliest = by_order[np.diff(order_of_row[by_order], prepend=-1) != 0]
    order_dates = [
        moments[n] + timedelta(seconds=later) if later else moments[n]
        for n, later in zip(text_of_row[earliest].tolist(), clock[earliest].tolist(), strict=True)
    ]
    of_lines = np.where(values.filled, seconds, seconds[earliest][order_of_row])
    return Times(order_dates, seconds[earliest], of_lines)


def _seconds_since_midnight(values: Values) -> np.ndarray | None:
    """Each row's seconds since midnight, if the column has times of day."""
    texts = values.distinct
    if not texts or not all(dates.CLOCK.match(t) or (len(t) == 6 and t.isdigit()) for t in texts):
        return None
    filled = values.filled_down()
    try:
        seconds = filled.per_row(lambda text: dates.time_of_day(text).total_seconds(), float)
    except ValueError:
        return None
    return np.minimum(seconds, DAY - 1)


def _is_recent(text: str, date_order: str) -> bool:
    try:
        return 1990 <= dates.parse(text, date_order).year <= 2100
    except ValueError:
        return False
