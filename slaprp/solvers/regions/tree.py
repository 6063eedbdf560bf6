"""The tree: dive until a node closes, then go on from the open node with the lowest bound."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.regions.ascent import NODE, Targets, ascend
from slaprp.solvers.regions.branching import NO_SPLIT, TreeState, choose_split, learn, make_child
from slaprp.solvers.regions.events import (
    ABANDONED,
    BRANCHED,
    INFEASIBLE,
    PRUNED,
    SETTLED,
    SKIPPED,
    UNLISTED,
    Events,
)
from slaprp.solvers.regions.nodes import Nodes, copy_table
from slaprp.solvers.regions.propagation import eliminate, fits_choices, propagate

DIVE_NODES = 200  # with fewer free nodes, the search goes depth first, which needs no more
# How many splits are compared at a node. The first nodes matter most, so they compare more.
FIRST_NODES, FIRST_CANDIDATES, CANDIDATES = 8, 20, 3


class Tree(NamedTuple):
    """`queue[:counters[OPEN]]` are the open nodes, the latest last; the others are free."""

    queue: Ints
    counters: Ints  # indexed by `OPEN`, `NODES` (processed), `DIVING` and `EVENTS`
    abandoned: Floats  # one entry: the lowest bound of a node that could not be settled
    split: Ints  # by node: the split that made it, for the pseudo-costs
    origin: Floats  # by node: whether it is the up child, that child's share, the parent's value
    depth: Ints  # by node
    number: Ints  # by node: its number in the record and the proof, which the kernel never sees
    stop: Flags  # one flag, by which another thread ends `explore`
    events: Events  # of the latest call of `explore`


OPEN, NODES, DIVING, EVENTS = range(4)


def new_tree(count: int, stop: Flags, events: Events) -> Tree:
    """An empty tree with room for `count` nodes."""
    return Tree(
        queue=np.arange(count, dtype=np.int64),
        counters=np.zeros(4, np.int64),
        abandoned=np.array([np.inf]),
        split=np.full(count, NO_SPLIT, np.int64),
        origin=np.zeros((count, 3)),
        depth=np.zeros(count, np.int64),
        number=np.zeros(count, np.int64),
        stop=stop,
        events=events,
    )


def lowest_bound(nodes: Nodes, tree: Tree) -> float:
    return nodes.bound[tree.queue[: tree.counters[OPEN]]].min(initial=tree.abandoned[0])


@kernel
def explore(state: TreeState, tree: Tree, budget: int, targets: Targets, plan: Ints) -> bool:
    """Process up to `budget` nodes. Returns true early if it has written a promising `plan`."""
    queue, counters, nodes = tree.queue, tree.counters, state.nodes
    counters[EVENTS] = 0
    for _ in range(min(budget, len(tree.events.node))):
        top = counters[OPEN] - 1
        if top < 0 or out_of_time() or tree.stop[0]:
            break
        if not counters[DIVING] and len(queue) - top > DIVE_NODES:
            lowest = top
            for position in range(top):
                if nodes.bound[queue[position]] < nodes.bound[queue[lowest]]:
                    lowest = position
            queue[lowest], queue[top] = queue[top], queue[lowest]
        children, has_plan = _process(state, tree, top, targets, plan)
        counters[OPEN], counters[DIVING] = top + children, children
        if has_plan:
            return True
    return False


@subroutine
def _process(
    state: TreeState, tree: Tree, top: int, targets: Targets, plan: Ints
) -> tuple[int, bool]:
    """Replace a node by its children; returns their number, and whether `plan` was written."""
    model, nodes, workspace, pseudo_costs, matched = state
    node, cutoff = tree.queue[top], targets.cutoff
    if nodes.bound[node] > cutoff:
        _note(tree, node, SKIPPED, nodes.bound[node])
        return 0, False
    tree.counters[NODES] += 1
    events, event = tree.events, tree.counters[EVENTS]
    value, is_feasible = np.inf, propagate(model, nodes, node, matched)
    if is_feasible:
        value = ascend(model, nodes, node, workspace, NODE, targets)
        if out_of_time():  # the choices may not be those of the value, so the node stays as it is
            return 1, False
        if len(events.prices):
            copy_table(workspace.choices.prices, events.prices[event])
    if tree.split[node] != NO_SPLIT:
        up, share, before = tree.origin[node]
        gain = max(0.0, min(value, targets.target) - before)
        learn(pseudo_costs, tree.split[node], up == 1, share, gain)
    if value > cutoff:
        _note(tree, node, PRUNED if is_feasible else INFEASIBLE, value)
        return 0, False
    nodes.bound[node] = max(nodes.bound[node], value)

    chosen_length, artificial = 0.0, False
    for order in range(len(model.weights)):
        chosen_length += model.weights[order] * model.lengths[workspace.choices.region[order]]
        artificial |= model.is_artificial[workspace.choices.region[order]]
    for sku in range(len(plan)):
        plan[sku] = matched[sku]
    has_plan = chosen_length <= cutoff and fits_choices(model, workspace.choices, plan)
    eliminate(model, nodes, node, workspace.choices, cutoff - value)

    split, share = NO_SPLIT, 0.0
    full = top + 1 == len(tree.queue)
    if not full:
        candidates = FIRST_CANDIDATES if tree.counters[NODES] < FIRST_NODES else CANDIDATES
        spare = tree.queue[top + 1]
        split, share = choose_split(state, node, spare, value, targets, candidates)
    if split == NO_SPLIT:
        # Each order's regions now pass the same locations, and its choice is the shortest of them,
        # so the matching has settled the node. Only an artificial region leaves it open.
        outcome, bound = ABANDONED if full else SETTLED, nodes.bound[node]
        if has_plan and artificial and not full:
            outcome, bound = UNLISTED, max(bound, chosen_length)
        if outcome != SETTLED:
            tree.abandoned[0] = min(tree.abandoned[0], bound)
        _note(tree, node, outcome, bound)
        return 0, has_plan
    _note(tree, node, BRANCHED, nodes.bound[node])
    events.split[event] = split
    events.up[event] = tree.queue[top + 1] if share > 0.5 else node
    events.down[event] = node if share > 0.5 else tree.queue[top + 1]
    for order in range(len(model.weights)):
        events.twins[event, order] = nodes.twins[node, order]
    for child, up in ((tree.queue[top + 1], share > 0.5), (node, share <= 0.5)):
        make_child(model, nodes, node, child, split, up)
        tree.split[child], tree.depth[child] = split, events.depth[event] + 1
        tree.origin[child, 0], tree.origin[child, 1], tree.origin[child, 2] = up, share, value
    return 2, has_plan


@inlined
def _note(tree: Tree, node: int, outcome: int, bound: float) -> None:
    events, event = tree.events, tree.counters[EVENTS]
    events.node[event], events.depth[event] = node, tree.depth[node]
    events.outcome[event], events.bound[event] = outcome, bound
    tree.counters[EVENTS] += 1
