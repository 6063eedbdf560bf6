"""Doing one job: solve, save its files, and leave its record in the outbox."""

import dataclasses
import json
import math
import time
import uuid
from collections.abc import Callable, Sequence
from contextlib import ExitStack, chdir, suppress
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
from slaprp.trees import read_tree

from ..drawing.picture import save_picture
from ..tracking import outbox
from ..tracking.record import METRICS, RESOURCES, UNCHECKED, Record
from ..tracking.store import RESULT_FILE
from . import provenance
from .job import Job
from .own_solver import LOG, OwnProgram
from .pieces import CONFIG, PROOF, TREE
from .resources import Meter
from .verifying import verified

HISTORY_MOMENTS = 80  # in a record's history or curve; more are finer, and swell the store
MAX_REASON = 1000  # characters
PICTURE, TRACEBACK = "plan.png", "traceback.txt"
TREE_PICTURE, ROOT_PICTURE = "tree.png", "root.png"
MAX_LOGGED_BYTES = 100_000_000  # of a proof; a larger one stays in the run's folder only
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
    begin(job)
    with ExitStack() as stack:
        journal = stack.enter_context((folder / JOURNAL).open("wb")) if with_journal else None
        # A user's solver may change the working folder, in which the outbox is.
        with chdir(Path.cwd()), meter.measuring(with_children=job.starts_processes):
            result = job.solve(progress, journal)
    meter.tell("saving")
    measures: dict[str, Any] = dict(job.all_figures(meter.figures))
    if job.files.verifies and result.status not in ("interrupted", "crashed"):
        slaprp.write_result(result, folder / RESULT_FILE)  # for `save_unverified`
        result, verification = verified(job, result, meter.tell)
        measures |= verification
        meter.tell("saving")
    elif job.files.has_proof and (folder / PROOF).exists():
        measures["verification"] = UNCHECKED
    return _save(job, result, started, measures, unless_done)


def begin(job: Job) -> None:
    """Set up the run's folder. This comes first, so that a folder that cannot be written is not
    found out hours later."""
    folder, piece = job.output_dir.resolve(), job.new_piece()
    write_text(folder / CONFIG, yaml.safe_dump(job.effective_config, sort_keys=False))
    for left_by_earlier_run in (PICTURE, TRACEBACK, TREE_PICTURE, ROOT_PICTURE):
        (folder / left_by_earlier_run).unlink(missing_ok=True)
    job.files.remove_stale_files()
    if piece:
        piece.save()
        if not job.files.part:
            piece.add_to_index()


def save_unverified(job: Job, reason: str, started: float, unless_done: bool) -> Record:
    """Save a run that was solved, and whose process then ended while it checked the proof."""
    result = slaprp.read_result(job.output_dir / RESULT_FILE)
    result = dataclasses.replace(result, notes=(*result.notes, f"the proof is unchecked: {reason}"))
    return _save(job, result, started, {"verification": UNCHECKED}, unless_done)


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
        measures["seconds"] += job.files.extent.seconds
        record = make_record(job, status, reason, started, **measures)
        put_in_outbox(job, record, unless_done, has_result=False)
        return record
    # A run that was killed at its limit keeps the status that its reports have earned.
    ending: Any = {"overrun": result.status, "cancelled": "interrupted"}.get(status, status)
    note = f"killed, as it was {reason}" if status == "overrun" else reason
    result = dataclasses.replace(result, status=ending, notes=(note,))
    del measures["seconds"]
    return _save(job, result, started, measures, unless_done)


def _save(
    job: Job, result: Result, started: float, measures: dict[str, Any], unless_done: bool
) -> Record:
    """`measures` are fields of the record. A `status` or `reason` replaces the result's."""
    folder, reason, piece = job.output_dir, "; ".join(result.notes), job.new_piece()
    slaprp.write_result(result, folder / RESULT_FILE)
    if job.plug_ins and result.status == "crashed":
        write_text(folder / TRACEBACK, result.notes[-1] + "\n")
        reason = f"a plug-in raised {_exception_of(result.notes[-1])}"
    history = [(moment.seconds, moment.objective, moment.bound) for moment in result.history]
    curves = {name: _thinned(curve) for name, curve in result.curves.items()}
    record = make_record(
        job,
        measures.pop("status", result.status),
        measures.pop("reason", reason),
        started,
        **{name: getattr(result, name) for name in METRICS},
        **measures,
        user_cuts="true" if result.is_claim and not job.own else "",
        tree_pieces=piece.count if piece else None,
        timings=json.dumps({name: round(value, 3) for name, value in result.timings.items()}),
        history=json.dumps(_thinned(history), separators=(",", ":")),
        curves=json.dumps(curves, separators=(",", ":")) if curves else "",
    )
    put_in_outbox(job, record, unless_done)
    if piece:
        figures = {name: measures[name] for name in RESOURCES if name in measures}
        is_done = record.is_done and not (job.files.verifies and record.verification == UNCHECKED)
        dataclasses.replace(piece, status=record.status, is_done=is_done, figures=figures).save()
    if not job.files.part:
        _draw(job, result)
    return record


def _draw(job: Job, result: Result) -> None:
    folder = job.output_dir
    if result.assignment:
        save_picture(job.instance, result, folder / PICTURE)
    if job.files.has_tree and (folder / TREE).exists():
        from ..drawing.search import save_root_picture, save_tree_picture  # slow to import

        tree = read_tree(folder / TREE)
        save_tree_picture(tree, job.name, folder / TREE_PICTURE)
        save_root_picture(tree, job.name, folder / ROOT_PICTURE)


def _exception_of(traceback: str) -> str:
    """The exception's type and message, which follow the indented lines of the last frame."""
    lines = traceback.strip().splitlines()
    frames = [number for number, line in enumerate(lines) if line.startswith('  File "')]
    rest = lines[frames[-1] :] if frames else lines[-1:]
    return next((line for line in rest if not line.startswith(" ")), lines[-1])


def _thinned(rows: Sequence[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """At most `HISTORY_MOMENTS` of the rows, the first and the last among them."""
    kept = np.unique(np.linspace(0, len(rows) - 1, HISTORY_MOMENTS).round()).astype(int)
    return [(round(rows[n][0], 3), *rows[n][1:]) for n in kept]


def put_in_outbox(job: Job, record: Record, unless_done: bool, has_result: bool = True) -> None:
    """Have the run logged, with those of its files that exist by then. A part of a search is not
    logged, since its figures are not those of a whole run."""
    if job.files.part:
        return
    folder, names = job.output_dir.resolve(), [CONFIG, TRACEBACK]
    names += [LOG] if isinstance(job.own, OwnProgram) else []
    if has_result:
        names += [RESULT_FILE, PICTURE, TREE_PICTURE, ROOT_PICTURE, *job.extra_files]
        with suppress(OSError):
            is_small = job.files.has_proof and (folder / PROOF).stat().st_size <= MAX_LOGGED_BYTES
            names += [PROOF] if is_small else []
    files = [folder / name for name in names]
    outbox.put(record, job.config["mlflow_experiment"], files, unless_done)


def make_record(job: Job, status: str, reason: str, started: float, **measures: Any) -> Record:
    """The record of a job that has ended."""
    name, content = job.identity
    sizes, options = job.sizes, job.all_settings
    code = f", {job.solver} {job.code_hash}" if job.code else ""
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
