"""The files of a packed study, and the paths that stand there for the author's paths."""

import os
import re
import shutil
from pathlib import Path
from typing import Any

from slaprp import InputError

EXTERNAL = "external"  # the folder for files from outside the working folder
# A path by itself, or as in `--data=PATH` or `PATH:function`.
WITH_PATH = re.compile(r"(--?[\w-]+=|)(.*?)((?<=\.py):\w+|)", re.DOTALL)
ABSOLUTE_FOLDER = re.compile(r"""(?<![^\s'"=(\[])(?:/[^\s/'"]+)+/""")


class Contents:
    """What the folder is to hold. Nothing is written until all of it is known.

    Attributes:
        files: By its path in the folder, each file's content or the file to copy.
        notes: What a reader of the study must be told, without repeats.
    """

    def __init__(self) -> None:
        self.files: dict[Path, Path | bytes] = {}
        self.notes: dict[str, None] = {}
        self._outside: list[Path] = []  # the author's folders that `external/N` stand for
        self._names: dict[Any, Path] = {}
        self._taken: set[str] = set()

    def add(self, path: Path, content: Path | bytes | str) -> None:
        content = content.encode(errors="replace") if isinstance(content, str) else content
        if self.files.setdefault(path, content) != content:
            raise InputError("two different files would have this path in the folder", path)

    def note(self, text: str) -> None:
        self.notes[without_folders(text)] = None

    def free_path(self, key: Any, folder: str, name: str, ending: str = "") -> Path:
        """A path made of `name` that only `key` gets, and that needs no quotes in a command."""
        if (folder, key) not in self._names:
            parts = [re.sub(r"[^\w.-]+|^\.", "_", part)[:60] or "_" for part in name.split("/")]
            stem = candidate = "/".join([folder, *parts])
            number = 1
            while candidate.casefold() in self._taken:  # some file systems ignore case
                candidate = f"{stem}_{(number := number + 1)}"
            self._taken.add(candidate.casefold())
            self._names[folder, key] = Path(candidate + ending)
        return self._names[folder, key]

    def place(self, file: Path | str) -> Path:
        """Where one of the author's files goes. The packed folder stands for the working folder,
        so that relative paths in configs and in code still hold."""
        path = Path(os.path.abspath(os.path.expanduser(file)))
        if path.is_relative_to(Path.cwd()):
            return path.relative_to(Path.cwd())
        if not any(path.is_relative_to(folder) for folder in self._outside):
            self._outside.append(path.parent)
        number = next(n for n, folder in enumerate(self._outside) if path.is_relative_to(folder))
        return Path(EXTERNAL, str(number + 1), path.relative_to(self._outside[number]))

    def portable(self, value: Any) -> Any:
        """A config or a part of one, in which no path leads out of the packed folder."""
        if isinstance(value, dict):
            return {key: self.portable(item) for key, item in value.items()}
        if isinstance(value, list):
            return [self.portable(item) for item in value]
        if not isinstance(value, str):
            return value
        flag, path, function = split_path(value)
        is_absolute = os.path.isabs(path) and len(Path(path).parts) > 2  # "/" may be a separator
        if is_absolute or path.startswith("~/") or os.pardir in Path(path).parts:
            return flag + self.place(path).as_posix() + function
        return value

    def write(self, folder: Path) -> None:
        """Fill a new or empty folder. It is left empty if a file cannot be written."""
        try:
            for path, content in self.files.items():
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                if isinstance(content, Path):
                    shutil.copy(content, folder / path)  # a program stays executable
                else:
                    (folder / path).write_bytes(content)
        except OSError as error:
            for top in {folder / path.parts[0] for path in self.files}:
                if os.path.isfile(top):
                    top.unlink()
                shutil.rmtree(top, ignore_errors=True)
            raise InputError(f"cannot be packed: {error.strerror}", error.filename) from None


def split_path(text: str) -> tuple[str, str, str]:
    """The part of a setting or an argument that may be a path, and what is before and after it."""
    parts = WITH_PATH.fullmatch(text)
    assert parts is not None
    return parts[1], parts[2], parts[3]


def without_folders(message: str) -> str:
    """A message without the absolute paths, which tell the author's name and machine."""
    if Path.cwd() != Path.cwd().parent:
        message = message.replace(f"{Path.cwd()}{os.sep}", "")
    return ABSOLUTE_FOLDER.sub(".../", message)
