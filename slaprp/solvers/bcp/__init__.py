"""Branch-cut-and-price, after Prunet, Absi and Cattaruzza (arXiv 2407.13570).

Read from the outside in: `tree` branches, and `node_solver` bounds a node. For that,
`column_generation` alternates between the `master` and `pricing`, or the `ascent` does the same
without an LP. `labeling` prices one order. `plug_ins` connects a user's functions.
"""

from functools import partial

from slaprp.core.clock import deferred
from slaprp.solvers.bcp.settings import PaperSettings, Settings, check_proof, check_size
from slaprp.solvers.heuristics.rules import random_plan
from slaprp.solvers.solver import Solver

_as_published = deferred("slaprp.solvers.bcp.tree:solve_as_published")
_root_bound = deferred("slaprp.solvers.bcp.tree:root_bound")

SOLVER = Solver(
    deferred("slaprp.solvers.bcp.tree:solve"),
    Settings,
    check_size,
    record=("branching", "symmetry", "cuts"),
    check_proof=check_proof,
)
PAPER = SOLVER._replace(run=_as_published, settings=PaperSettings, start=random_plan)
DW = Solver(partial(_root_bound, "none"), check=check_size, relaxation=True)
DW_SL1 = Solver(partial(_root_bound, "sl1"), check=check_size, relaxation=True)
DW_SL = Solver(partial(_root_bound, "all"), check=check_size, relaxation=True)
