"""The runs of a sweep, in a folder that workers on any machine take them from.

The queue only hands out jobs. The tracking store decides which runs count as done.
"""

import json
import os
import socket
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote, unquote_to_bytes

from slaprp.core.processes import is_alive
from slaprp.formats.text import write_text

from ..tracking.record import Record

STOPPED = ("interrupted", "cancelled")  # the statuses of a run that was stopped from outside


class Outcome(NamedTuple):
    """How a run ended, for the progress bar and the summary."""

    name: str
    status: str
    reason: str
    failed: bool
    is_claim: bool
    record: str  # the run's id
    verification: str = ""

    @classmethod
    def of(cls, name: str, run: Record) -> "Outcome":
        ending = run.status, run.reason, run.has_failed, run.is_claim
        return cls(name, *ending, run.record, run.verification)


class JobQueue:
    """`taken/` and `done/` have an entry for each such job. `current/` has a file for each worker
    with an unfinished job, so that a worker which is started again finds that job."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._content = json.loads((folder / "queue.json").read_text(encoding="utf-8"))
        self.workers_log: bool = self._content["workers_log"]
        self._outcomes: dict[str, Outcome] = {}

    @property
    def address(self) -> str:
        """The folder, in characters that mean nothing to Hydra."""
        return quote(os.fsencode(self.folder))

    @classmethod
    def at(cls, address: str) -> "JobQueue":
        return cls(Path(os.fsdecode(unquote_to_bytes(address))))

    @classmethod
    def create(
        cls, folder: Path, configs: list[dict[str, Any]], ends_with_caller: bool, workers_log: bool
    ) -> "JobQueue":
        """If `ends_with_caller`, workers on this machine stop when the calling process is gone.
        Unless `workers_log`, they leave their runs in the outbox and never open the store."""
        caller = [socket.gethostname(), os.getpid()] if ends_with_caller else None
        content = {"caller": caller, "workers_log": workers_log, "configs": configs}
        write_text(folder / "queue.json", json.dumps(content))
        for name in ("taken", "current", "done"):
            (folder / name).mkdir()
        return cls(folder)

    def take(
        self, worker: str, is_stopping: Callable[[], bool]
    ) -> Iterator[tuple[int, dict[str, Any]]]:
        """The position and the config of the job that this worker left unfinished, and then of each
        job that no other worker has taken. A worker's name is its number, a dot and any text."""
        configs, current = self._content["configs"], self.folder / "current" / worker
        if (position := self.unfinished(worker)) is not None and not is_stopping():
            yield position, configs[position]
        for position, config in enumerate(configs):
            if is_stopping():
                return
            try:
                (self.folder / "taken" / str(position)).mkdir()  # atomic, on network drives too
            except FileExistsError:
                continue
            write_text(current, str(position))
            yield position, config

    def unfinished(self, worker: str) -> int | None:
        """The position of the job that this worker took and did not finish, if there is one."""
        current = self.folder / "current" / worker
        return int(current.read_bytes()) if current.exists() else None

    def finish(self, worker: str, position: int, outcome: Outcome) -> None:
        write_text(self.folder / "done" / str(position), json.dumps(outcome))
        if outcome.status not in STOPPED:
            (self.folder / "current" / worker).unlink(missing_ok=True)

    def outcomes(self) -> list[Outcome]:
        for name in filter(str.isdigit, os.listdir(self.folder / "done")):
            if name not in self._outcomes or self._outcomes[name].status in STOPPED:
                self._outcomes[name] = Outcome(
                    *json.loads((self.folder / "done" / name).read_bytes())
                )
        return list(self._outcomes.values())

    def has_work_for(self, number: int) -> bool:
        """Whether the worker with this number would find a job if it started now."""
        return not self.is_stopping() and self._has_jobs(of_workers=f"{number}.*")

    def is_done(self) -> bool:
        return not self._has_jobs(of_workers="[0-9]*")

    def _has_jobs(self, of_workers: str) -> bool:
        """Whether a job is not taken, or one is unfinished by a worker that the pattern matches."""
        is_any_free = len(os.listdir(self.folder / "taken")) < len(self._content["configs"])
        return is_any_free or any((self.folder / "current").glob(of_workers))

    def stop(self) -> None:
        (self.folder / "stop").touch()

    def is_stopping(self) -> bool:
        return (self.folder / "stop").exists() or self._caller_is_gone()

    def _caller_is_gone(self) -> bool:
        host, pid = self._content["caller"] or (None, 0)
        return host == socket.gethostname() and not is_alive(pid)
