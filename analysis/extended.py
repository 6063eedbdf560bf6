"""The tables of the 144 larger instances that the paper's authors published without values."""

import pandas as pd

from slaprp.routing import POLICIES

from .averages import mean, over_seeds, total
from .paper_tables import RELAXATIONS
from .runs import RESULTS
from .selection import conditions, provenance, select
from .table import Cell, Column, Row, Table

NAMES = ("extended", "best_known")
PATTERN = r"^SLAPRP_A(?P<aisles>\d+)_B\d+_O(?P<orders>\d+)_I(?P<size>\d+)_Z\d+_v\d+$"


def tables(runs: pd.DataFrame, time_limit: float | None) -> list[Table]:
    """None without a run on these instances."""
    sizes = runs.published.str.extract(PATTERN).dropna().astype(int)
    if (runs := runs.join(sizes, how="inner")).empty:
        return []
    return [_by_size(runs[~runs.solver.isin(RELAXATIONS)], time_limit), _best_known(runs)]


def _by_size(runs: pd.DataFrame, time_limit: float | None) -> Table:
    runs, notes = select(runs, time_limit)
    cases, rows = over_seeds(runs, ["proved", "gap", "seconds"]), []
    for policy in _policies(cases):
        own = cases[cases.policy == policy]
        for (aisles, orders, size), part in own.groupby(["aisles", "orders", "size"]):
            rows.append(Row((policy, str(aisles), f"{orders}x{size}"), _figures(part)))
        rows.append(Row((policy, "Total", ""), _figures(own), is_total=True))
    notes = [*conditions(runs), *notes, "Gap is in percent, and time in seconds; both are means."]
    labels, columns = ("policy", "aisles", "orders"), list(_figures(cases))
    return Table(NAMES[0], "Results on the extended instances", labels, columns, rows, notes)


def _figures(cases: pd.DataFrame) -> dict[Column, Cell]:
    cells = {}
    for method, own in cases.groupby("method"):
        cells[Column(method, "n", 0)] = Cell(float(len(own)))
        cells[Column(method, "opt", 0)] = total(own, "proved")
        cells[Column(method, "gap", 2)] = mean(own, "gap")
        cells[Column(method, "time", 1)] = mean(own, "seconds")
    return cells


def _best_known(runs: pd.DataFrame) -> Table:
    runs = runs[runs.status.isin(RESULTS)]
    best = runs.groupby(["label", "policy"]).agg(plan=("objective", "min"), bound=("bound", "max"))
    columns = {
        (policy, name): Column(policy, name, 10, style="g")
        for policy in _policies(runs)
        for name in ("plan", "bound")
    }
    rows: dict[str, Row] = {}
    for (label, policy), values in best.iterrows():
        row = rows.setdefault(label, Row((label,), {}))
        row.cells |= {columns[policy, name]: Cell(value) for name, value in values.items()}
    notes = [
        "The shortest plan and the highest bound of any run, whatever its method and time limit. "
        "Where they are equal, the plan is optimal.",
        *provenance(runs),
    ]
    caption = "Best plans and bounds of the extended instances"
    return Table(NAMES[1], caption, ("instance",), [*columns.values()], [*rows.values()], notes)


def _policies(runs: pd.DataFrame) -> list[str]:
    ran = set(runs.policy)
    return [policy for policy in dict.fromkeys([*POLICIES, *sorted(ran)]) if policy in ran]
