"""`slaprp plan`: read the files, call the library, and write and print the results."""

from argparse import Namespace

import slaprp
from slaprp import InputError, Progress, Proposal
from slaprp.planning.example import write_example, write_warehouse
from slaprp.routing import Router

from ..exit_codes import INTERRUPTED
from . import inputs, outputs, payback, reading, report, wording
from .payback import Rates
from .reading import given, of_floor, of_orders


def plan(arguments: Namespace) -> None:
    """Plan a warehouse from an export of order lines."""
    if arguments.example == bool(arguments.orders):
        raise InputError("give either a file of orders or --example")
    if arguments.example:
        orders_file, layout, today = write_example(arguments.out / "example")
        arguments.orders = [orders_file]
        arguments.layout, arguments.today = arguments.layout or layout, arguments.today or today
    # Bad rates, floors and policies are refused before a long file is read.
    Rates.of(arguments)
    if arguments.cart is None and (arguments.wave is not None or arguments.cart_counts):
        raise InputError("--wave and --cart-counts need --cart")
    floor = inputs.read_floor(arguments)
    Router(floor.layout, arguments.policy)
    files = [*arguments.orders, *given(arguments, inputs.FILES).values()]
    names = outputs.file_names(arguments.out, floor, arguments.layout)
    outputs.prepare(arguments.out, names, files)
    orders = reading.orders(arguments.orders, arguments)
    stock = inputs.read_stock(arguments, floor, orders)
    notices = [*orders.notices, *stock.notices]
    measured = given(arguments, ("aisle_pitch", "bay_pitch", "layout", "distances"))
    if arguments.walking_speed and not measured:
        notices.append("The hours rest on pitches of 1. Give --aisle-pitch and --bay-pitch.")
    inputs.warn(notices)
    if arguments.threads != 1:
        inputs.warn(["--threads has no effect, as the search gains nothing from more than one."])

    print("Searching. The first run compiles for about half a minute; Ctrl-C keeps the best plan.")
    proposal = slaprp.plan(
        *(orders, floor.layout, arguments.policy),
        bins=inputs.bins_of(stock.floor),
        zones=stock.zones or None,
        today=stock.today,
        fixed=stock.fixed,
        cart=arguments.cart,
        sizes=inputs.order_sizes(arguments, orders),
        wave=arguments.wave,
        progress=_ElapsedTime(),
        **given(arguments, ("max_moves", "holdout", "time_limit", "seed", "threads")),
    )

    rates = Rates.of(arguments, orders)
    summaries = [of_orders(orders), of_floor(floor, rates.unit), *stock.summaries]
    page = report.render(proposal, floor, orders, rates, summaries, [*floor.notices, *notices])
    written = outputs.write(arguments.out, names, proposal, stock, page)
    _summarise(proposal, rates)
    print(f"Wrote {', '.join(written)} to {arguments.out}")
    if proposal.interrupted:
        raise SystemExit(INTERRUPTED)


def example(arguments: Namespace) -> None:
    """Write the orders, the bins and the stock of an invented warehouse, to try `plan` on."""
    print("Wrote", ", ".join(map(str, write_warehouse(arguments.folder))))


def _summarise(proposal: Proposal, rates: Rates) -> None:
    print("", *wording.aligned(wording.comparison(proposal, rates.unit)), "", sep="\n")
    if proposal.carts:
        print(*wording.aligned(wording.batching(proposal, rates.unit)), "", sep="\n")
    if points := payback.milestones(payback.stop_points(proposal, rates)):
        print(*wording.aligned(wording.stopping(points, rates)), sep="\n")
        print(wording.assumptions(rates), end="\n\n")
    print(*proposal.verdict(), *proposal.notices, sep="\n")


class _ElapsedTime:
    """Prints the seconds so far. Lengths would mislead, as each search measures other orders."""

    _due = 10.0  # the second of the next line

    def __call__(self, now: Progress) -> None:
        if now.seconds >= self._due:
            print(f"{now.seconds:12.0f}  seconds", flush=True)
            self._due = now.seconds + 10
