"""The child process in which a `Supervisor` has its jobs solved, and the messages that it sends.

A built-in solver runs in this process itself. A user's solver or plug-in runs in a forked copy,
which has loaded slaprp but none of the user's code. So each such run starts clean, and quickly.
"""

import ctypes
import gc
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial
from importlib import import_module
from multiprocessing.connection import Connection
from typing import NamedTuple

import numpy as np
import psutil

from slaprp import InputError, UnsupportedError
from slaprp.core import processes
from slaprp.solvers.outside import ProgramCrashError, prepared

from ..tracking.record import Record
from . import provenance
from .batching_job import job_for
from .job import Job
from .perform import TRACEBACK, perform
from .resources import MEGABYTE, Meter
from .signals import on_signals

# If a run leaves this much more memory in use, the memory is released, which takes some 50 ms.
LEFTOVER_MEGABYTES = 20
# Libraries that are slow to import, and known to work in a forked copy. Others may start threads,
# which a copy lacks.
PRELOADED = ("numpy", "scipy", "pandas", "highspy", "pyscipopt")
FOR_DRAWING = ("PIL.ImageDraw", "PIL.ImageFont", "PIL.PngImagePlugin")


class ClockState(NamedTuple):
    """Sent when a run begins, and whenever its clock starts or stops, as around a compilation."""

    pid: int  # of the process that solves
    seconds: float  # on the run's clock
    is_running: bool
    other_cpu_seconds: float  # that the process has spent outside the run


class Failure(NamedTuple):
    """A run without a result."""

    status: str
    reason: str
    figures: dict[str, float] | None = None  # the CPU time and the peak memory


class Ready(NamedTuple):
    """The last message of a run, after which the process can take another job."""

    exit_code: int = 0  # of the copy that was forked for the run


class ReportingMeter(Meter):
    """A meter that tells the supervisor when the run's clock stops and starts, and why."""

    def __init__(self, supervisor: Connection) -> None:
        super().__init__(tell=self._send)
        self._supervisor, self._pid = supervisor, os.getpid()

    def paused(self) -> None:
        super().paused()
        self._report(is_running=False)

    def resumed(self) -> None:
        super().resumed()
        self._report(is_running=True)

    def _report(self, is_running: bool) -> None:
        self._send(ClockState(self._pid, self.seconds, is_running, self.other_cpu_seconds))

    def _send(self, message: ClockState | str) -> None:
        if os.getpid() == self._pid:  # and not a process that a user's solver has forked
            self._supervisor.send(message)


def serve(supervisor: Connection) -> None:
    """Solve the jobs that the supervisor sends, one after another."""
    with suppress(EOFError, OSError):
        while True:
            config, unless_done, with_progress = supervisor.recv()
            job = job_for(config)
            solve = partial(_solve, supervisor, job, unless_done, with_progress)
            # A scheduler signals all of a job's processes. A search that can be saved waits for
            # the supervisor to pass the signal on as Ctrl-C, so that it is asked only once.
            with on_signals(lambda _: None) if job.files.has_tree else nullcontext():
                if job.own or job.plug_ins:
                    _preload(job)
                    exit_code = _solve_in_copy(solve)
                else:
                    exit_code = _solve_here(solve)
            if exit_code is None:
                # Without a copy, the user's code is loaded here. The next run gets a new process.
                solve()
                processes.kill_descendants()
                return
            supervisor.send(Ready(exit_code))


def _solve(supervisor: Connection, job: Job, unless_done: bool, with_progress: bool) -> None:
    meter = ReportingMeter(supervisor)
    outcome: Record | Failure
    try:
        supervisor.send(ClockState(os.getpid(), 0.0, False, 0.0))
        job.check_solver()
        progress = supervisor.send if with_progress else None
        outcome = perform(job, unless_done, progress, meter, with_journal=job.own is not None)
    except BaseException as error:  # a user's solver may call sys.exit
        outcome = Failure(*_status_and_reason(error, job), meter.figures)
    _flush()
    supervisor.send(outcome)


def _solve_here(solve: Callable[[], None]) -> int:
    megabytes_before = _megabytes()
    solve()
    if _megabytes() > megabytes_before + LEFTOVER_MEGABYTES:
        _release_memory()
    return 0


def _solve_in_copy(solve: Callable[[], None]) -> int | None:
    """The copy's exit code, or None if there can be no copy. What it leaves running is killed."""

    def in_copy(_parent: Connection) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        gc.freeze()  # or a collection would copy every page of the parent's, on the run's clock
        np.random.seed()  # or every run would draw the same unseeded numbers
        solve()

    _flush()
    with processes.on_ctrl_c(lambda: None):  # Ctrl-C is meant for the copy
        if not (copy := processes.fork(in_copy)):
            return None
        with copy:
            exit_code = copy.wait()
        processes.kill_descendants()
    return exit_code


def _preload(job: Job) -> None:
    """Load what each forked copy would otherwise load for itself."""
    provenance.commit(), provenance.machine(), provenance.versions()
    for name in FOR_DRAWING:
        import_module(name)
    with suppress(Exception):  # the run meets the same fault, and reports it
        prepared(job.instance, job.policy)
        for name in job.code.libraries if job.code else ():
            if name.partition(".")[0] in PRELOADED:
                with suppress(ImportError):  # a function's name, whose module is loaded by now
                    import_module(name)


def _status_and_reason(error: BaseException, job: Job) -> tuple[str, str]:
    match error:
        case ProgramCrashError():
            return "out_of_memory" if error.exit_code == processes.KILLED else "crashed", str(error)
        case UnsupportedError():
            return "unsupported", str(error)
        case InputError():
            return "bad_input", str(error)
        case MemoryError():
            return "out_of_memory", "an allocation failed"
        case KeyboardInterrupt():
            return "cancelled", "stopped by Ctrl-C"
    with suppress(OSError):
        (job.output_dir / TRACEBACK).write_text(traceback.format_exc(), encoding="utf-8")
    return "crashed", f"{type(error).__name__}: {error}"


def _flush() -> None:
    """A child process ends without flushing what it has printed."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()


def _megabytes() -> float:
    return psutil.Process().memory_info().rss / MEGABYTE


def _release_memory() -> None:
    """Return free memory to the system, so that it does not count for the next run."""
    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError):  # only glibc has this function
            ctypes.CDLL(None).malloc_trim(0)
