"""Waiting for a sweep's workers on SLURM, and cancelling those that are no longer needed.

submitit's own waiting does not suffice. It learns of a killed worker only from `sacct`, which not
every cluster has, and it takes a requeued worker for finished. So `squeue` is asked first.
"""

import time
from collections.abc import Callable, Sequence
from typing import Any

from slaprp.core.processes import output_of

from ..tracking.errors import warn
from .job_queue import JobQueue

# Questions to SLURM get rarer as a sweep goes on, since all users share its controller.
SHORTEST_PAUSE, LONGEST_PAUSE, PAUSE_SHARE = 1.0, 30, 0.1
SECONDS_TO_END = 60  # for workers to log their last runs, before they are cancelled
# With its heading, an empty list can be told from a failure. A list by job id would fail as soon as
# SLURM has forgotten the job.
SQUEUE = ("squeue", "--me", "--all", "--array", "--states=all", "--format=%i %T")
ENDED = {
    *("COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "OUT_OF_MEMORY"),
    *("NODE_FAIL", "BOOT_FAIL", "PREEMPTED", "DEADLINE"),
}


def wait(jobs: Sequence[Any], queue: JobQueue, meanwhile: Callable[[], None]) -> None:
    """Return when submitit's jobs, one for each worker, have ended. `meanwhile` is called often."""
    array = _Array(jobs)
    start = busy_at = next_question = time.monotonic()
    while True:
        meanwhile()
        now, is_over = time.monotonic(), queue.is_stopping() or queue.is_done()
        if not is_over:
            busy_at = now
        if is_over or now >= next_question:
            next_question = now + min(LONGEST_PAUSE, PAUSE_SHARE * (now - start))
            array.update()
            pending = [number for number, state in array.states.items() if state == "PENDING"]
            array.cancel([number for number in pending if not queue.has_work_for(number)])
        if now > busy_at + SECONDS_TO_END:
            array.cancel(list(array.states))
        if not array.states:
            return
        time.sleep(SHORTEST_PAUSE)


class _Array:
    """The SLURM jobs of a sweep. `states` has those that have not ended, by worker number."""

    def __init__(self, jobs: Sequence[Any]) -> None:
        self._jobs, self._was_listed, self._has_warned = jobs, False, False
        self.states = dict.fromkeys(range(len(jobs)), "PENDING")

    def update(self) -> None:
        lines = output_of(SQUEUE).decode(errors="replace").splitlines()
        listed = {words[0]: words[-1] for words in map(str.split, lines) if words}
        self._was_listed |= any(job.job_id in listed for job in self._jobs)
        jobs = {number: self._jobs[number] for number in self.states}
        if listed and self._was_listed:
            states = {number: listed.get(job.job_id, "COMPLETED") for number, job in jobs.items()}
            self.states = {number: state for number, state in states.items() if state not in ENDED}
        elif self._was_listed:  # the controller is away, and any worker may have started since
            self.states = dict.fromkeys(self.states, "UNKNOWN")
        else:
            if not self._has_warned:
                warn("squeue does not list the workers, so only sacct can tell if one is killed")
                self._has_warned = True
            self.states = {
                number: "RUNNING" if job.paths.stdout.exists() else "PENDING"
                for number, job in jobs.items()
                if not job.done()
            }

    def cancel(self, numbers: list[int]) -> None:
        if numbers:
            output_of(["scancel", *(self._jobs[number].job_id for number in numbers)])
        for number in numbers:
            del self.states[number]
