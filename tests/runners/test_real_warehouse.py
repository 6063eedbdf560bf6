"""`plan`, `check` and `batch` on real floors, with several bins a SKU and with new SKUs."""

import csv
import json
import os
from dataclasses import replace
from pathlib import Path

import pytest

import slaprp

FILES = {
    "orders.csv": "order,sku\n1,T\n2,T\n3,U\n",
    "bins.csv": "location,aisle,bay\n" + "".join(f"{a}{n},{a},{n}\n" for a in "AB" for n in "1239"),
    "stock.csv": "sku,location,on hand,description\nT,B9,12,Tea\nU,A3,5,Urn\nV,A1,0,Vase\n",
}
FLOOR = ("--locations=bins.csv",)
PLAN = ("plan", "orders.csv", "--holdout=0", "--time-limit=0.1", "--out=out")


@pytest.fixture
def site(work):
    for name, text in FILES.items():
        Path(name).write_text(text)
    return work


def rows(path):
    with Path(path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def figures(site, *arguments, orders="orders.csv"):
    code, printed = site.call("check", orders, *arguments, "--json=figures.json")
    assert code == 0, printed
    return json.loads(Path("figures.json").read_text())


def test_the_work_list_has_descriptions_and_the_stock_to_carry(site):
    assert site.call(*PLAN, *FLOOR, "--today=stock.csv")[0] == 0
    carried = {(row["sku"], row["quantity"], row["description"]) for row in rows("out/steps.csv")}
    assert carried == {("T", "12", "Tea"), ("U", "5", "Urn")}
    assert "Stock to carry" in Path("out/report.html").read_text()
    found = figures(site, "out", "--today=stock.csv")
    assert (found["today"]["optimal"], found["walking"]["optimal"]) == (2 * 20 + 6, 2 * 2 + 4)


def test_a_sku_that_also_stands_in_the_nearest_bin_is_not_moved(site):
    Path("stock.csv").write_text("sku,location\nT,B9\nT,A1\nU,A2\n")
    assert site.call(*PLAN, *FLOOR, "--today=stock.csv")[0] == 0
    assert (rows("out/steps.csv"), len(rows("out/plan.csv"))) == ([], 3)
    assert figures(site, "out", "--today=stock.csv")["today"]["return"] == 8
    assert figures(site, "stock.csv", *FLOOR, "--first-bin")["walking"]["return"] == 44


@pytest.mark.parametrize("has_settings", [True, False])
def test_the_room_of_a_further_bin_is_taken_off_once(site, has_settings):
    Path("bins.csv").write_text("location,aisle,bay,capacity\nP,1,1,2\nQ,1,2,1\nR,1,3,1\n")
    Path("stock.csv").write_text("sku,location\nT,R\nU,Q\nU,P\n")
    stock = "--today=stock.csv", "--first-bin"
    assert site.call(*PLAN, *FLOOR, *stock)[0] == 0
    if not has_settings:
        Path("out/settings.json").unlink()
    for floor in ((), FLOOR):
        assert figures(site, "out", *stock, *floor)["walking"]["optimal"] == 8


def test_new_skus_take_the_best_free_bins_in_the_sequence_of_their_orders(site):
    Path("plan.csv").write_text("sku,location\nT,A1\nX,B1\n")
    Path("later.csv").write_text("order,sku\n1,Z\n2,T\n3,Y\n")
    found = figures(site, "plan.csv", *FLOOR, "--aisle-pitch=5", orders="later.csv")
    assert (found["new_skus"], found["walking"]["optimal"]) == ({"Z": "A2", "Y": "A3"}, 12)
    code, printed = site.call("check", "later.csv", "plan.csv", *FLOOR, "--today=stock.csv")
    assert (code, "SKU 'U' has no location, though it is in stock" in printed) == (2, True)


@pytest.mark.parametrize(
    ("flags", "walking"),
    [
        ("--cross-aisle-after=2", 2 * 2 * 11 + 2 * 4),
        ("--end-aisle=B --end-cross-aisle=2", 3 * 11),
        ("--one-way", 3 * 22),
        ("--cart=3", 20 + 2),
    ],
)
def test_check_measures_each_kind_of_floor(site, flags, walking):
    found = figures(site, "stock.csv", *FLOOR, "--policy=optimal", *flags.split())
    assert found["walking"] == {"optimal": walking}


@pytest.mark.parametrize("floor", ["grid", "distances"])
def test_a_folder_remembers_its_floor_its_unit_and_its_policy(site, floor):
    Path("walks.csv").write_text("from,to,distance\ndepot,P,1\ndepot,Q,5\nP,Q,4\nP,Out,7\nQ,Out,3")
    policy, *flags = {
        "grid": ("s_shape", *FLOOR, "--one-way", "--end-aisle=B", "--cross-aisle-after=2"),
        "distances": ("optimal", "--distances=walks.csv", "--end=Out"),
    }[floor]
    assert site.call(*PLAN, *flags, "--unit=ft", f"--policy={policy}")[0] == 0
    assert "tours end at the white one" in Path("out/report.html").read_text()
    assert figures(site, "out")["walking"] == figures(site, "out", *flags)["walking"]
    walking = figures(site, "out")["walking"][policy]
    for _ in ("with its settings", "and with its report alone"):
        printed = site.call("batch", "orders.csv", "out", "--cart=1", "--time-limit=0.1")[1]
        assert f"3 tours of {walking:g} ft in all, under {policy} routing" in printed
        Path("out/settings.json").unlink(missing_ok=True)


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ("1,T,B9,A1 2,U,A3,A2", None),
        ("1,T,B9,A3 1,U,A3,A2 2,T,A3,A1", None),
        ("1,T,B9,A3 2,U,A3,A2 3,T,A3,A1", "line 2: puts SKU 'T' into bin 'A3', which still holds"),
        ("1,T,B2,A1 2,U,A3,A2", "line 2: takes SKU 'T' from bin 'B2', where it is not"),
        ("1,T,B9,A1", "leaves SKU 'U' in bin 'A3', and the plan has it in bin 'A2'"),
    ],
)
def test_check_replays_the_steps(site, steps, message):
    Path("plan.csv").write_text("sku,location\nT,A1\nU,A2\n")
    Path("work.csv").write_text("\n".join(["group,sku,from,to", *steps.split()]))
    flags = "--today=stock.csv", "--steps=work.csv", "--policy=return"
    code, printed = site.call("check", "orders.csv", "plan.csv", *FLOOR, *flags)
    assert (code, (message or "was replayed") in printed) == (2 if message else 0, True), printed


