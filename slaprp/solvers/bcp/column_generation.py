"""Column generation at one node: solve the master, price its duals, add the routes, and repeat."""

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.solvers.bcp.master import Master
from slaprp.solvers.bcp.node import Node, Snapshot
from slaprp.solvers.bcp.picks import out_of_range, pick_range
from slaprp.solvers.bcp.pricing import Pricer, PricingResult
from slaprp.solvers.bcp.rows import Duals, MasterSolution, are_new
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.run import SolverRun

EARLY_BRANCHING_SHARE = 0.6  # of a node's gap; pricing stops once it could close no more than this
SMOOTHED_ATTEMPTS = 2  # if these find no useful route, the master's own duals are priced


class ColumnGeneration:
    def __init__(self, run: SolverRun, settings: Settings, master: Master, pricer: Pricer) -> None:
        self._run, self._settings, self._master, self._pricer = run, settings, master, pricer
        self._best: PricingResult | None = None  # with the highest bound in this `solve`

    def load(self, node: Node, snapshot: Snapshot, cutoff: float, ascent_bound: float) -> None:
        """Set up the node's master. A bound above `cutoff` will prune the node."""
        self._node, self._cutoff, self._ascent_bound = node, cutoff, ascent_bound
        self._master.load(snapshot, node.domain)
        if (is_new := are_new(node.visits, snapshot.rows, len(self._run.problem.orders))).any():
            self._master.add_rows(node.visits[is_new])
        self._apply_domain()

    def solve(self) -> MasterSolution | None:
        """The master's final solution, or None if the node is pruned."""
        master, self._best = self._master, None
        last_added = master.routes[:0]
        while True:
            before, solution = master.iterations, master.solve()
            self._node.work["lp_iterations"] += master.iterations - before
            routes, lengths = self._price(solution)
            if self._node.bound > self._cutoff:
                return None
            # Routes that come twice in a row are within the LP's tolerance, and would come forever.
            has_converged = not len(routes) or np.array_equal(routes, last_added)
            if not has_converged and not self._should_branch_early(solution):
                master.add_routes(routes, lengths)
                self._node.work["columns"] += len(routes)
                last_added = routes
            elif solution.uses_super_column and master.raise_super_costs():
                continue
            else:
                self._fix_by_reduced_cost()
                return solution

    def _price(self, solution: MasterSolution) -> tuple[Ints, Floats]:
        """Routes of negative reduced cost, and their lengths. Pricing also raises the node's bound.
        If smoothed duals give no such route, less smoothed ones are tried."""
        master, node, duals = self._master, self._node, solution.duals
        with self._run.timed("pricing"):
            for attempt in range(1, SMOOTHED_ATTEMPTS + 2):
                trial = self._smoothed(duals, attempt)
                priced = self._pricer.price(node, self._picks, master.rows, trial, solution.value)
                if self._best is None or priced.bound > self._best.bound:
                    self._best, master.centre = priced, trial
                reduced_costs = master.reduced_costs(priced.routes, priced.lengths, duals)
                useful = reduced_costs < -self._pricer.tolerance
                if useful.any() or trial is duals or node.bound > self._cutoff:
                    break
        return priced.routes[useful], priced.lengths[useful]

    def _smoothed(self, duals: Duals, attempt: int) -> Duals:
        """Wentges's smoothing: a point between the master's duals and the stability centre."""
        centre, weight = self._master.centre, 1 - attempt * (1 - self._settings.smoothing)
        if centre is None or weight <= 0 or attempt > SMOOTHED_ATTEMPTS:
            return duals
        pairs = zip(centre, duals, strict=True)
        return Duals(*(weight * old + (1 - weight) * new for old, new in pairs))

    def _should_branch_early(self, solution: MasterSolution) -> bool:
        """Whether more columns could neither prune the node nor raise its bound by much. They
        cannot lift the bound above the master's value."""
        if not self._settings.early_branching or solution.value > self._cutoff:
            return False
        assert self._best is not None
        bound = max(self._best.bound, self._ascent_bound)
        return solution.value - bound < EARLY_BRANCHING_SHARE * (self._cutoff - bound)

    def _fix_by_reduced_cost(self) -> None:
        if self._settings.fixing and self._best:
            with self._run.timed("pricing"):
                self._pricer.fix_by_reduced_cost(self._node, self._best)
            self._apply_domain()

    def _apply_domain(self) -> None:
        """Close the master's columns that the node's domain forbids."""
        problem, master, domain = self._run.problem, self._master, self._node.domain
        self._picks = pick_range(domain, problem.room, problem.demand)
        master.close(domain, out_of_range(master.routes, self._picks))
