"""`slaprp check`: whether a plan is valid for an instance or a file of orders, and its length."""

import json
import math
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import slaprp
from slaprp import Floor, InputError, Instance, PlanError, UnsupportedError
from slaprp.bins import Stock, addresses_in
from slaprp.errors import counted, number, reported_at
from slaprp.evaluator import checked_stock
from slaprp.formats.tables.warehouse.codes import compare_skus
from slaprp.formats.tables.warehouse.floor import address_text
from slaprp.formats.tables.warehouse.steps import read_steps
from slaprp.formats.text import write_text
from slaprp.layout import Location
from slaprp.planning.bin_types import BinTypes
from slaprp.planning.comparison import Measured
from slaprp.planning.measuring import measure, put_away
from slaprp.routing import POLICIES
from slaprp.routing.walks import unproved_notice
from slaprp.solvers.outside.checks import check_bound

from ..execution import published
from . import replay
from .check_tables import hours_by_part, hours_table, walking_table
from .flags import FLOOR_FLAGS, LAYOUT_FLAGS, given
from .floors import NO_LAYOUT
from .folder import PLAN, STEPS, WORKBOOK, Folder, fingerprint, open_folder
from .inputs import WORKBOOKS, Inputs, naming_the_plan, order_sizes, pairs_of, same_file
from .wording import aligned

NO_STEPS = "none"  # as the value of --steps
NEW_SKUS_SHOWN = 10


class _Checked(NamedTuple):
    """A valid plan. Both `plan` and `today` have an address for every SKU that is ordered."""

    inputs: Inputs
    plan: Stock
    today: Stock | None
    new: dict[str, Location]  # the SKUs that the file of the plan lacks, and where they were put
    steps: int | None  # how many were replayed


def check(arguments: Namespace) -> None:
    """Validate anybody's plan and its steps, and measure it under each policy."""
    order_sizes(arguments, ())
    folder = open_folder(arguments)
    if not arguments.plan.exists():
        raise InputError("cannot be read: No such file or directory", arguments.plan)
    stated = _instance_argument(arguments, folder)
    checked = _for_instance(stated, arguments, folder) if stated else _for_orders(arguments, folder)
    inputs, plan, today = checked.inputs, checked.plan, checked.today
    if arguments.json and any(same_file(arguments.json, path) for path in inputs.paths):
        raise InputError("is an input, and the figures would replace it", arguments.json)
    orders = stated.orders if stated else inputs.orders
    options = given(arguments, ("cart", "wave", "seed")) | {"sizes": order_sizes(arguments, orders)}
    options |= {"bins": inputs.bins, "articles": inputs.articles, "rates": inputs.rates}

    def by_policy(walk: Callable[[str], Measured]) -> tuple[dict[str, Measured], dict[str, str]]:
        measured, refused = {}, {}
        for policy in [arguments.policy] if arguments.policy else POLICIES:
            try:
                measured[policy] = walk(policy)
            except UnsupportedError as error:
                refused[policy] = str(error)
        if not measured:
            raise UnsupportedError(next(iter(refused.values())))
        return measured, refused

    layout, rates = inputs.floor.layout, inputs.rates
    walking, refusals = by_policy(lambda p: measure(orders, layout, plan, p, **options))
    before = {p: measure(orders, layout, today, p, **options) for p in walking if today}
    if arguments.plan.suffix.lower() == ".json":
        _check_stated_figures(arguments.plan, stated)

    print(f"{arguments.plan} is a valid plan of {counted(len(plan) - len(checked.new), 'SKU')}.")
    if checked.steps is not None:
        print(f"Its work list of {counted(checked.steps, 'step')} was replayed, and leads to it.")
    if checked.new:
        print(_new_skus_sentence(checked.new))
    print("", *aligned(walking_table(walking, before, len(orders), bool(arguments.cart))), sep="\n")
    if rates.walking_speed:
        print("", *aligned(hours_table(walking, before, rates)), sep="\n")
    if (made_for := folder.settings.policy) and not stated:
        print(f"Distances are in {arguments.unit}. The plan was made for the policy {made_for!r}.")
    for policy, one in walking.items():
        if unproved := max(one.unproved, before.get(policy, one).unproved):
            print(f"Under {policy}: {unproved_notice(unproved, one.tours)}")
    for refusal in refusals.values():
        print(f"Not measured: {refusal}.")

    def in_hours(measured: dict[str, Measured]) -> dict[str, dict[str, float]] | None:
        hours = {policy: hours_by_part(one, rates) for policy, one in measured.items()}
        return hours if hours and rates.walking_speed else None

    if arguments.json:
        figures: dict[str, Any] = {
            "unit": arguments.unit,
            "policy": folder.settings.policy,
            "orders": len(orders),
            "cart": arguments.cart,
            "walking": {policy: one.cost.walking for policy, one in walking.items()},
            "today": {policy: one.cost.walking for policy, one in before.items()} or None,
            "hours": in_hours(walking),
            "hours_today": in_hours(before),
            "tours": {policy: one.tours for policy, one in walking.items()},
            "unproved": {policy: one.unproved for policy, one in walking.items()},
            "not_measured": refusals,
            "new_skus": checked.new,
            "steps": checked.steps,
            "warnings": inputs.notices,
        }
        write_text(arguments.json, json.dumps(figures, indent=2) + "\n")


