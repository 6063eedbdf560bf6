"""The exit codes of the `slaprp` command, other than 0."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from slaprp import InputError

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


@contextmanager
def exiting_on_bad_input() -> Iterator[None]:
    """Turn an `InputError` into a one-line message and an exit code, without a traceback."""
    try:
        yield
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        raise SystemExit(BAD_INPUT) from None
