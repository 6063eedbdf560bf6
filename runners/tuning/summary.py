"""What a tuning found: in words, as `trials.csv`, and as a run in MLflow."""

import math
import shlex
import time
from pathlib import Path
from typing import NamedTuple

from slaprp.analysis import paired
from slaprp.analysis.averages import SECONDS_SHIFT
from slaprp.analysis.comparison import compare
from slaprp.analysis.comparison_tables import method_figures
from slaprp.analysis.grading import contradictions
from slaprp.analysis.runs import frame
from slaprp.analysis.table import Cell, Column, Row, Table, rounded

from slaprp.formats.text import write_text

from ..tracking.errors import store_errors
from ..tracking.record import Record
from ..tracking.store import tracking_uri
from .space import as_overrides
from .study import Study

FIGURES = ("compared", "proved", "gap", "excess", "time", "failed", "refused", "late")
NAMES = ("defaults", "winner")


class HeldOut(NamedTuple):
    """The winner beside the defaults, on the test instances."""

    text: str  # for the terminal and the report
    metrics: dict[str, float]  # for MLflow
    verdict: str
    is_contradicted: bool  # whether a bound is above another run's plan


def held_out(records: list[Record], measure: paired.Measure) -> HeldOut:
    """Compare the test runs of the winner and the defaults. The first record is the defaults'."""
    runs = frame(records)
    wrong = [f"FAILURE: {contradiction}" for contradiction in contradictions(runs)]
    runs["method"] = [NAMES[method != records[0].method] for method in runs.method]
    names = [name for name in NAMES if name in set(runs.method)]
    runs = compare(runs, names, None).runs
    lines = [f"{'':10}" + "".join(f"{name:>16}" for name in names)]
    metrics: dict[str, float] = {}
    figures = method_figures(runs, names)
    for column in (column for column in figures[names[0]] if column.name in FIGURES):
        cells = [figures[name][column] for name in names]
        lines.append(f"{column.name:10}" + "".join(f"{rounded(c, column):>16}" for c in cells))
        metrics |= {f"{n}_{column.name}": c.value or 0 for n, c in zip(names, cells, strict=True)}
    if any(record.is_claim for record in records):
        lines.append("The proofs and gaps are the solver's own claims, which slaprp cannot check.")
    if len(names) == 1:
        verdict = "no trial beat the defaults"
        return HeldOut("\n".join([*lines, *wrong]), metrics, verdict, bool(wrong))
    values = paired.by_instance(runs, measure)
    test = paired.difference(values.winner, values.defaults, measure)
    relation = f"over defaults, both + {SECONDS_SHIFT} s" if measure.is_ratio else "minus defaults"
    interval = f"{1 - paired.LEVEL:.0%} interval {test.low:.3g} to {test.high:.3g}"
    lines += [
        f"\n{measure.title.capitalize()}, winner {relation}: {test.estimate:.3g}, "
        + ("with no interval, as nothing varies." if math.isnan(test.low) else f"{interval}."),
        f"Instances: {test.wins} better, {test.ties} tied, {test.losses} worse"
        + ("." if math.isnan(test.p) else f"; signed-rank p = {test.p:.2g}."),
    ]
    metrics |= {name: getattr(test, name) for name in ("estimate", "low", "high", "p")}
    verdict = test.verdict("the winner", "the default setting", test.p)
    return HeldOut("\n".join([*lines, *wrong]), metrics, verdict, bool(wrong))


def write_trials(study: Study, file: Path) -> None:
    rows = []
    for number, trial in enumerate(study.trials):
        figures = {study.measure.title: trial.shown_score, "runs": trial.runs}
        figures |= {"proved": trial.proved, "unsolved": trial.unsolved}
        cells = {Column(name): Cell(value) for name, value in figures.items()}
        rows.append(Row((str(number), shlex.join(trial.changes)), cells))
    write_text(file, Table("trials", "Trials", ("trial", "overrides"), rows, []).csv())


def log(
    study: Study, test: HeldOut, overrides: str, sweep: str, experiment: str, files: list[Path]
) -> None:
    """Log one MLflow run that has the score of each trial. It is no record, so no table has it."""
    from mlflow import MlflowClient
    from mlflow.entities import Metric, Param

    now, scores = int(1000 * time.time()), [trial.shown_score for trial in study.trials]
    metrics = [Metric("score", value, now, n) for n, value in enumerate(scores)]
    metrics += [Metric("best_score", min(scores[: n + 1]), now, n) for n in range(len(scores))]
    metrics += [Metric(f"test_{k}", v, now, 0) for k, v in test.metrics.items() if math.isfinite(v)]
    params = [Param(*text.split("=", 1)) for text in as_overrides(study.winner.settings)]
    tags = {"overrides": overrides, "verdict": test.verdict, "measure": study.measure_name}
    with store_errors():
        client = MlflowClient(tracking_uri())
        experiment_id = client.get_experiment_by_name(experiment).experiment_id
        run_id = client.create_run(experiment_id, now, tags, sweep).info.run_id
        client.log_batch(run_id, metrics, params, synchronous=True)
        for file in files:
            client.log_artifact(run_id, str(file))
        client.set_terminated(run_id)
