"""`slaprp plan` on three months of Online Retail, measured on the month after.

`SLAPRP_ORDERS` names a folder whose `online_retail/` has a file for each month. The warehouse has
30 aisles of 14 bays, with two sides and five levels, and is stored at random. `--baseline` is the
`slaprp` command of another version, which need not know levels.
"""

import argparse
import json
import os
import random
import subprocess
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

import slaprp
from benchmarks.harness import COMMAND
from benchmarks.planning import time_command
from slaprp import Bin, Layout, Orders, Rates
from slaprp.formats.tables.writing import write_rows
from slaprp.planning.measuring import measure, put_away

LAYOUT, LEVEL_SECONDS = Layout(30, 14, 3, 1.2), (5, 2, 1, 3, 12)
BINS = {
    (code := f"{aisle}-{bay}-{side}{level}"): Bin(code, (aisle, bay), level=level)
    for aisle, bay, side, level in product(range(1, 31), range(1, 15), "LR", range(1, 6))
}
WALKING, LABOUR = Rates(walking_speed=1), Rates(walking_speed=1, level_seconds=LEVEL_SECONDS)
LEVEL_FLAGS = ["--walking-speed=1", f"--level-seconds={','.join(map(str, LEVEL_SECONDS))}"]
PAYBACK_FLAGS = ["--minutes-per-move=6", "--payback-days=30"]
ABC_WEIGHTS = (1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01)  # of a bin's round trip, beside its level

Stock = dict[str, str]


def next_month(arguments: argparse.Namespace, folder: Path) -> None:
    """The promise beside the outcome, with and without levels, and a second plan a month later."""
    for policy in arguments.policies:
        earlier: Stock | None = None
        for months, after in _windows(arguments.first):
            orders, later = slaprp.read_orders(months), slaprp.read_orders(after)
            today, flags = _at_random(orders), [*map(str, months), f"--policy={policy}"]
            old = (
                _plan(folder, today, [*flags, "--holdout=0"], arguments.baseline)
                if arguments.baseline
                else None
            )
            if earlier:
                _second_plan(folder, _with_new(earlier, orders, LABOUR), flags, later, policy)
            for rates in (WALKING, LABOUR)[2 - arguments.costs :]:
                plan = _plan(folder, today, flags + LEVEL_FLAGS * (rates is LABOUR))
                ours, before = (_hours(one, later, policy, rates) for one in (plan, today))
                promise = _summary(folder)["expected_saving"]
                abc = min(_hours(one, later, policy, rates) for one in _abc(orders, rates))
                line = (
                    f"{policy}, {after.name[:7]}, {'labour' if rates is LABOUR else 'walking'}: "
                    f"{ours:.1f} of {before:.1f} hours, saved {1 - ours / before:.1%}, promised "
                    f"{promise['share']:.1%} ({promise['low']:.1%} to {promise['high']:.1%}), "
                    f"{ours / abc:.3f} x the best ABC"
                )
                if old:
                    rival = _sorted_over_levels(old, orders) if rates is LABOUR else old
                    line += f", {ours / _hours(rival, later, policy, rates):.3f} x the baseline"
                print(line, flush=True)
                earlier = plan


def speed(arguments: argparse.Namespace, folder: Path) -> None:
    """All the months at once, with a fifth held out."""
    months = _months()
    files = _write(folder, _at_random(slaprp.read_orders(months)))
    for policy in arguments.policies:
        flags = [*map(str, months), *files, f"--policy={policy}", "--holdout=0.2"]
        ours = time_command(COMMAND, flags, folder)
        theirs = time_command(arguments.baseline, flags, folder) if arguments.baseline else ours
        print(f"{policy}: {ours.beside(theirs)}", flush=True)


def _second_plan(folder: Path, today: Stock, flags: list[str], later: Orders, policy: str) -> None:
    plan = _plan(folder, today, [*flags, *LEVEL_FLAGS, *PAYBACK_FLAGS])
    ours, before = (_hours(one, later, policy, LABOUR) for one in (plan, today))
    summary = _summary(folder)
    moves, promised = summary["moves"], summary["expected_saving"]["share"] * before
    print(
        f"{policy}, a second plan: {moves['skus']} of {len(today):,} SKUs move in "
        f"{moves['hours']:.1f} hours, and save {before - ours:.1f} (promised {promised:.1f})",
        flush=True,
    )


