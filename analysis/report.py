"""Everything that `slaprp tables` writes."""

import dataclasses
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd
from slaprp.runners.tracking.record import BATCHING, Record

from slaprp.errors import InputError
from slaprp.formats.text import write_text

from . import ablation, batching, comparison_tables, extended, paper_tables
from .comparison import compare
from .filters import Filter
from .grading import contradictions
from .plots import write_plots
from .runs import frame
from .table import ENDINGS, Table


def write_report(
    records: Iterable[Record],
    folder: Path,
    methods: Sequence[str] | None = None,
    time_limit: float | None = None,
    only: Filter | None = None,
) -> list[str]:
    """Write the tables and plots of the runs that pass `only`, and return the contradictions
    among all the runs."""
    records, only = list(records), only or Filter()
    graded = frame(records)
    failures, notes = contradictions(graded), [f"Only runs with {only}."] if str(only) else []
    only.apply(graded)  # here, a value that matches nothing is also told of the tuning runs
    runs, is_tuning = graded, only.unwanted_tuning(graded)
    if is_tuning.any():  # made anew, so that they have no say in best plans and labels either
        runs = frame(record for record, out in zip(records, is_tuning, strict=True) if not out)
        notes.append(f"The {is_tuning.sum()} runs of `slaprp tune` are only graded.")
        if runs.empty:
            sweeps = ", ".join(sorted(set(graded.sweep)))
            raise InputError(f"all runs are those of `slaprp tune`; --sweep takes {sweeps}")
    chosen = only.apply(runs)
    _check_limit(chosen, time_limit)
    is_batching = chosen.solver.astype(str).str.startswith(BATCHING)
    tables = [batching.table(chosen[is_batching], time_limit)] if is_batching.any() else []
    if not tables or not is_batching.all():
        # A sweep skips the runs that the store has, so some steps may bear another sweep's name.
        related = dataclasses.replace(only, experiments=(), sweeps=()).apply(runs)
        tables += _report_on_storage(chosen[~is_batching], related, folder, methods, time_limit)
    _write_tables(tables, folder, failures, notes)
    verdict = failures or [f"None of the {len(graded)} runs contradicts another."]
    write_text(folder / "grading.txt", "\n".join(verdict) + "\n")
    return failures


def _report_on_storage(
    chosen: pd.DataFrame,
    related: pd.DataFrame,
    folder: Path,
    methods: Sequence[str] | None,
    time_limit: float | None,
) -> list[Table]:
    """Writes the plots, and returns the tables."""
    tables = [make(chosen, time_limit) for make in paper_tables.TABLES]
    tables += extended.tables(chosen, time_limit)
    steps = ablation.steps(related) if (chosen.sweep == ablation.SWEEP).any() else []
    if steps:
        tables.append(ablation.table(related, time_limit, steps))
    names = {step.method: step.name for step in steps}
    comparison = compare(
        chosen.assign(method=[names.get(method, method) for method in chosen.method]),
        [names.get(method, method) for method in methods or ()],
        time_limit,
    )
    if steps:
        comparison.notes.append("A step is bcp with some additions off; see the ablation table.")
    write_plots(comparison.runs, folder, comparison.methods)
    return tables + [make(comparison) for make in comparison_tables.TABLES]


def _check_limit(runs: pd.DataFrame, time_limit: float | None) -> None:
    limits = sorted(set(runs.time_limit))
    if time_limit is not None and limits and time_limit not in limits:
        listed = ", ".join(f"{limit:g}" for limit in limits)
        raise InputError(f"no run has the time limit {time_limit:g}; the runs have {listed}")


def _write_tables(tables: list[Table], folder: Path, failures: list[str], notes: list[str]) -> None:
    alarm = (
        [f"FAILURE: {len(failures)} runs are contradicted; see grading.txt."] if failures else []
    )
    for table in tables:
        table.notes = [*alarm, *notes, *table.notes]
        table.write(folder)
    for name in {ablation.SWEEP, batching.NAME, *extended.NAMES} - {table.name for table in tables}:
        for ending in ENDINGS:  # an earlier one would pass for current
            (folder / f"{name}.{ending}").unlink(missing_ok=True)
