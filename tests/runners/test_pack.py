"""`slaprp pack`: a packed study repeats in another folder, or says why it cannot."""

import json
import shutil
import sys
from importlib import metadata
from pathlib import Path

import pytest
import yaml
from slaprp.runners.execution import published
from slaprp.runners.packing.contents import without_folders
from slaprp.runners.tracking import runs_csv
from slaprp.runners.tracking.store import Store

import slaprp
from tests.markdown import call, commands, with_overrides
from tests.paths import ROOT
from tests.released.conftest import release, stored  # noqa: F401 - fixtures

SOLVER = """
import filelock
import slaprp
from helper import RULE

def solve(instance, policy, time_limit, seed, **settings):
    return slaprp.solve(instance, policy, RULE, seed=seed).assignment
"""
PROGRAM = """
import sys
from sizes import SKUS

print("plan", *(1 + n // 2 for n in range(SKUS)))
"""
OWN = ("--config-dir", "own")


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def write_instance(path, seed=5):
    slaprp.write(slaprp.generate.silva(aisles=2, bays=2, orders=3, order_size=2, seed=seed), path)


def write_solver(folder="own", **settings):
    write(f"{folder}/mine.py", SOLVER)
    write(f"{folder}/helper.py", "RULE = 'random'")
    described = {"name": "mine", "function": f"{folder}/mine.py:solve", **settings}
    write("own/solver/mine.yaml", yaml.safe_dump(described))


def runs(records, *fields):
    usual = ("instance", "instance_hash", "policy", "method", "seed", "time_limit", "sweep")
    return sorted([str(getattr(r, name)) for name in (*usual, *fields)] for r in records)


def listed(work):
    """The runs that the README's command would do, in the folder `study`."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir("study")
        (_, *repeat), *_ = commands(Path("README.md"))
        code, output = work.call("run", *with_overrides(repeat, "dry_run=true"))
    assert code == 0, output
    return sorted(line.strip() for line in output.splitlines() if ", seed " in line)


@pytest.fixture
def hand_over(work, tmp_path_factory, empty_database, monkeypatch):
    """Moves the folder `study` elsewhere, deletes all else, and does the README's first command."""

    def repeat():
        folder = Path(shutil.move("study", tmp_path_factory.mktemp("referee")))
        monkeypatch.chdir(folder)
        shutil.rmtree(work.folder)
        for file in filter(Path.is_file, folder.rglob("*")):
            assert str(work.folder.parent) not in file.read_text(), file
        shutil.copy(empty_database, folder)
        call(*commands(Path("README.md"))[0])
        return runs_csv.read(Path("runs.csv")), Store().records()

    return repeat


def test_a_packed_study_repeats_in_an_empty_folder(work, hand_over):
    write_solver(label="a b")
    write_instance("data/shop's 1.json")
    grid = ("solver=nearest,mine", "instance.seed=0,1", "sweep_name=1e3", "time_limit=20")
    call("run", "-m", *work.tiny, *grid, *OWN)
    other = ("policy=return", "seed=3", "time_limit=null")
    call("run", 'instance_file="data/shop\'s 1.json"', "solver=mine", *other, *OWN)
    originals = work.records()
    code, output = work.call("pack", "study")
    assert (code, output.splitlines()[0]) == (0, "Packed 5 runs and 3 instances in study")

    packed, repeated = hand_over()
    assert set(packed) == set(originals)
    fields = ("fingerprint", "status", "objective")
    assert runs(repeated, *fields) == runs(packed, *fields)
    assert f"filelock=={metadata.version('filelock')}\n" in Path("requirements.txt").read_text()
    for record in packed:
        config = yaml.safe_load(Path("runs", record.record, "config.yaml").read_text())
        result = slaprp.read_result(Path("runs", record.record, "result.json"))
        instance = slaprp.read(config["instance_file"])
        assert slaprp.evaluate(instance, result.assignment, record.policy) == record.objective


