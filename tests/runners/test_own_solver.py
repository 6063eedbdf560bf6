"""Users' functions and programs in runs and sweeps."""

import dataclasses
import json
import os
import shutil
import sys
from pathlib import Path

import pytest
import yaml
from slaprp.runners.execution.job import Job
from slaprp.runners.execution.perform import make_record
from slaprp.runners.execution.resources import Meter
from slaprp.runners.sweep.missing import missing_runs

import slaprp
from tests.paths import ROOT

SOLVER = """
import slaprp.runners.tracking
import analysis
from runners import rule

seen = []

def solve(instance, policy, time_limit, seed):
    seen.append(seed)
    analysis.seen.append(seed)
    assert seen == analysis.seen == [seed]
    return rule.fill(instance)
"""
RULE = """
from .slots import SLOTS

def fill(instance):
    return {sku: instance.layout.name(n // SLOTS) for n, sku in enumerate(instance.skus)}
"""
# Its child does the work, and is never waited for.
PROGRAM = """
import os, sys, time
if not os.fork():
    held = b"x" * (int(sys.argv[1].partition("=")[2]) * 2**20)
    while time.process_time() < 0.3:
        pass
    time.sleep(0.6)
    print("plan 1 1 2 2 3 3 4 4", flush=True)
    print("done", file=sys.stderr, flush=True)
    time.sleep(100)
while "done" not in open("/dev/stderr").read():
    time.sleep(0.05)
"""


REPORTING = """
import os, signal, time
import slaprp

def solve(instance, policy, time_limit, seed, report, fault):
    report(assignment=slaprp.solve(instance, policy, "nearest").assignment, bound=2, nodes=3)
    report(columns=40)
    if fault == "SIGSEGV":
        os.kill(os.getpid(), signal.SIGSEGV)
    held = b"x" * (700 * 2**20 * (fault == "hog"))
    report(bound=1e6 if fault == "bound" else 1 / (fault != "raise"))
    time.sleep(100)
"""


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def write_solver(folder="code", function="code/mine.py:solve"):
    write(
        {
            f"{folder}/mine.py": SOLVER,
            f"{folder}/analysis.py": "seen = []",
            f"{folder}/runners/__init__.py": "",
            f"{folder}/runners/rule.py": RULE,
            f"{folder}/runners/slots.py": "SLOTS = 2",
            f"{folder}/unrelated.py": "",
            "own/solver/mine.yaml": f"name: mine\nfunction: {function}",
        }
    )


def job(top=(), **solver):
    config = yaml.safe_load((ROOT / "conf" / "config.yaml").read_text())
    del config["defaults"], config["hydra"]
    groups = {"policy": "optimal", "branching": "combined", "symmetry": True, **dict(top)}
    instance = {"family": "silva", "aisles": 2, "bays": 2}
    return Job(config | groups | {"instance": instance, "solver": {"name": "mine", **solver}})


def append(file):
    with open(file, "a") as text:
        text.write("\n# edited")


@pytest.mark.parametrize(
    ("folder", "function"), [("code", "code/mine.py:solve"), (".", "mine.solve")]
)
def test_a_function_is_known_by_the_files_that_it_imports(tmp_path, monkeypatch, folder, function):
    monkeypatch.chdir(tmp_path)
    write_solver(folder)
    prints = [job(function=function).fingerprint]
    append(f"{folder}/unrelated.py")
    assert job(function=function).fingerprint == prints[0]
    for name in ("mine.py", "analysis.py", "runners/__init__.py", "runners/slots.py"):
        append(f"{folder}/{name}")
        prints.append(job(function=function).fingerprint)
    assert len(set(prints)) == 5
    before = dict(sys.modules), sys.path[:]
    assert [job(function=function).solve().status for _ in range(2)] == ["feasible"] * 2
    for name in ("mine", "analysis", "runners", "runners.rule"):
        assert (sys.modules.get(name), sys.path) == (before[0].get(name), before[1])


