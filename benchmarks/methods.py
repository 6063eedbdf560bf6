"""A method of a benchmark, in a process of its own so that its peak of memory is its own.

A method is one of these:

- a solver with settings, such as `bcp` or `bcp,ascent=false`;
- `batching`, for a fixed amount of the search for batches;
- either of them from another checkout, as in `bcp@../older`;
- the path of a program. It is called as `PROGRAM FILE POLICY SECONDS` on a file in Silva's format,
  and prints a JSON object with `proved`, `objective`, `seconds` and, if it has one, `bound`.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

import slaprp
from slaprp import Instance

HERE = Path(__file__).resolve().parent


class Measure(NamedTuple):
    status: str
    objective: float | None = None
    bound: float | None = None
    seconds: float = 0
    cpu_seconds: float = 0
    nodes: int = 0
    megabytes: float = 0
    timings: Mapping[str, float] = {}

    @property
    def gap(self) -> float:
        """In percent; 100 without a plan or a bound."""
        return 100 - 100 * (self.bound or 0) / self.objective if self.objective else 100


Method = Callable[[Instance, str, float], Measure]


@contextmanager
def started(method: str) -> Iterator[Method]:
    described, _, checkout = method.partition("@")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "instance")
        if os.sep in described:
            yield partial(_by_program, described, file)
            return
        environment = {**os.environ, "PYTHONPATH": str(Path(checkout or HERE.parent).resolve())}
        environment["OPENBLAS_NUM_THREADS"] = "1"
        command, pipe = [sys.executable, "-P", str(HERE / "worker.py")], subprocess.PIPE
        with subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, text=True) as own:
            yield partial(_by_solver, own, described, file)


def _by_solver(
    worker: subprocess.Popen[str],
    described: str,
    file: Path,
    instance: Instance,
    policy: str,
    limit: float,
) -> Measure:
    assert worker.stdin and worker.stdout  # noqa: PT018
    solver, *settings = described.split(",")
    options = {key: _parse(value) for key, value in (pair.split("=") for pair in settings)}
    slaprp.write(instance, file)
    print(json.dumps([str(file), policy, solver, limit, options]), file=worker.stdin, flush=True)
    if not (line := worker.stdout.readline()):
        raise SystemExit(f"{described} failed on {instance.name} under {policy}")
    return Measure(**json.loads(line))


def _by_program(program: str, file: Path, instance: Instance, policy: str, limit: float) -> Measure:
    layout = instance.layout.require_aisles(program)
    lines = [
        (layout.aisles, layout.bays),
        (int(layout.aisle_pitch), int(layout.bay_pitch)),
        (len(instance.skus),),
        (len(instance.orders),),
        map(len, instance.orders),
        *instance.orders,
        *((sku, layout.index(at) + 1) for sku, at in instance.fixed.items()),
    ]
    file.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    printed = json.loads(subprocess.check_output([program, file, policy, str(limit)]))
    objective, seconds, proved = printed["objective"], printed["seconds"], printed["proved"]
    return Measure(
        status="optimal" if proved else "time_limit",
        objective=objective,
        bound=objective if proved else printed.get("bound"),
        seconds=seconds,
        cpu_seconds=seconds,
        nodes=printed.get("nodes", 0),
        megabytes=resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024,
    )


def _parse(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return text
