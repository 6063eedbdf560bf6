"""The tables of the 144 larger instances that the paper's authors published without values."""

import pandas as pd

from . import best_values
from .averages import mean, over_seeds, total
from .runs import RELAXATIONS
from .selection import conditions, select
from .table import Cell, Cells, Column, Row, Table

NAMES = ("extended", "best_known")
PATTERN = r"^SLAPRP_A(?P<aisles>\d+)_B\d+_O(?P<orders>\d+)_I(?P<size>\d+)_Z\d+_v\d+$"


def tables(runs: pd.DataFrame, time_limit: float | None) -> list[Table]:
    """The two tables, or an empty list if no run is on these instances."""
    sizes = runs.published.str.extract(PATTERN).dropna().astype(int)
    if (runs := runs.join(sizes, how="inner")).empty:
        return []
    best = best_values.table(NAMES[1], "Best plans and bounds of the extended instances", runs)
    return [_by_size(runs[~runs.solver.isin(RELAXATIONS)], time_limit), best]


def _by_size(runs: pd.DataFrame, time_limit: float | None) -> Table:
    runs, notes = select(runs, time_limit)
    cases, rows = over_seeds(runs, ["proved", "gap", "seconds"]), []
    for policy in best_values.policies(cases):
        under_policy = cases[cases.policy == policy]
        for (aisles, orders, size), part in under_policy.groupby(["aisles", "orders", "size"]):
            rows.append(Row((policy, str(aisles), f"{orders}x{size}"), _figures(part)))
        rows.append(Row((policy, "Total", ""), _figures(under_policy), is_total=True))
    notes = [*conditions(runs), *notes, "Gap is in percent, and time in seconds; both are means."]
    labels, columns = ("policy", "aisles", "orders"), list(_figures(cases))
    return Table(NAMES[0], "Results on the extended instances", labels, rows, notes, columns)


def _figures(cases: pd.DataFrame) -> Cells:
    cells = {}
    for method, its_cases in cases.groupby("method"):
        cells[Column("n", 0, method)] = Cell(len(its_cases))
        cells[Column("opt", 0, method)] = total(its_cases, "proved")
        cells[Column("gap", 2, method)] = mean(its_cases, "gap")
        cells[Column("time", 1, method)] = mean(its_cases, "seconds")
    return cells
