"""Calls a user's plug-ins, and checks what they return."""

import math
import traceback
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

from slaprp.bcp import Cut
from slaprp.core.clock import OutOfTime
from slaprp.errors import InputError, PlanError, reported_at
from slaprp.layout import Ints
from slaprp.result import Result
from slaprp.solvers.bcp.branching import Brancher, Split
from slaprp.solvers.bcp.node import Node
from slaprp.solvers.bcp.node_solver import NodeSolver
from slaprp.solvers.bcp.node_view import NodeView
from slaprp.solvers.bcp.rows import MasterSolution
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.bcp.translation import Translator
from slaprp.solvers.matching import match
from slaprp.solvers.run import SolverRun

if TYPE_CHECKING:
    from slaprp.solvers.bcp.own_cuts import OwnCuts

CLAIM_NOTE = (
    "the bound rests on outside cuts, from the plug-in `separate`, which slaprp cannot check"
)
MAX_SHOWN = 600  # characters of a cut or a split in a message


class PlugInCrash(Exception):  # noqa: N818 - like OutOfTime, it ends the search with a result
    """Ends the search after a plug-in has raised. The run has the traceback."""


class PlugIns:
    """Each plug-in as a function of a node and its solution, like the tree's own rules.
    `prober` makes the solver of probes, which must not disturb that of the current node."""

    def __init__(
        self,
        run: SolverRun,
        settings: Settings,
        brancher: Brancher,
        prober: Callable[[], NodeSolver],
        own_cuts: "OwnCuts | None",
    ) -> None:
        self._run, self._settings, self._brancher = run, settings, brancher
        self._new_prober, self._own_cuts = prober, own_cuts
        self._cuts: list[Cut] = []  # in the sequence of `own_cuts`
        if run.is_claim:  # from an earlier piece of the search
            run.notes.append(CLAIM_NOTE)

    @cached_property
    def _translator(self) -> Translator:
        return Translator(self._run.problem)

    @cached_property
    def _prober(self) -> NodeSolver:
        return self._new_prober()

    def branch(self, node: Node, solution: MasterSolution) -> Split | None:
        view = self._view(node, solution)
        if (split := self._call("branch", view)) is None:
            return None
        with reported_at(prefix=f"branch returned {_shown(split)}: "):
            return self._translator.split(split, view)

    def separate(self, node: Node, solution: MasterSolution) -> None:
        assert self._own_cuts is not None
        cuts, reduced = self._call("separate", self._view(node, solution), _listed), []
        if not isinstance(cuts, list):
            raise InputError(f"separate must return a list of cuts, not {_shown(cuts)}")
        for cut in cuts:
            try:
                reduced.append(self._translator.cut(cut))
            except InputError as error:
                raise InputError(f"separate returned {_shown(cut)}: {error}") from None
        if added := self._own_cuts.add(reduced):
            self._cuts += [cuts[position] for position in added]
            self.check_cuts(self._run.plan)
            if not self._run.is_claim:
                self._run.is_claim = True
                self._run.notes.append(CLAIM_NOTE)

    def check_cuts(self, plan: Ints | None) -> None:
        """Raise an `InputError` if the plan violates one of the user's cuts."""
        if self._own_cuts and plan is not None and len(wrong := self._own_cuts.violated_by(plan)):
            assignment = self._run.problem.assignment(plan)
            raise InputError(
                f"separate returned {_shown(self._cuts[wrong[0]])}, but a cut must hold for every "
                f"plan, and this one is violated by the plan {_shown(assignment)}"
            )

    def find_plan(self, node: Node, solution: MasterSolution) -> Ints | None:
        if (plan := self._call("find_plan", self._view(node, solution))) is None:
            return None
        with reported_at(prefix="find_plan returned no valid plan: ", kind=PlanError):
            return self._translator.plan(plan.assignment if isinstance(plan, Result) else plan)

    def rank(self, node: Node, solution: MasterSolution | None) -> float:
        assert self._run.plan is not None
        if not match(node.domain, self._run.problem.room, self._run.plan.copy()):
            return -math.inf  # a node without a plan has no shares to show, and is closed at once
        rank = self._call("rank", self._view(node, solution))
        if not isinstance(rank, Real) or math.isnan(rank):
            raise InputError(f"rank must return a number, not {_shown(rank)}")
        return float(rank)

    def _view(self, node: Node, solution: MasterSolution | None) -> NodeView:
        return NodeView(self._run.problem, self._translator.orders, node, solution, self._probe)

    def _probe(self, view: NodeView, split: Any) -> tuple[float, float]:
        with reported_at(prefix=f"probe was given {_shown(split)}: "):
            reduced = self._translator.split(split, view)
        # Without symmetry, each bound holds for all the plans on its side of the split.
        yes, no, *_ = self._brancher.children(view.node, reduced, symmetry=False)
        longest = self._run.objective
        bounds = [child.bound if self._prober.solve(child) else longest for child in (yes, no)]
        return min(bounds[0], longest), min(bounds[1], longest)

    def _call(self, name: str, view: NodeView, unpack: Callable[[Any], Any] = lambda x: x) -> Any:
        run = self._run
        try:
            with run.timed("plug-ins"):
                return unpack(getattr(self._settings, name)(view))
        except (OutOfTime, InputError, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            own_frames = error.__traceback__.tb_next if error.__traceback__ else None
            lines = traceback.format_exception(type(error), error, own_frames)
            run.has_crashed = True
            run.notes.append(f"the plug-in `{name}` crashed:\n{''.join(lines).rstrip()}")
            raise PlugInCrash from error


def _listed(cuts: object) -> object:
    """A generator runs the user's code only when it is listed."""
    if isinstance(cuts, Iterable) and not isinstance(cuts, str | Mapping):
        return list(cuts)
    return [] if cuts is None else cuts


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= MAX_SHOWN else f"{text[:MAX_SHOWN]}..."
