"""What every solver keeps while it runs: the best plan, the bound, the clock and the progress."""

import math
import timeit
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import numpy as np

from slaprp import evaluator
from slaprp.core.clock import Clock
from slaprp.core.incumbent import Incumbent
from slaprp.layout import Ints
from slaprp.result import Progress, Result, Status
from slaprp.solvers.problem import Problem
from slaprp.solvers.records.state import RunState

if TYPE_CHECKING:  # so that an edit to these modules recompiles no kernel
    from slaprp.proofs.writer import ProofWriter
    from slaprp.solvers.records.log import TreeLog

SAMPLED_ROUTES = 8  # more would forecast the time of the final check better, and take longer
CHECKING_FACTOR = 4  # time to name and check the SKUs' locations, relative to naming them
CHECK_MARGIN = 1.25  # more keeps the limit more surely, and leaves more of it unused
REPORT_EVERY = 0.25  # seconds, while nothing improves
# A history or a curve of more than 200 rows keeps only one more for each 1% that the time grows.
FULL_HISTORY, HISTORY_SPACING = 200, 1.01

Value = TypeVar("Value")


class OutOfNodes(Exception):  # noqa: N818 - like OutOfTime, not an error
    """Ends a tree search at its node limit."""


class SolverRun(Incumbent):
    """One solver on one case. The solver offers plans and raises the bound; the run measures the
    plans and decides the status.

    Attributes:
        initial_plan: The plan that the user gave to start from, or `None`.
        node_limit: The most nodes that a tree search may solve, or `None`.
        is_claim: Whether the bound rests on a user's cuts.
        has_crashed: Whether a user's plug-in has ended the run. Its traceback is the last note.
        is_out_of_memory: Whether a lack of memory has ended the run.
        open_nodes: The nodes that wait in the solver's tree, for the progress.
        depth: That of the solver's latest node, for the progress.
        tree: Where the solver records its nodes, or `None` if no record is kept.
        save_if_due: Saves the record now and then. A solver calls it between nodes.
        proof: Where the solver writes the steps of a proof, or `None`.
        abandoned_bound: The lowest bound of a node that an earlier piece of the search gave up.
        bound_of_other_parts: If the run has only a part of the open nodes, a bound on the others.
            `bound` and `proved` are then about the part, and only the reports about the whole.
    """

    def __init__(
        self,
        problem: Problem,
        clock: Clock,
        seed: int = 0,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        super().__init__(problem.granularity)
        self.problem, self.clock = problem, clock
        self.seed, self.rng = seed, np.random.default_rng(seed)
        self.initial_plan: Ints | None = None
        self.node_limit: int | None = None
        self.root_bound: float | None = None
        self.nodes = self.cuts = 0
        self.is_claim = self.has_crashed = self.is_out_of_memory = False
        self.open_nodes: int | None = None
        self.depth: int | None = None
        self.tree: TreeLog | None = None
        self.save_if_due: Callable[[], None] = lambda: None
        self.proof: ProofWriter | None = None
        self.abandoned_bound = self.bound_of_other_parts = math.inf
        self._earlier_seconds, self._next_number = 0.0, 1
        self.seconds_to_measure = 0.0  # the longest that an offer took
        self.notes: list[str] = []
        self._timings: dict[str, float] = {}
        self._history: list[Progress] = []
        self._curves: dict[str, list[tuple[float, float]]] = {}
        self._is_out_of_nodes = False
        self._progress, self._reported = progress, -math.inf
        self._pause_at = math.inf
        self._pause_action: Callable[[], None] = lambda: None

    @property
    def plan(self) -> Ints | None:
        """The best plan so far: a location's index for each SKU of the problem."""
        return self.solution

    @property
    def seconds(self) -> float:
        """The time of the whole search. The clock has only that of this piece."""
        return self._earlier_seconds + self.clock.seconds

    def raise_bound(self, bound: float) -> None:
        super().raise_bound(min(bound, self.abandoned_bound))

    def offer(self, plan: Ints) -> bool:
        """Keep `plan` if it is the best so far."""
        began, length = self.clock.seconds, self.problem.length(plan)
        self.seconds_to_measure = max(self.seconds_to_measure, self.clock.seconds - began)
        return self.keep_if_shorter(plan, length)

    def tick(self) -> None:
        """Call often: reports progress, and raises `OutOfTime` when the run must end. Under `auto`,
        one call pauses for the heuristic, so the best plan may be another one afterwards."""
        self._pause_if_due()
        self.clock.tick()
        self.report_if_due()

    def report_if_due(self) -> None:
        self._report(improved=False)

    def number_nodes(self, count: int) -> int:
        """Reserve `count` consecutive numbers for nodes, and return the first. The root is 0."""
        self._next_number += count
        return self._next_number - count

    def state(self) -> RunState:
        assert self.plan is not None
        best = self.plan, self.objective, self.bound, self.root_bound, self.is_claim
        work = self.nodes, self.cuts, self.seconds, self._timings
        return RunState(*best, *work, self._history, self._curves)

    def restore(self, state: RunState, next_number: int) -> None:
        """Go on from an earlier piece of the search. The limits are those of this piece alone."""
        self.solution, self.objective = state.plan, self.problem.length(state.plan)
        self.bound, self.root_bound, self.is_claim = state.bound, state.root_bound, state.is_claim
        self.nodes, self.cuts, self._earlier_seconds = state.nodes, state.cuts, state.seconds
        self._timings, self._history, self._curves = state.timings, state.history, state.curves
        self._next_number = next_number
        if self.node_limit is not None:
            self.node_limit += state.nodes

    def count_node(self) -> None:
        """Call before solving a node. At the node limit, this ends the run."""
        if self.nodes == self.node_limit:
            self.stop_at_node_limit()
        self.nodes += 1

    def stop_at_node_limit(self) -> NoReturn:
        self._is_out_of_nodes = True
        raise OutOfNodes

    @property
    def is_at_node_limit(self) -> bool:
        return self._is_out_of_nodes or self.nodes >= (self.node_limit or math.inf)

    def record(self, metrics: Mapping[str, float]) -> None:
        """Add these values, and the nodes, to their curves, and report progress if that is due."""
        self._extend_curves(self.seconds, metrics)
        self._report(improved=False)

    def schedule_pause(self, seconds: float, action: Callable[[], None]) -> None:
        """Call `action` once, in the first `tick` or `across_pause` from this time on."""
        self._pause_at, self._pause_action = seconds, action

    def until_pause(self) -> AbstractContextManager[None]:
        """Within the block, kernels are out of time once the pause is due. The block must not
        `tick`, and must leave the solver able to go on."""
        return self.clock.expiring_at(self._pause_at)

    def across_pause(self, call_kernel: Callable[[], Value]) -> Value:
        """Call a long kernel that is safe to repeat. If the pause comes due, the kernel stops as at
        the time limit, and is called again after the pause."""
        with self.until_pause():
            value = call_kernel()
        return call_kernel() if self._pause_if_due() else value

    def _pause_if_due(self) -> bool:
        if is_due := self.clock.seconds >= self._pause_at:
            self._pause_at = math.inf
            self._pause_action()
        return is_due

    @contextmanager
    def timed(self, activity: str) -> Iterator[None]:
        """Add the block's time to `activity`, without the time of timed blocks inside it."""
        start = self.clock.seconds - sum(self._timings.values())
        try:
            yield
        finally:
            exclusive = self.clock.seconds - sum(self._timings.values()) - start
            self._timings[activity] = self._timings.get(activity, 0) + exclusive

    def seconds_to_check(self) -> float:
        """About how long `result` will take, judged by a sample of the best plan's routes."""
        assert self.plan is not None
        problem, began = self.problem, self.clock.seconds
        orders, assignment = problem.instance.orders, problem.assignment(self.plan)
        if problem.router.has_long_tours(orders):
            # Their times vary too much for a sample, and the last offer takes as long as the check.
            return CHECK_MARGIN * 2 * self.seconds_to_measure
        named, sample = self.clock.seconds, orders[:: math.ceil(len(orders) / SAMPLED_ROUTES)]
        stops = [[problem.layout.index(assignment[sku]) for sku in order] for order in sample]
        measure = partial(evaluator.named_routes, problem.router, stops)
        # The least of a few tries leaves out the loading of kernels, and other processes' turns.
        routing = min(timeit.repeat(measure, number=1, repeat=3)) * len(orders) / len(sample)
        return CHECK_MARGIN * (CHECKING_FACTOR * (named - began) + routing)

    def result(self, solver: str, finished: bool) -> Result:
        """The best plan, checked and measured again by the evaluator."""
        assert self.plan is not None
        assignment = self.problem.assignment(self.plan)
        routes = evaluator.routes(self.problem.instance, assignment, self.problem.policy)
        objective = math.fsum(route.length for route in routes)
        if not math.isclose(objective, self.objective, rel_tol=1e-9):
            raise RuntimeError(f"{solver} measured {self.objective}, the evaluator {objective}")
        is_optimal = self.proved and self.bound_of_other_parts > self.cutoff
        bound = objective if is_optimal else self._bound_of_whole
        ended: Status = "node_limit" if self.is_at_node_limit else "feasible"
        status: Status = "optimal" if is_optimal else ended if finished else self._stopped
        status = "crashed" if self.has_crashed else status
        root_bound = None if self.root_bound is None else min(float(self.root_bound), objective)
        return self._result(
            solver, status, objective, bound, root_bound, assignment=assignment, routes=routes
        )

    def relaxation(self, solver: str, finished: bool) -> Result:
        """The result of a solver that makes no plan: the root bound, unrounded."""
        bound = None if self.root_bound is None else float(self.root_bound)
        self._history.clear()
        return self._result(solver, "relaxation" if finished else self._stopped, None, bound, bound)

    @property
    def _bound_of_whole(self) -> float | None:
        if self.bound is None:
            return None
        return min(self.bound, self.bound_of_other_parts, self.objective)

    @property
    def _stopped(self) -> Status:
        return "interrupted" if self.clock.interrupted else "time_limit"

    def _result(
        self,
        solver: str,
        status: Status,
        objective: float | None,
        bound: float | None,
        root_bound: float | None,
        **plan: Any,
    ) -> Result:
        seconds = self.seconds
        self._extend_curves(seconds, {})
        return Result(
            status=status,
            objective=objective,
            bound=bound,
            is_claim=self.is_claim,
            root_bound=root_bound,
            nodes=self.nodes,
            cuts=self.cuts,
            seconds=seconds,
            policy=self.problem.policy,
            solver=solver,
            notes=tuple(self.notes),
            timings={**self._timings, "python": max(0.0, seconds - sum(self._timings.values()))},
            history=(*self._history, Progress(seconds, self.nodes, objective, bound)),
            curves={name: tuple(curve) for name, curve in self._curves.items()},
            **plan,
        )

    def _improved(self) -> None:
        self._report(improved=True)

    def _report(self, improved: bool) -> None:
        seconds = self.seconds
        if not improved and seconds < self._reported + REPORT_EVERY:
            return
        objective = None if self.plan is None else self.objective
        now = Progress(seconds, self.nodes, objective, self._bound_of_whole)
        if improved:
            _append_sparingly(self._history, now)
        self._extend_curves(seconds, {})
        if self._progress:
            self._progress(now.in_tree(self.open_nodes, self.depth))
        self._reported = seconds

    def _extend_curves(self, seconds: float, metrics: Mapping[str, float]) -> None:
        if self.nodes != self._curves.get("nodes", [(0, 0)])[-1][1]:
            metrics = {"nodes": self.nodes, **metrics}
        for name, value in metrics.items():
            _append_sparingly(self._curves.setdefault(name, []), (seconds, value))


def _append_sparingly(rows: list[Any], row: tuple[Any, ...]) -> None:
    """Append a row that begins with its time. In a long list it may replace the last row, since a
    value that moves at every node would flood the list."""
    if len(rows) > FULL_HISTORY and row[0] < HISTORY_SPACING * rows[-2][0]:
        rows.pop()
    rows.append(row)
