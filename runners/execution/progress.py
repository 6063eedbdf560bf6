"""What the terminal shows of one run."""

import math
import shlex
import threading
import time
from contextlib import suppress
from typing import Self

import slaprp
from slaprp import Progress
from slaprp.errors import counted
from slaprp.result import format_number

from ..tracking.store import RESULT_FILE
from .job import Job
from .pieces import TREE

ROW = "{:>9} {:>9} {:>12} {:>12} {:>8} {:>9} {:>6}"
SHORTEST_PAUSE, LONGEST_PAUSE = 0.25, 3.0  # seconds between rows, with and without an improvement


class RunDisplay:
    """A row soon after each improvement. Within a `with` block, a thread also prints a line every
    few seconds in which the solver has said nothing, as in one long LP or while compiling."""

    def __init__(self) -> None:
        self._shown = Progress(-math.inf, 0, None, None)
        self._latest = Progress(0.0, 0, None, None)
        self._activity = "starting"  # what is done off the run's clock; empty while it solves
        self._seconds = 0.0  # on the run's clock, as of `_seconds_at`
        self._seconds_at = self._printed_at = self._activity_since = time.monotonic()
        self._lock, self._ended = threading.RLock(), threading.Event()
        self._thread = threading.Thread(target=self._break_silences, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        self._thread.join()

    def __call__(self, now: Progress) -> None:
        with self._lock:
            self._latest, self._seconds, self._seconds_at = now, now.seconds, time.monotonic()
            improved = (now.objective, now.bound) != (self._shown.objective, self._shown.bound)
            if improved and now.seconds >= self._shown.seconds + SHORTEST_PAUSE:
                self._print_row(now)

    def tell(self, activity: str) -> None:
        """Hear what the run does off its clock, or "" when it solves again."""
        with self._lock:
            if not self._activity:
                self._seconds = self._clock_seconds
            if activity.partition(":")[0] != self._activity.partition(":")[0]:  # not just its share
                self._activity_since = time.monotonic()
            self._activity, self._seconds_at = activity, time.monotonic()

    def print_banner(self, job: Job) -> None:
        instance, limit = job.instance, format_number(job.time_limit, "{:g} s")
        lines = [
            f"{instance.name}: {instance.layout.size} locations, {len(instance.skus)} SKUs "
            f"({len(instance.fixed)} fixed), {len(instance.orders)} orders",
            f"{job.method}, {job.policy} routing, time limit {limit}. "
            "Code that is used for the first time is compiled, off the clock.",
        ]
        if earlier := job.files.earlier:
            self._seconds, nodes = job.files.extent.seconds, job.files.extent.nodes
            self._latest = Progress(self._seconds, nodes, None, None)
            lines.append(
                f"Continuing {earlier.folder} after {self._seconds:.2f} s and "
                f"{counted(nodes, 'node')}, which count towards the limit and the figures."
            )
        headings = "seconds", "nodes", "best plan", "bound", "gap", "open", "depth"
        self._print("\n".join([*lines, "", ROW.format(*headings)]))

    def print_result(self, job: Job, with_row: bool = True) -> None:
        """Show the result that the run has saved, and how to go on from it."""
        result, folder = slaprp.read_result(job.output_dir / RESULT_FILE), job.output_dir
        if with_row:
            is_closed = result.status == "optimal" and self._latest.open_nodes is not None
            open_nodes = 0 if is_closed else self._latest.open_nodes
            self._print_row(result.history[-1].in_tree(open_nodes, self._latest.depth))
        self._print(f"\n{result.summary()}\n\nSaved in {folder}")
        is_stopped = result.status not in ("optimal", "feasible")
        if job.files.has_tree and is_stopped and (folder / TREE).exists():
            self._print(f"To continue the search: slaprp run {shlex.quote(f'resume={folder}')}")

    @property
    def _clock_seconds(self) -> float:
        return self._seconds + time.monotonic() - self._seconds_at

    def _break_silences(self) -> None:
        with suppress(OSError):  # the reader has left, which the main thread will find too
            while not self._ended.wait(SHORTEST_PAUSE):
                with self._lock:
                    if time.monotonic() >= self._printed_at + LONGEST_PAUSE:
                        self._print_state()

    def _print_state(self) -> None:
        if self._activity:
            self._print(
                f"{'':>9} ({self._activity}, {time.monotonic() - self._activity_since:.0f} s)"
            )
        else:
            now = self._latest._replace(seconds=self._clock_seconds)
            self._print_row(now.in_tree(self._latest.open_nodes, self._latest.depth))

    def _print_row(self, now: Progress) -> None:
        """Print a row, unless the same figures have just been shown."""
        values = (
            format_number(now.objective, "{:.8g}"),
            format_number(now.bound, "{:.8g}"),
            format_number(now.gap, "{:.2f}%"),
            format_number(now.open_nodes, "{}"),
            format_number(now.depth, "{}"),
        )
        if now[1:] != self._shown[1:] or now.seconds >= self._shown.seconds + 1:
            self._print(ROW.format(f"{now.seconds:.2f}", now.nodes, *values))
        self._shown = now

    def _print(self, text: str) -> None:
        print(text, flush=True)
        self._printed_at = time.monotonic()