@pytest.mark.slow
def test_the_readme_leads_to_tables_of_both_the_packed_and_the_repeated_runs(work, hand_over):
    write_solver()
    call("run", "-m", *work.tiny, "solver=regions,mine", "instance.seed=0,1", *OWN)
    call("pack", "study")
    hand_over()
    assert commands(Path("README.md")) == commands(ROOT / "docs/sharing.md")[2:]
    for command in commands(Path("README.md"))[1:]:
        call(*command)
    for folder in ("packed", "repeated"):
        assert "| mine | 2 |" in Path("tables", folder, "methods.md").read_text()
    assert " 8 runs" in Path("tables/repeated/grading.txt").read_text()


@pytest.mark.slow
def test_code_from_outside_the_working_folder_is_packed_without_its_paths(
    work, hand_over, tmp_path_factory, monkeypatch
):
    outside = tmp_path_factory.mktemp("outside")
    write(outside / "weights.txt", "1")
    write_solver(outside, weights=str(outside / "weights.txt"), text="\\${x}")
    write("src/methods/rule.py", SOLVER.replace("from helper", "from .helper"))
    write("src/methods/helper.py", "RULE = 'nearest'")
    write("own/solver/rule.yaml", "name: rule\nfunction: methods.rule.solve")
    write(outside / "program/main.py", PROGRAM)
    write(outside / "program/sizes.py", "SKUS = 8")
    write(outside / "program/data/a[1].txt", "")
    command = [sys.executable, str(outside / "program/main.py")]
    program = {"name": "pairs", "command": command, "depends_on": [f"{outside}/program/*/*.txt"]}
    write("own/solver/pairs.yaml", json.dumps(program))
    write(outside / "site/editable/__init__.py", SOLVER.replace("from helper", "from .helper"))
    write(outside / "site/editable/helper.py", "import rich\nRULE = 'nearest'")
    write("own/solver/editable.yaml", "name: editable\nfunction: editable.solve")
    with monkeypatch.context() as patch:
        patch.syspath_prepend(outside / "site")  # as if it were installed
        patch.setenv("PYTHONPATH", str(work.folder / "src"), prepend=":")
        patch.syspath_prepend(work.folder / "src")
        call("run", "-m", *work.tiny, "solver=mine,rule,pairs,editable", *OWN)
        _, output = work.call("pack", "study")
    assert "neither packed" not in output
    assert "names the file external/1/weights.txt" in output
    shutil.rmtree(outside)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    packed, repeated = hand_over()
    assert runs(repeated, "status", "objective") == runs(packed, "status", "objective")
    assert [record.status for record in repeated] == ["feasible"] * 4
    assert "\nrich==" in Path("requirements.txt").read_text()
    assert Path("external/1/program/data/a[1].txt").exists()


@pytest.mark.slow
def test_initial_plans_and_node_limits_are_repeated(work, hand_over):
    call("run", *work.tiny, "solver=random", "output_dir=first")
    shutil.copy("first/result.json", "edited.json")
    plans = f"initial_plan={work.folder}/first/result.json,edited.json,nearest"
    call("run", "-m", *work.tiny, "solver=regions", plans, "node_limit=1")
    call("run", *work.tiny, "solver=random", "seed=1", "output_dir=second")
    shutil.copy("second/result.json", "edited.json")
    assert "edited.json: this initial plan has changed" in work.call("pack", "study")[1]
    assert len(list(Path("study/outputs/initial_plans").iterdir())) == 1
    packed, repeated = hand_over()
    unchanged = [record for record in packed if "edited" not in record.method]
    assert len(unchanged) == 4
    assert runs(repeated, "fingerprint", "nodes") == runs(unchanged, "fingerprint", "nodes")