def _months() -> list[Path]:
    return sorted(Path(os.environ["SLAPRP_ORDERS"], "online_retail").glob("*.csv*"))


def _windows(first: int) -> Iterator[tuple[list[Path], Path]]:
    months = _months()
    return ((months[n - 3 : n], months[n]) for n in range(3 + first, len(months)))


def _at_random(orders: Orders) -> Stock:
    codes = random.Random(0).sample(sorted(BINS), len(orders.skus))
    return dict(zip(sorted(orders.skus), codes, strict=True))


def _write(folder: Path, today: Stock) -> list[str]:
    bins = ((one.code, *one.location, one.level) for one in BINS.values())
    write_rows(folder / "bins.csv", [("location", "aisle", "bay", "level"), *bins])
    write_rows(folder / "stock.csv", [("sku", "location"), *today.items()])
    files = [f"--locations={folder / 'bins.csv'}", f"--today={folder / 'stock.csv'}"]
    return [*files, "--aisle-pitch=3", "--bay-pitch=1.2"]


def _plan(folder: Path, today: Stock, flags: list[str], command: list[str] = COMMAND) -> Stock:
    arguments = ["plan", *flags, *_write(folder, today), f"--out={folder / 'plan'}"]
    subprocess.run([*command, *arguments], check=True, stdout=subprocess.DEVNULL)
    floor = slaprp.read_floor(folder / "bins.csv")
    return {sku: str(at) for sku, at in slaprp.read_plan(folder / "plan/plan.csv", floor).items()}


def _summary(folder: Path) -> Any:
    return json.loads((folder / "plan/summary.json").read_text())


def _with_new(stock: Stock, orders: Orders, rates: Rates) -> Stock:
    placed = put_away(orders, LAYOUT, stock, bins=BINS.values(), rates=rates).placed
    return stock | {sku: str(at) for sku, at in placed.items()}


def _hours(stock: Stock, orders: Orders, policy: str, rates: Rates) -> float:
    complete = _with_new(stock, orders, rates)
    return (
        measure(orders, LAYOUT, complete, policy, bins=BINS.values(), rates=rates).cost.total / 3600
    )


def _by_picks(orders: Orders) -> list[str]:
    return [sku for sku, _ in Counter(sku for order in orders for sku in order).most_common()]


def _seconds(code: str) -> float:
    return LEVEL_SECONDS[int(BINS[code].level or 1) - 1]


def _abc(orders: Orders, rates: Rates) -> Iterator[Stock]:
    """The SKUs by their picks, and the bins by a share of their walk plus their level's time. The
    walk is the round trip, or else counts only the aisle or only the bay."""
    skus = _by_picks(orders)
    places = {code: tuple(map(int, one.location)) for code, one in BINS.items()}
    for weight, (across, along) in product(
        ABC_WEIGHTS if rates is LABOUR else (1,), ((6, 2.4), (6, 0.01), (0.01, 2.4))
    ):
        cost = {
            code: weight * (across * aisle + along * bay) + _seconds(code) * (rates is LABOUR)
            for code, (aisle, bay) in places.items()
        }
        yield dict(zip(skus, sorted(cost, key=cost.__getitem__), strict=False))


def _sorted_over_levels(plan: Stock, orders: Orders) -> Stock:
    """At each bay, the SKUs with the most picks get the quickest levels."""
    free = defaultdict(list)
    for code in sorted(BINS, key=_seconds, reverse=True):
        free[BINS[code].location].append(code)
    return {sku: free[BINS[plan[sku]].location].pop() for sku in _by_picks(orders)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("next_month", "speed"))
    parser.add_argument("--policies", nargs="+", default=["return", "s_shape"])
    parser.add_argument("--baseline", type=str.split, metavar="COMMAND")
    parser.add_argument("--costs", type=int, choices=(1, 2), default=2, help="1: only with levels")
    parser.add_argument("--first", type=int, default=0, help="how many windows to leave out")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        {"next_month": next_month, "speed": speed}[arguments.what](arguments, Path(folder))


if __name__ == "__main__":
    main()
