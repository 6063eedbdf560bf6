"""The settings of the MILPs and their relaxations. The files in `conf/solver` explain each."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from slaprp.core.files import FilePath
from slaprp.errors import InputError, choice, flag, number
from slaprp.solvers.compact.backends import BACKENDS


@dataclass(frozen=True, kw_only=True)
class RelaxationSettings:
    # With the interpreter and its libraries, a run then stays under 4 GB.
    max_megabytes: float = 3300

    def __post_init__(self) -> None:
        number("max_megabytes", self.max_megabytes, least=1)


@dataclass(frozen=True)
class MilpSettings(RelaxationSettings):
    warm_start: bool = True
    model_file: FilePath | None = None
    backend: str = field(default="scip", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        choice("backend", self.backend, BACKENDS)
        flag("warm_start", self.warm_start)
        if self.model_file is not None:
            check_ending(self.model_file)


@dataclass(frozen=True)
class CompactSettings(MilpSettings):
    indicators: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        flag("indicators", self.indicators)


def check_ending(path: object) -> None:
    if not isinstance(path, str | os.PathLike) or Path(path).suffix not in (".lp", ".mps"):
        raise InputError(f"a model's file must end in .lp or .mps, not {path!r}")
