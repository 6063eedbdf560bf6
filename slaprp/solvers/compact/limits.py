"""Keeping the backends and Clarabel within the limits on time and memory, by a child process.

These libraries seldom look at the clock while they presolve, factorise or free a large model, and
may abort when an allocation fails. Killing their process keeps the limits, and answers Ctrl-C,
whatever they are doing.
"""

import gc
from collections.abc import Callable
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from slaprp.core import processes
from slaprp.core.clock import Clock, OutOfTime
from slaprp.instance import Instance
from slaprp.kernels.compiler_lock import off_the_clock
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

Send = Callable[[Any], object]
Task = Callable[[SolverRun, Send], None]


class Activity(NamedTuple):
    """A message that names what the time is spent on from now, for the result's `timings`."""

    name: str


def within_limits(
    task: Task, receive: Callable[[Any], bool], run: SolverRun, max_megabytes: float
) -> None:
    """Do `task` in a child process, and pass its messages to `receive` until that returns True.

    The task must be picklable. It may use the run's problem, clock and seed, but must not call a
    kernel, whose compilation would not stop the parent's clock. Its time counts as `building` until
    it sends an `Activity`.

    Raises:
        OutOfTime: The clock has expired.
        MemoryError: The task needs more than `max_megabytes`, or more than the system has.
    """
    run.tick()
    with ExitStack() as timing:

        def deliver(message: Any) -> bool:
            if not isinstance(message, Activity):
                return receive(message)
            timing.close()
            timing.enter_context(run.timed(message.name))
            return False

        deliver(Activity("building"))
        try:
            if not (child := processes.fork(_in_copy, task, run) or _spawn(task, run)):
                task(run, deliver)  # no process can start, so only the library's own limits apply
                return
            with child:
                any(map(deliver, child.messages(run.tick, max_megabytes)))
        except processes.ChildEndedError as error:
            kind = MemoryError if processes.ran_out_of_memory(error.exit_code) else RuntimeError
            raise kind(f"the solver's process ended with the code {error.exit_code}") from None


def _in_copy(parent: Connection, task: Task, run: SolverRun) -> None:
    gc.disable()  # a collection would copy the parent's pages, and finalise the parent's garbage
    task(run, parent.send)


def _spawn(task: Task, run: SolverRun) -> processes.Child | None:
    """Starting an interpreter is not solving, so it counts against neither limit."""

    def tick() -> None:
        if run.clock.interrupted:
            raise OutOfTime

    arguments = task, run.problem.instance, run.problem.policy, run.clock.remaining, run.seed
    with off_the_clock(), suppress(OSError), ExitStack() as on_failure:
        child = on_failure.enter_context(processes.spawn(_in_new_interpreter, *arguments))
        next(child.messages(tick))
        child.base_megabytes = child.megabytes()
        on_failure.pop_all()
        return child
    return None


def _in_new_interpreter(
    parent: Connection, task: Task, instance: Instance, policy: str, seconds: float, seed: int
) -> None:
    problem = Problem(instance, policy)  # made again, as it holds the addresses of kernels
    problem.constant  # noqa: B018 - loads the one kernel that a formulation needs
    parent.send("started")
    task(SolverRun(problem, Clock(seconds), seed), parent.send)
