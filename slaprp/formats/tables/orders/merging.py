"""Merging the orders of several files into one list, by their numbers and their dates."""

from collections import Counter
from datetime import timedelta
from pathlib import Path

from slaprp.errors import InputError
from slaprp.formats.tables.orders.orders import OVERLAP, RawOrders, Readings

# The share of the order numbers in two files whose lines must agree for the files to overlap.
MIN_AGREEING = 0.8  # lower merges the orders of two shops; higher needs a flag for edited orders
REUSED_AFTER = timedelta(days=7)  # a number that comes back after this long was given out again


def merge(files: list[Readings], same_number: str | None) -> RawOrders:
    """Join the files. Ambiguous dates are an error only if they affect the orders' sequence."""
    samples = [next(iter(readings.values())) for readings in files]
    _check_alike(samples)
    errors = [raw.date_error for raw in samples if raw.date_error]  # the same in every reading
    # A file whose dates can be read in just one way shows how to read others with its headings.
    settled = {next(iter(readings)) for readings in files if len(readings) == 1} - {""}
    headers = {
        tuple(c.heading for c in raw.sources[0].columns if c.role not in ("unit", "description"))
        for raw in samples
        if raw.dates
    }
    date_orders = ["dmy", "mdy"] if errors else ["dmy"]
    if len(settled) == len(headers) == 1:
        date_orders = list(settled)
    results = []
    for date_order in date_orders:
        read = [file.get(date_order, sample) for file, sample in zip(files, samples, strict=True)]
        results.append(_sorted_by_date(_joined(read, same_number)))
    if (results[0].ids, results[0].orders) != (results[-1].ids, results[-1].orders):
        raise errors[0]
    # Twelve days in a row are likelier than the same day of twelve months.
    return min(results, key=lambda raw: raw.dates[-1] - raw.dates[0] if raw.dates else timedelta())


def _check_alike(files: list[RawOrders]) -> None:
    filled = [file for file in files if file.orders]
    tables = [file.sources[0].file for file in filled if file.sources[0].columns]
    dated = [file.sources[0].file for file in filled if file.dates]
    for file in filled:
        name, columns = file.sources[0]
        if tables and not columns:
            raise InputError(f"has no order and SKU columns, unlike {tables[0]}", name)
        if dated and not file.dates:
            remedy = "give --date-column none to take the files in the sequence given"
            raise InputError(f"has no dates, unlike {dated[0]}; {remedy}", name)


def _joined(files: list[RawOrders], same_number: str | None) -> RawOrders:
    if len(files) == 1:
        return files[0]
    joined = RawOrders()
    positions: dict[str, int] = {}  # in `joined`, of the latest order with each number
    for n, file in enumerate(files):
        joined.sources += file.sources
        joined.notices += file.notices
        joined.left_out += file.left_out
        joined.aliases |= file.aliases
        joined.descriptions |= file.descriptions
        joined.in_several_bins += file.in_several_bins
        joined.location_error = joined.location_error or file.location_error
        for sku, (time, location) in file.locations.items():
            if sku not in joined.locations or time >= joined.locations[sku][0]:
                joined.locations[sku] = time, location
        if file.sources[0].columns:
            _add_orders(joined, file, positions, same_number)
        elif same_number != "separate" and file.orders in (other.orders for other in files[:n]):
            joined.left_out[OVERLAP] += sum(map(len, file.orders))  # the same baskets again
        else:
            joined.orders += file.orders
            joined.quantities += [[]] * len(file.orders)
            joined.ids += [f"{n + 1}:{line}" for line in file.ids]
    return joined


def _add_orders(
    joined: RawOrders, file: RawOrders, positions: dict[str, int], same_number: str | None
) -> None:
    name = Path(file.sources[0].file).name
    shared = {n: positions[number] for n, number in enumerate(file.ids) if number in positions}
    if shared:
        same = _are_same_orders(joined, file, shared, same_number)
        outcome = "mean the same orders" if same else "mean other orders"
        joined.notices.append(
            f"{name}: order numbers that an earlier file has too ({len(shared):,}) were taken to "
            f"{outcome}; see --same-number."
        )
        shared = shared if same else {}
    for order, number in enumerate(file.ids):
        quantities = file.quantities[order] if file.quantities else []
        if order in shared:
            skus, position = file.orders[order], shared[order]
            new = _new_lines(skus, joined.orders[position])
            joined.left_out[OVERLAP] += len(skus) - len(new)
            joined.orders[position] = joined.orders[position] + [skus[line] for line in new]
            if new:
                earlier = joined.quantities[position]
                known = earlier and quantities
                joined.quantities[position] = known and earlier + [quantities[n] for n in new]
            if file.dates:
                joined.dates[position] = min(joined.dates[position], file.dates[order])
        else:
            positions[number] = len(joined.orders)
            joined.orders.append(file.orders[order])
            joined.quantities.append(quantities)
            joined.ids.append(number)
            joined.dates += file.dates[order : order + 1]


def _new_lines(skus: list[str], earlier: list[str]) -> list[int]:
    """The lines of an order that an earlier file lacks, which has the lines `earlier`."""
    unmatched, new = Counter(earlier), []
    for line, sku in enumerate(skus):
        unmatched[sku] -= 1
        if unmatched[sku] < 0:
            new.append(line)
    return new


def _are_same_orders(
    joined: RawOrders, file: RawOrders, shared: dict[int, int], stated: str | None
) -> bool:
    """Whether numbers that an earlier file has too mean the same orders, as when exports overlap.

    They do not if the files come from two shops, or if the numbers start again each year.
    """
    if stated:
        return stated == "merge"
    time_apart = {
        order: abs(file.dates[order] - joined.dates[position]) if file.dates else timedelta()
        for order, position in shared.items()
    }
    if min(time_apart.values()) > REUSED_AFTER:
        return False
    differing = []
    for order, position in shared.items():
        new, old = set(file.orders[order]), set(joined.orders[position])
        # An export that is split into files at some line or hour divides the order there.
        at_boundary = order in (0, len(file.ids) - 1) and len(shared) <= 2 < len(file.ids)
        if time_apart[order] > REUSED_AFTER or not (new <= old or old <= new or at_boundary):
            differing.append(order)
    if len(differing) <= (1 - MIN_AGREEING) * len(shared):
        return True
    cause = f"order {file.ids[differing[0]]!r} is in an earlier file too, with other SKUs or dates"
    remedy = "give --same-number merge if it is one order, or --same-number separate if it is two"
    raise InputError(f"{cause}; {remedy}", file.sources[0].file)


def _sorted_by_date(raw: RawOrders) -> RawOrders:
    """Orders with equal dates keep the sequence of the files."""
    if raw.dates:
        sequence = sorted(range(len(raw.dates)), key=raw.dates.__getitem__)
        raw.orders = [raw.orders[n] for n in sequence]
        raw.quantities = raw.quantities and [raw.quantities[n] for n in sequence]
        raw.ids = [raw.ids[n] for n in sequence]
        raw.dates = [raw.dates[n] for n in sequence]
    return raw
