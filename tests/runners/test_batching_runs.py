import csv
import dataclasses
import json

import pytest
from slaprp.analysis.report import write_report
from slaprp.analysis.runs import frame

import slaprp

SMALL = ("instance=silva", "instance.orders=6", "policy=return")
METHODS = "batching=savings,first_come"


@pytest.mark.slow
def test_a_batching_sweep_is_logged_resumed_and_tabled_apart_from_storage(work):
    sweep = ("run", "-m", *SMALL, METHODS, "batching.cart=3")
    assert work.call(*sweep)[0] == 0
    assert "2 runs: 2 are in" in work.call(*sweep)[1]
    batched = work.records()
    assert {(r.solver, r.instance) for r in batched} == {
        (f"batching:{method}", "silva_A3_B5_O6_I3_s0 cart=3 nearest")
        for method in ("savings", "first_come")
    }
    instance = slaprp.generate.silva(orders=6)
    for file in work.folder.rglob("outputs/*/*/batches.json"):
        saved = json.loads(file.read_text())
        merged = [{sku for n in batch for sku in instance.orders[n]} for batch in saved["batches"]]
        tours = slaprp.Instance(instance.layout, map(sorted, merged), skus=instance.skus)
        (record,) = (r for r in batched if r.solver.endswith(saved["method"]))
        assert record.objective == slaprp.evaluate(tours, saved["assignment"], "return")

    assert work.call("tables")[0] == 0
    with open("tables/batching.csv") as file:
        rows = {row["method"]: row for row in csv.DictReader(file)}
    assert {f"batching:{m}": float(row["walking"]) for m, row in rows.items()} == {
        r.solver: r.objective for r in batched
    }
    assert not (work.folder / "tables" / "methods.csv").exists()


def test_batches_contradict_only_a_bound_for_the_same_storage(work):
    def run(plan, **fields):
        sizes = json.dumps({"cart": 4, "counted": "orders", "storage": "heuristic", "plan": plan})
        return work.record(solver="batching:search", instance_hash="h", sizes=sizes, **fields)

    proof = run("one", objective=50, bound=50)
    shorter = run("other", objective=40, status="feasible", seed=1)
    assert not write_report([proof, shorter], work.folder)
    assert frame([proof, shorter]).best.tolist() == [50, 40]
    assert write_report([proof, dataclasses.replace(shorter, sizes=proof.sizes)], work.folder)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("batching=savings batching.sizes=lines batching.cart=2", "order 1 has size 3"),
        ("batching=savings batching.storage=lp", "unknown batching.storage 'lp'"),
        ("batching=savings time_limit=null", "needs a time_limit"),
        ("batching.cart=4", "batching=search --cfg job"),
    ],
)
def test_a_bad_batching_run_is_refused(work, overrides, message):
    code, printed = work.call("run", *SMALL, *overrides.split())
    assert code
    assert message in printed
