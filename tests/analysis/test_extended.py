import pytest

from tests.analysis.records import failure, numbers, run

ONE, OTHER = "SLAPRP_A3_B5_O20_I5_Z33_v1", "SLAPRP_A3_B10_O20_I5_Z50_v2"
RUNS = [
    run(ONE, "auto", 200, 180, 60),
    run(OTHER, "auto", 100, 100, 2),
    run(ONE, "auto", 210, 210, 4, policy="return"),
    run(ONE, "bcp", 204, 190, 600, time_limit=600.0),
    failure(OTHER, "bcp"),
    run("A3_B5_O5_I3_v1", "auto", 50, 50),
]


def test_runs_of_one_limit_are_averaged_by_size_and_a_failure_counts(table):
    row = table("extended", RUNS, "optimal", "3", "20x5")
    figures = numbers(row, "auto n", "auto opt", "auto gap", "auto time")
    assert figures == pytest.approx([2, 1, 5, 31])
    assert numbers(row, "bcp n", "bcp opt", "bcp gap", "bcp time") == [1, 0, 100, 60]


def test_the_best_plan_and_bound_may_come_from_different_runs(rows):
    other, one = rows("best_known", RUNS)
    assert numbers(one, "optimal plan", "optimal bound", "return plan") == [200, 190, 210]
    assert (other["instance"], other["optimal bound"], other["return plan"]) == (OTHER, "100", "-")


def test_without_such_runs_there_are_no_such_tables(rows, tmp_path):
    rows("best_known", RUNS)
    rows("methods", RUNS[-1:])
    assert not [*tmp_path.glob("best_known.*"), *tmp_path.glob("extended.*")]


def test_the_best_values_say_which_optima_are_verified(rows):
    proof = {"verification": "verified", "settings": '{"proof": true}'}
    runs = [
        *RUNS,
        run(OTHER, "aisles", 100, 100, **proof),
        run("A3_B5_O5_I3_v2", "regions", 9, 9, **proof),
    ]
    assert [row["optimal verified"] for row in rows("best_known", runs)] == ["yes", "no"]
    assert [row["optimal verified"] for row in rows("optima", runs)] == ["no", "yes"]
