"""`dp`: an exact dynamic program over sets of free SKUs, for `return` routing.

Guo et al. (2021) solve their instances by a dynamic program that the paper does not state; this one
is a reconstruction. Under `return` the corridors form a tree, and what a corridor costs depends
only on which SKUs are stored beyond it. So each corridor gets a table, by set of SKUs, of the least
cost of storing that set beyond it, and tables are merged on the way to the depot.
"""

import math

import numpy as np

from slaprp.errors import UnsupportedError, check_limits
from slaprp.kernels import kernel, out_of_time
from slaprp.layout import Floats, Ints
from slaprp.routing.pricing_walks.corridors import corridors, locations_beyond
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun
from slaprp.solvers.solver import Solver

MAX_SKUS = 20
MAX_LOCATIONS = 2_000
MAX_ENTRIES = 100_000_000  # 800 MB
POLL_EVERY = 50_000_000  # operations between two looks at the clock

# What was added to a corridor's table: a slot's location, or else `None` and a child corridor. The
# array has, for each set of SKUs, the subset that went there; it is empty if the whole set did.
Choice = tuple[int | None, int, Ints]


def check(problem: Problem) -> None:
    if problem.policy != "return":
        raise UnsupportedError(f"dp covers the policy 'return', not {problem.policy!r}")
    skus, locations = len(problem.skus), problem.layout.size
    check_limits("dp", {"free SKUs": (skus, MAX_SKUS), "locations": (locations, MAX_LOCATIONS)})
    tables = int(problem.room.sum()) + 4 * problem.layout.require_aisles("dp").aisles
    check_limits("dp", {"table entries": (tables << skus, MAX_ENTRIES)})


def solve(run: SolverRun, _settings: object) -> None:
    problem = run.problem
    run.raise_bound(problem.simple_bound)
    tree, count = corridors(problem.layout.require_aisles("dp")), len(problem.skus)
    masks = np.array([sum(1 << sku for sku in order.skus) for order in problem.orders], np.int64)
    empty_table = np.where(np.arange(1 << count) == 0, 0.0, np.inf)
    tables: dict[int, Floats] = {}
    choices: list[list[Choice]] = [[] for _ in tree]
    with run.timed("tables"):
        for number, reached in reversed(list(enumerate(locations_beyond(tree)))):
            parent, location = tree[number].parent, tree[number].location
            table = tables.pop(number, empty_table)
            for _ in range(0 if location is None else problem.room[location]):
                run.tick()
                table, taken = _add_slot(table, count)
                choices[number].append((location, -1, taken))
            always = np.array([not reached.isdisjoint(o.fixed_stops) for o in problem.orders])
            weights = problem.demand.weights
            walkers = weights.sum() - _weight_outside(masks, weights * ~always, count)
            table = table + tree[number].walk * walkers
            if parent in tables:
                tables[parent], taken = _merge(tables[parent], table)
                choices[parent].append((None, number, taken))
            else:
                tables[parent] = table
                if parent >= 0:
                    choices[parent].append((None, number, np.empty(0, np.int64)))
            run.tick()
    run.offer(_read_plan(choices, count))
    run.root_bound = problem.constant + tables[-1][-1]
    if not math.isclose(run.root_bound, run.objective, rel_tol=1e-9):
        raise RuntimeError(f"dp found {run.root_bound}, but its plan is {run.objective} long")
    run.raise_bound(math.inf)


def _read_plan(choices: list[list[Choice]], count: int) -> Ints:
    plan, pending = np.empty(count, np.int64), [(0, (1 << count) - 1)]
    while pending:
        corridor, skus = pending.pop()
        for location, child, parts in reversed(choices[corridor]):
            taken = int(parts[skus]) if len(parts) else skus
            skus ^= taken
            if location is None:
                pending.append((child, taken))
            elif taken:
                plan[taken.bit_length() - 1] = location
    return plan


@kernel
def _add_slot(table: Floats, count: int) -> tuple[Floats, Ints]:
    """The table with one more slot, and the SKU (as a set) that each entry puts in it."""
    better, taken = table.copy(), np.zeros(len(table), np.int64)
    for skus in range(len(table)):
        if table[skus] < np.inf:
            for sku in range(count):
                if table[skus] < better[skus | 1 << sku]:
                    better[skus | 1 << sku], taken[skus | 1 << sku] = table[skus], 1 << sku
    return better, taken


@kernel
def _merge(one: Floats, other: Floats) -> tuple[Floats, Ints]:
    """The best division of each set between two tables, and the part that goes to `other`."""
    merged, taken = np.full(len(one), np.inf), np.zeros(len(one), np.int64)
    operations = 0
    for part in range(len(one)):
        if other[part] == np.inf:
            continue
        rest = free = (len(one) - 1) ^ part
        while True:
            if one[rest] + other[part] < merged[rest | part]:
                merged[rest | part], taken[rest | part] = one[rest] + other[part], part
            operations += 1
            if rest == 0:
                break
            rest = (rest - 1) & free
        if operations > POLL_EVERY:
            if out_of_time():
                break
            operations = 0
    return merged, taken


@kernel
def _weight_outside(masks: Ints, weights: Floats, count: int) -> Floats:
    """For each set of SKUs, the weight of the orders that have none of them."""
    total = np.zeros(1 << count)
    for order, mask in enumerate(masks):
        total[(len(total) - 1) ^ mask] += weights[order]
    for sku in range(count):
        for skus in range(len(total)):
            if not skus >> sku & 1:
                total[skus] += total[skus | 1 << sku]
    return total


SOLVER = Solver(solve, check=check)
