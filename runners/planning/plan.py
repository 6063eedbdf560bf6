"""`slaprp plan`: read the files, call the library, and say what came of it."""

from argparse import Namespace

import slaprp
from slaprp import InputError, Progress, Proposal
from slaprp.planning.example import example_files, write_example, write_warehouse
from slaprp.routing import Router

from ..exit_codes import INTERRUPTED
from . import inputs, outputs, payback, reading, wording
from .facts import Facts, of_floor
from .payback import Rates


def plan(arguments: Namespace) -> None:
    """Plan a warehouse from an export of order lines."""
    from . import report

    if arguments.example == bool(arguments.orders):
        raise InputError("give either a file of orders or --example")
    if arguments.example:
        _use_example(arguments)
    # What can be refused without the orders is, before a long file is read.
    Rates.of(arguments)
    if arguments.cart is None and (arguments.wave is not None or arguments.cart_counts):
        raise InputError("--wave and --cart-counts need --cart")
    floor = inputs.floor(arguments)
    Router(floor.layout, arguments.policy)
    files = [*arguments.orders, *inputs.given(arguments, inputs.FILES).values()]
    names = outputs.prepare(arguments.out, files, floor, arguments.layout)
    orders = reading.orders(arguments.orders, arguments)
    stock = inputs.stock(arguments, floor, orders)
    inputs.warn(notices := [*orders.notices, *stock.notices, *_doubts(arguments)])
    if arguments.threads != 1:
        inputs.warn(["--threads has no effect, as the search gains nothing from more than one."])

    print("Searching. The first run compiles for about half a minute; Ctrl-C keeps the best plan.")
    proposal = slaprp.plan(
        *(orders, floor.layout, arguments.policy),
        bins=list(stock.floor.bins.values()) or None,
        zones=stock.zones or None,
        today=stock.today,
        fixed=stock.fixed,
        cart=arguments.cart,
        sizes=inputs.order_sizes(arguments, orders),
        wave=arguments.wave,
        progress=_Progress(),
        **inputs.given(arguments, ("max_moves", "holdout", "time_limit", "seed", "threads")),
    )

    rates = Rates.of(arguments, orders)
    facts = [
        Facts(orders.sources, reading.counts(orders)),
        of_floor(floor, rates.unit),
        *stock.facts,
    ]
    page = report.render(proposal, floor, orders, rates, facts, [*floor.notices, *notices])
    written = outputs.write(arguments.out, names, proposal, stock, page)
    _summarise(proposal, rates)
    print(f"Wrote {', '.join(written)} to {arguments.out}")
    if proposal.interrupted:
        raise SystemExit(INTERRUPTED)


def example(arguments: Namespace) -> None:
    """Write the orders, the bins and the stock of an invented warehouse, to try `plan` on."""
    print("Wrote", ", ".join(map(str, write_warehouse(arguments.folder))))


def _doubts(arguments: Namespace) -> list[str]:
    measured = inputs.given(arguments, ("aisle_pitch", "bay_pitch", "layout", "distances"))
    if arguments.walking_speed and not measured:
        return ["The hours rest on pitches of 1. Give --aisle-pitch and --bay-pitch."]
    return []


def _summarise(proposal: Proposal, rates: Rates) -> None:
    print("", *wording.aligned(wording.comparison(proposal, rates.unit)), "", sep="\n")
    if proposal.carts:
        print(*wording.aligned(wording.batching(proposal, rates.unit)), "", sep="\n")
    if stages := payback.milestones(payback.stages(proposal, rates)):
        print(*wording.aligned(wording.stopping(stages, rates)), wording.basis(rates), "", sep="\n")
    print(*proposal.verdict(), *proposal.notices, sep="\n")


def _use_example(arguments: Namespace) -> None:
    folder = arguments.out / "example"
    present = all(file.exists() for file in example_files(folder))  # and perhaps edited
    orders, layout, today = example_files(folder) if present else write_example(folder)
    arguments.orders = [orders]
    arguments.layout, arguments.today = arguments.layout or layout, arguments.today or today


class _Progress:
    """A sign of life. Lengths are left out, as the trial and the search measure other orders."""

    def __init__(self) -> None:
        self._due = 10.0

    def __call__(self, now: Progress) -> None:
        if now.seconds >= self._due:
            print(f"{now.seconds:12.0f}  seconds", flush=True)
            self._due = now.seconds + 10
