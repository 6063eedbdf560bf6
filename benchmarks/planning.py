"""`slaprp plan` on real orders, which are looked for in `SLAPRP_ORDERS`, and on a million lines
in four blocks with zones and steps.

Walking is given as a ratio to the best turnover rule, and time as a ratio to that of `--baseline`,
the `slaprp` command of another version.
"""

import argparse
import os
import re
import subprocess
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

import slaprp
from benchmarks.harness import COMMAND
from slaprp import Layout
from slaprp.formats.tables.writing import write_rows
from slaprp.planning.comparison import PLAN
from slaprp.planning.example import write_order_lines

FILES = {"online_retail_week.csv": Layout(30, 40, 3, 1), "groceries.csv": Layout(9, 10, 3, 1)}
BLOCKS = 4
SIZES = [(2_000, 100_000, 20, 14), (20_000, 1_000_000, 70, 40)]  # SKUs, lines, aisles, bays


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    walking: float  # of the plan, in the first column of the comparison

    def beside(self, other: "Timing") -> str:
        return (
            f"{self.seconds:.0f} s ({self.seconds / other.seconds:.2f} x {other.seconds:.0f} s), "
            f"{self.megabytes:.0f} MB ({other.megabytes:.0f} MB), "
            f"walking {self.walking:,.0f} ({self.walking / other.walking:.3f} x)"
        )


def quality(arguments: argparse.Namespace) -> None:
    for (name, layout), policy in product(FILES.items(), arguments.policies):
        orders = slaprp.read_orders(Path(os.environ["SLAPRP_ORDERS"], name))
        proposal = slaprp.plan(
            *(orders, layout, policy), holdout=arguments.holdout, time_limit=arguments.time_limit
        )
        ours, rule = proposal.candidates[PLAN].walking, proposal.best_rule
        print(
            f"{name}, {policy}: {ours:,.0f} in {proposal.seconds:.1f} s, "
            f"{ours / rule.walking:.4f} x {rule.name} ({rule.walking:,.0f})",
            flush=True,
        )


def scale(arguments: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "orders.csv")
        flags = [f"--{name}={Path(folder, name)}.csv" for name in ("locations", "today", "zones")]
        flags += [f"--blocks={BLOCKS}", "--aisle-pitch=3"]
        for policy, (skus, lines, aisles, bays) in product(
            arguments.policies, SIZES[: arguments.sizes]
        ):
            with ProcessPoolExecutor(1) as pool:  # a child's peak memory starts at its parent's
                pool.submit(_write_warehouse, Path(folder), skus, lines, aisles, bays).result()
            default = [str(file), *flags, f"--policy={policy}"]
            held_out = [*default, f"--holdout={arguments.holdout}"]
            if lines == SIZES[0][1]:  # compiles
                time_command(COMMAND, [*held_out, "--time-limit=1"], Path(folder))
            ours = time_command(COMMAND, held_out, Path(folder))
            theirs = (
                time_command(arguments.baseline, held_out, Path(folder))
                if arguments.baseline
                else ours
            )
            print(f"{policy}, {lines:,} lines, held out: {ours.beside(theirs)}", flush=True)
            seconds, megabytes, _ = time_command(COMMAND, default, Path(folder))
            ratio = seconds / theirs.seconds
            print(
                f"with backtests: {seconds:.0f} s ({ratio:.2f} x), {megabytes:.0f} MB", flush=True
            )


def _write_warehouse(folder: Path, skus: int, lines: int, aisles: int, bays: int) -> None:
    """Stored at random, with two bins of one SKU at each bay. The last tenth of the aisles is cold,
    and elsewhere the lower bin at every other bay takes heavy goods. A bin in 100 is blocked."""
    write_order_lines(folder / "orders.csv", skus, lines)
    rng, bins = np.random.default_rng(0), []
    for aisle, bay, level in product(range(1, aisles + 1), range(1, BLOCKS * bays + 1), "AB"):
        zone = "cold" if aisle > 0.9 * aisles else "heavy" if level == "A" and bay % 2 else "dry"
        bins.append((f"{aisle}-{bay}-{level}", aisle, bay, zone, int(rng.random() > 0.01)))
    usable = [row for row in bins if row[-1]]
    homes = {
        f"{sku + 1:06d}": usable[n] for sku, n in enumerate(rng.permutation(len(usable))[:skus])
    }
    limited = [
        (sku, row[3]) for sku, row in homes.items() if row[3] != "dry" and rng.random() < 0.7
    ]
    write_rows(folder / "locations.csv", [("location", "aisle", "bay", "zone", "capacity"), *bins])
    write_rows(folder / "today.csv", [("sku", "location"), *((s, r[0]) for s, r in homes.items())])
    write_rows(folder / "zones.csv", [("sku", "zone"), *limited])


def time_command(command: list[str], flags: list[str], folder: Path) -> Timing:
    """The whole of `slaprp plan`, from the files to the report."""
    start, arguments = time.perf_counter(), [*command, "plan", *flags, f"--out={folder / 'plan'}"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        row = re.search(r"^This plan +([\d,.]+)", process.stdout.read(), re.MULTILINE)
        _, status, usage = os.wait4(process.pid, 0)
    if status or not row:
        raise SystemExit("slaprp plan failed")
    return Timing(
        time.perf_counter() - start, usage.ru_maxrss / 1024, float(row[1].replace(",", ""))
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("quality", "scale"))
    parser.add_argument("--policies", nargs="+", default=["return", "s_shape"])
    parser.add_argument("--holdout", type=float, default=0.2)
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--baseline", type=str.split, metavar="COMMAND")
    parser.add_argument("--sizes", type=int, choices=(1, 2), default=2, help="1: only the smaller")
    arguments = parser.parse_args()
    {"quality": quality, "scale": scale}[arguments.what](arguments)


if __name__ == "__main__":
    main()
