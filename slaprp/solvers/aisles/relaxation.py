"""The aisle bound at a node: estimated by the ascent, and proved by exact pricing."""

import copy
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from slaprp.core.threads import Threads
from slaprp.kernels.vectors import Singles
from slaprp.layout import Ints
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.ascent import Averages, Effort, ascend, new_scratch
from slaprp.solvers.aisles.model import Model, as_bits, build_model, free_slots
from slaprp.solvers.aisles.node import Domain, Node, Shares, domain_of, propagate
from slaprp.solvers.aisles.orders import walk_costs
from slaprp.solvers.aisles.pricing import ExactPricing
from slaprp.solvers.run import SolverRun

STATES_PER_TRACKED = 1.5  # tracking an order gives it three states in exact pricing instead of two
CHEAP_LOG2_STATES = 13  # up to here, exact pricing is cheap enough for every node
EFFORT_GROWTH, MAX_EFFORT_FACTOR = 1.25, 6  # for each doubling of the states beyond that
THREADED_LOG2_STATES = 16  # below this, waking a thread takes longer than its work
# The screened orders have at most this many lines of shared SKUs in all. Each further screened
# order saves a third of the bounding tables, and weakens their bound.
SCREENED_LINES = 45
FIRST_PRICE = 2  # the first multiplier of an order line, in units
ROUNDING = 2.0**-24  # the relative error of one operation in single precision


