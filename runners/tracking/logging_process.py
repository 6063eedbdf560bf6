"""Logging a single run. Importing MLflow takes longer than solving many an instance, so a second
process imports it meanwhile. A thread would hold the interpreter lock, and so slow the solver."""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from importlib import import_module
from multiprocessing.connection import Connection

from slaprp.core import processes
from slaprp.core.threads import allowed_cores

from . import outbox
from .address import database_file
from .database import refuse_deleted_experiment
from .errors import warn

# MLflow imports these if they are installed, which takes a quarter of its time, but logs without.
NOT_NEEDED = ("pandas", "pyarrow", "scipy")


@contextmanager
def logging_afterwards(experiment: str) -> Iterator[None]:
    """When the block has ended, log the runs that wait in the outbox, or say why they stay."""
    if file := database_file():
        refuse_deleted_experiment(file, experiment)
    logger = None
    if sys.platform == "linux" and "mlflow" not in sys.modules:  # only Linux forks it safely
        gc.freeze()  # what is loaded stays to the end, and a collection would only copy its pages
        logger = processes.fork(_import_and_log, experiment)
    with logger or nullcontext():
        yield
        if logger:
            logger.send("solved")
            if logger.wait() == 0:
                return
    # If the second process failed, the fault shows its traceback here.
    _log_waiting_runs(experiment=None, wait_for_run=lambda: None)


def _import_and_log(parent: Connection, experiment: str) -> None:
    if len(allowed_cores()) == 1:  # importing now would slow the solver
        parent.poll(None)
    gc.disable()  # imports leave little garbage, and this process does little else
    for name in NOT_NEEDED:
        sys.modules[name] = None  # type: ignore[assignment]
    import_module("mlflow")
    _log_waiting_runs(experiment, wait_for_run=lambda: parent.poll(None))


def _log_waiting_runs(experiment: str | None, wait_for_run: Callable[[], object]) -> None:
    with outbox.Delivery(experiment=experiment, explain=warn) as delivery:
        wait_for_run()
        for record_id in outbox.waiting():
            delivery.add(record_id)
