"""Hill climbing, simulated annealing, and iterated local search with large moves."""

import math
from collections.abc import Callable, Iterator
from operator import methodcaller
from typing import NamedTuple

import numpy as np

from slaprp.core.threads import start_threads
from slaprp.layout import Ints
from slaprp.routing.move_costs.moves import try_move_effort
from slaprp.solvers.heuristics.chain import AT_RANDOM, HOMEWARD, IN_TURN, Chain, Exchanges
from slaprp.solvers.heuristics.scattered import ScatteredProblem
from slaprp.solvers.heuristics.storage import MoveLimit
from slaprp.solvers.heuristics.warehouse import WarehouseProblem
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

EFFORT_PER_SECOND = 2e7  # as `move_effort` counts, and a little below what a core does
ROUND_EFFORT = 500_000  # about 0.01 s in the kernel; shorter rounds spend more time in Python
OFFER_EVERY = 50  # rounds, or more where measuring a plan takes longer than a round
PROPOSING_EFFORT, MEASURING_EFFORT = 3, 10  # of a move, and of an order line in a plan
SLOW_START = 0.05  # of the time; an annealing that lags by less does not depend on the clock
SCREENED_ROUNDS = 4  # times as many moves in a round, as a screened move is about that much quicker
CACHED_LINES, MAX_SLOWDOWN = 250_000, 3.3  # for `slowdown`, as fitted to timings
THREADED_ROUNDS = 4  # times as long with threads, which wait for each other after a round

# After a large move, the plan is annealed again, briefly and coolly. A longer repair mends more of
# the damage, and leaves time for fewer moves. Temperatures are in units of `unit_of_temperature`.
REPAIR_MOVES, REPAIR_HOT, REPAIR_COLD = 100, 0.4, 0.1  # the moves are for each SKU
LARGE_MOVE_TEMPERATURE = 0.5  # for a move with its repair; hotter strays further from the best
MAX_REPAIR_ROUNDS = 10  # where a repair would take longer, there are no large moves

# Under a `MoveLimit`, each SKU away from home pays a price, which is steered to meet the limit.
PRICE_ROUNDS = 2_000  # the fewest rounds in which the price settles
MIN_ROUND = 500  # moves; shorter rounds would spend most of their time in Python
PRICE_FACTOR = 1.05  # a larger factor settles sooner, and swings more
MIN_PRICE = 0.01  # of the last temperature
NEARLY_FULL = 0.02  # of the limit; with fewer moves to spare the price rises
PRICED_UNTIL = 0.97  # of the annealing, whose end then uses up the spare moves
HOMEWARD_TRIES = 6  # for each SKU; one that gets home can open the way for another
HOMEWARD_PRICE = 1e-4  # in units of temperature: enough to break a tie, and no more

# Where SKUs have several bins. More revisions let a copy find the lines that it serves best sooner.
REVISING_SHARE, MIN_REVISIONS = 0.1, 300  # of the work at most; in an annealing, if that allows
SCATTERED_OFFERS = 5  # times as many rounds between offers, as measuring a plan takes longer


class Cooling(NamedTuple):
    """From `hot` to `cold` over `moves`, or over `seconds` if those run out first. Screened moves
    differ too much in their work to be counted, so their `effort` ends the cooling too."""

    hot: float
    cold: float
    moves: int
    seconds: float = math.inf
    effort: float = math.inf  # as `move_effort` counts
    on_round: Callable[[int, float], None] = lambda moves, effort: None  # is told its work


def unit_of_temperature(problem: Problem) -> float:
    """About what it costs to store a typical SKU one location further out."""
    distances = np.unique(problem.round_trips.round(9))
    spacing = float(np.ptp(distances) / (len(distances) - 1)) if len(distances) > 1 else 1.0
    return spacing * math.sqrt(problem.turnover.mean())


def move_effort(problem: Problem) -> float:
    """The work of an average move, in the units of `routing.move_costs.moves.try_move_effort`."""
    return PROPOSING_EFFORT + 2 * _effort_of_all_lines(problem) / len(problem.skus)


