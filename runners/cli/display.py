"""What the terminal shows of one run."""

import math

from slaprp import Progress
from slaprp.result import format_number

from ..execution.job import Job

ROW = "{:>9} {:>9} {:>12} {:>12} {:>8}"


class RunDisplay:
    """A banner, then a row soon after each improvement and every few seconds otherwise."""

    def __init__(self, job: Job) -> None:
        instance, limit = job.instance, format_number(job.time_limit, "{:g} s")
        print(
            f"{instance.name}: {instance.layout.size} locations, {len(instance.skus)} SKUs "
            f"({len(instance.fixed)} fixed), {len(instance.orders)} orders\n"
            f"{job.method}, {job.policy} routing, time limit {limit}. "
            "Code that is used for the first time is compiled, off the clock.\n",
            ROW.format("seconds", "nodes", "best plan", "bound", "gap"),
            sep="\n",
            flush=True,
        )
        self._shown = Progress(-math.inf, 0, None, None)

    def __call__(self, now: Progress) -> None:
        improved = (now.objective, now.bound) != (self._shown.objective, self._shown.bound)
        if now.seconds >= self._shown.seconds + (0.25 if improved else 5):
            self.print_row(now)

    def print_row(self, now: Progress) -> None:
        """Print a row, unless the same figures have just been shown."""
        values = (
            format_number(now.objective, "{:.8g}"),
            format_number(now.bound, "{:.8g}"),
            format_number(now.gap, "{:.2f}%"),
        )
        if now[1:] != self._shown[1:] or now.seconds >= self._shown.seconds + 1:
            print(ROW.format(f"{now.seconds:.2f}", now.nodes, *values), flush=True)
        self._shown = now
