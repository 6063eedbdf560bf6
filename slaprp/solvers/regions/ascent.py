"""The volume algorithm: a subgradient method that follows the running mean of the placements."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.layout import Floats
from slaprp.solvers.regions.bound import Choices, new_choices, relax
from slaprp.solvers.regions.catalogue import Indices, Model
from slaprp.solvers.regions.nodes import Nodes, copy_table

RECENT = 32  # iterations whose choices are kept for branching
CAPACITY_STEP = 0.2  # relative step size of capacity prices, which reach every order
FEW_COPIES = 6  # of a SKU, on average; with more, that step size grows
SKIP_RATE = 0.6  # a region's assumed gain on the best, per distance; less skips it for longer
# The share of the way to the target that an iteration aims for. More gains faster, and overshoots.
FIRST_STEP_FACTOR, MAX_STEP_FACTOR, GROWTH, SHRINKAGE = 0.4, 2.0, 1.2, 0.7
LARGE = 20_000  # regions plus prices; from here on, an iteration is worth a look at the clock


class Effort(NamedTuple):
    """How long an ascent goes on, and how often it checks its value by a pass over all regions."""

    iterations: int
    check_every: int  # 0 for an estimate, which is checked only if it passes the cutoff
    patience: int  # iterations without progress before the step size shrinks
    memory: float  # the weight of the latest placements in their running mean


# More iterations give fewer nodes, and dearer ones.
NODE = Effort(iterations=50, check_every=50, patience=3, memory=0.06)
PROBE = Effort(iterations=12, check_every=0, patience=3, memory=0.06)


def root_effort(iterations: int) -> Effort:
    return Effort(iterations, check_every=10, patience=12, memory=0.04)


class Targets(NamedTuple):
    """A bound above `cutoff` closes a node. The ascent aims for `target`, which lies higher because
    the step size shrinks near the aim. Both leave out the problem's constant."""

    cutoff: float
    target: float


class Workspace(NamedTuple):
    choices: Choices
    centre: Floats  # the best duals so far
    trial: Floats  # the duals of this iteration
    mean: Floats  # by SKU and location: its copies' mean usage; unshared SKUs share the last row
    load: Floats  # by location: the usage of all SKUs
    recent: Indices  # by age and order: the region that it chose


def new_workspace(model: Model, regions: int) -> Workspace:
    size = len(model.room)
    centre, trial = np.zeros((2, model.row_start[-1], size))
    mean, load = np.zeros((len(model.row_start), size)), np.zeros(size)
    recent = np.zeros((RECENT, len(model.weights)), np.uint32)
    return Workspace(new_choices(model, regions), centre, trial, mean, load, recent)


@kernel(allocates=False)
def ascend(
    model: Model, nodes: Nodes, node: int, workspace: Workspace, effort: Effort, targets: Targets
) -> float:
    """Improve the node's duals, and return their bound or, without checks, an estimate.

    With checks, `workspace.choices` is left with the orders' choices at those duals, unless the
    clock has run out.
    """
    duals, usage, choices = nodes.duals[node], nodes.usage[node], workspace.choices
    best = checked = relax(model, nodes, node, duals, choices, 0.0, True)
    if best > targets.cutoff:
        return best
    copy_table(duals, workspace.centre)
    _recompute_means(model, usage, workspace)
    step_factor, misses, moved, travelled = FIRST_STEP_FACTOR, 0, False, 0.0
    looks_at_clock = is_large(nodes, node)
    for left in range(effort.iterations - 1, -1, -1):
        if looks_at_clock and out_of_time():
            return checked
        _update_means(model, usage, workspace, left, effort.memory)
        aim = step_factor * (targets.target - best)
        travelled += SKIP_RATE * _set_trial_duals(model, usage, workspace, aim)
        value = relax(model, nodes, node, workspace.trial, choices, travelled, False)
        if value > best + 1e-12 * abs(value):
            best, misses, moved = value, 0, True
            step_factor = min(MAX_STEP_FACTOR, GROWTH * step_factor)
            copy_table(workspace.trial, workspace.centre)
        else:
            misses += 1
            if misses == effort.patience:
                step_factor, misses = SHRINKAGE * step_factor, 0
        due = effort.check_every > 0 and left % effort.check_every == 0
        if moved and (due or best > targets.cutoff):
            best = relax(model, nodes, node, workspace.centre, choices, travelled, True)
            moved = False
            if best >= checked:
                checked = best
                copy_table(workspace.centre, duals)
                if best > targets.cutoff or left == 0:
                    return best
            else:  # a skipped region was the better one
                best, step_factor = checked, SHRINKAGE * step_factor
                copy_table(duals, workspace.centre)
    return relax(model, nodes, node, duals, choices, 0.0, True) if effort.check_every else best


