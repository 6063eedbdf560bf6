"""Whether a user's solver has the standing of ours, and what its reports cost.

The control is one sweep of `bcp` and of a function that only calls `bcp`. The cost is the time in
`report` of a function that reports ten plans a second, each shorter than the last. The plans differ
by ten swaps, as in a local search, or are all drawn afresh, which is the most work to measure.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from slaprp.analysis.history import with_integrals
from slaprp.analysis.runs import frame
from slaprp.runners.tracking import runs_csv

import slaprp
from slaprp.core.clock import Clock
from slaprp.solvers import outside
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

ROOT = Path(__file__).resolve().parents[1]
WRAPPED = """
import slaprp

def solve(instance, policy, time_limit, seed):
    return slaprp.solve(instance, policy, "bcp", time_limit, seed)
"""
SHAPE = ("instance=silva", "instance.aisles=2", "instance.bays=5", "instance.orders=6")
TIME_LIMIT = 60
PLANS, PAUSE = 30, 0.1  # seconds between two plans
SIZES = ((3, 5, 10, 3), (10, 10, 200, 5), (10, 25, 500, 5))  # aisles, bays, orders, order size


def control(instances: int, folder: Path) -> None:
    (folder / "wrapped.py").write_text(WRAPPED)
    (folder / "solver").mkdir()
    (folder / "solver" / "wrapped.yaml").write_text("name: wrapped\nfunction: wrapped.py:solve")
    sweep = "solver=bcp,wrapped", f"instance.seed=range({instances})", f"time_limit={TIME_LIMIT}"
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    environment.pop("MLFLOW_TRACKING_URI", None)
    for words in (("run", "-m", *sweep, *SHAPE, "--config-dir", "."), ("export", "runs.csv")):
        command = [sys.executable, "-c", "from slaprp.runners.cli import main; main()", *words]
        subprocess.check_output(command, cwd=folder, env=environment)
    runs = with_integrals(frame(runs_csv.read(folder / "runs.csv")).assign(horizon=TIME_LIMIT))
    for name in ("nodes", "cuts", "root_bound", "proved"):
        both = runs.pivot(index="instance", columns="solver", values=name)
        print(f"{name}: equal on {(both.bcp == both.wrapped).sum()} of {len(both)} instances")
    means = ["proved", "seconds", "primal_integral", "dual_integral"]
    print(runs.groupby("solver")[means].mean().round(4), flush=True)


def cost(size: tuple[int, int, int, int], policy: str, afresh: bool) -> float:
    """The share of a solver's time that its reports take, with the journal that a sweep keeps."""
    instance, rng = slaprp.generate.silva(*size), random.Random(0)
    slots = list(slaprp.solve(instance, policy, "nearest").assignment.values())
    plans = []
    for _ in range(PLANS):
        for _ in range(10 * len(slots) if afresh else 10):
            one, other = rng.sample(range(len(slots)), 2)
            slots[one], slots[other] = slots[other], slots[one]
        plans.append(dict(zip(instance.skus, slots, strict=True)))
    plans.sort(key=lambda plan: -slaprp.evaluate(instance, plan, policy))  # so that each is kept
    shares = []

    def solve(*_: Any, report: Callable[..., None], **__: Any) -> None:
        start, reporting = time.perf_counter(), 0.0
        for number, plan in enumerate(plans):
            working_until = time.perf_counter() + PAUSE
            while (before := time.perf_counter()) < working_until:
                pass
            report(assignment=plan, bound=number, nodes=number, columns=number)
            reporting += time.perf_counter() - before
        shares.append(reporting / (time.perf_counter() - start))

    with tempfile.TemporaryFile() as journal:
        run = SolverRun(Problem(instance, policy), Clock(TIME_LIMIT))
        outside.solve(solve, run, {}, journal=journal)
    return shares[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=20, help="of the control; 0 skips it")
    if instances := parser.parse_args().instances:
        with tempfile.TemporaryDirectory() as folder:
            control(instances, Path(folder))
    for size in SIZES:
        shares = [cost(size, "optimal", afresh) for afresh in (False, True)]
        costs = "{:.2%} by swaps, {:.2%} afresh".format(*shares)
        print(f"reports with {size[2]} orders and {2 * size[0] * size[1]} SKUs: {costs}")


if __name__ == "__main__":
    main()
