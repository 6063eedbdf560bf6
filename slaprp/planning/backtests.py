"""Backtests: plan as of an earlier date, and measure that plan on the month after.

They give the saving that a plan may promise. See `docs/forecast.md`.
"""

import math
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from slaprp.planning.budget import Budget
from slaprp.planning.candidates import Candidates
from slaprp.planning.carts.walking import BatchedWalking
from slaprp.planning.comparison import PLAN, Backtest
from slaprp.planning.forecast import horizon
from slaprp.planning.history import History
from slaprp.planning.measuring import Meter
from slaprp.planning.promise import USUALLY_DELIVERED
from slaprp.planning.rates import MONTH
from slaprp.planning.request import Request

CUT_OFFS = 3
MIN_SPACING = 7  # days between two cut-offs; closer ones would test nearly the same orders
TRIAL_SHARE = 0.2  # of the fitted orders, on which a trial for overfitting measures
MIN_TRIAL_ORDERS = 20  # fewer tell nothing
STANDARD_ERRORS = 2  # by which the search must lose; fewer would reject more good plans by chance
PROOF_SECONDS = 0.2  # for the tours of each candidate


class Period(NamedTuple):
    """A backtest fits the orders before `first`, and measures those from there up to `end`."""

    first: int
    end: int
    days: float | None = None


def months_to_test(history: History) -> list[Period]:
    """The latest month, and earlier ones as far as a month or more of orders precedes each."""
    days, span = horizon(history), history.span
    spacing = min(MONTH, (span - 2 * days) / (CUT_OFFS - 1))
    count = CUT_OFFS if spacing >= MIN_SPACING and history.is_timed else 1
    if not history.is_timed:
        days = span / 3
    cut_offs = [span - days - math.floor(spacing) * n for n in range(count)]
    ranges = dict.fromkeys(
        (history.orders_before(day), history.orders_before(day + days)) for day in cut_offs
    )
    return [
        Period(first, end, days if history.is_timed else None)
        for first, end in ranges
        if 0 < first < end
    ]


def trial_period(fitted: int) -> list[Period]:
    """The last of the fitted orders, if they are enough to show that a search overfits."""
    count = round(TRIAL_SHARE * fitted)
    return [Period(fitted - count, fitted)] * (count >= MIN_TRIAL_ORDERS)


def backtest(request: Request, period: Period, budget: Budget) -> Backtest | None:
    """A SKU is unknown until its first order, even if it is in stock today. It is then put away in
    the best free bin of each candidate. After Ctrl-C there is no result."""
    warehouse, history, (first, end, days) = request.warehouse, request.history, period
    if budget.clock.interrupted:
        return None
    known, seconds = history.skus_before(first), budget.clock.limit
    unknown = set(history.names[known:]) - warehouse.fixed.keys() - warehouse.copies.of.keys()
    stocked = (sku for sku in warehouse.copies.stock if sku not in unknown)
    skus = list(dict.fromkeys(chain(stocked, history.names[:known], warehouse.fixed)))
    candidates = Candidates(request, first, skus, budget, expects_others=True)
    baselines = candidates.baselines
    # On so short a clock, making the rules' assignments could leave the search no time.
    budget.clock.limit = budget.clock.seconds + seconds
    target, work_list = candidates.find_target(budget, USUALLY_DELIVERED), None
    if budget.clock.interrupted:
        return None
    placements = {PLAN: target} | baselines
    if request.limits_moves:
        work_list, placements = candidates.steps_to(target, USUALLY_DELIVERED)
    forecast = candidates.forecast_share(placements[PLAN], work_list)

    later, router = history.part(first, end), candidates.fitting.router
    meter, measured, batched = Meter(warehouse, router, later), {}, None
    if request.waves:
        batched = BatchedWalking(
            request.waves.part(first, end), router, budget, request.waves.lines
        )
    new = [sku for sku in later.names[known:] if sku in unknown]
    for name, placement in placements.items():
        if budget.clock.interrupted:
            return None
        budget.report()
        complete = candidates.with_later_skus(placement, new)
        measured[name] = meter.measure(complete, 0 if batched else PROOF_SECONDS)
        if batched:
            measured[name] = batched.instead_of(
                measured[name], warehouse.location_indices(complete)
            )
    if budget.clock.interrupted:
        return None
    return Backtest(
        *(len(later), measured, first, later.dates[0] if later.dates else None, days),
        new_lines=float((later.skus >= known).mean()),
        best_rule=candidates.fitting.best_rule,
        forecast=forecast,
        cut_short=candidates.search.was_cut_short,
    )


def overfits(test: Backtest) -> bool:
    """Whether the search lost to the best turnover rule by more than chance explains. A search that
    was cut short says nothing about a whole one."""
    losses = test.measured[PLAN].totals - test.measured[test.best_rule].totals
    margin = STANDARD_ERRORS * losses.std() / math.sqrt(len(losses)) + 1e-9
    is_telling = test.orders >= MIN_TRIAL_ORDERS and len(losses) > 1 and not test.cut_short
    return is_telling and bool(losses.mean() > margin)


def following_the_rule(test: Backtest) -> Backtest:
    """The backtest as it would have been if the plan had followed the best turnover rule."""
    return replace(test, measured={**test.measured, PLAN: test.measured[test.best_rule]})
