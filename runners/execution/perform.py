"""Doing one job: solve, save its files, and leave its record in the outbox."""

import json
import time
import uuid
from collections.abc import Callable
from contextlib import chdir
from pathlib import Path
from typing import Any

import numpy as np
import yaml

import slaprp
from slaprp import Progress
from slaprp.formats.text import write_text

from ..drawing.picture import save_picture
from ..tracking import outbox
from ..tracking.record import METRICS, Record
from ..tracking.store import RESULT_FILE
from . import provenance
from .job import Job
from .own_solver import LOG, OwnProgram
from .resources import Meter

HISTORY_MOMENTS = 80  # in a record; more draw finer curves, and swell the store and runs.csv
MAX_REASON = 1000  # characters
CONFIG, PICTURE, TRACEBACK = "config.yaml", "plan.png", "traceback.txt"


def perform(
    job: Job,
    unless_done: bool,
    progress: Callable[[Progress], None] | None = None,
    meter: Meter | None = None,
) -> Record:
    """With `unless_done`, the run is not logged if the store has a run of its fingerprint."""
    started, folder, meter = time.time(), job.output_dir.resolve(), meter or Meter()
    # Written first, so that a folder that cannot be written is not found out hours later.
    write_text(folder / CONFIG, yaml.safe_dump(job.effective_config, sort_keys=False))
    for left_by_earlier_run in (PICTURE, TRACEBACK):
        (folder / left_by_earlier_run).unlink(missing_ok=True)
    # A user's solver may change the working folder, in which the outbox is.
    with chdir(Path.cwd()), meter.measuring(with_children=job.starts_processes):
        result = job.solve(progress)
    slaprp.write_result(result, folder / RESULT_FILE)
    kept = np.unique(np.linspace(0, len(result.history) - 1, HISTORY_MOMENTS).round()).astype(int)
    history = [result.history[n] for n in kept]
    record = make_record(
        job,
        result.status,
        "; ".join(result.notes),
        started,
        **{name: getattr(result, name) for name in METRICS},
        **meter.figures,
        timings=json.dumps({name: round(value, 3) for name, value in result.timings.items()}),
        history=json.dumps(
            [(round(m.seconds, 3), m.objective, m.bound) for m in history], separators=(",", ":")
        ),
    )
    outbox.put(record, job.config["mlflow_experiment"], run_files(job, failed=False), unless_done)
    if result.assignment:
        save_picture(job.instance, result, folder / PICTURE)
    return record


def run_files(job: Job, failed: bool) -> list[Path]:
    """The files that are logged with a run, if they exist."""
    names = [CONFIG, *([TRACEBACK] if failed else [RESULT_FILE, PICTURE, *job.extra_files])]
    names += [LOG] if isinstance(job.own, OwnProgram) else []
    return [job.output_dir.resolve() / name for name in names]


def make_record(job: Job, status: str, reason: str, started: float, **measures: Any) -> Record:
    """The record of a job that has ended."""
    name, content = job.identity
    sizes, options = job.sizes, job.all_settings
    code = f", {job.solver} {job.code_hash}" if job.own else ""
    return Record(
        instance=name,
        policy=job.policy,
        solver=job.solver,
        branching=job.branching,
        symmetry="on" if job.symmetry else "off",
        time_limit=job.time_limit,
        seed=job.seed,
        settings=json.dumps(job.settings, sort_keys=True) if job.settings else "",
        status=status,
        reason=reason[:MAX_REASON],
        sweep=str(job.config["sweep_name"] or ""),
        fingerprint=job.fingerprint,
        instance_hash=content,
        commit=provenance.commit(),
        machine=provenance.machine(),
        versions=provenance.versions() + code,
        started=round(started, 3),
        sizes=json.dumps(sizes) if sizes else "",
        options=json.dumps(options, sort_keys=True, default=str) if options else "",
        record=uuid.uuid4().hex,
        **measures,
    )
