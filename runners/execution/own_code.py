"""Which files a user's solver consists of, reached without running any of them."""

import ast
import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib.machinery import all_suffixes
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

IMPORT_FUNCTIONS = ("import_module", "__import__")


class Code(NamedTuple):
    """What a user's solver consists of."""

    files: frozenset[Path]  # the user's own
    libraries: frozenset[str]  # the modules that it imports from anywhere else


def follow_imports(
    files: Iterable[Path], modules: Iterable[str], folders: Sequence[Path], only: str | None = None
) -> Code:
    """These files and modules, and all that they import from `folders`. With `only`, a package's
    name, nothing outside that package is followed."""
    reached, libraries, seen = set(files), set(), set()
    waiting = [*modules, *(name for file in reached for name in _imports(file, ""))]
    while waiting:
        if (module := waiting.pop()) in seen:
            continue
        seen.add(module)
        top, parent = module.partition(".")[0], module.rpartition(".")[0]
        folder = _folder_of(top, folders) if top != "slaprp" and only in (None, top) else None
        if folder is None:
            libraries.add(module)
            continue
        waiting += [parent] if parent else []
        if file := _file_of(module, folder):
            reached.add(file)
            waiting += _imports(file, module if file.stem == "__init__" else parent)
    return Code(frozenset(reached), frozenset(libraries))


def _folder_of(name: str, folders: Sequence[Path]) -> Path | None:
    """The first of the folders that has a module or a package of this name."""
    with_module = (folder for folder in folders if _file_of(name, folder))
    with_plain_folder = (folder for folder in folders if os.path.isdir(folder / name))
    return next(with_module, None) or next(with_plain_folder, None)


def content_hashes(files: Iterable[Path]) -> list[str]:
    """The hashes do not depend on where the files are, so moving a folder repeats no run."""
    return sorted(_content_hash(file, _version(file)) for file in set(files))


def _file_of(module: str, folder: Path) -> Path | None:
    path = os.path.join(folder, *module.split("."))
    candidates = [os.path.join(path, "__init__.py"), *(path + ending for ending in all_suffixes())]
    return next((Path(file) for file in candidates if os.path.isfile(file)), None)


def _version(file: Path) -> tuple[int, ...]:
    """A key that changes with the file, so that the caches below never serve stale content."""
    with suppress(OSError, ValueError):
        status = file.stat()
        return status.st_ino, status.st_size, status.st_ctime_ns
    return ()


@cache
def _content_hash(file: Path, _version: object) -> str:
    with suppress(OSError, ValueError), file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()
    return "unreadable"


def _imports(file: Path, package: str) -> list[str]:
    """The modules that a file may import. `from a import b` gives `a.b`, in case that is one."""
    names = []
    for name in _written_imports(file, _version(file)) if file.suffix == ".py" else ():
        with suppress(ImportError):  # a relative import outside a package; the run will say so
            names.append(resolve_name(name, package))
    return names


@cache
def _written_imports(file: Path, _version: object) -> list[str]:
    with suppress(OSError, SyntaxError, ValueError):  # the run will say so
        return [name for node in ast.walk(ast.parse(file.read_bytes())) for name in _names(node)]
    return []


def _names(node: ast.AST) -> Iterator[str]:
    match node:
        case ast.Import():
            yield from (alias.name for alias in node.names)
        case ast.ImportFrom():
            prefix = "." * node.level + (f"{node.module}." if node.module else "")
            yield from (prefix + alias.name for alias in node.names)
        case ast.Call(
            func=ast.Name(id=called) | ast.Attribute(attr=called),
            args=[ast.Constant(value=str(name)), *_],
        ) if called in IMPORT_FUNCTIONS:
            yield name
