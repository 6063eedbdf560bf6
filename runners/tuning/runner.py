"""The runs of a tuning: isolated like a sweep's, logged, and never done twice."""

import dataclasses
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slaprp.core.processes import on_ctrl_c

from ..execution import provenance
from ..execution.isolation import Supervisor
from ..execution.job import Job
from ..execution.perform import put_in_outbox
from ..sweep.job_queue import STOPPED
from ..tracking import outbox
from ..tracking.errors import warn
from ..tracking.record import Record
from ..tracking.store import Store
from .space import Settings, applied


class Runner:
    """Solves a job with other settings, or finds that run in the store."""

    def __init__(
        self,
        experiment: str,
        folder: Path,
        stored: list[Record],
        supervisor: Supervisor,
        delivery: outbox.Delivery,
    ) -> None:
        self._experiment, self._folder = experiment, folder
        self._supervisor, self._delivery = supervisor, delivery
        # A crash is a result of its settings. Bad input may have been repaired since.
        self._known = {
            record.fingerprint: record
            for record in sorted(stored, key=lambda record: record.started)
            if record.status not in (*STOPPED, "bad_input")
        }
        self._commit_and_machine = provenance.commit(), provenance.machine()
        self._has_warned = False
        self.is_stopping = False

    def record_of(self, default: Job, settings: Settings, sweep: str) -> Record:
        """Raises `KeyboardInterrupt` after Ctrl-C, once the current run is saved."""
        if self.is_stopping:
            raise KeyboardInterrupt
        config = applied(default.config, settings)
        job = Job(config | {"sweep_name": sweep, "mlflow_experiment": self._experiment})
        fingerprint = job.tuning_fingerprint(sweep)
        if fingerprint not in self._known:
            job.config["output_dir"] = str(self._folder / "runs" / fingerprint)
            record = self._supervisor.solve(
                job, unless_done=False, stopping=lambda: self.is_stopping
            )
            record = self._known[fingerprint] = dataclasses.replace(record, fingerprint=fingerprint)
            put_in_outbox(job, record, unless_done=False)
            self._delivery.add(record.record)
            if record.status in STOPPED:
                raise KeyboardInterrupt
        record = self._known[fingerprint]
        if (record.commit, record.machine) != self._commit_and_machine and not self._has_warned:
            self._has_warned = True
            warn("this uses stored runs of another commit or machine; rerun=true repeats them")
        return record


@contextmanager
def running(experiment: str, folder: Path, rerun: bool) -> Iterator[Runner]:
    store = Store()
    store.prepare(experiment)
    outbox.deliver(store, outbox.waiting())
    stored = [] if rerun else store.records()
    with outbox.Delivery(store) as delivery, Supervisor() as supervisor:
        runner = Runner(experiment, folder, stored, supervisor, delivery)
        with on_ctrl_c(lambda: setattr(runner, "is_stopping", True)):
            yield runner
