"""`plan`, `check`, `batch` and `compare` with levels, sizes, hours and money."""

import json
from pathlib import Path

import pytest

from tests.runners.test_real_warehouse import figures, rows

FILES = {
    "orders.csv": "order,sku,quantity\n" + "".join(f"{n},A,2\n" for n in range(6)),
    "bins.csv": "location,aisle,bay,level,volume (l)\nTOP,1,1,5,0\nWAIST,1,1,3,8\nFAR,1,9,3,8\n",
    "stock.csv": "sku,location,quantity\nA,FAR,5\n",
    "articles.csv": "sku,volume (cm3)\nA,2000\n",
}
PLAN = ("plan", "orders.csv", "--locations=bins.csv", "--today=stock.csv", "--time-limit=0.05")
LEVELS = ("--walking-speed=1", "--level-seconds=5,2,1,3,12")
MONEY = ("--hourly-cost=36", "--minutes-per-move=1", "--orders-per-day=100", "--days-per-week=7")


@pytest.fixture
def site(work):
    for name, text in FILES.items():
        Path(name).write_text(text)
    return work


def summary(site, *flags, out="out"):
    code, printed = site.call(*PLAN, *flags, f"--out={out}")
    assert code == 0, printed
    return json.loads(Path(out, "summary.json").read_text())


def test_the_summary_has_hours_money_and_payback(site):
    found = summary(site, *LEVELS, *MONEY, "--crews=2")
    # An order takes 18 + 1 s today and 2 + 1 s afterwards. The move takes 60 + 16 s.
    assert [row["location"] for row in rows("out/plan.csv")] == ["WAIST"]
    assert [found["expected_saving"][key] for key in ("share", "low", "high")] == pytest.approx(
        [16 / 19] * 3
    )
    assert found["hours_a_year"]["saved"] == pytest.approx(16 * 36_500 / 3600)
    assert found["money_a_year"]["today"] == pytest.approx(19 * 365)
    assert found["moves"] == pytest.approx(
        {"count": 1, "skus": 1, "hours": 76 / 3600, "money": 0.76, "days_to_pay_back": 76 / 1600}
    )
    assert [(row["crew"], row["to"]) for row in rows("out/crews.csv")] == [("1", "WAIST")]
    assert figures(site, "out", "--steps=out/crews.csv")["steps"] == 1


def test_without_a_test_on_other_orders_nothing_is_promised(site):
    assert summary(site, "--holdout=0")["expected_saving"]["share"] is None
    assert "if the fitted orders came again" in site.call(*PLAN, *LEVELS, *MONEY, "--holdout=0")[1]


def test_check_and_batch_take_the_cost_from_the_plans_folder(site):
    found = summary(site, *LEVELS, "--articles=articles.csv", "--holdout=0")
    assert any("more stock than the new bin holds" in warning for warning in found["warnings"])
    hours = figures(site, "out", "--today=stock.csv")["hours"]["return"]
    # Four units of 2 litres fill the bin, so twelve need three refills of 2 + 1 s.
    seconds = {part: round(3600 * value, 6) for part, value in hours.items()}
    assert seconds == {"walking": 12, "picking": 6, "refilling": 9, "total": 27}
    printed = site.call("batch", "orders.csv", "out", "--cart=6", "--hourly-cost=3600")[1]
    assert "of reaching the levels, which cost 8.00." in printed


def test_check_refuses_a_sku_in_a_bin_that_it_does_not_fit(site):
    Path("articles.csv").write_text("sku,volume\nA,9\n")
    code, printed = site.call(
        "check", "orders.csv", "stock.csv", "--locations=bins.csv", "--articles=articles.csv"
    )
    assert (code != 0, "'A' has a volume of 9, but bin 'FAR' takes 8" in printed) == (True, True)


@pytest.mark.parametrize(
    ("flags", "bins", "message"),
    [
        (LEVELS[1:], None, "--level-seconds needs --walking-speed"),
        ((LEVELS[0], "--level-seconds=1;2"), None, "takes numbers such as"),
        ((LEVELS[0], "--level-seconds=1,nan"), None, "each of --level-seconds must be"),
        ((LEVELS[0], "--level-seconds=1,2,3"), None, "bins.csv: the bins have the levels '3', '5'"),
        (LEVELS, "location,aisle,bay\nFAR,1,1\n", "bins.csv:1: has no column 'level'"),
        (
            LEVELS,
            "location,aisle,bay,level\nFAR,1,1,1\nB,1,1,\n",
            "bins.csv:3: bin 'B' has nothing",
        ),
        (("--articles=articles.csv",), "location,aisle,bay,volume\nFAR,1,1,big\n", "bins.csv:2:"),
        (
            ("--articles=articles.csv",),
            "location,aisle,bay,volume\nFAR,1,1,9\n",
            "articles.csv:2: SKU 'A' fits no bin",
        ),
        (("--payback-days=9",), None, "needs --walking-speed and --minutes-per-move"),
        (("--payback-days=9", LEVELS[0], MONEY[1]), None, "needs --orders-per-day"),
    ],
)
def test_bad_rates_and_sizes_are_refused_with_their_cause(site, flags, bins, message):
    Path("bins.csv").write_text(bins or FILES["bins.csv"])
    code, printed = site.call(*PLAN, *flags)
    assert code == 2
    assert message in printed.replace(", line ", ":")


def test_a_faulty_column_that_is_not_needed_stops_nothing(site):
    Path("bins.csv").write_text("location,aisle,bay,volume,level,tier\nFAR,1,1,big,,2\n")
    found = summary(site)
    assert found["moves"]["count"] == 0
    assert "volume was not read: bins.csv, line 2: 'big'" in " ".join(found["warnings"])


def test_a_load_limit_without_weights_is_named(site):
    Path("bins.csv").write_text("location,aisle,bay,Maximum Weight\nFAR,1,1,50\n")
    assert "'Maximum Weight' of the bins is a restriction" in summary(site)["warnings"][0]


def test_what_ifs_are_put_side_by_side(site):
    summary(site, *LEVELS, *MONEY, out="now")
    summary(site, *LEVELS, *MONEY, "--cart=2", "--depot-offset=5", "--holdout=0", out="<b>")
    code, printed = site.call("compare", "now", "<b>")
    table = {line[:22].strip(): line[22:].split() for line in printed.splitlines()}
    assert (code, table["Hours a year, planned"], table["Cart"]) == (
        0,
        ["30.4", "71.0"],
        ["-", "2"],
    )
    assert "5 m from the front" in printed
    assert "<b> was measured on fitted orders, and now on backtests" in printed
    assert "&lt;b&gt;" in Path("compare.html").read_text()
    Path("now/summary.json").write_text('{"rates": 1}')
    assert "lacks 'expected_saving'" in site.call("compare", "now", "<b>")[1]
    assert "has no summary.json" in site.call("compare", ".", "<b>")[1]
