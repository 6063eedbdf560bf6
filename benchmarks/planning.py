"""`slaprp plan` on real orders, which are looked for in `SLAPRP_ORDERS`, and on a million lines.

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

import slaprp
from benchmarks.harness import COMMAND
from slaprp import Layout
from slaprp.planning.example import write_order_lines
from slaprp.planning.proposal import PLAN

FILES = {"online_retail_week.csv": Layout(30, 40, 3, 1), "groceries.csv": Layout(9, 10, 3, 1)}


def quality(arguments: argparse.Namespace) -> None:
    for (name, layout), policy in product(FILES.items(), arguments.policies):
        orders = slaprp.read_orders(Path(os.environ["SLAPRP_ORDERS"], name))
        proposal = slaprp.plan(
            *(orders, layout, policy),
            holdout=arguments.holdout,
            time_limit=arguments.time_limit,
            threads=arguments.threads,
        )
        ours, rule = proposal.candidates[PLAN].walking, proposal.best_rule
        print(
            f"{name}, {policy}: {ours:,.0f} in {proposal.seconds:.1f} s, "
            f"{ours / rule.walking:.4f} x {rule.name} ({rule.walking:,.0f})",
            flush=True,
        )


def scale(arguments: argparse.Namespace) -> None:
    sizes = [(2_000, 100_000, 30, 40), (20_000, 1_000_000, 100, 120)]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "orders.csv")
        for policy in arguments.policies:
            measured: list[tuple[float, float]] = []
            for skus, lines, aisles, bays in sizes:
                with ProcessPoolExecutor(1) as pool:  # a child's peak memory starts at its parent's
                    pool.submit(write_order_lines, file, skus, lines).result()
                flags = f"--aisles={aisles} --bays={bays} --aisle-pitch=3 --policy={policy}".split()
                if not measured:  # compiles
                    _run(file, *flags, "--time-limit=1")
                seconds, megabytes, verdict = _run(file, *flags, f"--threads={arguments.threads}")
                measured.append((seconds, megabytes))
                print(
                    f"{policy}, {lines:,} lines: {seconds:.0f} s ({seconds / measured[0][0]:.1f} x)"
                    f", {megabytes:.0f} MB ({megabytes / measured[0][1]:.1f} x). {verdict}",
                    flush=True,
                )


def _run(file: Path, *flags: str) -> tuple[float, float, str]:
    """The whole command's seconds, peak megabytes and verdict."""
    start, command = time.perf_counter(), [*COMMAND, "plan", str(file), f"--out={file.parent}"]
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
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    {"quality": quality, "scale": scale}[arguments.what](arguments)


if __name__ == "__main__":
    main()
