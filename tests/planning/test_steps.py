import random
from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given, settings

import slaprp
from slaprp import Bin, InputError, Instance, Layout, Step
from tests.strategies import random_instance, seeds


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr("slaprp.planning.search.MOVES_PER_SLOT", 20)


def random_warehouse(rng, policy):
    """The arguments of `plan`. Bins are missing, blocked or shared, and often all are full. In half
    of the warehouses today's assignment lacks SKUs, or has some where they may not be."""
    layout = random_instance(rng, policy, 12, 2).layout
    bins = [
        Bin(f"b{n}", layout.name(rng.randrange(layout.size)), rng.choice("xyz"), capacity)
        for n, capacity in enumerate([1, *rng.choices((0, 1, 1, 1, 2, 3), k=rng.randint(3, 18))])
    ]
    slots = [one for one in bins for _ in range(one.capacity)]
    count = len(slots) if rng.random() < 0.5 else rng.randint(1, len(slots))
    valid = {f"s{n}": one for n, one in enumerate(rng.sample(slots, count))}
    names, share = sorted({one.zone for one in bins}), rng.choice((0, 0.5, 1))
    zones = {s: {b.zone, rng.choice(names)} for s, b in valid.items() if rng.random() < share}
    fixed = {sku: one.code for sku, one in valid.items() if rng.random() < 0.1}
    today = {sku: one.code for sku, one in valid.items()}
    if rng.random() < 0.5:
        anywhere = rng.sample([one for one in bins for _ in range(one.capacity or 1)], count)
        today = {s: one.code for s, one in zip(valid, anywhere, strict=True) if rng.random() < 0.9}
    asked = rng.sample(list(valid), rng.randint(1, count))
    orders = [rng.sample(asked, rng.randint(1, min(4, len(asked)))) for _ in range(25)]
    return {
        "orders": orders,
        "layout": layout,
        "bins": bins,
        "zones": zones,
        "fixed": fixed,
        "today": today,
    }


def misplaced(at, bins, zones, fixed):
    """The SKUs that are where they may not be. No open bin may ever hold too many."""
    by_code = {one.code: one for one in bins}
    assert all(n <= (by_code[code].capacity or n) for code, n in Counter(at.values()).items())
    return {
        sku
        for sku, code in at.items()
        if not by_code[code].capacity
        or by_code[code].zone not in zones.get(sku, [by_code[code].zone])
        or fixed.get(sku, code) != code
    }


def replay(proposal, orders, layout, bins, zones, fixed, today):
    location, count = {one.code: one.location for one in bins}, len(orders) - proposal.held_out
    roomy, _ = slaprp.check_bins(proposal.bins, layout, bins, zones, fixed)
    router = slaprp.routing.Router(roomy, proposal.policy)

    def walking(at):
        stops = [[layout.index(location[at[sku]]) for sku in order] for order in orders]
        lengths = router.lengths(stops)
        return lengths[:count].sum(), lengths[count:].sum()

    at, knows_all = dict(today), today.keys() == proposal.bins.keys()
    for group in proposal.steps:
        skus, sources, targets = zip(*group.steps, strict=True)
        assert len(set(skus)) == len(skus) <= 4
        assert sources == tuple(map(at.get, skus))
        assert all(step.source != step.target for step in group.steps)
        assert len(skus) == 1 or targets == sources[1:] + sources[:1]
        after = at | dict(zip(skus, targets, strict=True))
        wrong = misplaced(after, bins, zones, fixed)
        assert wrong <= (misplaced(at, bins, zones, fixed) if group.required else set())
        if knows_all:
            saved = [one - other for one, other in zip(walking(at), walking(after), strict=True)]
            assert [group.saving, group.held_out_saving or 0] == pytest.approx(saved, abs=1e-6)
        at = after
    assert at == proposal.bins
    assert proposal.assignment == {sku: location[code] for sku, code in at.items()}
    before, plan = proposal.candidates["today"], proposal.candidates["plan"]
    assert (plan.fitted, plan.held_out or 0) == pytest.approx(walking(at))
    assert proposal.curve[-1].fitted == pytest.approx(before.fitted - plan.fitted, abs=1e-6)
    if proposal.held_out:
        saved = before.held_out - plan.held_out
        assert proposal.curve[-1].held_out == pytest.approx(saved, abs=1e-6)


@given(rng=seeds)
def test_the_steps_keep_the_warehouse_valid_end_at_the_plan_and_add_up(rng):
    check_random_steps(rng)


@pytest.mark.slow
@settings(max_examples=max(300, settings().max_examples))
@given(rng=seeds)
def test_the_steps_of_many_more_warehouses(rng):
    check_random_steps(rng)


