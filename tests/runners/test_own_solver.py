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


def job(**solver):
    config = yaml.safe_load((ROOT / "conf" / "config.yaml").read_text())
    del config["defaults"], config["hydra"]
    groups = {"policy": "optimal", "branching": "combined", "symmetry": True}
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
    "launcher", ["basic", pytest.param("joblib", marks=pytest.mark.slow), "submitit_local"]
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
