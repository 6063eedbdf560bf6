"""A proposal's outcome in plain sentences."""

from typing import TYPE_CHECKING

from slaprp.errors import counted
from slaprp.planning.comparison import PLAN, RANDOM, TODAY

if TYPE_CHECKING:
    from slaprp.planning.proposal import Candidate, Proposal

TIE = 1e-9  # percent


def verdict(proposal: "Proposal") -> list[str]:
    rule, today = proposal.best_rule, proposal.candidates.get(TODAY)
    is_limited = proposal.max_moves is not None or proposal.payback_days is not None
    alternatives = [(today, "today's assignment")] if today else []
    if not proposal.fallback:
        limit = " with the same limit on the moves" * is_limited
        alternatives.append((rule, f"the best rule ({rule.name}){limit}"))
    elif not today:  # the plan is a rule's, and comparing rules would give a second verdict
        alternatives.append((proposal.candidates[RANDOM], "random storage"))
    compared = ", and ".join(f"{_compared(proposal, one)} {name}" for one, name in alternatives)
    verb = "takes" if proposal.counts_handling else "walks"
    sentences = [f"{_evidence(proposal)}, the plan {verb} {compared}."]
    sentences += _on_batching(proposal, today or rule)
    on_rule, on_today = proposal.saving(rule), proposal.saving(today) if today else 0.0
    if proposal.payback_days is not None and not any(
        g.moves and not g.required for g in proposal.steps
    ):
        sentences.append(f"No move repays its work within {proposal.payback_days:g} days.")
    elif on_today < -TIE and (proposal.fallback or on_today <= on_rule):
        sentences.append("Today's assignment wins: these orders give no reason to move.")
    elif proposal.fallback:
        sentences.append(
            "A rule wins: in a trial on the fitted orders a search did worse, so the plan is "
            f"that of {proposal.fallback}."
        )
    elif on_rule < -TIE:
        moving = ""
        if rule.moves is not None and not is_limited:
            moving = f", though it moves {counted(rule.moves, 'SKU')}"
        sentences.append(f"The rule wins: {rule.name} is better than this plan{moving}.")
    if not (proposal.held_out or proposal.backtests):
        sentences.append("No order was held out, so expect a smaller saving on future ones.")
    return sentences


def _evidence(proposal: "Proposal") -> str:
    if proposal.held_out or not proposal.backtests:
        noun = "held-out order" if proposal.held_out else "fitted order"
        return f"On the {counted(proposal.evidence[0].orders, noun)}"
    count, days = len(proposal.backtests), proposal.backtests[0].days
    ahead = (
        counted(round(days), "day")
        if days and days >= 1
        else counted(proposal.backtests[0].orders, "order")
    )
    tests = f"each of {count} backtests" if count > 1 else "a backtest"
    return f"On the {ahead} after the cut-off of {tests}"


def _on_batching(proposal: "Proposal", before: "Candidate") -> list[str]:
    """Sentences that separate the walking saved by batching from that saved by storage."""
    if not (carts := proposal.carts):
        return []
    waves = f"waves of {counted(carts.wave, 'order')}" if carts.wave else "each day"
    sentences = [f"All are batched alike, in carts of {carts.capacity:g} and within {waves}."]
    if alone := carts.alone[before.name]:
        stored = "today's assignment" if before.name == TODAY else before.name
        batching, both = (1 - one.walking / alone for one in (before, proposal.candidates[PLAN]))
        orders = "" if proposal.held_out else " of the fitted orders' walking"
        sentences.append(
            f"Against one order a tour with {stored}, batching alone saves {batching:.1%}, "
            f"and batching with the plan's storage {both:.1%}{orders}."
        )
    return sentences


def _compared(proposal: "Proposal", other: "Candidate") -> str:
    saving = proposal.saving(other)
    if abs(saving) <= TIE:
        return "as long as" if proposal.counts_handling else "as far as"
    size = f"{abs(saving):.1f}%" if abs(saving) >= 0.05 else "under 0.1%"
    return f"{size} {'less' if saving > 0 else 'more'}{' time' * proposal.counts_handling} than"
