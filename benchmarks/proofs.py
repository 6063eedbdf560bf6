"""What proofs cost: each case is solved without and with a proof, and the proof is then checked.

`docs/benchmarks.md` has the commands. The exit code is 0 only if every proof holds, and proves the
bound of its run.
"""

import argparse
import math
import os
import re
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median
from typing import NamedTuple, TypeVar

import slaprp
from slaprp import Instance, ProofError, UnsupportedError
from slaprp.routing.router import POLICIES

Value = TypeVar("Value")


class Measure(NamedTuple):
    """Times are seconds of the processor, which other work on the machine disturbs least."""

    is_optimal: bool
    nodes: int
    plain: float  # the time to solve without a proof
    proving: float  # and with one
    checking: float
    megabytes: float


def timed(action: Callable[[], Value]) -> tuple[Value, float]:
    start = time.process_time()
    return action(), time.process_time() - start


def measure(
    instance: Instance, policy: str, solver: str, time_limit: float, proof: Path
) -> Measure:
    solve = partial(slaprp.solve, instance, policy, solver, time_limit)
    result, proving = timed(partial(solve, proof=proof))
    plain_result, plain = timed(solve)
    # A run's own clock leaves out the compiling of kernels.
    proving, plain = min(proving, result.seconds), min(plain, plain_result.seconds)
    verdict, checking = timed(partial(slaprp.verify, instance, proof))
    if not math.isclose(verdict.bound, result.bound or 0):
        raise ProofError(f"proves {verdict.bound}, and the run claims {result.bound}")
    megabytes = proof.stat().st_size / 1e6
    return Measure(verdict.is_optimal, result.nodes, plain, proving, checking, megabytes)


def report(runs: list[Measure]) -> str:
    optimal, nodes, plain, proving, checking, size = map(sum, zip(*runs, strict=True))
    sizes = [run.megabytes for run in runs]
    return (
        f"{len(runs)} proofs verified, {optimal} of optimality, with {nodes:,} nodes\n"
        f"seconds: solving {plain:.1f}, with a proof {proving:.1f} ({proving / plain:.2f} x), "
        f"checking {checking:.1f} ({checking / plain:.2f} x)\n"
        f"size: {size:.1f} MB in all, median {1000 * median(sizes):.1f} kB, "
        f"largest {max(sizes):.1f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver")
    parser.add_argument("--match", default="SLAP-PRP_.*_O(5|10)_I", help="a pattern of names")
    parser.add_argument("--policies", nargs="+", default=list(POLICIES))
    parser.add_argument("--time-limit", type=float, default=600)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="for the proofs")
    arguments = parser.parse_args()
    files = sorted(Path(os.environ["SLAPRP_DATA"]).glob("*/*.txt"))
    instances = [slaprp.read(file) for file in files if re.search(arguments.match, file.stem)]

    runs, failures = [], 0
    with tempfile.TemporaryDirectory() as folder:
        scratch, small = Path(folder) / "proof", slaprp.generate.silva(orders=9)
        measure(small, "return", arguments.solver, math.inf, scratch)  # loads the kernels
        for instance, policy in product(instances, arguments.policies):
            proof = (
                arguments.keep / policy / f"{instance.name}.proof" if arguments.keep else scratch
            )
            try:
                runs.append(
                    run := measure(instance, policy, arguments.solver, arguments.time_limit, proof)
                )
                status = "optimal" if run.is_optimal else "bound"
                outcome = f"{status} {run.nodes} " + " ".join(f"{n:.3f}" for n in run[2:])
            except (ProofError, UnsupportedError) as error:
                outcome, failures = f"FAILED: {error}", failures + 1
            print(instance.name, policy, outcome, flush=True)
    print(report(runs) if runs else "no proof was verified")
    raise SystemExit(f"{failures} cases failed" if failures else 0)


if __name__ == "__main__":
    main()
