"""`slaprp check`: whether a plan is valid for an instance or a file of orders, and its length."""

import math
from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import slaprp
from slaprp import Floor, InputError, Instance, Orders, PlanError, UnsupportedError
from slaprp.errors import counted, number, reported_at
from slaprp.formats.tables.warehouse.codes import compare_skus
from slaprp.layout import Location
from slaprp.routing import POLICIES, Router
from slaprp.solvers.outside.checks import check_bound

from ..execution import published
from . import inputs, outputs, reading
from .flags import FLOOR_FLAGS, LAYOUT
from .reading import given
from .wording import aligned, length

Plan = Mapping[str, Location]


class _Checked(NamedTuple):
    instance: Instance
    plan: Plan
    today: Plan | None  # with the plan's locations for the SKUs that it lacks


def check(arguments: Namespace) -> None:
    """Validate anybody's plan, and measure it under each policy."""
    if arguments.plan.is_dir():
        arguments.plan /= outputs.PLAN
    if not arguments.plan.exists():
        raise InputError("cannot be read: No such file or directory", arguments.plan)
    stated = _instance_argument(arguments)
    instance, plan, today = _for_instance(stated, arguments) if stated else _for_orders(arguments)
    rows = [["Policy", "Walking", "An order", *["Today", "The plan saves"] * bool(today)]]
    refusals = []
    for policy in [arguments.policy] if arguments.policy else POLICIES:
        try:
            with inputs.naming_the_plan(arguments.plan):
                total = slaprp.evaluate(instance, plan, policy)
        except UnsupportedError as error:
            refusals.append(error)
            continue
        rows.append([policy, f"{total:.10g}", length(total / len(instance.orders))])
        if today:
            before = _walking(instance, today, policy)
            rows[-1] += [f"{before:.10g}", f"{100 * (1 - total / before) if before else 0:z.1f}%"]
    if len(rows) == 1:
        raise refusals[0]
    if arguments.plan.suffix.lower() == ".json":
        _check_stated_figures(arguments.plan, instance, is_its_instance=stated is not None)
    print(f"{arguments.plan} is a valid plan of {counted(len(plan), 'SKU')}.\n")
    print(*aligned(rows), *(f"Not measured: {error}." for error in refusals), sep="\n")


def _check_stated_figures(path: Path, instance: Instance, is_its_instance: bool) -> None:
    """Refuse a result.json whose objective or bound does not fit its plan. A plan may also be
    tried on other orders, and then only the result's own routes can be compared."""
    result = slaprp.read_result(path)
    with reported_at(path, kind=PlanError):
        stated = number("its objective", result.objective)
        if is_its_instance and len(result.routes) in (0, len(instance.orders)):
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


def _instance_argument(arguments: Namespace) -> Instance | None:
    """The instance that the first argument names, or None if the arguments are files of orders."""
    if given(arguments, FLOOR_FLAGS):
        return None
    path, *others = arguments.orders
    unread: InputError | None = None
    if not others and not given(arguments, LAYOUT):
        if str(path) in published.paths() and not path.exists():
            return slaprp.read(published.find(str(path)))
        try:
            return slaprp.read(path)
        except InputError as error:
            unread = error
    if outputs.use_folder(arguments, arguments.plan.parent):
        return None
    if not unread or path.suffix.lower() in (".csv", ".tsv", *inputs.WORKBOOKS):
        raise InputError(inputs.NO_LAYOUT)
    raise InputError(f"{unread}; if it is a file of orders, {inputs.NO_LAYOUT}")


def _for_instance(stated: Instance, arguments: Namespace) -> _Checked:
    floor = Floor(stated.layout)
    plan, stock = _read(arguments, floor, None)
    fixed = {**stated.fixed, **stock.fixed}
    instance = Instance(stated.layout, stated.orders, fixed, stated.skus)
    return _Checked(instance, plan, stock.today and {**plan, **stock.today})


def _for_orders(arguments: Namespace) -> _Checked:
    floor = inputs.read_floor(arguments)
    orders = reading.orders(arguments.orders, arguments)
    plan, stock = _read(arguments, floor, orders)
    if missing := [sku for sku in (*orders.skus, *(stock.today or ())) if sku not in plan]:
        compare_skus(plan, orders.skus, arguments.plan)
        raise PlanError(f"SKU {missing[0]!r} has no location", arguments.plan)
    with inputs.naming_the_plan(arguments.plan):
        bins = inputs.bins_of(floor)
        layout, located = slaprp.check_bins(plan, floor.layout, bins, stock.zones, stock.fixed)
    today = stock.today and located | {sku: floor.location(at) for sku, at in stock.today.items()}
    return _Checked(Instance(layout, orders, None, located), located, today)


def _read(arguments: Namespace, floor: Floor, orders: Orders | None) -> tuple[Plan, inputs.Stock]:
    stock = inputs.read_stock(arguments, floor, orders)
    plan: Plan
    if arguments.plan.suffix.lower() == ".json":
        plan = slaprp.read_result(arguments.plan).assignment
    else:
        plan = inputs.read_assignment(arguments.plan, stock.floor, orders, arguments.encoding)
        stock.notices += plan.notices
    inputs.warn([*(orders.notices if orders else ()), *stock.notices])
    return plan, stock


def _walking(instance: Instance, today: Plan, policy: str) -> float:
    """Today's walking. `evaluate` would refuse an assignment that breaks a plan's limits."""
    index = {sku: instance.layout.index(location) for sku, location in today.items()}
    stops = [[index[sku] for sku in order] for order in instance.orders]
    return float(Router(instance.layout, policy).lengths(stops).sum())
