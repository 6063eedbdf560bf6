"""Dives: fix the LP's favourite batch, price the other orders anew, and so on.

Each LP solution on the way is nearer to a whole one, and so a better start for annealing. Under
`s_shape` that matters most: a step of the annealing seldom takes a whole aisle out of a tour.
"""

import numpy as np

from slaprp.batching.partitioning.master import Master, Relaxation
from slaprp.batching.partitioning.pricing import Pricing

# More of these bring each LP nearer to its optimum, and leave time for fewer dives.
PRICINGS, PRICED, PATIENCE = 2, 100, 20_000  # for each fixed batch; columns and routes in each
ROOT_STEPS, CUT_ROUNDS = 7, 3  # before the first batch is fixed, and the last of them with new cuts
NOISE = 0.3  # how much of a share chance may take away, so that no two dives are alike
HOPELESS = 1.002  # times the incumbent's length: an LP's value at which a dive ends
MOST_COLUMNS = 100_000  # each step adds some, and each slows the next
SHUT_OUT = -1e9  # times that length: the dual of an order that pricing must not take


class Dives:
    """One after another. No bound rests on them."""

    def __init__(self, master: Master, pricing: Pricing, rng: np.random.Generator) -> None:
        self._master, self._pricing, self._rng = master, pricing, rng
        self._root: Relaxation | None = None
        self._root_steps = 0
        self._fixed: list[int] = []  # columns

    @property
    def is_crowded(self) -> bool:
        return self._master.columns.size > MOST_COLUMNS

    def step(self) -> Relaxation:
        """The LP's solution with the batches fixed so far. Then one more is fixed."""
        solved, fixed = self._solve(), self._fixed
        if not fixed:
            self._root, self._root_steps = solved, self._root_steps + 1
            if self._root_steps < ROOT_STEPS or not len(solved.used):
                if self._root_steps >= ROOT_STEPS - CUT_ROUNDS:
                    self._master.tighten(solved)
                return solved
        is_whole = np.isin(solved.used, fixed).all()
        if is_whole or solved.value > HOPELESS * self._master.incumbent.length:
            assert self._root
            self._fixed = [self._favourite(self._root, [])]
        else:
            fixed.append(self._favourite(solved, fixed))
        return solved

    def _favourite(self, solved: Relaxation, fixed: list[int]) -> int:
        wishes = solved.shares * self._rng.uniform(1 - NOISE, 1, len(solved.shares))
        return solved.used[np.where(np.isin(solved.used, fixed), 0, wishes).argmax()]

    def _solve(self) -> Relaxation:
        master = self._master
        is_taken = master.columns.dense(np.array(self._fixed, np.int64)).any(axis=0)
        for done in range(PRICINGS + 1):
            allowed = master.columns.members @ is_taken == 0
            allowed[self._fixed] = True
            solved = master.solve(allowed)
            if done == PRICINGS:
                break
            duals = solved.duals.copy()
            duals[: master.orders][is_taken] = SHUT_OUT * master.incumbent.length
            priced = self._pricing.run(
                duals, solved.cuts, -master.noise, PRICED, PATIENCE, insists=False
            )
            if not priced.columns.size:
                break
            master.add_columns(priced.columns)
        return solved
