"""`slaprp tune`: the command with real runs once, and its parts without them."""

import csv
import json
import os
import shlex
from pathlib import Path

import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser
from mlflow import MlflowClient
from omegaconf import OmegaConf
from slaprp.runners.cli import tune
from slaprp.runners.tuning import space
from slaprp.runners.tuning.study import Study

import slaprp
from tests.analysis.records import failure, run

TUNABLE = f"""
name: tunable
function: {Path(__file__).with_name("tunable.py")}:solve
mode: guess
"""
DRY = ("tune", "instance=silva", "instance.seed=range(12)", "time_limit=5", "dry_run=true")


def write_instances(folder, pitches):
    folder.mkdir()
    for number, pitch in enumerate(pitches):
        instance = slaprp.Instance(slaprp.Layout(2, 1, pitch, 1), [["A", "B"], ["C"]])
        slaprp.write(instance, folder / f"{folder.name}{number}.json")


@pytest.mark.slow
def test_a_users_solver_is_tuned_across_a_ctrl_c_and_tested_on_other_instances(work):
    (work.folder / "own" / "solver" / "tunable.yaml").write_text(TUNABLE)
    write_instances(work.folder / "train", [1, 2])
    write_instances(work.folder / "test", [2, 3])  # the first is a renamed copy
    shared = ["solver=tunable", "instance_dir=train", "time_limit=63", "--config-dir", "own"]
    command = ["tune", "solver.mode=crash,prove", "output_dir=out", *shared, "--measure", "time"]
    command += ["--test", "instance_dir=test"]
    Path("press").write_text(str(os.getpid()))
    code, output = work.call(*command)
    assert (code, "repeat the command" in output) == (130, True)
    assert {"crashed", "feasible"} <= set(work.statuses())

    code, output = work.call(*command)
    assert code == 0, output
    assert "The winner's overrides: solver=tunable solver.mode=prove\n" in output
    assert "the solver's own claims" in output
    assert "Instances: 2 better, 0 tied, 0 worse" in output
    assert "Verdict: too few instances differ" in output
    calls = Path("calls").read_text().splitlines()
    assert calls[:3] == ["guess train0", "crash train0", "prove train0"]
    assert calls[-4:] == ["guess test0", "prove test0", "guess test1", "prove test1"]
    assert set(calls[3:-4]) <= {"prove train0"}  # the run that Ctrl-C met
    trials = list(csv.DictReader(Path("out", "trials.csv").read_text().splitlines()))
    assert [(t["time to proof"], t["unsolved"]) for t in trials[:2]] == [("63", "0"), ("63", "1")]

    client = MlflowClient("sqlite:///" + str(work.folder / "mlflow.db"))
    experiment = client.get_experiment_by_name("slaprp-tuning").experiment_id
    (summary,) = client.search_runs([experiment], "tags.measure = 'time'")
    assert summary.data.params == {"solver.mode": "prove"}
    assert summary.data.metrics["test_winner_proved"] == 2
    assert "all runs are those of `slaprp tune`" in work.call("tables")[1]
    assert "0 are in" in work.call("run", "-m", "dry_run=true", *shared)[1]


def quadratic(calls):
    """Runs that are fastest at x = 0.7, and crash below 0.2."""

    def runs(settings):
        calls.append(x := settings["solver.x"])
        if x < 0.2:
            return [failure("i", "own")]
        return [run("i", "own", 9, 9, 1 + 50 * (x - 0.7) ** 2)]

    return runs


@pytest.mark.slow
def test_the_search_finds_the_best_setting_and_takes_the_same_course_again():
    searched, courses = space.split_overrides(["solver.x=interval(0,1)"])[0], ([], [])
    for calls, count in zip(courses, (3, 14), strict=True):
        study = Study(quadratic(calls), None)
        trials = list(study.explore(searched, {"solver.x": 1.5}, count, seed=1))
    assert (study.measure_name, len(trials), courses[1][:4]) == ("time", 15, courses[0])
    assert study.winner.settings["solver.x"] == pytest.approx(0.7, abs=0.05)
    assert max(trials, key=lambda trial: trial.score).unsolved == 1


def test_without_proofs_plans_are_compared_and_a_crash_is_worst():
    def runs(settings):
        length = settings["solver.length"]
        return [run("i", "own", length, None, status="feasible") if length else failure("i", "own")]

    searched, study = space.split_overrides(["solver.length=0,8,50"])[0], Study(runs, None)
    trials = list(study.explore(searched, {"solver.length": 10}, 30, seed=0))
    assert [trial.score for trial in trials] == pytest.approx([0, 100, -20, 100])


def test_a_quick_claim_that_a_known_plan_refutes_does_not_win():
    def runs(settings):
        length = settings["solver.length"]
        return [run("i", "own", length, length, seconds={10: 30, 12: 1, 9: 40}[length])]

    searched, study = space.split_overrides(["solver.length=12,9"])[0], Study(runs, None)
    trials = list(study.explore(searched, {"solver.length": 10}, 30, seed=0))
    assert [(trial.proved, trial.unsolved) for trial in trials] == [(1, 0), (0, 1), (1, 0)]
    assert study.winner is trials[0]


@pytest.mark.parametrize("value", ["sl1", "true", "1", "a b,c", "it's", 1e-07, 3, False, None])
def test_hydra_reads_the_printed_overrides_back(value):
    (text,) = shlex.split(shlex.join(space.as_overrides({"solver.x": value})))
    read = OverridesParser.create().parse_override(text).value()
    assert json.dumps(read) == json.dumps(value)


def test_the_default_space_leaves_out_what_is_fixed(work):
    OmegaConf.clear_resolvers()  # as in a new process, where Hydra has not run
    code, output = work.call(*DRY, "--trials", "3", "solver=bcp", "--seed=1", "solver.ascent=false")
    assert code == 0
    assert "solver.smoothing: 0 to 0.9" in output
    assert "solver.fixing: true, false" in output
    assert "solver.ascent" not in output
    assert "Training instances: 6. Test instances: 6." in output


def test_a_users_solver_has_a_default_space_around_its_values(work):
    (work.folder / "own" / "solver" / "tunable.yaml").write_text(f"{TUNABLE}tries: 200\nshare: 0.4")
    output = work.call(*DRY, "solver=tunable", "--config-dir", "own")[1]
    assert "solver.tries: 50 to 800 on a log scale\n  solver.share: 0.1 to 1 on a" in output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("instance.seed=0", "instance.seed='range(20)'"),
        ("solver=bcp,regions", "takes one solver"),
        ("solver=dp", "no setting to tune by default"),
        ("solver=compact branching=location,combined", "branching has no effect on compact"),
        ("solver.smothing=0,1", "did you mean 'smoothing'?"),
        ("solver.smoothing=interval(0,2)", "smoothing must be a number from 0 to 0.99"),
        ("solver.smoothing=tag(log,interval(0,1))", "solver.smoothing=tag(log,interval(0,1)): "),
        ("time_limit=null", "one time_limit above 0"),
        ("only_unproved=true", "only_unproved is for sweeps"),
        ("solver=bpc", "unknown solver 'bpc'"),
        ("--test instance.seed=range(20)", "each training instance has the content of a test"),
    ],
)
def test_bad_input_is_refused_before_any_run(work, arguments, message):
    code, output = work.call(*DRY, *arguments.split())
    assert code == 2
    assert message in output


def test_without_optuna_the_error_names_the_extra(work, monkeypatch):
    monkeypatch.setattr(tune, "find_spec", lambda name: None)
    assert "slaprp[tune]" in work.call("tune")[1]
