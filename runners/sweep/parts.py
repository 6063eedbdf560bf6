"""`parts=N`: the open nodes of one search are dealt out as runs, and gathered into one run.

A part's figures say nothing about a method, so only the gathered run is logged. Its time is the
sum of all parts', as if one process had done them in turn.
"""

import dataclasses
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import IO

from slaprp import InputError, Progress, Result
from slaprp.errors import counted, whole_number
from slaprp.trees import deal, gather

from ..execution.job import Job
from ..execution.perform import begin
from ..execution.pieces import PARTS, PIECE, Piece, added_figures, part_files
from .job_queue import Outcome

MAX_PARTS = 10_000  # each is a file and a folder


def asked_count(jobs: Sequence[Job]) -> int | None:
    """The number of parts, or None for a sweep that deals nothing out."""
    if not any(job.config.get("parts") is not None for job in jobs):
        return None
    if len(jobs) > 1 or not jobs[0].files.earlier:
        raise InputError(
            "parts deals out the open nodes of one search; run that case with tree=true and a "
            "short time_limit, and then give its folder as resume=FOLDER"
        )
    count, files = whole_number("parts", jobs[0].config["parts"], most=MAX_PARTS), jobs[0].files
    if not files.extent.open_nodes:
        raise InputError("has no open nodes to deal out", jobs[0].files.earlier.folder)
    return min(count, files.extent.open_nodes)


class DealtJob(Job):
    """The next piece of a search, in which each of `count` parts gets the piece's time."""

    def __init__(self, whole: Job, count: int, folder: Path) -> None:
        assert whole.files.earlier is not None
        if whole.node_limit is not None:
            raise InputError("parts takes no node_limit; give each part a time_limit")
        if folder == whole.files.earlier.folder.resolve():
            raise InputError("parts needs another output_dir than the folder that it continues")
        whole.check_solver()
        self._start, self._count = whole.files.earlier, count
        self._seconds_each = limit = None
        if whole.time_limit is not None:
            self._seconds_each = whole.config.get("piece_limit") or whole.time_limit
            limit = round(whole.time_limit + (count - 1) * self._seconds_each, 6)
        changes = {"time_limit": limit, "output_dir": str(folder), "parts": None}
        super().__init__(whole.config | changes)
        self.outcomes: Sequence[Outcome] = ()

    @cached_property
    def parts(self) -> list[Job]:
        files = part_files(self.files.folder, self._count)
        shared = self.config | {"time_limit": self._seconds_each, "resume": None, "tree": True}
        return [
            Job(shared | {"part": str(file), "output_dir": str(file.with_suffix(""))})
            for file in files
        ]

    def deal_out(self) -> None:
        """From now on the folder can be continued, even if this command is killed."""
        files = deal(self._start.tree_file, self._count, self.files.folder / PARTS)
        assert list(map(Path, files)) == [part.files.part for part in self.parts]
        for part in self.parts:
            (part.files.folder / PIECE).unlink(missing_ok=True)  # of an earlier deal
        begin(self)

    def new_piece(self) -> Piece | None:
        piece = super().new_piece()
        assert piece is not None
        return dataclasses.replace(piece, parts=self._count)

    def solve(
        self, progress: Callable[[Progress], None] | None = None, journal: IO[bytes] | None = None
    ) -> Result:
        """Gather the parts, as far as they have come."""
        files = {key: file for key, file in self.files.arguments.items() if key != "resume"}
        trees = part_files(self.files.folder, self._count)
        result = gather(self.instance, self._start.tree_file, trees, **files)
        note = f"gathered from {counted(self._count, 'part')}, whose times are added up"
        result = dataclasses.replace(result, notes=(*result.notes, note))
        ended = sum(not o.failed and o.status != "interrupted" for o in self.outcomes)
        if ended < self._count and result.status != "optimal":  # it has not had all its time
            return dataclasses.replace(result, status="interrupted")
        return result

    def all_figures(self, measured: dict[str, float]) -> dict[str, float]:
        with suppress(InputError):  # a part that never began has no figures
            parts = [Piece.at(part.files.folder).figures for part in self.parts]
            return added_figures(self._start.figures, *parts)
        return {}
