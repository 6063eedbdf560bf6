"""Writing a file whole or not at all."""

import os
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from slaprp.errors import InputError

FilePath = str | os.PathLike[str]

DRAFT = re.compile(r"\.[0-9a-f]{32}(?:-([0-9]{1,9}))?(\.\w+)?")  # with the id of its process


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """Yield a temporary file's path. That file replaces `path` if the block succeeds."""
    target = Path(path)
    draft = target.with_name(f".{uuid.uuid4().hex}-{os.getpid()}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", path) from None


def remove_drafts(folder: Path) -> None:
    """Delete the temporary files that a process left in a folder when it was killed."""
    for file in folder.iterdir():
        if (name := DRAFT.fullmatch(file.name)) and not (name[1] and _is_running(int(name[1]))):
            with suppress(OSError):
                file.unlink()


def _is_running(process: int) -> bool:
    import psutil

    try:
        return psutil.Process(process).status() != psutil.STATUS_ZOMBIE
    except psutil.Error as error:
        return not isinstance(error, psutil.NoSuchProcess)
