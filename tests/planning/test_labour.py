"""Levels, refills and sizes: costs against a plain calculation, and plans against enumeration."""

import math
import pickle
from collections import Counter
from itertools import permutations

import pytest
from hypothesis import assume, given, settings

import slaprp
from slaprp import Article, Bin, InputError, Instance, Layout, PlanError, Rates
from slaprp.planning.measuring import measure, put_away
from tests import oracle
from tests.strategies import seeds

LEVELS = Rates(walking_speed=1, level_seconds=[5, 2, 1, 3, 12])


def units_held(article, one):
    pairs = (one.volume, article.volume), (one.max_weight, article.weight)
    rooms = [room / one.capacity // size for room, size in pairs if room and size]
    return min(rooms, default=math.inf)


def seconds(case, policy, codes):
    """The labour of an assignment, line by line."""
    layout, rates, bins = case["layout"], case["rates"], {one.code: one for one in case["bins"]}
    located = {sku: bins[code].location for sku, code in codes.items()}

    def walking(orders, routing):
        instance = Instance(layout, orders, skus=located)
        return slaprp.evaluate(instance, located, routing) / rates.walking_speed

    total = walking(case["orders"], policy)
    sold = sum(map(Counter, case["orders"]), Counter())
    for sku, units in sold.items():
        one = bins[codes[sku]]
        pick = rates.level_seconds[one.level]
        refill = walking([[sku]], "optimal") + pick + 60 * rates.minutes_per_refill
        total += pick * sum(sku in order for order in case["orders"])
        total += refill * units / max(1, units_held(case["articles"][sku], one))
    return total


def random_case(rng):
    layout = Layout(rng.randint(1, 3), 2, rng.choice((1, 2.7)), rng.choice((1, 0.35)), capacity=9)
    sizes = (None, 4, 9, 30)
    bins = [
        Bin(
            f"b{n}",
            layout.name(rng.randrange(layout.size)),
            None,
            rng.choice((1, 1, 1, 2)),
            rng.randint(1, 3),
            rng.choice(sizes),
            rng.choice(sizes),
        )
        for n in range(rng.randint(3, 5))
    ]
    slots = [one.code for one in bins for _ in range(one.capacity)]
    skus = "ABCD"[: rng.randint(2, min(4, len(slots)))]
    orders = [
        {sku: rng.randint(1, 5) for sku in rng.sample(skus, rng.randint(1, 2))} for _ in range(6)
    ]
    today = dict(zip(skus, rng.sample(slots, len(skus)), strict=True))
    return {
        "orders": orders + orders[:2],
        "layout": layout,
        "bins": bins,
        "articles": {
            sku: Article("", rng.choice((None, 1, 5)), rng.choice((None, 2))) for sku in skus
        },
        "rates": Rates(
            walking_speed=rng.choice((1, 0.7)),
            level_seconds={1: 4, 2: 0.5, 3: 11},
            minutes_per_refill=rng.choice((0, 0.3)),
        ),
        "today": today,
        "fixed": {sku: code for sku, code in today.items() if rng.random() < 0.15},
    }


def valid_assignments(case):
    slots = [one for one in case["bins"] for _ in range(one.capacity)]
    for chosen in permutations(slots, len(case["today"])):
        pairs = list(zip(case["today"], chosen, strict=True))
        codes = {sku: one.code for sku, one in pairs}
        fits = all(units_held(case["articles"][sku], one) >= 1 for sku, one in pairs)
        if fits and case["fixed"].items() <= codes.items():
            yield tuple(codes.items())


def check_against_enumeration(rng):
    case, policy = random_case(rng), rng.choice(oracle.POLICIES)
    if not (valid := set(valid_assignments(case))):
        with pytest.raises(InputError, match=r"fit|takes"):
            slaprp.plan(**case, policy=policy, holdout=0)
        return
    proposal = slaprp.plan(**case, policy=policy, holdout=0)
    for name, candidate in proposal.candidates.items():
        measured = proposal.on_fitted.cost(name).total / case["rates"].walking_speed
        assert measured == pytest.approx(seconds(case, policy, candidate.bins))
        assert name == "today" or tuple((s, candidate.bins[s]) for s in case["today"]) in valid
    assert sum(one.share for one in proposal.payoffs) == pytest.approx(
        proposal.on_fitted.saving("today")
    )
    assume(tuple(case["today"].items()) in valid)
    without_steps = slaprp.plan(**case | {"today": None}, policy=policy, holdout=0)
    assume(len(without_steps.bins) == len(case["today"]))  # no SKU is in stock alone
    least = min(seconds(case, policy, dict(codes)) for codes in valid)
    assert seconds(case, policy, without_steps.bins) == pytest.approx(least)


@settings(max_examples=8)
@given(rng=seeds)
def test_every_candidate_fits_and_is_truly_costed_and_the_plan_is_the_cheapest(rng):
    check_against_enumeration(rng)


@pytest.mark.slow
@settings(max_examples=200)
@given(rng=seeds)
def test_many_more_warehouses_against_enumeration(rng):
    check_against_enumeration(rng)


RACK = [Bin("top", (1, 1), level=5), Bin("waist", (1, 1), level=3), Bin("far", (1, 9), level=3)]


@pytest.mark.parametrize(
    "options", [{}, {"holdout": None}, {"max_moves": 1}, {"cart": 2}, {"cart": 2, "holdout": None}]
)
def test_a_fast_mover_stays_off_the_ladder_in_the_plan_and_the_rules(options):
    options = {"holdout": 0, "today": {"A": "far"}, "time_limit": 0.05} | options
    proposal = slaprp.plan([["A"]] * 6, Layout(1, 9), bins=RACK, rates=LEVELS, **options)
    assert proposal.bins == proposal.best_rule.bins == {"A": "waist"}
    assert proposal.on_fitted.cost("plan").picking == 6
    assert "less time than today's" in proposal.verdict()[0]


def test_a_bulky_sku_walks_further_to_be_refilled_less_often():
    bins = [Bin("small", (1, 1), volume=10), Bin("large", (1, 2), volume=100)]
    options = {"bins": bins, "articles": {"A": Article(volume=5)}, "holdout": 0}
    orders, rates = [{"A": 10}] * 4, Rates(walking_speed=1)
    assert slaprp.plan(orders, Layout(1, 2), **options).bins == {"A": "small"}
    proposal = slaprp.plan(orders, Layout(1, 2), rates=rates, **options)
    assert proposal.bins == proposal.best_rule.bins == {"A": "large"}
    assert proposal.on_fitted.cost("plan") == (16, 0, 8)  # two refills, each a walk of 4


def test_a_line_costs_the_level_of_the_bin_that_serves_it():
    def picking(*codes):
        return measure([["A"]], Layout(1, 9), {"A": codes}, bins=RACK, rates=LEVELS).cost.picking

    assert (picking("top", "far"), picking("top", "waist"), picking("waist", "top")) == (12, 1, 1)


def test_a_new_sku_takes_the_quickest_bin_that_it_fits():
    bins = [RACK[0], RACK[1]._replace(max_weight=5), RACK[2]]
    options = {"bins": bins, "rates": LEVELS, "articles": {"anvil": Article(weight=50)}}
    placed, _ = put_away([["anvil"], ["pin"], ["nut"]], Layout(1, 9), {}, **options)
    assert placed == {"anvil": "top", "pin": "waist", "nut": "far"}


def test_what_does_not_fit_is_named():
    bins, layout = [Bin("S", (1, 1), volume=1), Bin("L", (1, 1), volume=9)], Layout(1, 1)
    articles = {"A": Article(volume=2), "B": Article(volume=3), "C": Article(volume=10)}
    with pytest.raises(PlanError, match="'A' has a volume of 2, but bin 'S' takes 1"):
        slaprp.check_bins({"A": "S"}, layout, bins, articles=articles)
    with pytest.raises(InputError, match=r"'C' fits no bin: .* 10, against 9 at most"):
        slaprp.plan([["C"]], layout, bins=bins, articles=articles)
    with pytest.raises(InputError, match=r"largest or strongest bins, .* room for 1: 'A', 'B'"):
        slaprp.plan([["A", "B"]], layout, bins=bins, articles=articles)


@pytest.mark.parametrize(
    ("levels", "given_seconds", "expected"),
    [
        ([5, 3], [5, 2, 1, 3, 12], [12, 1]),
        (["0", "02"], [5, 2, 1], [5, 1]),
        (["30", "10", "20"], [5, 2, 1], [1, 5, 2]),
        (["c", "A"], [5, 2, 1, 3], [1, 5]),
        (["L10", "L9"], [5, 2], [2, 5]),
        (["Top", "floor"], {"floor": 5, "top": 12}, [12, 5]),
        (["top", "floor"], [5, 12], "which is the lowest"),
        ([1, 2, 4], [5, 12], "given for 2 levels"),
        ([1, None], [5], "bin 'b1' has none"),
        ([1, 2], {1: 5}, "no seconds"),
    ],
)
def test_levels_get_their_seconds_or_a_question(levels, given_seconds, expected):
    bins = [Bin(f"b{n}", (1, 1), level=level) for n, level in enumerate(levels)]
    rates = Rates(walking_speed=1, level_seconds=given_seconds)
    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            rates.seconds_by_level(bins)
    else:
        assert list(map(rates.seconds_by_level(bins).get, levels)) == expected


def test_a_bin_is_still_a_tuple_of_four():
    one = Bin("A", (1, 2), level=3, volume=8.0)
    assert tuple(one) == ("A", (1, 2), None, 1)
    for copy in (one._replace(zone="cold"), pickle.loads(pickle.dumps(one))):
        assert (copy.code, copy.level, copy.volume, copy.max_weight) == ("A", 3, 8.0, None)
