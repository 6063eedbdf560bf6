"""`summary.json`: the figures of the report, for programs and for `slaprp compare`."""

import hashlib
import math
from dataclasses import asdict
from typing import Any

import slaprp
from slaprp import Proposal
from slaprp.planning.comparison import PLAN, Comparison, Cost

from .inputs import Inputs
from .payback import Outlook

FORMAT_VERSION = 1


def summary(outlook: Outlook, inputs: Inputs, unit: str) -> dict[str, Any]:
    proposal, rates, expected = outlook.proposal, outlook.rates, outlook.proposal.expected
    share, low, high = expected[:3] if expected else (None, None, None)
    shares = {"share": share, "low": low, "high": high, "against": outlook.against}
    hours = {
        "today": outlook.hours_a_year(outlook.before.total),
        "plan": outlook.hours_a_year(outlook.after.total),
        "saved": outlook.hours_saved(outlook.share),
        "low": outlook.hours_saved(low),
        "high": outlook.hours_saved(high),
    }
    rule, orders = proposal.best_rule, repr(proposal.instance.orders).encode(errors="replace")
    return {
        "version": slaprp.__version__,
        "expected_saving": shares | {"measured_on": _measured_on(proposal)},
        "hours_a_year": hours,
        "money_a_year": {name: rates.money(value) for name, value in hours.items()},
        "moves": _moves(outlook),
        "an_order": {"today": _parts(outlook.before), "plan": _parts(outlook.after)},
        "best_rule": {"name": rule.name, "share": proposal.saving(rule) / 100},
        "fitted": _costs(proposal.on_fitted),
        "held_out": proposal.on_held_out and _costs(proposal.on_held_out),
        "backtests": [
            {
                "cut_off": test.cut_off and test.cut_off.isoformat(),
                "days": test.days,
                "fitted_orders": test.fitted,
                "new_lines": test.new_lines,
                "forecast": test.forecast,
                "share": test.saving(outlook.against),
                **_costs(test),
            }
            for test in proposal.backtests
        ],
        "free_bins": len(proposal.free_bins),
        "unit": unit,
        "policy": proposal.policy,
        "cart": proposal.carts and proposal.carts.capacity,
        "max_moves": proposal.max_moves,
        "payback_days": proposal.payback_days,
        "rates": asdict(rates),
        "floor": [f"{count:,} {what}" for what, count in inputs.summaries[0].counts],
        "orders": len(proposal.instance.orders),
        "orders_hash": hashlib.sha256(orders).hexdigest()[:16],
        "verdict": proposal.verdict(),
        "warnings": [*inputs.notices, *proposal.notices],
    }


def _measured_on(proposal: Proposal) -> str:
    return "held_out" if proposal.held_out else "backtests" if proposal.backtests else "fitted"


def _parts(cost: Cost) -> dict[str, float]:
    return cost._asdict() | {"total": cost.total}


def _costs(comparison: Comparison) -> dict[str, Any]:
    costs = {name: _parts(comparison.cost(name)) for name in comparison.measured}
    return {"orders": comparison.orders, "costs": costs}


def _moves(outlook: Outlook) -> dict[str, Any] | None:
    if not outlook.points:
        return None
    end = outlook.points[-1]
    return {
        "count": end.moves,
        "skus": outlook.proposal.candidates[PLAN].moves,
        "hours": end.hours_of_work,
        "money": outlook.rates.money(end.hours_of_work),
        "days_to_pay_back": None if end.days_to_pay_back == math.inf else end.days_to_pay_back,
    }
