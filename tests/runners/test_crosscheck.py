import pytest
from slaprp.runners.cli.commands import main

import slaprp
from tests.paths import ROOT

WRONG = """
from slaprp.bcp import Cut

def cuts(node):
    "Holds for some good plans, but not for all plans."
    sku = min(node.shares)
    return [Cut(0, stored={(sku, max(node.allowed[sku])): -1})]

def crash(node):
    raise KeyError("oops")

def silent(node):
    return None
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rules.py").write_text(WRONG)


def test_the_examples_pass(capsys):
    examples = ROOT / "examples/plug_ins"
    flags = ["--branch", f"{examples}/strong_branching.py:branch"]
    main(
        ["crosscheck", *flags, "--separate", f"{examples}/cover_cuts.py:separate", "--count", "10"]
    )
    output = capsys.readouterr().out
    assert "No fault in 20 runs" in output
    assert "warning" not in output


@pytest.mark.parametrize(
    ("flag", "function", "cause"),
    [("--separate", "cuts", "its terms sum to -1 for the plan"), ("--rank", "crash", "KeyError")],
)
def test_a_fault_is_shown_with_the_run_that_repeats_it(capsys, flag, function, cause):
    with pytest.raises(SystemExit) as stop:
        main(["crosscheck", flag, f"rules.py:{function}"])
    output = capsys.readouterr().out
    assert stop.value.code == 1
    assert cause in output
    assert f"solver.{flag[2:]}=rules.py:{function}" in output
    assert slaprp.read("crosscheck-fault.json").orders


def test_a_plug_in_that_never_answers_is_said_to_be_untested(capsys):
    main(["crosscheck", "--find-plan", "rules.py:silent", "--count", "2"])
    assert "find_plan never answered" in capsys.readouterr().out
