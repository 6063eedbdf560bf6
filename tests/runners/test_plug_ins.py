"""Plug-ins of branch-cut-and-price, named in a config."""

import json
import shutil
from pathlib import Path

import pytest
from slaprp.runners.execution.plugins import PlugIns

import slaprp
from tests.runners.test_config import job
from tests.runners.test_pack import hand_over, write  # noqa: F401 - a fixture

RULES = """
from pathlib import Path

from slaprp.bcp import Cut
from helper import LEAST

seen = []

def count(node):
    seen.append(node.depth)
    Path(f"seen {len(seen)}").touch()

def deepest(node):
    return -node.depth

def cut(node):
    return [Cut(LEAST, lengths={0: 1})]

def crash(node):
    raise ZeroDivisionError("on purpose")
"""
BRANCHING = "solver=bcp_paper", "solver.cuts=none", "instance.orders=4"  # a few nodes


@pytest.fixture(autouse=True)
def rules(work):
    write("my/rules.py", RULES)
    write("my/helper.py", "LEAST = 1")


def test_the_fingerprint_follows_the_code_and_not_its_place():
    first = job("solver.branch=my/rules.py:count")
    assert first.method == "bcp branch=rules.count"
    assert first.all_settings["branch"] == "my/rules.py:count"
    assert job("solver.branch=null").fingerprint == job().fingerprint != first.fingerprint
    shutil.copytree("my", "moved")
    assert job("solver.branch=moved/rules.py:count").fingerprint == first.fingerprint
    assert job("solver.rank=my/rules.py:count").fingerprint != first.fingerprint
    write("moved/helper.py", "LEAST = 2")
    assert job("solver.branch=moved/rules.py:count").fingerprint != first.fingerprint


@pytest.mark.parametrize("reference", ["my/rules.py:{}", "rules.{}", "rules:{}"])
def test_plug_ins_of_one_file_share_its_variables(reference, monkeypatch):
    monkeypatch.chdir("." if "/" in reference else "my")
    plug_ins = PlugIns({"branch": reference.format("count"), "rank": reference.format("deepest")})
    assert plug_ins.names == {"branch": "rules.count", "rank": "rules.deepest"}
    for _ in range(2):
        with plug_ins.loaded() as functions:
            assert functions["branch"].__globals__ is functions["rank"].__globals__


@pytest.mark.parametrize(
    ("reference", "message"),
    [
        ("my/rules.py", "needs the function too, as in my/rules.py:my_rule"),
        ("count", "branch names a function, as in"),
        ("my/rules.py:absent", "cannot load the plug-in branch 'my/rules.py:absent'"),
        ("my/rules.py:seen", "is not a function"),
    ],
)
def test_a_bad_reference_is_refused(reference, message):
    with pytest.raises(slaprp.InputError, match=message), PlugIns({"branch": reference}).loaded():
        pass


def test_a_crash_keeps_the_plan_and_shows_the_traceback(work):
    code, printed = work.call(
        "run", *BRANCHING, "solver.branch=my/rules.py:crash", "output_dir=out"
    )
    (record,) = work.records()
    assert (code, record.status, record.has_failed) == (1, "crashed", True)
    assert record.reason == "a plug-in raised ZeroDivisionError: on purpose"
    assert record.bound < record.objective == slaprp.read_result("out/result.json").objective
    assert "in crash" in printed
    assert "in crash" in next(Path("mlartifacts").rglob("traceback.txt")).read_text()


@pytest.mark.slow
def test_a_sweep_starts_each_run_clean_marks_claims_and_can_be_packed(work, hand_over):  # noqa: F811
    plug_ins = "solver.branch=my/rules.py:count", "solver.separate=null,my/rules.py:cut"
    code, printed = work.call("run", "-m", *BRANCHING, *plug_ins)
    assert (code, "1 claimed optimal" in printed) == (0, True), printed
    plain, cutting = sorted(work.records(), key=lambda record: record.method)
    assert (plain.is_claim, cutting.is_claim) == (False, True)
    assert 0 < len(list(Path().glob("seen *"))) < max(plain.nodes, cutting.nodes)
    assert json.loads(cutting.options)["separate"] == "my/rules.py:cut"
    tags = [run.data.tags for run in work.client().search_runs(["1"])]
    assert {tag["method"]: tag.get("claim") for tag in tags} == {
        plain.method: None,
        cutting.method: "confirmed",
    }
    assert "0 are missing" in work.call("run", "-m", *BRANCHING, *plug_ins)[1]

    assert work.call("pack", "study")[0] == 0
    write("my/helper.py", "LEAST = 2")
    assert "2 are missing" in work.call("run", "-m", *BRANCHING, *plug_ins, "dry_run=true")[1]
    assert "has changed since the run" in work.call("pack", "edited")[1]
    hand_over()
    assert {r.fingerprint for r in work.records()} == {plain.fingerprint, cutting.fingerprint}
