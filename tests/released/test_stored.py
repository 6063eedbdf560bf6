"""What a user stored with a release opens whole. The files themselves say what to expect."""

import csv
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import yaml
from slaprp.analysis import report
from slaprp.runners.tracking import Store, runs_csv
from slaprp.runners.tracking.record import as_text

import slaprp
from tests.markdown import call, with_overrides
from tests.released.freeze import FIRST, HERE, RELEASES, SECOND, sweeps

RUNS = {FIRST: 14, SECOND: 21}  # in the store; one more waits to be logged

from_second_release = pytest.mark.parametrize("release", RELEASES[1:])


@pytest.fixture
def frozen(release):
    """The release's files themselves, of which `stored` is a copy."""
    return HERE / release / "stored"


def plain(value):
    """As JSON has it, where tuples are lists."""
    return json.loads(json.dumps(value))


def rows(file):
    with file.open(newline="") as text:
        return {row["record"]: row for row in csv.DictReader(text)}


def assert_every_field_is_kept(found, frozen):
    expected = rows(frozen / "runs.csv")
    assert len(expected) == RUNS[frozen.parent.name]
    assert found.keys() == expected.keys()
    for record, row in expected.items():
        del row["format_version"]
        assert {name: found[record][name] for name in row} == row


def as_rows(records):
    return {record.record: as_text(record) for record in records}


def client(folder):
    from mlflow import MlflowClient

    return MlflowClient(f"sqlite:///{folder}/mlflow.db")


def files_of(mlflow, run_id, folder):
    folder.mkdir(parents=True)
    names = [file.path for file in mlflow.list_artifacts(run_id)]
    return {n: Path(mlflow.download_artifacts(run_id, n, str(folder))).read_bytes() for n in names}


def test_the_store_gives_every_field_of_every_run(stored, frozen):
    assert_every_field_is_kept(as_rows(Store().records()), frozen)


def test_runs_csv_gives_every_field_of_every_run(frozen):
    assert_every_field_is_kept(as_rows(runs_csv.read(frozen / "runs.csv")), frozen)


def test_runs_csv_survives_an_import_and_an_export(stored, frozen):
    with closing(sqlite3.connect("mlflow.db")) as database, database:
        database.execute("UPDATE runs SET lifecycle_stage = 'deleted'")
    assert not Store().records()
    call("import", "runs.csv")
    call("export", "again.csv")
    assert_every_field_is_kept(rows(stored / "again.csv"), frozen)


def test_an_export_over_the_old_file_adds_and_loses_nothing(stored, frozen):
    call("export", "runs.csv", "--plans", "plans")
    assert_every_field_is_kept(rows(stored / "runs.csv"), frozen)
    plans = sorted(str(file.relative_to("plans")) for file in Path("plans").glob("*/*"))
    assert plans == [
        "optimal/matrix.json",
        "optimal/silva_A2_B3_O4_I3_s0.csv",
        "return/instance.csv",
    ]


@pytest.mark.parametrize("moved", [False, True])
def test_after_we_write_to_the_store_its_old_runs_keep_histories_and_artifacts(
    stored, frozen, moved, monkeypatch, tmp_path_factory
):
    if moved:
        stored = stored.rename(tmp_path_factory.mktemp("elsewhere") / "moved")
        monkeypatch.chdir(stored)
    call("sync")
    mlflow = client(stored)
    with closing(sqlite3.connect(":memory:")) as original:
        original.executescript((frozen / "mlflow.sql").read_text())
        run_ids = [run_id for (run_id,) in original.execute("SELECT run_uuid FROM runs")]
        assert len(run_ids) >= len(rows(frozen / "runs.csv"))  # a tuning's summary is no record

        def select(columns, table, run_id):
            query = f"SELECT {columns} FROM {table} WHERE run_uuid = ?"
            return original.execute(query, [run_id]).fetchall()

        for run_id in run_ids:
            data = mlflow.get_run(run_id).data
            assert set(select("key, value", "params", run_id)) <= set(data.params.items())
            assert set(select("key, value", "tags", run_id)) <= set(data.tags.items())
            assert set(select("key, step, value", "metrics", run_id)) == {
                (key, point.step, point.value)
                for key in data.metrics
                for point in mlflow.get_metric_history(run_id, key)
            }
            artifacts = frozen.glob(f"mlartifacts/{run_id}/artifacts/*")
            expected = {file.name: file.read_bytes() for file in artifacts}
            assert files_of(mlflow, run_id, stored / "downloads" / run_id) == expected


def test_a_waiting_run_is_logged_once_with_its_files(stored, frozen):
    (waiting,) = stored.glob("outputs/unlogged/*.json")
    document = json.loads(waiting.read_text())
    written = document["record"] | {"experiment": document["experiment"]}  # the store fills it in
    call("sync")
    call("sync")
    (record,) = [record for record in Store().records() if record.record == written["record"]]
    assert {name: getattr(record, name) for name in written} == written
    mlflow = client(stored)
    experiment = mlflow.get_experiment_by_name("slaprp").experiment_id
    (run,) = mlflow.search_runs([experiment], f"tags.record = '{record.record}'")
    expected = {file.name: file.read_bytes() for file in frozen.glob("outputs/waiting/*")}
    assert len(expected) == 3
    assert files_of(mlflow, run.info.run_id, stored / "downloads") == expected
    assert not waiting.exists()


