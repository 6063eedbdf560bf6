import os
import re
import shutil
from pathlib import Path

import pytest
import requests
from playwright.sync_api import expect
from slaprp.runners.tracking.store import Store, tracking_uri


def test_the_ui_serves_the_store_on_loopback_and_opens_on_the_latest_run(work, monkeypatch):
    work.client().create_experiment("slaprp")  # without views
    Store().log(work.record(), "slaprp")
    Store().prepare("newer, but empty")
    started = []

    def execv(_, arguments):
        started.extend(arguments)
        raise SystemExit(0)  # the real one never returns

    monkeypatch.setattr(os, "execv", execv)
    code, printed = work.call("ui", f"--port={(port := work.free_port())}")
    view = re.search(rf"open http://127.0.0.1:{port}/#/experiments/1/.*ShareKey=(\w+)", printed)[1]
    assert code == 0
    assert f"mlflow.sharedViewState.{view}" in work.client().get_experiment("1").tags
    server = f"server --backend-store-uri {tracking_uri()} --host 127.0.0.1 --port {port}"
    assert server in " ".join(started)


@pytest.mark.slow
def test_the_first_view_sets_methods_side_by_side(work, page, monkeypatch):
    (folder := work.folder / "x%20y").mkdir()  # the server, too, must take this name as it is
    shutil.move("mlflow.db", folder)
    monkeypatch.chdir(folder)
    work.client().create_experiment("slaprp", (folder / "mlartifacts").as_uri())  # without views
    Path("config.yaml").write_text("seed: 7")
    for solver, seconds in (("bcp", 1.25), ("compact", 8.5)):
        for instance in ("small", "large"):
            fields = {"instance": instance, "solver": solver, "seconds": seconds}
            Store().log(work.record(**fields, objective=62, gap=0), "slaprp", [Path("config.yaml")])
    Store().prepare("newer, but empty")

    url = f"http://127.0.0.1:{(port := work.free_port())}"
    ui = work.start("ui", f"--port={port}", program=("-m", "slaprp.runners.cli"))
    work.wait_for_server(url)
    page.route(lambda address: not address.startswith(url), lambda route: route.abort())
    page.set_default_timeout(60_000)
    expect.set_options(timeout=60_000)
    page.goto(re.search(r"open (\S+)", ui.output())[1])
    for column, texts in (
        ("params.`instance`", ["large", "large", "small", "small"]),
        ("metrics.`objective`", ["62"] * 4),
        ("tags.`status`", ["optimal"] * 4),
    ):
        cells = page.locator(f'.ag-cell[col-id="{column}"]')
        expect(cells).to_contain_text(texts)

    for method in ("bcp", "compact"):
        row = page.get_by_role("row").filter(has_text=f"{method} return small")
        row.get_by_label("row selection").check()
    page.get_by_role("button", name="Compare", exact=True).click()
    page.get_by_role("row", name=re.compile("^solver (bcp compact|compact bcp)$")).wait_for()
    expect(page.get_by_role("link", name="seconds", exact=True)).to_be_visible()

    run = work.client().search_runs(["1"])[0].info.run_id
    assert requests.get(f"{url}/get-artifact?path=config.yaml&run_uuid={run}").text == "seed: 7"
