"""Sweeps, with real processes and a real store."""

import json
import os
import shutil
import signal
import time
from pathlib import Path

import psutil
import pytest
from slaprp.runners.execution import provenance
from slaprp.runners.sweep import display, launcher
from slaprp.runners.sweep.job_queue import Outcome
from slaprp.runners.tracking import outbox

import slaprp
from slaprp.core.processes import BOOTSTRAP, is_alive
from tests.core.portable import portable_environment
from tests.paths import ROOT

WAITING = ("-m", "solver=faulty", "solver.fault=wait", "seed=range(4)")


def calls():
    return sorted(Path("calls").read_text().split()) if Path("calls").exists() else []


def test_a_repeat_does_only_what_is_missing_unless_forced(work, monkeypatch):
    assert work.call("run", "-m", "solver=faulty", "seed=0,1", *work.faulty)[0] == 0
    monkeypatch.setattr(provenance, "commit", lambda: "another")
    shutil.rmtree("outputs")
    _, printed = work.call("run", "-m", "solver=faulty", "seed=0,1,2", *work.faulty)
    assert calls() == ["0", "1", "2"]
    assert "2 of those in the store are from another commit" in printed
    _, printed = work.call("run", "-m", "solver=faulty", "seed=1", "rerun=true", *work.faulty)
    assert "0 are missing.\nrerun=true repeats 1 of those in the store" in printed
    assert sorted(record.seed for record in work.records()) == [0, 1, 1, 2]


@pytest.mark.slow
def test_a_file_is_known_by_its_content_and_a_bad_one_stops_no_other(work):
    for name, seed in (("a", 0), ("b", 1)):
        slaprp.write(slaprp.generate.silva(1, 2, 2, 2, seed), f"mine/{name}.json")
    sweep = "run", "-m", "solver=faulty", "instance_dir=mine", "--config-dir", "own"
    assert work.call(*sweep)[0] == 0
    Path("mine/a.json").rename("mine/renamed.json")
    slaprp.write(slaprp.generate.silva(1, 3, 2, 2), "mine/b.json")
    Path("mine/broken.txt").write_text("1 x")
    code, printed = work.call(*sweep)
    assert (code, "broken.txt, line 1" in printed) == (1, True)
    assert sorted(r.instance for r in work.records() if r.is_done) == ["a", "b", "mine/b"]


def test_each_fault_is_recorded_and_stops_no_other_run(work):
    expected = {
        "raise": ("crashed", "ZeroDivisionError: on purpose"),
        "SIGSEGV": ("crashed", "SIGSEGV"),
        "SIGKILL": ("out_of_memory", "SIGKILL"),
        "hog": ("out_of_memory", "limit of 600"),
        "hang": ("overrun", "after its time limit"),
        "cheat": ("bad_input", "holds 2"),
        "exit": ("crashed", "SystemExit: 0"),
        "slow": ("late", "with a time limit of 1 s"),
        "none": ("feasible", ""),
    }
    limits = "memory_limit=600", "time_limit=1", "grace=4"
    faults = f"solver.fault={','.join(expected)}"
    code, printed = work.call("run", "-m", "solver=faulty", faults, *limits, *work.faulty)
    assert (code, "9 of 9 runs" in printed) == (1, True)
    records = {record.method.partition("=")[2]: record for record in work.records()}
    for fault, (status, reason) in expected.items():
        assert (records[fault].status, reason in records[fault].reason) == (status, True), fault
        assert json.loads(records[fault].options) == {"fault": fault}
        assert json.loads(records[fault].sizes)["locations"] == 4
    assert records["hog"].peak_megabytes > 600 > records["none"].peak_megabytes > 20
    assert records["hang"].seconds > 4 > 1 > records["hang"].cpu_seconds >= 0
    assert records["raise"].peak_megabytes > 20


@pytest.mark.slow
def test_runs_and_sweeps_work_without_fork_and_process_groups(work, monkeypatch):
    for name, value in portable_environment(work.folder).items():
        monkeypatch.setenv(name, value)
    single = work.start("solver=nearest", *work.tiny)
    assert (single.wait(), work.statuses()) == (0, ["feasible"]), single.output()
    faults = "solver.fault=SIGSEGV,hang,none,raise"
    sweep = work.start("-m", "solver=faulty", faults, "time_limit=1", "grace=1", *work.faulty)
    assert sweep.wait() == 1, sweep.output()
    assert work.statuses() == ["crashed", "crashed", "feasible", "feasible", "overrun"]


@pytest.mark.slow
def test_an_unsupported_run_is_skipped_with_its_reason(work):
    sweep = "run", "-m", "solver=dp", "policy=optimal,return", *work.tiny
    assert work.call(*sweep)[0] == 0
    assert work.statuses() == ["optimal", "unsupported"]
    assert "0 are missing" in work.call(*sweep)[1]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["basic", "joblib"])
def test_after_kill_9_no_run_is_lost_or_doubled(work, kind):
    process = work.start(*WAITING, f"hydra/launcher={kind}", "workers=2", *work.faulty)
    work.wait_until(lambda: "2" in calls())
    descendants = psutil.Process(process.pid).children(recursive=True)
    solvers = [child.pid for child in descendants if BOOTSTRAP in child.cmdline()]
    assert solvers
    process.kill()
    work.wait_until(lambda: not any(map(is_alive, solvers)))
    Path("go").touch()
    assert work.call("run", *WAITING, *work.faulty)[0] == 0
    assert sorted(record.seed for record in work.records() if record.is_done) == [0, 1, 2, 3]
    assert calls().count("0") == 1


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["joblib", "submitit_local"])
def test_a_worker_that_dies_ends_no_other(work, kind):
    sweep = "-m", "solver=faulty", "solver.fault=wait", "seed=2,3,4,5", "workers=2"
    process = work.start(*sweep, f"hydra/launcher={kind}", *work.faulty)
    work.wait_until(lambda: len(calls()) == 2)
    descendants = psutil.Process(process.pid).children(recursive=True)
    solver = next(child for child in descendants if not child.children())
    solver.parent().parent().kill()  # the solver is a forked copy of the worker's child
    work.wait_until(lambda: not is_alive(solver.pid))
    Path("go").touch()
    assert process.wait() == 1
    assert ("a worker failed" in process.output(), work.statuses()) == (True, ["feasible"] * 3)


