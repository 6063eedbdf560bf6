"""`slaprp plan` and `slaprp check` on a warehouse with its own bins."""

import csv
import math
import re
from collections import defaultdict
from itertools import groupby
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

import slaprp
from slaprp.planning.measuring import measure
from tests.markdown import call, commands
from tests.paths import ROOT

MARKUP = "<img src=x onerror=alert(1)>"
FILES = {
    "orders.csv": "order,sku,bin\n1,0711,P\n1,B,=Q\n2,0711,P\n3,0711,S\n4,C,P\n5,0711,S\n",
    "bins.csv": f"bin,aisle,bay,zone\nP,C,1,dry\n=Q,C,2,dry\n{MARKUP},D,1,{MARKUP}\nS,D,4,{MARKUP}",
    "stock.csv": "sku,location\n0711,S\nB,=Q\nC,P\n",
}
SMALL = ("orders.csv", "--locations=bins.csv", "--holdout=0", "--out=out")


@pytest.fixture
def small(work):
    for name, text in FILES.items():
        Path(name).write_text(text)
    return work


@pytest.fixture(scope="module")
def walked(tmp_path_factory):
    """The folder in which the manual's walk-through was followed, and what `check` printed."""
    example, plan, check = commands(ROOT / "docs/planning.md")[:3]
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder := tmp_path_factory.mktemp("walk"))
        patch.setattr("slaprp.runners.planning.report.PART_STEPS", 12)
        call(*example)
        call(*plan, "--time-limit=0.5", "--max-moves=30")  # sooner done
        return folder, call(*check)


