"""What a launcher starts: a worker that takes runs from the queue until there are none."""

from slaprp.core.processes import on_ctrl_c

from ..execution.batching_job import job_for
from ..execution.isolation import Supervisor
from ..tracking import outbox
from .job_queue import JobQueue, Outcome


def take_jobs(queue: JobQueue) -> None:
    # Ctrl-C asks every worker to log its current run and end, which takes a few seconds.
    with on_ctrl_c(queue.stop), outbox.Delivery() as delivery, Supervisor() as supervisor:
        for number, config in queue.take():
            job = job_for(config)
            record = supervisor.solve(job, unless_done=not job.rerun, stopping=queue.is_stopping)
            delivery.add(record.record)
            queue.finish(number, Outcome(job.name, record.status, record.reason, record.has_failed))
