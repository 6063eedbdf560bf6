"""The artifacts of a store in a file are in `mlartifacts/` beside it, wherever the two are moved.

MLflow keeps an absolute path for each experiment and run, and has no call that changes one.
"""

import sqlite3
from pathlib import Path
from urllib.parse import unquote

from . import database
from .errors import warn

FOLDER = "mlartifacts"


def location(file: Path) -> str:
    """The artifacts' folder, as a URI: MLflow reads %20 as a space even in a plain path."""
    return _folder(file).as_uri()


def correct_paths(file: Path) -> None:
    """Correct the paths in a database that has been moved or copied."""
    here = _folder(file)
    with database.connect(file) as connection:
        # The path of an experiment that another program made ends in its id, and is left alone.
        experiments = [
            (here.as_uri(), number)
            for number, uri in connection.execute(
                "SELECT experiment_id, artifact_location FROM experiments"
            )
            if _is_elsewhere(uri, here, FOLDER)
        ]
        # A run whose files did not come along keeps its path.
        runs = [
            (f"{here.as_uri()}/{run}/artifacts", run)
            for run, uri in connection.execute("SELECT run_uuid, artifact_uri FROM runs")
            if _is_elsewhere(uri, here, f"{FOLDER}/{run}/artifacts") and (here / run).is_dir()
        ]
        if not experiments and not runs:
            return
        try:
            with connection:
                connection.executemany(
                    "UPDATE experiments SET artifact_location = ? WHERE experiment_id = ?",
                    experiments,
                )
                connection.executemany("UPDATE runs SET artifact_uri = ? WHERE run_uuid = ?", runs)
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_READONLY:
                raise
            warn(f"{file} is read-only, so its artifacts are looked for where it was before")


def _folder(file: Path) -> Path:
    return file.resolve().with_name(FOLDER)


def _is_elsewhere(uri: str | None, here: Path, ending: str) -> bool:
    path = unquote((uri or "").removeprefix("file://"))
    is_ours = path.startswith("/") and path.endswith(f"/{ending}")
    return is_ours and path.removesuffix(ending) + FOLDER != str(here)