def _effort_of_all_lines(problem: Problem) -> float:
    picks, fixed = np.diff(problem.demand.sku_start), np.diff(problem.demand.fixed_start)
    return float(try_move_effort(problem.router, picks + fixed) @ picks)


def slowdown(lines: int) -> float:
    """Samples of orders jump about in memory, which is dear once the routes outgrow the cache."""
    return float(np.clip(lines / CACHED_LINES, 1, MAX_SLOWDOWN))


def hill_climb(
    run: SolverRun,
    plan: Ints,
    seconds: float = math.inf,
    moves: float = math.inf,
    limit: MoveLimit | None = None,
) -> None:
    """Make exchanges that shorten the plan, until there is none or `seconds` or `moves` run out."""
    end = run.clock.seconds + seconds
    chain = Chain(run.problem, plan, 0, limit, _moves_per_revision(run.problem))
    pairs, size = len(plan) * len(chain.storage.occupant), _round_size(run.problem)
    before = None
    try:
        while before is None or not np.array_equal(before, chain.best):
            before = chain.best.copy()
            for first in range(0, pairs, size):
                run.tick()
                chain.advance(exchanges := Exchanges(IN_TURN, first, min(size, pairs - first)))
                moves -= exchanges.moves
                if moves <= 0 or run.clock.seconds > end:
                    return
    finally:
        run.offer(chain.best)


def bring_home(problem: Problem, plan: Ints, home: Ints) -> Ints:
    """The plan with SKUs back at their homes, where an exchange does that at no cost."""
    chain = Chain(problem, plan, 0, MoveLimit(home, len(plan)))
    price = HOMEWARD_PRICE * unit_of_temperature(problem)
    chain.advance(Exchanges(HOMEWARD, 0, HOMEWARD_TRIES * len(plan), price=price))
    return chain.storage.plan


def anneal(run: SolverRun, plan: Ints, cooling: Cooling, limit: MoveLimit | None = None) -> None:
    """Anneal from `plan`. The best plan is offered to the run now and then."""
    problem, demand = run.problem, run.problem.demand
    every = OFFER_EVERY * math.ceil(MEASURING_EFFORT * len(demand.skus) / ROUND_EFFORT)
    if problem.router.has_long_tours(map(range, np.diff(demand.sku_start + demand.fixed_start))):
        every = cooling.moves + 1  # measuring a plan may take seconds, so only the last is offered
    if isinstance(problem, ScatteredProblem):
        every = SCATTERED_OFFERS * every
    chain = new_chain(run, plan, limit)
    try:
        for number, _ in enumerate(cool(run, chain, cooling, limit), 1):
            if number % every == 0:
                run.offer(chain.best)
    finally:
        run.offer(chain.best)


def new_chain(run: SolverRun, plan: Ints, limit: MoveLimit | None) -> Chain:
    return Chain(run.problem, plan, _seed(run), limit, _moves_per_revision(run.problem))


