"""The outbox: a folder in which each finished run is saved until the tracking store has it."""

import dataclasses
import json
import math
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, Self

from filelock import FileLock

from slaprp import InputError
from slaprp.formats.documents import MAX_BYTES, parse_document, write_document
from slaprp.formats.text import read_text

from .address import SQLITE, database_file, public_uri, tracking_uri
from .errors import RefusedError, StoreError, warn
from .record import FIELDS, Record
from .store import Store

FOLDER = Path("outputs", "unlogged")
VERSION = 1
SECONDS_BETWEEN_TRIES = 30  # while the store cannot be reached
# How long the logging of one run may take before we say so, and stop waiting for it on exit.
SECONDS_FOR_SERVER = 10
SECONDS_FOR_FILE = 60  # many workers can be queueing for it


def put(
    record: Record, experiment: str, files: Sequence[Path] = (), unless_done: bool = False
) -> None:
    """Save a run in the outbox. The arguments are those that `Store.log` will get."""
    document = {
        "uri": public_uri(),
        "experiment": str(experiment),
        "files": list(map(str, files)),
        "once": unless_done,
        "record": dataclasses.asdict(record),
    }
    write_document(_path(record.record), document, VERSION)


def waiting() -> list[str]:
    """The ids of the records that wait for the current store."""
    return [
        record_id for record_id in waiting_for_any_store() if _is_for_this_store(_path(record_id))
    ]


def waiting_for_any_store() -> list[str]:
    """The ids of the records that wait for any store."""
    return sorted(path.stem for path in FOLDER.glob("[!.]*.json"))


def deliver(store: Store, ids: Sequence[str], experiment: str | None = None) -> list[str]:
    """Log these runs, each to its own experiment unless `experiment` is given. Returns the ids that
    the store refused, after saying why. Raises `StoreError` if the store cannot be reached."""
    refused: dict[str, str] = {}
    for record_id in ids:
        try:
            _log(store, _path(record_id), experiment)
        except RefusedError as error:
            if str(error) not in refused.values():
                _explain_wait(error)
            refused[record_id] = str(error)
    return list(refused)


def _explain_wait(error: InputError) -> None:
    warn(f"{error}\nRuns wait in {FOLDER} meanwhile; `slaprp sync` or the next run logs them.")


class Delivery:
    """Logs runs in a thread, so that a store that is slow or down never holds up solving.

    `explain` is called once for each reason why runs wait. `experiment`, if given, is checked at
    once. On exit the remaining runs are logged, unless the store fails or stops answering.
    """

    def __init__(
        self,
        store: Store | None = None,
        experiment: str | None = None,
        explain: Callable[[InputError], None] = _explain_wait,
    ) -> None:
        self._store, self._experiment, self._explain = store or Store(), experiment, explain
        self._is_file = database_file() is not None
        self._timeout = SECONDS_FOR_FILE if self._is_file else SECONDS_FOR_SERVER
        self._deadline = math.inf  # for the thread's current call to the store
        self._queue: deque[Path] = deque()
        self._changed = threading.Condition()
        self._closing = False
        self._explained: set[str] = set()
        self._thread = threading.Thread(target=self._log_queued_runs, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def add(self, record_id: str) -> None:
        """Have this run of the outbox logged. Returns at once."""
        with self._changed:
            self._queue.append(_path(record_id).absolute())
            self._changed.notify()
        self._is_overdue()  # warns if the store hangs

    def __exit__(self, *_: object) -> None:
        with self._changed:
            self._closing = True
            self._changed.notify()
        while self._thread.is_alive() and not self._is_overdue():
            self._thread.join(0.1)

    def _log_queued_runs(self) -> None:
        # Loading MLflow and making a database are slow, but do not hang, so they have no deadline.
        import_module("mlflow")
        if self._is_file:
            with suppress(InputError):  # the next call meets the fault again
                self._store.create()
        if self._experiment is not None:
            self._attempt(self._store.prepare, self._experiment)
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._queue or self._closing)
            if not self._queue:
                return
            is_last_try = self._closing
            if self._attempt(_log, self._store, self._queue[0]):
                self._queue.popleft()
            elif is_last_try:
                return
            else:
                with self._changed:
                    self._changed.wait_for(lambda: self._closing, SECONDS_BETWEEN_TRIES)

    def _attempt(self, call: Callable[..., None], *arguments: Any) -> bool:
        """Whether the store answered, if only to refuse."""
        self._deadline = time.monotonic() + self._timeout
        try:
            call(*arguments)
        except InputError as error:
            self._explain_once(error)
            return isinstance(error, RefusedError)
        finally:
            self._deadline = math.inf
        return True

    def _is_overdue(self) -> bool:
        if overdue := time.monotonic() > self._deadline:
            cause = f"the tracking store has not answered for {self._timeout:g} s"
            self._explain_once(StoreError(cause, public_uri()))
        return overdue

    def _explain_once(self, error: InputError) -> None:
        reason = str(error) if isinstance(error, RefusedError) else "the store is away"
        if reason not in self._explained:
            self._explained.add(reason)
            self._explain(error)


def _log(store: Store, path: Path, experiment: str | None = None) -> None:
    if not path.exists():
        return
    with FileLock(path.with_name(".lock")):
        if not path.exists():  # another process was first
            return
        try:
            document = parse_document(read_text(path, MAX_BYTES), path, VERSION)
            record = Record(**{k: v for k, v in document["record"].items() if k in FIELDS})
            experiment, unless_done = experiment or document["experiment"], document["once"]
            files = [file for name in document["files"] if (file := _find(Path(name)))]
        except (InputError, LookupError, TypeError, AttributeError):
            raise RefusedError("is not a run that this slaprp can read", path) from None
        store.log(record, experiment, files, unless_done)
        path.unlink()


def _find(file: Path) -> Path | None:
    """Find a run's file. If the working folder was moved, look for the end of its path there."""
    moved = (Path(*file.parts[start:]).absolute() for start in range(1, len(file.parts) - 1))
    return next((path for path in (file, *moved) if path.is_file()), None)


def _is_for_this_store(path: Path) -> bool:
    try:
        uri = str(json.loads(path.read_bytes())["uri"])
    except FileNotFoundError:  # delivered by another process meanwhile
        return False
    except (OSError, ValueError, LookupError, TypeError):  # delivering it names the fault
        return True
    if uri in (public_uri(), tracking_uri()):
        return True
    then, now = Path(uri.removeprefix(SQLITE)), database_file()
    was_moved = uri.startswith(SQLITE) and not then.parent.exists()
    return was_moved and now == Path(then.name).absolute()


def _path(record_id: str) -> Path:
    return FOLDER / f"{record_id}.json"
