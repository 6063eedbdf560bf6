"""What a launcher starts: a worker that takes runs from the queue until there are none."""

import dataclasses
import os
import signal
import time
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection

from slaprp import InputError
from slaprp.core.processes import on_ctrl_c

from ..execution.batching_job import job_for
from ..execution.isolation import Supervisor
from ..execution.job import Job
from ..execution.perform import put_in_outbox
from ..execution.pieces import Piece
from ..execution.signals import STOP_SIGNALS, on_signals
from ..tracking import outbox
from ..tracking.record import Record
from .job_queue import JobQueue, Outcome

SECONDS_FOR_SIGTERM = 1  # SLURM signals a job's processes one by one, perhaps the solver first


def take_jobs(queue: JobQueue, number: int) -> None:
    """Be the sweep's worker with this number. Ctrl-C stops all workers, and a scheduler's signal
    this one. A worker that stops logs its current run first, which takes a few seconds."""
    received: list[int] = []
    # With `tasks_per_node`, submitit starts several processes under one number.
    rank = os.environ.get("SUBMITIT_LOCAL_GLOBALID") or os.environ.get("SLURM_PROCID", "0")
    worker = f"{number}.{rank}"

    def is_stopping() -> bool:
        return bool(received) or queue.is_stopping()

    with on_ctrl_c(queue.stop), on_signals(received.append), ExitStack() as stack:
        delivery = stack.enter_context(outbox.Delivery()) if queue.workers_log else None
        supervisor = stack.enter_context(Supervisor())
        unfinished = queue.unfinished(worker)
        for position, config in queue.take(worker, is_stopping):
            job = _taken_again(job_for(config)) if position == unfinished else job_for(config)
            record = supervisor.solve(job, unless_done=not job.rerun, stopping=is_stopping)
            if not received and record.status == "crashed" and _names_signal(record.reason):
                time.sleep(SECONDS_FOR_SIGTERM)
            if received and record.status in ("crashed", "cancelled"):
                record = _as_cancelled(job, record, received[0])
            if job.files.part and record.status == "feasible":  # it has no open node left
                record = dataclasses.replace(record, status="finished")
            if delivery:
                delivery.add(record.record)
            queue.finish(worker, position, Outcome.of(job.name, record))
    # submitit requeues a job in its own handler of the warning signal, and ends the process there.
    for warning in set(received) - {signal.SIGTERM}:
        if callable(signal.getsignal(warning)) and queue.has_work_for(number):
            signal.raise_signal(warning)


def take_jobs_as_child(_parent: Connection, address: str, number: int) -> None:
    take_jobs(JobQueue.at(address), number)


def _taken_again(job: Job) -> Job:
    """A requeued worker continues the search that it saved, if it did."""
    with suppress(InputError):
        if job.files.has_tree and not job.files.part:
            piece = Piece.at(job.output_dir)
            if piece.fingerprint == job.fingerprint and piece.tree_file.exists():
                return job_for(job.config | {"resume": str(job.output_dir)})
    return job


def _names_signal(reason: str) -> bool:
    return any(number.name in reason for number in STOP_SIGNALS)


def _as_cancelled(job: Job, record: Record, received: int) -> Record:
    """The signal that stops the worker has ended the solver too, through no fault of the solver."""
    reason = f"its worker got {signal.Signals(received).name}"
    record = dataclasses.replace(record, status="cancelled", reason=reason)
    put_in_outbox(job, record, unless_done=not job.rerun)
    return record