def _new_skus_sentence(new: dict[str, Location]) -> str:
    shown = [f"{sku!r} in {address_text(at)}" for sku, at in list(new.items())[:NEW_SKUS_SHOWN]]
    more = "; --json lists them all" * (len(new) > NEW_SKUS_SHOWN)
    return (
        f"New SKUs, which the plan lacks ({len(new):,}), were each put in the best free bin: "
        f"{', '.join(shown)}{more}."
    )


def _check_stated_figures(path: Path, instance: Instance | None) -> None:
    """Refuse a result.json whose objective or bound does not fit its plan. A plan may also be
    tried on other orders, and then only the result's own routes can be compared."""
    result = slaprp.read_result(path)
    with reported_at(path, kind=PlanError):
        stated = number("its objective", result.objective)
        if instance and len(result.routes) in (0, len(instance.orders)):
            measured = slaprp.evaluate(instance, result.assignment, result.policy)
            source = f"on this instance under the policy {result.policy}, the plan measures"
        else:
            measured = math.fsum(number("a length", route.length) for route in result.routes)
            source = "its routes add up to"
        if not math.isclose(stated, measured, rel_tol=1e-9):
            raise InputError(
                f"the stated and the measured length differ: its objective is {stated:.12g}, "
                f"but {source} {measured:.12g}"
            )
        if result.bound is not None:
            check_bound(number("its bound", result.bound, -math.inf), measured)


def _instance_argument(arguments: Namespace, folder: Folder) -> Instance | None:
    """The instance that the first argument names, or None if the arguments are files of orders."""
    if given(arguments, FLOOR_FLAGS):
        return None
    path, *others = arguments.orders
    unread: InputError | None = None
    if not others and not given(arguments, LAYOUT_FLAGS):
        if str(path) in published.paths() and not path.exists():
            return slaprp.read(published.find(str(path)))
        try:
            return slaprp.read(path)
        except InputError as error:
            unread = error
    if folder.has_floor:
        return None
    if not unread or path.suffix.lower() in (".csv", ".tsv", *WORKBOOKS):
        raise InputError(NO_LAYOUT)
    raise InputError(f"{unread}; if it is a file of orders, {NO_LAYOUT}")


def _for_instance(stated: Instance, arguments: Namespace, folder: Folder) -> _Checked:
    inputs = Inputs(arguments, folder._replace(has_floor=False), Floor(stated.layout))
    with inputs.reading():
        plan: Any = _read_plan(inputs, arguments.plan)
        inputs.read_limits()
    for sku in (sku for sku, held in plan.items() if addresses_in(held)[1:]):
        cause = f"SKU {sku!r} has several locations, and in an instance each SKU has one"
        raise PlanError(cause, arguments.plan)
    fixed: Any = {**stated.fixed, **inputs.fixed}
    with naming_the_plan(arguments.plan):
        instance = Instance(stated.layout, stated.orders, fixed, stated.skus)
        checked_stock(instance, plan)
    return _Checked(inputs, plan, inputs.today and {**plan, **inputs.today}, {}, None)


