"""Region search from first plan to proof."""

import math
from dataclasses import dataclass

import numpy as np

from slaprp.errors import UnsupportedError, check_limits, flag
from slaprp.heuristics.first_plan import first_plan
from slaprp.layout import Floats, Ints, Layout
from slaprp.problem import Problem
from slaprp.regions import tree as trees
from slaprp.regions.ascent import Goal, ascend, root_effort, workspace
from slaprp.regions.bound import price_floor
from slaprp.regions.branching import no_history
from slaprp.regions.catalogue import Catalogue
from slaprp.regions.nodes import Nodes, allocate
from slaprp.regions.propagation import eliminate
from slaprp.search import Search

MAX_LOCATIONS, MAX_BAYS, MAX_ORDERS, MAX_ORDER_SIZE = 400, 50, 500, 20
POOL_BYTES = 400_000_000
SLICE = 0.02  # seconds in the tree between looks at the clock
HEURISTIC_SHARE = 0.12  # of the time, so that a long search gets a better plan to beat
ROOT_ITERATIONS = 300  # in one ascent


@dataclass(frozen=True)
class Settings:
    first_plan: bool = True
    twins: bool = True

    def __post_init__(self) -> None:
        flag("first_plan", self.first_plan)
        flag("twins", self.twins)


def check(problem: Problem) -> None:
    if not isinstance(problem.layout, Layout):
        raise UnsupportedError("regions needs aisles, and this is a matrix layout")
    sizes = {
        "locations": (problem.layout.size, MAX_LOCATIONS),
        "bays in a block": (problem.layout.bays, MAX_BAYS),
        "different orders": (len(problem.orders), MAX_ORDERS),
        "free SKUs in an order": (problem.most_picks, MAX_ORDER_SIZE),
    }
    check_limits("regions", sizes)


def run(search: Search, settings: Settings) -> None:
    RegionSearch(search, settings).run()


class RegionSearch:
    _root: Nodes

    def __init__(self, search: Search, settings: Settings) -> None:
        self._search, self._problem, self._settings = search, search.problem, settings
        self._catalogue = Catalogue(search)
        self._annealed = 0.0

    def run(self) -> None:
        search = self._search
        search.raise_bound(self._problem.simple_bound)
        self._anneal()
        search.nodes = 1
        if self._bound_root():
            self._explore()

    @property
    def _goal(self) -> Goal:
        search, problem = self._search, self._problem
        length, cutoff = search.objective - problem.constant, search.cutoff - problem.constant
        return Goal(cutoff, max(length, cutoff + 0.1 * length / problem.demand.weights.sum()))

    def _anneal(self) -> None:
        """In runs that grow with the time spent, while the heuristic is within its share."""
        clock = self._search.clock
        if self._settings.first_plan and self._annealed <= HEURISTIC_SHARE * clock.seconds:
            start = clock.seconds
            first_plan(self._search, effort=min(0.25 + 6 * start, 16))
            self._annealed += clock.seconds - start

    def _bound_root(self) -> bool:
        """Raise the root's bound, and list every region that its reduced cost does not rule out.
        Returns whether a tree is needed."""
        search, problem = self._search, self._problem
        assert search.plan is not None
        self._list_regions(1.1 * problem.lengths(search.plan), None)
        iterations, previous = 40, -math.inf
        while True:
            with search.timed("bound"):
                value = self._ascend(iterations)
            search.root_bound = max(search.root_bound or 0, problem.constant + value)
            search.raise_bound(search.root_bound)
            self._anneal()
            if search.proved or value > self._goal.cutoff:
                search.raise_bound(math.inf)
                return False
            self._root.bound[0] = search.root_bound - problem.constant
            stalled = (
                value - previous < 0.1 * (self._goal.cutoff - value) or iterations > ROOT_ITERATIONS
            )
            grown = self._list_regions(self._useful_lengths(value, stalled), self._root.duals[0])
            if stalled and not grown:
                eliminate(self._model, self._root, 0, self._work.choices, self._goal.cutoff - value)
                return True
            previous, iterations = value, iterations if stalled else 2 * iterations

    def _ascend(self, iterations: int) -> float:
        self._search.tick()
        return ascend(self._model, self._root, 0, self._work, root_effort(iterations), self._goal)

    def _useful_lengths(self, value: float, all_of_them: bool) -> Floats:
        """For each order, the length beyond which no region can be its best or, with `all_of_them`,
        be part of a better plan."""
        model, work = self._model, self._work.choices
        rows = np.split(model.rows, model.item_start[1:-1])
        slack = work.value - [price_floor(work.prices, own) for own in rows]
        if all_of_them:
            return (slack + self._goal.cutoff - value) / model.weights
        return 1.3 * slack / model.weights * model.stands_in[work.region]

    def _list_regions(self, lengths: Floats, duals: Floats | None) -> bool:
        usage = 0 if duals is None else self._root.usage[0]
        with self._search.timed("listing"):
            if not self._catalogue.extend(lengths) and duals is not None:
                return False
            self._model, lists = self._catalogue.model()
        self._work, self._root = (
            workspace(self._model, sum(map(len, lists))),
            allocate(self._model, 1, sum(map(len, lists))),
        )
        root = self._root
        root.regions[0], root.start[0] = np.concatenate(lists), np.cumsum([0, *map(len, lists)])
        root.domain[0], root.duals[0] = self._problem.room > 0, 0 if duals is None else duals
        root.usage[0], root.twins[0] = usage, self._twins()
        return True

    def _twins(self) -> Ints:
        """Orders are twins if they differ only in SKUs that no other order has."""
        problem = self._problem
        first: dict[object, int] = {}
        if not self._settings.twins:
            return np.arange(len(problem.orders))
        shared = [tuple(s for s in o.skus if len(problem.orders_of[s]) > 1) for o in problem.orders]
        keys = [
            (own, len(o.skus), o.fixed_stops, o.weight)
            for own, o in zip(shared, problem.orders, strict=True)
        ]
        return np.array([first.setdefault(key, n) for n, key in enumerate(keys)])

    def _pool(self) -> Nodes:
        """Room for the tree, with the root in slot 0."""
        root, regions = self._root, int(self._root.start[0, -1])
        node_bytes = 4 * regions + 2 * root.duals.nbytes + root.domain.nbytes
        slots = min(max(POOL_BYTES // node_bytes, trees.DIVE_SLOTS), 4096)
        nodes = allocate(self._model, slots, regions)
        nodes.regions[0] = root.regions[0, :regions]
        for name in Nodes._fields[1:]:
            getattr(nodes, name)[0] = getattr(root, name)[0]
        return nodes

    def _explore(self) -> None:
        search, model = self._search, self._model
        assert search.plan is not None
        nodes, history, plan, budget = self._pool(), no_history(model), search.plan.copy(), 1
        tree = trees.plant(nodes, plan)
        while tree.counters[trees.OPEN] and not search.proved:
            search.tick()
            start = search.clock.seconds
            with search.timed("tree"):
                found = trees.explore(
                    model,
                    nodes,
                    tree,
                    self._work,
                    history,
                    budget,
                    self._goal,
                    plan,
                )
            slow = search.clock.seconds - start > SLICE
            budget = max(1, budget // 2) if slow else budget if found else min(2 * budget, 512)
            search.nodes = max(1, int(tree.counters[trees.NODES]))
            if found:
                search.offer(plan)
            search.raise_bound(self._problem.constant + trees.lowest_bound(nodes, tree))
            if not search.proved:
                self._anneal()
        if not search.proved:
            search.notes.append("the orders have too many regions to list, so the gap stays open")
