"""`slaprp.batch` beside published values, and on many generated orders beside its baselines.

The public instances are looked for in `SLAPRP_BATCHING`. `published` fails if a result contradicts
a published value: a length below a proved one, or a bound above any.
"""

import argparse
import os
import resource
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np

import slaprp
from benchmarks.batching_instances import Case, read_case, read_value
from slaprp.batching import METHODS

CAPACITIES = {
    "HennWaescherClassBased": (30, 45, 60, 75),
    "HennWaescherUniform": (30, 45, 60, 75),
    "MuterOencan": (24, 36, 48),
}
POLICIES = ("optimal", "return", "s_shape", "midpoint", "largest_gap")
EQUAL = 1e-4  # lengths that differ by less than this percentage are equal


def sample(folder: Path, name: str, sizes: list[int]) -> Iterator[tuple[Path, str]]:
    """One instance for each number of orders and policy. They take turns at the capacities, at the
    first ten instances, and at Henn and Wäscher's two series."""
    for turn, (orders, policy) in enumerate(product(sizes, POLICIES)):
        capacity, number = CAPACITIES[name][turn % len(CAPACITIES[name])], turn % 10
        pattern = f"*{'ls'[turn // 4 % 2]}-{orders}-{capacity}-{number}.txt"
        if name == "MuterOencan":
            pattern = f"{orders}_{capacity}_{number}.txt"
        if not (files := list((folder / name).glob(pattern))):
            raise SystemExit(f"{folder / name} has no file {pattern}")
        yield files[0], policy


def published(arguments: argparse.Namespace) -> None:
    if not (folder := os.environ.get("SLAPRP_BATCHING")):
        raise SystemExit("set SLAPRP_BATCHING to the folder of the public instances")
    contradicted = []
    for name in arguments.sets:
        excess: dict[str, list[float]] = {method: [] for method in METHODS}
        gaps, known = [], 0
        for file, policy in sample(Path(folder), name, arguments.orders):
            case, value = read_case(file), read_value(file, policy)
            for method in reversed(METHODS):
                found = slaprp.batch(*case, policy, arguments.time_limit, method=method)
                excess[method].append(100 * (found.objective / value.length - 1))
            assert found.bound is not None
            gaps.append(found.gap or 0.0)
            known += value.is_proved
            is_below = value.is_proved and excess["search"][-1] < -EQUAL
            if is_below or 100 * (found.bound / value.length - 1) > EQUAL:
                contradicted.append(f"{file} under {policy}")
            print(
                f"{file.stem:14} {policy:12} {found.objective:8.1f} {excess['search'][-1]:+6.2f}% "
                f"of {value.length:8.1f} {'proved' if value.is_proved else 'open  '} "
                f"gap {gaps[-1]:5.2f}% {found.status:10} {found.seconds:5.2f} s",
                flush=True,
            )
        print(
            f"{name}: {len(gaps)} runs, {known} proved there and {gaps.count(0)} here; "
            f"{sum(above < EQUAL for above in excess['search'])} matched or beaten; "
            f"median gap of the others {statistics.median([g for g in gaps if g] or [0]):.2f}%"
        )
        for method, above in excess.items():
            print(f"  {method}: mean {statistics.mean(above):+.3f}%, worst {max(above):+.3f}%")
    if contradicted:
        raise SystemExit("contradicted: " + ", ".join(contradicted))


def generated(orders: int, blocks: int, cart: int) -> Case:
    """Orders of 1 to 8 SKUs with skewed demand, stored at random in 20 aisles of 40 bays."""
    rng, layout = np.random.default_rng(orders), slaprp.Layout(20, 40 // blocks, 3, blocks=blocks)
    demand = 1 / (20 + rng.permutation(2 * layout.size))
    draws = (
        rng.choice(len(demand), n, p=demand / demand.sum()) for n in rng.integers(1, 9, orders)
    )
    instance = slaprp.Instance(layout, [map(str, drawn) for drawn in draws])
    return Case(instance, {sku: layout.name(int(sku) // 2) for sku in instance.skus}, cart, None)


def _run_large(orders: int, arguments: argparse.Namespace) -> str:
    slaprp.batch(*generated(12, arguments.blocks, 2), arguments.policy, 1)  # loads the kernels
    case, lines = generated(orders, arguments.blocks, arguments.cart), []
    limit, baseline = orders * arguments.seconds_per_order, None
    for method in reversed(METHODS):
        began = time.perf_counter()
        found = slaprp.batch(*case, arguments.policy, limit, method=method)
        baseline = baseline or found.objective
        lines.append(
            f"{orders:,} orders, {method}: {found.objective:,.0f} in {len(found.batches):,} tours, "
            f"{found.objective / baseline:.3f} x first_come, {time.perf_counter() - began:.1f} s"
        )
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return "\n".join(lines) + f", gap {found.gap:.0f}%, peak {megabytes:.0f} MB"


def large(arguments: argparse.Namespace) -> None:
    for orders in arguments.orders:
        with ProcessPoolExecutor(1) as process:  # a new process has its own peak memory
            print(process.submit(_run_large, orders, arguments).result(), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("published")
    command.add_argument("--sets", nargs="+", choices=CAPACITIES, default=list(CAPACITIES))
    command.add_argument("--orders", nargs="+", type=int, default=[40, 60, 80, 100])
    command.add_argument("--time-limit", type=float, default=10)
    command.set_defaults(run=published)
    command = commands.add_parser("large")
    command.add_argument("--orders", nargs="+", type=int, default=[1_000, 10_000])
    command.add_argument("--seconds-per-order", type=float, default=0.005)
    command.add_argument("--policy", choices=POLICIES, default="optimal")
    command.add_argument("--blocks", type=int, default=1)
    command.add_argument("--cart", type=int, default=8)
    command.set_defaults(run=large)
    arguments = parser.parse_args()
    arguments.run(arguments)


if __name__ == "__main__":
    main()
