"""The entry points to batching. `batch` is for users, and `batch_waves` for a planner that batches
the same orders again and again while their stops change."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from slaprp import evaluator
from slaprp.batching.annealing import Annealing, nanoseconds_per_iteration
from slaprp.batching.baselines import LARGEST_GROUP, first_come, savings
from slaprp.batching.problem import BatchingProblem, Sizes, read_sizes
from slaprp.batching.scattered import Batches, StockedOrders
from slaprp.batching.search import search
from slaprp.bins import Stock
from slaprp.core.clock import Clock
from slaprp.core.rounding import PRECISION, RELATIVE_GAP, cutoff
from slaprp.errors import InputError, check_limits, choice, number, whole_number
from slaprp.instance import Instance
from slaprp.layout import Ints
from slaprp.result import Route, Status, format_number, gap
from slaprp.routing import Router
from slaprp.routing.walks import best_walks, quick_walks, seconds_to_prove, unproved_notice

METHODS = ("search", "savings", "first_come")
MAX_ORDERS = 100_000
SAMPLED_ROUTES = 7  # more would judge the time of the final measuring better, and take longer
MEASURING_MARGIN = 2.0  # more keeps the limit more surely, and leaves more of it unused
MAX_RESERVED = 0.8  # of the time; the search keeps the rest, even if the limit is then overrun
PROOF_SHARE, MIN_PROOF_SECONDS = 0.4, 0.25  # of the time, at most, to prove long tours shortest
CHOICE_ROUNDS = 3  # of searching and choosing bins; more leave each search less time


@dataclass(frozen=True, kw_only=True)
class Batching:
    """Orders divided into batches, and what is proved about them.

    Attributes:
        status: `optimal` if no other batches walk less; `time_limit` or `interrupted` if the
            search was stopped; `feasible` if it ended without a proof.
        objective: The total length of the batches' routes.
        bound: A lower bound on that length for any batches, or `None` if there is none.
        seconds: The time spent, without that spent compiling.
        policy: The routing policy's name.
        method: The name of the method that ran.
        notes: What else a reader should know, in sentences.
        batches: The orders of each batch, as rising indices into the instance's orders. The
            batches follow their first orders.
        routes: One for each batch, in turn.
        unproved: The positions of the batches whose routes are not proved shortest.
    """

    status: Status
    objective: float
    bound: float | None
    seconds: float
    policy: str
    method: str
    notes: tuple[str, ...] = ()
    batches: list[list[int]] = field(repr=False)
    routes: tuple[Route, ...] = field(repr=False)
    unproved: tuple[int, ...] = field(default=(), repr=False)

    @property
    def gap(self) -> float | None:
        """The distance from the bound to the objective, in percent of the objective."""
        return gap(self.objective, self.bound)

    def summary(self) -> str:
        """The status, the figures and the notes as lines of text."""
        rows = [
            ("status", self.status),
            ("objective", format_number(self.objective)),
            ("bound", format_number(self.bound)),
            ("gap", format_number(self.gap, "{:.2f}%")),
            ("batches", len(self.batches)),
            ("seconds", f"{self.seconds:.2f}"),
            *(("note", note) for note in self.notes),
        ]
        return "\n".join(f"{name:>10}  {value}" for name, value in rows)


def batch(
    instance: Instance,
    assignment: Stock,
    capacity: float,
    sizes: Iterable[float] | None = None,
    policy: str = "optimal",
    time_limit: float | None = 10,
    seed: int = 0,
    *,
    method: str = "search",
    names: Iterable[object] | None = None,
) -> Batching:
    """Divide the orders into batches, each walked as one route, with the least walking in all.

    Ctrl-C ends the search with its best batches.

    Args:
        instance: The warehouse and its orders.
        assignment: The location of each of the instance's SKUs, or a list of its locations. A
            batch picks each line where that makes its route shortest.
        capacity: What a cart holds. The sizes of a batch's orders add up to at most this.
        sizes: One number for each order, such as its weight; by default 1. An order is never split.
        policy: How pickers walk: `optimal`, `return`, `s_shape`, `midpoint` or `largest_gap`.
        time_limit: Seconds, not counting the compilation of kernels. A proof ends the search early;
            `None` waits for one, which only a small instance gets.
        seed: Of the search's random choices.
        method: `search`, or one of the baselines `savings` and `first_come`.
        names: What error messages call each order; by default its number, from 1.

    Returns:
        The best batches, measured by the evaluator, with their status and bound.

    Raises:
        PlanError: If the assignment is no plan for the instance.
        InputError: If an order is larger than the cart, or an argument is not valid.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {type(instance).__name__}; see slaprp.read")
    check_limits("batching", {"orders": (len(instance.orders), MAX_ORDERS)})
    clock = Clock(math.inf if time_limit is None else number("time_limit", time_limit))
    seed, method = whole_number("seed", seed, least=0), choice("method", method, METHODS)
    checked = read_sizes(len(instance.orders), capacity, sizes, names)
    with clock.running():
        router = Router(instance.layout, policy, is_quick=True)
        orders = StockedOrders(
            router, instance.orders, evaluator.checked_stock(instance, assignment)
        )
        problem = BatchingProblem(router, *orders.stops(), checked)
        batches = in_turn = members(first_come(problem))
        seconds, bound, granularity = max(PROOF_SHARE * clock.limit, MIN_PROOF_SECONDS), None, 0.0
        status: Status = "feasible"
        if (
            method == "search"
            and orders.has_choices
            and (best := orders.best_partition(checked, seconds))
        ):
            batches, status = best, "optimal"
        elif method != "first_come":
            _reserve_time_to_measure(clock, orders, batches, seconds)
            if method == "savings":
                batches = members(savings(problem))
            elif orders.has_choices:
                batches = _search_with_choices(orders, problem, clock, seed)
            else:
                run = search(problem, clock, seed)
                batches, bound, granularity = members(run.solution), run.bound, run.granularity
                seconds = math.inf if run.proved else seconds
            if clock.expired:
                status = "interrupted" if clock.interrupted else "time_limit"
        seconds = 0 if clock.interrupted else seconds
        walks = best_walks(router, picks := orders.picks(batches), seconds)
        # A search that had too little time for its size may not have reached the simplest rule.
        if method == "search" and _length(orders, in_turn) < (1 - PRECISION) * walks.lengths.sum():
            batches, walks = in_turn, best_walks(router, picks := orders.picks(in_turn), seconds)
        objective, unproved = math.fsum(walks.lengths), np.flatnonzero(walks.unproved).tolist()
        if bound is not None and bound > objective * (1 + 10 * RELATIVE_GAP):
            raise RuntimeError(f"the bound {bound} is above the evaluator's length {objective}")
        if status == "optimal" or (bound is not None and bound > cutoff(objective, granularity)):
            status, bound, unproved = "optimal", objective, []
        routes = evaluator.walked_routes(router, picks, walks)
        return Batching(
            status=status,
            objective=objective,
            bound=bound,
            seconds=clock.seconds,
            policy=policy,
            method=method,
            notes=(unproved_notice(len(unproved), len(batches)),) if unproved else (),
            batches=batches,
            routes=routes,
            unproved=tuple(unproved),
        )


