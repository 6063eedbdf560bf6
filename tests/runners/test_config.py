import dataclasses
import json
import re

import pytest
from hydra import compose, initialize_config_dir
from omegaconf import OmegaConf
from slaprp.runners.cli.app import CONF
from slaprp.runners.execution.job import Job
from slaprp.runners.execution.notices import tell_of_ignored_keys
from slaprp.runners.execution.perform import make_record
from slaprp.runners.tracking import runs_csv
from slaprp.runners.tracking.store import Store

from slaprp.routing import POLICIES
from slaprp.solvers import SOLVERS
from tests.paths import ROOT

OPTIONS = [
    f"{group}={file.stem}"
    for group in ("instance", "policy", "solver", "branching", "symmetry")
    for file in sorted((CONF / group).iterdir())
]


def job(*overrides):
    with initialize_config_dir(str(CONF), version_base="1.3"):
        return Job(OmegaConf.to_container(compose("config", list(overrides)), resolve=True))


@pytest.mark.parametrize("option", OPTIONS)
def test_every_config_composes_and_has_the_librarys_defaults(option):
    composed = job(option)
    assert composed.instance.orders
    assert composed.settings == {}
    if composed.solver in SOLVERS:
        names = {field.name for field in dataclasses.fields(SOLVERS[composed.solver].settings)}
        assert composed.options.keys() == names - {"branching", "symmetry"}


def test_every_solver_and_policy_has_a_config():
    assert {f"solver={name}" for name in SOLVERS} | {f"policy={name}" for name in POLICIES} < set(
        OPTIONS
    )


def test_a_fingerprint_follows_what_affects_the_result_and_nothing_else():
    changes = (
        "seed=1 time_limit=9 policy=return symmetry=off solver=mcf solver.cuts=sl1 instance.seed=1"
    )
    prints = [job().fingerprint, *(job(change).fingerprint for change in changes.split())]
    assert len(set(prints)) == len(prints)
    assert job("output_dir=x", "time_limit=7200.0", "memory_limit=900").fingerprint == prints[0]
    assert job("solver=mcf", "branching=location").fingerprint == job("solver=mcf").fingerprint


@pytest.mark.slow
@pytest.mark.parametrize(
    ("experiment", "runs"),
    [
        ("bounds", 648),
        ("branching", 288),
        ("paper_branching", 240),
        ("silva", 1440),
        ("guo", 360),
        ("extended", 288),
        ("extended_rules", 144),
    ],
)
def test_each_experiment_has_the_runs_of_its_table(published, extended, work, experiment, runs):
    code, printed = work.call("run", "-m", f"experiment={experiment}", "dry_run=true", "workers=2")
    assert code == 0
    assert f"{runs} are missing" in printed
    assert f"at most {runs // 120}:{runs // 2 % 60:02}:00" in printed
    assert not work.records()


@pytest.mark.parametrize(
    "sample", ["experiment=ablation,guo_roots", pytest.param(None, marks=pytest.mark.slow)]
)
def test_the_committed_runs_are_the_whole_campaign(published, extended, work, monkeypatch, sample):
    (experiments,) = re.findall(r"run.py -m (\S+)", (ROOT / "Makefile").read_text())
    monkeypatch.setattr(Store, "records", lambda _: runs_csv.read(ROOT / "results" / "runs.csv"))
    code, printed = work.call("run", "-m", sample or experiments, "dry_run=true")
    assert code == 0
    assert ", 0 are missing" in printed


def test_the_help_is_one_screen_that_explains_each_key(work):
    code, printed = work.call("run", "--help")
    lines = printed.splitlines()
    assert (code, len(lines) <= 38, max(map(len, lines)) <= 80) == (0, True, True)
    assert [key for key in job().config if not re.search(rf"\n  {key}=\S* +\S", printed)] == []


def test_a_node_limit_may_be_set_at_the_top_or_under_the_solver():
    jobs = [job(f"{key}=1") for key in ("node_limit", "solver.node_limit", "+solver.node_limit")]
    assert {(one.method, one.fingerprint) for one in jobs} == {
        ("bcp node_limit=1", jobs[0].fingerprint)
    }
    assert job("solver=compact", "+solver.node_limit=1").node_limit == 1
    assert job("solver=dp", "node_limit=1").fingerprint == job("solver=dp").fingerprint


def test_regions_without_symmetry_is_the_run_without_twins():
    off, no_twins = (
        job("solver=regions", "symmetry=off"),
        job("solver=regions", "solver.twins=false"),
    )
    assert off.fingerprint == no_twins.fingerprint != job("solver=regions").fingerprint
    for record in (make_record(one, "optimal", "", 0) for one in (off, no_twins)):
        assert (record.method, record.symmetry) == ("regions twins=false", "off")
        assert json.loads(record.options)["twins"] is False


def test_a_record_does_not_show_what_its_solver_does_not_take():
    ignoring = job("solver=compact", "symmetry=off", "branching=location")
    record = make_record(ignoring, "optimal", "", 0)
    assert (record.method, record.branching, record.symmetry) == ("compact", "combined", "on")
    assert ignoring.effective_config["symmetry"] is True
    chosen = job("solver=auto", "policy=return", "branching=location", "instance.orders=1").solve()
    assert f"branching had no effect, as {chosen.solver} does not take it" in chosen.notes


@pytest.mark.parametrize(
    ("overrides", "is_sweep", "keys"),
    [
        ("solver=dp symmetry=off branching=location", True, ["branching", "symmetry"]),
        ("solver=regions symmetry=off workers=2 rerun=true grace=1", True, []),
        ("workers=2 rerun=true grace=1", False, ["workers", "rerun", "grace"]),
        ("solver=dw node_limit=1 initial_plan=nearest", True, ["initial_plan", "node_limit"]),
        ("instance_file=a.txt instance.orders=3", False, ["instance.orders"]),
        ("hydra.run.dir=elsewhere", False, ["hydra.run.dir"]),
    ],
)
def test_the_user_is_told_of_each_key_without_effect(capsys, overrides, is_sweep, keys):
    tell_of_ignored_keys([job(*overrides.split())], overrides.split(), is_sweep)
    assert re.findall(r"notice: (\S+) has no effect", capsys.readouterr().err) == keys
