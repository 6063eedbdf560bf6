import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from slaprp.runners.tracking.store import tracking_uri

import slaprp
from tests.paths import ROOT


def test_the_default_run_is_proved_saved_and_logged(work):
    from mlflow import MlflowClient

    code, printed = work.call("run", "policy=optimal", "branching=combined", "output_dir=out")
    assert code == 0
    assert all(word in printed for word in ("best plan", "optimal", "slaprp ui"))
    saved = json.loads(Path("out/result.json").read_text())
    assert (saved["status"], saved["gap"], saved["solver"]) == ("optimal", 0, "bcp")
    assert saved["nodes"] > 10

    client = MlflowClient(tracking_uri())
    (run,) = client.search_runs([client.get_experiment_by_name("slaprp").experiment_id])
    assert (run.data.params["instance.orders"], run.data.params["solver.cuts"]) == ("9", "all")
    assert min(run.data.metrics["cpu_seconds"], run.data.metrics["peak_megabytes"]) > 0
    assert {name: value for name, value in run.data.params.items() if "." not in name} == {
        **{"instance": run.info.run_name.split()[-1], "policy": "optimal", "solver": "bcp"},
        **{"branching": "combined", "symmetry": "on", "time_limit": "7200", "seed": "0"},
    }
    for name in ("objective", "bound", "gap", "root_bound", "nodes", "cuts", "seconds"):
        assert run.data.metrics[name] == saved[name]
    assert run.data.tags["status"] == "optimal"
    assert all(run.data.tags[name] for name in ("commit", "machine", "versions"))
    bounds = sorted(client.get_metric_history(run.info.run_id, "bound"), key=lambda m: m.step)
    assert bounds[0].value < bounds[-1].value
    artifacts = {artifact.path for artifact in client.list_artifacts(run.info.run_id)}
    assert artifacts == {"config.yaml", "result.json", "plan.png"}


def test_a_matrix_layout_with_awkward_names_is_solved_and_drawn(work):
    layout = slaprp.MatrixLayout(["a", "b"], [[0, 1, 2], [1, 0, 1], [2, 1, 0]])
    slaprp.write(slaprp.Instance(layout, [["$x^$", "<b>", "零"]]), "it's.json")
    assert work.call("run", 'instance_file="it\'s.json"', "symmetry=off", "output_dir=out")[0] == 0
    assert [(r.instance, r.objective, r.symmetry) for r in work.records()] == [("it's", 4, "off")]
    assert Path("out/plan.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("policy=sshape", "unknown policy 'sshape' (did you mean 's_shape'?)"),
        ("time_limt=5", "unknown key 'time_limt' (did you mean 'time_limit'?)"),
        ("+time_limt=5", "did you mean 'time_limit'"),
        ("solver.cut=none", "unknown key 'solver.cut'"),
        ("time_limit=soon", "time_limit must be a number"),
        ("time_limit", "an override is key=value"),
        ("seed=1,2", "--multirun"),
        ("instance_file=cut.txt", "cut.txt, line 2: the file ends before the number of SKUs"),
        ("instance_file=absent.txt", "absent.txt: cannot be read"),
        ("instance=SLAP-PRP_A3_B5_O5_I3_v1", "`slaprp fetch`"),
        ("instance.aisles=100", "bcp takes up to 256 locations"),
        ("solver=dp", "dp covers the policy 'return'"),
        ("output_dir=cut.txt/out", "cannot be written"),
        ("-m instance=glob(nothing*)", "the sweep is empty"),
        ("-m instance_dir=own", "the sweep is empty"),
        ("-m instance_file=cut.txt,absent.txt", "cut.txt, line 2"),
        ("-m experiment=guo", "`slaprp fetch`"),
        ("-m policy=return,sshape", "unknown policy"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(work, monkeypatch, overrides, message):
    monkeypatch.setenv("SLAPRP_DATA", "nowhere")
    Path("cut.txt").write_text("3 5\n1 1\n")
    code, printed = work.call("run", *overrides.split())
    assert code == 2
    assert message in printed.splitlines()[-1]
    assert "Error executing job" not in printed
    assert not Path("outputs").exists()


@pytest.mark.slow
def test_ctrl_c_logs_the_best_plan(work):
    process = work.start("instance.orders=15", "instance.order_size=5", "output_dir=out")
    work.wait_until(lambda: process.output().count("%") > 3)
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait() == 130
    assert "Traceback" not in process.output()
    result = slaprp.read_result("out/result.json")
    assert result.bound < result.objective
    assert [(r.status, r.objective) for r in work.records()] == [("interrupted", result.objective)]


@pytest.mark.slow
def test_a_memory_limit_holds_for_a_single_run(work):
    code, printed = work.call(
        "run", "solver=faulty", "solver.fault=hog", "memory_limit=600", *work.faulty
    )
    assert (code, work.statuses()) == (1, ["out_of_memory"])
    assert "with a limit of 600" in printed


@pytest.mark.slow
def test_a_milps_child_process_counts_for_its_memory(work):
    large = "instance.aisles=8", "instance.bays=10", "instance.orders=12"
    code, printed = work.call("run", "solver=mcf", *large, "time_limit=100", "memory_limit=500")
    assert (code, work.statuses()) == (1, ["out_of_memory"])
    assert "with a limit of 500" in printed


def test_a_wheel_works_outside_the_checkout(work):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", work.folder]
    subprocess.run(build, cwd=ROOT, check=True)
    (wheel,) = work.folder.glob("*.whl")
    subprocess.run([sys.executable, "-m", "zipfile", "-e", wheel, "site"], check=True)
    Path("runners").mkdir()
    for own in ("analysis.py", "runners/__init__.py"):  # a user's, ahead of ours on the path
        Path(own).write_text("raise SystemExit('not ours')")
    script = "import sys; sys.path[:0] = ['.', 'site']; import slaprp.analysis.runs_csv; "
    script += "from slaprp.runners.cli import app, main; print(app.CONF); main()"
    process = work.start("run", "-m", "experiment=smoke", "dry_run=true", program=("-c", script))
    assert process.wait() == 0, process.output()
    assert str(work.folder / "site" / "runners" / "conf") in process.output()
    assert "36 are missing" in process.output()


@pytest.mark.slow
def test_a_reader_that_leaves_early_causes_no_traceback(work):
    Path("mlflow.db").unlink()  # reading a store would only add the time to import MLflow
    command = [sys.executable, ROOT / "run.py", "-m", "seed=0,1", "dry_run=true"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


@pytest.mark.slow
def test_the_command_solves_on_one_thread_and_logs_from_a_second_process(work, monkeypatch):
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        monkeypatch.delenv(name, raising=False)
    Path("mlflow.db").unlink()
    script = """
import sys, threadpoolctl
from slaprp.kernels import cache
from slaprp.runners.cli import main
main()
print("threads", {pool["num_threads"] for pool in threadpoolctl.threadpool_info()})
print("loaded", [name for name in ("mlflow", "pandas", "matplotlib") if name in sys.modules])
cache._warn_once()
"""
    process = work.start("run", "solver=nearest", *work.tiny, program=("-u", "-c", script))
    assert process.wait() == 0, process.output()
    *_, threads, loaded, notice = process.output().splitlines()
    assert threads == "threads {1}"
    assert loaded == ("loaded []" if sys.platform == "linux" else "loaded ['mlflow', 'pandas']")
    assert notice.startswith("notice: slaprp cannot write its compiled code")
    assert "Logged to" in process.output()
    assert work.statuses() == ["feasible"]
    assert len(list(Path("mlartifacts").glob("*/artifacts/*"))) == 3
