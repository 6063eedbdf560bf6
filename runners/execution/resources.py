"""The CPU time and the peak memory of one run, in a process that may have done others."""

import os
import re
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

import psutil

from slaprp.core.clock import Clock

MEGABYTE = 2**20
COMPILING = "compiling or loading"
# The pause between samples starts short, to see brief child processes. It then doubles up to the
# longest, because each sample holds up the solver for some milliseconds.
SHORTEST_PAUSE, LONGEST_PAUSE = 0.01, 0.25


class Usage:
    """The memory and CPU time of a process, as far as `sample` saw them. They outlast it."""

    def __init__(self, pid: int, with_children: bool) -> None:
        self.pid, self._with_children = pid, with_children
        self.megabytes = self.peak_megabytes = self.own_cpu_seconds = 0.0
        self._cpu_by_child: dict[psutil.Process, float] = {}
        self._unrelated: set[psutil.Process] = set()

    @property
    def children_cpu_seconds(self) -> float:
        return sum(self._cpu_by_child.values())

    def leave_out_present_children(self) -> None:
        self._unrelated = self._children()

    def sample(self) -> None:
        with suppress(psutil.Error):
            process = psutil.Process(self.pid)
            parent_memory = process.memory_info()
            held, self.own_cpu_seconds = parent_memory.rss, sum(process.cpu_times()[:2])
            for child in self._children() - self._unrelated:
                with suppress(psutil.Error):
                    memory = child.memory_info()
                    # A child that is just starting shows its parent's memory.
                    if memory.vms != parent_memory.vms:
                        held += memory.rss
                    self._cpu_by_child[child] = sum(child.cpu_times()[:2])
            self.megabytes = held / MEGABYTE
            self.peak_megabytes = max(self.peak_megabytes, self.megabytes)

    def _children(self) -> set[psutil.Process]:
        if not self._with_children or _is_childless(self.pid):
            return set()
        return set(psutil.Process(self.pid).children(recursive=True))


def _is_childless(pid: int) -> bool:
    """Whether the system says so at once. psutil reads the entries of all processes to find a
    child, which would hold up the solver for milliseconds."""
    if pid == os.getpid() and hasattr(os, "waitid"):
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)  # reaps nothing
        except ChildProcessError:
            return True
    return False


class Meter(Clock):
    """Measures this process during `measuring`. Like any clock, it stops while kernels compile.

    `tell` is called with what the process does off the run's clock, and with "" when it solves.
    """

    def __init__(self, tell: Callable[[str], object] = lambda activity: None) -> None:
        super().__init__(limit=0)
        self.tell = tell
        self.figures: dict[str, float] = {}  # by their names in a record
        self.other_cpu_seconds = 0.0  # that this process has spent outside the run
        self._cpu_at_pause = 0.0

    @contextmanager
    def measuring(self, with_children: bool) -> Iterator[None]:
        """Looking for child processes takes time, so it is done only `with_children`."""
        usage = Usage(os.getpid(), with_children)
        usage.leave_out_present_children()
        earlier_peak, earlier_children = _reset_peak(), _ended_children_cpu()
        self._origin = time.perf_counter()
        self.resumed()
        try:
            with self.pausing_for_compiler(), _sampling(usage) if with_children else nullcontext():
                yield
        finally:
            self.paused()
            usage.sample()
            # The system counts the children that were waited for, and the samples the others.
            children = max(_ended_children_cpu() - earlier_children, usage.children_cpu_seconds)
            in_run = self._cpu_at_pause - self.other_cpu_seconds
            peak = _peak() if _peak() > earlier_peak else 0.0
            self.figures = figures(in_run + children, max(peak, usage.peak_megabytes))

    def paused(self) -> None:
        self._cpu_at_pause = time.process_time()
        self.tell(COMPILING)

    def resumed(self) -> None:
        self.other_cpu_seconds += time.process_time() - self._cpu_at_pause
        self.tell("")


@contextmanager
def _sampling(usage: Usage) -> Iterator[None]:
    """Within the block, a thread samples `usage`."""

    def keep_sampling() -> None:
        pause = SHORTEST_PAUSE
        while not ended.wait(pause):
            usage.sample()
            pause = min(2 * pause, LONGEST_PAUSE)

    ended, thread = threading.Event(), threading.Thread(target=keep_sampling, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


def figures(cpu_seconds: float, peak_megabytes: float) -> dict[str, float]:
    return {
        "cpu_seconds": round(max(0.0, cpu_seconds), 3),
        "peak_megabytes": round(peak_megabytes, 1),
    }


def _reset_peak() -> float:
    """Linux can forget the process's peak memory. Returns the peak that remains."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")
    return _peak()


def _peak() -> float:
    with suppress(OSError):
        if line := re.search(rb"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_bytes()):
            return int(line[1]) * 1024 / MEGABYTE
    with suppress(ImportError):
        import resource

        unit = 1 if sys.platform == "darwin" else 1024
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / MEGABYTE
    return getattr(psutil.Process().memory_info(), "peak_wset", 0) / MEGABYTE  # Windows


def _ended_children_cpu() -> float:
    times = os.times()
    return times.children_user + times.children_system
