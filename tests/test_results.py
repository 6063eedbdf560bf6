"""What `results/` holds is current, and right."""

import re
from functools import cache

import pytest
from matplotlib.testing.compare import compare_images
from slaprp.analysis.runs import frame
from slaprp.runners.cli import main
from slaprp.runners.tracking import runs_csv

import slaprp
from slaprp.routing import POLICIES
from tests.paths import ROOT

RESULTS = ROOT / "results"


@pytest.fixture(scope="module")
def runs():
    return frame(runs_csv.read(RESULTS / "runs.csv"))


@pytest.mark.slow
def test_the_committed_tables_and_plots_are_those_of_the_committed_runs(tmp_path, monkeypatch):
    (command,) = re.findall(r"/slaprp (tables .*)", (ROOT / "Makefile").read_text())
    monkeypatch.chdir(ROOT)
    main([*command.split(), "--out", str(tmp_path)])
    committed = {file.name: file for file in (RESULTS / "tables").iterdir()}
    assert committed.keys() == {file.name for file in tmp_path.iterdir()}
    for name, file in committed.items():
        if file.suffix == ".png":  # the tolerance allows for another system's rendering of text
            assert compare_images(file, tmp_path / name, tol=2) is None, "run `make tables`"
        elif file.suffix != ".pdf":  # which is drawn from the same figure as its PNG
            assert file.read_bytes() == (tmp_path / name).read_bytes(), "run `make tables`"


def test_no_run_contradicts_a_reference_optimum(runs, optima):
    known = runs.assign(optimum=list(map(optima.get, zip(runs.instance, runs.policy, strict=True))))
    known = known.dropna(subset="optimum")
    assert known[known.proved].groupby(["instance", "policy"]).ngroups == len(optima)
    assert known[known.bound > known.optimum + 1e-6].empty
    assert known[known.objective < known.optimum - 1e-6].empty


@pytest.mark.parametrize("stride", [11, pytest.param(1, marks=pytest.mark.slow)])
def test_each_case_has_a_plan_as_short_as_its_best_run(runs, published, extended, stride):
    best = runs.groupby(["instance", "policy"]).objective.min().dropna().to_dict()
    plans = {(file.stem, file.parent.name): file for file in (RESULTS / "plans").glob("*/*")}
    assert plans.keys() == best.keys()
    read = cache(lambda name: slaprp.read((published | extended)[name]))
    for (name, policy), file in sorted(plans.items())[::stride]:
        plan = slaprp.read_plan(file, read(name).layout)
        assert slaprp.evaluate(read(name), plan, policy) == best[name, policy]


def test_the_papers_instances_are_proved_under_each_policy_that_can_be(runs, published):
    proved = set(zip(runs.instance[runs.proved], runs.policy[runs.proved], strict=True))
    for name, file in published.items():
        blocks = slaprp.read(file).layout.blocks
        assert {(name, p) for p in POLICIES if blocks <= POLICIES[p].blocks} <= proved


@pytest.mark.usefixtures("published")
def test_check_takes_a_published_name(optima, capsys):
    name = "SLAPRP_Guo_small_O100_alpha0.3_v1"
    main(["check", name, str(RESULTS / "plans" / "return" / f"{name}.csv")])
    assert re.search(f"return +{optima[name, 'return']:g} ", capsys.readouterr().out)
