"""What can go wrong with the tracking store, with messages that say what to do."""

import shlex
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from slaprp import InputError

from .address import database_file, public_uri, tracking_uri

REFUSALS = ("INVALID_PARAMETER_VALUE", "PERMISSION_DENIED")  # MLflow's codes


class StoreError(InputError):
    """The store cannot be reached or used."""


class RefusedError(StoreError):
    """The store works, but does not take this run or experiment. It may take others."""


def deleted_experiment(name: str, experiment_id: str) -> RefusedError:
    uri = shlex.quote(tracking_uri() if database_file() else public_uri())
    return RefusedError(
        f"the experiment {name!r} was deleted. Name another (mlflow_experiment=NAME for a run, "
        "--experiment NAME for `slaprp sync` and `slaprp import`), or bring it back with its runs: "
        f"MLFLOW_TRACKING_URI={uri} mlflow experiments restore -x {experiment_id}"
    )


def warn(message: object) -> None:
    print(f"warning: {message}", file=sys.stderr, flush=True)


@contextmanager
def store_errors() -> Iterator[None]:
    """Raise what MLflow and the libraries below it raise as a `StoreError`."""
    from mlflow.exceptions import MlflowException
    from sqlalchemy.exc import SQLAlchemyError

    try:
        yield
    except (MlflowException, SQLAlchemyError, sqlite3.Error, OSError, ImportError) as error:
        kind = RefusedError if getattr(error, "error_code", None) in REFUSALS else StoreError
        raise kind(f"the tracking store cannot be used: {_cause(error)}", public_uri()) from None


def _cause(error: Exception) -> str:
    text = str(error).strip()
    if "timed out" in text:
        return "the server does not answer"
    if "Connection refused" in text:
        return "no server listens there"
    return text.replace(tracking_uri(), public_uri()).partition("\n")[0][:200]
