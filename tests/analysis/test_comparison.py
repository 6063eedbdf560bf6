"""Integrals, resources, filters, and the paper's own algorithm beside ours."""

import json

import pytest
from slaprp.analysis.filters import Filter
from slaprp.analysis.report import write_report
from slaprp.runners.cli import main
from slaprp.runners.tracking import runs_csv

from slaprp import InputError
from tests.analysis.records import failure, numbers, run

SILVA = "A3_B5_O5_I3_v1"


def test_integrals_sum_the_distance_to_the_best_plan_up_to_the_limit(table):
    history = "[[2,200,null],[4,125,50],[10,125,90]]"
    records = [run("x", "a", 125, 90, 60, history=history), run("x", "b", 100, 100, 3)]
    integrals = "primal integral", "dual integral"
    assert numbers(table("methods", records, "a"), *integrals) == pytest.approx(
        [2 + 2 * 0.5 + 56 * 0.2, 4 + 6 * 0.5 + 50 * 0.1]
    )
    assert numbers(table("methods", records, "b"), *integrals) == [3, 3]


def test_cpu_time_and_memory_appear_where_runs_have_them(rows):
    old = [run(name, "old", 9, 9) for name in "xy"]
    assert "CPU time" not in rows("methods", old)[0]
    new = [run("x", "new", 9, 9, cpu_seconds=0, peak_megabytes=80), failure("y", "new")]
    new_row, old_row = rows("methods", old + new)
    assert numbers(new_row, "CPU time", "peak MB") == pytest.approx([61**0.5 - 1, 80])
    assert (new_row["incomplete"], old_row["CPU time"]) == ("peak MB", "-")


MIXED = [
    run("x", "bcp", 9, 9, experiment="one", sweep="first", sizes='{"orders": 5}'),
    run("x", "bcp", 9, 9, experiment="one", sweep="second", settings='{"ascent": false}'),
    run("x", "own", 9, 9, experiment="two", sweep="second", settings='{"heat": 0.5}'),
    run("x", "tuned", 9, 9, experiment="three", sweep="tuning/own"),
]


@pytest.mark.parametrize(
    ("only", "methods"),
    [
        (Filter(), ["bcp", "bcp ascent=false", "own heat=0.5"]),
        (Filter(experiments=["two"]), ["own heat=0.5"]),
        (Filter(experiments=["first"]), ["bcp"]),
        (Filter(["one"], ["second"]), ["bcp ascent=false"]),
        (Filter(where=["solver.ascent=True"]), ["bcp"]),
        (Filter(where=["heat=0.50"]), ["own heat=0.5"]),
        (Filter(where=["instance.orders=5", "solver=b*,own"]), ["bcp"]),
        (Filter(sweeps=["tuning/own"]), ["tuned"]),
    ],
    ids=str,
)
def test_a_filter_chooses_runs_and_tuning_runs_must_be_asked_for(rows, only, methods):
    assert [row["method"] for row in rows("methods", MIXED, only=only)] == methods


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--experiment four", "the runs have one, three, two; their sweeps are first, second"),
        ("--sweep first secnod", "no run has sweep 'secnod' (did you mean 'second'?)"),
        ("--where policy=return", "the runs have optimal"),
        ("--setting solver.acsent=false", "did you mean 'solver.ascent'?"),
        ("--where policy", "a condition is KEY=VALUE"),
        ("--sweep second --where orders=5", "each alone has 2, 1 runs"),
        ("--time-limit 5", "the runs have 60"),
    ],
)
def test_a_filter_that_matches_nothing_says_what_there_is(tmp_path, capsys, flags, message):
    runs_csv.write(MIXED, file := tmp_path / "runs.csv")
    with pytest.raises(SystemExit):
        main(["tables", "--runs", str(file), "--out", str(tmp_path / "out"), *flags.split()])
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_grading_sees_the_runs_that_a_filter_hides(tmp_path):
    records = [run("x", "a", 10, 10, sweep="s"), run("x", "b", 9, 1, sweep="tuning/b")]
    assert write_report(records, tmp_path, only=Filter(sweeps=["s"]))


def test_a_tuning_run_does_not_set_the_best_plan_of_other_tables(table, tmp_path):
    records = [run("x", "a", 10, 1), run("x", "b", 5, 1, sweep="tuning/b")]
    assert table("methods", records, "a")["excess"] == "0"
    with pytest.raises(InputError, match="--sweep takes tuning/b"):
        write_report(records[1:], tmp_path)


@pytest.mark.slow
def test_the_papers_algorithm_stands_beside_its_figures_and_gives_the_branching_table(table):
    guo = "SLAPRP_Guo_small_O50_alpha0.2_v1"
    records = [run(SILVA, "bcp", 9, 9, 1), run(guo, "bcp", 9, 9, 2, policy="return")]
    assert "bcp_paper opt" not in table("silva", records, "Total")
    records += [run(SILVA, "bcp_paper", 9, 9, 5), run(guo, "bcp_paper", 9, 9, 6, policy="return")]
    times = "bcp time", "bcp_paper time", "bcp_paper time (paper)", "bcp time (paper)"
    assert numbers(table("silva", records, "Total"), *times) == [1, 5, 1909.1, 1909.1]
    assert numbers(table("guo", records, "Total"), *times) == [2, 6, 7.4, 7.4]
    assert table("branching", records, "3 and 5", "3x5", "5x3")["Combined+sym time"] == "5"
    records.append(run(SILVA, "bcp", 9, 9, 3, symmetry="off"))  # bcp now has more of the variants
    assert table("branching", records, "3 and 5", "3x5", "5x3")["Combined+sym time"] == "1"


@pytest.mark.slow
def test_an_ablation_has_short_names_and_tests_each_step_against_the_one_before(rows, tmp_path):
    off = {"pricing": "elementary", "ascent": False, "smoothing": 0, "fixing": False}
    off |= {"early_branching": False, "route_branching": False}
    records = []
    for name in "stuvwxyz":
        records.append(run(name, "bcp_paper", 9, 9, 31, sweep="ablation"))
        records.append(run(name, "bcp", 9, 9, 1, sweep="silva"))  # so the ablation skipped it
        records.append(run(name, "bcp", 9, 9, 9, settings='{"cuts": "none"}'))
        for count in range(len(off)):
            settings = json.dumps(dict(list(off.items())[count:]))
            records.append(run(name, "bcp", 9, 9, 15, sweep="ablation", settings=settings))
    steps = rows("ablation", records, only=Filter(sweeps=["ablation"]))
    assert [step["adds"] for step in steps] == ["", "start", *off]
    assert [step["before"] for step in steps[1:]] == [step["step"] for step in steps[:-1]]
    assert [step["time ratio estimate"] for step in steps] == ["-", "0.5", *"11111", "0.125"]
    assert [step["verdict"] for step in steps[1:3]] == ["step 1: +start is better", "all tied"]
    assert steps[-2]["method"] == "bcp route_branching=false"
    methods = rows("methods", records, methods=["bcp route_branching=false", "step 2: +pricing"])
    assert [row["method"] for row in methods] == ["step 6: +early_branching", "step 2: +pricing"]
    rows("methods", records[1:3])
    assert not list(tmp_path.glob("ablation.*"))