def check_random_steps(rng):
    policy, max_moves = rng.choice(("optimal", "return")), rng.choice((None, None, 0, 3, 8))
    warehouse = random_warehouse(rng, policy)
    options = {"policy": policy, "max_moves": max_moves, "holdout": rng.choice((0, 0.3))}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("slaprp.planning.changeover.OPENING_STEPS", rng.choice((3, 100)))
        try:
            proposal = slaprp.plan(**warehouse, **options)
        except InputError as error:
            assert "alone need" in str(error)  # noqa: PT017
            unlimited = slaprp.plan(**warehouse, policy=policy)
            assert any(group.required for group in unlimited.steps)
            return
    replay(proposal, **warehouse)
    limits = [warehouse[name] for name in ("bins", "zones", "fixed")]
    for name, candidate in proposal.candidates.items():
        assert name == "today" or not misplaced(candidate.bins, *limits)
        assert max_moves is None or candidate.moves <= max_moves
    assert max_moves is None or proposal.curve[-1].moves <= max_moves


def one_aisle(skus, zones=""):
    """Bins of one SKU along an aisle, and today's assignment. A dash is an empty bin."""
    bins = [Bin(f"b{n}", (1, n), zones[n - 1 : n] or None) for n in range(1, len(skus) + 1)]
    today = {sku: one.code for sku, one in zip(skus, bins, strict=True) if sku != "-"}
    return {"layout": Layout(1, len(skus)), "bins": bins, "today": today}


def by_rank(skus):
    """Orders of one line, which ask for the first SKU max_moves."""
    return [[sku] for count, sku in enumerate(reversed(skus), 1) for _ in range(count**2)]


def plan(orders, max_moves=None, **warehouse):
    proposal = slaprp.plan(orders, policy="return", max_moves=max_moves, holdout=0, **warehouse)
    replay(proposal, orders, **({"zones": {}, "fixed": {}} | warehouse))
    return proposal


def test_the_best_saving_for_each_move_comes_first():
    proposal = plan(by_rank("ABCDEF"), **one_aisle("FEDCBA"))
    assert [{step.sku for step in group.steps} for group in proposal.steps] == [
        *map(set, ("AF", "BE", "CD"))
    ]


def test_a_long_cycle_in_a_full_warehouse_parks_a_sku_where_the_zones_allow():
    # All move one bay on, and only D may wait in a bin of another zone than its two.
    zones = {
        sku: [*pair] for sku, pair in zip("ABCEF", ("uv", "vw", "wx", "yz", "zu"), strict=True)
    }
    proposal = plan(by_rank("ABCDEF"), **one_aisle("FABCDE", "uvwxyz"), zones=zones)
    assert proposal.candidates["plan"].fitted == proposal.best_rule.fitted
    assert Counter(step.sku for g in proposal.steps for step in g.steps).most_common(1)[0][0] == "D"


def test_a_plan_that_no_steps_can_reach_is_not_proposed():
    zones = dict(zip("ABCDE", map(list, ("uv", "vw", "wx", "xy", "yu")), strict=True))
    assert plan(by_rank("ABCDE"), **one_aisle("EABCD", "uvwxy"), zones=zones).steps == ()
    # With an empty bin to wait in, they can.
    spare = one_aisle("EABCD-", "uvwxyy")
    assert plan(by_rank("ABCDE"), **spare, zones=zones).bins["A"] == "b1"


def test_what_must_move_moves_first_even_at_a_loss():
    warehouse = one_aisle("ACB--", "xxxxy")
    warehouse["bins"][1] = Bin("b2", (1, 2), "x", capacity=0)
    proposal = plan(by_rank("ABC"), **warehouse, zones={"A": "y"})
    assert [group.required for group in proposal.steps[:2]] == [True, True]
    assert proposal.bins == {"A": "b5", "B": "b1", "C": "b3"}
    assert "blocked bin or outside their zones today (2, such as 'A')" in proposal.notices[0]
    with pytest.raises(InputError, match="alone need 2 moves"):
        plan(by_rank("ABC"), **warehouse, zones={"A": "y"}, max_moves=1)


def test_skus_in_each_others_zones_are_put_right_in_pairs():
    zones = dict.fromkeys("ABCDEF", "y") | dict.fromkeys("GHIJKL", "x")
    warehouse = one_aisle("CAFBEDHLGKIJ", "xxxxxxyyyyyy")
    assert plan(by_rank("ABCDEFGHIJKL"), **warehouse, zones=zones, max_moves=12).curve[-1][0] == 12