def test_a_solver_named_like_a_library_imports_the_library(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write({"code/graphlib.py": "from graphlib import TopologicalSorter as solve"})
    monkeypatch.delitem(sys.modules, "graphlib", raising=False)
    with job(function="code/graphlib.py:solve").own.loaded(tmp_path) as function:
        assert function.__name__ == "TopologicalSorter"


def test_a_function_keeps_what_it_added_to_the_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "import sys\nsys.path.insert(0, 'lib')\ndef solve(instance, **_):\n import filling\n"
    write({"mine.py": f"{code} return filling.fill(instance)"})
    write({"lib/filling.py": RULE.replace("from .slots import SLOTS", "SLOTS = 2")})
    mine, path = job(function="mine.py:solve"), sys.path[:]
    mine.check_solver()
    assert (mine.solve().status, sys.path) == ("feasible", path)


def test_a_solvers_own_setting_comes_before_the_key_at_the_top(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    own = {"function": "mine.py:solve", "node_limit": 0, "initial_plan": "greedy"}
    both = job({"node_limit": 5, "initial_plan": "nearest"}, **own)
    assert both.method == "mine initial_plan=greedy node_limit=0"
    assert (both.ignored, both.fingerprint) == (
        ["initial_plan", "node_limit"],
        job(**own).fingerprint,
    )


def test_an_initial_plan_is_known_by_its_content_and_is_the_same_for_all(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    prints = set()
    for seed in (0, 1):
        result = slaprp.solve(job(name="bcp").instance, solver="random", seed=seed)
        slaprp.write_result(result, "result.json")
        slaprp.write_plan(result.assignment, "plan.csv")
        for given in ("result.json", "plan.csv", "random"):
            for solver in ("bcp", "nearest"):
                started = job(
                    {"initial_plan": given, "seed": seed * (given == "random")}, name=solver
                )
                assert started.method == f"{solver} initial_plan={given}"
                assert started.initial_plan.assignment == result.assignment
                assert started.solve().history[0].objective == result.objective
                prints.add(started.fingerprint)
    assert len(prints) == 12
    Path("plan.csv").write_text("sku,aisle,bay\n1,1,1\n")
    with pytest.raises(slaprp.PlanError, match=r"plan\.csv: SKU '2' has no location"):
        job({"initial_plan": "plan.csv"}, name="bcp").check_solver()
    with pytest.raises(slaprp.InputError, match="did you mean 'heuristic'"):
        job({"initial_plan": "heuristc"}, name="bcp")


def test_a_function_that_is_killed_keeps_its_last_plan(work):
    described = "name: mine\nfunction: mine.py:solve\nfault: SIGSEGV"
    write({"mine.py": REPORTING, "own/solver/mine.yaml": described})
    expected = {"hang": "time_limit", "hog": "out_of_memory", "raise": "crashed"}
    limits = "memory_limit=650", "time_limit=2", "grace=1"
    faults = f"solver.fault={','.join(expected)},bound"
    work.call("run", "-m", "solver=mine", faults, *limits, *work.faulty)
    code, printed = work.call("run", "solver=mine", *work.faulty)
    assert (code, "SIGSEGV" in printed, "2 (the solver's own claim)" in printed) == (1, True, True)
    records = {json.loads(record.options)["fault"]: record for record in work.records()}
    wrong = records.pop("bound")
    assert (wrong.status, wrong.objective) == ("bad_input", None)
    assert {fault: r.status for fault, r in records.items()} == expected | {"SIGSEGV": "crashed"}
    results = list(map(slaprp.read_result, Path("outputs").rglob("result.json")))
    assert [len(result.assignment) for result in results] == [8] * 4
    for record in records.values():
        assert json.loads(record.history)[0][1] == record.objective == results[0].objective
        curves = json.loads(record.curves)
        assert (curves["nodes"][-1][1], curves["columns"][-1][1]) == (3, 40)
    assert not list(Path("outputs").rglob("*.jsonl"))


def test_check_refuses_a_result_whose_figures_were_edited(work):
    instance = slaprp.generate.silva(2, 2)
    slaprp.write(instance, "instance.json")
    result = slaprp.solve(instance, "return", "nearest")
    edits = [
        ({}, "is a valid plan"),
        ({"objective": result.objective - 2}, "the stated and the measured length differ"),
        ({"bound": result.objective + 2}, "is above its plan's"),
    ]
    for edit, message in edits:
        slaprp.write_result(dataclasses.replace(result, **edit), "result.json")
        code, printed = work.call("check", "instance.json", "result.json", "--policy", "s_shape")
        assert (bool(code), message in printed) == (bool(edit), True)


def test_a_program_is_known_by_its_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(dict.fromkeys(["run", "script.jl", "lib/part.jl", "notes.txt"], ""))
    prints = []
    for file in ("notes.txt", "notes.txt", "run", "script.jl", "lib/part.jl"):
        append(file)
        prints.append(job(command=["./run", "script.jl"], depends_on=["lib/*.jl"]).fingerprint)
    assert (prints[0] == prints[1], len(set(prints))) == (True, 4)


def test_a_run_without_recorded_code_counts_until_the_code_is_edited(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_solver()
    before = job(function="code/mine.py:solve")
    record = make_record(before, "feasible", "", 0)
    old = [dataclasses.replace(record, fingerprint=before.fingerprint_without_code)]
    assert missing_runs([before], old) == []
    append("code/analysis.py")
    edited = job(function="code/mine.py:solve")
    assert missing_runs([edited], old) == [edited]


@pytest.mark.parametrize(
    "launcher",
    [
        "basic",
        pytest.param("joblib", marks=pytest.mark.slow),
        pytest.param("submitit_local", marks=pytest.mark.slow),
    ],
)
def test_runs_start_clean_in_an_odd_folder_with_modules_named_like_ours(
    work, monkeypatch, launcher
):
    folder = work.folder / "100%tested ${x} 'é:x%20y"
    write({folder / name: "raise SystemExit('not ours')" for name in ("analysis.py", "runners.py")})
    shutil.copy("mlflow.db", folder)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("PYTHONPATH", str(work.folder / "on_path"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(work.folder / "cache"))
    write_solver(work.folder / "on_path")
    shutil.move(work.folder / "on_path" / "mine.py", "mine.py")
    write({"own/solver/mine.yaml": "name: mine\nfunction: mine.solve"})
    sweep = "-m", "solver=mine", "seed=range(3)", f"hydra/launcher={launcher}", "time_limit=60"
    workers = f"workers={2 if launcher == 'joblib' else 1}"  # with one, joblib starts no process
    if launcher == "joblib":  # it would keep its processes, and this folder, for later tests
        process = work.start(*sweep, workers, *work.faulty)
        code, printed = process.wait(), process.output()
    else:
        code, printed = work.call("run", *sweep, workers, *work.faulty)
    assert (code, work.statuses()) == (0, ["feasible"] * 3), printed
    assert len(list(folder.glob("outputs/*/*/result.json"))) == 3
    assert os.environ["PYTHONPATH"] == str(work.folder / "on_path")
    assert "0 are missing" in work.call("run", *sweep, *work.faulty)[1]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the program reads its own log")
def test_a_programs_children_count_for_its_memory_and_its_cpu_time(work):
    command = [sys.executable, "-I", "-S", "program.py"]
    described = yaml.safe_dump({"name": "program", "command": command, "megabytes": 0})
    write({"program.py": PROGRAM, "own/solver/program.yaml": described})
    sweep = "run", "-m", "solver=program", "solver.megabytes=200,0,700", "memory_limit=650"
    assert work.call(*sweep, *work.faulty)[0] == 1
    runs = {json.loads(record.options)["megabytes"]: record for record in work.records()}
    assert [runs[size].status for size in (200, 0, 700)] == [*["feasible"] * 2, "out_of_memory"]
    assert runs[200].peak_megabytes - runs[0].peak_megabytes == pytest.approx(200, abs=40)
    assert runs[0].cpu_seconds >= 0.25
    assert sorted(log.read_text() for log in Path().glob("outputs/*/*/solver.log"))[-1] == "done\n"


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a process's peak cannot be reset")
def test_a_run_is_not_charged_for_an_earlier_one_or_for_compiling():
    from numba.core.compiler_lock import global_compiler_lock

    large, small = Meter(), Meter()
    with large.measuring(with_children=False):
        assert len(b"x" * 200 * 2**20)
        sum(range(10_000_000))
    with small.measuring(with_children=False), global_compiler_lock:
        sum(range(10_000_000))
    assert large.figures["peak_megabytes"] > small.figures["peak_megabytes"] + 150
    assert large.figures["cpu_seconds"] > 4 * small.figures["cpu_seconds"]
