"""The forecast, the backtests, moves that must pay, and crews."""

import math
import random
from collections import Counter
from datetime import date, datetime, timedelta

import pytest
from hypothesis import given, settings

import slaprp
from slaprp import Article, Bin, InputError, Layout, Rates
from slaprp.bins import addresses_in
from slaprp.planning.backtests import months_to_test
from slaprp.planning.forecast import Forecast
from slaprp.planning.history import History
from slaprp.planning.measuring import measure, put_away
from tests.planning.test_steps import random_warehouse
from tests.strategies import seeds

LAYOUT = Layout(8, 16, capacity=2)
MOVING = Rates(walking_speed=1, minutes_per_move=1, orders_per_day=10)


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr("slaprp.planning.search.MOVES_PER_SLOT", 20)


class Dated(list):
    def __init__(self, days):
        super().__init__(order for orders in days for order in orders)
        first = datetime(2026, 1, 1, 9)
        self.dates = [first + timedelta(n) for n, orders in enumerate(days) for _ in orders]


def shop(days, launches=True):
    """Twenty lasting SKUs, and every other day a new one that sells well for ten days."""
    rng = random.Random(0)

    def order(day):
        lasting = [f"old{min(rng.randrange(20), rng.randrange(20))}" for _ in range(2)]
        return lasting + [f"new{max(0, day // 2 - rng.randrange(5))}"] * launches

    return Dated([[order(day) for _ in range(6)] for day in range(days)])


def at_random(orders):
    skus, slots = sorted({sku for order in orders for sku in order}), list(range(LAYOUT.size)) * 2
    return dict(zip(skus, map(LAYOUT.name, random.Random(1).sample(slots, len(skus))), strict=True))


@pytest.mark.parametrize(
    ("days", "expected"),
    [
        (200, [(170, 200), (140, 170), (110, 140)]),
        (90, [(60, 90), (45, 75), (30, 60)]),
        (65, [(35, 65)]),
        (8, [(4, 8)]),
        (1, []),
    ],
)
def test_backtests_look_a_month_ahead_from_several_cut_offs_where_they_can(days, expected):
    assert [one[:2] for one in months_to_test(History.of(Dated([[["A"]]] * days)))] == expected


def test_one_mistyped_year_does_not_stretch_the_history():
    orders = Dated([[["A"]]] * 90)
    orders.dates[0] = datetime(1926, 1, 1)
    assert History.of(orders).span == 120


def test_recent_orders_weigh_more_only_if_demand_drifts():
    assert Forecast.of(History.of(Dated([[["A"], ["A", "B"]]] * 90))).half_life == math.inf
    drifting = Forecast.of(History.of(shop(90)))
    assert drifting.half_life == 30
    assert drifting.weights[-1] > 7 * drifting.weights[0]
    assert len(drifting.new_lines) == 15


def test_the_promise_holds_in_the_month_after_with_new_skus_put_away():
    orders, later = shop(90), shop(120)[540:]
    today = at_random(orders)
    proposal = slaprp.plan(orders, LAYOUT, "return", today=today, holdout=None)

    def walking(stock):
        return measure(
            later, LAYOUT, stock | put_away(later, LAYOUT, stock).placed, "return"
        ).cost.walking

    assert proposal.held_out == 0
    assert proposal.assignment.keys() == today.keys()
    assert [test.cut_off for test in proposal.backtests] == [
        date(2026, 3, 2),
        date(2026, 2, 15),
        date(2026, 1, 31),
    ]
    assert all(test.new_lines > 0.2 for test in proposal.backtests)
    share, low, high, against = proposal.expected
    assert against == "today"
    assert low < share < high
    assert 1 - walking(proposal.assignment) / walking(today) == pytest.approx(share, abs=0.1)
    assert sum(one.share for one in proposal.payoffs) == pytest.approx(share)
    assert tuple(put_away(later, LAYOUT, proposal.assignment).placed.values()) == proposal.free_bins
    assert min(aisle for aisle, _ in proposal.free_bins) == 1


def test_a_backtest_sees_nothing_of_the_orders_after_its_cut_off():
    orders, other = shop(90), shop(90)
    other[360:] = [sorted(order)[::-1][:1] + order for order in other[360:][::-1]]
    one, two = (slaprp.plan(each, LAYOUT, "return", holdout=None) for each in (orders, other))
    assert [test.forecast for test in one.backtests] == [test.forecast for test in two.backtests]


def test_threads_change_neither_the_plan_nor_the_promise():
    orders = shop(80)
    one, two = (
        slaprp.plan(orders, LAYOUT, "s_shape", today=at_random(orders), holdout=None, threads=count)
        for count in (1, 2)
    )
    assert (one.assignment, one.expected, one.steps) == (two.assignment, two.expected, two.steps)


@pytest.mark.parametrize(
    ("orders", "notice"),
    [
        (shop(20), "too short for several cut-off dates"),
        (list(shop(20)), "no dates"),
        ([["A"]], "no saving is promised"),
    ],
)
def test_a_notice_says_what_the_history_does_not_allow(orders, notice):
    proposal = slaprp.plan(orders, LAYOUT, "return", holdout=None)
    assert notice in " ".join(proposal.notices)
    assert (proposal.expected is None) == (len(orders) == 1)


