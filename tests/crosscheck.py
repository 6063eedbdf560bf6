"""Every exact solver and every relaxation against enumeration, on seeded random instances.

Run it as `python -m tests.crosscheck`. Each fault is printed as a program that repeats it.
"""

import argparse
import dataclasses
import importlib.util
import os
import random
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import slaprp
from slaprp import UnsupportedError
from slaprp.core.rounding import RELATIVE_GAP, length_granularity
from slaprp.solvers import AUTO, SOLVERS
from slaprp.solvers.bcp.settings import BRANCHINGS
from slaprp.solvers.compact.backends import BACKENDS
from slaprp.solvers.heuristics.first_plan import STARTS
from slaprp.solvers.heuristics.rules import RULES
from tests import oracle
from tests.solvers.bcp.random_plug_ins import RandomPlugIns
from tests.strategies import random_instance, with_extreme_pitches, with_repeated_orders

BOUNDING = [name for name in (AUTO, *SOLVERS) if name not in (*RULES, "heuristic")]
MILPS = ("compact", "mtz", "mcf", "lp", "lp_mcf")
NO_FIRST_PLAN = {"warm_start": False, "first_plan": False} | (
    {"start": "none"} if "none" in STARTS else {}
)
FAULTS = ("wrong", "crashed", "unproved")
OUTCOMES = ("right", *FAULTS, "refused")

INSTANCES = 1_800  # over 20,000 runs, in about five minutes on two cores
TIME_LIMIT = 60  # far above what any of these runs needs
LP_TOLERANCE = 1e-6  # relative: of unrounded bounds, and of a MILP without a granularity
NOISE = 1e-13  # of a floating-point sum, relative to its largest term
SMALL = {"most_locations": 6, "most_free": 3, "most_orders": 4}
# Every other instance is large, to reach deeper into a search.
LARGE = {"most_locations": 10, "most_free": 5, "most_orders": 6}
EXTREME_SHARE, REPEATED_SHARE = 0.3, 0.6  # of the instances drawn
EASY_SHARE = 0.05  # kept of the instances that a turnover rule solves
MILP_SHARE = 0.2  # of the large instances under a routing rule; a tour model would take seconds


class Run(NamedTuple):
    solver: str
    outcome: str
    seconds: float
    snippet: str  # empty unless the outcome is a fault


def check_instance(number, seed=0, solvers=BOUNDING, backends=("scip",), plug_ins=False):
    """The runs on one instance, which share its enumeration."""
    rng = random.Random(f"{seed} {number}")
    turn, index = divmod(number, len(oracle.POLICIES))
    policy, large = oracle.POLICIES[index], turn % 2 == 1
    instance, best = draw(rng, policy, LARGE if large else SMALL)
    if large and (policy == "optimal" or rng.random() > MILP_SHARE):
        solvers = [name for name in solvers if name not in MILPS]
    if plug_ins:
        return [check_with_plug_ins(f"{seed} {number}", instance, policy, best)]
    return [
        check_run(instance, policy, best, solver, options | backend)
        for solver in solvers
        for backend in backend_options(solver, backends)
        for options in variants(random.Random(f"{seed} {number} {solver}"), solver)
    ]


def check_with_plug_ins(seed, instance, policy, best):
    """One run of branch-cut-and-price with random valid splits, cuts, plans and node orders."""
    rng = random.Random(f"{seed} plug-ins")
    solver = rng.choice(("bcp", "bcp_paper"))
    options = [*variants(rng, solver)][-1] | {"cuts": rng.choice(("none", "none", "sl1", "all"))}
    run = check_run(
        instance, policy, best, solver, options, RandomPlugIns(rng, instance, policy).some()
    )
    return run._replace(snippet=run.snippet and f"# With the plug-ins of {seed}.\n{run.snippet}")


def draw(rng, policy, limits):
    """An instance and its optimum.

    Every search holds the plan of the rule `nearest`, which is optimal on most tiny instances and
    then hides a bound that is too high. So most of those are drawn again.
    """
    while True:
        instance = random_instance(rng, policy, **limits)
        if rng.random() < EXTREME_SHARE:
            instance = with_extreme_pitches(rng, instance)
        if rng.random() < REPEATED_SHARE:
            instance = with_repeated_orders(rng, instance)
        best = oracle.optimum(instance, policy)
        is_easy = slaprp.solve(instance, policy, "nearest").objective <= best * (1 + RELATIVE_GAP)
        if not is_easy or rng.random() < EASY_SHARE:
            return instance, best


def backend_options(solver, backends):
    has_backend = solver != AUTO and hasattr(SOLVERS[solver].settings, "backend")
    return [{"backend": name} for name in backends] if has_backend else [{}]


def use_packaged_licences(environment):
    """Choose the size-limited licences that come with the packages, as these need no server."""
    environment.pop("CPLEX_STUDIO_KEY", None)
    if package := importlib.util.find_spec("gurobipy"):
        folder = Path(package.origin).parent
        environment["GRB_LICENSE_FILE"] = str(next(folder.rglob("gurobi.lic"), folder / "none"))


