"""The field's standard table: a row for each size or other key, and columns for each method."""

import json
import math
import re
from collections.abc import Sequence

import pandas as pd

from .averages import mean, over_seeds, total
from .comparison import Comparison
from .filters import values_of
from .runs import CASE, CASE_AND_METHOD
from .table import NOT_APPLICABLE, PARTIAL, Cell, Cells, Column, Row, Table

NAME = "standard"
# For each heading, the column of the runs that is averaged under it, and its decimals.
MEASURES = {
    "proved": ("proved", 0),
    "verified": ("verified", 0),  # only for a method that has written proofs
    "gap": ("gap", 2),
    "root gap": ("root_gap", 2),
    "nodes": ("nodes", 0),
    "cuts": ("cuts", 0),
    "time": ("seconds", 2),
}
CASES = Column("cases", 0)
DEFINITIONS = (
    "Gap and root gap are in percent, and time is in seconds. They, nodes and cuts are means over "
    "the row's cases, proved or not. The root gap is to the best plan of any run. The best figure "
    "is bold; for nodes and time, among the methods that proved most."
)


def table(comparison: Comparison, keys: Sequence[str] = ()) -> Table:
    """`keys` are those of `--where`. By default, the rows are by policy and size."""
    runs = comparison.runs
    # A run that failed early, or is of release b6a4cf1, has no sizes, but another run may.
    sized = comparison.selected[comparison.selected.sizes != ""]
    sizes = dict(zip(sized.content, sized.sizes, strict=True))
    runs = runs.assign(sizes=[sizes.get(content, "") for content in runs.content])
    runs = runs.assign(instance=runs.label)
    keys = list(dict.fromkeys(keys or _size_keys(runs))) if len(runs) else []
    labels = list(zip(*(values_of(runs, key) for key in keys), strict=True))
    ordered = sorted(set(labels), key=lambda texts: [*map(_numbers_first, texts)])
    number = {texts: n for n, texts in enumerate(ordered)}
    runs = runs.assign(row=[number[texts] for texts in labels])
    rows = [
        Row(tuple(text or NOT_APPLICABLE for text in ordered[n]), _figures(cases))
        # A key such as `seed` puts the runs of one case in several rows.
        for n, cases in _cases(runs.assign(content=runs.content + runs.row.astype(str))).groupby(
            "row"
        )
    ]
    if len(rows) > 1:
        last = ("Total", *[""] * (len(keys) - 1))
        rows.append(Row(last, _figures(_cases(runs)), is_total=True))
    notes = [*comparison.notes, DEFINITIONS]
    if any(cell.partial for row in rows for cell in row.cells.values()):
        notes.append(f"{PARTIAL} marks a mean that lacks some cases, and so is never bold.")
    headings = tuple(key.removeprefix("instance.").replace("_", " ") for key in keys)
    writing = set(runs.method[runs.verification != ""])
    columns = [CASES, *(c for method in comparison.methods for c in _columns(method).values())]
    columns = [c for c in columns if c.name != "verified" or c.group in writing]
    caption = f"Results by {', '.join(headings) or 'size'}"
    return Table(NAME, caption, headings, rows, notes, columns)


def _size_keys(runs: pd.DataFrame) -> list[str]:
    """The policy, the layout and the number of orders, and each other size that splits a row."""
    cases = runs.drop_duplicates(CASE)
    sizes = pd.DataFrame([json.loads(text or "{}") for text in cases.sizes]).astype(str)
    usual = [key for key in ("aisles", "bays", "orders") if key in sizes]
    if not usual:
        return ["policy", "instance"]
    others = ["blocks", "locations", "skus"]
    # Where orders differ in size, the largest is a matter of chance, and no size of the instance.
    known = [json.loads(text) for text in set(cases.sizes) - {""}]
    if all(s.get("order_lines") == s.get("orders", 0) * s.get("max_order_size", 0) for s in known):
        others.append("max_order_size")
    for key in (key for key in others if key in sizes):
        if len(sizes[[*usual, key]].drop_duplicates()) > len(sizes[usual].drop_duplicates()):
            usual.append(key)
    return ["policy", *(f"instance.{key}" for key in usual)]


def _numbers_first(text: str) -> tuple[float, list[str]]:
    """Sorts 5 before 10, also within names."""
    try:
        return float(text), []
    except ValueError:
        return math.inf, [
            part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", text)
        ]


def _cases(runs: pd.DataFrame) -> pd.DataFrame:
    measures = [measure for measure, _ in MEASURES.values()]
    needed = [*CASE_AND_METHOD, "seed", "row", "claimed", "claimed_proof", *measures]
    cases = over_seeds(runs[needed], measures)
    return cases.assign(case=cases.groupby(CASE).ngroup()).drop(columns=CASE)


def _columns(method: str) -> dict[str, Column]:
    return {name: Column(name, digits, method) for name, (_, digits) in MEASURES.items()}


def _figures(cases: pd.DataFrame) -> Cells:
    count = cases.case.nunique()
    figures: dict[str, Cells] = {name: {} for name in MEASURES}
    for method, its_cases in cases.groupby("method"):
        for name, column in _columns(method).items():
            cell = (total if name in ("proved", "verified") else mean)(its_cases, MEASURES[name][0])
            figures[name][column] = cell._replace(partial=cell.partial or len(its_cases) < count)
    if len(figures["proved"]) > 1:
        proving = {column: cell for column, cell in figures["proved"].items() if cell.value}
        winners = _best(proving, sign=-1)
        for name in ("gap", "root gap"):
            bounded = {c: cell for c, cell in figures[name].items() if cell.value != 100}
            winners += _best(bounded)
        # A method that gives up early has few nodes and seconds, and is no better for that.
        leaders = {column.group for column in winners if column.name == "proved"}
        for name in ("nodes", "time"):
            winners += _best(
                {c: cell for c, cell in figures[name].items() if c.group in leaders and cell.value}
            )
        for column in winners:
            figures[column.name][column] = figures[column.name][column]._replace(best=True)
    return {CASES: Cell(count)} | {
        c: cell for cells in figures.values() for c, cell in cells.items()
    }


def _best(cells: Cells, sign: int = 1) -> list[Column]:
    """The columns whose figure, as it is printed, is the least. A claimed figure can be among them,
    but does not displace the best of the others."""
    printed = {
        column: sign * round(cell.value, 2 if cell.is_count else column.digits)
        for column, cell in cells.items()
        if cell.value is not None and not math.isnan(cell.value) and not cell.partial
    }
    least = min(printed.values(), default=0)
    unclaimed = min((v for c, v in printed.items() if not cells[c].claimed), default=0)
    return [
        c for c, value in printed.items() if value == (least if cells[c].claimed else unclaimed)
    ]
