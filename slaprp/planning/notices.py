"""What a reader of a proposal should know beside its figures."""

from collections.abc import Iterator

from slaprp.errors import counted
from slaprp.planning.fitting import Fitting
from slaprp.planning.proposal import Proposal
from slaprp.planning.rates import MONTH
from slaprp.planning.request import Request
from slaprp.routing.walks import unproved_notice

UNEVEN_CREWS = 1.5  # times the mean work of a crew


def notices(proposal: Proposal, request: Request, fitting: Fitting, tours: int) -> Iterator[str]:
    if proposal.interrupted:
        yield "The search was interrupted, so this is its best plan so far."
    elif proposal.cut_short:
        yield (
            "The search was cut short by its time limit or a busy machine. With more time the plan "
            "may be better, and may compare otherwise with the rules."
        )
    if request.holdout and not proposal.held_out:
        yield "There are too few orders to hold any out."
    if request.holdout is None:
        yield from _on_backtests(proposal)
    yield from _on_skus(request, fitting)
    if request.history.unclear_lines:
        yield (
            f"Order lines whose quantity is no plain number ({request.history.unclear_lines:,}) "
            "count as one unit each for the refills."
        )
    steps = [sum(len(proposal.steps[n].steps) for n in crew.groups) for crew in proposal.crews]
    if steps and max(steps) > UNEVEN_CREWS * sum(steps) / len(steps) + 4:
        yield (
            f"The crews have from {min(steps):,} to {counted(max(steps), 'step')}, because many "
            "groups depend on each other. More free bins or fewer moves would even them out."
        )
    if proposal.unproved:
        yield unproved_notice(proposal.unproved, tours)


def _on_backtests(proposal: Proposal) -> Iterator[str]:
    tests = proposal.backtests
    if not tests:
        cause = (
            "The backtests did not finish"
            if proposal.interrupted
            else "There are too few orders for a backtest"
        )
        yield f"{cause}, so no saving is promised."
    elif tests[0].days is None:
        yield (
            "The orders have no dates, so the backtest measures the last third of them, from one "
            "cut-off. Its interval allows for chance, and not for a change in demand."
        )
    elif len(tests) == 1:
        short = f", and it looks less than {MONTH} days ahead" * (tests[0].days < MONTH)
        yield (
            f"The history is too short for several cut-off dates. There is one backtest{short}. "
            "Its interval allows for chance, and not for a change in demand. Three months of "
            "orders give several."
        )
    if any(test.cut_short for test in tests) and not proposal.interrupted:
        yield "A backtest was cut short by the clock, so the expected saving is less certain."


def _on_skus(request: Request, fitting: Fitting) -> Iterator[str]:
    warehouse, homes, names = request.warehouse, fitting.homes, request.history.names
    if unseen := set(names[len(fitting.history.names) :]) - warehouse.fixed.keys():
        yield f"SKUs seen only in held-out orders ({len(unseen):,}) count as never ordered."
    if request.homes is not None and (
        new := [s for s in dict.fromkeys([*names, *warehouse.fixed]) if s not in homes]
    ):
        yield (
            f"SKUs that today's assignment lacks ({_counted_example(new)}) are measured "
            "in its best free slots, and placing them does not count as a move."
        )
    if misplaced := [
        warehouse.copies.sku(s) for s, at in homes.items() if not warehouse.fits(s, at)
    ]:
        too_large = ", too large or heavy for their bin" * warehouse.types.has_sizes
        yield (
            f"SKUs that are in a blocked bin{too_large} or outside their zones today "
            f"({_counted_example(misplaced)}) are moved first, whatever that saves."
        )
    if warehouse.types.has_sizes:
        if unsized := [sku for sku in names if not any(warehouse.types.size_of(sku))]:
            yield (
                f"Ordered SKUs without a volume or a weight ({_counted_example(unsized)}) fit any "
                "bin, and need no refills."
            )
        if not warehouse.counts_refills:
            yield "Refills are not counted, as that needs the walking speed."


def _counted_example(skus: list[str]) -> str:
    return f"{len(skus):,}, such as {skus[0]!r}"
