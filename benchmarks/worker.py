"""Solves one run for each line of input, with whichever slaprp is on the path, and prints its cost.

It uses only what the last release offers too, so that a checkout of it can be the baseline.
"""

import json
import resource
import sys
import time
from typing import Any

import slaprp
from slaprp.batching import batch_waves, members, read_sizes
from slaprp.routing.router import Router, pack


def _usages() -> list[resource.struct_rusage]:
    """The MILPs are solved in a forked child, whose memory includes what it shares with us."""
    return [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]


def _cpu_seconds() -> float:
    return sum(usage.ru_utime + usage.ru_stime for usage in _usages())


def _batch(
    instance: slaprp.Instance, policy: str, cart: int = 8, effort: int = 500
) -> slaprp.Result:
    """A fixed amount of the search for batches, on random storage, in the shape of a result."""
    plan, router = (
        slaprp.solve(instance, policy, "random").assignment,
        Router(instance.layout, policy),
    )
    stops = [[instance.layout.index(plan[sku]) for sku in order] for order in instance.orders]
    arguments = router, *pack(stops), read_sizes(len(stops), cart)
    batch_waves(*arguments, effort=1)  # loads the kernels
    began = time.perf_counter()
    batches = members(batch_waves(*arguments, effort=effort))
    seconds = time.perf_counter() - began
    walk = router.lengths([[stop for n in batch for stop in stops[n]] for batch in batches]).sum()
    return slaprp.Result(
        status="feasible",
        objective=walk,
        bound=None,
        seconds=seconds,
        policy=policy,
        solver="batching",
    )


def measure(file: str, policy: str, solver: str, limit: float, options: Any) -> dict[str, Any]:
    instance, wall, cpu = slaprp.read(file), time.perf_counter(), _cpu_seconds()
    try:
        if solver == "batching":
            result = _batch(instance, policy, **options)
        else:
            result = slaprp.solve(instance, policy, solver, limit, **options)
    except slaprp.UnsupportedError:
        return {"status": "refused", "seconds": limit, "cpu_seconds": limit}
    compiling = time.perf_counter() - wall - result.seconds
    kept = ("status", "objective", "bound", "seconds", "nodes", "timings")
    return {
        **{name: getattr(result, name) for name in kept},
        "cpu_seconds": max(0.0, _cpu_seconds() - cpu - compiling),
        "megabytes": max(usage.ru_maxrss for usage in _usages()) / 1024,
    }


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(measure(*json.loads(line))), flush=True)
