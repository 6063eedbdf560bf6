"""What the terminal shows of a sweep."""

import math
import threading
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from slaprp.errors import counted

from ..execution.job import Job
from ..tracking.record import UNCHECKED, VERIFIED, WEAKER
from .job_queue import JobQueue, Outcome

POLL_SECONDS = 0.25  # between readings of the queue; shorter moves the bar sooner
SECONDS_BETWEEN_LINES = 10  # where there is no terminal to draw a bar on; shorter fills a log
MAX_LISTED = 20  # failed runs in the summary; the store has all


def duration(seconds: float) -> str:
    return str(timedelta(seconds=math.ceil(seconds))) if seconds < 1e12 else "unlimited"


def longest_duration(jobs: Sequence[Job], workers: int) -> float:
    """The time that the runs take if each goes to its limit."""
    busy_until = [0.0] * workers
    for job in jobs:
        first = busy_until.index(min(busy_until))
        busy_until[first] += math.inf if job.seconds_left is None else job.seconds_left
    return max(busy_until)


def tally(outcomes: list[Outcome]) -> str:
    counts = Counter(map(_status, outcomes))
    return ", ".join(f"{count} {status}" for status, count in counts.most_common())


def _status(outcome: Outcome) -> str:
    word = VERIFIED if outcome.verification == VERIFIED else "claimed" if outcome.is_claim else ""
    if not word or outcome.failed:
        return outcome.status
    is_proof = outcome.status == "optimal"
    return f"{word} optimal" if is_proof else f"{outcome.status} with a {word} bound"


@contextmanager
def following(queue: JobQueue, total: int) -> Iterator[None]:
    """Show the queue's progress, whichever processes do the work."""
    console, ended, start = Console(), threading.Event(), time.monotonic()
    columns = BarColumn(), TextColumn("{task.description}", markup=False)
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)

    def follow() -> None:
        task, printed, runs = bar.add_task("", total=total), start, counted(total, "run")
        while not ended.wait(POLL_SECONDS):
            done, now = queue.outcomes(), time.monotonic()
            left = duration((now - start) / len(done) * (total - len(done))) if done else "?"
            line = f"{len(done):,}/{runs}, {left} left ({tally(done) or 'starting'})"
            bar.update(task, completed=len(done), description=line)
            if not console.is_terminal and now > printed + SECONDS_BETWEEN_LINES:
                print(line, flush=True)
                printed = now

    follower = threading.Thread(target=follow, daemon=True)
    with bar:
        follower.start()
        try:
            yield
        finally:
            ended.set()
            follower.join()


def summary(outcomes: list[Outcome], total: int, seconds: float) -> str:
    done = f"{len(outcomes):,} of {counted(total, 'run')}"
    lines = [f"{done} in {duration(seconds)}: {tally(outcomes) or 'none'}"]
    listed = [o for o in outcomes if o.failed]
    listed += [
        o for o in outcomes if o.status in ("late", "unsupported") or o.verification == WEAKER
    ]
    lines += [f"  {o.status}: {o.name}: {o.reason}" for o in listed[:MAX_LISTED]]
    if (unlisted := len(listed) - MAX_LISTED) > 0:
        lines.append(f"  and {unlisted} more; the `reason` tag in the store says why")
    if unchecked := sum(o.verification == UNCHECKED and not o.failed for o in outcomes):
        lines.append(f"Not verified: {counted(unchecked, 'proof')}.")
    if any(outcome.is_claim for outcome in outcomes):
        lines.append("A bound from outside code is its author's claim, which slaprp cannot check.")
    return "\n".join(lines)
