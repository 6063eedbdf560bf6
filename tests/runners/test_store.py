import json
import shlex
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from slaprp.runners.tracking import runs_csv, store
from slaprp.runners.tracking.store import Store, StoreError

import slaprp

REVISION_OF_MLFLOW_3_1 = "bda7b8c39065"


def sql(statement, *values, file="mlflow.db"):
    with closing(sqlite3.connect(file)) as database, database:
        return database.execute(statement, values).fetchall()


def log_proof(work, instance):
    """A proved run with its result.json."""
    result = slaprp.solve(slaprp.generate.silva(1, 2, 1, 2), "return", "dp")
    slaprp.write_result(result, "result.json")
    Store().log(work.record(instance=instance), "slaprp", [Path("result.json")])


def proved():
    return sorted(record.instance for record, _ in Store().plans(unproved=False))


def test_each_size_and_setting_is_a_param_to_filter_by(work):
    options = {"cuts": "all", "dive": True, "a=b[0]": None}
    record = work.record(
        sizes='{"orders": 9}', options=json.dumps(options), cpu_seconds=1.5, peak_megabytes=200.0
    )
    Store().log(record, "slaprp")
    Store().log(other := work.record(sizes='{"orders": 10}', status="late"), "slaprp")
    query = "params.`instance.orders` = '9' and params.`solver.cuts` = 'all'"
    (run,) = work.client().search_runs(["1"], query)
    assert (run.data.params["solver.dive"], run.data.params["solver.a_b_0_"]) == ("true", "null")
    assert run.data.metrics == {"cpu_seconds": 1.5, "peak_megabytes": 200}
    assert {(r.record, r.sizes, r.options, r.is_done) for r in work.records()} == {
        (r.record, r.sizes, r.options, True) for r in (record, other)
    }


def test_export_and_import_keep_experiments_and_words_unknown_here(work, empty_database):
    records = {
        work.record(experiment="it's 100%", policy="zigzag", status="paused", branching="dual"),
        work.record(experiment="other", cpu_seconds=2.0, sizes='{"skus": 3}'),
    }
    for record in records:
        Store().log(record, record.experiment)
    assert work.call("export")[0] == 0
    shutil.copy(empty_database, ".")
    assert "Imported 2" in work.call("import")[1]
    assert set(work.records()) == records


def test_a_file_that_was_edited_by_hand_reads_like_ours(tmp_path):
    file = tmp_path / "runs.csv"
    file.write_text("Instance;Policy;Solver;Status;Time limit;Record\na;Return;bcp;OPTIMAL;60;1\n")
    (run,) = runs_csv.read(file)
    assert (run.policy, run.status, run.time_limit) == ("return", "optimal", 60)


def test_texts_beyond_mlflows_limits_are_kept_whole(work):
    settings = json.dumps({"weights": list(range(22_000)), "k" * 300: 1})
    history = json.dumps([[n / 7, 5000 - n, n] for n in range(1200)])
    record = work.record(
        instance="é" * 6001,
        settings=settings,
        options=settings,
        history=history,
        bound=1199.0,
        reason="r" * 9000,
    )
    Store().log(record, "slaprp")
    assert work.records() == [record]
    assert work.call("export", "runs.csv")[0] == 0
    assert runs_csv.read(Path("runs.csv")) == [record]


def test_a_run_that_was_cut_is_named_and_its_repeat_is_logged(work):
    Store().log(cut := work.record(instance="cut", settings='{"a": 1}'), "slaprp")
    Store().log(whole := work.record(), "slaprp")
    sql("UPDATE params SET value = '{\"a\": ' WHERE key = 'settings'")
    code, printed = work.call("export")
    assert (code, "return cut) is left out: settings" in printed) == (0, True)
    Store().log(repeat := work.record(fingerprint=cut.fingerprint), "slaprp", unless_done=True)
    assert set(work.records()) == {whole, repeat}


