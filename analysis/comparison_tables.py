"""The tables of a comparison: by method, by pair of methods, and by instance."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd
from slaprp.runners.tracking.record import VERIFIED

from . import paired
from .averages import (
    CLAIMS,
    NODES_SHIFT,
    SECONDS_SHIFT,
    is_claimed,
    mean,
    over_seeds,
    shifted_geometric_mean,
    total,
)
from .comparison import Comparison
from .runs import CASE_AND_METHOD, UNSOLVED
from .selection import EXCESS_WITHOUT_PLAN, abridged, conditions, statuses
from .table import PARTIAL, Cell, Cells, Column, Row, Table

INTEGRALS = {Column(f"{side} integral", 3): f"{side}_integral" for side in ("primal", "dual")}
CPU, MEMORY = Column("CPU time", 2), Column("peak MB", 0)
DEFINITIONS = (
    f"Gap and excess are in percent. Excess is over the best plan of any run; without a plan it is "
    f"at least {EXCESS_WITHOUT_PLAN:g}. Times and integrals are in seconds."
)


def by_method(comparison: Comparison) -> Table:
    counts = comparison.selected.method.value_counts()
    methods = dict.fromkeys([*comparison.methods, *sorted(counts.index)])
    rows = [
        Row((method,), {Column("runs", 0): Cell(counts[method]), **cells})
        for method, cells in method_figures(comparison.runs, list(methods)).items()
    ]
    notes = [
        *comparison.notes,
        f"Time and nodes are geometric means, shifted by {SECONDS_SHIFT} s and {NODES_SHIFT} "
        f"nodes. {DEFINITIONS} Failed, refused and late are numbers of compared runs.",
    ]
    if any(cell.partial for row in rows for cell in row.cells.values()):
        notes.append(f"{PARTIAL} marks a mean that lacks the runs without such a figure.")
    return Table("methods", "Methods compared", ("method",), rows, notes)


def method_figures(runs: pd.DataFrame, methods: Sequence[str]) -> dict[str, Cells]:
    """Each method's figures over the runs of a comparison."""
    logarithms = {
        "log_seconds": np.log(runs.seconds + SECONDS_SHIFT),
        "log_nodes": np.log(runs.nodes + NODES_SHIFT),
        "log_cpu": np.log(runs.cpu_seconds + SECONDS_SHIFT),
    }
    measures = ["proved", "verified", "gap", "excess", "peak_megabytes", *INTEGRALS.values()]
    measures += logarithms
    has_proofs = (runs.verification != "").any()
    cases = over_seeds(runs.assign(**logarithms), measures)
    outcomes = Counter(zip(runs.method, runs.outcome, strict=True))
    figures = {}
    for method in methods:
        its_cases = cases[cases.method == method]
        cells = figures[method] = {
            Column("compared", 0): Cell(len(its_cases)),
            Column("proved", 0): total(its_cases, "proved"),
            **({Column("verified", 0): total(its_cases, "verified")} if has_proofs else {}),
            Column("gap", 2): mean(its_cases, "gap"),
            Column("excess", 2): mean(its_cases, "excess"),
            Column("time", 2): shifted_geometric_mean(its_cases, "log_seconds", SECONDS_SHIFT),
            Column("nodes", 0): shifted_geometric_mean(its_cases, "log_nodes", NODES_SHIFT),
        }
        cells |= {Column(name, 0): Cell(outcomes[method, name]) for name in UNSOLVED}
        cells |= {column: mean(its_cases, measure) for column, measure in INTEGRALS.items()}
        if runs.cpu_seconds.count():
            cells[CPU] = shifted_geometric_mean(its_cases, "log_cpu", SECONDS_SHIFT)
        if runs.peak_megabytes.count():
            cells[MEMORY] = mean(its_cases, "peak_megabytes")
    return figures


def by_pair(comparison: Comparison) -> Table:
    pairs = list(combinations(comparison.methods, 2)) if len(comparison.runs) else []
    rows = [
        Row((measure.title, *pair), cells)
        for measure in paired.MEASURES.values()
        for pair, cells in pair_figures(comparison.runs, pairs, measure).items()
    ]
    notes = [*comparison.notes, pair_note("first", "second")]
    return Table("pairs", "Paired tests", ("measure", "first", "second"), rows, notes)


