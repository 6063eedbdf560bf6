import csv
from itertools import groupby, pairwise
from pathlib import Path

import pytest

from slaprp import Layout

LAYOUT = Layout(3, 4, aisle_pitch=3)
BINS = {f"{'ABC'[aisle]}-{bay}": (aisle + 1, bay) for aisle in range(3) for bay in range(1, 5)}
PLAN = dict(zip(["<b>x</b>", "=1+1", *"cdefghij"], BINS, strict=False))
ORDERS = {
    "SO-1": ("2026-03-02", ["<b>x</b>", "i"]),
    "<i>2": ("2026-03-02", ["=1+1", "c", "<b>x</b>"]),
    "SO-3": ("2026-03-02", ["j", "e", "i"]),
    "SO-4": ("2026-03-02", ["d"]),
    "SO-5": ("2026-03-03", ["c", "f", "g", "h"]),
}
FLOOR = ("--locations=bins.csv", "--aisle-pitch=3")
COMMAND = ("batch", "orders.csv", "stock.csv", *FLOOR, "--time-limit=1")


def write(name, rows):
    with open(name, "w", newline="") as file:
        csv.writer(file).writerows(rows)


def read(name):
    with open(name) as file:
        return list(csv.DictReader(file))


@pytest.fixture
def site(work):
    lines = [(order, sku, day) for order, (day, skus) in ORDERS.items() for sku in skus]
    write("orders.csv", [("order", "sku", "date"), *lines])
    write("stock.csv", [("sku", "location"), *PLAN.items()])
    write("bins.csv", [("location", "aisle", "bay"), *((c, c[0], c[2]) for c in BINS)])
    return work


def test_every_line_is_picked_once_along_tours_of_the_stated_length(site, page):
    code, printed = site.call(*COMMAND, "--cart=2")
    assert code == 0
    assert "5 orders in 2 waves make 3 tours" in printed
    picks, tours = read("picks/picks.csv"), read("picks/tours.csv")
    assert sorted((row["order"], row["sku"], row["location"]) for row in picks) == sorted(
        (order, sku.replace("=", "'="), PLAN[sku]) for order in ORDERS for sku in ORDERS[order][1]
    )
    for tour, (_, group) in zip(tours, groupby(picks, lambda row: row["tour"]), strict=True):
        rows = list(group)
        orders = {row["order"] for row in rows}
        assert len(orders) == int(tour["orders"]) <= 2
        assert {ORDERS[order][0] for order in orders} == {tour["day"]}
        path = [0, *(LAYOUT.index(BINS[row["location"]]) + 1 for row in rows), 0]
        assert sum(LAYOUT.distances[leg] for leg in pairwise(path)) == float(tour["length"])

    page.goto(Path("picks/picks.html").resolve().as_uri())
    assert page.locator("section").count() == 3
    assert page.locator("b, i").count() == 0
    assert {"<b>x</b>", "<i>2", "A-1"} <= set(page.locator(".code").all_text_contents())


def test_a_plan_for_carts_reports_both_savings_and_its_folder_gives_pick_lists(site):
    flags = "--today=stock.csv", "--cart=2", "--time-limit=1", "--holdout=0"
    code, printed = site.call("plan", "orders.csv", *FLOOR, *flags)
    assert code == 0
    assert "batching alone saves" in printed
    assert "What batching saves" in Path("plan/report.html").read_text()
    code, printed = site.call("batch", "orders.csv", "plan", "--cart=2", "--day=2026-03-03")
    assert code == 0
    assert {row["order"] for row in read("picks/picks.csv")} == {"SO-5"}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--cart=3 --cart-counts=lines", "order 'SO-5' has size 4, and a cart holds 3"),
        ("--cart=2 --day=2026-03-09", "they are from 2026-03-02 to 2026-03-03"),
        ("--cart=0", "--cart"),
        ("--cart=2 --wave=0", "--wave"),
    ],
)
def test_what_cannot_be_picked_is_refused(site, flags, message):
    code, printed = site.call(*COMMAND, *flags.split())
    assert code
    assert message in printed
    assert not list(Path().glob("picks/*"))


def test_a_folder_in_the_way_of_a_result_is_refused_before_the_search(site):
    Path("picks/tours.csv").mkdir(parents=True)
    code, printed = site.call(*COMMAND, "--cart=2")
    assert (code, "is a folder" in printed, "Batching." in printed) == (2, True, False)


def test_a_line_without_a_bin_is_listed_and_the_rest_of_its_order_is_picked(site):
    write("stock.csv", [("sku", "location"), *(row for row in PLAN.items() if row[0] not in "dj")])
    code, printed = site.call(*COMMAND, "--cart=2")
    assert (code, "order 'SO-3', SKU 'j'" in printed) == (0, True)
    assert read("picks/unplaced.csv") == [
        {"order": "SO-3", "sku": "j"},
        {"order": "SO-4", "sku": "d"},
    ]
    assert {row["sku"] for row in read("picks/picks.csv") if row["order"] == "SO-3"} == {"e", "i"}
    assert "Lines without a location" in Path("picks/picks.html").read_text()
    assert site.call(*COMMAND, "--cart=2", "--day=2026-03-03")[0] == 0
    assert not Path("picks/unplaced.csv").exists()


def test_a_list_says_how_much_of_what_to_take_from_which_of_its_bins(site):
    bins = [("A-1-10", 1, ""), ("A-1-2", 1, ""), ("A-4", 4, ""), ("A-9", 9, "yes")]
    write("bins.csv", [("bin", "bay", "blocked", "aisle"), *((*row, "A") for row in bins)])
    stock = [
        ("T", "A-9", 1),
        ("T", "A-1-10", 2),
        ("T", "A-1-10", 3),
        ("U", "A-1-2", 1),
        ("", "A-4", ""),
    ]
    write("stock.csv", [("sku", "location", "lot"), *stock])
    lines = [(1, "T", 2, "Tea"), (1, "T", 1, "Tea"), (1, "U", 1, "Urn"), (2, "T", 4, "Tea")]
    write("orders.csv", [("order", "sku", "qty", "description"), *lines])
    write("articles.csv", [("sku", "description"), ("U", "<b>Urn</b>, tall")])
    assert site.call(*COMMAND, "--cart=2", "--articles=articles.csv")[0] == 0
    columns = "location", "order", "quantity", "description"
    assert [[row[name] for name in columns] for row in read("picks/picks.csv")] == [
        ["A-1-2", "1", "1", "<b>Urn</b>, tall"],
        ["A-1-10", "1", "3", "Tea"],
        ["A-1-10", "2", "4", "Tea"],
    ]
    page = Path("picks/picks.html").read_text()
    assert ('"take">7<' in page, "<b>" in page) == (True, False)
