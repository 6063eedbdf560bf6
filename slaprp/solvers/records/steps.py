"""The steps of a proof: its lines between the claim and the last, which are known only at the end.

The steps are kept as gzip members, one after another, in a file that only grows. A record notes how
long that file was when the record was saved, so steps that were written before a kill are dropped.
"""

import gzip
import os
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from slaprp.core.files import FilePath, replacing
from slaprp.errors import InputError

CHUNK_BYTES = 1 << 20  # of lines that are compressed together, and of a copy's steps
LEVEL = 1  # of compression; higher levels take several times as long, and save a tenth


class Extent(NamedTuple):
    """The beginning of a file of steps."""

    size: int = 0
    checksum: int = 0
    lines: int = 0


def steps_path(record: FilePath) -> Path:
    return Path(f"{os.fspath(record)}.steps")


class StepFile:
    """The steps beside the record `tree`. Without a record, they are in a temporary file beside
    the `proof`. The file keeps its first `kept` bytes."""

    def __init__(self, tree: FilePath | None, proof: FilePath | None, kept: Extent) -> None:
        self._path = steps_path(tree) if tree else Path(proof or "")
        self._extent, self._lines = kept, bytearray()
        with self._writing():
            self._path.parent.mkdir(parents=True, exist_ok=True)
            folder = self._path.parent
            self._file: IO[bytes] = (
                self._path.open("a+b") if tree else tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
            )
            self._file.truncate(kept.size)

    def write(self, lines: bytes) -> None:
        """Add whole lines."""
        self._lines += lines
        if len(self._lines) >= CHUNK_BYTES:
            self._compress()

    def append_steps_of(self, record: FilePath, extent: Extent) -> None:
        self._compress()
        for chunk in saved_steps(record, extent):
            self._append(chunk)
        self._append(b"", extent.lines)

    def sync(self) -> Extent:
        """Put all steps so far on the disk, and return their extent."""
        self._compress()
        with self._writing():
            self._file.flush()
            os.fsync(self._file.fileno())
        return self._extent

    def write_proof(self, head: bytes, tail: Callable[[int], bytes], path: FilePath) -> None:
        """Write the steps after the lines `head`. `tail` makes the last line from their count."""
        self._compress()
        with replacing(path) as draft, draft.open("wb") as proof:
            proof.write(gzip.compress(head, mtime=0))
            self._file.seek(0)
            while chunk := self._file.read(CHUNK_BYTES):
                proof.write(chunk)
            proof.write(gzip.compress(tail(head.count(b"\n") + self._extent.lines), mtime=0))

    def close(self) -> None:
        with self._writing():
            self._file.close()

    def _compress(self) -> None:
        if self._lines:
            self._append(gzip.compress(self._lines, LEVEL, mtime=0), self._lines.count(b"\n"))
            self._lines.clear()

    def _append(self, chunk: bytes, lines: int = 0) -> None:
        with self._writing():
            self._file.write(chunk)
        size, checksum, earlier = self._extent
        self._extent = Extent(size + len(chunk), zlib.crc32(chunk, checksum), earlier + lines)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror or error}", self._path) from None


def saved_steps(record: FilePath, extent: Extent) -> Iterator[bytes]:
    """The compressed steps that belong to a record. They are checked after the last chunk."""
    path, left, checksum = steps_path(record), extent.size, 0
    try:
        with path.open("rb") as file:
            while left and (chunk := file.read(min(left, CHUNK_BYTES))):
                left, checksum = left - len(chunk), zlib.crc32(chunk, checksum)
                yield chunk
    except OSError as error:
        cause = f"holds the record's proof so far, and cannot be read: {error.strerror or error}"
        raise InputError(cause, path) from None
    if left or checksum != extent.checksum:
        raise InputError("is damaged, cut off, or holds the proof of another record", path)


def check_steps(record: FilePath, extent: Extent) -> None:
    for _ in saved_steps(record, extent):
        pass
