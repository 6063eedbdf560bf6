"""A sweep: find the runs that the store lacks, and have the launcher's workers do them."""

import re
import shutil
import sys
import time
import uuid
from pathlib import Path
from typing import Any

from slaprp import InputError
from slaprp.core.processes import on_ctrl_c
from slaprp.errors import flag

from ..execution.batching_job import job_for
from ..execution.job import Job
from ..execution.notices import notice, tell_of_ignored_keys
from ..exit_codes import FAILED, INTERRUPTED
from ..tracking import outbox
from ..tracking.store import Store
from . import display, names
from .grid import Grid
from .job_queue import JobQueue
from .launcher import Launcher
from .missing import missing_runs

MAX_NAME_BYTES = 120  # of a run's folder, before its fingerprint; file systems allow 255 in all


def run_sweep(context: Any, task: Any, config: Any, arguments: list[str]) -> None:
    jobs = _distinct_jobs(context, config, arguments)
    store, dry_run = Store(), flag("dry_run", config.dry_run)
    if not dry_run:
        store.create()
        outbox.deliver(store, outbox.waiting())
    records = store.records()
    names.tell_apart(jobs, records)
    if not (missing := missing_runs(jobs, records)):
        return
    launcher = Launcher(context, task, config)
    workers = min(len(missing), launcher.workers(dry_run))
    longest = display.duration(display.longest_duration(missing, workers))
    print(
        f"With {workers} worker(s) they take at most {longest}, by their time limits.", flush=True
    )
    launcher.warn_of_timeout(missing, workers)
    if dry_run:
        print(*(f"  {job.name}, seed {job.seed}" for job in missing), sep="\n")
        return

    for experiment in {str(job.config["mlflow_experiment"]) for job in missing}:
        store.prepare(experiment)
    queue = _queue(missing, Path(str(config.output_dir)).resolve(), launcher)
    start = time.monotonic()
    with on_ctrl_c(queue.stop):
        with display.following(queue, len(missing)):
            launcher.launch(queue, workers)
        print(display.summary(queue.outcomes(), len(missing), time.monotonic() - start))
        _conclude(queue, len(missing), store)


def _distinct_jobs(context: Any, config: Any, arguments: list[str]) -> list[Job]:
    grid = Grid(context.config_loader, config.hydra.job.config_name)
    listed = list(map(job_for, grid.configs(arguments)))
    jobs = list({job.fingerprint: job for job in listed}.values())
    _refuse_if_all_unreadable(jobs)
    tell_of_ignored_keys(listed, [*arguments, *config.hydra.overrides.hydra], is_sweep=True)
    if equal := len(listed) - len(jobs):
        notice(f"{equal} of the {len(listed)} combinations give the same run as another")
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
    )


def _conclude(queue: JobQueue, total: int, store: Store) -> None:
    outcomes, stopped = queue.outcomes(), queue.is_stopping()
    with outbox.Delivery(store) as delivery:
        for record_id in outbox.waiting():
            delivery.add(record_id)
    if waiting := len(outbox.waiting()):
        print(f"{waiting} runs wait in {outbox.FOLDER}; `slaprp sync` logs them.", file=sys.stderr)
    print(f"Files are in {queue.folder.parent}. Browse the runs with `slaprp ui`.")
    if len(outcomes) == total:
        shutil.rmtree(queue.folder, ignore_errors=True)
    if stopped or len(outcomes) < total or any(outcome.failed for outcome in outcomes):
        print("Repeat the command to do the runs that have no result.")
        raise SystemExit(INTERRUPTED if stopped else FAILED)
