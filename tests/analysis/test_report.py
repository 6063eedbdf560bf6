"""Tables from a few runs whose averages are worked out here."""

import math

import pytest
from slaprp.analysis import comparison, plots
from slaprp.analysis.report import write_report
from slaprp.analysis.runs import frame

from slaprp import InputError
from tests.analysis.records import run


def test_bounds_are_means_of_each_instances_gap_to_its_best_plan(table):
    records = []
    for version, best, lp, dw in ((1, 100, 50, 90), (2, 200, 50, 200), (3, 100, 25, 70)):
        name = f"A3_B5_O5_I3_v{version}"
        records += [
            run(name, "bcp", best, best),
            run(name, "lp", None, lp),
            run(name, "dw", None, dw),
        ]
    records.append(run("A3_B5_O5_I3_v1", "dw_sl", None, 10, status="time_limit"))
    row = table("bounds", records, "3x5", "5x3")
    assert float(row["LP gap"]) == pytest.approx((50 + 75 + 75) / 3)
    assert float(row["DW gap"]) == pytest.approx((10 + 0 + 30) / 3)
    assert float(row["DW closed"]) == pytest.approx((80 + 100 + 60) / 3)
    assert (row["DW gap (paper)"], row["DW+SL gap"], row["incomplete"]) == ("6.9", "missing", "")


def test_branching_averages_nodes_over_the_easy_instances_and_gaps_over_the_hard(table):
    records = []
    for version, bounds, nodes in (
        (1, (100, 100), (30, 10)),
        (2, (80, 100), (900, 500)),
        (3, (90, 96), (7, 7)),
    ):
        for branching, bound, count in zip(("location", "combined"), bounds, nodes, strict=True):
            name = f"A3_B5_O5_I3_v{version}"
            records.append(
                run(name, "bcp", 100, bound, count / 10, branching=branching, nodes=count)
            )
    row = table("branching", records, "3 and 5", "3x5", "5x3")
    measures = ("opt", "gap", "nodes", "time")
    assert [float(row[f"Location+sym {m}"]) for m in measures] == pytest.approx([1, 10, 30, 3])
    assert [float(row[f"Combined+sym {m}"]) for m in measures] == pytest.approx([2, 4, 10, 1])
    assert row["Location opt"] == "missing"


def test_silva_averages_over_all_runs_and_marks_an_incomplete_row(table, tmp_path):
    records = [
        run("A3_B5_O5_I3_v1", "bcp", 100, 100),
        run("A3_B5_O5_I3_v2", "bcp", 50, 50),
        run("A3_B5_O5_I3_v1", "bcp", 110, 110, 2, policy="s_shape"),
        run("A3_B5_O5_I3_v2", "bcp", 80, 60, 60, policy="s_shape"),
        run("A3_B5_O5_I3_v2", "mine", 65, None, 4, policy="s_shape", status="feasible"),
    ]
    row = table("silva", records, "s_shape", "3x5")
    assert [float(row[f"bcp {m}"]) for m in ("opt", "gap", "time")] == pytest.approx([1, 12.5, 31])
    assert float(row["delta opt"]) == pytest.approx((10 + 30) / 2)
    assert (row["mine time"], row["compact opt"], row["Silva et al. opt (paper)"]) == (
        "4",
        "missing",
        "12",
    )
    assert "12.5\\* (0.1)" in (tmp_path / "silva.md").read_text()
    assert "s\\_shape & 3x5 & 12 & 20.0* (13.3)" in (tmp_path / "silva.tex").read_text()


def test_limits_and_repeats_are_never_averaged_together_and_machines_never_silently(
    table, tmp_path
):
    def guo(version, seconds, **others):
        return run(
            f"SLAPRP_Guo_small_O50_alpha0.2_v{version}",
            "dp",
            9,
            9,
            seconds,
            policy="return",
            **others,
        )

    records = [
        guo(1, 50, started=1),
        guo(1, 2, started=2),
        guo(2, 4, machine="big"),
        guo(3, 7, time_limit=90.0),
    ]
    assert table("guo", records, "0.2", "50")["dp time"] == "3"
    notes = (tmp_path / "guo.md").read_text()
    assert all(
        text in notes for text in ("Time limit: 60 s", "MIXED machines", "1 with another time")
    )
    assert table("guo", records, "Total", time_limit=90)["dp opt"] == "3"


def test_methods_are_compared_on_the_cases_that_all_ran(table, tmp_path):
    records = [run("x", "a", 9, 9, 1), run("y", "a", 9, 9, 7), run("z", "a", 9, 9, 50)]
    records += [run("x", "$b|<i>", 9, 9, 3), run("y", "$b|<i>", 12, 6, 60)]
    row = table("methods", records, "a")
    assert (row["runs"], row["compared"], float(row["time"])) == (
        "3",
        "2",
        pytest.approx(math.sqrt(2 * 8) - 1),
    )
    assert "$b\\|\\<i\\>" in (tmp_path / "methods.md").read_text()
    compared = comparison.compare(frame(records), None, None).runs.sort_index()
    assert plots.performance_ratios(compared).tolist() == [1, 1, 3, math.inf]
    with pytest.raises(InputError, match="unknown method 'c'"):
        write_report(records, tmp_path, ["a", "c"])


@pytest.mark.parametrize(
    ("rival", "claim"),
    [
        (run("x", "b", 12, 11), "b claims the bound 11, but a has a plan of 10"),
        (run("x", "b", 12, 12), "b claims the optimum 12, but a has a plan of 10"),
        (
            run("x", "b", 8, 8, policy="return"),
            "a claims the optimum 10, but b has a plan of 8 under return",
        ),
    ],
)
def test_runs_that_contradict_each_other_are_a_failure(tmp_path, rival, claim):
    (failure,) = write_report([run("x", "a", 10, 10), rival], tmp_path)
    assert claim in failure
    assert "FAILURE" in (tmp_path / "methods.md").read_text()


def test_the_papers_tables_are_written_only_where_they_have_runs(tmp_path):
    write_report([run("A3_B5_O5_I3_v1", "bcp", 9, 9)], tmp_path)
    own = {"standard", "methods", "pairs", "instances"}
    assert {file.stem for file in tmp_path.glob("*.tex")} == own | {"silva", "branching"}
    write_report([run("mine", "bcp", 9, 9)], tmp_path)
    assert {file.stem for file in tmp_path.iterdir()} == own | {"grading"}


def test_different_instances_of_one_name_do_not_contradict_each_other(tmp_path):
    records = [run("x", "a", 10, 10, instance_hash="1"), run("x", "a", 12, 12, instance_hash="2")]
    assert write_report(records, tmp_path) == []
