import shutil
import socket
from pathlib import Path

import pytest
from slaprp.runners.tracking import outbox, store
from slaprp.runners.tracking.store import Store, StoreError


@pytest.fixture
def silent_server(work, monkeypatch):
    """It takes connections, and never answers."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://127.0.0.1:{server.getsockname()[1]}")
        monkeypatch.setenv("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "0")
        yield


def put(work, experiment="slaprp", files=(), **fields):
    outbox.put(record := work.record(**fields), experiment, files)
    return record.record


def test_a_refused_run_blocks_no_other(work):
    Store().prepare("gone")
    work.client().delete_experiment("1")
    put(work, "gone", record="1")
    put(work, "gone", record="2")
    put(work, "x" * 600, record="3")
    (outbox.FOLDER / "4.json").write_text('{"uri": ')
    put(work, record="5")
    assert outbox.waiting() == ["1", "2", "3", "4", "5"]
    code, printed = work.call("sync")
    assert (code, printed.count("'gone' was deleted"), "4.json" in printed) == (1, 1, True)
    assert [record.record for record in work.records()] == ["5"]
    work.call("sync", "--experiment", "another")
    assert (len(work.records()), outbox.waiting_for_any_store()) == (4, ["4"])


def test_waiting_runs_move_with_their_folder(work, monkeypatch):
    (work.folder / "old" / "out").mkdir(parents=True)
    shutil.move("mlflow.db", "old")
    monkeypatch.chdir("old")
    (file := Path("out/config.yaml").absolute()).touch()
    put(work, files=[file])
    monkeypatch.chdir(shutil.move(work.folder / "old", work.folder / "new"))
    outbox.deliver(Store(), outbox.waiting())
    assert len(list(Path("mlartifacts").glob("*/artifacts/config.yaml"))) == 1


def test_delivery_logs_all_that_it_can_before_it_ends(work, capsys):
    Store().prepare("gone")
    work.client().delete_experiment("1")
    with outbox.Delivery() as delivery:
        for experiment in ("gone", "slaprp", "gone", "slaprp"):
            delivery.add(put(work, experiment))
    assert (len(work.records()), len(outbox.waiting())) == (2, 2)
    assert capsys.readouterr().err.count("was deleted") == 1


def test_delivery_tries_again_when_the_store_is_back(work, monkeypatch):
    monkeypatch.setattr(outbox, "SECONDS_BETWEEN_TRIES", 0.05)
    Path("mlflow.db").rename("away.db")
    Path("mlflow.db").write_text("not a database")
    reasons = []
    with outbox.Delivery(explain=reasons.append) as delivery:
        delivery.add(put(work))
        work.wait_until(lambda: reasons)
        Path("away.db").replace("mlflow.db")
        work.wait_until(lambda: not outbox.waiting_for_any_store())
    assert (len(reasons), len(work.records())) == (1, 1)


@pytest.mark.usefixtures("silent_server")
def test_a_server_that_hangs_holds_up_nothing(work, monkeypatch):
    monkeypatch.setenv("MLFLOW_HTTP_REQUEST_TIMEOUT", "3600")  # so the test cannot end by it
    monkeypatch.setattr(outbox, "SECONDS_FOR_SERVER", 0.2)
    code, printed = work.call("run", "solver=nearest", *work.tiny)
    assert (code, printed.count("has not answered"), "The run waits" in printed) == (0, 1, True)
    with outbox.Delivery() as delivery:
        for _ in range(3):
            delivery.add(put(work))
    assert len(outbox.waiting()) == 4


@pytest.mark.usefixtures("silent_server")
def test_a_server_that_hangs_from_the_start_is_named(monkeypatch, capsys):
    monkeypatch.setenv("MLFLOW_HTTP_REQUEST_TIMEOUT", "1")
    monkeypatch.setattr(store, "SECONDS_UNTIL_WARNING", 0)
    with pytest.raises(StoreError, match="the server does not answer"):
        Store().prepare("slaprp")
    assert "still waiting" in capsys.readouterr().err
