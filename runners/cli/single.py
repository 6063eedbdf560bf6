"""`slaprp run` without `-m`: one run, with its progress in the terminal."""

import sys
from contextlib import nullcontext

from slaprp import InputError
from slaprp.solvers.outside.function import takes

from ..execution.isolation import Supervisor
from ..execution.job import Job
from ..execution.own_solver import OwnFunction
from ..execution.perform import perform
from ..execution.progress import RunDisplay
from ..execution.resources import Meter
from ..execution.signals import signals_as_ctrl_c
from ..exit_codes import INTERRUPTED
from ..tracking import outbox
from ..tracking.logging_process import logging_afterwards
from ..tracking.record import UNCHECKED, Record
from ..tracking.store import public_uri


def run_single(job: Job) -> None:
    for key in ("instance_dir", "dry_run"):
        if job.config[key]:
            raise InputError(f"{key} is for sweeps; add -m")
    with RunDisplay():  # an initial plan may be made now, and its kernels compiled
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
    if job.files.verifies and record.verification == UNCHECKED:
        raise SystemExit("error: the run is saved, but its proof was not verified")


def _solve_and_show(job: Job) -> Record:
    is_supervised = job.memory_limit is not None or _reports(job)
    with RunDisplay() as display, signals_as_ctrl_c() if job.files.has_tree else nullcontext():
        display.print_banner(job)
        if is_supervised:
            with Supervisor() as supervisor:
                record = supervisor.solve(job, False, progress=display, tell=display.tell)
        else:
            record = perform(job, unless_done=False, progress=display, meter=Meter(display.tell))
    if not record.has_failed or record.objective is not None:
        display.print_result(job)
    return record


def _reports(job: Job) -> bool:
    """Whether the solver is a function that takes `report`. Such a function gets a process of its
    own, so that its last plan outlasts a crash or a hang."""
    if not isinstance(job.own, OwnFunction):
        return False
    with job.own.loaded(job.output_dir) as function:
        return takes(function, "report", job.options)
