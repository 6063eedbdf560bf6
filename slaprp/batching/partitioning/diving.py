"""Dives: fix a batch that has a large share in the LP, price the other orders again, and repeat.

Each LP solution on the way is nearer to a whole one, and so a better start for the annealing. That
matters most under `s_shape`, where one move seldom takes a whole aisle out of a tour.
"""

import numpy as np

from slaprp.batching.partitioning.master import Master, MasterSolution
from slaprp.batching.partitioning.pricing import Pricer

# More of these bring each LP nearer to its optimum, and leave time for fewer dives.
PRICINGS = 2  # after each fixed batch
COLUMNS_PER_PRICING, MAX_ROUTES = 100, 20_000  # the batches that a pricing returns, and measures
ROOT_ITERATIONS, CUT_ROUNDS = 7, 3  # before the first batch is fixed; the last ones add cuts
SHARE_NOISE = 0.3  # shares are lowered at random by up to this part, so that dives differ
MAX_VALUE_RATIO = 1.002  # a dive ends once its LP's value exceeds the incumbent by this factor
EXCLUDING_DUAL = -1e9  # times the incumbent's length: keeps pricing away from a fixed order


class Dives:
    """One dive after another, from the same root. No bound rests on them."""

    def __init__(self, master: Master, pricer: Pricer, rng: np.random.Generator) -> None:
        self.master, self._pricer, self._rng = master, pricer, rng
        self._root: MasterSolution | None = None
        self._root_iterations = 0
        self._fixed: list[int] = []  # columns

    def advance(self) -> MasterSolution:
        """Solve the LP with the batches fixed so far, and fix one more or start the next dive."""
        solution, fixed = self._solve(), self._fixed
        if not fixed:
            self._root, self._root_iterations = solution, self._root_iterations + 1
            if self._root_iterations < ROOT_ITERATIONS or not len(solution.used):
                if self._root_iterations >= ROOT_ITERATIONS - CUT_ROUNDS:
                    self.master.add_violated_cuts(solution)
                return solution
        is_whole = np.isin(solution.used, fixed).all()
        if is_whole or solution.value > MAX_VALUE_RATIO * self.master.run.objective:
            assert self._root
            self._fixed = [self._column_to_fix(self._root, [])]
        else:
            fixed.append(self._column_to_fix(solution, fixed))
        return solution

    def _column_to_fix(self, solution: MasterSolution, fixed: list[int]) -> int:
        scores = solution.shares * self._rng.uniform(1 - SHARE_NOISE, 1, len(solution.shares))
        return solution.used[np.where(np.isin(solution.used, fixed), 0, scores).argmax()]

    def _solve(self) -> MasterSolution:
        master = self.master
        is_taken = master.columns.dense(np.array(self._fixed, np.int64)).any(axis=0)
        for done in range(PRICINGS + 1):
            allowed = master.columns.members @ is_taken == 0
            allowed[self._fixed] = True
            solution = master.solve(allowed)
            if done == PRICINGS:
                break
            duals, below = solution.duals.copy(), -master.tolerance
            duals[: master.orders][is_taken] = EXCLUDING_DUAL * master.run.objective
            priced = self._pricer.price(
                duals, solution.cuts, below, COLUMNS_PER_PRICING, MAX_ROUTES, until_found=False
            )
            if not priced.columns.size:
                break
            master.add_columns(priced.columns)
        return solution