@pytest.mark.parametrize("status", ["RUNNING", "KILLED", "SCHEDULED"])
def test_a_run_that_did_not_end_is_not_read(work, status):
    Store().log(record := work.record(), "slaprp")
    sql("UPDATE runs SET status = ?", status)
    assert work.records() == []
    Store().log(record, "slaprp")
    assert work.records() == [record]


def test_runs_are_found_among_over_a_thousand_experiments(work, monkeypatch):
    Store().log(first := work.record(), "slaprp")
    sql(
        "WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < 1100) "
        "INSERT INTO experiments (experiment_id, name, artifact_location, lifecycle_stage, "
        "creation_time) SELECT i, 'e' || i, '', 'active', 9e12 FROM n"
    )
    others = {work.record(experiment="e700") for _ in range(3)}
    for record in others:
        Store().log(record, "e700")
    Store().log(work.record(fingerprint=first.fingerprint), "e700", unless_done=True)
    monkeypatch.setattr(store, "PAGE_SIZE", 400)
    assert set(work.records()) == {first, *others}
    sql("DELETE FROM experiments WHERE experiment_id NOT IN (0, 1, 700)")
    monkeypatch.setattr(store, "PAGE_SIZE", 2)
    assert set(work.records()) == {first, *others}


@pytest.mark.slow
def test_a_deleted_experiment_is_refused_before_solving_and_the_cure_works(work, monkeypatch):
    from mlflow.cli import cli

    Store().log(record := work.record(), "slaprp")
    work.client().delete_experiment("1")
    with pytest.raises(StoreError, match="'slaprp' was deleted"):
        Store().prepare("slaprp")
    code, printed = work.call("run")
    assert (code, Path("outputs").exists()) == (2, False)
    setting, _, *command = shlex.split(printed.rpartition("with its runs: ")[2])
    monkeypatch.setenv(*setting.split("=", 1))
    cli.main(command, standalone_mode=False)
    assert work.records() == [record]


@pytest.mark.parametrize("relocate", [shutil.move, shutil.copytree])
def test_artifacts_follow_the_database(work, monkeypatch, relocate):
    Path("old").mkdir()
    shutil.move("mlflow.db", "old")
    monkeypatch.chdir("old")
    log_proof(work, "before")
    # The first release wrote plain paths.
    sql("UPDATE experiments SET artifact_location = replace(artifact_location, 'file://', '')")
    sql("UPDATE runs SET artifact_uri = replace(artifact_uri, 'file://', '')")
    work.client().create_experiment("theirs", "/data/mlartifacts/2")
    monkeypatch.chdir(relocate(work.folder / "old", work.folder / "new"))
    log_proof(work, "after")
    assert len(list(Path("mlartifacts").iterdir())) == 2
    assert len(list(work.folder.glob("old/mlartifacts/*"))) == (relocate is shutil.copytree)
    shutil.rmtree(work.folder / "old", ignore_errors=True)
    assert proved() == ["after", "before"]
    assert work.client().get_experiment("2").artifact_location == "/data/mlartifacts/2"


@pytest.mark.parametrize("name", ["x%20y", "a b?c#d", "100% é's;:@+&", "%2F..%25"])
def test_a_folder_may_have_any_name(work, monkeypatch, name):
    (folder := work.folder / "home" / name).mkdir(parents=True)
    shutil.move("mlflow.db", folder)
    monkeypatch.chdir(folder)
    log_proof(work, "a")
    assert proved() == ["a"]
    assert list(folder.parent.iterdir()) == [folder]
    assert len(list(folder.glob("mlartifacts/*/artifacts/result.json"))) == 1
    monkeypatch.setenv("MLFLOW_TRACKING_URI", store.tracking_uri())  # as the UI's server gets it
    assert proved() == ["a"]


