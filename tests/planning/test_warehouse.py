from itertools import combinations

import pytest
from hypothesis import given

import slaprp
from slaprp import Bin, InputError, Layout, MatrixLayout, PlanError
from slaprp.planning.filling import Filling
from slaprp.planning.warehouse import Warehouse
from tests.strategies import seeds

LAYOUT = Layout(2, 3)
BINS = [
    Bin("1-1", (1, 1), "dry", capacity=3),
    Bin("1-2", (1, 2), "dry", capacity=0),
    Bin("2-1", (2, 1), "cold"),
    Bin("2-3", (2, 3), "frozen"),
]


@given(rng=seeds)
def test_zones_are_refused_just_when_halls_condition_fails(rng):
    names = "wxyz"
    bins = [Bin(zone, (1, 1), zone, rng.randint(0, 3)) for zone in names]
    zones = {f"s{n}": rng.sample(names, rng.randint(1, 3)) for n in range(rng.randint(1, 7))}
    is_possible = all(
        sum(set(limits) <= set(some) for limits in zones.values())
        <= sum(one.capacity for one in bins if one.zone in some)
        for size in range(1, 5)
        for some in combinations(names, size)
    )
    warehouse = Warehouse(LAYOUT, bins, zones)
    if is_possible:
        placement = (
            Filling(warehouse, list(zones), {}).fill(zones, warehouse.bin_type[::-1]).placement
        )
        slaprp.check_bins({sku: names[placement[sku]] for sku in zones}, LAYOUT, bins, zones)
    else:
        with pytest.raises(InputError, match=r"too many SKUs|more SKUs than slots"):
            Filling(warehouse, list(zones), {})


def test_a_refusal_names_the_skus_and_zones_that_cause_it():
    zones = {"ice": "frozen", "milk": "cold", "fish": ["cold", "frozen"], "rice": "dry"}
    with pytest.raises(InputError) as refusal:
        slaprp.plan([[*zones]], LAYOUT, bins=BINS, zones=zones)
    assert str(refusal.value) == (
        "too many SKUs are limited to zone 'cold' or 'frozen', whose bins have room for 2: "
        "'fish', 'ice', 'milk' (3 in all)"
    )
    with pytest.raises(InputError, match="zone 'cold', whose bins have room for 0 beside 1 fixed"):
        slaprp.plan([["milk"]], LAYOUT, bins=BINS, zones=zones, fixed={"tea": "2-1"})


def test_a_refusal_names_only_the_first_skus():
    bins = [*BINS, Bin("large", (1, 3), capacity=9)]
    with pytest.raises(InputError, match=r"'D', 'E' and 2 more \(7 in all\)"):
        slaprp.plan([[*"ABCDEFG"]], LAYOUT, bins=bins, zones=dict.fromkeys("ABCDEFG", "cold"))


def test_a_sku_in_no_order_keeps_room_in_its_zone():
    bins = [Bin("near", (1, 1), "cold"), Bin("far", (2, 3))]
    proposal = slaprp.plan(
        [["tea"]], LAYOUT, "return", bins=bins, zones={"ice": "cold"}, today={"ice": "near"}
    )
    assert {candidate.bins["tea"] for candidate in proposal.candidates.values()} == {"far"}


def test_a_matrix_layout_is_planned():
    layout = MatrixLayout(["near", "far"], [[0, 1, 5], [1, 0, 4], [5, 4, 0]], capacity=1)
    proposal = slaprp.plan(
        [["A"]] * 3 + [["B"]], layout, today={"A": "far", "B": "near"}, holdout=0
    )
    assert proposal.assignment == {"A": "near", "B": "far"}
    assert (proposal.best_rule.name, proposal.steps[0].saving) == ("nearest", 16)


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ({"milk": "9-9"}, "'9-9', which is the code of no bin"),
        ({"tea": "1-2"}, "'1-2', which is blocked"),
        ({"milk": "2-1", "tea": "2-1"}, "bin '2-1' is given 2 SKUs, but holds 1"),
        ({"milk": "1-1"}, "limited to zone 'cold', but bin '1-1' is in zone 'dry'"),
        ({"ice": "1-1"}, "'ice' is fixed at '2-3', not at '1-1'"),
    ],
)
def test_an_assignment_is_checked_against_bins_zones_and_fixed_skus(assignment, message):
    with pytest.raises(PlanError, match=message):
        slaprp.check_bins(assignment, LAYOUT, BINS, {"milk": "cold"}, {"ice": "2-3"})


def test_a_checked_assignment_can_be_evaluated():
    layout, locations = slaprp.check_bins(dict.fromkeys("ABC", "1-1"), LAYOUT, BINS)
    assert slaprp.evaluate(slaprp.Instance(layout, [[*"ABC"]]), locations, "return") == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bins": [*BINS, BINS[0]]}, "two bins have the code '1-1'"),
        ({"bins": [Bin("x", (3, 1))]}, "bin 'x': its aisle"),
        ({"bins": [Bin("x", (1, 1), capacity=-1)]}, "bin 'x': its capacity"),
        ({"bins": [Bin("x", (1, 1), capacity=0)]}, "than slots: 1 SKU does not fit in 0 slots"),
        ({"bins": BINS, "zones": {"A": "colt"}}, r"which no bin has \(did you mean 'cold'"),
        ({"bins": BINS, "zones": {"A": []}}, "one name or more"),
        ({"bins": BINS, "zones": {"A": "cold"}, "fixed": {"A": "1-1"}}, "fixed SKU 'A' is limited"),
        ({"bins": BINS, "today": {"A": (1, 1)}}, "the code of no bin"),
        ({"zones": {"A": "cold"}}, "needs bins"),
        ({"layout": "layout.yaml"}, "layout must be a Layout"),
        ({"fixed": ["A"]}, "fixed must map SKUs"),
        ({"today": ["A"]}, "an assignment maps SKUs"),
        ({"bins": BINS, "zones": ["cold"]}, "zones must map SKUs"),
        ({"bins": "bins.csv"}, "bins must be a list"),
        ({"bins": [("x", (1, 1))]}, "a bin is a slaprp.Bin"),
        ({"bins": [Bin("x", (1, 1), 5)]}, "bin 'x': its zone must be a name"),
        ({"bins": []}, "the list of bins is empty"),
    ],
)
def test_bad_bins_and_zones_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        slaprp.plan([["A"]], **{"layout": LAYOUT} | options)