def test_only_moves_that_repay_their_handling_and_their_walk_are_kept():
    # A would save 18 s in nine orders of ten, and B 12 s in one. A's move takes 60 s + 18 s.
    layout, today = Layout(1, 10, capacity=1), {"A": (1, 10), "B": (1, 8)}

    def moved(days):
        orders = ([["A"]] * 9 + [["B"]]) * 4
        proposal = slaprp.plan(
            orders, layout, today=today, rates=MOVING, payback_days=days, holdout=None
        )
        assert proposal.best_rule.moves == len(proposal.steps)
        return {
            group.steps[0].sku: one.work
            for group, one in zip(proposal.steps, proposal.payoffs, strict=True)
        }

    assert (moved(0.4), moved(1), moved(100)) == ({}, {"A": 78}, {"A": 78, "B": 72})


def test_a_second_plan_leaves_a_good_warehouse_alone():
    orders = shop(120, launches=False)
    first = slaprp.plan(orders[:540], LAYOUT, "return", holdout=0).assignment
    second = slaprp.plan(
        orders, LAYOUT, "return", today=first, rates=MOVING, payback_days=10, holdout=None
    )
    assert second.steps == ()
    assert second.expected[:3] == (0, 0, 0)
    assert "No move repays its work within 10 days." in second.verdict()


def test_a_time_to_pay_back_needs_its_rates():
    with pytest.raises(InputError, match="the minutes of a move and the orders a day"):
        slaprp.plan([["A"]], LAYOUT, today={}, rates=Rates(walking_speed=1), payback_days=9)


@settings(max_examples=15)
@given(rng=seeds)
def test_crews_may_work_at_any_speed(rng):
    case = random_warehouse(rng, "return")
    proposal = slaprp.plan(**case, policy="return", holdout=0, crews=rng.randint(1, 3))
    room = Counter({one.code: one.capacity for one in case["bins"]})
    room.subtract(case["today"].values())
    at, waiting = dict(case["today"]), [list(crew.groups) for crew in proposal.crews]
    assert sorted(n for own in waiting for n in own) == list(range(len(proposal.steps)))
    while waiting := list(filter(None, waiting)):
        steps = proposal.steps[rng.choice(waiting).pop(0)].steps
        assert all(at.get(step.sku) == step.source for step in steps)
        room.update(step.source for step in steps)
        room.subtract(step.target for step in steps)
        assert all(room[step.target] >= 0 for step in steps)
        at |= {step.sku: step.target for step in steps}
    assert at == proposal.bins


def test_a_crew_goes_to_the_nearest_group_next():
    today = {"far": (3, 9), "near": (1, 9), "middle": (2, 9)}
    orders = [["far"]] * 3 + [["near"]] * 2 + [["middle"]]
    proposal = slaprp.plan(orders, Layout(3, 9, 5, capacity=3), today=today, holdout=0, crews=1)
    assert proposal.steps[0].steps[0].sku == "far"
    assert [proposal.steps[n].steps[0].sku for n in proposal.crews[0].groups] == [
        "near",
        "middle",
        "far",
    ]


def check_any_request(rng):
    """Bins with zones, levels and sizes, SKUs in two bins, and every kind of limit and test."""
    policy = rng.choice(("optimal", "return", "s_shape"))
    case = random_warehouse(rng, policy)
    today, skus = case["today"], sorted({sku for order in case["orders"] for sku in order})
    spare = [Bin(f"c{n}", case["layout"].name(0), rng.choice(case["bins"]).zone) for n in range(14)]
    bins = [
        one._replace(level=rng.randint(1, 3), volume=rng.choice((None, 60, 90)))
        for one in case["bins"] + spare
    ]
    today |= {
        sku: [today[sku], "c0"]
        for sku in sorted(today.keys() - case["zones"].keys())[: rng.randint(0, 1)]
    }

    def order(day):
        return [
            *rng.sample(skus, rng.randint(1, min(3, len(skus)))),
            f"late{max(0, day - 58) // 3}",
        ]

    limit = rng.choice(({}, {}, {"max_moves": 30}, {"payback_days": rng.choice((3, 300))}))
    case |= {
        "bins": bins,
        "orders": Dated([[order(day)] for day in range(rng.choice((3, 60, 90)))]),
    }
    articles = {sku: Article(volume=rng.choice((1, 20))) for sku in skus if rng.random() < 0.5}
    rates = Rates(walking_speed=1, minutes_per_move=0.1, level_seconds=rng.choice(((), (3, 1, 9))))
    options = {
        "articles": articles,
        "rates": rates,
        "cart": rng.choice((None, None, 3)),
        "time_limit": 0.05,
    }
    proposal = slaprp.plan(
        **case,
        **options,
        **limit,
        policy=policy,
        holdout=rng.choice((None, None, 0, 0.2)),
        crews=2,
        threads=rng.randint(1, 2),
    )
    slaprp.check_bins(
        proposal.addresses, case["layout"], bins, case["zones"], case["fixed"], articles
    )
    stock = {(sku, at) for sku, own in today.items() for at in addresses_in(own)}
    for group in proposal.steps:
        stock -= {(step.sku, step.source) for step in group.steps}
        stock |= {(step.sku, step.target) for step in group.steps}
    assert stock == {(sku, at) for sku, own in proposal.addresses.items() for at in own}
    share = proposal.expected.share if proposal.expected else proposal.on_fitted.saving("today")
    assert not proposal.steps or sum(one.share for one in proposal.payoffs) == pytest.approx(
        share, abs=1e-6
    )
    assert proposal.verdict()


@settings(max_examples=6)
@given(rng=seeds)
def test_any_request_gives_a_valid_plan_that_its_steps_reach(rng):
    check_any_request(rng)


@pytest.mark.slow
@settings(max_examples=150)
@given(rng=seeds)
def test_many_more_requests(rng):
    check_any_request(rng)
