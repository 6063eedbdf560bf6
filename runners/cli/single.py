"""`slaprp run` without `-m`: one run, with its progress in the terminal."""

import sys

import slaprp
from slaprp import InputError
from slaprp.solvers.outside.function import takes

from ..execution.isolation import Supervisor
from ..execution.job import Job
from ..execution.own_solver import OwnFunction
from ..execution.perform import perform
from ..exit_codes import INTERRUPTED
from ..tracking import outbox
from ..tracking.logging_process import logging_afterwards
from ..tracking.record import Record
from ..tracking.store import RESULT_FILE, public_uri
from .display import RunDisplay


def run_single(job: Job) -> None:
    for key in ("instance_dir", "dry_run"):
        if job.config[key]:
            raise InputError(f"{key} is for sweeps; add -m")
    job.check_solver()
    with logging_afterwards(str(job.config["mlflow_experiment"])):
        record = _solve_and_show(job)
    if record.record in outbox.waiting_for_any_store():
        print(f"The run waits in {outbox.FOLDER}; `slaprp sync` logs it.", file=sys.stderr)
    else:
        print(f"Logged to {public_uri()}\nBrowse it with `slaprp ui` (in a checkout: `make ui`).")
    if record.has_failed:
        raise SystemExit(f"error: {record.status}: {record.reason}")
    if record.status == "interrupted":
        raise SystemExit(INTERRUPTED)


def _solve_and_show(job: Job) -> Record:
    display = RunDisplay(job)
    if job.memory_limit is None and not _reports(job):
        record = perform(job, unless_done=False, progress=display)
    else:
        with Supervisor() as supervisor:
            record = supervisor.solve(job, unless_done=False, progress=display)
    if not record.has_failed or record.objective is not None:
        result = slaprp.read_result(job.output_dir / RESULT_FILE)
        display.print_row(result.history[-1])
        print(f"\n{result.summary()}\n\nSaved in {job.output_dir}", flush=True)
    return record


def _reports(job: Job) -> bool:
    """Whether the solver is a function that takes `report`. Such a function gets a process of its
    own, so that its last plan outlasts a crash or a hang."""
    if not isinstance(job.own, OwnFunction):
        return False
    with job.own.loaded(job.output_dir) as function:
        return takes(function, "report", job.options)
