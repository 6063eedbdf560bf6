"""The time of `slaprp.plan` on real floors, as a ratio to that on a plain one.

The warehouse has three blocks and is stored at random. With two bins, one SKU in twenty has a
second bin: the fastest movers, or any. The orders are generated, or read from `--orders`.
"""

import argparse
import math
import tempfile
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import slaprp
from slaprp.planning.example import write_order_lines

SKUS, LINES, FULL = 1_000, 30_000, 0.8


def cases(orders: list[list[str]]) -> dict[str, tuple[slaprp.Layout, dict[str, Any]]]:
    turnover, rng = Counter(sku for order in orders for sku in order), np.random.default_rng(0)
    aisles, skus = math.ceil(len(turnover) / FULL / 120), sorted(turnover)
    plain = slaprp.Layout(aisles, 20, aisle_pitch=3, blocks=3)
    slots = [plain.name(slot // 2) for slot in rng.permutation(2 * plain.size)]
    today, free, count = dict(zip(skus, slots, strict=False)), slots[len(skus) :], len(skus) // 20

    def with_two_bins(chosen: list[str]) -> dict[str, Any]:
        pairs = zip(chosen, free, strict=False)
        return today | {sku: list({today[sku], second}) for sku, second in pairs}

    return {
        "plain": (plain, today),
        "any in two bins": (plain, with_two_bins(rng.permutation(skus)[:count].tolist())),
        "fastest in two bins": (plain, with_two_bins([s for s, _ in turnover.most_common(count)])),
        "unequal blocks": (replace(plain, bays=30, block_bays=(10, 20, 30)), today),
        "another end": (replace(plain, end_aisle=aisles), today),
        "one-way": (replace(plain, one_way=True), today),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--orders", type=Path)
    parser.add_argument("--policy", default="optimal")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--cases", type=int, default=6, help="how many, from the first")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        write_order_lines(generated := Path(folder, "orders.csv"), SKUS, LINES)
        orders = [list(order) for order in slaprp.read_orders(arguments.orders or generated)]
    print("| Floor | Seconds | Ratio | Held-out saving | Unproved tours | Steps' error |")
    plain_seconds = 0.0
    for name, (layout, today) in list(cases(orders).items())[: arguments.cases]:
        slaprp.plan(orders[:20], layout, arguments.policy, today=today, time_limit=0)  # compiles
        began = time.perf_counter()
        plan = slaprp.plan(
            orders, layout, arguments.policy, today=today, time_limit=arguments.time_limit
        )
        seconds, before = time.perf_counter() - began, plan.candidates["today"]
        error = plan.curve[-1].fitted - (before.fitted - plan.candidates["plan"].fitted)
        plain_seconds = plain_seconds or seconds
        figures = f"{seconds:.1f} | {seconds / plain_seconds:.2f} | {plan.saving(before):.1f}%"
        print(f"| {name} | {figures} | {plan.unproved} | {abs(error):.0g} |", flush=True)


if __name__ == "__main__":
    main()
