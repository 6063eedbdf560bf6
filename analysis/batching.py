"""The table of the runs that batch orders, which appear in no other table."""

import json

import pandas as pd

from .averages import mean, over_seeds, total
from .comparison import compare
from .runs import UNSOLVED
from .selection import EXCESS_WITHOUT_PLAN
from .table import Cell, Cells, Column, Row, Table

NAME = "batching"
LABELS = ("storage", "cart", "policy", "method")
DEFINITIONS = (
    "A case is an instance with its storage, cart and policy. Excess is in percent over the best "
    f"batches of any run, and at least {EXCESS_WITHOUT_PLAN:g} for a run without any. The gap is "
    "in percent too, and 100 without a bound. Walking, excess, gap and time are means over cases."
)


def table(runs: pd.DataFrame, time_limit: float | None) -> Table:
    comparison = compare(runs, None, time_limit, fate_of_others="left out")
    sizes = [json.loads(text or "{}") for text in comparison.runs.sizes]
    defaults = {"storage": "", "counted": "", "cart": 0}
    case = {key: [size.get(key, default) for size in sizes] for key, default in defaults.items()}
    groups = comparison.runs.assign(**case).groupby([*case, "policy", "method"])
    rows = [
        Row((storage, f"{cart:g} {counted}", policy, method.partition(":")[2]), _figures(group))
        for (storage, counted, cart, policy, method), group in groups
    ]
    return Table(NAME, "Order batching", LABELS, rows, [*comparison.notes, DEFINITIONS])


def _figures(runs: pd.DataFrame) -> Cells:
    cases = over_seeds(runs, ["proved", "objective", "excess", "gap", "seconds"])
    return {
        Column("cases", 0): Cell(len(cases)),
        Column("proved", 0): total(cases, "proved"),
        Column("walking", 1): mean(cases, "objective"),
        Column("excess", 2): mean(cases, "excess"),
        Column("gap", 2): mean(cases, "gap"),
        Column("time", 2): mean(cases, "seconds"),
        Column("unsolved", 0): Cell(runs.outcome.isin(UNSOLVED).sum()),
    }