def variants(rng, solver):
    """The defaults; then no first plan, with some of the solver's other switches turned."""
    yield {"seed": rng.randrange(100)}
    fields = () if solver == AUTO else dataclasses.fields(SOLVERS[solver].settings)
    defaults = {field.name: field.default for field in fields}
    if unaided := {name: value for name, value in NO_FIRST_PLAN.items() if name in defaults}:
        switches = {name: value for name, value in defaults.items() if isinstance(value, bool)}
        turned = {name: not value for name, value in switches.items() if rng.random() < 0.25}
        if "branching" in defaults:
            turned["branching"] = rng.choice(BRANCHINGS)
        yield {"seed": rng.randrange(100), **turned, **unaided}


def check_run(instance, policy, best, solver, options, plug_ins=None):
    started = time.perf_counter()
    try:
        result = slaprp.solve(instance, policy, solver, TIME_LIMIT, **options, **plug_ins or {})
    except UnsupportedError:
        outcome, reason = "refused", ""
    except Exception as error:
        outcome, reason = "crashed", repr(error)
    else:
        outcome, reason = judge(instance, policy, best, result)
    snippet = ""
    if outcome in FAULTS:
        snippet = f"# {solver}, {outcome}: {reason}. The optimum is {best!r}.\n"
        snippet += program(instance, policy, solver, options)
    backend = options.get("backend", "scip")
    name = solver if backend == "scip" else f"{solver} {backend}"
    return Run(name, outcome, time.perf_counter() - started, snippet)


def judge(instance, policy, best, result):
    """The outcome of a run that returned, and the reason for it."""
    layout = instance.layout
    noise = NOISE * (best + float(layout.distances.max()) * len(instance.orders))
    gap = LP_TOLERANCE if result.solver in MILPS else RELATIVE_GAP
    allowed = noise if length_granularity(layout) else noise + gap * best
    if (result.root_bound or 0) > best * (1 + LP_TOLERANCE) + noise:
        return "wrong", f"the root bound is {result.root_bound!r}"
    if SOLVERS[result.solver].relaxation:
        return ("right", "") if result.status == "relaxation" else ("unproved", result.status)
    length = oracle.plan_length(instance, policy, result.assignment)
    if abs(length - result.objective) > noise:
        return "wrong", f"a plan of length {length!r} is said to have {result.objective!r}"
    bound = max(moment.bound or 0 for moment in (*result.history, result))
    if result.status == "optimal" and length > best + allowed:
        return "wrong", f"{length!r} is called optimal"
    if bound > best + allowed:
        return "wrong", f"a bound is {bound!r}"
    if result.status == "crashed":
        return "crashed", result.notes[-1]
    if result.status != "optimal":
        return "unproved", f"{result.status}, between {result.bound!r} and {length!r}"
    return "right", ""


def program(instance, policy, solver, options):
    layout = instance.layout
    # The orders keep their sequence, as it numbers the SKUs and so steers a search.
    repeats = [f"[{list(order)}] * {count}" for order, count in Counter(instance.orders).items()]
    return (
        "from slaprp import *\n"
        f"layout = {type(layout).__name__}(**{layout.arguments})\n"
        f"orders = {' + '.join(repeats)}\n"
        f"instance = Instance(layout, orders, {instance.fixed})\n"
        f"print(solve(instance, {policy!r}, {solver!r}, {TIME_LIMIT}, **{options}).summary())\n"
    )


def summary(runs):
    counts, seconds = defaultdict(Counter), Counter()
    for run in runs:
        for row in (run.solver, "all"):
            counts[row][run.outcome] += 1
            seconds[row] += run.seconds
    rows = [("solver", *OUTCOMES, "seconds")]
    for name in sorted(counts, key=lambda name: name == "all"):
        rows.append((name, *(counts[name][kind] for kind in OUTCOMES), round(seconds[name])))
    table = "\n".join(f"{row[0]:>15}" + "".join(f"{cell:>10}" for cell in row[1:]) for row in rows)
    faults = sum(counts["all"][kind] for kind in FAULTS)
    return f"{table}\n{counts['all']['right'] + faults:,} runs checked, {faults:,} with a fault"


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.crosscheck", description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=INSTANCES, help="instances to enumerate")
    parser.add_argument("--solvers", nargs="+", choices=BOUNDING, default=BOUNDING)
    parser.add_argument("--backends", nargs="+", choices=list(BACKENDS), default=["scip"])
    parser.add_argument("--plug-ins", action="store_true", help="only BCP, with random plug-ins")
    parser.add_argument("--processes", type=int, default=os.cpu_count())
    options = parser.parse_args(arguments)
    if min(options.count, options.processes) < 1:
        parser.error("--count and --processes must be at least 1")
    if any(BACKENDS[name].needs_licence for name in options.backends):
        use_packaged_licences(os.environ)
    chosen = {"seed": options.seed, "solvers": options.solvers, "backends": options.backends}
    check, runs = partial(check_instance, **chosen, plug_ins=options.plug_ins), []
    with ProcessPoolExecutor(options.processes) as pool:
        each = pool.map if options.processes > 1 else map
        for done, own in enumerate(each(check, range(options.count)), 1):
            runs += own
            for run in own:
                if run.snippet:
                    print(run.snippet, flush=True)
            if done % 200 == 0:
                print(f"{done:,} of {options.count:,} instances", file=sys.stderr)
    print(summary(runs))
    return int(any(run.outcome in FAULTS for run in runs))


if __name__ == "__main__":
    sys.exit(main())
