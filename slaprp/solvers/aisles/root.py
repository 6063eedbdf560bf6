"""The root's bound, and the choice of how many orders pricing tracks.

Each tracked order makes exact pricing 1.5 times as costly. Where full visits are common, tracking
raises the bound more than a larger tree would, so the root tracks more orders in stages.
"""

import math
from dataclasses import replace

from slaprp.solvers.aisles.ascent import Effort
from slaprp.solvers.aisles.node import Node
from slaprp.solvers.aisles.plans import PlanFinder
from slaprp.solvers.aisles.relaxation import STATES_PER_TRACKED, Relaxation
from slaprp.solvers.run import SolverRun

# An early bound, the main ascent, and a last one with the patterns that exact pricing has added.
EARLY = Effort(iterations=300, first_step_size=0.3, last_step_size=0.02, moves=40)
MAIN = Effort(iterations=250, first_step_size=0.15, last_step_size=0.003, moves=40, temperature=0.9)
LAST = Effort(iterations=150, first_step_size=0.02, last_step_size=0.002, moves=40, temperature=0.9)
FIRST_LOG2_STATES = 17.5  # the first stage tracks as many orders as this allows
MIN_GAIN = 0.0012  # of the best length: what an order must add to the estimate to be tracked
STAGE_SHARE = 0.9  # of the time left after the ascents; unfinished pricing proves nothing
REPEAT_SHARE = 0.8  # of that time, for pricing the last stage again; plans need the rest
STAGE_SECONDS, STAGE_GROWTH = 15, 5  # a stage may take 15 s, or 5 times the time so far
ASCENT_TIME_FACTOR = 1.7  # the time of a stage's ascents, relative to the first main ascent
# A stage's time is forecast from the stage before, assuming that screening saves little. The first
# stage tracks `HELD_BACK` orders fewer than would fit, to measure the saving in time for another.
TIME_PER_TRACKED, HELD_BACK = 1.4, 5
MAX_ADDED = 6  # orders in a later stage; beyond this, the forecast is too often wrong


def bound_root(relaxation: Relaxation, plans: PlanFinder) -> tuple[Relaxation, Node]:
    """Bound the root. Returns the relaxation of the last stage, for the tree, and the root."""
    run, orders = relaxation.run, len(relaxation.run.problem.orders)
    run.nodes = 1
    if run.proof:
        run.proof.aisle_walks()
    if relaxation.model.modes > 1:
        tracked = (FIRST_LOG2_STATES - orders) / math.log2(STATES_PER_TRACKED)
        relaxation = relaxation.tracking(int(tracked))
    root = relaxation.root()
    _ascend(relaxation, root, EARLY)
    _prove_bound(relaxation, root)
    if relaxation.model.tracked:
        plans.use_share_of_time(relaxation, lambda: root)
    else:  # the orders are many, and then tracking the first few always pays
        plans.anneal_in_advance()
        relaxation = relaxation.tracking(_affordable(relaxation, 0) - HELD_BACK)
    if run.proved:
        return relaxation, root
    ascent_seconds = ASCENT_TIME_FACTOR * _ascend(relaxation, root, MAIN)
    _prove_bound(relaxation, root)

    while not run.proved and (added := min(MAX_ADDED, _affordable(relaxation, ascent_seconds))):
        tighter = relaxation.tracking(orders - relaxation.untracked + added)
        trial = replace(root, multipliers=root.multipliers.copy())
        _ascend(tighter, trial, MAIN)
        required = root.estimate + added * MIN_GAIN * run.objective
        if trial.estimate < min(required, run.cutoff):
            break
        relaxation, root = tighter, trial
        _ascend(relaxation, root, LAST)
        _prove_bound(relaxation, root)
    spare = REPEAT_SHARE * _time_for_pricing(run, ascent_seconds / 3)
    if not run.proved and relaxation.pricing_seconds < spare:
        _ascend(relaxation, root, LAST)
        _prove_bound(relaxation, root)
    return relaxation, root


def _time_for_pricing(run: SolverRun, ascent_seconds: float) -> float:
    """The seconds that exact pricing may take after the ascents."""
    return STAGE_SHARE * (run.clock.remaining - ascent_seconds)


def _affordable(relaxation: Relaxation, ascent_seconds: float) -> int:
    """How many more orders a stage could track, given the seconds of its ascents."""
    run = relaxation.run
    longest = max(STAGE_SECONDS, STAGE_GROWTH * run.clock.seconds)
    allowed = min(longest, _time_for_pricing(run, ascent_seconds))
    growth = max(1, allowed / max(relaxation.pricing_seconds, 1e-6))
    return min(int(math.log(growth, TIME_PER_TRACKED)), relaxation.untracked)


def _ascend(relaxation: Relaxation, root: Node, effort: Effort) -> float:
    """Improve the root's multipliers. Returns the seconds that this took."""
    clock, factor = relaxation.run.clock, 1 if effort is EARLY else relaxation.effort_factor
    start, effort = clock.seconds, effort._replace(iterations=round(effort.iterations * factor))
    root.shares = relaxation.estimate(root, effort, relaxation.target)
    return clock.seconds - start


def _prove_bound(relaxation: Relaxation, root: Node) -> None:
    run = relaxation.run
    relaxation.prove_bound(root)
    run.root_bound = max(root.bound, run.root_bound or 0)
    if run.tree:
        run.tree.root_step(min(root.bound, run.objective))
    run.raise_bound(root.bound)
    run.save_if_due()