def test_what_has_changed_or_is_gone_is_named_and_not_packed(work):
    write_solver()
    for seed, name in enumerate(("kept", "edited", "deleted")):
        write_instance(f"{name}.json", seed)
        call("run", f"instance_file={name}.json", "solver=nearest")
    call("run", "instance_file=kept.json", "solver=mine", *OWN)
    Store().log(work.record(instance="by hand", objective=3.0), "slaprp")
    write_instance("edited.json", seed=9)
    Path("deleted.json").unlink()
    write("own/helper.py", "RULE = 'nearest'")

    code, output = work.call("pack", "study")
    assert code == 0
    for reason in (
        "edited.json: has changed since the run",
        "deleted.json: cannot be read",
        "the code of mine has changed since the run",
        "the store has no config.yaml",
    ):
        assert f"1 run cannot be repeated: {reason}" in output
        assert reason in Path("study/README.md").read_text()
    assert len(runs_csv.read(Path("study/runs.csv"))) == 5
    assert [file.name for file in Path("study/instances").iterdir()] == ["kept.json"]
    assert not Path("study/own").exists()
    assert listed(work) == ["kept optimal nearest, seed 0"]


@pytest.mark.slow
def test_flags_choose_the_runs_and_a_full_folder_is_left_alone(work):
    assert work.call("pack", "study")[0] == 2  # no runs yet
    for overrides in ("sweep_name=a", "sweep_name=b seed=1", "sweep_name=b seed=2 policy=return"):
        call("run", *work.tiny, "solver=nearest", *overrides.split())
    for flags in ("--sweep c", "--methods bcp", "--time-limit 1", "--include absent.txt"):
        assert work.call("pack", "study", *flags.split())[0] == 2
    assert not Path("study").exists()
    write("data/a.txt", "a")
    write("data/.env", "secret")
    call("pack", "study", "--sweep", "b", "--where", "policy=return", "--include", "data")
    assert listed(work) == ["silva_A2_B2_O2_I2_s0 return nearest, seed 2"]
    assert [file.name for file in Path("study/data").iterdir()] == ["a.txt"]
    before = Path("study/runs.csv").read_bytes()
    assert work.call("pack", "study") == (2, "error: study: is not empty; name a new folder\n")
    assert Path("study/runs.csv").read_bytes() == before
    assert work.call("pack", "data/a.txt")[0] == 2


@pytest.mark.slow
def test_an_imported_run_on_a_published_instance_needs_no_config(work):
    record = next(r for r in runs_csv.read(ROOT / "results/runs.csv") if r.method == "bcp")
    if not (published.data_folder() / published.paths()[record.instance]).exists():
        pytest.skip("needs the published instances in SLAPRP_DATA")
    Store().log(record, "slaprp")
    assert "has no result.json of 1 run" in work.call("pack", "study")[1]
    copy = Path("study/instances", f"{record.instance}.txt")
    assert copy.read_bytes() == published.find(record.instance).read_bytes()
    assert listed(work) == [f"{record.instance} {record.policy} bcp, seed {record.seed}"]


@pytest.mark.slow
def test_the_store_of_a_release_is_packed_whole(stored, monkeypatch):  # noqa: F811
    """With batching and tuning runs, a program, and an unsupported run that has no config."""
    records = Store().records()
    call("pack", "study")
    assert "cannot be repeated" not in Path("study/README.md").read_text()
    monkeypatch.chdir("study")
    (_, *repeat), *_ = commands(Path("README.md"))
    lines = call("run", *with_overrides(repeat, "dry_run=true")).splitlines()
    expected = [f"  {r.instance} {r.policy} {r.method}, seed {r.seed}" for r in records]
    assert sorted(line for line in lines if ", seed " in line) == sorted(expected)


def test_a_message_loses_its_absolute_paths(work):
    message = f"{work.folder}/own/a.py: no '/home/ann/data/b.txt', at 3/4 of small/a"
    assert without_folders(message) == "own/a.py: no '.../b.txt', at 3/4 of small/a"
