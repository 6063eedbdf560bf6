"""Hold out the latest orders, fit a plan to the rest, and measure it beside the alternatives."""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from slaprp.core.clock import Clock
from slaprp.errors import InputError, number, whole_number
from slaprp.instance import Instance
from slaprp.layout import AnyLayout, Location
from slaprp.planning.addresses import Addresses, addresses_of, written_out
from slaprp.planning.carts.changeover import CartChangeover
from slaprp.planning.carts.fitting import CartFitting
from slaprp.planning.carts.restating import restated
from slaprp.planning.carts.waves import read_waves
from slaprp.planning.changeover import Changeover
from slaprp.planning.fitting import EFFORT_PER_SECOND, Budget, Fitting
from slaprp.planning.notices import notices
from slaprp.planning.proposal import PLAN, RANDOM, TODAY, Candidate, Group, Proposal, Relocation
from slaprp.planning.trial import overfits
from slaprp.planning.warehouse import Bin, Warehouse, Zones
from slaprp.result import Progress
from slaprp.solvers.solver import thread_count

# Without a time limit the search has a set amount of work, so that a seed repeats its plan. If that
# would overrun the allowance, as on a slow machine or a large file, it cools by the clock instead.
SECONDS_PER_LINE, LEAST_SECONDS = 1.8e-4, 20.0
WITH_STEPS = 0.65  # of the seconds for each line, as the steps then take about the rest


def plan(
    orders: Iterable[Iterable[str]],
    layout: AnyLayout,
    policy: str = "optimal",
    *,
    bins: Iterable[Bin] | None = None,
    zones: Zones | None = None,
    today: Mapping[str, Location] | None = None,
    fixed: Mapping[str, Location] | None = None,
    max_moves: int | None = None,
    cart: float | None = None,
    sizes: Iterable[float] | None = None,
    wave: int | None = None,
    holdout: float = 0.2,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> Proposal:
    """Plan a warehouse, and measure the plan beside today's and the storage rules.

    Ctrl-C ends the search with its best plan.

    Args:
        orders: The SKUs of each order, from the earliest order to the latest.
        layout: The warehouse, as aisles or as a distance matrix.
        policy: How pickers walk.
        bins: All the room that there is, instead of the layout's `capacity` at each location.
            With them, `today` and `fixed` give the codes of bins.
        zones: For each SKU that is limited to some zones, their names. A SKU that no other
            argument names is taken to be out of stock, and gets no bin.
        today: Where SKUs are stored now, also those in no order. With it the proposal has steps.
        fixed: SKUs that must be at the given locations.
        max_moves: How many steps the plan may take, and so may each rule. Putting away a SKU that
            `today` lacks does not count.
        cart: What a cart holds, if pickers take several orders at once. The plan is then fitted to
            their tours, and all walking is that of batched orders.
        sizes: What each order takes up of a cart; by default 1.
        wave: How many orders in a row may be batched together. By default those of one day, if
            the orders come from `read_orders` with dates, and else 100.
        holdout: The share of the latest orders that only serves to measure.
        time_limit: Seconds for the search. By default it has a set amount of work, by the number
            of order lines.
        seed: Of the search's random choices.
        threads: Has no effect, as annealing gains nothing from more than one.
        progress: Called a few times a second.

    Raises:
        InputError: If the SKUs do not fit their zones, with the SKUs and zones that cause it.
    """
    if not 0 <= number("holdout", holdout, 0, 1) < 1:
        raise InputError("holdout must be less than 1, so that some orders are left to fit")
    if max_moves is not None and whole_number("max_moves", max_moves, 0) >= 0 and today is None:
        raise InputError("a limit on the moves needs today's assignment")
    thread_count(threads)
    rng = np.random.default_rng(whole_number("seed", seed, least=0))
    warehouse = Warehouse(layout, bins, zones, fixed)
    homes = warehouse.places({} if today is None else today)
    instance = Instance(warehouse.layout, orders, warehouse.locations(warehouse.pinned), homes)
    now = warehouse.addresses(today or {})
    per_line = SECONDS_PER_LINE * (1 if today is None else WITH_STEPS)
    allowance = max(LEAST_SECONDS, per_line * sum(map(len, instance.orders)))
    effort = EFFORT_PER_SECOND * allowance if time_limit is None else math.inf
    clock = Clock(allowance if time_limit is None else number("time_limit", time_limit))
    count = max(1, len(instance.orders) - round(holdout * len(instance.orders)))
    if cart is not None:
        waves, wave = read_waves(instance.orders, orders, cart, sizes, wave)
        count = waves.split(holdout)
    elif sizes is not None or wave is not None:
        raise InputError("sizes and waves of orders need a cart")
    held_out = len(instance.orders) - count

    budget = Budget(clock, effort, seed, progress)
    with clock.running():
        carts = None
        if cart is not None:
            carts = CartFitting(warehouse, waves, count, policy, instance.skus, homes, budget)
        fitting = carts or Fitting(warehouse, instance.orders[:count], policy, instance.skus, homes)
        fitting.router.check_orders(instance.orders)
        rivals = {rule: fitting.by_rule(rule) for rule in fitting.rules}
        rivals[RANDOM] = fitting.at_random(rng)
        # A limit on the moves leaves little room to overfit, and carts have a trial of their own.
        needs_trial = bool(held_out) and max_moves is None and not carts
        overfitted = needs_trial and overfits(fitting, budget)
        fallback = rivals[fitting.rule] if overfitted else None
        steps: tuple[Group, ...] = ()
        if today is None:
            found = addresses_of(warehouse, fallback or fitting.by_search(budget), now, homes)
        else:
            changeover = CartChangeover(carts, budget) if carts else Changeover(fitting, budget)
            if max_moves is None:
                work = changeover.unlimited(fallback)
            else:
                work, rivals = changeover.limited(max_moves, rivals)
            steps, found = written_out(work, now, instance.orders[count:])
            rivals = {TODAY: changeover.today} | rivals
        seconds = clock.seconds

    candidates, held_out_lengths = {}, {}
    for name, placed in ({PLAN: warehouse.check_plan(found)} | rivals).items():
        lengths = fitting.lengths(placed, instance.orders)
        addresses = found if name == PLAN else addresses_of(warehouse, placed, now, homes)
        held_out_lengths[name] = lengths[count:]
        candidates[name] = Candidate(
            name,
            warehouse.locations(placed),
            math.fsum(lengths[:count]),
            math.fsum(lengths[count:]) if held_out else None,
            None if today is None else sum(addresses[sku] != now[sku] for sku in now),
            None if bins is None else {sku: str(code) for sku, code in addresses.items()},
        )
    proposal = Proposal(
        *(instance, policy, held_out, candidates),
        moves=_moves(instance, found, now),
        seconds=seconds,
        interrupted=clock.interrupted,
        fallback=fitting.rule if overfitted else None,
        notices=notices(instance, fitting, today is not None, holdout, clock.interrupted),
        steps=steps,
        max_moves=max_moves,
        held_out_lengths=held_out_lengths,
    )
    return restated(proposal, carts, cart, wave) if carts and cart else proposal


def _moves(instance: Instance, found: Addresses, today: Addresses) -> tuple[Relocation, ...]:
    """The SKUs in most demand come first."""
    turnover = instance.turnover
    return tuple(
        Relocation(sku, today.get(sku), found[sku], turnover[sku])
        for sku in sorted(found, key=lambda sku: (-turnover[sku], sku))
        if found[sku] != today.get(sku)
    )