@inlined
def is_large(nodes: Nodes, node: int) -> bool:
    """Whether the clock can stop an ascent at this node."""
    return nodes.start[node, -1] + nodes.duals.shape[1] * nodes.duals.shape[2] > LARGE


@inlined
def _recompute_means(model: Model, usage: Floats, workspace: Workspace) -> None:
    _scale(workspace.mean, 0.0)
    for location in range(len(workspace.load)):
        workspace.load[location] = 0.0
    for row in range(len(usage)):
        used, mean, share = usage[row], workspace.mean[model.row_sku[row]], model.row_share[row]
        for location in range(len(used)):
            mean[location] += share * used[location]
            workspace.load[location] += share * used[location]


@inlined
def _update_means(
    model: Model, usage: Floats, workspace: Workspace, age: int, weight: float
) -> None:
    _scale(usage, 1 - weight)
    _scale(workspace.mean, 1 - weight)
    _scale(workspace.load, 1 - weight)
    for line, row in enumerate(model.rows):
        at = np.uint64(workspace.choices.at[line])
        usage[row, at] += weight
        workspace.mean[model.row_sku[row], at] += weight * model.row_share[row]
        workspace.load[at] += weight * model.row_share[row]
    for order in range(len(model.weights) if age < RECENT else 0):
        workspace.recent[age, order] = workspace.choices.region[order]


@inlined
def _scale(table: Floats, factor: float) -> None:
    cells = table.reshape(table.size)
    for cell in range(len(cells)):
        cells[cell] *= factor


@inlined
def _set_trial_duals(model: Model, usage: Floats, workspace: Workspace, aim: float) -> float:
    """Move from the centre along the subgradient. Returns about how far an order's prices move.
    Capacity prices stay non-negative, and the duals of a SKU's copies keep summing to zero."""
    centre, trial, norm = workspace.centre, workspace.trial, 0.0
    # A SKU's copies share the price of its slot, which must be the higher the more they are.
    copies = len(model.skus) / (len(model.row_start) - 1)
    capacity_step = CAPACITY_STEP * max(1.0, copies / FEW_COPIES) ** 2
    for location in range(len(workspace.load)):
        overload = workspace.load[location] - model.room[location]
        overload = max(0.0, overload) if centre[0, location] == 0 else overload
        trial[0, location] = capacity_step * overload
        norm += capacity_step * overload**2
    norm += _disagreement(model.row_sku, usage, workspace.mean)
    step_size = aim / max(norm, 1.0)
    for location in range(len(workspace.load)):
        trial[0, location] = max(0.0, centre[0, location] + step_size * trial[0, location])
    for row in range(1, len(usage)):
        start, used, out = centre[row], usage[row], trial[row]
        mean = workspace.mean[model.row_sku[row]]
        for location in range(len(out)):
            out[location] = start[location] + step_size * (used[location] - mean[location])
    return step_size * np.sqrt(norm / len(model.weights))


@subroutine(allocates=False, fastmath=True)
def _disagreement(row_sku: Indices, usage: Floats, means: Floats) -> float:
    """The sum of the squared differences between each copy's usage and its SKU's mean."""
    total = 0.0
    for row in range(1, len(usage)):
        used, mean = usage[row], means[row_sku[row]]
        for location in range(len(used)):
            total += (used[location] - mean[location]) ** 2
    return total
