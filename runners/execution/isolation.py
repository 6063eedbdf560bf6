"""Solving in a child process, so that a crash, a full memory or a hang ends one run only.

A child serves one run after another, because starting it and loading its kernels takes seconds.
"""

import math
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Self

from slaprp import Progress
from slaprp.core import processes

from ..tracking.record import Record
from .job import Job
from .perform import JOURNAL, salvage, save_unverified
from .resources import Usage, figures
from .solving_process import ClockState, Failure, Ready, serve
from .verifying import VERIFYING

# A child that holds more memory between runs is replaced, which takes seconds. Otherwise that
# memory would count for the next run's peak, and against its limit.
MAX_IDLE_MEGABYTES, MAX_IDLE_SHARE_OF_LIMIT = 500, 0.75
POLL_SECONDS = 0.05  # shorter catches a run sooner above its memory limit, and costs more CPU time
SECONDS_TO_STOP = 5  # after Ctrl-C, for a run to save its plan before it is killed
SECONDS_TO_SAVE_TREE = 25  # likewise with a tree; SLURM kills a job 30 s after its SIGTERM
SECONDS_OFF_THE_CLOCK = 1800  # for loading, one compilation or saving; beyond that, a run hangs


class Supervisor:
    """Has jobs solved in child processes, and kills a run that passes a limit.

    One child serves the built-in solvers, and another forks for each run of a user's code. The
    first must not fork, as a copy would lack the threads of the libraries that it has used.
    """

    def __init__(self) -> None:
        self._children: dict[bool, processes.Child] = {}  # by whether they serve users' code

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._children:
            self._children.popitem()[1].kill()

    def solve(
        self,
        job: Job,
        unless_done: bool,
        progress: Callable[[Progress], None] | None = None,
        stopping: Callable[[], bool] = lambda: False,
        tell: Callable[[str], object] = lambda activity: None,
    ) -> Record:
        """Solve a job and return its record, which is in the outbox by then. `unless_done` is as
        for `perform`, and the run is interrupted as soon as `stopping` returns True. `tell` is
        as for a `Meter`."""
        started, child = time.time(), self._child_for(job)
        _remove_journal(job)  # of an earlier run in the same folder
        monitor = _Monitor(job, child, stopping)
        child.send((job.config, unless_done, progress is not None))
        outcome = monitor.wait_for_outcome(progress, tell)
        if isinstance(outcome, Failure) and monitor.activity.startswith(VERIFYING):
            outcome = save_unverified(job, outcome.reason, started, unless_done)
        elif isinstance(outcome, Failure):
            measures = {"seconds": monitor.seconds, **(outcome.figures or monitor.figures)}
            outcome = salvage(job, outcome.status, outcome.reason, started, unless_done, **measures)
        _remove_journal(job)
        return outcome

    def _child_for(self, job: Job) -> processes.Child:
        is_users = bool(job.own or job.plug_ins)
        allowed = min(MAX_IDLE_MEGABYTES, MAX_IDLE_SHARE_OF_LIMIT * (job.memory_limit or math.inf))
        if child := self._children.get(is_users):
            # On Windows, the interpreter may be a child of the process that was started.
            usage = Usage(child.pid, with_children=not processes.HAS_GROUPS)
            usage.sample()
            if child.wait(0) is None and usage.megabytes <= allowed:
                return child
            child.kill()
        self._children[is_users] = processes.spawn(serve)
        return self._children[is_users]


def _remove_journal(job: Job) -> None:
    with suppress(OSError):
        (job.output_dir / JOURNAL).unlink()


