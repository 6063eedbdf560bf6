"""The default run as a whole process, as a ratio to the same command of another checkout.

A first run has an empty cache of kernels and no store. Later runs have both. With `--make`, the
command is `make run` in a fresh clone of each checkout, with empty caches of packages too.
"""

import argparse
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

OVERRIDES = ("policy=optimal", "branching=combined")
UNSET = ("MLFLOW_TRACKING_URI", "NUMBA_CACHE_DIR", "PYTHONDONTWRITEBYTECODE", "PYTHONPATH")


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float


def run(checkout: Path, folder: Path) -> Cost:
    folder.mkdir(exist_ok=True)
    settings = {"PYTHONPATH": str(checkout), "NUMBA_CACHE_DIR": str(folder / "kernels")}
    return _timed([sys.executable, str(checkout / "run.py"), *OVERRIDES], folder, settings)


def make_run(checkout: Path, folder: Path) -> Cost:
    subprocess.check_call(["git", "clone", "--quiet", checkout, folder / "clone"])
    caches = {name: str(folder / name) for name in ("PIP_CACHE_DIR", "UV_CACHE_DIR")}
    return _timed(["make", "run"], folder / "clone", caches)


def _timed(command: list[str], folder: Path, settings: dict[str, str]) -> Cost:
    environment = {name: value for name, value in os.environ.items() if name not in UNSET}
    cpu, start = _cpu_of_children(), time.perf_counter()
    printed = subprocess.check_output(command, cwd=folder, env=environment | settings, text=True)
    if "status  optimal" not in printed or "Logged to" not in printed:
        raise SystemExit(f"{command} did not prove and log its run:\n{printed}")
    return Cost(time.perf_counter() - start, _cpu_of_children() - cpu)


def _cpu_of_children() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def report(what: str, baseline: list[Cost], ours: list[Cost]) -> None:
    for field in Cost._fields:
        old, new = (statistics.median(getattr(c, field) for c in own) for own in (baseline, ours))
        print(f"{what}, {field}: {new:.2f} against {old:.2f} ({new / old:.2f} x)", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline", type=Path, help="a checkout of another commit")
    parser.add_argument("--repeats", type=int, default=7, help="of the later run")
    parser.add_argument("--make", action="store_true", help="time `make run` in fresh clones")
    arguments = parser.parse_args()
    checkouts = arguments.baseline.resolve(), Path(__file__).resolve().parents[1]
    with tempfile.TemporaryDirectory() as folder:
        sides = [(checkout, Path(folder, str(n))) for n, checkout in enumerate(checkouts)]
        series = [("first run", run, 1), ("later runs", run, arguments.repeats)]
        for what, measure, repeats in [("make run", make_run, 1)] if arguments.make else series:
            turns = [[measure(*side) for side in sides] for _ in range(repeats)]
            report(what, *map(list, zip(*turns, strict=True)))


if __name__ == "__main__":
    main()
