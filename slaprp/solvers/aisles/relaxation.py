"""The aisle bound at a node: estimated by the ascent, and proved by exact pricing."""

import copy
import math
from collections.abc import Sequence

import numpy as np

from slaprp.core.threads import Threads
from slaprp.layout import Ints
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.ascent import Averages, Effort, ascend, new_work
from slaprp.solvers.aisles.certificate import rounding_error, walk_costs
from slaprp.solvers.aisles.model import build_model, free_slots
from slaprp.solvers.aisles.node import Node, Shares, domain_of, propagate
from slaprp.solvers.aisles.patterns import Pool
from slaprp.solvers.aisles.pricing import Pricing
from slaprp.solvers.run import SolverRun

PER_TRACKED = 1.5  # a tracked order has three states in exact pricing, and another has two
CHEAP_DOUBLINGS = 13  # up to here exact pricing costs so little that every node gets it
CARE_GROWTH, MOST_CARE = 1.25, 6  # for each further doubling, and in all
THREADED_DOUBLINGS = 16  # below, a thread takes longer to wake than it has work
# Screened orders have so many picks of shared SKUs. Each further order saves a third of the tables
# that bound, and makes their bound weaker.
SCREENED_PICKS = 45
FIRST_PRICE = 2  # of an order line, in units