def _for_orders(arguments: Namespace, folder: Folder) -> _Checked:
    inputs = Inputs(arguments, folder)
    with inputs.reading():
        inputs.read_orders()
        plan = _read_plan(inputs, arguments.plan)
        inputs.read_limits()
        orders, layout, today = inputs.orders, inputs.floor.layout, inputs.today
        if any(sku not in plan for sku in orders.skus):
            inputs.warn(compare_skus(plan, orders.skus, arguments.plan))
        # Only a stock other than the one that the plan was made from may have further SKUs.
        known = folder.settings.today
        is_other_stock = bool(today and known and fingerprint(pairs_of(today)) != known)
        for sku in (sku for sku in today or () if sku not in plan and not is_other_stock):
            raise PlanError(f"SKU {sku!r} has no location, though it is in stock", arguments.plan)
        with naming_the_plan(arguments.plan):
            slaprp.check_bins(
                plan, layout, inputs.bins, inputs.zones, inputs.fixed, inputs.articles
            )
        steps = _replay(arguments, inputs, folder, plan, is_other_stock)

    def new_skus(stock: Stock, path: Path) -> dict[str, Location]:
        placed, unplaced = put_away(
            orders,
            layout,
            stock,
            bins=inputs.bins,
            zones=inputs.zones,
            articles=inputs.articles,
            rates=inputs.rates,
        )
        if unplaced:
            others = f" ({len(unplaced):,} SKUs find none)" * (len(unplaced) > 1)
            cause = f"SKU {unplaced[0]!r} has no location, and no free bin can take it{others}"
            raise PlanError(cause, path)
        return placed

    new = new_skus(plan, arguments.plan)
    new_today = new_skus(today, arguments.today) if today else {}
    if new_today:
        inputs.warn(
            f"SKUs that {arguments.today} lacks ({len(new_today):,}, such as "
            f"{next(iter(new_today))!r}) are measured in its best free bins."
        )
    return _Checked(inputs, {**plan, **new}, today and {**today, **new_today}, new, steps)


def _read_plan(inputs: Inputs, path: Path) -> Stock:
    if path.suffix.lower() == ".json":
        return slaprp.read_result(path).assignment
    inputs.read_plan(is_stock=False)
    return inputs.plan


def _replay(
    arguments: Namespace, inputs: Inputs, folder: Folder, plan: Stock, is_other_stock: bool
) -> int | None:
    """Replay the work list, if there is one, and return its number of steps."""
    is_folders_own = arguments.steps is None and arguments.plan.name in (PLAN, WORKBOOK)
    path = folder.file(STEPS) if is_folders_own else arguments.steps
    if path is None or str(path) == NO_STEPS:
        return None
    floor, planned = inputs.open_floor, pairs_of(plan)
    try:
        groups = read_steps(inputs.table("steps", path), floor, inputs.spelling, inputs.skus)
        if inputs.today and not (is_other_stock and is_folders_own):
            start = set(pairs_of(inputs.today))
        else:
            start = replay.start_of(groups, planned, path)
            if is_folders_own and folder.settings.today not in (None, fingerprint(start)):
                raise PlanError(
                    "does not lead to the plan from the stock that it was made for", path
                )
        replay.replay(
            groups,
            start,
            planned,
            floor,
            BinTypes(floor.bins or None, inputs.zones, inputs.articles),
            path,
        )
    except PlanError as error:
        remedy = f"--steps {NO_STEPS} checks the plan without its steps"
        raise PlanError(f"{error.cause}; {remedy}", error.file, error.line) from None
    if inputs.today and (differing := start.symmetric_difference(pairs_of(inputs.today))):
        skus = sorted({sku for sku, _ in differing})
        inputs.warn(
            f"The steps start from another stock than {arguments.today}, which has other bins "
            f"for some SKUs ({len(skus):,}, such as {skus[0]!r}). Plan again before you start."
        )
    return sum(map(len, groups))
