import os
import re
import signal
from pathlib import Path

import pytest
from playwright.sync_api import expect

import slaprp
from slaprp import Layout
from slaprp.formats.tables import workbook

MARKUP = "<img src=x onerror=alert(1)>"
ORDERS = (
    f"order,sku,qty\n1,007,1\n1,=A1,1\n2,{MARKUP},1\n2,007,-1\n3,=A1,1\n3,=a1,1\n4,007,1\n5,B,1\n"
)
SMALL = ("orders.csv", "--aisles=2", "--bays=3", "--aisle-pitch=2.5", "--out=out")
FILES = [
    "layout.yaml",
    "moves.csv",
    "plan.csv",
    "plan.xlsx",
    "report.html",
    "settings.json",
    "summary.json",
]


@pytest.fixture(autouse=True)
def orders(work):
    Path("orders.csv").write_text(ORDERS)


def test_a_plan_is_written_and_then_checked_under_each_policy(work):
    code, printed = work.call("plan", *SMALL, "--policy=return", "--holdout=0")
    assert (code, sorted(os.listdir("out"))) == (0, FILES)
    assert "differ only in case" in printed
    layout = slaprp.read_layout("out/layout.yaml")
    plan = slaprp.read_plan("out/plan.csv", layout)
    assert (layout, plan) == (Layout(2, 3, 2.5), slaprp.read_plan("out/plan.xlsx", layout))
    instance = slaprp.Instance(layout, slaprp.read_orders("orders.csv"))
    assert slaprp.evaluate(instance, plan, "return") == slaprp.solve(instance, "return").objective

    code, printed = work.call("check", "orders.csv", "out/plan.xlsx")
    assert code == 0
    for policy in ("optimal", "return", "s_shape", "midpoint", "largest_gap"):
        assert re.search(rf"{policy} +{slaprp.evaluate(instance, plan, policy):g} ", printed)


def test_check_refuses_a_plan_without_room_for_new_skus_and_a_moved_fixed_sku(work):
    Path("fixed.csv").write_text("sku,aisle,bay\nB,2,3\n")
    Path("small.csv").write_text("sku,aisle,bay\nB,1,1\n")
    code, printed = work.call("check", "orders.csv", "small.csv", "--aisles=1", "--bays=1")
    assert (code, "small.csv: SKU '=A1' has no location, and no free bin" in printed) == (2, True)
    assert work.call("plan", *SMALL, "--blocks=2")[0] == 0
    code, printed = work.call("check", "orders.csv", "out/plan.csv")
    assert (code, "largest_gap" in printed, "Not measured" in printed) == (0, True, False)
    code, printed = work.call("check", "orders.csv", "out/plan.csv", "--fixed=fixed.csv")
    assert (code, "'B' is fixed at (2, 3)" in printed) == (2, True)


def test_check_takes_an_instance_and_its_result(work):
    slaprp.write(instance := slaprp.generate.silva(2, 2, 3, 2, fixed_share=0.3), "instance.json")
    slaprp.write_result(result := slaprp.solve(instance, "return"), "result.json")
    slaprp.write_plan(result.assignment, "plan.csv")
    for plan in ("result.json", "plan.csv"):
        code, printed = work.call("check", "instance.json", plan, "--policy=return")
        assert code == 0
        assert re.search(f"return +{result.objective:g} ", printed)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("orders.csv",), "give the layout"),
        (("missing.csv", *SMALL[1:]), "missing.csv: cannot be read"),
        ((*SMALL, "--bays=1"), "5 SKUs do not fit in 4 slots"),
        ((*SMALL, "--out=orders.csv"), "cannot be the folder"),
        ((*SMALL, "--encoding=klingon"), "unknown encoding"),
        ((*SMALL, "--time-limit=nan"), "time_limit must be"),
    ],
)
def test_a_bad_command_gets_a_message(work, arguments, message):
    code, printed = work.call("plan", *arguments)
    assert (code, message in printed) == (2, True), printed


def test_earlier_results_survive_a_failed_write_and_being_named_as_input(work, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    assert work.call("plan", *SMALL)[0] == 0
    before = {file: file.read_bytes() for file in Path("out").iterdir()}
    assert "would replace it" in work.call("plan", *SMALL, "--today=out/plan.csv")[1]
    monkeypatch.setattr(workbook, "write", full_disk)
    code, printed = work.call("plan", *SMALL, "--aisles=3", "--depot-aisle=3")
    assert (code, "plan.xlsx: cannot be written: No space" in printed) == (2, True)
    assert {file: file.read_bytes() for file in Path("out").iterdir()} == before


def test_ctrl_c_writes_the_best_plan_so_far(work, monkeypatch):
    press = lambda *_: os.kill(os.getpid(), signal.SIGINT)  # noqa: E731
    monkeypatch.setattr("slaprp.runners.planning.progress.ElapsedTime.__call__", press)
    code, printed = work.call("plan", *SMALL)
    assert (code, "interrupted" in printed, sorted(os.listdir("out"))) == (130, True, FILES)


def test_the_example_keeps_its_limit_on_moves(work):
    code, printed = work.call("plan", "--example", "--max-moves=20", "--time-limit=0.3")
    assert code == 0
    assert re.search(r"walks [\d.]+% less than today's", printed)
    assert 0 < len(Path("plan/moves.csv").read_text().splitlines()[1:]) <= 20


def test_the_report_stands_alone_and_shows_codes_as_text(work, page):
    Path("today.csv").write_text(f"sku,aisle,bay\n{MARKUP},2,3\n007,2,3\n")
    assert work.call("plan", *SMALL, "--today=today.csv", "--holdout=0")[0] == 0
    events = []
    for event in ("request", "dialog", "console", "pageerror"):
        page.on(event, lambda _, event=event: events.append(event))
    page.goto(Path("out/report.html").resolve().as_uri())
    expect(page.locator("#verdict")).to_contain_text("less than today's assignment")
    expect(page.locator("#moves").get_by_text(MARKUP)).to_be_visible()
    expect(page.locator("#input").get_by_role("row", name="Returns")).to_contain_text("1")
    expect(page.locator("#heat svg")).to_have_count(2)
    assert page.locator("#routes path").count() >= 2
    assert (page.locator("img, script").count(), events) == (0, ["request"])
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--example", "either a file of orders or --example"),
        ("--wave=5", "need --cart"),
        ("--cross-aisle-after=2", "needs --locations"),
        ("--depot=door", "names a point of --distances"),
        ("--today=orders.csv", "is an export, so it needs --locations"),
    ],
)
def test_a_flag_that_does_not_fit_the_others_is_refused(work, flag, message):
    code, printed = work.call("plan", *SMALL, flag)
    assert (code, message in printed) == (2, True)


def test_a_layout_that_is_read_from_the_folder_is_kept_unless_a_flag_changes_it(work):
    assert work.call("plan", *SMALL, "--end-gap=2")[0] == 0
    again = "plan", "orders.csv", "--layout=out/layout.yaml", "--out=out"
    code, printed = work.call(*again)
    assert (code, "layout.yaml" in printed.splitlines()[-1]) == (0, False)
    code, printed = work.call(*again, "--bays=4")
    assert (code, "is an input" in printed) == (2, True)


def test_hours_without_measured_pitches_get_a_warning(work):
    code, printed = work.call("plan", "orders.csv", "--aisles=2", "--bays=3", "--walking-speed=1")
    assert (code, "The hours rest on pitches of 1" in printed) == (0, True)
