"""The runs of a sweep, in a folder that workers on any machine take them from.

The queue only hands out jobs. The tracking store decides which runs count as done.
"""

import json
import os
import socket
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote, unquote_to_bytes

from slaprp.core.processes import is_alive
from slaprp.formats.text import write_text


class Outcome(NamedTuple):
    """How a run ended, for the progress bar and the summary."""

    name: str
    status: str
    reason: str
    failed: bool


class JobQueue:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._content = json.loads((folder / "queue.json").read_text(encoding="utf-8"))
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
        cls, folder: Path, configs: list[dict[str, Any]], ends_with_caller: bool
    ) -> "JobQueue":
        """If `ends_with_caller`, workers on this machine stop when the calling process is gone."""
        caller = [socket.gethostname(), os.getpid()] if ends_with_caller else None
        write_text(folder / "queue.json", json.dumps({"caller": caller, "configs": configs}))
        for name in ("taken", "done"):
            (folder / name).mkdir()
        return cls(folder)

    def take(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """The number and the config of each job that no other worker has taken."""
        for number, config in enumerate(self._content["configs"]):
            if self.is_stopping():
                return
            try:
                (self.folder / "taken" / str(number)).mkdir()  # atomic, on network drives too
            except FileExistsError:
                continue
            yield number, config

    def finish(self, number: int, outcome: Outcome) -> None:
        write_text(self.folder / "done" / str(number), json.dumps(outcome))

    def outcomes(self) -> list[Outcome]:
        for name in set(os.listdir(self.folder / "done")) - self._outcomes.keys():
            if name.isdigit():
                self._outcomes[name] = Outcome(
                    *json.loads((self.folder / "done" / name).read_bytes())
                )
        return list(self._outcomes.values())

    def stop(self) -> None:
        (self.folder / "stop").touch()

    def is_stopping(self) -> bool:
        return (self.folder / "stop").exists() or self._caller_is_gone()

    def _caller_is_gone(self) -> bool:
        host, pid = self._content["caller"] or (None, 0)
        return host == socket.gethostname() and not is_alive(pid)
