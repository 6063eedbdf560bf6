"""Plans on real floors, with SKUs in several bins, new SKUs and orders of any length."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

import slaprp
from slaprp import Bin, InputError, Layout, MatrixLayout, PlanError
from slaprp.planning import replay
from slaprp.planning.measuring import measure, put_away
from tests.floors import AisleGraph, random_floor

SHELF = Layout(1, 9), [Bin("N", (1, 1)), Bin("M", (1, 2)), Bin("F", (1, 9))]


def random_warehouse(rng):
    """A nearly full floor whose bins may be shared, blocked or cold, and orders for its stock."""
    layout = random_floor(rng, 4, 3, 3)
    bins = [
        Bin(
            f"B{n}",
            layout.name(rng.randrange(layout.size)),
            rng.choice("aab"),
            rng.choice((1, 1, 2)),
        )
        for n in range(rng.randint(8, 14))
    ]
    slots = [one for one in bins for _ in range(one.capacity)]
    today = {}
    for one in rng.sample(slots, len(slots) - rng.randint(0, 3)):
        sku = rng.choice([*today, *[f"s{len(today)}"] * (2 * len(today) + 1)])
        if one.code not in today.setdefault(sku, []):
            today[sku].append(one.code)
    zone_of = {one.code: one.zone for one in bins}
    zones = {
        s: [zone_of[code] for code in codes] for s, codes in today.items() if rng.random() < 0.2
    }
    fixed = {sku: codes[-1] for sku, codes in today.items() if rng.random() < 0.1}
    orders = [rng.sample(sorted(today), rng.randint(1, min(4, len(today)))) for _ in range(15)]
    return layout, orders, {"bins": bins, "today": today, "zones": zones, "fixed": fixed}


def stocks_after_each_group(proposal, today):
    stock = {sku: list(codes) for sku, codes in today.items()}
    for group in proposal.steps:
        for step in group.steps:
            stock[step.sku].remove(step.source)
        for step in group.steps:
            stock[step.sku].append(step.target)
        yield stock


@pytest.mark.parametrize(
    "seed", [*range(10), *(pytest.param(n, marks=pytest.mark.slow) for n in range(10, 200))]
)
def test_every_step_is_valid_and_saves_what_it_says(seed):
    rng = random.Random(seed)
    layout, orders, given = random_warehouse(rng)
    limit, today, graph = rng.choice((None, None, 3)), given["today"], AisleGraph(layout)
    proposal = slaprp.plan(orders, layout, holdout=0, max_moves=limit, **given)
    location = {one.code: one.location for one in given["bins"]}
    shortest = cache(lambda *lines: graph.shortest([[location[c] for c in line] for line in lines]))

    def walking(stock):
        return sum(shortest(*(tuple(stock[sku]) for sku in order)) for order in orders)

    for candidate in proposal.candidates.values():
        slaprp.check_bins(
            candidate.addresses, layout, given["bins"], given["zones"], given["fixed"]
        )
        assert {s: len(set(at)) for s, at in candidate.addresses.items()} == {
            sku: len(codes) for sku, codes in today.items()
        }
        assert candidate.fitted == pytest.approx(walking(candidate.addresses))
    before, stock = walking(today), today
    for group, stock in zip(proposal.steps, stocks_after_each_group(proposal, today), strict=True):
        slaprp.check_bins(stock, layout, given["bins"], given["zones"], given["fixed"])
        assert group.saving == pytest.approx(before - (before := walking(stock)), abs=1e-6)
    assert {s: set(at) for s, at in stock.items()} == {
        s: set(at) for s, at in proposal.addresses.items()
    }
    assert len(proposal.moves) == proposal.candidates["plan"].moves <= (limit or 99)
    assert before <= proposal.candidates["today"].fitted + 1e-9


def test_a_sku_that_is_also_in_the_nearest_bin_is_not_moved():
    proposal = slaprp.plan([["A"]] * 3, SHELF[0], bins=SHELF[1], today={"A": ["F", "N"]}, holdout=0)
    assert (proposal.candidates["today"].fitted, proposal.steps) == (6, ())
    assert proposal.addresses == {"A": ("F", "N")}


@pytest.mark.parametrize(("policy", "cart"), [("optimal", None), ("return", None), ("return", 1)])
def test_two_copies_go_to_the_two_parts_of_the_floor_where_they_are_needed(policy, cart):
    layout, fixed = Layout(9, 6, 3, depot_aisle=5, capacity=1), {"west": (1, 6), "east": (9, 6)}
    fixed |= {f"wall {a} {b}": (a, b) for a in range(2, 9) for b in range(1, 6)}
    today, orders = fixed | {"X": [(4, 6), (5, 6)]}, [["west", "X"], ["east", "X"]] * 5
    proposal = slaprp.plan(orders, layout, policy, today=today, fixed=fixed, holdout=0, cart=cart)
    assert sorted(aisle for aisle, _ in proposal.addresses["X"]) == [1, 9]
    assert proposal.candidates["plan"].fitted == 10 * 36


def test_two_copies_never_share_a_location_that_has_no_bins():
    proposal = slaprp.plan([["A"]], Layout(1, 3), today={"A": [(1, 2), (1, 3)]}, holdout=0)
    assert sorted(proposal.addresses["A"]) in ([(1, 1), (1, 3)], [(1, 1), (1, 2)])
    with pytest.raises(InputError, match="SKU 'A' is given 'N' twice"):
        slaprp.plan([["A"]], SHELF[0], bins=SHELF[1], today={"A": ["N", "N"]})


def test_a_sku_may_have_the_name_that_a_copy_would_get():
    today = {"A": ["F", "M"]}
    proposal = slaprp.plan([["A (bin 2)"], ["A"]], SHELF[0], bins=SHELF[1], today=today, holdout=0)
    assert proposal.addresses == {"A": ("F", "M"), "A (bin 2)": ("N",)}


@pytest.mark.parametrize("floor", ["matrix", "one-way"])
def test_long_orders_are_planned_and_the_estimated_savings_add_up(floor, monkeypatch):
    monkeypatch.setattr(replay, "EXTRA_SECONDS", 0)
    rng, layout = random.Random(0), Layout(10, 6, 2, blocks=3, capacity=1, one_way=True)
    names = [layout.name(at) for at in rng.sample(range(layout.size), 176)]
    if floor == "matrix":
        layout = MatrixLayout(list(map(str, range(layout.size))), layout.distances, 1)
        names = [str(n) for n in rng.sample(range(layout.size), 176)]
    today = {str(n): [names[n], *names[170 + n : 171 + n]] for n in range(170)}
    orders = [rng.sample(sorted(today), size) for size in (160, 20, *[3] * 40, 155, 2, 2)]
    proposal = slaprp.plan(orders, layout, today=today, holdout=0.1, time_limit=0.1)
    before, after = (proposal.candidates[name] for name in ("today", "plan"))
    assert after.fitted < before.fitted
    assert proposal.curve[-1].fitted == pytest.approx(before.fitted - after.fitted)
    assert proposal.curve[-1].held_out == pytest.approx(before.held_out - after.held_out)
    assert measure(orders, layout, proposal.addresses).cost.walking == after.fitted + after.held_out
    if floor == "matrix":
        assert proposal.unproved >= 2
        assert "of 45 tours could not be proved shortest" in proposal.notices[-1]


def test_a_search_that_had_no_time_says_so_and_a_whole_one_does_not():
    orders = slaprp.generate.silva(orders=10).orders
    hurried, whole = (slaprp.plan(orders, Layout(3, 5), time_limit=limit) for limit in (0, None))
    assert (hurried.cut_short, whole.cut_short) == (True, False)
    assert any("cut short" in notice for notice in hurried.notices)


def test_new_skus_take_the_quickest_free_bins_in_the_sequence_of_their_first_orders():
    layout, bins = SHELF
    orders = [["A"], ["rare"], ["often"], ["often"], ["last"]]
    assert put_away(orders, layout, {"A": "N"}, bins=bins) == (
        {"rare": "M", "often": "F"},
        ["last"],
    )
    today = slaprp.plan(orders[:4], layout, bins=bins, today={"A": "N"}).candidates["today"]
    assert today.bins == {"A": "N", "rare": "M", "often": "F"}
    cold = [one._replace(zone="cold" if one.code == "F" else None) for one in bins]
    zones = {"rare": "cold", "often": "cold"}
    assert put_away(orders, layout, {}, bins=cold, zones=zones).placed == {
        "A": "N", "rare": "F", "last": "M"
    }  # fmt: skip


def test_measuring_takes_a_blocked_bin_but_not_a_sku_without_one():
    layout, bins = SHELF[0], [*SHELF[1], Bin("X", (1, 3), capacity=0)]
    stock, orders = {"A": ["F", "X"], "B": "M"}, [["A"], ["A", "B"], ["B"]]
    assert measure(orders, layout, stock, bins=bins).lengths.tolist() == [6, 6, 4]
    assert measure(orders, layout, stock, bins=bins, cart=3).cost.walking == 6
    with pytest.raises(PlanError, match="SKU 'C' has no location"):
        measure([["C"]], layout, stock, bins=bins)


@pytest.mark.parametrize("orders", [None, [["s4"], ["s4"], ["s6"]], [["s6"], ["s6"], ["s4"]]])
def test_no_more_moves_are_required_than_the_fewest_that_make_the_warehouse_valid(orders):
    rows = [((1, 1), "c", 3), ((2, 1), "a", 0), ((2, 1), "b", 1)]
    rows += [((2, 2), "c", 1), ((2, 2), "a", 2), ((3, 2), "c", 2)]
    bins = [Bin(f"B{n}", *row) for n, row in enumerate(rows)]
    zones = {"s0": "ac", "s3": "ac", "s4": "ac", "s6": "ab", "s7": "a", "s8": "c"}
    today = {f"s{n}": f"B{code}" for n, code in enumerate("130545400")}
    given = {"bins": bins, "zones": {s: list(z) for s, z in zones.items()}, "today": today}
    orders = orders or [[sku] for sku in today]
    proposal = slaprp.plan(orders, Layout(3, 2), max_moves=3, holdout=0, **given)
    assert {move.sku: move.target for move in proposal.moves} == {
        "s6": "B2",
        "s7": "B4",
        "s0": "B0",
    }


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 30))]
)
def test_carts_take_several_bins_on_any_floor(seed):
    layout, orders, given = random_warehouse(random.Random(seed))
    layout, seen = replace(layout, one_way=False), []
    proposal = slaprp.plan(orders, layout, cart=3, time_limit=0.3, progress=seen.append, **given)
    before, after = (proposal.candidates[name].fitted for name in ("today", "plan"))
    assert proposal.curve[-1].fitted == pytest.approx(before - after, abs=1e-6)
    assert Counter(map(len, proposal.addresses.values())) == Counter(
        map(len, given["today"].values())
    )
    assert seen
