"""Compiled kernels on disk.

numba's own cache looks only at the file of the kernel itself, so it would go on running an edited
callee's old code. Here a file's name covers all that the machine code was made from.
"""

import hashlib
import pickle
import sys
import uuid
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
import platformdirs
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from slaprp.kernels.sources import source_digest

LONGEST_WAIT = 120  # seconds for another process's compilation; that process may be suspended
CHECKSUM_BYTES = hashlib.sha256().digest_size


class CacheWarning(UserWarning):
    """The compiled kernels cannot be kept."""


class KernelCache(NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._source = Path(function.__code__.co_filename)
        self._name = f"{self._source.stem}.{function.__name__}.{sys.implementation.cache_tag}"
        # Taken at import, so that an edit while the program runs is not credited to the old code.
        code = source_digest(function.__module__), function.__module__, function.__qualname__
        self._source_key = _digest(code, numba.__version__, llvmlite.__version__, np.__version__)

    @contextmanager
    def one_at_a_time(self, signature: Any, context: Any) -> Iterator[None]:
        """Wait while another process compiles this kernel, so as to load it instead."""
        name, folders = self._file_name(signature, context.codegen()), self._folders()
        with ExitStack() as stack:
            if self._source.is_file() and not any((folder / name).exists() for folder in folders):
                stack.enter_context(_locked(folders, name))
            yield

    def load_overload(self, signature: Any, context: Any) -> Any:
        name = self._file_name(signature, context.codegen())
        for folder in self._folders():
            if (content := _read(folder / name)) is not None:
                return CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals or not self._source.is_file():
            return  # it holds addresses of this process, or has no source to tell an edit by
        name, content = self._file_name(signature, compiled.codegen), dumps(compiled._reduce())
        for folder in self._folders():
            with suppress(OSError):
                _write(folder / name, content)
                for other in folder.glob(f"{self._name}-*.kernel*"):
                    if self._source_key not in other.name:
                        other.unlink(missing_ok=True)
                return
        _warn_once()

    def _file_name(self, signature: Any, codegen: Any) -> str:
        switches = numba.config.BOUNDSCHECK, numba.config.OPT
        variant = _digest(signature, codegen.magic_tuple(), switches)  # the latter names the CPU
        return f"{self._name}-{self._source_key}-{variant}.kernel"

    def _folders(self) -> list[Path]:
        """`NUMBA_CACHE_DIR` if it is set; else beside the source, or in the user's cache."""
        name = _digest(self._source.parent)
        if numba.config.CACHE_DIR:
            return [Path(numba.config.CACHE_DIR, "slaprp", name)]
        return [self._source.parent / "__pycache__", platformdirs.user_cache_path("slaprp") / name]


def _digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]


@contextmanager
def _locked(folders: list[Path], name: str) -> Iterator[None]:
    """Hold a lock in the first folder that can be written, which is where the kernel will go."""
    from filelock import FileLock, Timeout

    with ExitStack() as stack:
        for folder in folders:
            with suppress(OSError, NotImplementedError):  # read-only, or no way to lock
                folder.mkdir(parents=True, exist_ok=True)
                with suppress(Timeout):
                    stack.enter_context(FileLock(folder / f"{name}.lock", LONGEST_WAIT))
                break
        yield


def _read(file: Path) -> bytes | None:
    """The content, or `None` if the file is absent or damaged. Damaged machine code would still
    load, and then crash the process, so the file begins with a checksum."""
    try:
        stored = file.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
    return content if checksum == hashlib.sha256(content).digest() else None


def _write(file: Path, content: bytes) -> None:
    """Write the file whole or not at all, as other processes may be reading it."""
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(f".{uuid.uuid4().hex}")
    try:
        draft.write_bytes(hashlib.sha256(content).digest() + content)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


@cache
def _warn_once() -> None:
    warnings.warn(
        "slaprp cannot write its compiled code, so each start compiles it again; "
        "set NUMBA_CACHE_DIR to a folder that you can write to",
        CacheWarning,
        stacklevel=1,
    )
