"""`only_unproved=true`: which runs a proof under a lower time limit replaces."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from slaprp.runners.cli import tune
from slaprp.runners.execution.job import Job
from slaprp.runners.execution.perform import make_record
from slaprp.runners.sweep.grid import Grid
from slaprp.runners.sweep.missing import missing_runs


@pytest.fixture(scope="module")
def config():
    return next(
        Grid(tune._loader(None), "config").configs(["time_limit=600", "only_unproved=true"])
    )


def stored(config, status="optimal", seconds=1.0, started=0, **changes):
    job = Job(config | {"time_limit": 60} | changes)
    return make_record(job, status, "", started, objective=9, bound=9, seconds=seconds)


@pytest.mark.parametrize("limit", [600, None])
def test_a_proof_under_a_lower_limit_is_not_repeated(config, capsys, limit):
    jobs = [Job(config | {"seed": seed, "time_limit": limit}) for seed in (0, 1)]
    records = [stored(config), stored(config, "time_limit", seed=1)]
    assert missing_runs(jobs, records) == jobs[1:]
    assert "1 is proved under a lower time limit, 1 is missing.\n" in capsys.readouterr().out
    job = Job(config | {"only_unproved": False})
    assert missing_runs([job], records) == [job]


@pytest.mark.parametrize(
    "other",
    [
        {"status": "node_limit"},
        {"status": "interrupted"},
        {"seconds": 100},
        {"time_limit": 6000},
        {"time_limit": None},
        {"seed": 1},
        {"policy": "return"},
        {"symmetry": False},
        {"solver": {"name": "bcp", "cuts": "none"}},
        {"solver": {"name": "regions"}},
    ],
    ids=str,
)
def test_nothing_else_takes_the_place_of_a_run(config, other):
    job = Job(config)
    proof_elsewhere = stored(config, instance=config["instance"] | {"orders": 3})
    assert missing_runs([job], [stored(config, **other), proof_elsewhere]) == [job]


def test_of_repeated_runs_the_latest_counts(config):
    job = Job(config)
    assert missing_runs([job], [stored(config, "time_limit", started=1), stored(config)]) == [job]


def test_a_claim_that_a_shorter_plan_refutes_does_not_count(config, tmp_path):
    (code := Path(tmp_path, "mine.py")).write_text("def solve(instance): pass\n")
    config = config | {"solver": {"name": "mine", "function": f"{code}:solve"}}
    job, shorter = Job(config), replace(stored(config, "feasible", seed=1), objective=8)
    assert missing_runs([job], [stored(config), shorter]) == [job]


def test_a_claim_counts_until_the_code_is_edited(config, tmp_path, capsys):
    (code := Path(tmp_path, "mine.py")).write_text("def solve(instance): pass\n")
    config = config | {"solver": {"name": "mine", "function": f"{code}:solve"}}
    records = [stored(config)]
    assert missing_runs([Job(config)], records) == []
    assert "(1 only claimed by outside code)" in capsys.readouterr().out
    code.write_text("def solve(instance): return None\n")
    assert len(missing_runs([Job(config)], records)) == 1


def test_a_dry_run_lists_the_unproved_and_ends_with_its_summary(work):
    sweep = "run", "-m", "solver=dp,nearest", "policy=return", *work.tiny
    assert work.call(*sweep, "time_limit=60")[0] == 0
    code, printed = work.call(*sweep, "time_limit=600", "only_unproved=true", "dry_run=true")
    listed, counts, duration = printed.splitlines()
    assert (code, listed.endswith(" return nearest, seed 0")) == (0, True)
    assert re.fullmatch(r"2 runs: 0 are in \S+, 1 is proved under .*, 1 is missing\.", counts)
    assert duration == "By the time limits, 1 run on 1 worker will take at most 0:10:00."


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("only_unproved=true", "only_unproved is for sweeps; add -m"),
        ("-m only_unproved=off", "only_unproved must be true or false"),
    ],
)
def test_a_misuse_of_the_key_is_refused(work, arguments, message):
    code, printed = work.call("run", *arguments.split())
    assert (code, message in printed) == (2, True)