class _Monitor:
    """Follows one run: its messages, its clock and its memory."""

    def __init__(self, job: Job, child: processes.Child, stopping: Callable[[], bool]) -> None:
        self._job, self._child, self._stopping = job, child, stopping
        self._usage = Usage(child.pid, with_children=False)
        self._clock: ClockState | None = None  # None until the run begins
        self._clock_received_at = self._sampled_at = time.monotonic()
        self._kill_at = math.inf  # finite once the run has been asked to stop
        self._cpu_seconds = 0.0
        self._seconds_left = job.seconds_left  # read now, as the run may replace the earlier tree
        self.activity = ""  # what the run does off its clock
        self._told_at = time.monotonic()

    @property
    def seconds(self) -> float:
        """The time on the run's clock."""
        if self._clock is None:
            return 0.0
        since = time.monotonic() - self._clock_received_at
        return self._clock.seconds + self._clock.is_running * since

    @property
    def figures(self) -> dict[str, float]:
        return figures(self._cpu_seconds, self._usage.peak_megabytes) if self._clock else {}

    def wait_for_outcome(
        self, progress: Callable[[Progress], None] | None, tell: Callable[[str], object]
    ) -> Record | Failure:
        outcome: Record | Failure | None = None
        while True:
            match message := self._receive():
                case Ready() | processes.ChildEndedError():
                    return outcome or self._cause_of_death(message.exit_code)
                case Record() | Failure():
                    outcome = message
                case Exception():  # raised in the child, but outside the run
                    outcome = outcome or Failure("crashed", f"{type(message).__name__}: {message}")
                case Progress() if progress:
                    progress(message)
                case ClockState():
                    self._update_clock(message)
                case str():
                    self.activity, self._told_at = message, time.monotonic()
                    tell(message)
            if failure := self._passed_limit():
                self._child.kill()
                return outcome or failure

    def _receive(self) -> Any:
        try:
            if self._stopping():
                self._ask_to_stop()
            return self._child.receive(POLL_SECONDS)
        except processes.ChildEndedError as error:
            return error
        except KeyboardInterrupt:
            self._ask_to_stop()
            return None

    def _ask_to_stop(self) -> None:
        if self._kill_at == math.inf:
            seconds = SECONDS_TO_SAVE_TREE if self._job.files.has_tree else SECONDS_TO_STOP
            self._kill_at = time.monotonic() + seconds
            self._child.interrupt()

    def _update_clock(self, clock: ClockState) -> None:
        if self._clock is None:  # the run begins, perhaps in a forked copy
            self._usage = Usage(clock.pid, with_children=self._job.starts_processes)
            self._sampled_at = -math.inf
        self._clock, self._clock_received_at = clock, time.monotonic()

    def _sample(self) -> None:
        self._usage.sample()
        self._sampled_at = time.monotonic()
        if self._clock and self._clock.is_running:
            in_run = self._usage.own_cpu_seconds - self._clock.other_cpu_seconds
            self._cpu_seconds = in_run + self._usage.children_cpu_seconds

    def _passed_limit(self) -> Failure | None:
        job, now = self._job, time.monotonic()
        if now >= self._sampled_at + POLL_SECONDS:
            self._sample()
        if job.memory_limit and (used := self._usage.megabytes) > job.memory_limit:
            reason = f"used {used:.0f} MB, with a limit of {job.memory_limit:g}"
            return Failure("out_of_memory", reason)
        if self._clock and self._clock.is_running:
            if self._seconds_left is not None and self.seconds > self._seconds_left + job.grace:
                return Failure("overrun", f"still running {job.grace:g} s after its time limit")
        elif now > max(self._clock_received_at, self._told_at) + SECONDS_OFF_THE_CLOCK:
            return Failure("overrun", f"loading or saving took over {SECONDS_OFF_THE_CLOCK} s")
        if now > self._kill_at:
            return Failure("cancelled", "killed, as it did not stop when asked")
        return None

    def _cause_of_death(self, exit_code: int) -> Failure:
        if self._kill_at < math.inf or exit_code == -signal.SIGINT:
            return Failure("cancelled", "stopped before it had a plan")
        if exit_code == processes.KILLED:
            reason = "killed by SIGKILL, which is how the system frees memory"
            return Failure("out_of_memory", reason)
        return Failure("crashed", processes.describe_exit(exit_code))
