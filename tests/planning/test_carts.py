import math
import random
from collections import Counter
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np
import pytest

import slaprp
from slaprp import Bin, InputError, Layout, MatrixLayout
from slaprp.planning.carts.waves import read_waves
from slaprp.planning.history import History
from tests import oracle

LAYOUT = Layout(4, 5, aisle_pitch=3, capacity=1)
SKUS = [f"S{n}" for n in range(16)]
TODAY = {sku: LAYOUT.name(19 - n) for n, sku in enumerate(SKUS)}


class Dated(list):
    def __init__(self, orders, per_day):
        super().__init__(orders)
        self.ids = [f"SO-{n}" for n in range(len(orders))]
        self.dates = [datetime(2026, 3, 2, 9) + timedelta(n // per_day) for n in range(len(orders))]


def history(count, seed=0):
    rng = random.Random(seed)
    return [sorted(set(rng.choices(SKUS, range(16, 0, -1), k=3))) for _ in range(count)]


def best_pairing(orders, assignment):
    """Of up to four orders in carts of two, by enumeration."""
    first, *rest = orders

    def total(batch, others):
        stops = {assignment[sku] for order in batch for sku in order}
        left = best_pairing(others, assignment) if others else 0
        return oracle.length(LAYOUT, "return", stops) + left

    pairs = [total([first, other], rest[:n] + rest[n + 1 :]) for n, other in enumerate(rest)]
    return min([total([first], rest), *pairs])


@pytest.fixture(scope="module")
def proposal():
    return slaprp.plan(Dated(history(120), 4), LAYOUT, "return", today=TODAY, cart=2)


def test_every_candidate_is_batched_for_itself_and_only_within_a_day(proposal):
    orders, count = proposal.instance.orders, 120 - proposal.held_out
    assert (proposal.held_out, proposal.carts.waves, proposal.carts.wave) == (24, 6, None)
    for candidate in proposal.candidates.values():
        days = [best_pairing(orders[n : n + 4], candidate.assignment) for n in range(0, 120, 4)]
        assert candidate.fitted == pytest.approx(sum(days[: count // 4]))
        assert candidate.held_out == pytest.approx(sum(days[count // 4 :]))
        assert proposal.held_out_lengths[candidate.name].tolist() == days[count // 4 :]


def test_the_verdict_tells_batching_from_storage(proposal):
    today, plan = proposal.candidates["today"], proposal.candidates["plan"]
    held_out = slaprp.Instance(LAYOUT, proposal.instance.orders[-24:], skus=SKUS)
    alone = slaprp.evaluate(held_out, TODAY, "return")
    assert plan.held_out < today.held_out < alone == proposal.carts.alone["today"]
    assert plan.fitted <= proposal.best_rule.fitted * 1.02
    assert f"batching alone saves {1 - today.held_out / alone:.1%}" in " ".join(proposal.verdict())
    low, high = proposal.interval(today)
    assert low < proposal.saving(today) < high


@pytest.mark.parametrize("max_moves", [None, 4])
def test_steps_keep_bins_and_zones_and_their_savings_add_up(max_moves):
    bins = [Bin(f"B{n}", LAYOUT.name(n), "cold" if n % 5 == 0 else "dry") for n in range(20)]
    today, zones = {sku: f"B{19 - n}" for n, sku in enumerate(SKUS[1:])}, {"S1": "cold"}
    found = slaprp.plan(
        *(history(60), LAYOUT, "return"),
        **{"bins": bins, "zones": zones, "today": today, "max_moves": max_moves},
        **{"cart": 3, "wave": 10},
    )
    now = dict(today)
    for group in found.steps:
        assert all(now.get(step.sku) == step.source for step in group.steps)
        now |= {step.sku: step.target for step in group.steps}
        assert max(Counter(now.values()).values()) == 1
    assert now == found.bins
    assert int(now["S1"][1:]) % 5 == 0
    before, after, end = found.candidates["today"], found.candidates["plan"], found.curve[-1]
    assert 0 < end.moves <= (max_moves or math.inf)
    assert end.fitted == pytest.approx(before.fitted - after.fitted)
    assert end.held_out == pytest.approx(before.held_out - after.held_out)


def test_held_out_orders_have_no_part_in_the_plan():
    fitted = history(40)
    one, other = (
        slaprp.plan(fitted + history(10, seed), LAYOUT, "return", today=TODAY, cart=4, wave=10)
        for seed in (1, 2)
    )
    assert one.assignment == other.assignment


def test_orders_that_share_a_cart_get_their_skus_in_one_aisle():
    # Alone, each of these orders is best served from the front of an aisle.
    layout, orders = Layout(4, 2, aisle_pitch=1, bay_pitch=2, end_gap=5, capacity=1), ["A", "B"] * 5
    alone = slaprp.plan(map(list, orders), layout, "return", holdout=0).assignment
    batched = slaprp.plan(map(list, orders), layout, "return", holdout=0, cart=2, wave=2)
    assert sorted(alone.values()) == [(1, 1), (2, 1)]
    assert sorted(batched.assignment.values()) == [(1, 1), (1, 2)]


def test_carts_take_a_matrix_with_tours_of_many_stops():
    layout = MatrixLayout([str(n) for n in range(20)], LAYOUT.distances, capacity=1)
    today = {sku: str(19 - n) for n, sku in enumerate(SKUS)}
    found = slaprp.plan([SKUS[:9], SKUS[7:]], layout, today=today, holdout=0, cart=2, time_limit=1)
    stops = [LAYOUT.name(int(at)) for at in found.assignment.values()]
    whole = slaprp.Instance(LAYOUT, [SKUS])
    assert found.carts.tours["plan"] == 1
    assert found.candidates["plan"].fitted == slaprp.evaluate(
        whole, dict(zip(SKUS, stops, strict=True))
    )


def test_waves_are_days_or_a_number_of_orders_and_the_hold_out_keeps_them_whole():
    orders = Dated(history(250), 60)
    days, size = read_waves(History.of(orders), orders, 4, None, None)
    assert (days.start.tolist(), size, days.split(0.2)) == ([0, 60, 120, 180, 240, 250], None, 180)
    assert read_waves(History.of(list(orders)), None, 4, None, None)[0].start.tolist() == [
        0,
        100,
        200,
        250,
    ]
    one, _ = read_waves(History.of(orders), orders, 4, None, 10**30)
    assert one.split(0.2) == 200
    batch_of = days.batch(slaprp.routing.Router(LAYOUT, "return"), dict.fromkeys(SKUS, 0), 1, 0)
    assert all(np.isin(batch_of[a:b], range(a, b)).all() for a, b in pairwise(days.start))


def test_dates_must_rise_and_are_ignored_once_the_list_has_changed():
    orders = Dated(history(4), 2)
    orders.dates.reverse()
    with pytest.raises(InputError, match="from the earliest day"):
        read_waves(History.of(orders), orders, 2, None, None)
    orders.pop()
    assert read_waves(History.of(orders), orders, 2, None, None)[1] == 100


def test_carts_leave_nothing_to_search_if_all_skus_are_fixed():
    assert slaprp.plan(history(8), LAYOUT, "return", fixed=TODAY, cart=2).assignment == TODAY


def test_without_time_the_plan_is_no_worse_than_the_best_rule():
    found = slaprp.plan(history(40), LAYOUT, "return", cart=2, wave=4, holdout=0, time_limit=0)
    assert found.candidates["plan"].fitted <= found.best_rule.fitted


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cart": 2, "sizes": [1, 3, 1]}, "order 'SO-1' has size 3"),
        ({"cart": 0}, "above 0"),
        ({"cart": 2, "wave": 0}, "wave"),
        ({"wave": 5}, "need a cart"),
    ],
)
def test_a_bad_cart_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        slaprp.plan(Dated(history(3), 2), LAYOUT, **options)
