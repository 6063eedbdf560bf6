"""A sweep: find the runs that the store lacks, and have the launcher's workers do them."""

import re
import shutil
import sys
import time
import uuid
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from slaprp import InputError
from slaprp.core.processes import on_ctrl_c
from slaprp.errors import counted, flag

from ..execution.batching_job import job_for
from ..execution.job import Job
from ..execution.notices import notice, tell_of_ignored_keys
from ..exit_codes import FAILED, INTERRUPTED
from ..tracking import outbox
from ..tracking.address import database_file
from ..tracking.store import Store
from . import display, names
from .grid import Grid
from .job_queue import JobQueue
from .launcher import Launcher
from .missing import missing_runs
from .worker import on_sigterm

MAX_NAME_BYTES = 120  # of a run's folder, before its fingerprint; file systems allow 255 in all


def run_sweep(context: Any, task: Any, config: Any, arguments: list[str]) -> None:
    jobs = _distinct_jobs(context, config, arguments)
    store, dry_run = Store(), flag("dry_run", config.dry_run)
    if not dry_run:
        store.create()
        outbox.deliver(store, outbox.waiting())
    records = store.records()
    names.tell_apart(jobs, records)
    if not (missing := missing_runs(jobs, records, list_them=dry_run)):
        return
    launcher = Launcher(context, task, config)
    workers = min(len(missing), launcher.workers(dry_run))
    longest = display.duration(display.longest_duration(missing, workers))
    launcher.warn_of_timeout(missing, workers)
    print(
        f"By the time limits, {counted(len(missing), 'run')} on {counted(workers, 'worker')} "
        f"will take at most {longest}.",
        flush=True,
    )
    if dry_run:
        return

    for experiment in {str(job.config["mlflow_experiment"]) for job in missing}:
        store.prepare(experiment)
    queue = _queue(missing, Path(str(config.output_dir)).resolve(), launcher)
    start = time.monotonic()
    # SLURM's workers are meant to outlive a command that is killed.
    with on_ctrl_c(queue.stop), nullcontext() if launcher.is_slurm else on_sigterm(queue.stop):
        with display.following(queue, len(missing)):
            _launch(launcher, queue, workers, store)
        print(display.summary(queue.outcomes(), len(missing), time.monotonic() - start))
        _conclude(queue, len(missing), store)


def _launch(launcher: Launcher, queue: JobQueue, workers: int, store: Store) -> None:
    if queue.workers_log:
        launcher.launch(queue, workers, meanwhile=lambda: None)
        return
    notice(
        "only this command writes to the store, since SQLite is not safe on several machines. "
        "If the command is killed, `slaprp sync` logs the runs that have finished since."
    )
    added: set[str] = set()

    def log_finished_runs() -> None:
        for record_id in {outcome.record for outcome in queue.outcomes()} - added:
            delivery.add(record_id)
            added.add(record_id)

    with outbox.Delivery(store) as delivery:
        launcher.launch(queue, workers, meanwhile=log_finished_runs)


def _distinct_jobs(context: Any, config: Any, arguments: list[str]) -> list[Job]:
    grid = Grid(context.config_loader, config.hydra.job.config_name)
    listed = list(map(job_for, grid.configs(arguments)))
    jobs = list({job.fingerprint: job for job in listed}.values())
    _refuse_if_all_unreadable(jobs)
    tell_of_ignored_keys(listed, [*arguments, *config.hydra.overrides.hydra], is_sweep=True)
    if len(jobs) < len(listed):
        notice(f"{len(listed):,} combinations give only {counted(len(jobs), 'distinct run')}")
    return jobs


def _refuse_if_all_unreadable(jobs: list[Job]) -> None:
    errors = []
    for job in jobs:
        try:
            job.instance  # noqa: B018
        except InputError as error:
            errors.append(error)
        else:
            return
    raise errors[0]


def _queue(jobs: list[Job], folder: Path, launcher: Launcher) -> JobQueue:
    for job in jobs:
        name = re.sub(r"[^\w.-]+", "_", job.name).lstrip(".")
        name = name.encode()[:MAX_NAME_BYTES].decode(errors="ignore")
        job.config["output_dir"] = str(folder / f"{name}_{job.fingerprint[:8]}")
    return JobQueue.create(
        folder / f".queue-{uuid.uuid4().hex[:8]}",
        [job.config for job in jobs],
        ends_with_caller=not launcher.is_slurm,
        workers_log=not (launcher.is_slurm and database_file()),
    )


def _conclude(queue: JobQueue, total: int, store: Store) -> None:
    outcomes, stopped = queue.outcomes(), queue.is_stopping()
    with outbox.Delivery(store) as delivery:
        for record_id in outbox.waiting():
            delivery.add(record_id)
    if waiting := len(outbox.waiting()):
        runs, them = ("1 run waits", "it") if waiting == 1 else (f"{waiting:,} runs wait", "them")
        print(f"{runs} in {outbox.FOLDER}; `slaprp sync` logs {them}.", file=sys.stderr)
    print(f"Files are in {queue.folder.parent}. Browse the runs with `slaprp ui`.")
    if len(outcomes) == total:
        shutil.rmtree(queue.folder, ignore_errors=True)
    has_result = [not outcome.failed and outcome.status != "interrupted" for outcome in outcomes]
    if stopped or sum(has_result) < total:
        print("Repeat the command to do the runs that have no result.")
        raise SystemExit(INTERRUPTED if stopped else FAILED)
