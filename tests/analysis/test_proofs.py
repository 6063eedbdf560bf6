"""Tables tell verified proofs from claims, and count continued runs with all their time."""

from slaprp.analysis.report import write_report
from slaprp.analysis.runs import frame
from slaprp.analysis.selection import conditions, select
from slaprp.runners.tracking import runs_csv

from tests.analysis.records import failure, numbers, run

PROVING = {"settings": '{"proof": true}'}
CUTTING = {"settings": '{"separate": "my.cuts"}', "user_cuts": "true"}


def test_a_verified_proof_replaces_a_claim_and_confirms_others(tmp_path):
    records = [
        run("x", "mine", 10, 10, verification="verified", verify_seconds=2.5),
        run("x", "bcp", 10, 10, **CUTTING),
        run("y", "mine", 10, 10, verification="weaker"),
        run("y", "bcp", 10, 10, **CUTTING),
        run("z", "bcp", 10, 10, verification="unchecked"),
    ]
    runs_csv.write(records, tmp_path / "runs.csv")
    runs = frame(runs_csv.read(tmp_path / "runs.csv"))
    assert runs.claim.tolist() == ["confirmed", "verified", "claimed", "claimed", ""]
    assert runs.verify_seconds[1] == 2.5


def test_only_tables_with_proofs_have_a_column_for_them(rows):
    plain = [run(name, "bcp", 10, 10) for name in "xyz"]
    proving = [
        run("x", "regions", 10, 10, verification="verified", **PROVING),
        run("y", "regions", 10, 10, verification="unchecked", **PROVING),
        run("z", "regions", 10, 8, verification="verified", **PROVING),
    ]
    assert "verified" not in rows("methods", plain)[0]
    figures = [numbers(row, "proved", "verified") for row in rows("methods", plain + proving)]
    assert figures == [[3, 0], [2, 1]]
    total = rows("standard", plain + proving)[-1]
    assert (total["regions proof=true verified"], "bcp verified" in total) == ("1", False)
    statuses = [row["status"] for row in rows("instances", proving)]
    assert statuses == ["verified optimal", "optimal", "time_limit with a verified bound"]


def test_a_rejected_proof_is_a_failure_until_a_repeat_is_verified(tmp_path, rows):
    bad = failure("x", "regions", "bad_proof", reason="line 3", verification="rejected")
    assert write_report([bad], tmp_path) == ["x, optimal: regions: line 3"]
    assert "FAILURE: 1 proof rejected" in (tmp_path / "methods.md").read_text()
    (row,) = rows("methods", [bad, run("x", "regions", 9, 9, verification="verified", started=1.0)])
    assert numbers(row, "verified", "failed") == [1, 0]


def test_a_continued_run_does_not_count_under_its_first_limit():
    first = run("x", "bcp", 10, 8, 60.0, tree_pieces=1.0)
    second = run("x", "bcp", 10, 10, 61.0, time_limit=120.0, tree_pieces=2.0, started=1.0)
    assert not select(frame([first, second]), 60).runs.proved.any()
    chosen = select(frame([first, second])).runs
    assert (chosen.seconds.tolist(), chosen.time_limit.tolist()) == ([61], [120])
    assert any(note.endswith("pieces added: bcp 1 run.") for note in conditions(chosen))


def test_two_plug_ins_are_not_taken_for_an_edit_of_one():
    def notes(*names):
        records = [
            run(str(n), "bcp", 9, 9, settings=f'{{"branch": "{name}"}}', versions=f"a 1, bcp {n}")
            for n, name in enumerate(names)
        ]
        return " ".join(conditions(select(frame(records)).runs))

    assert "MIXED code" not in notes("my.a", "my.b")
    assert "MIXED code: bcp branch=my.a was edited" in notes("my.a", "my.a")
