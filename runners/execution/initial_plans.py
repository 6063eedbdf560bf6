"""The plan that a run starts from: that of a file, or of another solver."""

import os
from functools import cached_property, lru_cache
from pathlib import Path

from filelock import FileLock

import slaprp
from slaprp import InputError, Instance, PlanError
from slaprp.errors import did_you_mean, reported_at
from slaprp.layout import Location
from slaprp.solvers import AUTO, SOLVERS, TREE_SEARCHES
from slaprp.solvers.outside.checks import PlanChecker
from slaprp.solvers.problem import Problem

from . import instances
from .instances import digest

SAVED_PLANS = Path("outputs", "initial_plans")
FILES_KEPT = 16  # in memory, so that a sweep does not read a file again for each method

Plan = dict[str, Location]


class InitialPlan:
    """What the key `initial_plan` names, for one instance, policy and seed.

    Attributes:
        name: The solver's name or the file's, as the method's name shows it.
        file: The file, or None if the plan is a solver's.
    """

    def __init__(self, given: object, source: str, policy: str, seed: int) -> None:
        self._source, self._policy, self._seed = source, policy, seed
        solvers = [AUTO, *(name for name, solver in SOLVERS.items() if not solver.relaxation)]
        self.file = None if given in solvers else Path(os.path.expanduser(str(given)))
        if self.file and not os.path.isfile(self.file):
            raise InputError(
                f"initial_plan={given} is neither a file nor a built-in solver that makes plans"
                f"{did_you_mean(str(given), solvers, 0.8)}; give a result.json, a plan.csv, "
                f"or one of {', '.join(solvers)}"
            )
        self.name = self.file.name if self.file else str(given)

    @cached_property
    def assignment(self) -> Plan:
        if self.file is None:
            return self._solvers_plan()
        return _read(self.file, self._source, self._policy, self.file.stat().st_ctime_ns)

    @cached_property
    def content(self) -> str:
        """A hash of a file's plan. A solver's plan follows from the rest of the fingerprint."""
        try:
            return digest(self.assignment if self.file else self.name)
        except InputError as error:  # the run will say so
            return digest(str(error))

    def _solvers_plan(self) -> Plan:
        """The solver has no time limit, so that its plan does not depend on the machine's speed.
        A few solvers share their time between plans and bounds by the clock even so. The plan is
        therefore made once and saved, for all methods and workers."""
        file = saved_file(self.name, self._source, self._policy, self._seed)
        with FileLock(file.with_suffix(".lock")):
            if not file.exists():
                slaprp.write_result(self._solve(instances.load(self._source)), file)
            return slaprp.read_result(file).assignment

    def _solve(self, instance: Instance) -> slaprp.Result:
        limit = 1 if self.name in (AUTO, *TREE_SEARCHES) else None
        try:
            result = slaprp.solve(
                instance, self._policy, self.name, seed=self._seed, node_limit=limit
            )
        except InputError as error:
            cause = error.cause.replace("use solver=", "use initial_plan=")
            raise type(error)(f"initial_plan: {cause}") from None
        if result.status == "interrupted":
            raise KeyboardInterrupt
        return result


def saved_file(solver: str, source: str, policy: str, seed: int) -> Path:
    """Where the initial plan that a solver makes for this instance, policy and seed is kept."""
    return (
        SAVED_PLANS / f"{solver}_{digest([instances.describe(source).content, policy, seed])}.json"
    )


@lru_cache(maxsize=FILES_KEPT)
def _read(file: Path, source: str, policy: str, _changed: int) -> Plan:
    instance = instances.load(source)
    if file.suffix.lower() == ".json":
        plan = slaprp.read_result(file).assignment
    elif isinstance(instance.layout, slaprp.Layout):
        plan = dict(slaprp.read_plan(file, instance.layout))
    else:
        raise InputError("a plan for a matrix layout must be a result.json", file)
    checker = PlanChecker(Problem(instance, policy))
    with reported_at(file, kind=PlanError):
        checker.plan(plan)
    return plan