class Relaxation:
    """Bounds the nodes of one run. Multipliers and step sizes are on the scale of `unit`, which is
    a third of the mean cost of an order line. Each thread has its own scratch and generator."""

    def __init__(self, run: SolverRun, threads: Threads) -> None:
        self.run, self.threads, problem = run, threads, run.problem
        self.model = build_model(problem)
        self.room = np.array([len(slots) for slots in free_slots(problem)], np.int64)
        self.unit = (run.objective - problem.constant) / len(self.model.line_sku) / 3
        self.pricing_seconds = 0.0  # that the next exact pricing is expected to take
        self._scratches = [new_scratch(self.model) for _ in range(threads.count)]
        self._rngs = [run.rng, *run.rng.spawn(threads.count - 1)]
        self._pricing = ExactPricing(run, threads, self.model, self._scratches[0].aisle)

    def root(self) -> Node:
        model, problem = self.model, self.run.problem
        # A walk needs a SKU in each aisle that it visits without a fixed stop.
        needed = ~model.fixed_visits @ (model.services != Service.SKIP).T.astype(np.int64)
        walks = np.isfinite(model.walk_costs) & (needed <= np.diff(model.first_line)[:, None])
        aisles = np.ones((len(problem.skus), len(self.room)), np.bool_)
        weights = problem.demand.weights[model.line_order]
        prices = np.append(FIRST_PRICE * self.unit * weights / weights.mean(), np.zeros(len(walks)))
        prices = np.append(np.tile(prices, model.modes), np.zeros(len(walks)))
        multipliers = np.tile(prices.astype(np.float32), (len(self.room), 1))
        root = Node(walks, aisles, multipliers, problem.simple_bound, problem.simple_bound)
        self.narrow(root)
        return root

    @property
    def shared_lines(self) -> Ints:
        """By order: how many of its SKUs another order has too."""
        model = self.model
        is_shared = (np.diff(model.first_of_sku) > 1)[model.line_sku]
        return np.bincount(model.line_order[is_shared], minlength=len(model.walk_costs))

    @property
    def untracked(self) -> int:
        """The number of orders whose mode pricing does not track."""
        return len(self.model.walk_costs) - self.model.tracked.bit_count()

    @property
    def log2_states(self) -> float:
        """The base 2 logarithm of the number of states in exact pricing."""
        tracked = self.model.tracked.bit_count() if self.model.modes > 1 else 0
        return len(self.model.walk_costs) + tracked * math.log2(STATES_PER_TRACKED)

    @property
    def _thread_count(self) -> int:
        return self.threads.count if self.log2_states >= THREADED_LOG2_STATES else 1

    @property
    def effort_factor(self) -> float:
        """Multiplies the ascents' iterations and the probes. It grows with the cost of pricing."""
        return min(EFFORT_GROWTH ** max(0, self.log2_states - CHEAP_LOG2_STATES), MAX_EFFORT_FACTOR)

    @property
    def target(self) -> float:
        """An estimate that is high enough to close a node, if exact pricing confirms it."""
        return self.run.cutoff + self.unit / 4

    def tracking(self, count: int) -> "Relaxation":
        """A copy that tracks `count` orders, and screens the last of them. Tracking changes a
        pattern's links, so the pool keeps only its sequences, for local search to start from."""
        # An untracked order weakens the bound through its shared SKUs, so those with most go first.
        orders = np.argsort(-self.shared_lines, kind="stable")[: max(0, count)].tolist()
        other = copy.copy(self)
        fitting = (self.shared_lines[orders[::-1]].cumsum() <= SCREENED_LINES).sum()
        screened = orders[::-1][: fitting if self._pricing.can_screen else 0]
        other.model = self.model._replace(tracked=as_bits(orders), screened=as_bits(screened))
        other._scratches = [new_scratch(other.model) for _ in self._scratches]
        old, new = self._scratches[0].pool, other._scratches[0].pool
        new.sequences[:], new.modes[:], new.sizes[:] = old.sequences, old.modes, old.sizes
        return other

    def memory(self) -> dict[str, NDArray[Any]]:
        """What a later piece of the search needs to bound the open nodes as this one would."""
        pool = {f"pool_{name}": own for name, own in self._scratches[0].pool._asdict().items()}
        tracked, seconds = self.model.tracked.bit_count(), self.pricing_seconds
        return {"tracked": np.array([tracked]), "pricing_seconds": np.array([seconds]), **pool}

    def remembering(self, memory: Mapping[str, NDArray[Any]]) -> "Relaxation":
        """A copy that goes on from an earlier piece's `memory`."""
        other = self.tracking(int(memory["tracked"][0])) if self.model.modes > 1 else self
        other.pricing_seconds = float(memory["pricing_seconds"][0])
        for name, own in other._scratches[0].pool._asdict().items():
            own[:] = memory[f"pool_{name}"]
        return other

    def narrow(self, node: Node) -> bool:
        """Propagate the node's restrictions. False if no plan is left."""
        return propagate(self.model, self.room, node)

    def estimate(self, node: Node, effort: Effort, target: float) -> Shares:
        """Improve the node's multipliers and its estimate, stopping early at `target`."""
        with self.run.timed("ascent"):
            averages = self._ascend(0, node, effort, target)
        self.run.tick()
        return self._shares(node, averages)

    def probe(self, nodes: Sequence[Node], effort: Effort, target: float) -> None:
        """Estimate several nodes side by side. Every thread starts from the first one's pool."""
        threads = min(self._thread_count, len(nodes))

        def ascend_share(thread: int) -> None:
            for node in nodes[thread::threads]:
                if not self.run.clock.expired:
                    self._ascend(thread, node, effort, target)

        with self.run.timed("ascent"):
            for scratch in self._scratches[1:threads]:
                for name, array in self._scratches[0].pool._asdict().items():
                    getattr(scratch.pool, name)[:] = array
            self.threads.map(ascend_share, range(threads))
        self.run.tick()

    def _ascend(self, thread: int, node: Node, effort: Effort, target: float) -> Averages:
        model, constant = self.model, self.run.problem.constant
        domain, sizes = domain_of(model, node), ("first_step_size", "last_step_size", "temperature")
        effort = effort._replace(**{name: getattr(effort, name) * self.unit for name in sizes})
        tracked = model.tracked >> np.arange(len(node.walks)) & 1
        node.multipliers[:, model.modes * model.links :] *= 1 - tracked  # reach is not needed
        averages = Averages(np.zeros_like(node.multipliers), np.zeros(len(domain.walks)))
        arguments = node.multipliers, averages, effort, target - constant, self._rngs[thread]
        node.estimate = constant + ascend(model, domain, self._scratches[thread], *arguments)
        return averages

    def _shares(self, node: Node, averages: Averages) -> Shares:
        model, walks = self.model, np.zeros(node.walks.shape, np.float32)
        walks[node.walks] = averages.walks
        by_mode = np.split(averages.links[:, : model.modes * model.links], model.modes, axis=1)
        links = np.sum(by_mode, axis=0)
        aisles = np.add.reduceat(links.T[model.lines_by_sku], model.first_of_sku[:-1])
        aisles /= np.diff(model.first_of_sku)[:, None]
        return Shares(walks, aisles)

    def prove_bound(self, node: Node) -> None:
        """Raise the node's bound by exact pricing, and drop the walks that no better plan takes."""
        run, model, domain = self.run, self.model, domain_of(self.model, node)
        costs = walk_costs(model, domain, self._scratches[0].picks, node.multipliers)
        cheapest = np.minimum.reduceat(costs, domain.first_walk[:-1])
        value = run.problem.constant + domain.rewards + float(cheapest.sum())
        scratches, prices = self._scratches[: self._thread_count], node.multipliers + domain.offsets
        of_aisles, self.pricing_seconds = self._pricing.price(model, scratches, prices)
        node.estimate = value = value + of_aisles
        value -= _rounding_error(model, domain, node.multipliers)
        reduced_costs = costs - np.repeat(cheapest, np.diff(domain.first_walk))
        is_kept = value + reduced_costs <= run.cutoff
        if run.proof and (value > node.bound or not is_kept.all()):
            picks, visits = np.split(node.multipliers.T[: model.links], [len(model.line_sku)])
            run.proof.aisle_prices(node.number, visits, picks, margin=value - run.cutoff)
        node.walks[node.walks.copy()] = is_kept
        node.bound = max(node.bound, value)
        if not self.narrow(node):
            if run.proof and value <= run.cutoff:
                run.proof.close(node.number)
            node.bound = np.inf


def _rounding_error(model: Model, domain: Domain, multipliers: Singles) -> float:
    """The most by which single precision can have raised the bound.

    Rounding is monotone, so a computed minimum is at most the computed cost of the truly best
    choice. That cost is a sum with at most `roundings` roundings. Each reward and depth occurs in
    it at most once. A multiplier occurs once for the order and once for the aisle, or as often for
    each order line if it prices a reach. Each line may also pay for a pick from the back.
    """
    orders, width = len(model.walk_costs), model.depth_costs["lanes"].shape[1]
    roundings, magnitudes = 2 * orders + width + 8, np.abs(multipliers).astype(np.float64)
    magnitudes[:, model.modes * model.links :] *= np.diff(model.first_line)
    depths = len(multipliers) * orders * model.max_depth_cost
    back_picks = model.back_pick_costs[model.line_order].sum()
    terms = 2 * magnitudes.sum() + domain.rewards + depths + back_picks
    return float(roundings * ROUNDING * terms)