def test_a_folder_shows_lost_steps_without_the_stock_and_may_be_compared_with_other_stock(site):
    assert site.call(*PLAN, *FLOOR, "--today=stock.csv")[0] == 0
    Path("other.csv").write_text("sku,location\nT,B1\nU,B2\nW,B3\n")
    assert "another stock" in figures(site, "out", "--today=other.csv")["warnings"][0]
    header, _, *rest = Path("out/steps.csv").read_text().splitlines()
    Path("out/steps.csv").write_text("\n".join([header, *rest]))
    code, printed = site.call("check", "orders.csv", "out")
    assert (code, "steps.csv" in printed, "--steps none" in printed) == (2, True, True)
    assert figures(site, "out", "--steps=none")["steps"] is None


def test_a_column_flag_is_for_the_files_that_have_its_heading_or_for_one_file(site):
    Path("stock.csv").write_text("Site,Thing,sku,Spot\nN,T,x,B9\nN,U,y,A3\nS,T,z,A1\n")
    own = "--sku-column=plan:Thing", "--where=plan:Site=N", "--policy=return"
    for flags in (own, ("--sku-column=Thing", "--location-column=Spot", *own[1:])):
        assert figures(site, "stock.csv", *FLOOR, *flags)["walking"] == {"return": 46}
    code, printed = site.call("check", "orders.csv", "stock.csv", *FLOOR, *own, "--bay-column=Bya")
    assert (code, "bins.csv: has no column 'Bya'" in printed) == (2, True)


def test_zones_that_lie_side_by_side_are_joined_with_their_aisles(site):
    bins = [f"{zone}{aisle}-1,{zone},{aisle},1" for zone in "XY" for aisle in "12"]
    Path("bins.csv").write_text("\n".join(["bin,zone,aisle,bay", *bins]))
    Path("stock.csv").write_text("sku,location\nT,Y1-1\nU,X2-1\n")
    assert "--aisle-column 'zone,aisle'" in figures(site, "stock.csv", *FLOOR)["warnings"][0]
    found = figures(site, "stock.csv", *FLOOR, "--aisle-column=zone,aisle")
    assert (found["walking"]["optimal"], found["warnings"]) == (2 * 6 + 4, [])


def test_the_drafts_of_a_killed_run_are_removed_and_those_of_a_living_one_are_not(site):
    Path("out").mkdir()
    dead = [f".{'a' * 32}.csv", f".{'b' * 32}-999999999.xlsx"]
    kept = {f".{'c' * 32}-{os.getpid()}.csv", ".notes.csv"}
    for name in (*dead, *kept):
        Path("out", name).touch()
    assert site.call(*PLAN, *FLOOR)[0] == 0
    assert {file.name for file in Path("out").glob(".*")} == kept


def test_a_plan_that_follows_a_rule_has_one_verdict():
    proposal = slaprp.plan([["T"], ["T"], ["U"]], slaprp.Layout(1, 3), holdout=0, time_limit=0.1)
    better = proposal.candidates["across_aisle"]._replace(fitted=1.0)
    candidates = {**proposal.candidates, better.name: better}
    verdict = " ".join(replace(proposal, candidates=candidates, fallback="nearest").verdict())
    assert (verdict.count("wins"), "across_aisle" in verdict) == (1, False)
