"""The checks on the plans, the bounds and the time of a user's function or program."""

import dataclasses
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from slaprp import evaluator
from slaprp.errors import InputError, PlanError, reported_at
from slaprp.layout import AnyLayout, Ints, Location
from slaprp.result import Result
from slaprp.solvers.problem import Problem

# A solver that stops right at its limit still needs a moment to answer. More would forgive
# solvers that seldom look at the clock, and give them an edge over those that do.
ALLOWANCE_SECONDS, ALLOWANCE_SHARE = 0.2, 0.01
BOUND_TOLERANCE = 1e-9  # relative; a bound may pass the optimum by this much rounding noise
SHOWN_SKUS = 10  # of a location that is too full


def last_moment(time_limit: float) -> float:
    """The time limit with its allowance: the latest time at which an answer counts."""
    return time_limit * (1 + ALLOWANCE_SHARE) + ALLOWANCE_SECONDS


def in_time(result: Result, time_limit: float) -> Result:
    """Cap the times of an answer that came in time, so that checking it does not make it late."""
    last = last_moment(time_limit)
    history = tuple(moment._replace(seconds=min(moment.seconds, last)) for moment in result.history)
    curves = {
        name: tuple((min(seconds, last), value) for seconds, value in curve)
        for name, curve in result.curves.items()
    }
    seconds = min(result.seconds, last)
    return dataclasses.replace(result, seconds=seconds, history=history, curves=curves)


class _Indices(dict[Location, int]):
    """The index of each location that has been asked for."""

    def __init__(self, layout: AnyLayout) -> None:
        self._layout = layout

    def __missing__(self, location: Location) -> int:
        return self.setdefault(location, self._layout.index(location))


class PlanChecker:
    """Checks users' assignments and turns them into plans of the reduced instance. It is quicker
    than the evaluator, which it asks only for the cause of a fault."""

    def __init__(self, problem: Problem) -> None:
        self._problem, instance = problem, problem.instance
        self._index, self._capacities = _Indices(problem.layout), problem.layout.capacities
        position = {sku: n for n, sku in enumerate(instance.skus)}
        self._free = np.array([position[sku] for sku in problem.skus], np.int64)
        self._fixed = np.array([position[sku] for sku in instance.fixed], np.int64)
        self._fixed_at = list(map(problem.layout.index, instance.fixed.values()))

    def plan(self, assignment: Any) -> Ints:
        """Raises `PlanError`, with a SKU and the cause, if `assignment` is not a plan."""
        problem = self._problem
        if isinstance(assignment, Result):
            assignment = assignment.assignment
        if (indices := self._indices(assignment)) is not None:
            self._check_capacities(indices)
        if indices is None or indices[self._fixed].tolist() != self._fixed_at:
            evaluator.checked_stops(problem.instance, assignment, problem.policy)
        assert indices is not None
        return indices[self._free]

    def initial_plan(self, given: object) -> Ints:
        with reported_at(prefix="initial_plan: ", kind=PlanError):
            return self.plan(given)

    def _indices(self, assignment: object) -> Ints | None:
        """The index of each SKU's location, or None if the SKUs or the locations are wrong."""
        skus = self._problem.instance.skus
        if not isinstance(assignment, Mapping) or len(assignment) != len(skus):
            return None
        locations: list[Any] = list(map(assignment.get, skus))
        with suppress(InputError):
            try:
                return np.fromiter(map(self._index.__getitem__, locations), np.int64, len(skus))
            except TypeError:  # lists and arrays cannot be keys
                return np.fromiter(map(self._problem.layout.index, locations), np.int64)
        return None

    def _check_capacities(self, indices: Ints) -> None:
        layout, counts = self._problem.layout, np.bincount(indices)
        for at in (counts > self._capacities[: len(counts)]).nonzero()[0].tolist():
            skus = [repr(self._problem.instance.skus[n]) for n in np.flatnonzero(indices == at)]
            shown = ", ".join(skus[:SHOWN_SKUS]) + ", ..." * (len(skus) > SHOWN_SKUS)
            raise PlanError(
                f"location {layout.name(at)!r} is given {len(skus)} SKUs, "
                f"but holds {layout.capacities[at]}: {shown}"
            )


def check_bound(bound: float, length: float) -> None:
    if bound > length * (1 + BOUND_TOLERANCE):
        raise InputError(f"the solver's bound {bound:.12g} is above its plan's {length:.12g}")


def load_kernels(problem: Problem) -> None:
    """Load the kernels that check and measure a plan, by using them on an arbitrary plan."""
    plan = np.searchsorted(np.cumsum(problem.room), np.arange(len(problem.skus)), side="right")
    problem.length(plan)
    evaluator.routes(problem.instance, problem.assignment(plan), problem.policy)
