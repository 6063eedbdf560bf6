"""The table of `experiment=ablation`, which leads from `bcp_paper` to `bcp` in stages.

Each stage turns on one more of our additions to BCP. The table calls a stage `step N`.
"""

import json
from typing import NamedTuple

import pandas as pd

from slaprp.solvers.bcp.settings import AS_PUBLISHED

from . import paired
from .comparison import compare
from .comparison_tables import DEFINITIONS, method_figures, pair_figures, pair_note
from .paper_tables import BCP_PAPER
from .runs import UNSOLVED
from .table import Cell, Column, Row, Table

NAME = "ablation"  # of the sweep and of the table
# The columns that are taken from the paired test, with their heading.
TEST_COLUMNS = dict.fromkeys(("estimate", "low", "high"), "time ratio")
TEST_COLUMNS |= {"Holm p": "", "verdict": ""}


class Stage(NamedTuple):
    method: str  # its full name, which lists every addition that is off
    name: str  # a short name
    baseline: str  # the method that it is tested against
    added: tuple[str, ...]  # the additions that the baseline lacks


def find_stages(runs: pd.DataFrame) -> list[Stage]:
    """The stages, by rising number of additions. They are recognised by their settings, because a
    run that an earlier sweep made keeps that sweep's name."""
    usual = runs[(runs.branching == "combined") & (runs.symmetry == "on")].drop_duplicates("method")
    additions: dict[str, set[str]] = {BCP_PAPER: set()} if BCP_PAPER in set(usual.method) else {}
    for run in usual[usual.solver == "bcp"].sort_values("method").itertuples():
        settings = json.loads(run.settings or "{}")
        if all(item in AS_PUBLISHED.items() for item in settings.items()):
            additions[run.method] = set(AS_PUBLISHED) - settings.keys()
    ordered = sorted(additions, key=lambda method: len(additions[method]))
    stages = []
    for number, method in enumerate(ordered):
        turned_on = additions[method]
        earlier = [m for m in ordered[:number] if additions[m] <= turned_on]
        one_fewer = [m for m in earlier if len(turned_on - additions[m]) == 1]
        baseline = one_fewer[-1] if one_fewer else earlier[0] if earlier else ""
        added = tuple(a for a in AS_PUBLISHED if a in turned_on - additions.get(baseline, set()))
        listed = " ".join(f"+{addition}" for addition in added) or "no addition"
        name = method if method in (BCP_PAPER, "bcp") else f"step {number}: {listed}"
        stages.append(Stage(method, name, baseline, added))
    return stages


def table(runs: pd.DataFrame, time_limit: float | None, stages: list[Stage]) -> Table:
    """Each stage's figures, and the test of its time against its baseline's."""
    names = {stage.method: stage.name for stage in stages}
    runs = runs[runs.method.isin(names)]
    runs = runs.assign(method=runs.method.map(names))
    if time_limit is None:
        time_limit = runs.time_limit[runs.sweep == NAME].mode().max()
    comparison = compare(runs, list(names.values()), time_limit)
    figures = method_figures(comparison.runs, list(names.values()))
    baselines = {stage.name: names.get(stage.baseline, "") for stage in stages}
    pairs = [pair for pair in baselines.items() if set(pair) <= set(comparison.runs.method)]
    tests = pair_figures(comparison.runs, pairs, paired.MEASURES["time"])
    rows = []
    for method, name, _, added in stages:
        cells = {c: cell for c, cell in figures[name].items() if c.name not in UNSOLVED}
        for column, cell in tests.get((name, baselines[name]), {}).items():
            if column.name in TEST_COLUMNS:
                cells[column._replace(group=TEST_COLUMNS[column.name])] = cell
        cells[Column("method")] = Cell(text=method)
        rows.append(Row((name, baselines[name], ", ".join(added)), cells))
    notes = [*comparison.notes, DEFINITIONS, pair_note("step", "one before")]
    return Table(NAME, "The additions to BCP", ("step", "before", "adds"), rows, notes)
