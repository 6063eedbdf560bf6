"""The checker against false claims: `python -m tests.proofs.mutations`.

Each case is a small instance whose plans are enumerated, and a solver's proof of its optimum. A
mutant claims more than the optimum, and has lines changed, dropped or added. The checker must
refuse it. Most mutants would leave some node open anyway, which could hide an unsound line. So an
optimal plan must also be left in an open node after all the lines that the checker accepts.
"""

import argparse
import copy
import random
from collections import Counter
from dataclasses import replace

import numpy as np

from slaprp import Instance
from slaprp.proofs import check
from slaprp.proofs.provable import checked_instance
from slaprp.solvers import SOLVERS
from slaprp.solvers.problem import Problem
from tests import oracle
from tests.proofs.cases import checked, claim, proof_by, provable, split
from tests.strategies import with_repeated_orders

MUTANTS_PER_CASE = 25
SMALL = {"most_locations": 6, "most_free": 4, "most_orders": 4}
LARGE = {"most_locations": 8, "most_free": 5, "most_orders": 6}


class Case:
    """An instance, its optimal plans, and a plan that is longer, or `None`."""

    def __init__(self, instance, policy):
        self.instance, self.policy, self.own = instance, policy, checked_instance(instance)
        step, self.problem = self.own.layout.step, Problem(instance, policy)
        plans = list(oracle.plans(instance))
        steps = [round(oracle.plan_length(instance, policy, plan) / step) for plan in plans]
        self.optimum = min(steps)
        self.optimal = [
            self.indices(p) for p, n in zip(plans, steps, strict=True) if n == self.optimum
        ]
        longest = self.problem.assignment(self.indices(plans[np.argmax(steps)]))
        self.longer = longest if max(steps) > self.optimum else None

    def indices(self, plan):
        return np.array([self.instance.layout.index(plan[sku]) for sku in self.problem.skus], int)

    def is_left(self, tree):
        return any(self.holds(tree, node, p) for node in tree.open.values() for p in self.optimal)

    def holds(self, tree, node, plan):
        """Whether the node has a solution with this plan that is below the bound."""
        if not node.allowed[range(len(plan)), plan].all():
            return False
        for order, kind, locations, _ in node.answers:
            if (
                kind == "picks"
                and not np.frombuffer(locations, bool)[plan[self.own.skus[order]]].any()
            ):
                return False
        if not tree.has_walks:
            return True
        length, bays = tree.constant, self.own.layout.bays
        for order, skus in enumerate(self.own.skus):
            walks = node.walks[tree.order[node.walks] == order]
            passed = tree.passed[tree.row[walks]]
            fits = passed[:, plan[skus]].all(axis=1)
            if tree.by_aisles:
                aisles = {stop // bays for stop in (*plan[skus], *self.own.kinds[order][1])}
                fits &= passed[:, ::bays].sum(axis=1) == len(aisles)
            length += tree.cost[walks[fits]].min(initial=tree.bound)
        return length < tree.bound


def with_twins(rng, instance):
    """Two orders more that are alike, or nearly so, with few enough free SKUs to enumerate."""
    free = oracle.free_skus(instance)
    if len(free) < 4:
        return instance
    others = [[sku for sku in order if sku not in free[:2]] for order in instance.orders]
    shared = rng.sample([*free[2:], *instance.fixed], rng.randint(0, 2))
    alike = rng.choice([[[sku, *shared] for sku in free[:2]], [free[:2] + shared]])
    return Instance(instance.layout, [*filter(None, others), *alike], instance.fixed, instance.skus)


def draw(rng, limits):
    """A case that needs prices and has a plan that is not optimal, and the steps of its proof."""
    while True:
        solver = rng.choice([name for name, solver in SOLVERS.items() if solver.check_proof])
        policy = "return" if solver == "aisles" else rng.choice(oracle.POLICIES)
        instance = provable(rng, policy, solver == "aisles", **limits)
        instance = with_twins(rng, instance) if rng.random() < 0.6 else instance
        instance = with_repeated_orders(rng, instance) if rng.random() < 0.2 else instance
        case = Case(instance, policy)
        if case.longer and case.problem.simple_bound < (case.optimum - 0.5) * case.own.layout.step:
            lines = proof_by(solver, instance, policy)
            assert checked(instance, lines).is_optimal
            return case, lines[1:]


def mutate(rng, case, lines):
    """Change the lines after the claim in one random way."""
    at = rng.randrange(len(lines) + 1)
    nodes = [0, *(line[side] for line in lines for side in ("yes", "no") if side in line)]
    line, way = lines[min(at, len(lines) - 1)] if lines else {"node": 0}, rng.randrange(8)
    if way == 0:
        del lines[at : at + 1]
    elif way == 1:
        lines.append({**copy.deepcopy(line), "node": rng.choice(nodes)})
    elif way == 2:
        change_value(rng, line)
    elif way == 3:
        lines.append({"node": rng.choice(nodes)})
    elif way == 4 and "slots" in line:
        cells = len(case.problem.skus) * case.instance.layout.size
        lines.append(
            {**line, "node": nodes[-rng.randint(1, 2) % len(nodes)], "drop": [rng.randrange(cells)]}
        )
    else:
        kind, size = rng.choice(["sku", "picks", "passes"]), case.instance.layout.size
        count = len(case.problem.skus if kind == "sku" else case.problem.orders)
        # The last orders and SKUs are the most likely to be interchangeable.
        among = range(rng.choice([0, max(0, count - 2)]), count)
        members = rng.sample(among, min(len(among), rng.choice([1, 1, 2, 2, 3])))
        locations = rng.sample(range(size), rng.randint(1, size))
        node = rng.choice([nodes[-rng.randint(1, 2) % len(nodes)], rng.choice(nodes)])
        lines.append(split(node, kind, members, locations, max(nodes) + 1))


def change_value(rng, line):
    key = rng.choice(list(line))
    owner, at = (line, key)
    if isinstance(line[key], list) and line[key]:
        if rng.random() < 0.3:
            line[key] = rng.choice([line[key][1:], line[key][::-1], [*line[key], rng.randrange(4)]])
            return
        owner, at = line[key], rng.randrange(len(line[key]))
    if isinstance(old := owner[at], str):
        owner[at] = rng.choice(["sku", "picks", "passes"])
    elif isinstance(old, int):
        huge = rng.choice([-1, 1]) * 2 ** rng.randrange(30, 66)
        owner[at] = rng.choice([old + 1, old - 1, 0, -old, 2 * old, old // 2, huge])


def check_case(number, seed=0, limits=None):
    """Counts of what became of the mutants of one case."""
    rng = random.Random(f"{seed} {number}")
    case, steps = draw(rng, limits or (SMALL, LARGE)[number % 2])
    counts, bound = Counter(), case.optimum + 1
    for _ in range(MUTANTS_PER_CASE):
        lines = copy.deepcopy(steps)
        for _ in range(rng.choice([0, 1, 2, 5, 12, 30])):
            mutate(rng, case, lines)
        try:
            false_claim = claim(case.policy, float(bound * case.own.layout.step), case.longer)
            checked(case.instance, [false_claim, *lines])
            counts["false claims accepted"] += 1
        except check.RefusedError:
            counts["refused"] += 1
        tree = check.Tree(case.own, case.policy, bound)
        for line in lines:
            before = copy.copy(tree)
            before.open = {number: replace(node) for number, node in tree.open.items()}
            try:
                tree.follow(line, 0)
                counts["lines applied"] += line["node"] in before.open
            except check.RefusedError:
                tree = before
        counts["optima lost"] += not case.is_left(tree)
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mutants", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=0)
    arguments, total = parser.parse_args(), Counter()
    for number in range(-(-arguments.mutants // MUTANTS_PER_CASE)):
        counts = check_case(number, arguments.seed)
        if counts["false claims accepted"] or counts["optima lost"]:
            print(f"check_case({number}, seed={arguments.seed}): {dict(counts)}", flush=True)
        total.update(counts)
    faults = total["false claims accepted"] + total["optima lost"]
    print(f"{dict(total)}; {faults} faults")
    raise SystemExit(bool(faults))


if __name__ == "__main__":
    main()
