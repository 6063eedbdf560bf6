"""The standard table: its rows, its figures, and which of them are bold."""

import json

import pytest

from slaprp import InputError
from tests.analysis.records import failure, numbers, run


def sized(orders):
    return {"sizes": json.dumps({"aisles": 3, "bays": 5, "orders": orders, "skus": 30})}


RUNS = [
    run("x", "bcp", 100, 100, 2, root_bound=90, nodes=10, cuts=4, **sized(5)),
    run("y", "bcp", 50, 50, 4, root_bound=50, nodes=20, cuts=0, **sized(5)),
    run("z", "bcp", 200, 180, 60, root_bound=150, nodes=900, cuts=8, **sized(10)),
    run("x", "compact", 100, 100, 1, root_bound=80, nodes=5, cuts=0, **sized(5)),
    run("y", "compact", 60, 30, 1, root_bound=25, nodes=7, cuts=0, status="node_limit", **sized(5)),
    failure("z", "compact"),
]


def test_rows_are_by_size_and_giving_up_early_is_not_best(rows, tmp_path):
    small, large, total = rows("standard", RUNS)
    assert list(small.items())[:5] == [
        *{"policy": "optimal", "aisles": "3", "bays": "5", "orders": "5", "cases": "2"}.items()
    ]
    figures = [f"bcp {name}" for name in ("proved", "gap", "root gap", "nodes", "cuts", "time")]
    assert numbers(small, *figures) == pytest.approx([2, 0, 5, 15, 2, 3])
    assert numbers(small, "compact gap", "compact root gap") == pytest.approx([25, 35])
    assert small["best"] == "bcp proved; bcp gap; bcp root gap; bcp nodes; bcp time"
    assert numbers(large, "orders", "compact gap", "compact time") == [10, 100, 60]
    assert large["best"] == "bcp gap; bcp root gap"
    assert (total["cases"], total["incomplete"]) == ("3", "compact")
    assert "| **2** | **0.00** | **5.00** |" in (tmp_path / "standard.md").read_text()
    assert r"\textbf{2} & \textbf{0.00}" in (tmp_path / "standard.tex").read_text()


def test_rows_take_any_keys_and_a_users_own_column(rows):
    records = [
        run(name, "bcp", 9, 9, seed=seed, extra=json.dumps({"family": family}))
        for name, family in (("x", "f10"), ("y", "f9"), ("z", "f9"))
        for seed in (0, 1)
    ]
    found = rows("standard", records, rows=["family", "seed"])
    assert [" ".join((row["family"], row["seed"], row["bcp proved"])) for row in found] == [
        *("f9 0 2", "f9 1 2", "f10 0 1", "f10 1 1", "Total  3")
    ]
    with pytest.raises(InputError, match="did you mean 'family'"):
        rows("standard", records, rows=["famly"])


def test_a_claim_does_not_take_the_bold_from_a_figure_that_holds(rows):
    (row,) = rows("standard", [run("x", "bcp", 10, 8), run("x", "mine", 10, 9)])
    assert (row["best"], row["claimed"]) == ("bcp gap; mine gap", "mine gap")
