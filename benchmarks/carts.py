"""Storage for carts: beside the published values of L17_533, and on real orders beside a plan for
single orders that is batched afterwards."""

import argparse
import math
import os
import statistics
import time
from pathlib import Path
from typing import Any

import slaprp
from benchmarks import l17
from benchmarks.planning import FILES
from slaprp import Instance
from slaprp.core.clock import Clock
from slaprp.layout import Location
from slaprp.planning.budget import Budget
from slaprp.planning.carts.walking import BatchedWalking
from slaprp.planning.carts.waves import read_waves
from slaprp.planning.history import History
from slaprp.routing import Router

TIE = 1e-4  # relative; the published values have single precision, or two decimals
LINES_PER_SECOND, LEAST_SECONDS = 100, 2  # for a plan; the same again goes to its batches


def reading(arguments: argparse.Namespace) -> None:
    """Where all orders fit in one cart, a published plan must have its published length."""
    for floor in _floors(arguments):
        cases = [case for case in l17.cases(floor) if len(case.orders) <= case.cart]
        ratios = [l17.length(c, _batched(c, c.published_plan, 0)) / c.published for c in cases]
        others = [f"{ratio:.4f}" for ratio in ratios if abs(ratio - 1) > TIE]
        print(f"{floor.name}: {len(cases) - len(others)} of {len(cases)} agree", *others)


def _floors(arguments: argparse.Namespace) -> list[Path]:
    folder = Path(os.environ["SLAPRP_BATCHING"], "L17_533")
    floors = sorted(instances.parent for instances in folder.glob("*/instances"))
    return [floor for floor in floors if not arguments.floors or floor.name in arguments.floors]


def published(arguments: argparse.Namespace) -> None:
    """From each floor, the instances in the middle of `--per-floor` equal classes by size."""
    ratios: list[tuple[float, float]] = []
    for floor in _floors(arguments):
        cases, count = l17.cases(floor), arguments.per_floor
        sample = [cases[(2 * n + 1) * len(cases) // (2 * count)] for n in range(count)]
        if not ratios:
            _planned(sample[0], 0.1)  # loads the kernels
        ratios += [_compare(case) for case in sample]
    ours, theirs = zip(*ratios, strict=True)
    for name, values in (("ours", ours), ("their plans, batched by us", theirs)):
        print(
            f"{name}: mean {statistics.mean(values):.4f}, {min(values):.4f} to {max(values):.4f}; "
            f"{sum(r < 1 - TIE for r in values)} shorter, {sum(abs(r - 1) <= TIE for r in values)} "
            f"equal, {sum(r > 1 + TIE for r in values)} longer"
        )


def _compare(case: l17.Case) -> tuple[float, float]:
    lines = sum(map(len, case.orders))
    seconds = max(LEAST_SECONDS, lines / LINES_PER_SECOND)
    l17.layout(case.floor)
    began = time.perf_counter()
    ours = _batched(case, _planned(case, seconds), seconds)
    spent = time.perf_counter() - began
    theirs = _batched(case, case.published_plan, seconds)
    ratio, check = (l17.length(case, for_cart) / case.published for for_cart in (ours, theirs))
    print(
        f"{case.floor.name} {case.name}, {len(case.orders)} orders: published "
        f"{case.published:.2f}, ours {ratio:.4f} x in {spent:.1f} s with {len(ours.batches)} of "
        f"{case.vehicles} tours; their plan {check:.4f} x ({theirs.status})",
        flush=True,
    )
    return ratio, check


def _planned(case: l17.Case, seconds: float) -> dict[str, Location]:
    options: dict[str, Any] = {"cart": case.cart, "wave": len(case.orders), "holdout": 0}
    layout = l17.layout(case.floor)
    return slaprp.plan(
        case.orders, layout, fixed=case.fixed, time_limit=seconds, **options
    ).assignment


def _batched(case: l17.Case, plan: dict[str, Location], seconds: float) -> slaprp.Batching:
    instance = Instance(l17.layout(case.floor), case.orders, case.fixed)
    method = "search" if seconds else "first_come"
    return slaprp.batch(instance, plan, case.cart, time_limit=seconds, method=method)


def gain(arguments: argparse.Namespace) -> None:
    """Both plans have the same orders and time, and the held-out waves are batched alike."""
    for name, layout in FILES.items():
        orders = slaprp.read_orders(Path(os.environ["SLAPRP_ORDERS"], name))
        waves = {
            c: read_waves(History.of(orders), orders, c, None, None)[0] for c in arguments.carts
        }
        count = waves[arguments.carts[0]].split(0.2)
        router, fitted_lines = Router(layout, arguments.policy), sum(map(len, orders[:count]))
        ratios: dict[int, list[float]] = {cart: [] for cart in waves}
        for seed in range(arguments.seeds):
            options: dict[str, Any] = {
                "holdout": 1 - count / len(orders),
                "time_limit": arguments.time_limit,
            }
            single = slaprp.plan(orders, layout, arguments.policy, seed=seed, **options)
            at = {sku: layout.index(location) for sku, location in single.assignment.items()}
            budget = Budget(Clock(math.inf), seed=seed, time_limit=arguments.time_limit or math.inf)
            for cart, all_waves in waves.items():
                later = BatchedWalking(
                    all_waves.part(count, len(orders)), router, budget, fitted_lines
                )
                for_cart = slaprp.plan(
                    orders, layout, arguments.policy, seed=seed, cart=cart, **options
                )
                assert for_cart.held_out == single.held_out
                ours, afterwards = for_cart.candidates["plan"].walking, later.measure(at).length
                ratios[cart].append(ours / afterwards)
                rule = for_cart.best_rule
                print(
                    f"{name}, cart {cart}, seed {seed}: {ours:,.0f} for the cart, {afterwards:,.0f}"
                    f" batched afterwards, {rule.walking:,.0f} {rule.name}, "
                    f"{single.candidates['plan'].walking:,.0f} one order a tour",
                    flush=True,
                )
        for cart, listed in ratios.items():
            print(
                f"{name}, cart {cart}: {statistics.mean(listed):.4f} x batching afterwards "
                f"({min(listed):.4f} to {max(listed):.4f})"
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("reading", "published", "gain"))
    parser.add_argument("--floors", nargs="+", help="of L17_533; by default all")
    parser.add_argument("--per-floor", type=int, default=4)
    parser.add_argument("--carts", type=int, nargs="+", default=[4, 8])
    parser.add_argument("--policy", default="optimal")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=10)
    arguments = parser.parse_args()
    {"reading": reading, "published": published, "gain": gain}[arguments.what](arguments)


if __name__ == "__main__":
    main()
