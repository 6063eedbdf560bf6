"""The strengthened linking (SL) inequalities that enter a master."""

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.solvers.bcp.node import far_sets
from slaprp.solvers.bcp.rows import (
    AT,
    ORDER,
    SEVERAL,
    SKU,
    MasterSolution,
    are_new,
    make_rows,
    on_each,
)
from slaprp.solvers.bcp.separation import (
    ascent_cuts,
    most_violated_cuts,
    single_location_violations,
    violations_of,
)
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.run import SolverRun

MAX_FIRST_ENTRIES = 1_000_000  # in the first cuts; a larger instance starts with an empty pool
MIN_ROW_ENTRIES = 20  # a shorter row counts as this many entries, for its overhead
ASCENT_VIOLATION = 0.5  # of `cut_violation`; a cut costs the ascent far less than it costs an LP


class CutPool:
    """The known cuts on more than one location. The pool starts with the cuts on the `far_sets`.
    `run.cuts` counts the cuts on several locations that enter a master, an LP's only once."""

    def __init__(self, run: SolverRun, settings: Settings) -> None:
        self._run, self._settings, problem = run, settings, run.problem
        demand = problem.demand
        orders = np.repeat(np.arange(len(demand.weights)), np.diff(demand.sku_start))
        self._lines = np.stack([orders, demand.skus], axis=1)
        self._singles = make_rows(0, 0, np.eye(problem.layout.size, dtype=np.bool_))
        sets = far_sets(problem)
        far = make_rows(0, 0, sets[(sets.sum(axis=1) > 1) & (settings.cuts == "all")])
        self._regular = np.concatenate([self._singles, far])
        entries = len(self._lines) * max(sets.sum(), MIN_ROW_ENTRIES * len(sets))
        # With one pick, an order's links already imply all its cuts.
        lines = self._lines[np.diff(demand.sku_start)[orders] > 1]
        self._pool = on_each(lines, far if entries <= MAX_FIRST_ENTRIES else far[:0])
        self._used: set[bytes] = set()

    def for_ascent(self, solution: MasterSolution, rows: Ints, leaders: Ints) -> Ints:
        """The most violated cut of each order line on a single location or a far set, and the most
        violated one on any set."""
        settings, demand = self._settings, self._run.problem.demand
        least = ASCENT_VIOLATION * settings.cut_violation
        most = settings.cuts_per_order if settings.cuts == "all" and settings.cut_rounds else 0
        cuts = ascent_cuts(solution, rows, self._regular, demand, leaders, least, most)
        self._run.cuts += cuts[:, AT].tolist().count(SEVERAL)
        return cuts

    def single_location_cuts(self, solution: MasterSolution, min_violation: float) -> Ints:
        """The violated SL-1 inequalities."""
        violations = single_location_violations(
            solution.shares, solution.routes, solution.weights, self._run.problem.demand
        )
        lines, locations = np.nonzero(violations > min_violation)
        return np.column_stack([self._lines[lines], self._singles[locations, AT:]])

    def multi_location_cuts(self, solution: MasterSolution, rows: Ints, separate: bool) -> Ints:
        """Violated cuts from the pool or, if it has none and `separate` allows, new ones."""
        problem, primal = self._run.problem, (solution.shares, solution.routes, solution.weights)
        violations = violations_of(self._pool, *primal, len(problem.orders))
        cuts = self._admit(self._pool, violations, rows)
        if len(cuts) or not separate:
            return cuts
        violations, cuts = most_violated_cuts(*primal, problem.demand, np.arange(len(problem.skus)))
        found = (violations >= self._settings.cut_violation) & (cuts[:, AT] == SEVERAL)
        new = cuts[found & are_new(cuts, self._pool, len(problem.orders))]
        self._pool = np.concatenate([self._pool, new])
        return self._admit(cuts[found], violations[found], rows)

    def _admit(self, cuts: Ints, violations: Floats, rows: Ints) -> Ints:
        """The most violated cut of each order line, up to `cuts_per_order` in the master."""
        violated = np.flatnonzero(violations >= self._settings.cut_violation)
        ranked = violated[np.argsort(-violations[violated])]
        on_several = (rows[:, SKU] >= 0) & (rows[:, AT] == SEVERAL)
        active = np.bincount(rows[on_several, ORDER], minlength=len(self._run.problem.orders))
        admitted: dict[tuple[int, int], int] = {}
        for cut, (order, sku) in zip(ranked.tolist(), cuts[ranked, :AT].tolist(), strict=True):
            if (order, sku) not in admitted and active[order] < self._settings.cuts_per_order:
                admitted[order, sku] = cut
                active[order] += 1
        cuts, known = cuts[list(admitted.values())], len(self._used)
        self._used.update(cut.tobytes() for cut in cuts)
        self._run.cuts += len(self._used) - known
        return cuts
