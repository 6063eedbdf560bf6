import csv
import shutil
from pathlib import Path

import pytest

import slaprp


def address_text():
    return sorted(str(file.relative_to("plans")) for file in Path("plans").glob("*/*"))


@pytest.mark.slow
def test_each_proved_optimum_gets_one_plan_that_check_accepts(work):
    slaprp.write(slaprp.generate.silva(2, 2, 3, 2), "aisles.json")
    matrix = slaprp.MatrixLayout(["near", "far"], [[0, 2, 5], [2, 0, 3], [5, 3, 0]], 1)
    slaprp.write(slaprp.Instance(matrix, [["A"], ["A"], ["B"]]), "matrix.json")
    for overrides in ("solver=dp", "solver=bcp", "solver=random policy=s_shape"):
        work.call("run", "instance_file=aisles.json", "policy=return", *overrides.split())
    work.call("run", "instance_file=matrix.json")
    assert "Wrote 2 optimal plans" in work.call("export", "--plans=plans")[1]
    assert address_text() == ["optimal/matrix.json", "return/aisles.csv"]
    assert "optimal       18 " in work.call("check", "matrix.json", "plans/optimal/matrix.json")[1]
    instance = slaprp.read("aisles.json")
    plan = slaprp.read_plan("plans/return/aisles.csv", instance.layout)
    assert slaprp.evaluate(instance, plan, "return") == slaprp.solve(instance, "return").objective

    shutil.rmtree("mlartifacts")
    assert "Wrote 0 optimal plans" in work.call("export", "--plans=plans")[1]
    assert len(address_text()) == 2


def test_different_instances_of_one_name_keep_their_own_plans(work):
    for seed in (0, 1):
        slaprp.write(slaprp.generate.silva(2, 2, 3, 2, seed), "same.json")
        work.call("run", "instance_file=same.json", "policy=return", "solver=dp")
    assert work.call("export", "--plans=plans")[0] == 0
    assert [name[:12] for name in address_text()] == ["return/same_"] * 2


def test_without_a_proof_the_shortest_plan_is_written_on_request(work):
    slaprp.write(instance := slaprp.generate.silva(3, 3, 4, 3), "open.json")
    for solver in ("random", "nearest", "random seed=1"):
        work.call("run", "instance_file=open.json", *f"solver={solver}".split())
    assert "Wrote 0 optimal plans" in work.call("export", "--plans=plans")[1]
    assert "Wrote 1 best plan to" in work.call("export", "--plans=plans", "--unproved")[1]
    plan = slaprp.read_plan("plans/optimal/open.csv", instance.layout)
    lengths = [record.objective for record in work.records()]
    assert slaprp.evaluate(instance, plan, "optimal") == min(lengths) < max(lengths)
    assert work.call("export", "--unproved")[0] == 2


def test_a_users_columns_survive_import_and_export(work):
    def cells(file, *columns):
        rows = csv.DictReader(Path(file).read_text(encoding="utf-8").splitlines())
        return [[row[column] for column in columns] for row in rows]

    header = "instance,policy,solver,status,My Comment,extra,later\n"
    Path("runs.csv").write_text(header + f"a,return,bcp,optimal,'=é,{'x' * 6000},\n", "utf-8")
    work.call("import", "runs.csv")
    work.call("export", "other.csv")
    assert cells("other.csv", "My Comment", "extra") == [["'=é", "x" * 6000]]
    Path("runs.csv").write_text(header + "a,return,bcp,optimal,edited,,\n")
    assert "Imported 0 runs" in work.call("import", "runs.csv")[1]
    assert [record.extra_cells for record in work.records()] == [{"My Comment": "edited"}]
    Path("runs.csv").write_text(header + "a,return,bcp,optimal,only here,,\n")
    work.call("export", "runs.csv")
    assert cells("runs.csv", "My Comment", "later") == [["only here", ""]]


@pytest.mark.parametrize(
    ("earlier", "later", "kept"),
    [
        ("optimal,8,8,", "optimal,8,8,", ["2"]),
        ("optimal,8,8,", "interrupted,9,7,", ["1"]),
        ("optimal,8,8,", "optimal,7,7,", None),
        ("bad_proof,8,,rejected", "optimal,8,8,verified", ["2"]),
        ("bad_proof,8,,rejected", "optimal,8,8,unchecked", None),
    ],
)
def test_only_the_latest_repeat_is_kept_unless_that_hides_a_fault(work, earlier, later, kept):
    header = "record,fingerprint,instance,policy,solver,started,status,objective,bound,verification"
    Path("runs.csv").write_text(
        f"{header}\n1,f,x,return,bcp,1,{earlier}\n2,f,x,return,bcp,2,{later}\n"
    )
    code, printed = work.call("export", "runs.csv", "--latest")
    with Path("runs.csv").open() as file:
        assert [row["record"] for row in csv.DictReader(file)] == (kept or ["1", "2"])
    assert (code == 2, "would hide a fault" in printed) == (not kept, not kept)
