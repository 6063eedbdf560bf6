"""A solver's entry in the table `SOLVERS`."""

import dataclasses
import os
from collections.abc import Callable
from typing import Any, NamedTuple

from slaprp.core.threads import allowed_cores
from slaprp.errors import whole_number
from slaprp.layout import Ints
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

MAX_THREADS = 1_024


@dataclasses.dataclass(frozen=True)
class NoSettings:
    pass


class Solver(NamedTuple):
    """A method that offers plans and bounds to a `SolverRun`.

    Attributes:
        run: The method itself, a function of the `SolverRun` and the settings.
        settings: A dataclass of the solver's options, each with a default.
        check: Raises `UnsupportedError` for a problem that the solver does not cover.
        relaxation: Whether it computes a root bound and no plan.
        start: Makes the first plan, which is otherwise that of the turnover rule `nearest`.
            A user's initial plan takes the place of both.
        forks: Whether it works in a child process, whose memory then counts for the run.
        seeks_plans: Whether it spends enough time on plans that `auto` need not pause it.
        record: The settings that must stay the same when its search is continued, or `None` if it
            keeps no record of its tree.
        check_proof: Raises `UnsupportedError` for a problem and settings under which it cannot
            write a proof. `None` if it never can.
    """

    run: Callable[[SolverRun, Any], None]
    settings: type = NoSettings
    check: Callable[[Problem], object] = lambda problem: None
    relaxation: bool = False
    start: Callable[[SolverRun], Ints] | None = None
    forks: bool = False
    seeks_plans: bool = False
    record: tuple[str, ...] | None = None
    check_proof: Callable[[Problem, Any], object] | None = None


def thread_count(setting: object) -> int:
    """Check a setting `threads`, in which 0 stands for one on each core that the run may use."""
    count = whole_number("threads", setting, 0, MAX_THREADS)
    return count or len(allowed_cores()) or os.cpu_count() or 1
