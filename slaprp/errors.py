"""The one family of errors that bad input raises, and the checks that raise it."""

import difflib
import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from numbers import Integral, Real
from os import PathLike


class InputError(ValueError):
    """Input that slaprp cannot use. The message names the file and line, where there are any.

    Args:
        cause: What is wrong.
        file: The file that holds the input.
        line: The line of that file, counted from 1.
    """

    def __init__(
        self, cause: str, file: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        self.cause, self.file, self.line = cause, file, line
        position = f"{file}, line {line}" if line else f"{file}"
        super().__init__(cause if file is None else f"{position}: {cause}")


class PlanError(InputError):
    """An assignment that is not a plan for its instance."""


class UnsupportedError(InputError):
    """A valid instance or policy that the chosen method does not cover, by kind or by size."""


@contextmanager
def reported_at(
    file: str | PathLike[str] | None = None,
    line: int | None = None,
    prefix: str = "",
    kind: type[InputError] = InputError,
) -> Iterator[None]:
    """Give an `InputError` from the block the file, line and context that only the caller knows."""
    try:
        yield
    except InputError as error:
        raise kind(prefix + error.cause, file, line) from None


def whole_number(name: str, value: object, least: int = 1, most: float = math.inf) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        span = f"of at least {least}" if most == math.inf else f"from {least} to {most:,}"
        raise InputError(f"{name} must be a whole number {span}, not {value!r}")
    return int(value)


def number(name: str, value: object, least: float = 0, most: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or value < least or not value <= most:
        span = f"of at least {least:g}" if most == math.inf else f"from {least:g} to {most:g}"
        raise InputError(f"{name} must be a number {span}, not {value!r}")
    return float(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {value!r}")
    return value


def choice(kind: str, value: object, choices: Collection[str]) -> str:
    if isinstance(value, str) and value in choices:
        return value
    known = f"choose from {', '.join(choices)}"
    raise InputError(f"unknown {kind} {value!r}{did_you_mean(str(value), choices)}; {known}")


def counted(count: int, noun: str) -> str:
    """Such as `1 run` and `1,200 runs`."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def did_you_mean(word: str, choices: Collection[str], likeness: float = 0.6) -> str:
    close = difflib.get_close_matches(word, list(choices), n=1, cutoff=likeness)
    return f" (did you mean {close[0]!r}?)" if close else ""


def check_limits(method: str, sizes: Mapping[str, tuple[int, int]]) -> None:
    """Refuse an instance that is too large. `sizes` maps a noun to its count and its limit."""
    for what, (size, limit) in sizes.items():
        if size > limit:
            raise UnsupportedError(
                f"{method} takes up to {limit:,} {what}, and this instance has {size:,}"
            )
