"""Doing one job: solve, save its files, and leave its record in the outbox."""

import dataclasses
import json
import math
import time
import uuid
from collections.abc import Callable, Sequence
from contextlib import ExitStack, chdir
from pathlib import Path
from typing import Any

import numpy as np
import yaml

import slaprp
from slaprp import Progress, Result
from slaprp.formats.text import write_text
from slaprp.solvers.compact.backends import BACKENDS
from slaprp.solvers.outside.reports import recover
from slaprp.solvers.problem import Problem

from ..drawing.picture import save_picture
from ..tracking import outbox
from ..tracking.record import METRICS, Record
from ..tracking.store import RESULT_FILE
from . import provenance
from .job import Job
from .own_solver import LOG, OwnProgram
from .resources import Meter

HISTORY_MOMENTS = 80  # in a record's history or curve; more are finer, and swell the store
MAX_REASON = 1000  # characters
CONFIG, PICTURE, TRACEBACK = "config.yaml", "plan.png", "traceback.txt"
JOURNAL = "reports.jsonl"  # of a user's solver in a child process, until its run has ended


def perform(
    job: Job,
    unless_done: bool,
    progress: Callable[[Progress], None] | None = None,
    meter: Meter | None = None,
    with_journal: bool = False,
) -> Record:
    """With `unless_done`, the run is not logged if the store has a run of its fingerprint.
    `with_journal` keeps a user's solver's reports on disk, for `salvage`."""
    started, folder, meter = time.time(), job.output_dir.resolve(), meter or Meter()
    # Written first, so that a folder that cannot be written is not found out hours later.
    write_text(folder / CONFIG, yaml.safe_dump(job.effective_config, sort_keys=False))
    for left_by_earlier_run in (PICTURE, TRACEBACK):
        (folder / left_by_earlier_run).unlink(missing_ok=True)
    with ExitStack() as stack:
        journal = stack.enter_context((folder / JOURNAL).open("wb")) if with_journal else None
        # A user's solver may change the working folder, in which the outbox is.
        with chdir(Path.cwd()), meter.measuring(with_children=job.starts_processes):
            result = job.solve(progress, journal)
    return _save(job, result, started, meter.figures, unless_done)


def salvage(
    job: Job, status: str, reason: str, started: float, unless_done: bool, **measures: float
) -> Record:
    """Save a run that has failed, with the last plan that a user's solver had reported."""
    result, journal = None, job.output_dir / JOURNAL
    # A solver with a wrong plan or bound is not believed in its earlier reports either.
    if job.own and journal.is_file() and status not in ("bad_input", "unsupported"):
        limit = math.inf if job.time_limit is None else job.time_limit
        with journal.open("rb") as lines:
            problem = Problem(job.instance, job.policy)
            result = recover(lines, problem, job.solver, limit, measures["seconds"])
    if result is None:
        record = make_record(job, status, reason, started, **measures)
        outbox.put(
            record, job.config["mlflow_experiment"], run_files(job, failed=True), unless_done
        )
        return record
    # A run that was killed at its limit keeps the status that its reports have earned.
    ending: Any = {"overrun": result.status, "cancelled": "interrupted"}.get(status, status)
    note = f"killed, as it was {reason}" if status == "overrun" else reason
    result = dataclasses.replace(result, status=ending, notes=(note,))
    del measures["seconds"]
    return _save(job, result, started, measures, unless_done)


def _save(
    job: Job, result: Result, started: float, figures: dict[str, float], unless_done: bool
) -> Record:
    slaprp.write_result(result, job.output_dir / RESULT_FILE)
    history = [(moment.seconds, moment.objective, moment.bound) for moment in result.history]
    curves = {name: _thinned(curve) for name, curve in result.curves.items()}
    record = make_record(
        job,
        result.status,
        "; ".join(result.notes),
        started,
        **{name: getattr(result, name) for name in METRICS},
        **figures,
        timings=json.dumps({name: round(value, 3) for name, value in result.timings.items()}),
        history=json.dumps(_thinned(history), separators=(",", ":")),
        curves=json.dumps(curves, separators=(",", ":")) if curves else "",
    )
    outbox.put(record, job.config["mlflow_experiment"], run_files(job, failed=False), unless_done)
    if result.assignment:
        save_picture(job.instance, result, job.output_dir / PICTURE)
    return record


def _thinned(rows: Sequence[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """At most `HISTORY_MOMENTS` of the rows, the first and the last among them."""
    kept = np.unique(np.linspace(0, len(rows) - 1, HISTORY_MOMENTS).round()).astype(int)
    return [(round(rows[n][0], 3), *rows[n][1:]) for n in kept]


def run_files(job: Job, failed: bool) -> list[Path]:
    """The files that are logged with a run, if they exist. A `failed` run has no result."""
    names = [CONFIG, TRACEBACK, *([] if failed else [RESULT_FILE, PICTURE, *job.extra_files])]
    names += [LOG] if isinstance(job.own, OwnProgram) else []
    return [job.output_dir.resolve() / name for name in names]


def make_record(job: Job, status: str, reason: str, started: float, **measures: Any) -> Record:
    """The record of a job that has ended."""
    name, content = job.identity
    sizes, options = job.sizes, job.all_settings
    code = f", {job.solver} {job.code_hash}" if job.own else ""
    backend = None if job.own else BACKENDS.get(options.get("backend", ""))
    packages = [backend.package] if backend else []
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
        versions=provenance.versions(*packages) + code,
        started=round(started, 3),
        sizes=json.dumps(sizes) if sizes else "",
        options=json.dumps(options, sort_keys=True, default=str) if options else "",
        record=uuid.uuid4().hex,
        **measures,
    )
