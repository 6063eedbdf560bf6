"""A sweep: find the runs that the store lacks, and have the launcher's workers do them."""

import re
import shutil
import signal
import sys
import time
import uuid
from pathlib import Path
from typing import Any

from slaprp import InputError
from slaprp.core.processes import on_ctrl_c
from slaprp.errors import counted, flag

from ..execution.continuing import given_keys
from ..execution.job import Job
from ..execution.notices import notice, refuse_if_none_proves, tell_of_ignored_keys
from ..execution.perform import perform
from ..execution.progress import RunDisplay
from ..execution.resources import Meter
from ..execution.signals import on_signals
from ..exit_codes import FAILED, INTERRUPTED
from ..tracking import outbox
from ..tracking.address import database_file
from ..tracking.store import Store
from . import continuing, display, names, parts
from .grid import Grid
from .job_queue import JobQueue
from .launcher import Launcher
from .missing import missing_runs

MAX_NAME_BYTES = 120  # of a run's folder, before its fingerprint; file systems allow 255 in all


def run_sweep(context: Any, task: Any, config: Any, arguments: list[str]) -> None:
    if not (jobs := _distinct_jobs(context, config, arguments)):
        return
    folder, dealt = Path(str(config.output_dir)).resolve(), None
    if count := parts.asked_count(jobs):
        dealt = parts.DealtJob(jobs[0], count, folder)
    store, dry_run = Store(), flag("dry_run", config.dry_run)
    if not dry_run:
        store.create()
        outbox.deliver(store, outbox.waiting())
    if dealt:
        missing = dealt.parts
        open_nodes = counted(dealt.files.extent.open_nodes, "open node")
        print(f"{dealt.name}: {open_nodes}, dealt out to {counted(len(missing), 'part')}.")
    else:
        records = store.records()
        names.tell_apart(jobs, records)
        if not (missing := missing_runs(jobs, records, list_them=dry_run)):
            return
        missing = continuing.from_saved_searches(missing, flag("rerun", config.rerun))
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
    if dealt:
        dealt.deal_out()
    queue = _queue(missing, folder, launcher)
    start = time.monotonic()
    # SLURM's workers are meant to outlive a command that is killed.
    stopping = () if launcher.is_slurm else (signal.SIGTERM,)
    with on_ctrl_c(queue.stop), on_signals(lambda _: queue.stop(), stopping):
        with display.following(queue, len(missing)):
            _launch(launcher, queue, workers, store)
        print(display.summary(queue.outcomes(), len(missing), time.monotonic() - start))
        if not dealt:
            _conclude(queue, len(missing), store)
    if dealt:
        _gather(dealt, queue, store)


def _gather(dealt: parts.DealtJob, queue: JobQueue, store: Store) -> None:
    dealt.outcomes, stopped = queue.outcomes(), queue.is_stopping()
    shutil.rmtree(queue.folder, ignore_errors=True)
    with RunDisplay() as shown:
        record = perform(dealt, unless_done=False, meter=Meter(shown.tell))
    shown.print_result(dealt, with_row=False)
    _log_waiting_runs(store)
    if record.has_failed:
        raise SystemExit(f"error: {record.status}: {record.reason}")
    if record.status == "interrupted":
        raise SystemExit(INTERRUPTED if stopped else FAILED)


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
    if not (listed := list(continuing.jobs_of(grid.configs(arguments), given_keys(arguments)))):
        return []
    jobs = list({job.fingerprint: job for job in listed}.values())
    _refuse_if_all_unreadable(jobs)
    refuse_if_none_proves(listed)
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
    for job in (job for job in jobs if not job.files.part):  # a part has its folder already
        name = re.sub(r"[^\w.-]+", "_", job.name).lstrip(".")
        name = name.encode()[:MAX_NAME_BYTES].decode(errors="ignore")
        job.config["output_dir"] = str(folder / f"{name}_{job.fingerprint[:8]}")
    return JobQueue.create(
        folder / f".queue-{uuid.uuid4().hex[:8]}",
        [job.config for job in jobs],
        ends_with_caller=not launcher.is_slurm,
        workers_log=not (launcher.is_slurm and database_file()),
    )


def _log_waiting_runs(store: Store) -> None:
    with outbox.Delivery(store) as delivery:
        for record_id in outbox.waiting():
            delivery.add(record_id)
    if waiting := len(outbox.waiting()):
        runs, them = ("1 run waits", "it") if waiting == 1 else (f"{waiting:,} runs wait", "them")
        print(f"{runs} in {outbox.FOLDER}; `slaprp sync` logs {them}.", file=sys.stderr)


def _conclude(queue: JobQueue, total: int, store: Store) -> None:
    outcomes, stopped = queue.outcomes(), queue.is_stopping()
    _log_waiting_runs(store)
    print(f"Files are in {queue.folder.parent}. Browse the runs with `slaprp ui`.")
    if len(outcomes) == total:
        shutil.rmtree(queue.folder, ignore_errors=True)
    has_result = [not outcome.failed and outcome.status != "interrupted" for outcome in outcomes]
    if stopped or sum(has_result) < total:
        print("Repeat the command to do the runs that have no result.")
        raise SystemExit(INTERRUPTED if stopped else FAILED)
