"""What a launcher starts: a worker that takes runs from the queue until there are none."""

import dataclasses
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from multiprocessing.connection import Connection

from slaprp.core.processes import on_ctrl_c

from ..execution.batching_job import job_for
from ..execution.isolation import Supervisor
from ..execution.job import Job
from ..tracking import outbox
from ..tracking.record import Record
from .job_queue import JobQueue, Outcome

SECONDS_FOR_SIGTERM = 1  # SLURM signals a job's processes one by one, perhaps the solver first


def take_jobs(queue: JobQueue, number: int) -> None:
    """Be the sweep's worker with this number. Ctrl-C stops all workers, and SIGTERM this one.
    A worker that stops logs its current run first, which takes a few seconds."""
    is_terminated = False
    # With `tasks_per_node`, submitit starts several processes under one number.
    rank = os.environ.get("SUBMITIT_LOCAL_GLOBALID") or os.environ.get("SLURM_PROCID", "0")
    worker = f"{number}.{rank}"

    def terminate() -> None:
        nonlocal is_terminated
        is_terminated = True

    def is_stopping() -> bool:
        return is_terminated or queue.is_stopping()

    with on_ctrl_c(queue.stop), on_sigterm(terminate), ExitStack() as stack:
        delivery = stack.enter_context(outbox.Delivery()) if queue.workers_log else None
        supervisor = stack.enter_context(Supervisor())
        for position, config in queue.take(worker, is_stopping):
            job = job_for(config)
            record = supervisor.solve(job, unless_done=not job.rerun, stopping=is_stopping)
            if record.status == "crashed" and "SIGTERM" in record.reason and not is_terminated:
                time.sleep(SECONDS_FOR_SIGTERM)
            if is_terminated and record.status in ("crashed", "cancelled"):
                record = _as_cancelled(job, record)
            if delivery:
                delivery.add(record.record)
            queue.finish(worker, position, Outcome.of(job.name, record))


def take_jobs_as_child(_parent: Connection, address: str, number: int) -> None:
    take_jobs(JobQueue.at(address), number)


def _as_cancelled(job: Job, record: Record) -> Record:
    """The signal that stops the worker has ended the solver too, through no fault of the solver."""
    record = dataclasses.replace(record, status="cancelled", reason="its worker got SIGTERM")
    files = sorted(job.output_dir.glob("*.*"))
    outbox.put(record, job.config["mlflow_experiment"], files, unless_done=not job.rerun)
    return record


@contextmanager
def on_sigterm(action: Callable[[], object]) -> Iterator[None]:
    """Within the block, SIGTERM calls `action` instead of ending the process."""
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():  # only that one gets signals
            previous = signal.signal(signal.SIGTERM, lambda *_: action())
            stack.callback(signal.signal, signal.SIGTERM, previous)
        yield
