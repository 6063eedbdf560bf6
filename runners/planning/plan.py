"""`slaprp plan`: read the files, call the library, and write and print the results."""

import gc
from argparse import Namespace
from itertools import chain

import slaprp
from slaprp import InputError
from slaprp.errors import counted
from slaprp.planning.example import write_example, write_warehouse
from slaprp.routing import Router

from ..exit_codes import INTERRUPTED
from . import outputs, report, wording
from .flags import given
from .folder import FREE_BINS, Settings, fingerprint
from .inputs import Inputs, order_sizes, pairs_of
from .payback import Outlook
from .progress import ElapsedTime, finishing_despite_ctrl_c
from .rates import OF_THE_COST
from .sizes import surplus_stock
from .summary import summary

# Python looks for garbage after this many new objects. A large plan makes millions and leaves
# little garbage, so the usual 700 would cost a twentieth of its time.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


def plan(arguments: Namespace) -> None:
    """Plan a warehouse from an export of order lines."""
    if arguments.example == bool(arguments.orders):
        raise InputError("give either a file of orders or --example")
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    if arguments.example:
        orders_file, layout, today = write_example(arguments.out / "example")
        arguments.orders = [orders_file]
        arguments.layout, arguments.today = arguments.layout or layout, arguments.today or today
    # Bad rates, floors and policies are refused before a long file is read.
    _check_flags_for_moves(arguments)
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
    if arguments.payback_days and not (arguments.orders_per_day or inputs.orders.dates[0]):
        raise InputError("--payback-days needs --orders-per-day, as the orders have no dates")

    searching = "Searching. The first run compiles for about half a minute"
    print(f"{searching}; Ctrl-C keeps the best plan.", flush=True)
    proposal = slaprp.plan(
        *(inputs.orders, floor.layout, arguments.policy),
        bins=inputs.bins,
        zones=inputs.zones or None,
        today=inputs.today,
        fixed=inputs.fixed,
        articles=inputs.articles,
        rates=inputs.rates,
        holdout=arguments.holdout,
        cart=arguments.cart,
        sizes=order_sizes(arguments, inputs.orders),
        wave=arguments.wave,
        progress=ElapsedTime(),
        **given(arguments, ("max_moves", "payback_days", "crews", "time_limit", "seed", "threads")),
    )
    with finishing_despite_ctrl_c() as clock:
        outlook, work = Outlook(proposal), outputs.WorkList.of(proposal, inputs)
        inputs.warn(surplus_stock(chain(*work.groups), inputs.articles, floor))
        start = fingerprint(pairs_of(inputs.today)) if inputs.today else None
        rates = {name: getattr(inputs.rates, name) for name in OF_THE_COST}
        settings = Settings(
            arguments.unit, arguments.policy, arguments.first_bin, floor.end, start, rates
        )
        page = report.render(outlook, inputs, work, arguments.unit)
        documents = outputs.Documents(settings, summary(outlook, inputs, arguments.unit), page)
        written = outputs.write(arguments.out, names, outlook, inputs, work, documents)
    _summarise(outlook, arguments.unit)
    print(f"Wrote {', '.join(written)} to {arguments.out}")
    if proposal.interrupted or clock.interrupted:
        raise SystemExit(INTERRUPTED)


def example(arguments: Namespace) -> None:
    """Write the orders, bins, stock and articles of an invented warehouse, to try `plan` on."""
    print("Wrote", ", ".join(map(str, write_warehouse(arguments.folder))))


def _check_flags_for_moves(arguments: Namespace) -> None:
    needs = {"payback_days": ("today", "walking_speed", "minutes_per_move"), "crews": ("today",)}
    for name in given(arguments, needs):
        if missing := [other for other in needs[name] if getattr(arguments, other) is None]:
            flag, *others = (f"--{one.replace('_', '-')}" for one in (name, *missing))
            raise InputError(f"{flag} needs {' and '.join(others)}")


def _summarise(outlook: Outlook, unit: str) -> None:
    proposal = outlook.proposal
    tables = [
        wording.comparison(proposal, unit),
        proposal.carts and wording.batching(proposal, unit),
        proposal.backtests and wording.backtests(outlook),
        proposal.counts_handling and wording.parts(outlook, unit),
        outlook.milestones and wording.stopping(outlook, unit),
    ]
    for table in filter(None, tables):
        print("", *wording.aligned(table), sep="\n")  # type: ignore[arg-type]
    if outlook.milestones:
        print(wording.assumptions(outlook, unit))
    print(
        "", *(f"{figure} {text}." for figure, text in wording.headline(outlook, unit)), "", sep="\n"
    )
    print(*proposal.verdict(), *proposal.notices, sep="\n")
    if proposal.free_bins:
        coming = counted(len(proposal.free_bins), "new SKU")
        print(f"{FREE_BINS} has the places for the next {coming}.")
