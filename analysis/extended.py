"""The tables of the 144 larger instances that the paper's authors published without values."""

import pandas as pd
from slaprp.runners.tracking.claims import CLAIMED, REFUTED

from slaprp.errors import counted
from slaprp.routing import POLICIES

from .averages import mean, over_seeds, total
from .runs import RELAXATIONS, WITH_RESULT
from .selection import conditions, provenance, select
from .table import Cell, Cells, Column, Row, Table

NAMES = ("extended", "best_known")
PATTERN = r"^SLAPRP_A(?P<aisles>\d+)_B\d+_O(?P<orders>\d+)_I(?P<size>\d+)_Z\d+_v\d+$"


def tables(runs: pd.DataFrame, time_limit: float | None) -> list[Table]:
    """The two tables, or an empty list if no run is on these instances."""
    sizes = runs.published.str.extract(PATTERN).dropna().astype(int)
    if (runs := runs.join(sizes, how="inner")).empty:
        return []
    return [_by_size(runs[~runs.solver.isin(RELAXATIONS)], time_limit), _best_known(runs)]


def _by_size(runs: pd.DataFrame, time_limit: float | None) -> Table:
    runs, notes = select(runs, time_limit)
    cases, rows = over_seeds(runs, ["proved", "gap", "seconds"]), []
    for policy in _policies(cases):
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


def _best_known(runs: pd.DataFrame) -> Table:
    runs = runs[runs.status.isin(WITH_RESULT)]
    is_claim = runs.claim.isin((CLAIMED, REFUTED))
    runs = runs.assign(bound=runs.bound.mask(is_claim))
    best = runs.groupby(["label", "policy"]).agg(plan=("objective", "min"), bound=("bound", "max"))
    columns = {
        (policy, name): Column(name, 10, policy, style="g")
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
    if count := int(is_claim.sum()):
        notes.append(f"Left out, as only claimed by outside code: {counted(count, 'bound')}.")
    caption = "Best plans and bounds of the extended instances"
    return Table(NAMES[1], caption, ("instance",), [*rows.values()], notes, [*columns.values()])


def _policies(runs: pd.DataFrame) -> list[str]:
    ran = set(runs.policy)
    return [policy for policy in dict.fromkeys([*POLICIES, *sorted(ran)]) if policy in ran]
