"""One tuning, from the training runs to the report."""

import hashlib
import shlex
from pathlib import Path
from typing import NamedTuple

from slaprp.analysis.filters import TUNING_PREFIX

from slaprp.errors import InputError, counted, flag
from slaprp.formats.text import write_text

from ..exit_codes import FAILED
from ..sweep.display import duration
from ..tracking.errors import StoreError, warn
from ..tracking.store import DEFAULT_EXPERIMENT
from . import summary
from .runner import Runner, running
from .space import Space, defaults, describe
from .split import Split, instances
from .study import Study

EXPERIMENT = "slaprp-tuning"  # in MLflow, unless the user names another
MIN_TEST_INSTANCES = 6  # the signed-rank test cannot reach 5% with fewer


class Tuning(NamedTuple):
    split: Split
    space: Space
    fixed: list[str]  # the overrides that choose the solver and hold some of its settings
    trials: int  # beside the defaults
    measure: str | None  # None leaves the choice to the study
    seed: int

    @property
    def sweep(self) -> str:
        """The sweep's name. It is the same when a command is repeated, so its runs are found."""
        first = self.split.training[0]
        runs = sorted(job.fingerprint for job in self.split.training)
        digest = hashlib.sha256(repr((runs, first.memory_limit)).encode()).hexdigest()[:6]
        return f"{TUNING_PREFIX}{first.config['sweep_name'] or f'{first.solver}-{digest}'}"


def tune(tuning: Tuning, folder: Path) -> None:
    first, sweep = tuning.split.training[0], tuning.sweep
    if first.config["workers"] not in (None, 1):
        raise InputError("tuning does one run at a time, so it takes no `workers`")
    if first.config.get("only_unproved"):
        raise InputError("only_unproved is for sweeps; a tuning has one time limit")
    if first.config.get("resume") or first.config.get("parts") is not None:
        raise InputError("resume and parts are for runs and sweeps; each trial starts afresh")
    _announce(tuning)
    if flag("dry_run", first.config["dry_run"]):
        return
    named = str(first.config["mlflow_experiment"])
    experiment = EXPERIMENT if named == DEFAULT_EXPERIMENT else named
    files = [folder / "trials.csv", folder / "report.txt"]
    with running(experiment, folder, first.rerun) as runner:
        try:
            study = _train(tuning, runner, sweep, files[0])
            test = _test(tuning, runner, f"{sweep}/test", study)
        except KeyboardInterrupt:
            print("\nStopped. The runs are kept; repeat the command to go on.", flush=True)
            raise
    overrides = shlex.join([*tuning.fixed, *study.winner.changes])
    report = f"{test.text}\nVerdict: {test.verdict}.\n\nThe winner's overrides: {overrides}\n"
    write_text(files[1], report)
    print(report)
    try:
        summary.log(study, test, overrides, sweep, experiment, files)
    except StoreError as error:
        warn(f"{error}\nRepeat the command to log its summary; no run is done again.")
    print(f"Files are in {folder}, and runs in the MLflow experiment {experiment}.")
    print(f"For tables and plots: slaprp tables --sweep {shlex.quote(f'{sweep}/test')}")
    if test.is_contradicted:
        raise SystemExit(FAILED)


def _announce(tuning: Tuning) -> None:
    training, test, shared = tuning.split
    seconds = (tuning.trials + 1) * sum(job.time_limit or 0 for job in training)
    seconds += 2 * sum(job.time_limit or 0 for job in test)
    print(f"Tuning {training[0].method} over")
    print(*(f"  {key}: {describe(values)}" for key, values in tuning.space.items()), sep="\n")
    if shared:
        print(f"Kept out of the training, as given for both: {counted(shared, 'instance')}.")
    if len(instances(test)) < MIN_TEST_INSTANCES:
        warn(f"with fewer than {MIN_TEST_INSTANCES} test instances, no winner can be confirmed")
    print(
        f"Training instances: {len(instances(training))}. Test instances: {len(instances(test))}. "
        f"By the time limits, up to {counted(tuning.trials, 'trial')} will take at most "
        f"{duration(seconds)}.",
        flush=True,
    )


def _train(tuning: Tuning, runner: Runner, sweep: str, file: Path) -> Study:
    jobs, space = tuning.split.training, tuning.space
    study = Study(
        lambda values: [runner.record_of(job, values, sweep) for job in jobs], tuning.measure
    )
    trials = study.explore(space, defaults(space, jobs[0]), tuning.trials, tuning.seed)
    is_outside = jobs[0].own or "separate" in jobs[0].plug_ins.functions
    proved = "claimed" if is_outside else "proved"
    for number, trial in enumerate(trials):
        if not number:
            print(
                f"\ntrial {study.measure.title:>14} {proved:>7}  unsolved  "
                "settings (* the best so far)"
            )
        print(
            f"{number:5} {trial.shown_score:z13.3f}{' *'[trial is study.winner]} "
            f"{f'{trial.proved}/{trial.runs}':>7} {trial.unsolved:9}  "
            + (" ".join(trial.changes) or "the defaults"),
            flush=True,
        )
        summary.write_trials(study, file)
    return study


def _test(tuning: Tuning, runner: Runner, sweep: str, study: Study) -> summary.HeldOut:
    jobs = tuning.split.test
    print(
        f"\nOn {counted(len(instances(jobs)), 'instance')} that the search did not see:", flush=True
    )
    trials = [study.winner] if study.winner is study.trials[0] else [study.trials[0], study.winner]
    # The two take turns, so that a machine that slows down harms both alike.
    records = [runner.record_of(job, trial.settings, sweep) for job in jobs for trial in trials]
    return summary.held_out(records, study.measure)