def pair_figures(
    runs: pd.DataFrame, pairs: Sequence[tuple[str, str]], measure: paired.Measure
) -> dict[tuple[str, str], Cells]:
    """The paired test of each pair of methods, with Holm's correction for testing several."""
    values = paired.by_instance(runs, measure)
    differences = [paired.difference(values[a], values[b], measure) for a, b in pairs]
    adjusted = paired.holm([difference.p for difference in differences])
    digits = {"instances": 0, "wins": 0, "ties": 0, "losses": 0, "estimate": 3, "low": 3, "high": 3}
    claiming = {m for m, its_runs in runs.groupby("method") if is_claimed(its_runs, measure.column)}
    return {
        pair: {
            **{Column(name, n): Cell(getattr(difference, name)) for name, n in digits.items()},
            Column("p", 2, style="g"): Cell(difference.p),
            Column("Holm p", 2, style="g"): Cell(p),
            Column("verdict"): Cell(
                text=difference.verdict(*pair, p), claimed=not claiming.isdisjoint(pair)
            ),
        }
        for pair, difference, p in zip(pairs, differences, adjusted, strict=True)
    }


def pair_note(first: str, second: str) -> str:
    return (
        f"The unit is the instance, as the mean of its seeds and policies. The estimate of time is "
        f"the ratio of the {first} to the {second}, both shifted by {SECONDS_SHIFT} s, where a run "
        f"without a proof has the limit. Other estimates are the {first} minus the {second}. Low "
        f"and high are its {1 - paired.LEVEL:.0%} t-interval, which is not corrected. The p-value "
        f"is of Wilcoxon's signed-rank test; Holm's correction is over the pairs of one measure, "
        f"and the verdict takes it at {paired.LEVEL:.0%}."
    )


def by_instance(comparison: Comparison) -> Table:
    """Every selected run, also on the cases that some method lacks."""
    runs = comparison.selected
    measures = {Column(name, 10, style="g"): name for name in ("objective", "bound")}
    measures |= {Column("gap", 2): "gap", Column("time", 2): "seconds"}
    measures |= {Column("nodes", 0): "nodes", **INTEGRALS}
    resources = {CPU: "cpu_seconds", MEMORY: "peak_megabytes"}
    measures |= {column: name for column, name in resources.items() if runs[name].count()}
    tallies: dict[tuple[str, ...], Counter[str]] = {}
    shown = statuses(runs).mask(runs.claimed_proof, "claimed optimal")
    shown = shown.mask(runs.claim == VERIFIED, shown + " with a verified bound")
    shown = shown.mask(runs.verified, "verified optimal")
    for *key, status in zip(*(runs[k] for k in CASE_AND_METHOD), shown, strict=True):
        tallies.setdefault(tuple(key), Counter())[status] += 1
    seeds, status = Column("seeds", 0), Column("status")
    cases = over_seeds(runs, list(measures.values())).sort_values(["label", "policy", "method"])
    rows = []
    for case in cases.itertuples():
        tally = tallies[case.content, case.policy, case.method]
        listed = ", ".join(f"{n} {name}" if len(tally) > 1 else name for name, n in tally.items())
        cells = {seeds: Cell(case.seeds), status: Cell(text=listed)}
        for column, name in measures.items():
            spread = getattr(case, f"{name}_variance") ** 0.5
            claimed = name in CLAIMS and getattr(case, CLAIMS[name])
            cells[column] = Cell(getattr(case, name), spread=spread, claimed=claimed)
        rows.append(Row((case.label, case.policy, case.method), cells))
    notes = [*conditions(runs), *comparison.left_out, *_note_on_copies(runs)]
    notes.append("Gap is in percent. Times and integrals are in seconds.")
    labels = ("instance", "policy", "method")
    columns = [seeds, status, *measures]
    return Table("instances", "Results by instance", labels, rows, notes, columns)


TABLES = (by_method, by_pair, by_instance)


def _note_on_copies(runs: pd.DataFrame) -> list[str]:
    names = runs.drop_duplicates(["label", "instance"]).sort_values(["label", "instance"])
    copies = [
        f"{run.instance} is a copy of {run.label}"
        for run in names.itertuples()
        if run.label != run.instance and not run.label.startswith(f"{run.instance} ")
    ]
    return [f"By their content, {abridged(copies)}."] if copies else []
