"""The branch-and-bound tree. It takes the open node with the lowest rank, solves it, looks for a
plan, and splits it. Each of these choices is a rule that a user's plug-in can replace or add to."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from slaprp.core.clock import deferred
from slaprp.core.threads import Threads, start_threads
from slaprp.layout import Ints
from slaprp.solvers.bcp.branching import Brancher, Split
from slaprp.solvers.bcp.node import Node, Snapshot, root_node
from slaprp.solvers.bcp.node_solver import NodeSolver
from slaprp.solvers.bcp.open_nodes import Branch, OpenNodes, restored, saved
from slaprp.solvers.bcp.other_threads import OtherThreads, Solved
from slaprp.solvers.bcp.plug_ins import PlugInCrash, PlugIns
from slaprp.solvers.bcp.pricing import Pricer, pricing_graph
from slaprp.solvers.bcp.recording import Recorder
from slaprp.solvers.bcp.rounding import round_shares
from slaprp.solvers.bcp.rows import MasterSolution
from slaprp.solvers.bcp.settings import AS_PUBLISHED, PaperSettings, Settings
from slaprp.solvers.heuristics.first_plan import first_plan
from slaprp.solvers.records.log import ROOT, Frontier, Outcome
from slaprp.solvers.run import SolverRun
from slaprp.solvers.solver import thread_count

SNAPSHOT_BYTES = 400_000_000  # beyond this in open nodes, new ones start from the root's master
# The annealing is repeated whenever the tree has doubled, with more effort in a larger tree.
NODES_PER_EFFORT, MAX_EFFORT = 128, 16
FIRST_REPEAT = 16  # nodes; after the root, the annealing waits for a tree of this size
# Nodes that wait for each other thread. More keep it busy while the first thread anneals, and fewer
# keep nearer to the order of ranks.
QUEUED_NODES = 12

_own_cuts = deferred("slaprp.solvers.bcp.own_cuts:OwnCuts")  # SciPy is slow to import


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
        self._run, self._settings = run, settings
        resumed = run.tree.resumed if run.tree else None
        if settings.first_plan and not resumed:
            first_plan(run, settings.start)
        assert run.plan is not None
        self._brancher, self._recorder = Brancher(run.problem, settings), Recorder(run)
        self._open = OpenNodes()
        self._current: dict[int, Branch] = {}  # the nodes that are being solved, by number
        root = root_node(run.problem, run.plan)
        self._cold_start, self._annealed_at = root.start, run.nodes

        graph = pricing_graph(run, settings.pricing)
        own_cuts = _own_cuts(run.problem) if settings.separate else None

        def new_solver(run: SolverRun) -> NodeSolver:
            return NodeSolver(run, settings, Pricer(run, graph, lambda *_: None, own_cuts))

        plug_ins = PlugIns(run, settings, self._brancher, partial(new_solver, run), own_cuts)
        self._plug_ins = plug_ins
        # Our rules and a user's are alike: each is a function of a node and its solution.
        self._plan_finders: list[Callable[[Node, MasterSolution], Ints | None]]
        self._plan_finders = [plug_ins.find_plan] * bool(settings.find_plan) + [self._round]
        self._rank = plug_ins.rank if settings.rank else _rank_by_bound
        separate = plug_ins.separate if settings.separate else None
        pricer = Pricer(run, graph, self._report_round, own_cuts)
        self._solver = NodeSolver(run, settings, pricer, separate)
        self._others = OtherThreads(run, threads, new_solver, self._solve)

        if resumed:
            self._brancher.pseudo_costs += resumed.shared["pseudo_costs"]
        for node in map(restored, resumed.nodes) if resumed else ():
            self._open.push(Branch(node), self._rank(node, None))
        if not resumed:
            self._open.push(Branch(root), 0)
        if run.tree:
            run.tree.frontier = self._frontier

    def explore(self) -> None:
        self._others.beside(self._search)

    def _search(self) -> None:
        run, others = self._run, self._others
        while self._current or self._open.bound <= run.cutoff:
            node = self._take()
            while others.busy < QUEUED_NODES * others.count and (
                other := self._take(keep=others.busy)
            ):
                others.hand_over(other)
            if not self._current:
                run.stop_at_node_limit()
            self._publish_bound()
            if node:
                try:
                    solved = self._solve(self._solver, node)
                finally:  # the node keeps its bound even if the clock has ended its solving
                    self._recorder.prices(node)
                self._conclude(*solved)
            for solved in others.solved(wait=not node):
                self._recorder.prices(solved.node)
                self._conclude(*solved)
            self._publish_bound()
            if self._current or self._open.bound <= run.cutoff:
                run.tick()
                self._anneal_if_due()
            run.save_if_due()
        run.open_nodes = 0
        run.raise_bound(math.inf)

    def _take(self, keep: int = 0) -> Node | None:
        """The next open node, unless no more than `keep` are open or the node limit is reached."""
        run = self._run
        while (
            len(self._open) > keep and self._open.bound <= run.cutoff and not run.is_at_node_limit
        ):
            if (node := (branch := self._open.pop()).node).bound <= run.cutoff:
                run.count_node()
                self._current[node.number], run.depth = branch, node.depth
                return node
        return None

    def _solve(self, solver: NodeSolver, node: Node) -> Solved:
        """All the work on a node that any thread can do."""
        began, solution, split = self._run.clock.seconds, solver.solve(node), None
        if solution and not (self._settings.branch or node.is_settled):
            split = self._brancher.choose(node, solution, solver.probe)
        node.seconds += self._run.clock.seconds - began
        return Solved(node, solution, split)

    def _conclude(self, node: Node, solution: MasterSolution | None, split: Split | None) -> None:
        """Learn from a solved node, look for a plan in it, and split it if it is still open."""
        run, branch = self._run, self._current[node.number]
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
        del self._current[node.number]

    def _own_split(self, node: Node, solution: MasterSolution) -> Split:
        """The split of a user's rule, which may leave the choice to ours."""
        split = self._plug_ins.branch(node, solution)
        return split or self._brancher.choose(node, solution, self._solver.probe)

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
        run, bounds = self._run, [branch.node.bound for branch in self._current.values()]
        if ROOT in self._current:
            run.root_bound = self._current[ROOT].node.bound
        run.open_nodes = len(self._open) + len(bounds)
        run.raise_bound(min([self._open.bound, *bounds]))

    def _frontier(self) -> Frontier:
        nodes = [*self._open, *(branch.node for branch in self._current.values())]
        return Frontier(saved(nodes), {"pseudo_costs": self._brancher.pseudo_costs})


def _rank_by_bound(node: Node, _solution: MasterSolution | None) -> float:
    return node.bound
