"""The branch-and-bound tree. It takes the open node with the lowest rank, solves it, looks for a
plan, and splits it. Each of these choices is a rule that a user's plug-in can replace or add to."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from slaprp.core.clock import deferred
from slaprp.core.threads import Threads, start_threads
from slaprp.layout import Ints
from slaprp.solvers.bcp.branching import Brancher, Split
from slaprp.solvers.bcp.node import Node, Snapshot, root_node
from slaprp.solvers.bcp.node_solver import NodeSolver
from slaprp.solvers.bcp.open_nodes import Branch, OpenNodes, restored, saved
from slaprp.solvers.bcp.plug_ins import PlugInCrash, PlugIns
from slaprp.solvers.bcp.pricing import Pricer, pricing_graph
from slaprp.solvers.bcp.recording import Recorder
from slaprp.solvers.bcp.rounding import round_shares
from slaprp.solvers.bcp.rows import MasterSolution
from slaprp.solvers.bcp.settings import AS_PUBLISHED, PaperSettings, Settings
from slaprp.solvers.heuristics.first_plan import first_plan
from slaprp.solvers.records.log import Frontier, Outcome
from slaprp.solvers.run import SolverRun
from slaprp.solvers.solver import thread_count

SNAPSHOT_BYTES = 400_000_000  # beyond this in open nodes, new ones start from the root's master
# The annealing is repeated whenever the tree has doubled, with more effort in a larger tree.
NODES_PER_EFFORT, MAX_EFFORT, FIRST_REPEAT = 128, 16, 16
NODES_PER_THREAD = 12  # solved at a time; more keep the threads busier, on staler pseudo-costs


class Solved(NamedTuple):
    """What a thread has found out about a node."""

    solution: MasterSolution | None
    split: Split | None = None  # by our branching rule, unless a user's comes first


def solve(run: SolverRun, settings: Settings) -> None:
    run.raise_bound(run.problem.simple_bound)
    _explore(run, settings)


def solve_as_published(run: SolverRun, settings: PaperSettings) -> None:
    _explore(run, Settings(**vars(settings) | AS_PUBLISHED))


def root_bound(cuts: str, run: SolverRun, _settings: object) -> None:
    """The root's relaxation alone, without the additions that depend on the incumbent."""
    settings = Settings(
        cuts=cuts, cut_violation=0.01, ascent=False, fixing=False, early_branching=False
    )
    assert run.plan is not None
    root = root_node(run.problem, run.plan)

    def record(*_: object) -> None:
        run.root_bound = root.bound
        run.raise_bound(root.bound)

    record()
    pricer = Pricer(run, pricing_graph(run, settings.pricing), record)
    NodeSolver(run, settings, pricer, bound_only=True).solve(root)


def _explore(run: SolverRun, settings: Settings) -> None:
    count = thread_count(settings.threads)
    if count > 1 and settings.separate:
        run.notes.append("threads had no effect, as a plug-in's cuts are kept by one thread")
    with suppress(PlugInCrash), start_threads(1 if settings.separate else count) as threads:
        Tree(run, settings, threads).explore()


