"""Keeps the progress going while one call of a kernel takes seconds."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from slaprp.kernels.intrinsics import is_expired
from slaprp.solvers.run import SolverRun

BEAT_SECONDS = 1.0


@contextmanager
def reporting_from_kernels(run: SolverRun) -> Iterator[None]:
    """Within the block, a kernel that looks at the clock also reports progress now and then. Only
    the calling thread does, so a user's `progress` never runs in another thread or process."""
    expired, caller = is_expired.get(), (os.getpid(), threading.get_ident())
    due = time.monotonic() + BEAT_SECONDS

    def report_and_look() -> bool:
        nonlocal due
        if (now := time.monotonic()) >= due and (os.getpid(), threading.get_ident()) == caller:
            due = now + BEAT_SECONDS
            run.report_if_due()
        return expired()

    token = is_expired.set(report_and_look)
    try:
        yield
    finally:
        is_expired.reset(token)
