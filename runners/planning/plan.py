"""`slaprp plan`: read the files, call the library, and write and print the results."""

from argparse import Namespace

import slaprp
from slaprp import InputError, Proposal
from slaprp.planning.example import write_example, write_warehouse
from slaprp.routing import Router

from ..exit_codes import INTERRUPTED
from . import outputs, payback, report, wording
from .flags import given
from .folder import Settings, fingerprint
from .inputs import Inputs, order_sizes, pairs_of
from .payback import Rates
from .progress import ElapsedTime, finishing_despite_ctrl_c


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
    order_sizes(arguments, ())
    inputs = Inputs(arguments)
    floor = inputs.floor
    Router(floor.layout, arguments.policy)
    names = outputs.file_names(arguments.out, floor, arguments.layout)
    outputs.prepare(arguments.out, names, inputs.paths)
    with inputs.reading():
        inputs.read_orders()
        inputs.read_limits()
    measured = given(arguments, ("aisle_pitch", "bay_pitch", "layout", "distances"))
    if arguments.walking_speed and not measured:
        inputs.warn("The hours rest on pitches of 1. Give --aisle-pitch and --bay-pitch.")
    if arguments.threads != 1:
        print("warning: --threads has no effect, as the search gains nothing from more than one.")

    searching = "Searching. The first run compiles for about half a minute"
    print(f"{searching}; Ctrl-C keeps the best plan.", flush=True)
    proposal = slaprp.plan(
        *(inputs.orders, floor.layout, arguments.policy),
        bins=inputs.bins,
        zones=inputs.zones or None,
        today=inputs.today,
        fixed=inputs.fixed,
        cart=arguments.cart,
        sizes=order_sizes(arguments, inputs.orders),
        wave=arguments.wave,
        progress=ElapsedTime(),
        **given(arguments, ("max_moves", "holdout", "time_limit", "seed", "threads")),
    )
    with finishing_despite_ctrl_c() as clock:
        rates = Rates.of(arguments, inputs.orders)
        start = fingerprint(pairs_of(inputs.today)) if inputs.today else None
        settings = Settings(arguments.unit, arguments.policy, arguments.first_bin, floor.end, start)
        page = report.render(proposal, inputs, rates)
        written = outputs.write(arguments.out, names, proposal, inputs, settings, page)
    _summarise(proposal, rates)
    print(f"Wrote {', '.join(written)} to {arguments.out}")
    if proposal.interrupted or clock.interrupted:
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
