"""How a user names a program as a solver."""

import dataclasses
import os
from collections.abc import Sequence
from typing import Any

from slaprp.errors import InputError


@dataclasses.dataclass(frozen=True)
class Program:
    """A solver that is an executable, in any language. The manual has the protocol.

    Attributes:
        command: The executable and its arguments. No shell reads them.
        log: A file that gets the program's standard error.
    """

    command: Sequence[str | os.PathLike[str]]
    log: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        words: Any = self.command
        if not isinstance(words, list | tuple) or not words:
            raise InputError(f"a command is a list of the program and its arguments, not {words!r}")
        for word in words:
            if isinstance(word, bool) or not isinstance(word, str | os.PathLike | int | float):
                raise InputError(f"a command consists of words, not of {word!r}")
        object.__setattr__(self, "command", tuple(map(str, words)))


class ProgramCrashError(InputError):
    """A user's program ended by a signal, or with an exit code other than 0."""

    exit_code: int  # minus the signal's number, if one ended it
