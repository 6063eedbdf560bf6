"""A made-up warehouse of any size, as the files that an analyst would bring."""

from datetime import datetime, timedelta
from itertools import product
from pathlib import Path

import numpy as np

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.layouts import write_layout
from slaprp.formats.tables.writing import write_plan, write_rows
from slaprp.layout import Layout

FAMILY = 12  # SKUs that tend to be ordered together
LAYOUT, SKUS, LINES = Layout(10, 20, aisle_pitch=3.5, bay_pitch=1.2), 360, 12_000
OPENING, WORKING_DAYS, DAY = datetime(2026, 1, 5, 8), 65, timedelta(hours=8)  # from a Monday on

# The warehouse with bins: the bays of each aisle, and what sets it apart from a plain grid.
AISLES = dict.fromkeys("ABCDEFGH", 24) | {"J": 16, "K": 16}
COLD, PILLARS = "JK", ("C-06", "C-19", "F-06", "F-19")
DAMAGED = ("A-03-R1", "D-11-L2", "D-12-L2")
LEVELS = {1: (240, 150), 2: (120, 60), 3: (120, 25)}  # litres and kilograms; 3 needs a ladder
STOCKED, NEVER_ORDERED, LAUNCHED = 800, 20, 80  # numbers of SKUs
GOODS = ("Mug", "Lamp", "Basket", "Candle", "Towel", "Vase", "Clock", "Cushion", "Jar", "Tray")


def write_example(folder: FilePath) -> list[Path]:
    """Write orders, a layout, and today's assignment in the sequence of the SKUs' codes. If all
    three files exist they are kept, as the user may have edited them."""
    paths = [Path(folder, name) for name in ("orders.csv", "layout.yaml", "today.csv")]
    if not all(map(Path.exists, paths)):
        write_order_lines(paths[0], SKUS, LINES, working_days=WORKING_DAYS)
        write_layout(LAYOUT, paths[1])
        write_plan({_code(n): LAYOUT.name(n // LAYOUT.capacity) for n in range(SKUS)}, paths[2])
    return paths


def write_warehouse(folder: FilePath) -> list[Path]:
    """Write the orders, bins, stock and articles of a warehouse that is stored at random. The SKU
    in most demand has a second bin."""
    paths = [Path(folder, f"{name}.csv") for name in ("orders", "bins", "stock", "articles")]
    for path in filter(Path.exists, paths):
        raise InputError("exists already; choose another folder", path)
    bins = [
        (
            code,
            aisle,
            f"{bay:02d}",
            level,
            "cold" if aisle in COLD else "dry",
            "yes" * (code in DAMAGED),
            *size,
        )
        for aisle, bays in AISLES.items()
        for bay, side, (level, size) in product(range(1, bays + 1), "LR", LEVELS.items())
        if not (code := f"{aisle}-{bay:02d}-{side}{level}").startswith(PILLARS)
    ]
    rng, usable = np.random.default_rng(0), [row for row in bins if row[0] not in DAMAGED]
    homes = [usable[n] for n in rng.permutation(len(usable))[:STOCKED]]
    fastest = write_order_lines(paths[0], STOCKED - NEVER_ORDERED, LINES, 0, WORKING_DAYS, LAUNCHED)
    stock = [(_code(n), home[0]) for n, home in enumerate(homes)]
    first = dict(stock)[fastest]
    second = next(
        row
        for row in reversed(usable)
        if row not in homes and row[3] == 1 and (row[1] in COLD) == (first[0] in COLD)
    )
    articles = []
    for n, home in enumerate(homes):  # each fits the bin that it is in
        volume = round(min(rng.lognormal(-0.3, 1.2), home[-2] / 2) + 0.1, 1)
        weight = round(min(volume * rng.uniform(0.1, 1.2), home[-1]) + 0.04, 1)
        articles.append(
            (_code(n), f"{GOODS[n % len(GOODS)]} no. {n // len(GOODS) + 1}", volume, weight or 0.1)
        )
    write_rows(
        paths[1],
        [
            (
                "Location",
                "Aisle",
                "Bay",
                "Level",
                "Zone",
                "Blocked",
                "Volume (l)",
                "Max weight (kg)",
            ),
            *bins,
        ],
    )
    write_rows(paths[2], [("SKU", "Location"), *sorted([*stock, (fastest, second[0])])])
    write_rows(paths[3], [("SKU", "Description", "Volume (l)", "Weight (kg)"), *articles])
    return paths


def write_order_lines(
    path: FilePath, skus: int, lines: int, seed: int = 0, working_days: int = 0, launched: int = 0
) -> str:
    """Orders of eight lines on average. Demand falls with a SKU's rank, most lines of an order
    come from one family, and one line in fifty is a return. Returns the SKU in most demand.

    The orders are spread over `working_days`, or else come every four minutes. The last `launched`
    SKUs go on sale one after another, and until then other SKUs take their lines.
    """
    rng = np.random.default_rng(seed)
    demand = rng.permutation(1 / (np.arange(skus) + 10.0) ** 0.8)
    order = np.cumsum(rng.random(lines) < 1 / 8)
    anywhere = rng.choice(skus, lines, p=demand / demand.sum())
    family_start = anywhere[np.searchsorted(order, order)] // FAMILY * FAMILY
    related = np.minimum(family_start + rng.integers(FAMILY, size=lines), skus - 1)
    sku = np.where(rng.random(lines) < 0.6, related, anywhere)
    codes = [_code(number) for number in rng.permutation(skus).tolist()]
    quantity = rng.geometric(0.3, lines) * np.where(rng.random(lines) < 0.02, -1, 1)
    is_early = (sku - (skus - launched)) * lines > launched * np.arange(lines)
    sku = np.where(is_early, sku - launched, sku)
    moments = [OPENING + timedelta(minutes=4 * n) for n in range(order[-1] + 1)]
    if working_days:
        days = (divmod(n * working_days / len(moments), 1) for n in range(len(moments)))
        moments = [OPENING + timedelta(day + day // 5 * 2) + part * DAY for day, part in days]
    rows = (
        (100_001 + n, codes[number], pieces, f"{moments[n]:%Y-%m-%d %H:%M:%S}")
        for n, number, pieces in zip(order.tolist(), sku.tolist(), quantity.tolist(), strict=True)
    )
    write_rows(path, [("Order", "SKU", "Quantity", "Date"), *rows])
    return codes[np.bincount(sku).argmax()]


def _code(number: int) -> str:
    return f"{number + 1:06d}"
