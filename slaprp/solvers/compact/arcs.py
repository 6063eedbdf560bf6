"""Tours as arcs between storage nodes, of which a location has one for each possible pick there.

The subclasses for MTZ and MCF differ in how they forbid subtours.
"""

from abc import abstractmethod
from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from slaprp.layout import Ints
from slaprp.solvers.compact.formulation import Expression, Formulation, Solution
from slaprp.solvers.compact.model import total
from slaprp.solvers.problem import Order, Problem

Node = tuple[int, int]  # a location, and how many picks have been made there before
Arcs = dict[tuple[Node, Node], Expression]
DEPOT = (-1, 0)


def node_counts(problem: Problem, order: Order) -> Ints:
    """The most picks that the order can make at each location. A fixed stop counts as one."""
    counts = np.minimum(problem.room, len(order.skus))
    counts[list(order.fixed_stops)] += 1
    return counts


def arc_count(problem: Problem, order: Order) -> int:
    counts = node_counts(problem, order)
    return int((counts.sum() + 1) * (np.count_nonzero(counts) + 1))


class ArcFormulation(Formulation):
    def prepare(self) -> None:
        self._distances = self.problem.layout.distances.tolist()
        self._arcs: list[Arcs] = []

    @abstractmethod
    def forbid_subtours(self, number: int, order: Order, arcs: Arcs) -> None: ...

    def route(self, number: int, order: Order) -> Expression:
        counts = node_counts(self.problem, order).tolist()
        nodes = [DEPOT, *((at, pick) for at, count in enumerate(counts) for pick in range(count))]
        entrances = [node for node in nodes if node[1] == 0]
        arcs: Arcs = {}
        into, out_of = defaultdict(list), defaultdict(list)
        for tail in nodes:
            self.tick()
            at, pick = tail
            deeper = [(at, pick + 1)] if tail != DEPOT and pick + 1 < counts[at] else []
            for head in entrances + deeper:
                if head != tail:
                    arcs[tail, head] = used = self.binary(
                        f"arc_{number + 1}_{at + 1}_{pick}_{head[0] + 1}_{head[1]}"
                    )
                    out_of[tail].append(used)
                    into[head].append(used)
        self._arcs.append(arcs)

        placements = self.picks(order)
        self.add(total(out_of[DEPOT]) == 1)
        for node in nodes:
            self.add(total(into[node]) == total(out_of[node]))
        self.add(total(used for node in nodes[1:] for used in into[node]) == len(placements))
        for at, _ in entrances[1:]:
            picks = total(used for pick in range(counts[at]) for used in into[at, pick])
            self.add(picks >= total(placement.get(at, 0) for placement in placements))
        self.forbid_subtours(number, order, arcs)
        return total(
            self._distances[origin + 1][target + 1] * used
            for ((origin, _), (target, _)), used in arcs.items()
        )

    @classmethod
    def first_solution(cls, problem: Problem, plan: Ints, tick: Callable[[], None]) -> Solution:
        tours = []
        for order in problem.orders:
            tick()
            tours.append(problem.router.sequence(_pick_counts(order, plan)))
        return Solution(plan, tours)

    def start_values(self, solution: Solution) -> dict[int, float]:
        values = super().start_values(solution)
        for order, stops, arcs in zip(self.problem.orders, solution.tours, self._arcs, strict=True):
            picks = _pick_counts(order, solution.plan)
            nodes = [(at, pick) for at in stops for pick in range(picks[at])]
            tour = set(pairwise([DEPOT, *nodes, DEPOT]))
            values |= {used.column: float(arc in tour) for arc, used in arcs.items()}
        return values


def _pick_counts(order: Order, plan: Ints) -> Counter[int]:
    """How many picks the order makes at each location."""
    return Counter([*plan[list(order.skus)].tolist(), *order.fixed_stops])
