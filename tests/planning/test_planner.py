import random
import statistics

import pytest
from hypothesis import given, settings

import slaprp
from slaprp import InputError, Instance, Layout
from tests import oracle
from tests.strategies import random_instance, seeds


def measured(orders, layout, assignment, policy):
    return slaprp.evaluate(Instance(layout, orders, skus=assignment), assignment, policy)


@settings(max_examples=15)
@given(rng=seeds)
def test_every_candidate_is_valid_and_truly_measured_and_the_plan_keeps_its_limits(rng):
    check_random_proposal(rng)


@pytest.mark.slow
@settings(max_examples=100)
@given(rng=seeds)
def test_the_candidates_of_many_more_instances(rng):
    check_random_proposal(rng)


def check_random_proposal(rng):
    policy = rng.choice(oracle.POLICIES)
    instance = random_instance(rng, policy, 12, 7, most_orders=7, matrix=False)
    layout, fixed, orders = instance.layout, instance.fixed, instance.orders
    today = slaprp.solve(instance, policy, "random", seed=rng.randrange(99)).assignment
    today = {sku: at for sku, at in today.items() if rng.random() < 0.8}
    max_moves, holdout = rng.choice((None, 0, 1, 3)), rng.choice((0, 0.4))
    proposal = slaprp.plan(
        orders, layout, policy, today=today, fixed=fixed, max_moves=max_moves, holdout=holdout
    )

    count = len(orders) - proposal.held_out
    for candidate in proposal.candidates.values():
        assert candidate.fitted == pytest.approx(
            measured(orders[:count], layout, candidate.assignment, policy)
        )
        assert candidate.fitted + (candidate.held_out or 0) == pytest.approx(
            measured(orders, layout, candidate.assignment, policy)
        )
    plan = proposal.assignment
    assert fixed.items() <= plan.items()
    assert today | {move.sku: move.target for move in proposal.moves} == plan
    assert sum(plan[sku] != today[sku] for sku in today) == proposal.candidates["plan"].moves
    assert max_moves is None or proposal.candidates["plan"].moves <= max_moves
    if max_moves is None and not holdout:
        optimum = slaprp.solve(instance, policy, "regions").objective
        assert proposal.candidates["plan"].fitted == pytest.approx(optimum)


@pytest.mark.parametrize("max_moves", [None, 4])
def test_what_the_held_out_orders_ask_for_has_no_effect_on_the_plan(max_moves):
    rng, layout = random.Random(0), Layout(3, 4)
    past = [rng.sample("ABCDEFGHIJ", 3) for _ in range(8)]
    today = {sku: layout.name(n) for n, sku in enumerate("JIHGFEDCBAX")}
    one, other = (
        slaprp.plan(past + latest, layout, "return", today=today, max_moves=max_moves)
        for latest in ([["X", "Y"], ["Z", "X", "A"]], [["Z", "B"], ["Z", "Y"]])
    )
    assert one.held_out == 2
    assert one.assignment == other.assignment


def test_it_says_when_a_rule_or_today_wins():
    today = {"A": (1, 3), "B": (1, 2), "C": (1, 1)}
    layout, orders = Layout(1, 3, capacity=1), [["A"]] * 4
    # B and C are in most orders, but always together, so the plan has A in front of them.
    mixed = [["B", "C"]] * 5 + [["A"]] * 4 + [["B"]]
    assert slaprp.plan(mixed, layout, today=today, holdout=0.1).verdict()[-1] == (
        "The rule wins: nearest is better than this plan, though it moves 2 SKUs."
    )
    assert (
        "Today's assignment wins" in slaprp.plan([*orders, ["C"]], layout, today=today).verdict()[1]
    )


def test_moves_that_fixed_skus_force_count_against_the_limit():
    options = {"today": {"A": (1, 1), "B": (1, 2)}, "fixed": {"B": (1, 1)}}
    with pytest.raises(InputError, match="alone need 2 moves"):
        slaprp.plan([["A"]], Layout(1, 3, capacity=1), max_moves=1, **options)
    proposal = slaprp.plan([["A"]], Layout(1, 3, capacity=1), max_moves=2, **options)
    assert proposal.assignment == {"A": (1, 2), "B": (1, 1)}


@pytest.mark.parametrize(
    ("options", "message"),
    [({"holdout": 1}, "holdout"), ({"max_moves": 3}, "today's"), ({"threads": -1}, "threads")],
)
def test_bad_settings_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        slaprp.plan([["A"]], Layout(1, 3), **options)


@pytest.mark.slow
def test_on_real_held_out_orders_it_beats_the_best_rule(retail, groceries, monkeypatch):
    monkeypatch.setattr("slaprp.planning.effort.EFFORT_PER_SECOND", 3e6)
    for file, layout in ((retail, Layout(30, 40, 3)), (groceries, Layout(9, 10, 3))):
        proposal = slaprp.plan(slaprp.read_orders(file), layout, "return")
        assert proposal.saving(proposal.best_rule) > 1


def test_it_keeps_to_the_rule_where_a_trial_shows_that_a_search_misleads():
    # Each popular SKU comes with a rare one at first, and later with the other popular ones.
    hot = [f"hot{n}" for n in range(4)]
    past = [
        [sku, *(f"{sku}-{k}" for k in range(3) if k != n % 3)] for sku in hot for n in range(24)
    ]
    proposal = slaprp.plan(past + [hot] * 54, Layout(4, 4, 5, capacity=1), "return")
    assert "A rule wins: in a trial" in proposal.verdict()[1]
    assert proposal.assignment == proposal.candidates[proposal.fallback].assignment


def test_without_a_holdout_a_rule_keeps_equally_popular_skus_of_one_order_together():
    proposal = slaprp.plan([["A", "C"], ["B", "D"]], Layout(1, 2), "return", holdout=0)
    assert proposal.best_rule.walking == proposal.candidates["plan"].walking


def test_the_rules_get_as_many_moves_as_the_plan_and_make_their_best_ones():
    today = {sku: (1, bay) for bay, sku in enumerate("FEDCBA", 1)}
    orders = [[sku] for count, sku in enumerate("FEDCBA", 1) for _ in range(count)]
    proposal = slaprp.plan(orders, Layout(1, 6, capacity=1), today=today, max_moves=3, holdout=0)
    assert proposal.best_rule.assignment == today | {"A": (1, 1), "F": (1, 6)}
    assert "best rule (nearest) with the same limit on the moves" in proposal.verdict()[0]


def test_the_interval_is_that_of_the_paired_held_out_orders():
    # Each held-out order walks 4 today, and then 2 or 4. Student's t for 3 degrees is 3.182.
    today, layout = {"A": (1, 2), "B": (1, 2)}, Layout(1, 2)
    orders = [["A"]] * 4 + [["A"], ["B"]] * 2
    proposal = slaprp.plan(orders, layout, today=today, holdout=0.5)
    margin = 3.182446 * statistics.stdev([50, 0, 50, 0]) / 2
    assert proposal.interval(proposal.candidates["today"]) == pytest.approx(
        (25 - margin, 25 + margin)
    )
    assert proposal.curve == ((0, 0, 0), (1, 8, 4))
    assert slaprp.plan(orders, layout, holdout=0).interval(proposal.best_rule) is None
