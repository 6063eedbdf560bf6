"""The commands: read the files, call the library, and say what came of it."""

from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

import slaprp
from runners.planning import outputs
from runners.planning.flags import LAYOUT, READING
from runners.planning.wording import comparison, input_counts, length
from runners.single import INTERRUPTED
from slaprp import InputError, Instance, Layout, Orders, PlanError, Progress, UnsupportedError
from slaprp.formats.plans import Assignment
from slaprp.layout import Location
from slaprp.planning.example import example_files, write_example
from slaprp.routing.router import POLICIES, Router

NO_LAYOUT = "give the layout with --aisles and --bays, or with --layout"


def plan(arguments: Namespace) -> None:
    """Plan a warehouse from an export of order lines."""
    if arguments.example == bool(arguments.orders):
        raise InputError("give either a file of orders or --example")
    if arguments.example:
        folder = arguments.out / "example"
        present = all(file.exists() for file in example_files(folder))  # and perhaps edited
        arguments.orders, *others = example_files(folder) if present else write_example(folder)
        arguments.layout, arguments.today = (
            arguments.layout or others[0],
            arguments.today or others[1],
        )
    layout = _layout(arguments)
    Router(layout, arguments.policy)  # refuses before a long file is read
    inputs = [arguments.orders, arguments.layout, arguments.today, arguments.fixed]
    names = outputs.prepare(arguments.out, filter(None, inputs), layout, arguments.layout)
    orders = _orders(arguments)
    today = arguments.today and _assignment(arguments.today, layout, orders, arguments)
    fixed = arguments.fixed and _assignment(arguments.fixed, layout, orders, arguments, today)
    _warn(orders.notices)
    print("Searching. The first run compiles for about half a minute; Ctrl-C keeps the best plan.")
    proposal = slaprp.plan(
        *(orders, layout, arguments.policy),
        today=today,
        fixed=fixed,
        progress=_Progress(),
        **_picked(arguments, ("max_moves", "holdout", "time_limit", "seed", "threads")),
    )
    outputs.write(arguments.out, names, proposal, orders, arguments.orders.name)
    print("", *_aligned(comparison(proposal)), "", *proposal.verdict(), sep="\n")
    for notice in proposal.notices:
        print(notice)
    print(f"Wrote {', '.join(names)} to {arguments.out}")
    if proposal.interrupted:
        raise SystemExit(INTERRUPTED)


def check(arguments: Namespace) -> None:
    """Validate anybody's plan, and measure it under each policy."""
    instance = None if arguments.layout or _picked(arguments, LAYOUT) else _instance(arguments)
    layout = instance.layout if instance else _layout(arguments)
    orders = None if instance else _orders(arguments)
    assignment: dict[str, Location]
    if arguments.plan.suffix.lower() == ".json":
        assignment = slaprp.read_result(arguments.plan).assignment
    else:
        assignment = _assignment(arguments.plan, layout, orders, arguments)
    fixed = dict(instance.fixed) if instance else {}
    if arguments.fixed:
        fixed |= _assignment(arguments.fixed, layout, orders, arguments)
    _warn(orders.notices if orders else ())
    skus = instance.skus if instance else assignment
    instance = Instance(layout, instance.orders if instance else orders or (), fixed, skus)
    rows = [["Policy", "Walking", "An order"]]
    refusals = []
    for policy in [arguments.policy] if arguments.policy else POLICIES:
        try:
            total = slaprp.evaluate(instance, assignment, policy)
            rows.append([policy, f"{total:.10g}", length(total / len(instance.orders))])
        except PlanError as error:
            raise PlanError(error.cause, arguments.plan) from None
        except UnsupportedError as error:
            refusals.append(error)
    if len(rows) == 1:
        raise refusals[0]
    print(f"{arguments.plan} is a valid plan of {len(assignment):,} SKUs.\n")
    print(*_aligned(rows), *(f"Not measured: {error}." for error in refusals), sep="\n")


def _instance(arguments: Namespace) -> Instance | None:
    """Without layout flags, the orders are an instance, or the plan has its layout beside it."""
    beside = arguments.plan.with_name(outputs.LAYOUT) if arguments.plan.name else arguments.plan
    try:
        return slaprp.read(arguments.orders)
    except InputError as error:
        if beside.is_file():
            arguments.layout = beside
            return None
        if arguments.orders.suffix.lower() in (".csv", ".tsv", ".xlsx"):
            raise InputError(NO_LAYOUT) from None
        raise InputError(f"{error}; if it is a file of orders, {NO_LAYOUT}") from None


def _picked(arguments: Namespace, names: Iterable[str]) -> dict:
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def _layout(arguments: Namespace) -> Layout:
    given = _picked(arguments, LAYOUT)
    if arguments.layout:
        return slaprp.read_layout(arguments.layout, **given)
    if not {"aisles", "bays"} <= given.keys():
        raise InputError(NO_LAYOUT)
    return Layout(**given)


def _orders(arguments: Namespace) -> Orders:
    orders = slaprp.read_orders(arguments.orders, **_picked(arguments, READING))
    print(
        arguments.orders,
        *(f"{count:>12,}  {what}" for what, count in input_counts(orders)),
        sep="\n",
    )
    return orders


def _assignment(
    path: Path,
    layout: object,
    orders: Orders | None,
    arguments: Namespace,
    today: dict | None = None,
) -> Assignment:
    if not isinstance(layout, Layout):
        raise InputError("a plan for a matrix layout must be a result.json", path)
    spelling = orders.spelling if orders else str
    assignment = slaprp.read_plan(
        path, layout, encoding=arguments.encoding, spelling=spelling, today=today
    )
    if orders:
        orders.notices += assignment.notices
    return assignment


def _warn(notices: Iterable[str]) -> None:
    for notice in notices:
        print(f"warning: {notice}")


def _aligned(rows: list[list[str]]) -> list[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return ["  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in rows]


class _Progress:
    """A sign of life. Lengths are left out, as the trial and the search measure other orders."""

    def __init__(self) -> None:
        self._due = 10.0

    def __call__(self, now: Progress) -> None:
        if now.seconds >= self._due:
            print(f"{now.seconds:12.0f}  seconds", flush=True)
            self._due = now.seconds + 10
