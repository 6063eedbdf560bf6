"""The root's bound, and the choice of how many orders pricing tracks.

Each tracked order makes exact pricing half again as dear. Where orders often range, that raises the
bound by more than a larger tree would, so the root tracks more of them in stages.
"""

import math
from dataclasses import replace

import numpy as np

from slaprp.solvers.aisles.ascent import Effort
from slaprp.solvers.aisles.node import Node
from slaprp.solvers.aisles.plans import Plans
from slaprp.solvers.aisles.relaxation import PER_TRACKED, Relaxation
from slaprp.solvers.run import SolverRun

# An early bound, the main ascent, and a last one with the patterns that exact pricing has added.
EARLY = Effort(iterations=300, first_step=0.3, last_step=0.02, moves=40)
MAIN = Effort(iterations=250, first_step=0.15, last_step=0.003, moves=40, temperature=0.9)
LAST = Effort(iterations=150, first_step=0.02, last_step=0.002, moves=40, temperature=0.9)
FIRST_DOUBLINGS = 17.5  # the first stage tracks as many orders as these allow
WORTHWHILE = 0.0012  # of the best length: what an order must add to the estimate to be tracked
STAGE_SHARE = 0.9  # of the time left after the ascents; a certificate cut short proves nothing
REPEAT_SHARE = 0.8  # of that, for the last stage's second certificate; plans need the rest
STAGE_SECONDS, STAGE_GROWTH = 15, 5  # it takes no more than this, or these times the time so far
SECONDS_PER_MAIN = 1.7  # what a stage's ascents take, for each second of the first main ascent
# A stage's time is foreseen from the one before, as if screening saved little. A first stage of
# `FORESIGHT` orders fewer than would fit shows what it does save, and leaves time for another.
SECONDS_PER_TRACKED, FORESIGHT = 1.4, 5
MOST_ADDED = 6  # orders in a later stage; further ahead, the time is too often foreseen wrongly


def bound_root(relaxation: Relaxation, plans: Plans) -> tuple[Relaxation, Node]:
    run = relaxation.run
    # An order can pass off only the picks of SKUs that it shares, so those are tracked first.
    orders = np.argsort(-relaxation.shared_picks, kind="stable").tolist()
    run.nodes = 1
    if relaxation.model.modes > 1:
        tracked = (FIRST_DOUBLINGS - len(orders)) / math.log2(PER_TRACKED)
        relaxation = relaxation.tracking(orders[: max(0, int(tracked))])
    root = relaxation.root()
    _ascend(relaxation, root, EARLY)
    _certify(relaxation, root)
    if relaxation.model.tracked:
        plans.improve(relaxation, root)
    else:  # among so many orders, the first tracked ones always pay
        plans.run_heuristic_once()
        relaxation = relaxation.tracking(orders[: max(0, _affordable(relaxation, 0) - FORESIGHT)])
    if run.proved:
        return relaxation, root
    ascents = SECONDS_PER_MAIN * _ascend(relaxation, root, MAIN)
    _certify(relaxation, root)

    while not run.proved and (more := min(MOST_ADDED, _affordable(relaxation, ascents))):
        tighter = relaxation.tracking(orders[: len(orders) - relaxation.untracked + more])
        trial = replace(root, multipliers=root.multipliers.copy())
        _ascend(tighter, trial, MAIN)
        worthwhile = root.estimate + more * WORTHWHILE * run.objective
        if trial.estimate < min(worthwhile, run.cutoff):
            break
        relaxation, root = tighter, trial
        _ascend(relaxation, root, LAST)
        _certify(relaxation, root)
    spare = REPEAT_SHARE * _time_for_pricing(run, ascents / 3)
    if not run.proved and relaxation.pricing_seconds < spare:
        _ascend(relaxation, root, LAST)
        _certify(relaxation, root)
    return relaxation, root


def _time_for_pricing(run: SolverRun, ascents: float) -> float:
    """After ascents of so many seconds."""
    return STAGE_SHARE * (run.clock.remaining - ascents)


def _affordable(relaxation: Relaxation, ascents: float) -> int:
    """How many more orders a stage could track, given the seconds of its ascents."""
    run = relaxation.run
    longest = max(STAGE_SECONDS, STAGE_GROWTH * run.clock.seconds)
    allowed = min(longest, _time_for_pricing(run, ascents))
    growth = max(1, allowed / max(relaxation.pricing_seconds, 1e-6))
    return min(int(math.log(growth, SECONDS_PER_TRACKED)), relaxation.untracked)


def _ascend(relaxation: Relaxation, root: Node, effort: Effort) -> float:
    """Returns the seconds that it took."""
    clock, care = relaxation.run.clock, 1 if effort is EARLY else relaxation.care
    start, effort = clock.seconds, effort._replace(iterations=round(effort.iterations * care))
    root.shares = relaxation.estimate(root, effort, relaxation.enough)
    return clock.seconds - start


def _certify(relaxation: Relaxation, root: Node) -> None:
    relaxation.certify(root)
    relaxation.run.root_bound = root.bound
    relaxation.run.raise_bound(root.bound)