def test_the_sweeps_repeat_none_of_their_runs(release, stored):
    call("sync")
    before = as_rows(Store().records())
    for sweep in sweeps(release):
        call(*sweep)
    assert as_rows(Store().records()) == before
    assert "1 is missing" in call(*with_overrides(sweep, "seed=7", "dry_run=true"))


@pytest.mark.slow
def test_the_proofs_of_a_release_need_no_run_at_a_higher_limit(release, stored):
    sweep = with_overrides(sweeps(release)[0], "time_limit=600", "only_unproved=true")
    output = call(*sweep, "dry_run=true")
    listed = {line.split()[2].rstrip(",") for line in output.splitlines() if line[:2] == "  "}
    assert {"dw_sl", "restarts"} <= listed
    assert not listed & {"bcp", "regions", "compact", "auto"}


@from_second_release
def test_the_tables_of_the_store_keep_their_columns_and_figures(stored, frozen, monkeypatch):
    def table(file):
        with file.open(newline="", encoding="utf-8") as text:
            return [row | {"notes": ""} for row in csv.DictReader(text)]

    shutil.rmtree("tables")
    monkeypatch.setattr(report, "write_plots", lambda *_: None)
    call("tables")
    for name in ("methods.csv", "pairs.csv", "instances.csv", "batching.csv"):
        before, now = (table(folder / "tables" / name) for folder in (frozen, stored))
        assert [{column: row[column] for column in before[0]} for row in now] == before


def repeat(stored, solver, *overrides):
    """Do the release's run of `solver` again. Returns the old and the new MLflow run."""
    sizes = "instance=silva instance.aisles=2 instance.bays=3 instance.orders=4 time_limit=60"
    call("run", *sizes.split(), "output_dir=again", *overrides)
    mlflow = client(stored)
    experiment = mlflow.get_experiment_by_name("slaprp").experiment_id
    new, old = mlflow.search_runs([experiment], f"tags.method = '{solver}'")
    assert new.data.tags["fingerprint"] == old.data.tags["fingerprint"]
    return old, new


def artifact(stored, run, name):
    return (stored / "mlartifacts" / run.info.run_id / "artifacts" / name).read_text()


def test_a_new_run_has_every_mlflow_name_of_an_old_one(stored):
    old, new = repeat(stored, "bcp")
    assert old.data.params.items() <= new.data.params.items()
    assert old.data.metrics.keys() <= new.data.metrics.keys()
    assert old.data.tags.keys() <= new.data.tags.keys()


@from_second_release
def test_a_batching_run_writes_every_field_of_batches_json_as_before(stored):
    runs = repeat(stored, "batching:savings", "batching=savings", "batching.cart=2")
    old, new = (json.loads(artifact(stored, run, "batches.json")) for run in runs)
    assert {name: new[name] for name in old} == old | {"seconds": new["seconds"]}


@from_second_release
def test_a_program_gets_the_same_input_as_before(stored):
    runs = repeat(stored, "in_pairs n=2", "solver=in_pairs", "--config-dir", "own")
    old, new = (artifact(stored, run, "solver.log").splitlines() for run in runs)
    assert old[2].split()[0] == new[2].split()[0] == "time_limit"  # the seconds that were left
    assert old[:2] + old[3:] == new[:2] + new[3:]


def test_every_result_gives_every_field(release, frozen):
    files = list(frozen.rglob("result.json"))
    assert len(files) == RUNS[release]  # one run has none, and one waits
    for file in files:
        written, result = json.loads(file.read_text()), slaprp.read_result(file)
        del written["format_version"]
        read = {name: getattr(result, name) for name in written}
        read["routes"] = [{"stops": r.stops, "length": r.length} for r in result.routes]
        read["history"] = [
            {name: getattr(moment, name) for name in ("seconds", "nodes", "objective", "bound")}
            for moment in result.history
        ]
        assert plain(read) == written


@pytest.mark.parametrize("name", ["instance", "matrix"])
def test_an_instance_gives_every_field_and_its_stored_optima(frozen, name):
    written = json.loads((frozen / f"{name}.json").read_text())
    instance = slaprp.read(frozen / f"{name}.json")
    for field in ("orders", "fixed", "skus"):
        assert plain(getattr(instance, field)) == written[field]
    kind = slaprp.MatrixLayout if name == "matrix" else slaprp.Layout
    assert instance.layout == kind(**written["layout"])
    results = map(slaprp.read_result, frozen.rglob("result.json"))
    its_results = [result for result in results if result.assignment.keys() == set(instance.skus)]
    assert its_results
    for result in its_results:
        assert slaprp.evaluate(instance, result.assignment, result.policy) == result.objective
        assert slaprp.solve(instance, result.policy).objective == result.objective


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_a_plan_and_its_layout_read_as_they_did(stored, name):
    layout = slaprp.read_layout("plan/layout.yaml")
    written = yaml.safe_load(Path("plan/layout.yaml").read_text())
    assert {field: getattr(layout, field) for field in written} == written
    plan = slaprp.read_plan(f"plan/{name}", layout)
    assert plain(plan) == json.loads(Path("plan/as_read.json").read_text())
    assert {"007", "=A1", "a;b"} <= plan.keys()
    length = slaprp.evaluate(slaprp.Instance(layout, slaprp.read_orders("orders.csv")), plan)
    assert f"{length:g}" in call("check", "orders.csv", f"plan/{name}").split()
