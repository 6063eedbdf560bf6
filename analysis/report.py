"""Writing all the tables and plots of `slaprp tables`, and `grading.txt`."""

import dataclasses
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd
from slaprp.runners.tracking.record import BATCHING_PREFIX, Record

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
    only.apply(graded)  # raises now, while the error can list the tuning runs' values too
    runs, is_tuning = graded, only.unwanted_tuning(graded)
    if is_tuning.any():  # a new frame, so that tuning runs set no best plan and no label
        runs = frame(record for record, kept in zip(records, ~is_tuning, strict=True) if kept)
        notes.append(f"The {is_tuning.sum()} runs of `slaprp tune` are only graded.")
        if runs.empty:
            sweeps = ", ".join(sorted(set(graded.sweep)))
            raise InputError(f"all runs are those of `slaprp tune`; --sweep takes {sweeps}")
    chosen = only.apply(runs)
    _check_limit(chosen, time_limit)
    is_batching = chosen.solver.astype(str).str.startswith(BATCHING_PREFIX)
    tables = [batching.table(chosen[is_batching], time_limit)] if is_batching.any() else []
    if not tables or not is_batching.all():
        # A sweep skips the runs that the store has, so a stage of the ablation may be in another.
        related = dataclasses.replace(only, experiments=(), sweeps=()).apply(runs)
        tables += _report_on_storage(chosen[~is_batching], related, folder, methods, time_limit)
    if failures:
        notes.insert(0, f"FAILURE: {len(failures)} runs are contradicted; see grading.txt.")
    _write_tables(tables, folder, notes)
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
    """For the runs that do not batch orders: writes the plots, and returns the tables."""
    tables = [make(chosen, time_limit) for make in paper_tables.TABLES]
    tables += extended.tables(chosen, time_limit)
    stages = ablation.find_stages(related) if (chosen.sweep == ablation.NAME).any() else []
    if stages:
        tables.append(ablation.table(related, time_limit, stages))
    names = {stage.method: stage.name for stage in stages}
    comparison = compare(
        chosen.assign(method=[names.get(method, method) for method in chosen.method]),
        [names.get(method, method) for method in methods or ()],
        time_limit,
    )
    if stages:
        comparison.notes.append("A step is bcp with some additions off; see the ablation table.")
    write_plots(comparison.runs, folder, comparison.methods)
    return tables + [make(comparison) for make in comparison_tables.TABLES]


def _check_limit(runs: pd.DataFrame, time_limit: float | None) -> None:
    limits = sorted(set(runs.time_limit))
    if time_limit is not None and limits and time_limit not in limits:
        listed = ", ".join(f"{limit:g}" for limit in limits)
        raise InputError(f"no run has the time limit {time_limit:g}; the runs have {listed}")


def _write_tables(tables: list[Table], folder: Path, notes: list[str]) -> None:
    for table in tables:
        table.notes = [*notes, *table.notes]
        table.write(folder)
    for name in {ablation.NAME, batching.NAME, *extended.NAMES} - {table.name for table in tables}:
        for ending in ENDINGS:  # an earlier report's table would pass for a current one
            (folder / f"{name}.{ending}").unlink(missing_ok=True)