def rows(path):
    with Path(path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def planned(path="out/plan.csv"):
    return {row["sku"]: row["location"] for row in rows(path)}


def test_the_steps_of_the_walk_through_can_be_carried_out(walked):
    folder, checked = walked
    bins = {row["Location"]: row for row in rows(folder / "shop/bins.csv")}
    stock = {(row["SKU"], row["Location"]) for row in rows(folder / "shop/stock.csv")}
    orders, layout = (
        slaprp.read_orders(folder / "shop/orders.csv"),
        slaprp.Layout(10, 8, 3.5, 1.2, 3, 3, 6),
    )

    def walking():
        at = defaultdict(set)
        for sku, code in stock:
            at[sku].add(("ABCDEFGHJK".index(bins[code]["Aisle"]) + 1, int(bins[code]["Bay"])))
        return measure(orders, layout, {sku: list(own) for sku, own in at.items()}).cost.walking

    steps, before = rows(folder / "monday/steps.csv"), walking()
    assert list(steps[0])[:5] == ["group", "sku", "from", "to", "saving"]
    assert 20 < len(steps) <= 30
    for number, (label, own) in enumerate(groupby(steps, lambda step: step["group"]), 1):
        first, *others = group = list(own)
        assert (label, len(group) <= 4) == (str(number), True)
        assert not any(step["saving"] for step in others)
        for step in group:
            source, target = bins[step["from"]], bins[step["to"]]
            stock.remove((step["sku"], step["from"]))
            assert (target["Zone"], target["Blocked"]) == (source["Zone"], "")
            stock.add((step["sku"], step["to"]))
        assert len({code for _, code in stock}) == len(stock)
        before -= float(first["saving"])
        if number % 5 == 1:
            assert walking() == pytest.approx(before)
    assert walking() == pytest.approx(before)
    assert stock == {(row["sku"], row["location"]) for row in rows(folder / "monday/plan.csv")}
    for row in rows(folder / "monday/plan.csv"):
        assert [row["aisle"], row["bay"]] == row["location"].split("-")[:2]
    assert "valid plan of 800 SKUs" in checked
    assert float(re.search(r"optimal .* ([\d.]+)%", checked)[1]) > 1


def test_the_report_of_the_walk_through_pays_back_and_prints_a_work_list(walked, page):
    folder, _ = walked
    page.goto((folder / "monday/report.html").as_uri())
    expect(page.locator("#figures")).to_contain_text(re.compile(r"interval is [\d.]+ to [\d.]+%"))
    expect(page.locator("#curve circle").first).to_be_visible()
    expect(page.locator("#input")).to_contain_text("3blocks, with a cross aisle after bay 08, 16")
    expect(page.locator("#floor")).to_contain_text("cold")
    last = page.locator("#stopping tbody tr").last.locator("td").all_inner_texts()
    moves, _, _, a_year, work, days = (float(re.sub("[,%]", "", c)) for c in last[1:])
    steps = rows(folder / "monday/steps.csv")
    assert moves * 6 / 60 < work < moves * 8 / 60
    assert (moves, days) == (len(steps), pytest.approx(365 * work / a_year, rel=0.05))
    assert a_year == pytest.approx(sum(float(s["hours_saved_a_year"] or 0) for s in steps), abs=0.1)
    expect(page.locator("#parts")).to_contain_text("Refilling")
    expect(page.locator("#by-level tbody tr")).to_have_count(3)

    page.get_by_label("Print only the work list").check()
    page.emulate_media(media="print")
    expect(page.locator("#heat")).to_be_hidden()
    expect(page.locator("#moves")).to_be_visible()
    expect(page.locator("#work details table").first).to_be_hidden()
    listed = page.locator("#work .code").all_text_contents()
    assert listed == [step[column] for step in steps for column in ("sku", "from", "to")]
    page.emulate_media(media="screen")
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_the_example_replaces_no_file(small):
    code, printed = small.call("example", ".")
    assert (code, "exists already" in printed) == (2, True)
    assert Path("orders.csv").read_text() == FILES["orders.csv"]


def test_zones_hold_in_the_plan_and_in_the_check_of_its_folder(small):
    code, printed = small.call("plan", *SMALL, "--today=stock.csv")
    assert (code, "no SKU is limited" in printed, planned()["0711"]) == (0, True, "P")
    Path("free.csv").write_text(Path("out/plan.csv").read_text())
    Path("zones.csv").write_text("sku,zone\nB,any\n")
    assert (
        small.call("plan", *SMALL, "--today=stock.csv", "--keep-zones", "--zones=zones.csv")[0] == 0
    )
    assert planned()["0711"] == MARKUP
    assert small.call("check", "orders.csv", "out/plan.xlsx")[0] == 0
    Path("free.csv").replace("out/plan.csv")
    code, printed = small.call("check", "orders.csv", "out")
    assert (code, "'0711' is limited to zone" in printed) == (2, True)


def test_codes_stay_text_in_the_spreadsheets_and_the_page(small):
    Path("pins.csv").write_text(f"sku,location\nB,{MARKUP}\nC,\n")
    assert small.call("plan", *SMALL, "--today=stock.csv", "--fixed=pins.csv")[0] == 0
    assert planned() == {"B": MARKUP, "C": "P", "0711": "'=Q"}
    book = openpyxl.load_workbook("out/plan.xlsx")
    for sheet in (book["plan"], book["steps"]):
        assert {cell.data_type for row in sheet for cell in row if cell.value == "=Q"} == {"s"}
    assert "<img" not in Path("out/report.html").read_text("utf-8")


def test_the_export_can_be_today_and_a_run_without_it_leaves_no_old_steps(small):
    assert small.call("plan", *SMALL, "--today=stock.csv")[0] == 0
    steps = Path("out/steps.csv").read_text()
    Path("picks.csv").write_text(FILES["orders.csv"])
    for export in ("orders.csv", "picks.csv"):
        code, printed = small.call("plan", *SMALL, f"--today={export}")
        assert (code, "count as free" in printed) == (0, True)
        assert Path("out/steps.csv").read_text() == steps
    assert small.call("plan", *SMALL)[0] == 0
    assert not Path("out/steps.csv").exists()


def test_no_sku_is_sent_to_a_bin_that_holds_another_ones_overflow(small):
    Path("stock.csv").write_text(f"sku,location\n0711,S\nB,=Q\nB,P\nC,{MARKUP}")
    assert small.call("plan", *SMALL, "--today=stock.csv", "--first-bin")[0] == 0
    assert set(planned().values()) == {"'=Q", "S", MARKUP}


def test_a_floor_of_distances_is_planned_and_checked(small):
    points = {"depot": (0, 0), "P": (3, 4), "=Q": (0, 9), "S": (8, 15)}
    pairs = (f"{a},{b},{math.dist(points[a], points[b]):.1f}" for a in points for b in points)
    Path("walks.csv").write_text("\n".join(["from,to,distance", *pairs]))
    flags = "--distances=walks.csv", "--today=stock.csv", "--holdout=0", "--out=out"
    assert small.call("plan", "orders.csv", *flags)[0] == 0
    assert planned() == {"0711": "P", "C": "'=Q", "B": "S"}
    code, printed = small.call("check", "orders.csv", "out", "--today=stock.csv")
    after, before = map(float, re.search(r"optimal +(\S+) +\S+ +(\S+)", printed).groups())
    assert (code, before, after) == (0, 36 + 3 * 34 + 10, pytest.approx(82.1))
    savings = [float(step["saving"] or 0) for step in rows("out/steps.csv")]
    assert sum(savings) == pytest.approx(before - after)


@pytest.mark.parametrize(
    ("flag", "text", "message"),
    [
        ("--today", "sku,location\n711,P", "it has '711', and the orders have '0711'"),
        ("--today", "sku,location\nB,0S", "line 2: there is no bin '0S'"),
        ("--zones", "sku,zone\n711,dry\nB,dry", "has the SKU '711', where the other files have"),
        ("--zones", "sku,zone\n0711,dry\nB,dry\nC,dry", "'dry'"),
        ("--fixed", "sku,location\n711,P", "has the SKU '711', where the other files have"),
        ("--aisles=2 --layout", "", "--locations and --distances replace --aisles"),
        ("--keep-zones --layout", "blocks: 2", "--keep-zones needs --today"),
        ("--layout", "blocks:", "blocks must be a whole number"),
        ("--walking-speed=0 --today", "", "--walking-speed must be a number from"),
    ],
)
def test_files_that_do_not_fit_each_other_stop_the_plan(small, flag, text, message):
    Path("other.csv").write_text(text)
    code, printed = small.call("plan", *SMALL, *flag.split(), "other.csv")
    assert (code, message in printed) == (2, True), printed