@pytest.mark.slow
def test_a_store_of_an_older_mlflow_is_backed_up_before_it_is_upgraded(work, monkeypatch):
    import sqlalchemy
    from alembic import command
    from mlflow.store.db import utils

    Store().log(record := work.record(objective=5.0), "slaprp")
    engine = sqlalchemy.create_engine(uri := f"sqlite:///{work.folder}/old.db")
    utils.InitialBase.metadata.create_all(engine)
    command.upgrade(utils._get_alembic_config(uri), REVISION_OF_MLFLOW_3_1)
    with closing(sqlite3.connect("old.db")) as old, old:
        old.execute("ATTACH 'mlflow.db' AS new")
        for table in ("experiments", "runs", "tags", "params", "latest_metrics"):
            columns = ", ".join(row[1] for row in old.execute(f"PRAGMA main.table_info({table})"))
            old.execute(f"INSERT INTO main.{table} SELECT {columns} FROM new.{table}")

    monkeypatch.setenv("MLFLOW_TRACKING_URI", uri.replace("sqlite", "sqlite+pysqlite", 1))
    assert "back it up" in work.call("export")[1]  # as for any database that is not a known file
    monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
    code, printed = work.call("export")
    (backup,) = Path().glob("old.db.*.backup")
    assert (code, backup.name in printed, work.records()) == (0, True, [record])
    assert sql("SELECT * FROM alembic_version", file=backup) == [(REVISION_OF_MLFLOW_3_1,)]
    assert len(sql("SELECT * FROM runs", file=backup)) == 1
    assert "notice" not in work.call("export")[1]


def test_a_store_that_cannot_be_opened_is_left_as_it_is(work):
    sql("UPDATE alembic_version SET version_num = 'future'")
    assert "of a newer MLflow" in work.call("export")[1]
    Path("mlflow.db").write_text("some other file")
    code, printed = work.call("export")
    assert (code, "not a database" in printed) == (2, True)
    assert Path("mlflow.db").read_text() == "some other file"


def claim_tags(work):
    return [r.data.tags["claim"] for r in work.client().search_runs(["1"], "tags.claim != ''")]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("objective", "bound", "verdict"),
    [(10, 8, "claimed"), (10, 10, "confirmed"), (9, 8, "refuted")],
)
def test_the_tag_of_a_claim_follows_whichever_run_is_logged_first(
    work, order, objective, bound, verdict
):
    claim = work.record(solver="mine", objective=10, bound=10, instance_hash="1f")
    ours = work.record(objective=objective, bound=bound, instance_hash="1f", status="time_limit")
    for record in (claim, ours)[::order]:
        Store().log(record, "slaprp")
    assert claim_tags(work) == [verdict]


def test_a_claim_of_an_older_release_gets_its_tag_and_is_no_proved_plan(work):
    slaprp.write_result(
        slaprp.solve(slaprp.generate.silva(1, 2, 1, 2), "return", "dp"), "result.json"
    )
    Store().log(work.record(solver="mine", objective=4, bound=4), "slaprp", [Path("result.json")])
    sql("DELETE FROM tags WHERE key = 'claim'")
    Store().tag_claims()
    assert (claim_tags(work), proved()) == (["claimed"], [])
    Store().log(work.record(objective=4, bound=4), "slaprp")
    Store().tag_claims()
    assert (claim_tags(work), proved()) == (["confirmed"], ["a"])


def test_nodes_and_reported_metrics_are_curves_and_seeds_have_their_own_names(work, empty_database):
    curves = {"nodes": [[0.1, 1], [0.1, 2], [2, 7]], "cols[0]": [[0.5, 3], [1, 4]], "gap": [[9, 9]]}
    record = work.record(nodes=7, gap=0, seconds=1.5, curves=json.dumps(curves), seed=3)
    Store().log(record, "slaprp")
    work.call("export")
    shutil.copy(empty_database, ".")
    work.call("import")
    assert work.records() == [record]
    (run,) = work.client().search_runs(["1"])
    assert run.info.run_name == "bcp seed=3 return a"
    for key, points in (("nodes", {100: 1, 101: 2, 1500: 7}), ("cols_0_", {500: 3, 1000: 4})):
        history = work.client().get_metric_history(run.info.run_id, key)
        assert {point.step: point.value for point in history} == points
