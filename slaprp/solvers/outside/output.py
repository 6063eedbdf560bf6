"""The lines that a user's program writes, as plans and bounds of a search."""

import math

from slaprp.errors import InputError
from slaprp.solvers.outside import checks, protocol
from slaprp.solvers.run import SolverRun

MAX_LINE_BYTES = 20_000_000  # twice a plan of a million SKUs


class Output:
    def __init__(self, name: str, run: SolverRun) -> None:
        self._name, self._run = name, run
        self._unread, self._lines_read = bytearray(), 0
        self._bound = -math.inf  # as reported; the search's is rounded, and capped by its plan

    def add(self, chunk: bytes) -> None:
        self._unread += chunk
        if len(self._unread) > MAX_LINE_BYTES:
            cause = f"a line has at most {MAX_LINE_BYTES:,} characters"
            raise InputError(cause, f"the output of {self._name}", self._lines_read + 1)

    @property
    def has_line(self) -> bool:
        return b"\n" in self._unread

    def take_line(self) -> None:
        end = self._unread.index(b"\n") + 1
        words = self._unread[:end].decode("utf-8-sig", errors="replace").split()
        del self._unread[:end]
        self._lines_read += 1
        try:
            if words and not words[0].startswith("#"):
                self._report(words[0], words[1:])
        except InputError as error:
            raise type(error)(
                error.cause, f"the output of {self._name}", self._lines_read
            ) from None

    def _report(self, keyword: str, words: list[str]) -> None:
        run = self._run
        if keyword == "plan":
            checks.offer(run, protocol.read_plan(run.problem.instance, words))
            checks.check_bound(self._bound, run.objective)
        elif keyword == "bound":
            self._bound = max(self._bound, protocol.read_number(keyword, words))
            checks.check_bound(self._bound, run.objective)
            run.raise_bound(self._bound)
        elif keyword == "nodes":
            run.nodes = int(protocol.read_number(keyword, words))
        else:
            raise InputError(
                f"a line starts with plan, bound, nodes or #, not {keyword[: protocol.SHOWN]!r}; "
                "write messages to the standard error"
            )
