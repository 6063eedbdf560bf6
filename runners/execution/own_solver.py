"""A user's solver as a config names it: a `function` to import, or the `command` of a program."""

import glob
import os
import pkgutil
import shutil
import site
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

from slaprp import InputError, Program
from slaprp.packages import FOLDERS, ROOT

from .own_code import Code, follow_imports

LOG = "solver.log"
SPARE_NAME = "slaprp_own_solver"  # of a user's module whose own name is taken
LOADING_ERRORS = (OSError, ImportError, LookupError, AttributeError, ValueError, SyntaxError)
OUR_BARE_NAMES = [folder.name for folder in FOLDERS.values()]  # `analysis` and `runners`


class OwnFunction:
    """A user's function, named as `module.function` or `path/to/file.py:function`.
    Its `role` is what messages call it."""

    def __init__(self, reference: Any, role: str = "solver") -> None:
        self.reference, self._role = reference, role
        file, _, self._name = str(reference).rpartition(":")
        self._file = Path(os.path.abspath(file)) if file.endswith(".py") else None
        self._function: Any = None
        self._path: list[str] | None = None  # `sys.path`, as the user's code has left it
        self._modules: dict[str, ModuleType] = {}

    @cached_property
    def code(self) -> Code:
        if self._file:
            return follow_imports([self._file], [], _folders(self._file))
        module = str(self.reference).partition(":")[0]
        code, top = follow_imports([], [module], _folders(None)), module.partition(".")[0]
        with suppress(ImportError, ValueError):
            if not code.files and (spec := find_spec(top)):  # installed, so among libraries
                folder = next(iter(spec.submodule_search_locations or ()), str(spec.origin))
                return follow_imports([], [module], [Path(folder).parent], only=top)
        return code

    @contextmanager
    def loaded(self, _output_dir: Path) -> Iterator[Any]:
        """Import the function. The user's modules can be imported only within the block, so they
        never replace a module that slaprp or another solver imports."""
        path, finder = sys.path[:], _UsersFirst(_folders(self._file))
        hidden = _pop_modules([name for name in OUR_BARE_NAMES if finder.find_spec(name)])
        known = set(sys.modules)
        sys.modules.update(self._modules)
        sys.path[:] = self._path or self._search_path()
        sys.meta_path.insert(0, finder)
        try:
            self._function = self._function or self._import()
            yield self._function
        finally:
            sys.meta_path.remove(finder)
            self._path, sys.path[:] = sys.path[:], path
            new = [name for name in sys.modules.keys() - known if "." not in name]
            self._modules = _pop_modules([name for name in new if self._is_users_module(name)])
            sys.modules.update(hidden)

    def _search_path(self) -> list[str]:
        if self._file is None:
            return [*sys.path, os.getcwd()]
        # A solver in `ortools.py` means the library when it imports that name.
        stem, beside = self._file.stem, str(self._file.parent)
        if stem not in OUR_BARE_NAMES and _is_library(stem):
            return [*sys.path, beside, os.getcwd()]
        return [beside, *sys.path, os.getcwd()]

    def _is_users_module(self, name: str) -> bool:
        module = sys.modules[name]
        paths = [getattr(module, "__file__", None) or "", *getattr(module, "__path__", ())]
        return any(file.is_relative_to(at) for file in self.code.files for at in paths if at)

    def _import(self) -> Any:
        try:
            if self._file is None:
                function = pkgutil.resolve_name(self.reference)
            else:
                function = getattr(_import_file(self._file), self._name)
        except LOADING_ERRORS as error:
            cause = f"cannot load the {self._role} {self.reference!r}: {error!r}"
            raise InputError(cause) from None
        if not callable(function):
            raise InputError(f"the {self._role} {self.reference!r} is not a function")
        return function


class OwnProgram:
    """A user's program. `depends_on` lists patterns of further files that belong to it."""

    def __init__(self, command: Any, depends_on: Any) -> None:
        self.reference = list(map(str, Program(command).command))
        self._patterns = [depends_on] if isinstance(depends_on, str) else depends_on or []
        if not isinstance(self._patterns, list):
            raise InputError(f"depends_on must be a list of files, not {depends_on!r}")

    @cached_property
    def code(self) -> Code:
        executable, *words = self.reference
        files = [shutil.which(executable) or executable, *filter(os.path.isfile, words)]
        for pattern in map(str, self._patterns):
            if not (matches := list(filter(os.path.isfile, glob.glob(pattern, recursive=True)))):
                raise InputError(f"depends_on: no file matches {pattern!r}")
            files += matches
        paths = [Path(os.path.abspath(file)) for file in files]
        with_imports = [follow_imports([path], [], [path.parent]).files for path in paths]
        return Code(frozenset().union(*with_imports), frozenset())

    @contextmanager
    def loaded(self, output_dir: Path) -> Iterator[Program]:
        if not shutil.which(executable := self.reference[0]):
            hint = "a file in the working folder is written as ./NAME, and it must be executable"
            raise InputError(f"no such program; {hint}", executable)
        yield Program(self.reference, output_dir / LOG)


class _UsersFirst(MetaPathFinder):
    """Prefers a user's `analysis` or `runners` to ours, wherever the two are on the path."""

    def __init__(self, folders: list[Path]) -> None:
        self._folders = [str(folder) for folder in folders if folder != ROOT]

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        top, *below = name.split(".")
        if top not in OUR_BARE_NAMES or not (spec := PathFinder.find_spec(top, self._folders)):
            return None
        if spec.origin is None:  # a plain folder, perhaps of notebooks or results
            spec.submodule_search_locations = folders = list(spec.submodule_search_locations or ())
            if not any(any(Path(folder).rglob("*.py")) for folder in folders):
                return None
        return PathFinder.find_spec(name, path) if below else spec


def _folders(file: Path | None) -> list[Path]:
    """Where a user's own modules are, as opposed to installed libraries."""
    listed = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    on_path = [Path(os.path.abspath(entry)) for entry in listed if entry]
    users = [folder for folder in on_path if folder != ROOT and folder.name != "site-packages"]
    return [*([file.parent] if file else []), *users, Path.cwd()]


def _is_library(name: str) -> bool:
    installed = [*site.getsitepackages(), site.getusersitepackages()]
    return name in sys.stdlib_module_names or PathFinder.find_spec(name, installed) is not None


def _import_file(file: Path) -> ModuleType:
    """Import a file under its own name if that is free, so that its neighbours can import it."""
    for name in (file.stem, SPARE_NAME):  # another plug-in may have imported the file
        if getattr(sys.modules.get(name), "__file__", None) == str(file):
            return sys.modules[name]
    is_taken = file.stem in sys.modules or _is_library(file.stem) or "." in file.stem
    spec = spec_from_file_location(SPARE_NAME if is_taken else file.stem, file)
    assert spec is not None
    assert spec.loader is not None
    module = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _pop_modules(packages: list[str]) -> dict[str, ModuleType]:
    names = [name for name in sys.modules if name.partition(".")[0] in packages]
    return {name: sys.modules.pop(name) for name in names}