def _search_with_choices(
    orders: StockedOrders, problem: BatchingProblem, clock: Clock, seed: int
) -> Batches:
    """Search with one bin for each line. Then give each line the bin that suits its batch, and
    search again, for as long as that shortens the batches."""
    best, shortest = members(first_come(problem)), math.inf
    for rounds_left in range(CHOICE_ROUNDS, 0, -1):
        with clock.shortened(1 / rounds_left):
            batches = members(search(problem, clock, seed).solution)
        if (length := _length(orders, batches)) < shortest:
            best, shortest = batches, length
        if clock.expired or best is not batches:
            break
        sizes = Sizes(problem.units, problem.capacity)
        problem = BatchingProblem(orders.router, *orders.stops(best), sizes)
    return best


def _length(orders: StockedOrders, batches: Batches) -> float:
    return float(quick_walks(orders.router, orders.picks(batches)).lengths.sum())


def _reserve_time_to_measure(
    clock: Clock, orders: StockedOrders, batches: Batches, proof_seconds: float
) -> None:
    """End the search early enough to measure its routes. A sample of `batches` gives the time."""
    times, proofs, router = [], [], orders.router
    for sampled in batches[:: math.ceil(len(batches) / SAMPLED_ROUTES)]:
        began, picks = clock.seconds, orders.picks([sampled])
        evaluator.walked_routes(router, picks, walks := quick_walks(router, picks))
        times.append(clock.seconds - began)
        proofs.append(float(seconds_to_prove(router, picks)[0]) if walks.unproved[0] else 0.0)
        if clock.seconds > clock.limit / SAMPLED_ROUTES:
            break
    needed = MEASURING_MARGIN * statistics.median_low(times) * len(batches)
    needed += min(statistics.median_low(proofs) * len(batches), proof_seconds)
    if math.isfinite(clock.limit):
        clock.reserve(min(needed, MAX_RESERVED * clock.remaining))


def batch_waves(
    router: Router,
    stops: Ints,
    start: Ints,
    sizes: Sizes,
    wave_start: Ints | None = None,
    batch_of: Ints | None = None,
    effort: float = 0,
    seed: int = 0,
    largest_group: int = LARGEST_GROUP,
) -> Ints:
    """Batching on location indices, with no checks. The work is fixed, so the same arguments give
    the same batches, if no clock expires.

    Args:
        router: The layout under a policy.
        stops: The orders' locations in a row, as `pack` gives them; in any order, with repeats.
        start: Where each order's stops begin, and where the last one's end.
        sizes: From `read_sizes`.
        wave_start: Where each wave's orders begin, and where the last one's end. Orders of
            different waves never share a batch. By default all are one wave.
        batch_of: Batches to start from, as an earlier call returned them; the result is no longer
            than they are, by the lengths of `routing/order_unions`. By default savings makes them.
        effort: Iterations of ruin and recreate for each order. With 0 the start is returned.
        seed: Of the random choices.
        largest_group: The most orders that savings compares with each other. Fewer are quicker.

    Returns:
        For each order, the first order of its batch.
    """
    problem = BatchingProblem(router, stops, start, sizes, wave_start)
    if batch_of is None:
        batch_of = savings(problem, largest_group)
    if effort:
        annealing = Annealing(problem, seed, effort * nanoseconds_per_iteration(problem))
        annealing.start_from(batch_of)
        annealing.anneal(effort)
        batch_of = annealing.state.best_batch_of
    _, first, batch = np.unique(batch_of, return_index=True, return_inverse=True)
    return first[batch]


def members(batch_of: Ints) -> list[list[int]]:
    """The orders of each batch, rising. The batches follow their first orders."""
    batches: dict[int, list[int]] = {}
    for order, batch in enumerate(batch_of.tolist()):
        batches.setdefault(batch, []).append(order)
    return list(batches.values())
