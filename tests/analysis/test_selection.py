"""What failures, late runs, repeats and seeds count as."""

import hashlib
import json
import math

import pytest
from slaprp.analysis import plots, report
from slaprp.analysis.report import write_report
from slaprp.runners.tracking.record import FAILED, Record

from tests.analysis.records import failure, numbers, run

SILVA = [f"A3_B5_O5_I3_v{version}" for version in (1, 2, 3)]


@pytest.mark.parametrize("status", [*FAILED, "unsupported"])
def test_a_failure_is_unsolved_at_the_limit_and_stays_for_the_other_methods(rows, status):
    records = [run(name, "a", 9, 9, 3) for name in "wxyz"] + [run(n, "b", 9, 9, 0) for n in "wx"]
    a, b = rows("methods", records + [failure(name, "b", status) for name in "yz"])
    assert numbers(a, "compared", "proved") == [4, 4]
    assert numbers(b, "compared", "proved", "gap", "excess") == [4, 2, 50, 50]
    assert numbers(b, "time", "primal integral") == pytest.approx([math.sqrt(61) - 1, 30])
    assert b["refused" if status == "unsupported" else "failed"] == "2"
    assert f"unsolved at the limit: b 2 {status}" in a["notes"]


@pytest.mark.slow
def test_failures_count_in_the_papers_tables_too(table):
    records = [run(SILVA[0], "bcp", 9, 9, 2), failure(SILVA[1], "bcp")]
    row = table("silva", records, "optimal", "3x5")
    assert numbers(row, "bcp opt", "bcp gap", "bcp time") == [1, 50, 31]
    row = table("branching", records, "3 and 5", "3x5", "5x3")
    assert numbers(row, "Combined+sym opt", "Combined+sym gap") == [1, 100]
    roots = [run(SILVA[0], "dw", None, 6, 4), failure(SILVA[1], "dw")]
    row = table("bounds", records + roots, "3x5", "5x3")
    assert numbers(row, "DW gap", "DW time") == pytest.approx([100 / 3, 32])
    assert row["incomplete"] == "DW"


@pytest.mark.slow
def test_runs_that_were_typed_with_no_figures_give_every_table_and_plot(tmp_path, monkeypatch):
    monkeypatch.setattr(report, "write_plots", plots.write_plots)
    typed = {"instance": "x", "policy": "return", "status": "optimal"}
    assert write_report([Record.parse(typed | {"solver": name}) for name in "ab"], tmp_path) == []
    assert len(list(tmp_path.glob("*.png"))) == 4


def test_a_report_of_failures_alone_can_be_written(rows):
    records = [failure("x", "a"), failure("x", "b", "unsupported")]
    assert [numbers(row, "proved", "time") for row in rows("methods", records)] == [[0, 60]] * 2


def test_a_failure_is_never_better_than_a_plan(table):
    records = [run("x", "a", 10, 10), run("x", "b", 35, 1), failure("x", "c")]
    assert table("methods", records, "c")["excess"] == "250"


def test_without_a_limit_a_failure_has_the_time_of_the_longest_run(table):
    records = [run("x", "a", 9, 9, 7, time_limit=None), failure("x", "b", time_limit=None)]
    assert table("methods", records, "b")["time"] == "7"


@pytest.mark.parametrize("status", ["optimal", "feasible", "late"])
def test_a_late_run_keeps_only_what_it_had_in_time(table, status):
    history = "[[0.5,12,6],[3,10,10]]"
    records = [run("x", "a", 10, 10, 3, time_limit=1.0, status=status, history=history)]
    row = table("methods", records, "a")
    assert numbers(row, "proved", "late", "time", "gap", "excess") == [0, 1, 1, 50, 20]
    assert table("instances", records, "x")["status"] == "late"


def test_a_proof_just_after_the_limit_is_in_time(table):
    assert table("methods", [run("x", "a", 9, 9, 60.02)], "a")["proved"] == "1"


def test_a_late_claim_is_still_graded(tmp_path):
    assert write_report(
        [run("x", "a", 12, None, 99, status="optimal"), run("x", "b", 9, 1)], tmp_path
    )


@pytest.mark.parametrize(
    ("first", "second", "proved", "note"),
    [
        ("crashed", "optimal", 1, "1 that failed before a repeat"),
        ("optimal", "crashed", 0, "1 with a later repeat"),
        ("optimal", "interrupted", 1, "1 interrupted"),
        ("optimal", "cancelled", 1, "Runs left out: 1"),
    ],
)
def test_the_latest_run_counts_unless_ctrl_c_ended_it(table, first, second, proved, note):
    records = [run("x", "a", 9, 9, status=s, started=n) for n, s in enumerate((first, second))]
    row = table("methods", records, "a")
    assert numbers(row, "runs", "proved") == [1, proved]
    assert note in row["notes"]