class Relaxation:
    """`unit` is the scale of multipliers and steps: a third of what an order line costs. Each
    thread has a work space and a source of random numbers."""

    def __init__(self, run: SolverRun, threads: Threads) -> None:
        self.run, self.threads, problem = run, threads, run.problem
        self.model = build_model(problem)
        self.room = np.array([len(slots) for slots in free_slots(problem)], np.int64)
        self.unit = (run.objective - problem.constant) / len(self.model.skus) / 3
        self.pricing_seconds = 0.0  # that another certificate like the latest would take
        self._works = [new_work(self.model) for _ in range(threads.count)]
        self._rngs = [run.rng, *run.rng.spawn(threads.count - 1)]
        self._pricing = Pricing(run, threads, self.model, self._works[0])

    def root(self) -> Node:
        model, problem = self.model, self.run.problem
        # A walk needs a SKU in each aisle that it visits without a fixed stop.
        needed = ~model.fixed_visits @ (model.services != Service.SKIP).T.astype(np.int64)
        walks = np.isfinite(model.walk_costs) & (needed <= np.diff(model.first_line)[:, None])
        aisles = np.ones((len(problem.skus), len(self.room)), np.bool_)
        weights = problem.demand.weights[model.owners]
        prices = np.append(FIRST_PRICE * self.unit * weights / weights.mean(), np.zeros(len(walks)))
        prices = np.append(np.tile(prices, model.modes), np.zeros(len(walks)))
        multipliers = np.tile(prices.astype(np.float32), (len(self.room), 1))
        root = Node(walks, aisles, multipliers, problem.simple_bound, problem.simple_bound)
        self.narrow(root)
        return root

    @property
    def shared_picks(self) -> Ints:
        """By order: how many of its SKUs another order has too."""
        model = self.model
        is_shared = (np.diff(model.first_of_sku) > 1)[model.skus]
        return np.bincount(model.owners[is_shared], minlength=len(model.walk_costs))

    def _screenable(self, orders: Sequence[int]) -> int:
        """How many of these orders, from the first, can be screened."""
        if not self._pricing.screens:
            return 0
        picks = self.shared_picks[list(orders)].cumsum()
        return int((picks <= SCREENED_PICKS).sum())

    @property
    def untracked(self) -> int:
        """How many orders pricing does not track the modes of."""
        return len(self.model.walk_costs) - self.model.tracked.bit_count()

    @property
    def doublings(self) -> float:
        """The base 2 logarithm of the number of states in exact pricing."""
        tracked = self.model.tracked.bit_count() if self.model.modes > 1 else 0
        return len(self.model.walk_costs) + tracked * math.log2(PER_TRACKED)

    @property
    def _useful_threads(self) -> int:
        return self.threads.count if self.doublings >= THREADED_DOUBLINGS else 1

    @property
    def care(self) -> float:
        """How much more to spend on ascents and probes, as exact pricing gets dearer."""
        return min(CARE_GROWTH ** max(0, self.doublings - CHEAP_DOUBLINGS), MOST_CARE)

    @property
    def enough(self) -> float:
        """An estimate that closes a node if exact pricing bears it out."""
        return self.run.cutoff + self.unit / 4

    def tracking(self, orders: list[int]) -> "Relaxation":
        """This relaxation with other orders tracked. The patterns so far have other links there, so
        only their sequences are kept, for local search to start from."""
        other = copy.copy(self)
        screened = orders[::-1][: self._screenable(orders[::-1])]
        other.model = self.model._replace(tracked=_as_bits(orders), screened=_as_bits(screened))
        other._works = [new_work(other.model) for _ in self._works]
        _copy(self._works[0].pool, other._works[0].pool, ("sequences", "modes", "sizes"))
        return other

    def narrow(self, node: Node) -> bool:
        """False if no plan is left."""
        return propagate(self.model, self.room, node)

    def estimate(self, node: Node, effort: Effort, enough: float) -> Shares:
        """Raise the node's multipliers, by steps in units, until its estimate is `enough`."""
        with self.run.timed("ascent"):
            averages = self._ascend(0, node, effort, enough)
        self.run.tick()
        return self._shares(node, averages)

    def probe(self, nodes: Sequence[Node], effort: Effort, enough: float) -> None:
        """Estimate several nodes side by side. Every thread starts from the first one's pool."""
        threads = min(self._useful_threads, len(nodes))

        def ascend_share(thread: int) -> None:
            for node in nodes[thread::threads]:
                if not self.run.clock.expired:
                    self._ascend(thread, node, effort, enough)

        with self.run.timed("ascent"):
            for work in self._works[1:threads]:
                _copy(self._works[0].pool, work.pool, Pool._fields)
            self.threads.map(ascend_share, range(threads))
        self.run.tick()

    def _ascend(self, thread: int, node: Node, effort: Effort, enough: float) -> Averages:
        model, constant = self.model, self.run.problem.constant
        domain, scaled = domain_of(model, node), ("first_step", "last_step", "temperature")
        effort = effort._replace(**{name: getattr(effort, name) * self.unit for name in scaled})
        tracked = model.tracked >> np.arange(len(node.walks)) & 1
        node.multipliers[:, model.modes * model.links :] *= 1 - tracked  # they have no reach
        averages = Averages(np.zeros_like(node.multipliers), np.zeros(len(domain.walks)))
        arguments = node.multipliers, averages, effort, enough - constant, self._rngs[thread]
        node.estimate = constant + ascend(model, domain, self._works[thread], *arguments)
        return averages

    def _shares(self, node: Node, averages: Averages) -> Shares:
        model, walks = self.model, np.zeros(node.walks.shape, np.float32)
        walks[node.walks] = averages.walks
        by_mode = np.split(averages.links[:, : model.modes * model.links], model.modes, axis=1)
        links = np.sum(by_mode, axis=0)
        aisles = np.add.reduceat(links.T[model.lines_by_sku], model.first_of_sku[:-1])
        aisles /= np.diff(model.first_of_sku)[:, None]
        return Shares(walks, aisles)

    def certify(self, node: Node) -> None:
        """Raise the node's bound, and close the walks that no shorter plan can take."""
        run, model, domain = self.run, self.model, domain_of(self.model, node)
        costs = walk_costs(model, domain, self._works[0].picks, node.multipliers)
        cheapest = np.minimum.reduceat(costs, domain.first_walk[:-1])
        value = run.problem.constant + domain.rewards + float(cheapest.sum())
        works, prices = self._works[: self._useful_threads], node.multipliers + domain.offsets
        of_aisles, self.pricing_seconds = self._pricing.run(model, works, prices)
        node.estimate = value = value + of_aisles
        value -= rounding_error(model, domain, node.multipliers)
        reduced_costs = costs - np.repeat(cheapest, np.diff(domain.first_walk))
        node.walks[node.walks.copy()] = value + reduced_costs <= run.cutoff
        node.bound = max(node.bound, value) if self.narrow(node) else np.inf


def _copy(source: Pool, target: Pool, fields: Sequence[str]) -> None:
    for name in fields:
        getattr(target, name)[:] = getattr(source, name)


def _as_bits(orders: Sequence[int]) -> int:
    return sum(1 << order for order in orders)
