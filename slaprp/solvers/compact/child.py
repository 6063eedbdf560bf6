"""Work in a child process, which can be ended at any moment.

SCIP and Clarabel look at the clock rarely or never while they presolve, factorise or free a large
model, and may abort when an allocation fails. Ending their process keeps the limits on time and
memory, and answers Ctrl-C, whatever they are doing. The child is forked, which takes milliseconds
where a new interpreter would take a second of the time limit.
"""

import gc
import os
import signal
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, NoReturn

import psutil

from slaprp.core.clock import OutOfTime
from slaprp.solvers.run import SolverRun

POLL_SECONDS = 0.02  # between looks at the clock and the memory; each takes a little of a core

Send = Callable[[Any], object]
Work = Callable[[Send], None]
Receive = Callable[[Any], bool]


class Activity(NamedTuple):
    """A message that names what the time is spent on from now."""

    name: str


def run_in_child(work: Work, receive: Receive, run: SolverRun, max_megabytes: float) -> None:
    """Pass what `work` sends to `receive`, until that answers that it has all it needs.

    `work` sees a copy of this process, and its time counts as `building` until it sends an
    `Activity`. It must not call a kernel, whose compilation would not stop the parent's clock. On a
    system that cannot fork it runs in this process, where only its own checks keep the limits.

    Raises:
        OutOfTime: The clock has expired.
        MemoryError: The work needs more than `max_megabytes`, or than the system has.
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
        if (forked := _fork(work)) is None:
            work(deliver)
            return
        pipe, child = forked
        try:
            _follow(pipe, child, deliver, run, max_megabytes)
        finally:
            with suppress(psutil.NoSuchProcess):
                child.kill()
            child.wait()
            pipe.close()


def deadline_check(run: SolverRun) -> Callable[[], None]:
    """`search.tick` for the work, which must leave the reports of progress to the parent."""

    def check() -> None:
        if run.clock.expired:
            raise OutOfTime

    return check


def _fork(work: Work) -> tuple[Connection, psutil.Process] | None:
    """None where the system cannot fork, or refuses to."""
    if not hasattr(os, "fork"):
        return None
    ours, theirs = Pipe()
    with theirs, warnings.catch_warnings():
        # The warning is about locks that other threads hold, and the work takes none of them.
        warnings.filterwarnings("ignore", ".*multi-threaded", DeprecationWarning)
        try:
            pid = os.fork()
        except OSError:
            ours.close()
            return None
        if pid == 0:
            ours.close()
            _serve(work, theirs)
    return ours, psutil.Process(pid)


def _serve(work: Work, pipe: Connection) -> NoReturn:
    def end_with_parent() -> None:
        pipe.poll(None)  # the parent sends nothing, so this returns when its end is closed
        os._exit(0)

    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        gc.disable()  # it would copy the parent's pages, and finalise the parent's garbage
        with suppress(RuntimeError):  # with no memory left for a thread, the work will soon end
            threading.Thread(target=end_with_parent, daemon=True).start()
        work(pipe.send)
    except Exception as error:
        error.add_note(traceback.format_exc())
        pipe.send(error)
    finally:
        os._exit(0)


def _follow(
    pipe: Connection, child: psutil.Process, receive: Receive, run: SolverRun, max_megabytes: float
) -> None:
    inherited, next_look = _megabytes(psutil.Process()), time.monotonic() + POLL_SECONDS
    while True:
        if pipe.poll(POLL_SECONDS):
            try:
                message = pipe.recv()
            except (EOFError, OSError):
                raise _cause_of_death(child.wait()) from None
            if isinstance(message, Exception):
                raise message
            if receive(message):
                return
        run.tick()
        if time.monotonic() >= next_look:
            next_look = time.monotonic() + POLL_SECONDS
            with suppress(psutil.NoSuchProcess):
                if _megabytes(child) - inherited > max_megabytes:
                    raise MemoryError(f"the model needs more than max_megabytes={max_megabytes:g}")


def _megabytes(process: psutil.Process) -> float:
    """Without the pages of libraries, which a child does not inherit until it reads them."""
    memory = process.memory_info()
    return (memory.rss - getattr(memory, "shared", 0)) / 1e6


def _cause_of_death(code: int | None) -> Exception:
    import resource  # only systems that fork have it

    # The system frees memory by SIGKILL, Rust aborts when it gets none, and C may crash.
    limited = resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY
    if limited or code in (-signal.SIGKILL, -signal.SIGABRT):
        return MemoryError(f"the solver's process ended with the code {code}")
    return RuntimeError(f"the solver's process ended with the code {code}")