def test_the_summary_shows_claims_as_claims(work):
    runs = [
        work.record(bound=9),
        work.record(bound=3, status="node_limit"),
        work.record(solver="mine", bound=9),
        work.record(solver="mine", bound=3, status="time_limit"),
        work.record(solver="mine", status="feasible"),
    ]
    outcomes = [Outcome.of("run", record) for record in runs]
    assert display.summary(outcomes, 5, 1).splitlines()[0].partition(": ")[2] == (
        "1 optimal, 1 node_limit, 1 claimed optimal, 1 time_limit with a claimed bound, 1 feasible"
    )
    assert display.summary(outcomes[:1], 1, 1) == "1 of 1 run in 0:00:01: 1 optimal"


@pytest.mark.slow
def test_ctrl_c_logs_the_runs_at_hand_and_a_repeat_would_redo_them(work):
    sweep = (
        "-m",
        "instance.orders=2,15,16,17",
        "instance.order_size=5",
        "hydra/launcher=joblib",
        "workers=2",
    )
    process = work.start(*sweep)
    work.wait_until(lambda: len(list(Path("outputs").glob("*/*/config.yaml"))) == 3)
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait() == 130
    assert "Traceback" not in process.output()
    assert [record.status for record in work.records() if record.is_done] == ["optimal"]
    assert len(work.records()) == 3
    assert "3 are missing" in work.call("run", *sweep, "dry_run=true")[1]


@pytest.mark.slow
def test_several_sweeps_start_on_a_store_that_does_not_exist(work):
    Path("mlflow.db").unlink()
    sweeps = [work.start("-m", "solver=faulty", f"seed={n},{n + 1}", *work.faulty) for n in (0, 1)]
    assert [process.wait() for process in sweeps] == [0, 0]
    assert sorted(record.seed for record in work.records()) == [0, 1, 2]


def test_a_run_that_was_half_logged_is_logged_once(work, monkeypatch):
    from mlflow import MlflowClient

    with monkeypatch.context() as patch:
        patch.setattr(MlflowClient, "set_terminated", lambda *_: os.close(-1))
        assert "The run waits" in work.call("run", "solver=faulty", *work.faulty)[1]
    assert work.records() == []
    assert work.call("sync")[0] == 0
    client = MlflowClient(f"sqlite:///{work.folder}/mlflow.db")
    assert [run.info.status for run in client.search_runs(["1"])] == ["FINISHED"]


@pytest.mark.slow
def test_submitit_runs_against_a_server_and_outlasts_it(work):
    port = work.free_port()
    with work.server(port):
        process = work.start(*WAITING, "hydra/launcher=submitit_local", "workers=2", *work.faulty)
        work.wait_until(lambda: len(calls()) == 4 and not outbox.waiting_for_any_store())
        assert work.statuses() == ["feasible"] * 2
    Path("go").touch()
    assert process.wait() == 0
    assert "2 runs wait" in process.output()
    with work.server(port):
        assert "0 are missing" in work.call("run", *WAITING, *work.faulty)[1]
        assert (work.statuses(), outbox.waiting_for_any_store()) == (["feasible"] * 4, [])


@pytest.mark.slow
def test_a_campaign_goes_on_elsewhere_and_takes_the_example_solver_along(
    work, empty_database, monkeypatch
):
    shutil.copytree(ROOT / "examples", "examples")
    sweep = "run", "-m", "solver=bcp,restarts", *work.tiny, "--config-dir", "examples/own_solver"
    assert work.call(*sweep)[0] == work.call("export")[0] == 0
    before = set(work.records())
    monkeypatch.setenv(
        "MLFLOW_TRACKING_URI", f"sqlite:///{shutil.copy(empty_database, 'other.db')}"
    )
    assert "2 are missing" in work.call(*sweep[:2], "dry_run=true", *sweep[2:])[1]
    assert "Imported 2" in work.call("import")[1]
    assert "Imported 0" in work.call("import")[1]
    assert set(work.records()) == before
    assert "0 are missing" in work.call(*sweep)[1]
    assert work.call("tables", "--out", "t")[0] == 0
    assert "| restarts tries=200 | 1 | 1 | 0 |" in Path("t/methods.md").read_text()


def test_a_deleted_experiment_is_named_before_any_run(work):
    from mlflow import MlflowClient

    client = MlflowClient(f"sqlite:///{work.folder}/mlflow.db")
    client.delete_experiment(client.create_experiment("gone"))
    code, printed = work.call("run", "-m", "solver=faulty", "mlflow_experiment=gone", *work.faulty)
    assert (code, "deleted" in printed, calls()) == (2, True, [])


@pytest.mark.slow
def test_the_command_waits_for_the_other_workers_when_the_first_fails(tmp_path):
    import submitit

    def worker(is_first):
        assert not is_first
        time.sleep(1)

    executor = submitit.AutoExecutor(tmp_path, cluster="local")
    with launcher._waiting_for_all_jobs(lambda jobs: [job.wait() for job in jobs]):
        first, second = executor.map_array(worker, [True, False])
    assert (first.done(), second.done()) == (True, True)
    assert first.exception()
    assert second.result() is None
