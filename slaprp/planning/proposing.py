"""From a checked request to its proposal: the search and its tests, the steps, and the figures."""

import math
from dataclasses import replace
from functools import partial
from itertools import chain

from slaprp.instance import Instance
from slaprp.planning import backtests, promise
from slaprp.planning.addresses import Addresses, addresses_of, crew_steps, free_addresses
from slaprp.planning.budget import Budget
from slaprp.planning.candidates import Candidates
from slaprp.planning.comparison import PLAN, TODAY, Backtest, ExpectedSaving
from slaprp.planning.crews import divide
from slaprp.planning.effort import backtest_budget
from slaprp.planning.figures import Costs, Figures, candidate, payoffs, relocations
from slaprp.planning.notices import notices
from slaprp.planning.proposal import Carts, Proposal
from slaprp.planning.request import Request
from slaprp.planning.side_work import SideWork, Task, results
from slaprp.planning.warehouse import Placement
from slaprp.planning.work_list import WorkList

BACKTEST_SHARE, TRIAL_SHARE = 1 / 3, 0.2  # of the search's work, for each backtest and for a trial


class Proposing:
    """One call of `plan`."""

    def __init__(self, request: Request, budget: Budget, side: SideWork) -> None:
        self._request, self._budget, self._side = request, budget, side
        self._tests, self._time_share = self._start_tests()
        warehouse, homes = request.warehouse, request.homes or {}
        skus = list(dict.fromkeys(chain(homes, request.history.names, warehouse.fixed)))
        self._candidates = Candidates(request, request.fitted, skus, budget, not request.holds_out)
        self._figures = Figures(request, self._candidates, side, budget)
        self._current = warehouse.copies.stock if warehouse.bins else warehouse.locations(homes)

    def propose(
        self, instance: Instance, crews: int | None, cart: float | None, wave: int | None
    ) -> Proposal:
        request, candidates, clock = self._request, self._candidates, self._budget.clock
        warehouse, fitting, current = request.warehouse, candidates.fitting, self._current
        target, tests = self._search()
        # A limit on the moves leaves little room to overfit.
        follows_rule = bool(tests) and not request.limits_moves and backtests.overfits(tests[0])
        if follows_rule:
            target = fitting.by_rule[fitting.best_rule]
            tests = list(map(backtests.following_the_rule, tests))
        tests = tests if request.is_backtested else []
        placements, work_list, steps = {PLAN: target} | candidates.baselines, None, None
        if request.homes is not None:
            delivered = promise.share_delivered(tests)
            work_list, placements = candidates.steps_to(target, delivered, follows_rule)
        seconds, was_interrupted = clock.seconds, clock.interrupted

        self._figures.start_measuring(placements)
        addresses = {name: self._addresses(placement) for name, placement in placements.items()}
        if work_list:
            of_groups = self._figures.of_groups(work_list)
            steps = crew_steps(work_list, current, of_groups, fitting.reserved)
            addresses[PLAN] = steps.addresses
        warehouse.check_plan(addresses[PLAN])
        costs, today = self._figures.costs(list(placements)), current if work_list else None
        compared = (costs.held_out or costs.fitted).measured
        newcomers = 0 if request.holds_out else len(fitting.reserved or fitting.forecast.new_lines)
        proposal = Proposal(
            instance,
            request.policy,
            held_out=len(request.history) - request.fitted,
            candidates={
                name: candidate(name, warehouse, one, costs, today)
                for name, one in addresses.items()
            },
            moves=relocations(instance.turnover, warehouse.copies, addresses[PLAN], current),
            seconds=seconds,
            interrupted=was_interrupted,
            fallback=fitting.best_rule if follows_rule else None,
            notices=(),
            steps=self._figures.groups(steps, costs) if steps else (),
            max_moves=request.max_moves,
            held_out_lengths={name: compared[name].lengths for name in compared if costs.held_out},
            unproved=costs.unproved,
            cut_short=candidates.search.was_cut_short and not was_interrupted,
            rates=warehouse.rates,
            on_fitted=costs.fitted,
            on_held_out=costs.held_out,
            backtests=tuple(tests),
            expected=self._expected(costs, tests, placements[PLAN], work_list),
            payback_days=request.payback_days,
            free_bins=tuple(free_addresses(warehouse, addresses[PLAN], newcomers)),
        )
        if cart is not None:
            tours = {name: compared[name].tours for name in compared}
            waves = len(compared[PLAN].lengths)
            proposal = replace(proposal, carts=Carts(cart, wave, waves, tours, costs.alone))
        if steps:
            proposal = replace(proposal, payoffs=payoffs(proposal, steps))
        if crews:
            work = [payoff.work for payoff in proposal.payoffs]
            proposal = replace(
                proposal, crews=divide(proposal.steps, work, warehouse, current, crews)
            )
        return replace(proposal, notices=tuple(notices(proposal, request, fitting, costs.tours)))

    def _start_tests(self) -> tuple[list[Task[Backtest | None]], float]:
        """The backtests, and the share of the time that they leave to the search. With a hold-out,
        one backtest within the fitted orders is a trial for overfitting."""
        request, budget, periods, share = self._request, self._budget, [], BACKTEST_SHARE
        if request.is_backtested:
            periods = backtests.months_to_test(request.history.part(0, request.fitted))
        elif request.holds_out and not request.limits_moves:
            request, share = request._replace(homes=None), TRIAL_SHARE
            periods = backtests.trial_period(request.fitted)
        # One thread must divide a time limit between the search and the backtests.
        is_divided = budget.threads == 1 and budget.time_limit < math.inf
        time_share = 1 / (1 + share * len(periods)) if is_divided else 1.0
        own = backtest_budget(budget, share, time_share)
        calls = (partial(backtests.backtest, request, one) for one in periods)
        return [self._side.start(call, own) for call in calls], time_share

    def _search(self) -> tuple[Placement, list[Backtest]]:
        """The search's assignment, and the backtests that finished."""
        request, candidates, preparing = self._request, self._candidates, []
        if not request.limits_moves:
            if TODAY in candidates.baselines and not request.waves:
                preparing.append(self._side.start(lambda _: candidates.changeover.prepare()))
            self._figures.start_measuring(candidates.baselines)
        with self._budget.clock.shortened(self._time_share):
            target = candidates.find_target(self._budget, promise.USUALLY_DELIVERED)
        results(preparing)
        return target, [test for test in results(self._tests) if test]

    def _addresses(self, placement: Placement) -> Addresses:
        warehouse, homes = self._request.warehouse, self._request.homes or {}
        real = warehouse.copies.matched(self._candidates.fitting.without_reserved(placement), homes)
        return addresses_of(warehouse, real, self._current, homes)

    def _expected(
        self, costs: Costs, tests: list[Backtest], plan: Placement, work_list: WorkList | None
    ) -> ExpectedSaving | None:
        request, against = self._request, self._request.against
        if costs.held_out:
            return promise.of_held_out(costs.held_out, against)
        if not tests:
            return None
        if work_list and not work_list.steps and not costs.fitted.saving(TODAY):
            return ExpectedSaving(0.0, 0.0, 0.0, against)
        forecast = self._candidates.forecast_share(plan, work_list)
        if request.payback_days is not None:
            return promise.of_paying_moves(tests, forecast)
        return promise.of_backtests(tests, forecast, request.fitted, against)
