"""A test for overfitting: search on the earlier fitted orders, and measure on the later ones."""

import math

from slaprp.planning.fitting import Budget, Fitting
from slaprp.planning.warehouse import Placement

VALIDATION_SHARE = 0.2  # of the fitted orders that measure, and of the budget
MIN_VALIDATION_ORDERS = 20  # fewer tell nothing
STANDARD_ERRORS = 2  # by which the search must lose; fewer would reject more good plans by chance


def fit_first_orders(fitting: Fitting, count: int, budget: Budget) -> tuple[Fitting, Placement]:
    """A fitting of the first `count` orders alone, and the assignment that its search finds."""
    orders, policy = fitting.orders[:count], fitting.router.policy
    earlier = Fitting(fitting.warehouse, orders, policy, fitting.skus, {})
    with budget.share(VALIDATION_SHARE) as part:
        return earlier, earlier.by_search(part)


def overfits(fitting: Fitting, budget: Budget) -> bool:
    """Whether the search loses to the best turnover rule by more than chance explains."""
    count = round(VALIDATION_SHARE * len(fitting.orders))
    if count < MIN_VALIDATION_ORDERS:
        return False
    earlier, searched = fit_first_orders(fitting, len(fitting.orders) - count, budget)
    later, by_rule = fitting.orders[-count:], earlier.by_rule[earlier.best_rule]
    losses = earlier.lengths(searched, later) - earlier.lengths(by_rule, later)
    margin = STANDARD_ERRORS * losses.std() / math.sqrt(count) + 1e-9
    return bool(losses.mean() > margin) and not budget.clock.interrupted
