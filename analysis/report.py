"""Writing all the tables and plots of `slaprp tables`, and `grading.txt`."""

import dataclasses
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import pandas as pd
from slaprp.runners.tracking.record import BATCHING_PREFIX, Record

from slaprp.errors import InputError, counted
from slaprp.formats.text import write_text

from . import ablation, batching, best_values, comparison_tables, extended, paper_tables, standard
from .comparison import Comparison, compare
from .filters import Filter
from .grading import contradictions, rejected_proofs
from .plots import write_plots
from .runs import GRADES, frame
from .selection import RUN, busy_machine, claims, earlier_proofs, verified_bounds
from .table import ENDINGS, Table


def write_report(
    records: Iterable[Record],
    folder: Path,
    methods: Sequence[str] | None = None,
    time_limit: float | None = None,
    only: Filter | None = None,
    rows: Sequence[str] = (),
    notify: Callable[[str], object] = lambda note: None,
) -> list[str]:
    """Write the tables and plots of the runs that pass `only`, and return the contradictions
    and rejected proofs among all the runs. `rows` are the keys of the standard table. `notify` is
    called with each note that a user should see without opening a table."""
    records, only = list(records), only or Filter()
    graded = frame(records)
    failures, notes = contradictions(graded), [f"Only runs with {only}."] if str(only) else []
    only.apply(graded)  # raises now, while the error can list the tuning runs' values too
    runs, is_tuning = graded, only.unwanted_tuning(graded)
    if is_tuning.any():  # a new frame, so that tuning runs set no best plan and no label
        runs = frame(record for record, kept in zip(records, ~is_tuning, strict=True) if kept)
        runs[GRADES] = graded.loc[~is_tuning, GRADES].reset_index(drop=True)
        notes.append(f"Only graded: {counted(int(is_tuning.sum()), 'run')} of `slaprp tune`.")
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
        comparison, others = _compare_storage(chosen[~is_batching], related, methods, time_limit)
        tables += [*others, standard.table(comparison, rows)]
        tables += [make(comparison) for make in comparison_tables.TABLES]
        write_plots(comparison.runs, folder, comparison.methods)
        for make_notes in (earlier_proofs, busy_machine, verified_bounds, claims):
            for note in make_notes(comparison.selected):
                notify(note)
    if failures:
        contradicted = f"{counted(len(failures), 'bound')} above another run's plan"
        notes.insert(0, f"FAILURE: {contradicted}; see grading.txt.")
    if rejected := rejected_proofs(graded):
        notes.insert(0, f"FAILURE: {counted(len(rejected), 'proof')} rejected; see grading.txt.")
    _write_tables(tables, folder, notes)
    failures += rejected
    verdict = failures or [f"No contradiction among {counted(len(graded), 'run')}."]
    write_text(folder / "grading.txt", "\n".join([*verdict, *claims(graded)]) + "\n")
    return failures


def _compare_storage(
    chosen: pd.DataFrame,
    related: pd.DataFrame,
    methods: Sequence[str] | None,
    time_limit: float | None,
) -> tuple[Comparison, list[Table]]:
    """For the runs that do not batch orders: the comparison, and the tables of known studies."""
    tables = [table for make in paper_tables.TABLES if (table := make(chosen, time_limit))]
    tables += extended.tables(chosen, time_limit) + best_values.optima(chosen)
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
    return comparison, tables


def _check_limit(runs: pd.DataFrame, time_limit: float | None) -> None:
    limits = sorted(set(runs.time_limit))
    if time_limit is None or not limits or time_limit in limits:
        return
    # Where all is proved, `only_unproved` has left nothing to run under the higher limit.
    lower = runs[runs.time_limit < time_limit]
    if lower.empty or not lower.groupby(RUN).proved.any().all():
        listed = ", ".join(f"{limit:g}" for limit in limits)
        raise InputError(f"no run has the time limit {time_limit:g}; the runs have {listed}")


def _write_tables(tables: list[Table], folder: Path, notes: list[str]) -> None:
    for table in tables:
        table.notes = [*notes, *table.notes]
        table.write(folder)
    optional = {
        ablation.NAME,
        batching.NAME,
        best_values.OPTIMA,
        *extended.NAMES,
        *paper_tables.NAMES,
    }
    for name in optional - {table.name for table in tables}:
        for ending in ENDINGS:  # an earlier report's table would pass for a current one
            (folder / f"{name}.{ending}").unlink(missing_ok=True)
