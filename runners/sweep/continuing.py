"""Which runs of a sweep take up a search that an earlier run has saved."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from slaprp import InputError
from slaprp.errors import counted
from slaprp.solvers.outside.checks import last_moment

from ..execution.batching_job import job_for
from ..execution.continuing import folder_to_continue, next_piece, run_folders, tell_of_changes
from ..execution.job import Job
from ..execution.notices import notice
from ..execution.pieces import Piece, pieces_of
from ..tracking.record import BAD_PROOF

Config = dict[str, Any]


def jobs_of(configs: Iterable[Config], keys: Collection[str]) -> Iterator[Job]:
    """The jobs of a grid. A config whose `resume` is a folder stands for the runs of that folder.
    `keys` are those that the user has set."""
    by_folder: dict[Path, dict[str, Config]] = {}
    for config in configs:
        if folder := folder_to_continue(config):
            given = repr([config.get(key.partition(".")[0]) for key in keys])
            by_folder.setdefault(folder, {})[given + str(config["instance_file"])] = config
        else:
            yield job_for(config | ({"only_unproved": True} if config.get("resume") else {}))
    for folder, commands in by_folder.items():
        if runs := run_folders(folder):
            yield from _unproved_runs(folder, runs, commands.values(), keys)
            continue
        for command in commands.values():
            job = next_piece(piece := Piece.at(folder), command, keys)
            tell_of_changes(job, piece)
            yield job


def _unproved_runs(
    folder: Path, runs: list[Path], commands: Collection[Config], keys: Collection[str]
) -> Iterator[Job]:
    """The command may repeat the sweep's grid, so each run takes the configs that fit it."""
    pieces = [
        piece for piece in map(Piece.at, runs) if piece.status != "optimal" or not piece.is_done
    ]
    print(f"{folder} has {counted(len(runs), 'saved run')}, {len(pieces):,} of them unproved.")
    if any(folder.glob(".queue-*")):
        notice(
            f"the sweep of {folder} did not end; its own command also does the runs it never began"
        )
    refusals = []
    for piece in pieces:
        jobs, errors = [], []
        for command in commands:
            try:
                jobs.append(next_piece(piece, command, keys))
            except InputError as error:
                errors.append(error)
        for job in [job for job in jobs if job.search == piece.search] or jobs:
            tell_of_changes(job, piece)
            yield job
        refusals += [] if jobs else errors[:1]
    if refusals and len(refusals) == len(pieces):
        raise refusals[0]
    if refusals:
        notice(f"{counted(len(refusals), 'run')} left out, such as {refusals[0]}")


def from_saved_searches(jobs: Sequence[Job], rerun: bool) -> list[Job]:
    """The jobs, each set to continue the furthest saved search that it may."""
    continued = [job if rerun else _from_saved_search(job) for job in jobs]
    if count := sum(bool(job.files.earlier) for job in continued):
        print(
            f"Saved searches are continued by {count:,} of the {counted(len(jobs), 'run')} to do."
        )
    elif any(job.config.get("resume") is True for job in jobs):
        notice("no search was saved with tree=true, so each run starts from the beginning")
    return continued


def _from_saved_search(job: Job) -> Job:
    pieces = (
        [p for p in pieces_of(job.search) if _may_continue(job, p)] if job.files.has_tree else []
    )
    furthest = max(pieces, key=lambda piece: (piece.extent.seconds, piece.count), default=None)
    if furthest is None or furthest.extent.seconds < job.files.extent.seconds:
        return job
    return job_for(job.config | {"resume": str(furthest.folder.resolve())})


def _may_continue(job: Job, piece: Piece) -> bool:
    """A run always continues its own unfinished attempt. With `resume=true` it also continues a
    run with lower limits."""
    if piece.status == BAD_PROOF:
        return False
    if piece.fingerprint == job.fingerprint and not piece.is_done:
        return True
    seconds = math.inf if job.time_limit is None else last_moment(job.time_limit)
    is_within = piece.extent.seconds <= seconds and piece.extent.nodes <= (
        job.node_limit or math.inf
    )
    return job.config.get("resume") is True and is_within