def cool(
    run: SolverRun, chain: Chain, cooling: Cooling, limit: MoveLimit | None = None
) -> Iterator[float]:
    """Make an annealing's moves in rounds, and after each yield the share that is done."""
    problem, clock, start = run.problem, run.clock, run.clock.seconds
    is_screened = isinstance(problem, WarehouseProblem) and problem.is_screened
    size, price = _round_size(problem) * (SCREENED_ROUNDS if is_screened else 1), 0.0
    if limit:
        size = min(size, max(MIN_ROUND, cooling.moves // PRICE_ROUNDS))
        price = max(cooling.hot, limit.price)
    if isinstance(problem, ScatteredProblem):
        size = min(size, max(_moves_per_revision(problem), cooling.moves // MIN_REVISIONS, 1))
    rate, spent = (cooling.cold / cooling.hot) ** (1 / cooling.moves), 0.0
    for_a_move, for_a_line = move_effort(problem), 0.0
    if is_screened:
        for_a_move = PROPOSING_EFFORT
        all_lines = len(problem.demand.skus)
        for_a_line = slowdown(all_lines) * _effort_of_all_lines(problem) / all_lines
    for first in range(0, cooling.moves, size):
        run.tick()
        late = ((clock.seconds - start) / cooling.seconds - SLOW_START) / (1 - SLOW_START)
        progress = max(first / cooling.moves, spent / cooling.effort, late)
        if progress >= 1:
            break
        count, lines = min(size, cooling.moves - first), chain.counters.lines
        temperature = cooling.hot * (cooling.cold / cooling.hot) ** progress
        chain.advance(Exchanges(AT_RANDOM, 0, count, temperature, rate, price))
        effort = count * for_a_move + (chain.counters.lines - lines) * for_a_line
        cooling.on_round(count, effort)
        spent += effort
        if limit:
            price = _next_price(price, chain.counters.spare, limit, cooling.cold, progress)
        yield progress


def make_large_moves(run: SolverRun, moves: int, seconds: float, threads: int = 1) -> None:
    """Iterated local search from the run's plan, until `moves` exchanges or `seconds` are used up.
    Each thread has its own chain."""
    assert run.plan is not None
    problem, plan, end = run.problem, run.plan, run.clock.seconds + seconds
    length, unit = REPAIR_MOVES * len(plan), unit_of_temperature(problem)
    if moves < length or length > MAX_REPAIR_ROUNDS * _round_size(problem):
        if threads > 1:
            run.notes.append("threads had no effect: they serve large moves, and none were made")
        return
    rate = (REPAIR_COLD / REPAIR_HOT) ** (1 / length)
    repair = Exchanges(AT_RANDOM, 0, length, REPAIR_HOT * unit, rate)
    size, left = math.ceil(_round_size(problem, threads) / length), moves // length
    chains = [Chain(problem, plan, _seed(run)) for _ in range(threads)]
    with start_threads(threads) as running:
        while left > 0 and run.clock.seconds < end and not run.proved:
            run.tick()
            arguments = repair, min(size, left), LARGE_MOVE_TEMPERATURE * unit
            running.map(methodcaller("advance", *arguments), chains)
            for chain in chains:
                run.offer(chain.best)
            left -= threads * size


def anneal_and_iterate(run: SolverRun, cooling: Cooling, per_line: int, threads: int = 1) -> None:
    """Anneal, and then make large moves, within the moves and the time of `cooling`. Annealing gets
    up to `per_line` moves for each SKU and order line, which in a large warehouse is all."""
    assert run.plan is not None
    problem, start = run.problem, run.clock.seconds
    moves = min(cooling.moves, per_line * len(problem.demand.skus) * len(problem.skus))
    if not _suits_large_moves(problem):
        moves = cooling.moves
    anneal(run, run.plan, cooling._replace(moves=moves))
    seconds = start + cooling.seconds - run.clock.seconds
    make_large_moves(run, cooling.moves - moves, seconds, threads)


def _suits_large_moves(problem: Problem) -> bool:
    """Large moves know nothing of bin types, bin costs and copies."""
    if not isinstance(problem, WarehouseProblem):
        return True
    return not (
        problem.limits_skus or problem.bin_costs.exist or isinstance(problem, ScatteredProblem)
    )


def _moves_per_revision(problem: Problem) -> int:
    if not isinstance(problem, ScatteredProblem):
        return 0
    return math.ceil(problem.revising_effort / REVISING_SHARE / move_effort(problem))


def _seed(run: SolverRun) -> int:
    return int(run.rng.integers(1 << 62))


def _next_price(price: float, spare: int, limit: MoveLimit, cold: float, progress: float) -> float:
    """The price of a SKU away from home. It rises while the limit is nearly reached, which undoes
    the least useful moves to make room for better ones. At the end it is the least price."""
    if progress > PRICED_UNTIL:
        return limit.price
    is_full = spare < max(2, int(NEARLY_FULL * limit.max_moves))
    steered = price * PRICE_FACTOR if is_full else price / PRICE_FACTOR
    return max(MIN_PRICE * cold, limit.price, steered)


def _round_size(problem: Problem, threads: int = 1) -> int:
    return math.ceil(ROUND_EFFORT * (THREADED_ROUNDS if threads > 1 else 1) / move_effort(problem))
