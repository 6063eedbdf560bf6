"""A store's database: making it, and upgrading one that an older MLflow made."""

import shutil
import sqlite3
import sys
import tempfile
import time
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock

from slaprp.core.files import replacing

from .address import public_uri, sqlite_uri
from .errors import StoreError, deleted_experiment

SECONDS_FOR_LOCK = 20  # as long as MLflow waits for another process's transaction


def connect(file: Path) -> closing[sqlite3.Connection]:
    """A direct connection, for what MLflow has no call for. It never creates the file."""
    return closing(sqlite3.connect(f"{file.as_uri()}?mode=rw", timeout=SECONDS_FOR_LOCK, uri=True))


def refuse_deleted_experiment(file: Path, name: str) -> None:
    """A check without MLflow, which takes seconds to load. MLflow reports other faults later."""
    query = "SELECT experiment_id FROM experiments WHERE name = ? AND lifecycle_stage = 'deleted'"
    with suppress(sqlite3.Error), connect(file) as database:
        database.execute("PRAGMA busy_timeout = 100")
        if row := database.execute(query, [name]).fetchone():
            raise deleted_experiment(name, row[0])


def create_or_upgrade(file: Path) -> None:
    """MLflow could do both itself, but it takes no lock and makes no backup."""
    if file.exists() and _revision(sqlite_uri(file)) == _current_revision():
        return
    file.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{file}.lock"):
        if not file.exists() or not file.stat().st_size:
            _create(file)
        elif _is_outdated(sqlite_uri(file)):
            _upgrade(file)


def refuse_outdated(uri: str) -> None:
    """We cannot back up a database on a server, so we do not upgrade it."""
    if _is_outdated(uri):
        cure = "back it up, and run `mlflow db upgrade` on it"
        raise StoreError(f"the store is of an older MLflow; {cure}", public_uri())


def _create(file: Path) -> None:
    from mlflow import MlflowClient

    # Built aside, so that no other process sees half a database, now or after a kill.
    with tempfile.TemporaryDirectory() as folder:
        MlflowClient(sqlite_uri(empty := Path(folder, "mlflow.db"))).search_experiments()
        with replacing(file) as draft:
            shutil.copyfile(empty, draft)


def _upgrade(file: Path) -> None:
    """A copy is upgraded and then written back in one transaction, so a kill does no harm."""
    import mlflow.db

    backup = file.with_name(f"{file.name}.{time.strftime('%Y-%m-%d_%H-%M-%S')}.backup")
    with connect(file) as original, tempfile.TemporaryDirectory() as folder:
        version = original.execute("PRAGMA data_version").fetchone()
        with replacing(backup) as draft, closing(sqlite3.connect(draft)) as copy:
            original.backup(copy)
        print(
            f"notice: upgrading {file} for MLflow {mlflow.__version__}. The older MLflow that made "
            f"it will not open it again; a copy from before is in {backup}",
            file=sys.stderr,
            flush=True,
        )
        shutil.copyfile(backup, upgraded := Path(folder, "mlflow.db"))
        mlflow.db.commands.main(["upgrade", sqlite_uri(upgraded)], standalone_mode=False)
        if original.execute("PRAGMA data_version").fetchone() != version:
            raise StoreError("was not upgraded, as another program writes to it; end that", file)
        with connect(upgraded) as copy:
            copy.backup(original)


def _is_outdated(uri: str) -> bool:
    revision = _revision(uri)
    if revision in (None, _current_revision()):
        return False
    if revision not in {script.revision for script in _migrations().walk_revisions()}:
        cure = "upgrade this installation's with `pip install --upgrade mlflow`"
        raise StoreError(f"the store is of a newer MLflow; {cure}", public_uri())
    return True


def _revision(uri: str) -> str | None:
    """The revision of the database's schema, or None if MLflow has made no tables yet."""
    from alembic.migration import MigrationContext
    from sqlalchemy import NullPool, create_engine

    with create_engine(uri, poolclass=NullPool).connect() as connection:
        return MigrationContext.configure(connection).get_current_revision()


def _current_revision() -> str:
    return _migrations().get_current_head()


@cache
def _migrations() -> Any:
    import mlflow.store
    from alembic.script import ScriptDirectory

    return ScriptDirectory(str(Path(mlflow.store.__file__).with_name("db_migrations")))
