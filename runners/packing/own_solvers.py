"""Packing a user's solver or plug-ins: the code, and the files that settings name."""

import glob
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ..execution.own_code import follow_imports
from ..execution.own_solver import OwnFunction, OwnProgram
from ..execution.plugins import PlugIns
from .contents import Contents, split_path


def pack_own_solver(
    own: OwnFunction | OwnProgram, solver: dict[str, Any], contents: Contents
) -> dict[str, Any]:
    """Add the solver's files to `contents`. Returns its config, as it must be in the folder."""
    files = _outermost_first(own.code.files)
    if isinstance(own, OwnFunction):
        _pack_function(str(own.reference), files, contents)
        changes = {}
    else:
        changes = _pack_program(own.reference, files, solver["name"], contents)
    described = ("name", "function", "command", "depends_on")
    settings = [value for key, value in solver.items() if key not in described]
    arguments = own.reference[1:] if isinstance(own, OwnProgram) else []
    for text in _texts([*settings, *arguments]):
        _pack_named_file(split_path(text)[1], files, solver["name"], contents)
    return contents.portable(solver | changes)


def pack_plug_ins(plug_ins: PlugIns, contents: Contents) -> dict[str, str]:
    """Add the plug-ins' files to `contents`. Returns their settings for the folder."""
    for function in plug_ins.functions.values():
        _pack_function(function.reference, _outermost_first(function.code.files), contents)
    return contents.portable({key: one.reference for key, one in plug_ins.functions.items()})


def _outermost_first(files: Iterable[Path]) -> list[Path]:
    """In this sequence, the files of a folder below another keep their places."""
    return sorted(files, key=lambda file: (len(file.parts), file))


def imported_names(files: Iterable[Path]) -> set[str]:
    """The top-level modules that these files import."""
    return {module.partition(".")[0] for module in follow_imports(files, [], []).libraries}


def _pack_function(reference: str, files: list[Path], contents: Contents) -> None:
    """A module that was beside the function's file stays beside it. One from the working folder,
    from `PYTHONPATH` or from the function's installed package goes to the top of the folder."""
    _, named, function = split_path(reference)
    entry, names = Path(os.path.abspath(named)), imported_names(files)
    on_path = [*os.environ.get("PYTHONPATH", "").split(os.pathsep), os.curdir]
    folders = {Path(os.path.abspath(folder)): Path() for folder in on_path}
    if function:
        contents.add(contents.place(entry), entry)
        folders[entry.parent] = contents.place(entry).parent
    else:
        names.add(top := reference.partition(":")[0].partition(".")[0])
        if not any(_import_places(file, folders, {top}) for file in files):  # it is installed
            found = (part for part in (files[0], *files[0].parents) if _module(part.name) == top)
            folders[next(found).parent] = Path()
    for file in files:
        for path in _import_places(file, folders, names) or [contents.place(file)]:
            contents.add(path, file)


def _import_places(file: Path, folders: dict[Path, Path], names: set[str]) -> list[Path]:
    """Where a file must be in the packed folder to be imported under one of `names`. `folders`
    has the author's folders of modules, with the place of each."""
    inside = {old: file.relative_to(old) for old in folders if file.is_relative_to(old)}
    return [folders[old] / path for old, path in inside.items() if _module(path.parts[0]) in names]


def _module(file_name: str) -> str:
    return file_name.partition(".")[0]


def _pack_program(
    command: list[str], files: list[Path], name: str, contents: Contents
) -> dict[str, Any]:
    """Returns the program's `command` and `depends_on` for the folder."""
    word, *arguments = command
    executable = Path(os.path.abspath(shutil.which(word) or word))
    if is_installed := _is_installed(executable):
        files = [file for file in files if file != executable]
        contents.note(
            f"{name} starts {executable.name}, which is not packed and must be on the PATH."
        )
    for file in files:
        contents.add(contents.place(file), file)
    if is_installed:
        word = executable.name
    elif contents.portable(word) != word:
        word = f"./{contents.place(executable).as_posix()}"
    # The files are listed, since a pattern might match other files of the packed folder.
    listed = [glob.escape(contents.place(file).as_posix()) for file in files]
    return {"command": [word, *arguments], "depends_on": listed}


def _is_installed(executable: Path) -> bool:
    """Whether this is an interpreter or another program of the system, and not the user's own."""
    if re.fullmatch(r"python[\d.]*(\.exe)?", executable.name):  # perhaps in a virtual environment
        return True
    searched = {*map(Path, os.get_exec_path()), *map(Path, os.defpath.split(os.pathsep))}
    return executable.parent in searched and not executable.is_relative_to(Path.cwd())


def _pack_named_file(text: str, code: list[Path], name: str, contents: Contents) -> None:
    path = Path(os.path.abspath(os.path.expanduser(text)))
    if os.path.isfile(path) and path not in code:
        contents.add(contents.place(path), path)
        contents.note(
            f"A setting of {name} names the file {contents.place(path)}. It is packed as it is "
            "now; the runs did not record its content."
        )
    elif (
        os.path.isdir(path) and text.strip("./") and contents.place(path) not in _folders(contents)
    ):
        contents.note(
            f"A setting of {name} names the folder {contents.place(path)}, which is not packed; "
            "`slaprp pack --include` adds it."
        )


def _folders(contents: Contents) -> set[Path]:
    return {folder for path in contents.files for folder in path.parents}


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