def test_a_new_sku_is_put_away_last_in_a_bin_that_was_cleared_for_it():
    proposal = plan(by_rank("AB"), **one_aisle("B-"), max_moves=1)
    steps = [step for group in proposal.steps for step in group.steps]
    assert steps == [Step("B", "b1", "b2"), Step("A", None, "b1")]


def test_a_new_sku_gets_a_bin_in_its_zone_although_the_zone_is_full_today():
    proposal = plan(by_rank("AB"), **one_aisle("B-", "xy"), zones={"A": "x"})
    assert proposal.bins == {"A": "b1", "B": "b2"}


def test_a_long_cycle_of_misplaced_skus_in_a_full_warehouse_is_put_right():
    zones = dict(zip("ABCDE", "uvwxy", strict=True))
    proposal = plan(by_rank("ABCDE"), **one_aisle("EABCD", "uvwxy"), zones=zones)
    assert proposal.bins == {sku: f"b{n}" for n, sku in enumerate("ABCDE", 1)}


def test_if_the_search_overfits_the_steps_lead_to_the_best_rule(monkeypatch):
    monkeypatch.setattr("slaprp.planning.backtests.MIN_TRIAL_ORDERS", 1)
    monkeypatch.setattr("slaprp.planning.backtests.overfits", lambda _: True)
    orders = [*by_rank("ABC"), ["A"]]
    proposal = slaprp.plan(orders, policy="return", holdout=0.1, **one_aisle("CBA"))
    replay(proposal, orders, zones={}, fixed={}, **one_aisle("CBA"))
    assert proposal.bins == proposal.candidates[proposal.fallback].bins


def test_nothing_moves_for_no_gain():
    # Bins at one location are alike, and so are the two aisles beside the depot.
    layout = Layout(3, 4, depot_aisle=2)
    bins = [Bin(f"{n}{side}", layout.name(n)) for n in range(layout.size) for side in "LR"]
    orders = by_rank("ABCDEFGHIJKLMN")
    best = slaprp.plan(orders, layout, "return", bins=bins, holdout=0).bins
    idle = next(one.code for one in bins if one.code not in best.values())
    for seed in range(3):
        today = best | {"idle": idle}
        assert not slaprp.plan(
            orders, layout, "return", bins=bins, today=today, seed=seed, holdout=0
        ).steps


def test_the_first_steps_save_as_much_as_greedy_swaps(monkeypatch):
    monkeypatch.setattr("slaprp.planning.changeover.OPENING_STEPS", 6)
    rng, layout = random.Random(2), Layout(4, 5, 3, capacity=1)
    at = {f"s{n}": layout.name(n) for n in range(layout.size)}
    orders = [rng.sample(list(at), 3) for _ in range(30)]
    proposal = slaprp.plan(orders, layout, "return", today=at, holdout=0)
    instance = Instance(layout, orders, skus=at)
    for _ in range(3):
        swaps = (at | {one: at[other], other: at[one]} for one, other in combinations(at, 2))
        at = min(swaps, key=lambda plan: slaprp.evaluate(instance, plan, "return"))
    greedy = proposal.candidates["today"].fitted - slaprp.evaluate(instance, at, "return")
    assert max(point.fitted for point in proposal.curve if point.moves <= 6) >= 0.95 * greedy


def test_annealing_keeps_zones_that_share_locations():
    rng, layout = random.Random(3), Layout(8, 3)
    bins = [Bin(f"{n}{zone}", layout.name(n), zone) for n in range(layout.size) for zone in "xy"]
    today = {f"s{one.code}": one.code for one in bins}
    zones = {sku: [sku[-1]] for sku in today if rng.random() < 0.7}
    orders = [rng.sample(list(today), 3) for _ in range(60)]
    proposal = slaprp.plan(orders, layout, "return", bins=bins, zones=zones, today=today, threads=2)
    replay(proposal, orders, layout, bins, zones, {}, today)
    assert proposal.candidates["plan"].fitted < proposal.best_rule.fitted


def test_without_bins_steps_go_from_location_to_location():
    rng, layout = random.Random(1), Layout(3, 5)
    today = {f"s{n}": layout.name(n // 2) for n in range(28)}
    orders = [rng.sample(list(today), 3) for _ in range(40)]
    proposal, at = slaprp.plan(orders, layout, "return", today=today), dict(today)
    for group in proposal.steps:
        assert all(at[step.sku] == step.source for step in group.steps)
        at |= {step.sku: step.target for step in group.steps}
        slaprp.evaluate(Instance(layout, orders, skus=at), at, "return")
    assert at == proposal.assignment != today
