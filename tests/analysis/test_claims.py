"""A bound from outside code is a claim until one of our solvers confirms it."""

import pytest
from slaprp.analysis.report import write_report
from slaprp.analysis.runs import frame
from slaprp.analysis.selection import select
from slaprp.runners.cli import main
from slaprp.runners.tracking import runs_csv

from tests.analysis.records import numbers, run

CLAIM = run("x", "mine", 10, 10)


@pytest.mark.parametrize(
    ("other", "verdict"),
    [
        (run("x", "bcp", 10, 10), "confirmed"),
        (run("x", "dw", None, 10, time_limit=5.0, seed=3), "confirmed"),
        (run("x", "bcp", 10, 9.999999), "claimed"),
        (run("x", "theirs", 10, 10), "claimed"),
        (run("y", "bcp", 10, 10), "claimed"),
        (run("x", "bcp", 10, 10, policy="return"), "claimed"),
        (run("x", "bcp", 9, 9), "refuted"),
        (run("x", "heuristic", 9, None, policy="return"), "refuted"),
    ],
)
def test_only_our_bound_on_the_same_case_confirms_a_claim(other, verdict):
    assert frame([CLAIM, other]).claim[0] == verdict


@pytest.mark.slow
def test_every_table_and_the_terminal_show_a_claim_until_it_is_confirmed(tmp_path, capsys):
    def shown(bound):
        names = "A3_B5_O5_I3_v1", "SLAPRP_A3_B5_O20_I5_Z33_v1"
        records = [run(name, "mine", 10, 10) for name in names]
        records += [run(name, "bcp", 10, bound) for name in names]
        runs_csv.write(records, file := tmp_path / "runs.csv")
        main(["tables", "--runs", str(file), "--out", str(tmp_path)])
        marked = {f.stem for f in tmp_path.glob("*.md") if "† |" in f.read_text().replace("*", "")}
        return marked, "mine 2 bounds, with 2 proofs" in capsys.readouterr().out

    assert shown(8) == ({"standard", "methods", "pairs", "instances", "silva", "extended"}, True)
    assert shown(10) == (set(), False)


def test_a_claim_is_no_best_known_bound(rows):
    name = "SLAPRP_A3_B5_O20_I5_Z33_v1"
    (row,) = rows("best_known", [run(name, "mine", 10, 10), run(name, "bcp", 12, 8)])
    assert numbers(row, "optimal plan", "optimal bound") == [10, 8]


def test_a_refuted_claim_is_a_failure_of_its_claimant_alone(tmp_path):
    records = [CLAIM, run("x", "bcp", 9, 9)]
    (failure,) = write_report(records, tmp_path)
    assert "mine claims the optimum 10" in failure
    counted = select(frame(records)).runs.set_index("method")[["outcome", "proved", "gap"]]
    assert counted.loc["mine"].tolist() == ["failed", False, 100]
    assert counted.loc["bcp"].tolist() == ["result", True, 0]
    assert "mine 1 refuted" in (tmp_path / "standard.md").read_text()


def test_a_tuning_run_confirms_a_claim_too(table):
    records = [CLAIM, run("x", "bcp", 10, 10, sweep="tuning/bcp")]
    assert table("instances", records, "x")["status"] == "optimal"