class Tree:
    def __init__(self, run: SolverRun, settings: Settings, threads: Threads) -> None:
        self._run, self._settings, self._threads = run, settings, threads
        resumed = run.tree.resumed if run.tree else None
        if settings.first_plan and not resumed:
            first_plan(run, settings.start)
        assert run.plan is not None
        self._brancher, self._recorder = Brancher(run.problem, settings), Recorder(run)
        self._open, self._current = OpenNodes(), list[Branch]()
        root = root_node(run.problem, run.plan)
        self._cold_start, self._annealed_at = root.start, run.nodes

        graph = pricing_graph(run, settings.pricing)
        own_cuts = (
            deferred(f"{__package__}.own_cuts:OwnCuts")(run.problem) if settings.separate else None
        )
        prober = partial(NodeSolver, run, settings, Pricer(run, graph, lambda *_: None, own_cuts))
        self._plug_ins = plug_ins = PlugIns(run, settings, self._brancher, prober, own_cuts)
        # The rules, each a function of a node and its solution. A user's comes before ours.
        self._plan_finders: list[Callable[[Node, MasterSolution], Ints | None]]
        self._plan_finders = [plug_ins.find_plan] * bool(settings.find_plan) + [self._round]
        self._rank = plug_ins.rank if settings.rank else _rank_by_bound
        separate = plug_ins.separate if settings.separate else None

        # Only the first thread may touch the run. Each other one has a run of its own.
        self._runs = [run, *(self._run_for_thread() for _ in range(threads.count - 1))]
        pricer = Pricer(run, graph, self._report_round, own_cuts)
        self._solvers = [NodeSolver(run, settings, pricer, separate)]
        for own in self._runs[1:]:
            self._solvers.append(NodeSolver(own, settings, Pricer(own, graph, lambda *_: None)))

        if resumed:
            self._brancher.pseudo_costs += resumed.shared["pseudo_costs"]
        for node in map(restored, resumed.nodes) if resumed else ():
            self._open.push(Branch(node), self._rank(node, None))
        if not resumed:
            self._open.push(Branch(root), 0)
        if run.tree:
            run.tree.frontier = self._frontier

    def explore(self) -> None:
        run = self._run
        while self._open.bound <= run.cutoff:
            self._take_nodes()
            solutions = self._solve_current()
            while self._current:
                self._conclude(self._current[-1], *solutions[self._current[-1].node.number])
                self._current.pop()
            self._publish_bound()
            self._anneal_if_due()
            run.save_if_due()
        run.open_nodes = 0
        run.raise_bound(math.inf)

    def _take_nodes(self) -> None:
        """Move the next node, or with several threads the next few, into `_current`."""
        run, count = self._run, self._threads.count
        wanted = 1 if count == 1 else min(NODES_PER_THREAD * count, max(2, len(self._open) // 2))
        while len(self._current) < wanted and self._open.bound <= run.cutoff:
            if run.is_at_node_limit and self._current:
                break
            if run.is_at_node_limit:
                run.stop_at_node_limit()
            if (branch := self._open.pop()).node.bound <= run.cutoff:
                run.count_node()
                self._current.append(branch)
        run.depth = self._current[0].node.depth
        self._publish_bound()

    def _solve_current(self) -> dict[int, Solved]:
        """By the nodes' numbers."""
        run, waiting, solutions = self._run, iter(self._current), {}

        def work(solver: NodeSolver) -> None:
            for branch in waiting:  # the threads share this iterator
                node, began = branch.node, run.clock.seconds
                solution, split = solver.solve(node), None
                if solution and not (self._settings.branch or node.is_settled):
                    split = self._brancher.choose(node, solution, solver.probe)
                solutions[node.number] = Solved(solution, split)
                node.seconds += run.clock.seconds - began

        for own in self._runs[1:]:
            own.objective = run.objective
        try:
            self._threads.map(work, self._solvers[: len(self._current)])
        finally:
            for own in self._runs[1:]:
                run.cuts, own.cuts = run.cuts + own.cuts, 0
            for branch in self._current:
                self._recorder.prices(branch.node)
        return solutions

    def _conclude(
        self, branch: Branch, solution: MasterSolution | None, split: Split | None
    ) -> None:
        """Learn from a solved node, look for a plan in it, and split it if it is still open."""
        run, node = self._run, branch.node
        if branch.split:
            # A pruned child has no master's value, so it counts as a little above the cutoff.
            value = solution.value if solution else (3 * run.cutoff + run.objective) / 4
            self._brancher.learn(branch.split, branch.up, value - branch.parent_value)
        outcome: Outcome = "pruned"
        if solution is None:
            outcome = "pruned" if node.bound > run.cutoff else "infeasible"
        elif node.is_settled:
            self._offer(node.domain.argmax(axis=1))
            outcome = "solved"
        else:
            for find_plan in self._plan_finders:
                with run.timed("heuristic"):
                    self._offer(find_plan(node, solution))
            if node.bound <= run.cutoff:
                self._branch(node, solution, split or self._own_split(node, solution))
                outcome = "branched"
        self._recorder.outcome(node, outcome)

    def _own_split(self, node: Node, solution: MasterSolution) -> Split:
        """The split of a user's rule, which may leave the choice to ours."""
        split = self._plug_ins.branch(node, solution)
        return split or self._brancher.choose(node, solution, self._solvers[0].probe)

    def _branch(self, node: Node, solution: MasterSolution, split: Split) -> None:
        if node.depth == 0 and isinstance(node.start, Snapshot):
            self._cold_start = node.start
        if node.nbytes * len(self._open) / 2 > SNAPSHOT_BYTES:
            node.start = self._cold_start
        children = self._brancher.children(node, split)
        # A plug-in may raise, so both children are ranked before either enters the tree.
        ranks = [self._rank(child, solution) for child in children[:2]]
        for child, rank, up in zip(children[:2], ranks, (True, False), strict=True):
            child.number = self._run.number_nodes(1)
            self._open.push(Branch(child, split, up, solution.value), rank)
        self._recorder.split(node, split, children)

    def _round(self, _node: Node, solution: MasterSolution) -> Ints:
        return round_shares(solution.shares, self._run.problem.room)

    def _offer(self, plan: Ints | None) -> None:
        if plan is not None:
            self._plug_ins.check_cuts(plan)
            self._run.offer(plan)

    def _anneal_if_due(self) -> None:
        run, settings = self._run, self._settings
        is_due = run.nodes >= 2 * self._annealed_at and not run.proved
        if is_due and settings.first_plan and settings.start == "annealing":
            self._annealed_at = max(run.nodes, FIRST_REPEAT // 2)
            first_plan(run, effort=min(1 + run.nodes // NODES_PER_EFFORT, MAX_EFFORT))
            self._plug_ins.check_cuts(run.plan)

    def _report_round(self, node: Node, value: float) -> None:
        if node.depth == 0:
            self._recorder.root_round(node, value)
            self._publish_bound()

    def _publish_bound(self) -> None:
        run, bounds = self._run, [branch.node.bound for branch in self._current]
        if self._current and self._current[0].node.depth == 0:
            run.root_bound = bounds[0]
        run.open_nodes = len(self._open) + len(bounds)
        run.raise_bound(min([self._open.bound, *bounds]))

    def _frontier(self) -> Frontier:
        nodes = [*self._open, *(branch.node for branch in self._current)]
        return Frontier(saved(nodes), {"pseudo_costs": self._brancher.pseudo_costs})

    def _run_for_thread(self) -> SolverRun:
        own = SolverRun(self._run.problem, self._run.clock)
        own.solution, own.objective = self._run.solution, self._run.objective
        return own


def _rank_by_bound(node: Node, _solution: MasterSolution | None) -> float:
    return node.bound
