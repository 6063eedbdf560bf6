"""Compare methods on the same instances, one run at a time; `docs/benchmarks.md` has the commands.

`benchmarks/methods.py` says how a method is named. Times, memory and plans are given as ratios to
those of the first method.
"""

import argparse
import csv
import math
import os
import re
from collections import Counter, defaultdict
from contextlib import ExitStack
from itertools import product
from pathlib import Path
from statistics import fmean

import slaprp
from benchmarks.methods import Measure, started
from slaprp import Instance


def shifted_mean(runs: list[Measure]) -> float:
    return math.expm1(sum(math.log1p(run.seconds) for run in runs) / len(runs))


def report(method: str, runs: list[Measure], baseline: list[Measure]) -> str:
    unproved = [run for run in runs if run.status not in ("optimal", "refused", "relaxation")]
    gaps, pairs = [run.gap for run in unproved], zip(runs, baseline, strict=True)
    ratios = [
        own.objective / base.objective for own, base in pairs if own.objective and base.objective
    ]
    split: dict[str, float] = defaultdict(float)
    for activity, seconds in (timing for run in runs for timing in run.timings.items()):
        split[activity] += seconds
    cpu, baseline_cpu = (sum(run.cpu_seconds for run in own) for own in (runs, baseline))
    memory, baseline_memory = (max(run.megabytes for run in own) for own in (runs, baseline))
    return (
        f"{method}: {dict(Counter(run.status for run in runs))} of {len(runs)}\n"
        f"  gap: mean {fmean(run.gap for run in runs):.2f}%, "
        f"of the rest {fmean(gaps or [0]):.2f}%\n"
        f"  plans: mean {fmean(ratios or [0]):.4f} x, worst {max(ratios, default=0):.4f} x\n"
        f"  seconds: mean {sum(run.seconds for run in runs) / len(runs):.2f}, "
        f"worst {max(run.seconds for run in runs):.2f}, shifted mean {shifted_mean(runs):.2f} "
        f"({shifted_mean(runs) / shifted_mean(baseline):.3f} x)\n"
        f"  CPU seconds {cpu:.1f} ({cpu / baseline_cpu:.3f} x), "
        f"peak {memory:.0f} MB ({memory / max(1, baseline_memory):.2f} x)\n"
        f"  split: {', '.join(f'{name} {seconds:.1f} s' for name, seconds in split.items())}"
    )


def excess(runs: list[Measure], optima: list[float | None]) -> str:
    pairs = zip(runs, optima, strict=True)
    above = [100 * (run.objective / best - 1) for run, best in pairs if run.objective and best]
    return (
        f"  above {len(above)} known optima: mean {sum(above) / max(1, len(above)):.3f}%, "
        f"worst {max(above, default=0):.2f}%, {sum(own < 1e-6 for own in above)} reached"
    )


def contradict(runs: list[Measure], optimum: float | None) -> bool:
    plans = [value for value in (optimum, *(run.objective for run in runs)) if value is not None]
    bounds = [value for value in (optimum, *(run.bound for run in runs)) if value is not None]
    return max(bounds, default=0) > min(plans, default=math.inf) * (1 + 1e-6)


def chosen_instances(arguments: argparse.Namespace) -> list[Instance]:
    if arguments.generate:
        shapes = product(arguments.generate, arguments.orders, arguments.sizes, arguments.seed)
        return [
            slaprp.generate.silva(aisles, bays, orders, size, seed, None, aisle_pitch)
            for shape, orders, size, seed in shapes
            for aisles, bays, aisle_pitch in [[*map(int, shape.split("x")), 1][:3]]
        ]
    if arguments.guo:
        kinds = product(arguments.orders, arguments.guo, arguments.seed)
        return [slaprp.generate.guo(orders, share, seed) for orders, share, seed in kinds]
    files = sorted(Path(os.environ["SLAPRP_DATA"]).glob("*/*.txt"))
    return [slaprp.read(file) for file in files if re.search(arguments.match, file.stem)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="+")
    parser.add_argument("--match", default="SLAP-PRP_.*_O(5|10)_I", help="a pattern of names")
    parser.add_argument("--generate", nargs="+", metavar="AISLESxBAYS[xAISLE_PITCH]")
    parser.add_argument("--guo", nargs="+", type=float, metavar="FREE_SHARE", help="or like Guo's")
    parser.add_argument("--orders", nargs="+", type=int, default=[10])
    parser.add_argument("--sizes", nargs="+", type=int, default=[3])
    parser.add_argument("--seed", nargs="+", type=int, default=[0], help="of the instances")
    parser.add_argument("--policies", nargs="+", default=["optimal"])
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--optima", type=Path, help="a CSV of instance, policy, optimum")
    arguments = parser.parse_args()
    rows = csv.DictReader(arguments.optima.read_text().splitlines()) if arguments.optima else []
    optima = {(row["instance"], row["policy"]): float(row["optimum"]) for row in rows}

    measures: dict[str, list[Measure]] = defaultdict(list)
    cases, contradictions = list(product(chosen_instances(arguments), arguments.policies)), 0
    with ExitStack() as stack:
        methods = {name: stack.enter_context(started(name)) for name in arguments.methods}
        for instance, policy in cases:
            for name, method in methods.items():
                measures[name].append(run := method(instance, policy, arguments.time_limit))
                figures = *run[:3], f"{run.seconds:.2f}", run.nodes
                print(instance.name, policy, name, *figures, flush=True)
            if contradict(
                [own[-1] for own in measures.values()], optima.get((instance.name, policy))
            ):
                print("CONTRADICTION")
                contradictions += 1
    for name, runs in measures.items():
        print(report(name, runs, measures[arguments.methods[0]]))
        if optima:
            print(excess(runs, [optima.get((own.name, policy)) for own, policy in cases]))
    raise SystemExit(f"{contradictions} contradictions" if contradictions else 0)


if __name__ == "__main__":
    main()
