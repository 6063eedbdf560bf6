"""The linear relaxation of the multi-commodity flow formulation, without its flow variables.

By the max-flow min-cut theorem, an item's flow exists exactly if every set of locations is entered
at least as much as the item is stored in it. Adding those inequalities as they are violated gives
the same bound as `mcf.py` in a small part of the time.
"""

from typing import Any, NamedTuple

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, SCIP_RESULT, Conshdlr, quicksum
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from slaprp.compact.arcs import ArcFormulation, Arcs, arc_count
from slaprp.compact.formulation import Expression, Item
from slaprp.layout import Flags, Floats, Ints
from slaprp.problem import Order, Problem

SCALE = 10**8  # SciPy's flows are 32-bit integers
VIOLATION = 1e-5


class Tour(NamedTuple):
    """An order's arcs between different locations. The depot is location -1."""

    origins: Ints
    targets: Ints
    used: list[Expression]
    items: list[Item]


class FlowCuts(ArcFormulation):
    @classmethod
    def route_size(cls, problem: Problem, order: Order) -> int:
        return arc_count(problem, order)

    def prepare(self) -> None:
        super().prepare()
        self._separator = _Separator(self.problem.layout.size)
        self.model.includeConshdlr(
            self._separator,
            "flow",
            "flow cuts",
            enfopriority=-(10**7),
            chckpriority=-(10**7),
            needscons=False,
        )
        # SCIP does not know the missing rows, so it may draw no conclusions from their absence.
        self.model.setPresolve(SCIP_PARAMSETTING.OFF)
        self.model.setHeuristics(SCIP_PARAMSETTING.OFF)
        self.model.setParams({"misc/allowstrongdualreds": False, "misc/allowweakdualreds": False})
        self.model.setParam("misc/usesymmetry", 0)

    def forbid_subtours(self, number: int, order: Order, arcs: Arcs) -> None:
        between = {arc: used for arc, used in arcs.items() if arc[0][0] != arc[1][0]}
        origins, targets = np.array([(tail[0], head[0]) for tail, head in between]).T
        self._separator.tours.append(
            Tour(origins, targets, list(between.values()), self.items(order))
        )


class _Separator(Conshdlr):
    def __init__(self, size: int) -> None:
        self._size = size
        self.tours: list[Tour] = []

    def conscheck(self, _constraints: Any, solution: Any, *_flags: bool) -> dict[str, int]:
        violated = self._violated(solution)
        return {"result": SCIP_RESULT.INFEASIBLE if violated else SCIP_RESULT.FEASIBLE}

    def consenfolp(self, *_arguments: Any) -> dict[str, int]:
        violated = self._violated(None)
        for tour, item, inside in violated:
            entering = np.flatnonzero(inside[tour.targets] & ~inside[tour.origins])
            stored = quicksum(share for at, share in item.items() if inside[at])
            self.model.addCons(quicksum(tour.used[arc] for arc in entering) >= stored)
        return {"result": SCIP_RESULT.CONSADDED if violated else SCIP_RESULT.FEASIBLE}

    def consenfops(self, *_arguments: Any) -> dict[str, int]:
        return {"result": SCIP_RESULT.SOLVELP}

    def conslock(self, *_arguments: Any) -> None:
        """Locks serve dual reductions only, and those are off."""

    def _violated(self, solution: Any) -> list[tuple[Tour, Item, Flags]]:
        def value(variable: Expression) -> float:
            return (
                variable if isinstance(variable, int) else self.model.getSolVal(solution, variable)
            )

        cuts = []
        for tour in self.tours:
            # Rows and columns: the locations, a sink, and last the depot, so that -1 finds it.
            capacity = np.zeros((self._size + 2, self._size + 2))
            np.add.at(capacity, (tour.origins, tour.targets), list(map(value, tour.used)))
            for item in tour.items:
                capacity[:, self._size] = 0
                capacity[list(item), self._size] = list(map(value, item.values()))
                if (inside := _starved(capacity)) is not None:
                    cuts.append((tour, item, inside))
        return cuts


def _starved(capacity: Floats) -> Flags | None:
    """The sink's side of a minimum cut, if less than one unit gets from the depot to the sink."""
    depot, sink = len(capacity) - 1, len(capacity) - 2
    graph = csr_array((capacity.clip(0, 1) * SCALE).round().astype(np.int32))
    flow = maximum_flow(graph, depot, sink)
    if flow.flow_value >= SCALE * (capacity[:, sink].sum() - VIOLATION):
        return None
    reached = breadth_first_order(graph - flow.flow > 0, depot, return_predecessors=False)
    return ~np.isin(np.arange(len(capacity)), reached)
