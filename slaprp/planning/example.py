"""A made-up warehouse of any size, as the files that an analyst would bring."""

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.layouts import write_layout
from slaprp.formats.tables.writing import write_plan, write_rows
from slaprp.layout import Layout

FAMILY = 12  # SKUs that tend to be ordered together
LAYOUT, SKUS, LINES = Layout(10, 20, aisle_pitch=3.5, bay_pitch=1.2), 360, 12_000

# The warehouse with bins: the bays of each aisle, and what sets it apart from a plain grid.
AISLES = dict.fromkeys("ABCDEFGH", 24) | {"J": 16, "K": 16}
COLD, PILLARS, DAMAGED = "JK", ("C-06", "C-19", "F-06", "F-19"), ("A-03-R", "D-11-L", "D-12-L")
STOCKED, NEVER_ORDERED = 400, 20  # numbers of SKUs


def write_example(folder: FilePath) -> list[Path]:
    """Write orders, a layout, and today's assignment in the sequence of the SKUs' codes. If all
    three files exist they are kept, as the user may have edited them."""
    paths = [Path(folder, name) for name in ("orders.csv", "layout.yaml", "today.csv")]
    if not all(map(Path.exists, paths)):
        write_order_lines(paths[0], SKUS, LINES)
        write_layout(LAYOUT, paths[1])
        write_plan({_code(n): LAYOUT.name(n // LAYOUT.capacity) for n in range(SKUS)}, paths[2])
    return paths


def write_warehouse(folder: FilePath) -> list[Path]:
    """Write the orders, the bins and the stock of a warehouse that is stored at random."""
    orders, bins, stock = paths = [Path(folder, f"{n}.csv") for n in ("orders", "bins", "stock")]
    for path in filter(Path.exists, paths):
        raise InputError("exists already; choose another folder", path)
    rows = [
        (code, aisle, f"{bay:02d}", "cold" if aisle in COLD else "dry", "yes" * (code in DAMAGED))
        for aisle, bays in AISLES.items()
        for bay in range(1, bays + 1)
        for code in (f"{aisle}-{bay:02d}-{side}" for side in "LR")
        if not code.startswith(PILLARS)
    ]
    usable = [row[0] for row in rows if row[0] not in DAMAGED]
    homes = np.random.default_rng(0).permutation(usable)[:STOCKED].tolist()
    write_order_lines(orders, STOCKED - NEVER_ORDERED, LINES)
    write_rows(bins, [("Location", "Aisle", "Bay", "Zone", "Blocked"), *rows])
    write_rows(stock, [("SKU", "Location"), *((_code(n), home) for n, home in enumerate(homes))])
    return paths


def write_order_lines(path: FilePath, skus: int, lines: int, seed: int = 0) -> None:
    """Orders of eight lines on average. Demand falls with a SKU's rank, most lines of an order
    come from one family, and one line in fifty is a return."""
    rng = np.random.default_rng(seed)
    demand = rng.permutation(1 / (np.arange(skus) + 10.0) ** 0.8)
    order = np.cumsum(rng.random(lines) < 1 / 8)
    anywhere = rng.choice(skus, lines, p=demand / demand.sum())
    family_start = anywhere[np.searchsorted(order, order)] // FAMILY * FAMILY
    related = np.minimum(family_start + rng.integers(FAMILY, size=lines), skus - 1)
    sku = np.where(rng.random(lines) < 0.6, related, anywhere)
    codes = [_code(number) for number in rng.permutation(skus).tolist()]
    quantity = rng.geometric(0.3, lines) * np.where(rng.random(lines) < 0.02, -1, 1)
    opening = datetime(2026, 1, 5, 8)
    rows = (
        (100_001 + n, codes[number], pieces, str(opening + timedelta(minutes=4 * n)))
        for n, number, pieces in zip(order.tolist(), sku.tolist(), quantity.tolist(), strict=True)
    )
    write_rows(path, [("Order", "SKU", "Quantity", "Date"), *rows])


def _code(number: int) -> str:
    return f"{number + 1:06d}"
