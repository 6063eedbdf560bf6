"""Exact pricing of all aisles, which threads divide among them."""

from collections.abc import Sequence

import numpy as np

from slaprp.core.threads import Threads
from slaprp.kernels.vectors import Singles
from slaprp.solvers.aisles.ascent import Work
from slaprp.solvers.aisles.certificate import price_exactly
from slaprp.solvers.aisles.exact import TABLE_BYTES, Table, new_table
from slaprp.solvers.aisles.model import Model, layout_of, most_stored
from slaprp.solvers.aisles.screening import Screen, new_screen
from slaprp.solvers.run import SolverRun

SCREENED_TABLES = 3  # a table and a screen take no more memory than so many tables


class Pricing:
    """Each thread has a table and a screen of its own, as far as memory allows."""

    def __init__(self, run: SolverRun, threads: Threads, model: Model, work: Work) -> None:
        self._run, self._threads = run, threads
        self._tables = [_new_tables(run, model, work)]
        size = sum(array.nbytes for own in self._tables[0] for array in own)
        fitting = min(threads.count, layout_of(run.problem).aisles, TABLE_BYTES // size)
        self._tables += [_new_tables(run, model, work) for _ in range(1, fitting)]
        self.screens = _can_screen(model, self._tables[0][0])

    def run(self, model: Model, works: Sequence[Work], prices: Singles) -> tuple[float, float]:
        """The aisles' part of the bound, and the seconds that it would take to find again.

        Up to one thread runs for each of the `works`. They share the first one's pool, as no two
        take one aisle.
        """
        run, clock, start = self._run, self._run.clock, self._run.clock.seconds
        waiting, values = iter(range(len(prices))), np.full(len(prices), -np.inf)
        seconds = np.full(len(prices), 1e-9)

        def price(thread: int) -> None:
            work, tables = works[thread]._replace(pool=works[0].pool), self._tables[thread]
            for aisle in waiting:
                if not clock.expired:
                    began = clock.seconds
                    values[aisle] = price_exactly(model, work, *tables, aisle, prices[aisle])
                    seconds[aisle] += clock.seconds - began

        with run.timed("pricing"):
            self._threads.map(price, range(min(len(works), len(self._tables))))
        if not np.isfinite(values).all():
            run.tick()
        # The first aisle may also have waited for the system to hand out the tables' memory.
        waited = max(0, seconds[0] - seconds[1:].max(initial=0)) * (len(seconds) > 1)
        return float(values.sum()), (clock.seconds - start) * (1 - waited / seconds.sum())


def _new_tables(run: SolverRun, model: Model, work: Work) -> tuple[Table, Screen]:
    table = new_table(work.aisle, most_stored(run.problem))
    return table, new_screen(work.aisle, len(work.aisle.needs) * _can_screen(model, table))


def _can_screen(model: Model, table: Table) -> bool:
    return model.modes > 1 and SCREENED_TABLES * table.blocks.nbytes <= TABLE_BYTES
