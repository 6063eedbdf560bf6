"""The CPU time and the peak memory of one run, in a process that may have done others."""

import os
import re
import resource
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from slaprp.core.clock import Clock

MEGABYTE = 2**20
# The pause between samples of child processes starts short, to see brief ones, and then doubles up
# to the longest, as a sample takes the interpreter from the solver for some milliseconds.
SHORTEST_PAUSE, LONGEST_PAUSE = 0.01, 0.25


class Samples:
    """What a process has used, as far as it was seen. The figures outlast the process."""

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

    def take(self) -> None:
        with suppress(psutil.Error):
            process = psutil.Process(self.pid)
            own, self.own_cpu_seconds = process.memory_info(), sum(process.cpu_times()[:2])
            held = own.rss
            for child in self._children() - self._unrelated:
                with suppress(psutil.Error):
                    memory = child.memory_info()
                    if memory.vms != own.vms:  # or it is just starting, and shows its parent's
                        held += memory.rss
                    self._cpu_by_child[child] = sum(child.cpu_times()[:2])
            self.megabytes = held / MEGABYTE
            self.peak_megabytes = max(self.peak_megabytes, self.megabytes)

    def _children(self) -> set[psutil.Process]:
        found = psutil.Process(self.pid).children(recursive=True) if self._with_children else ()
        return set(found)


class Meter(Clock):
    """Measures this process during `measuring`. Like any clock, it stops while kernels compile."""

    def __init__(self) -> None:
        super().__init__(limit=0)
        self.figures: dict[str, float] = {}  # by their names in a record
        self.other_cpu_seconds = 0.0  # of this process, and not of the run
        self._cpu_at_pause = 0.0

    @contextmanager
    def measuring(self, with_children: bool) -> Iterator[None]:
        """Only some solvers start processes, and looking for them takes time."""
        samples = Samples(os.getpid(), with_children)
        samples.leave_out_present_children()
        earlier_peak, earlier_children = _reset_peak(), _ended_children_cpu()
        self._origin = time.perf_counter()
        self.resumed()
        try:
            with (
                self.pausing_for_compiler(),
                self._sampling(samples, with_children),
            ):
                yield
        finally:
            self.paused()
            samples.take()
            # The system counts the children that were waited for, and the samples the others.
            children = max(_ended_children_cpu() - earlier_children, samples.children_cpu_seconds)
            own = self._cpu_at_pause - self.other_cpu_seconds
            peak = _peak() if _peak() > earlier_peak else 0.0
            self.figures = figures(own + children, max(peak, samples.peak_megabytes))

    def paused(self) -> None:
        self._cpu_at_pause = time.process_time()

    def resumed(self) -> None:
        self.other_cpu_seconds += time.process_time() - self._cpu_at_pause

    @contextmanager
    def _sampling(self, samples: Samples, is_needed: bool) -> Iterator[None]:
        if not is_needed:
            yield
            return

        def sample() -> None:
            pause = SHORTEST_PAUSE
            while not ended.wait(pause):
                samples.take()
                pause = min(2 * pause, LONGEST_PAUSE)

        ended, thread = threading.Event(), threading.Thread(target=sample, daemon=True)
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
        if found := re.search(rb"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_bytes()):
            return int(found[1]) * 1024 / MEGABYTE
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / MEGABYTE


def _ended_children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