def test_runs_from_before_and_after_an_edit_of_a_solver_are_not_mixed_in_silence(table):
    def coded(name, code, started):
        return run(name, "own", 9, 9, versions=f"slaprp 0.2, own {code}", started=started)

    records = [coded("x", "aaa", 1), coded("y", "aaa", 1), coded("x", "bbb", 2)]
    assert "MIXED code: own was edited" in table("methods", records, "own")["notes"]
    assert "MIXED" not in table("methods", [*records, coded("y", "bbb", 2)], "own")["notes"]


def test_a_file_that_could_not_be_read_is_no_instance(table):
    error = "x.txt, line 1: not a number"
    content = hashlib.sha256(json.dumps(error).encode()).hexdigest()[:20]
    unread = failure("x", "a", "bad_input", reason=error, instance_hash=content)
    row = table("methods", [unread, run("x", "a", 9, 9, instance_hash="repaired")], "a")
    assert numbers(row, "compared", "proved") == [1, 1]
    assert "1 whose instance could not be read" in row["notes"]


def test_all_seeds_count_and_each_instance_weighs_the_same(table, tmp_path):
    records = [run(SILVA[0], "bcp", 100, 100, 2 * seed, seed=seed) for seed in range(3)]
    records += [run(SILVA[0], "bcp", 100, 80, 60, seed=3), run(SILVA[1], "bcp", 50, 45, 60)]
    row = table("methods", records, "bcp")
    assert numbers(row, "runs", "compared", "proved", "gap") == [5, 2, 0.75, (5 + 10) / 2]
    assert float(row["gap sd"]) == pytest.approx(10 / math.sqrt(2))  # of 0, 0, 0 and 20
    assert float(row["time"]) == pytest.approx(math.sqrt((1 * 3 * 5 * 61) ** 0.25 * 61) - 1)
    assert "| 0.75 ± 0.71 |" in (tmp_path / "methods.md").read_text(encoding="utf-8")
    row = table("instances", records, f"SLAP-PRP_{SILVA[0]}")
    assert numbers(row, "seeds", "gap", "gap sd") == [4, 5, 10]
    assert sorted(row["status"].split(", ")) == ["1 time_limit", "3 optimal"]
    row = table("silva", records, "optimal", "3x5")
    assert numbers(row, "bcp opt", "bcp time") == [0.75, (16.5 + 60) / 2]
    assert r"$\pm$" in (tmp_path / "silva.tex").read_text(encoding="utf-8")


def test_a_run_that_met_its_node_limit_keeps_its_plan_bound_and_time(table):
    row = table("methods", [run("x", "bcp", 10, 8, 3, status="node_limit")], "bcp")
    assert numbers(row, "proved", "failed", "gap", "time") == pytest.approx([0, 0, 20, 3])


def test_a_higher_limit_counts_the_earlier_proofs_of_the_same_method_and_seed(rows):
    low = [run(name, "regions", 9, 9, 1, time_limit=5.0) for name in "xyz"]
    low += [run("x", "bcp", 9, 9, 2, time_limit=5.0)]
    low += [run(name, "bcp", 9, 8, 5, time_limit=5.0) for name in "yz"]
    high = [run("y", "bcp", 9, 9, 20), run("z", "bcp", 9, 8, 60)]
    (row,) = rows("standard", low + high, rows=["policy"])
    assert numbers(row, "cases", "regions proved", "bcp proved") == [3, 3, 2]
    assert float(row["bcp time"]) == pytest.approx((2 + 20 + 60) / 3)
    assert "lower time limit: bcp 1 proof; regions 3 proofs" in row["notes"]
    # While an unproved run has no repeat, the default stays at the lower limit.
    assert "Time limit: 5 s" in rows("methods", low + high[:1])[0]["notes"]
    assert "1 UNPROVED" in rows("methods", low + high[:1], time_limit=60)[0]["notes"]
    assert rows("methods", low[:3], time_limit=60)[0]["proved"] == "3"


@pytest.mark.parametrize(("cpu_seconds", "is_busy"), [(0.57, True), (1.45, False)])
def test_a_table_says_when_the_machine_was_busy(table, cpu_seconds, is_busy):
    row = table("methods", [run("x", "bcp", 9, 9, 1.5, cpu_seconds=cpu_seconds)], "bcp")
    assert ("BUSY machine: in 1 run of bcp" in row["notes"]) == is_busy
