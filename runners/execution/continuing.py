"""`resume=FOLDER`: from a command and an earlier run's folder to the config of the next piece."""

import copy
import dataclasses
import math
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from slaprp import InputError
from slaprp.errors import number, whole_number
from slaprp.solvers import SOLVERS
from slaprp.trees import gather

from .batching_job import job_for
from .job import Job
from .notices import notice
from .pieces import PIECE, Extent, Piece

Config = dict[str, Any]

# These keys belong to one command, so a later piece does not inherit them.
OF_THE_COMMAND = ("output_dir", "rerun", "dry_run", "workers", "only_unproved", "parts")
LIMITS = ("time_limit", "node_limit", "solver.node_limit")


def given_keys(overrides: Iterable[str]) -> list[str]:
    """The keys that these overrides set, other than Hydra's own."""
    keys = (override.partition("=")[0].lstrip("+~") for override in overrides)
    return [key for key in keys if not key.startswith("hydra") and key != "experiment"]


def folder_to_continue(config: Config) -> Path | None:
    """The run's folder, also if `resume` names a file in that folder."""
    if not isinstance(resume := config.get("resume"), str):
        return None
    path = Path(resume).expanduser()
    return path.parent if path.is_file() and path.with_name(PIECE).is_file() else path


def run_folders(sweep_folder: Path) -> list[Path]:
    """The folders of a sweep's runs that have recorded their search."""
    is_run = (sweep_folder / PIECE).exists()
    return [] if is_run else sorted(file.parent for file in sweep_folder.glob(f"*/{PIECE}"))


def next_piece(piece: Piece, command: Config, keys: Collection[str]) -> Job:
    """The job that continues `piece`. It has the piece's config, except for the `keys` that the
    user has set in `command`. Raises `InputError` if that is another case or another solver."""
    if piece.config.get("part"):
        whole = piece.folder.parent.parent
        raise InputError(
            f"is one part of a search; continue them all with resume={whole}", piece.folder
        )
    config = _overridden(piece.config, command, [key for key in keys if key not in LIMITS])
    config |= {key: command.get(key) for key in OF_THE_COMMAND}
    job = job_for(config | {"resume": None})
    _require_same_case(job, piece)
    start = _latest_with_tree(piece, job)
    extent = start.extent if start else Extent()
    if start and job.files.has_proof and not extent.has_proof:
        cause = "this search was begun without proof=true, so a proof would lack its first nodes"
        raise InputError(cause, piece.folder)
    config |= time_limits(piece, extent, command, keys)
    config["node_limit"] = _node_limit(job, extent, command, keys)
    config["solver"].pop("node_limit", None)
    config |= {"resume": str(start.folder) if start else None, "tree": True}
    if start and job.search != piece.search:
        config["changed_midway"] = True
    return job_for(config)


def tell_of_changes(job: Job, piece: Piece) -> None:
    if job.search != piece.search and job.config.get("changed_midway"):
        notice(
            f"the settings, the seed or your code differ from those of {piece.folder}, so tables "
            f"count this search as a method of its own: {job.method}"
        )
    if not job.files.earlier:
        notice(f"{piece.folder} ended before it had saved a tree, so the search starts again")


def _overridden(stored: Config, command: Config, keys: Collection[str]) -> Config:
    config = copy.deepcopy(stored)
    for key in sorted(keys):  # a group comes before its settings
        top, _, setting = key.partition(".")
        if top == "instance" or key in ("instance_dir", "instance_file"):
            config["instance_file"] = command["instance_file"]
        if key == "solver":
            config["solver"] = _with_chosen_solver(stored["solver"], command["solver"])
        elif setting and isinstance(config.get(top), dict) and setting in command[top]:
            config[top][setting] = command[top][setting]
        elif top in command and not (setting and config.get(top)):
            config[top] = copy.deepcopy(command[top])
    return config


def _with_chosen_solver(stored: Config, chosen: Config) -> Config:
    """Naming the same solver again does not set its settings back to their defaults."""
    if (name := chosen.get("name")) != stored.get("name") or name not in SOLVERS:
        return dict(chosen)
    defaults = dataclasses.asdict(SOLVERS[name].settings())
    return stored | {key: value for key, value in chosen.items() if value != defaults.get(key)}


def _require_same_case(job: Job, piece: Piece) -> None:
    job.instance  # noqa: B018 - a file that is gone says so itself
    policy, solver = piece.config["policy"], piece.config["solver"].get("name")
    if job.identity[1] != piece.instance_hash:
        cause = f"another instance than {job.identity[0]} as it is now"
    elif job.policy != policy:
        cause = f"the policy {policy}, not {job.policy}"
    elif job.solver != solver:
        cause = f"the solver {solver}, not {job.solver}"
    else:
        return
    raise InputError(f"cannot be continued, as this run has {cause}", piece.folder)


def _latest_with_tree(piece: Piece, job: Job) -> Piece | None:
    """The piece itself, unless it was killed before it had saved a tree."""
    if piece.tree_file.exists():
        return piece
    earlier = folder_to_continue(piece.config)
    if piece.parts and earlier:  # the command that dealt them out did not live to gather them
        gather(job.instance, Piece.at(earlier).tree_file, piece.part_files, tree=piece.tree_file)
        return piece
    if piece.status not in ("running", "interrupted"):
        raise InputError("is gone, so the search cannot be continued", piece.tree_file)
    if earlier and earlier.resolve() != piece.folder.resolve():
        return _latest_with_tree(Piece.at(earlier), job)
    return None


def time_limits(piece: Piece, extent: Extent, command: Config, keys: Collection[str]) -> Config:
    """The limit of all pieces together, which the tables go by, and the time for this piece.
    Without `time_limit`, a run that has time left uses it up, and another gets as much again."""
    limit, usual = piece.config["time_limit"], piece.config.get("piece_limit")
    has_time_left = limit is None or (piece.status != "time_limit" and extent.seconds < limit)
    is_dealt = command.get("parts") is not None  # and each part gets a whole piece's time
    if "time_limit" not in keys and not is_dealt and (has_time_left or extent.is_finished):
        return {}
    more = command["time_limit"] if "time_limit" in keys else usual or limit
    if more is None or number("time_limit", more) == math.inf:
        return {"time_limit": None, "piece_limit": None}
    # Runs that met one limit get one limit again, though each has missed it by a moment.
    met_limit = not has_time_left and extent.seconds <= limit + more / 2
    total = (limit if met_limit else round(extent.seconds, 2)) + more
    return {"time_limit": round(total, 6), "piece_limit": more}


def _node_limit(job: Job, extent: Extent, command: Config, keys: Collection[str]) -> int | None:
    """The limit of all pieces together. A limit that the search has reached is lifted."""
    if "solver.node_limit" in keys or "node_limit" in keys:
        more = command["solver"].get("node_limit") or command.get("node_limit")
        return None if more is None else extent.nodes + whole_number("node_limit", more)
    return job.node_limit if extent.nodes < (job.node_limit or 0) else None
