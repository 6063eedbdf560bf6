"""The threads beside the first. Only the first thread touches the tree and the run; it hands copies
of nodes to the others through one queue, and gets them back solved through another."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from queue import Empty, SimpleQueue
from typing import NamedTuple

from slaprp.core.threads import Threads
from slaprp.solvers.bcp.branching import Split
from slaprp.solvers.bcp.node import Node
from slaprp.solvers.bcp.node_solver import NodeSolver
from slaprp.solvers.bcp.rows import MasterSolution
from slaprp.solvers.run import SolverRun

WAIT_SECONDS = 0.1  # for another thread's node, between two looks at the clock


class Solved(NamedTuple):
    node: Node
    solution: MasterSolution | None
    split: Split | None  # by our branching rule, unless a user's comes first


class OtherThreads:
    """Each thread makes a `new_solver` on a run of its own, and calls `solve` with it.

    Attributes:
        count: The number of threads beside the first.
        busy: The number of nodes that they have been handed and have not given back.
    """

    def __init__(
        self,
        run: SolverRun,
        threads: Threads,
        new_solver: Callable[[SolverRun], NodeSolver],
        solve: Callable[[NodeSolver, Node], Solved],
    ) -> None:
        self._run, self._threads, self._new_solver, self._solve = run, threads, new_solver, solve
        self._waiting = SimpleQueue[Node | None]()
        self._done = SimpleQueue[tuple[Solved, int] | BaseException]()
        self.count, self.busy = threads.count - 1, 0

    def beside(self, search: Callable[[], None]) -> None:
        """Call `search` in the first thread, and keep the others at work until it ends."""

        def lead() -> None:
            try:
                search()
            finally:
                with suppress(Empty):
                    while True:
                        self._waiting.get_nowait()
                for _ in range(self.count):
                    self._waiting.put(None)

        self._threads.map(lambda task: task(), [lead, *[self._serve] * self.count])

    def hand_over(self, node: Node) -> None:
        self._waiting.put(replace(node, work=node.work.copy(), fixings=[]))
        self.busy += 1

    def solved(self, wait: bool) -> Iterator[Solved]:
        """The nodes that are done. What another thread has raised is raised here."""
        while self.busy:
            try:
                answer = self._done.get(wait, WAIT_SECONDS)
            except Empty:
                return
            if isinstance(answer, BaseException):
                raise answer
            solved, cuts = answer
            self.busy, self._run.cuts, wait = self.busy - 1, self._run.cuts + cuts, False
            yield solved

    def _serve(self) -> None:
        own, solver = SolverRun(self._run.problem, self._run.clock), None
        try:
            while node := self._waiting.get():
                own.solution, own.objective, own.cuts = self._run.solution, self._run.objective, 0
                solver = solver or self._new_solver(own)
                self._done.put((self._solve(solver, node), own.cuts))
        except BaseException as error:
            self._done.put(error)
