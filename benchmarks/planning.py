"""`slaprp plan` on real orders, which are looked for in `SLAPRP_ORDERS`, and on a million lines
in four blocks with zones and steps.

Walking is given as a ratio to the best turnover rule, and size as a ratio to a tenth of it.
"""

import argparse
import os
import subprocess
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np

import slaprp
from benchmarks.harness import COMMAND
from slaprp import Layout
from slaprp.formats.tables.writing import write_rows
from slaprp.planning.example import write_order_lines
from slaprp.planning.proposal import PLAN

FILES = {"online_retail_week.csv": Layout(30, 40, 3, 1), "groceries.csv": Layout(9, 10, 3, 1)}
BLOCKS = 4
SIZES = [(2_000, 100_000, 20, 14), (20_000, 1_000_000, 70, 40)]  # SKUs, lines, aisles, bays


def quality(arguments: argparse.Namespace) -> None:
    for (name, layout), policy in product(FILES.items(), arguments.policies):
        orders = slaprp.read_orders(Path(os.environ["SLAPRP_ORDERS"], name))
        proposal = slaprp.plan(
            *(orders, layout, policy),
            holdout=arguments.holdout,
            time_limit=arguments.time_limit,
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
        for policy in arguments.policies:
            measured: list[tuple[float, float]] = []
            for skus, lines, aisles, bays in SIZES[: arguments.sizes]:
                with ProcessPoolExecutor(1) as pool:  # a child's peak memory starts at its parent's
                    pool.submit(_write_warehouse, Path(folder), skus, lines, aisles, bays).result()
                if not measured:  # compiles
                    _time_command(file, *flags, f"--policy={policy}", "--time-limit=1")
                seconds, megabytes, verdict = _time_command(file, *flags, f"--policy={policy}")
                measured.append((seconds, megabytes))
                steps = len(Path(folder, "plan", "steps.csv").read_text().splitlines()) - 1
                print(
                    f"{policy}, {lines:,} lines: {seconds:.0f} s ({seconds / measured[0][0]:.1f} x)"
                    f", {megabytes:.0f} MB ({megabytes / measured[0][1]:.1f} x), {steps:,} steps. "
                    f"{verdict}",
                    flush=True,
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


def _time_command(file: Path, *flags: str) -> tuple[float, float, str]:
    """The whole command's seconds, peak megabytes and verdict."""
    start, command = (
        time.perf_counter(),
        [*COMMAND, "plan", str(file), f"--out={file.parent / 'plan'}"],
    )
    with subprocess.Popen([*command, *flags], stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        verdicts = [line.strip() for line in process.stdout if line.startswith("On the")]
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit("slaprp plan failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024, verdicts[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("quality", "scale"))
    parser.add_argument("--policies", nargs="+", default=["return", "s_shape"])
    parser.add_argument("--holdout", type=float, default=0.2)
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--sizes", type=int, choices=(1, 2), default=2, help="1: only the smaller")
    arguments = parser.parse_args()
    {"quality": quality, "scale": scale}[arguments.what](arguments)


if __name__ == "__main__":
    main()
