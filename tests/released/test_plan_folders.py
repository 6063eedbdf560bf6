"""A folder that `slaprp plan` wrote, with bins, zones and steps, still serves later commands."""

import csv
import shlex
import shutil
from pathlib import Path

import pytest

from tests.markdown import call
from tests.released.freeze import FLOORS, RELEASES, warehouse_commands

pytestmark = [
    pytest.mark.parametrize("release", RELEASES[1:]),
    pytest.mark.parametrize("floor", FLOORS),
    pytest.mark.usefixtures("stored"),
]


def rows(*path):
    with Path(*path).open(newline="", encoding="utf-8-sig") as text:
        return list(csv.DictReader(text))


def figures(output):
    """From what `check` prints: each policy with its walking, under the plan and today."""
    lines = [line.split() for line in output.splitlines()]
    return [words for words in lines if words and words[-1].endswith("%")]


def test_check_measures_the_plan_and_today_as_it_did(floor):
    _, check, _ = warehouse_commands(floor)
    before = figures(Path("shop", floor, "check.txt").read_text())
    assert before
    assert figures(call(*shlex.split(check))) == before


@pytest.mark.parametrize(("sku", "cause"), [("9", "zone"), ("3", "blocked")])
def test_check_knows_the_zones_and_the_blocked_bin_from_the_folder(floor, sku, cause, capsys):
    plan = {row["sku"]: row["location"] for row in rows("shop", floor, "plan.csv")}
    if cause == "zone":  # SKU 9 must be cold, and SKU 2 dry
        plan[sku], plan["2"] = plan["2"], plan[sku]
    else:
        plan[sku] = "A-01-L"
    lines = ["sku,location", *map(",".join, plan.items())]
    Path("shop", floor, "plan.csv").write_text("\n".join(lines))
    with pytest.raises(AssertionError, match="exit 2"):
        call("check", "shop/orders.csv", f"shop/{floor}")
    assert cause in capsys.readouterr().err


def test_batch_finds_tours_as_short_as_it_did_at_the_same_bins(floor):
    def outcome(folder):
        walking = sum(float(tour["length"]) for tour in rows(folder, "tours.csv"))
        picks = {(row["order"], row["sku"], row["location"]) for row in rows(folder, "picks.csv")}
        return round(walking, 6), picks

    *_, batch = warehouse_commands(floor)
    call(*shlex.split(batch), "--out", "picks")
    assert outcome("picks") == outcome(f"shop/{floor}/picks")
    for name in ("picks.csv", "tours.csv"):
        assert rows("shop", floor, "picks", name)[0].keys() <= rows("picks", name)[0].keys()


def test_plan_writes_the_same_files_with_the_same_columns(floor):
    plan, _, _ = warehouse_commands(floor)
    before = Path(shutil.move(f"shop/{floor}", "before"))
    call(*shlex.split(plan), "--time-limit", 0.05)
    tables = {file.name for file in before.glob("*.csv")}
    assert {"steps.csv", "layout-bins.csv", "layout-zones.csv"} <= tables
    for name in tables:
        assert rows(before, name)[0].keys() <= rows("shop", floor, name)[0].keys(), name
