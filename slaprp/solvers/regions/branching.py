"""Branching: a *split* divides a node by whether a *subject* has a *feature*.

The subject is an order or a shared SKU. With `L` locations, an order's feature `l` is that its
region passes location `l`, `L + l` that it passes any location from `l` on, and `2 L + a` that it
enters subaisle `a`. A SKU's feature `2 L + a` is that it is stored in subaisle `a`, and a popular
SKU's feature `l` that it is at location `l`.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.regions.ascent import PROBE, RECENT, Targets, Workspace, ascend
from slaprp.solvers.regions.catalogue import Model
from slaprp.solvers.regions.nodes import Nodes, copy_table, locations_of, regions_of
from slaprp.solvers.regions.propagation import propagate

NO_SPLIT = -1
FRACTIONAL = 0.05  # a share nearer than this to 0 or 1 would leave one child almost unchanged
LOPSIDED_SCORE = 1e-4  # the factor for such a split, which puts it behind the others
RELIABLE = 3  # trials of each child; more probes choose better, and each costs a quarter of a node
POPULAR = 12  # orders, from which a split on their SKU beats a split on each of them
# Pseudo-costs underrate such a split, which pays off levels later in all its orders. This factor is
# beyond any ratio of gains, so it comes first. Without it, few SKUs in many orders are enumerated.
POPULAR_SCORE = 1e8
MIN_GAIN = 1 / 500  # of the gap, so that a product of gains still ranks one-sided splits
UNTRIED_GAIN = 0.3  # of the way from the cutoff to the target; more would try more new splits
FADING = 0.93  # of a choice's weight with each later iteration; less follows the latest prices


class PseudoCosts(NamedTuple):
    """By child and split. A split's number is `subject * features + feature`, where the subjects
    are the orders and then the SKUs."""

    gain: Floats  # the sum of the bound's gains, each divided by the change in the share
    trials: Floats


class TreeState(NamedTuple):
    """Everything that processing a node reads and changes."""

    model: Model
    nodes: Nodes
    workspace: Workspace
    pseudo_costs: PseudoCosts
    matched: Ints  # a plan in the latest domain, for the next matching to start from


def new_pseudo_costs(model: Model) -> PseudoCosts:
    splits = (len(model.weights) + len(model.row_start) - 1) * int(_features(model))
    return PseudoCosts(np.zeros((2, splits)), np.zeros((2, splits)))


@inlined
def _features(model: Model) -> int:
    return 2 * len(model.room) + model.subaisle[-1] + 1


def meaning(model: Model, split: int) -> tuple[int, Flags]:
    """A split's subject, and the locations of which its feature asks for one."""
    size, (subject, feature) = len(model.room), divmod(split, int(_features(model)))
    if feature >= 2 * size:
        return subject, model.subaisle == feature - 2 * size
    locations = np.arange(size)
    return subject, locations == feature if feature < size else locations >= feature - size


@inlined
def _is_popular(model: Model, sku: int) -> bool:
    return model.row_start[sku + 1] - model.row_start[sku] >= POPULAR


@subroutine(allocates=False)
def _has(model: Model, region: int, feature: int) -> bool:
    size, locations = len(model.room), locations_of(model, region)
    if size <= feature < 2 * size:
        return locations[len(locations) - 1] >= feature - size
    for location in locations:
        if location == feature or model.subaisle[location] == feature - 2 * size:
            return True
    return False


@subroutine(allocates=False)
def make_child(model: Model, nodes: Nodes, parent: int, child: int, split: int, up: bool) -> None:
    """Write one child of a split into node `child`, which may be the parent itself."""
    orders = len(model.weights)
    subject, feature = split // _features(model), split % _features(model)
    # If any of the subject's twins has the feature, swapping the two gives it to the subject. So
    # the down child may deny the feature to all of them, and they stay twins there.
    twins = nodes.twins[parent, subject] if subject < orders else -1
    kept = begin = 0
    for order in range(orders):
        restricted = order == subject or (not up and nodes.twins[parent, order] == twins)
        end = nodes.start[parent, order + 1]
        nodes.start[child, order] = kept
        for region in nodes.regions[parent, begin:end]:
            if not restricted or _has(model, region, feature) == up:
                nodes.regions[child, kept] = region
                kept += 1
        begin, nodes.twins[child, order] = end, nodes.twins[parent, order]
    nodes.start[child, orders], nodes.bound[child] = kept, nodes.bound[parent]
    if up and subject < orders:
        nodes.twins[child, subject] = orders + subject
    copy_table(nodes.duals[parent], nodes.duals[child])
    copy_table(nodes.usage[parent], nodes.usage[child])
    copy_table(nodes.domain[parent], nodes.domain[child])
    if subject >= orders:
        for location, subaisle in enumerate(model.subaisle):
            inside = location == feature or subaisle == feature - 2 * len(model.room)
            nodes.domain[child, subject - orders, location] &= inside == up


@subroutine(allocates=False)
def learn(pseudo_costs: PseudoCosts, split: int, up: bool, share: float, gain: float) -> None:
    pseudo_costs.gain[int(up), split] += gain / _distance(share, up)
    pseudo_costs.trials[int(up), split] += 1


@inlined
def _distance(share: float, up: bool) -> float:
    return max(FRACTIONAL, 1 - share if up else share)


@subroutine
def choose_split(
    state: TreeState, node: int, spare: int, value: float, targets: Targets, candidates: int
) -> tuple[int, float]:
    """The split to make, and the share of its up child. Splits are scored by pseudo-costs, or if
    seldom tried by a probe of both children in the free node `spare`. `value` is the node's."""
    model, nodes, workspace, pseudo_costs, plan = state
    shares, gap = _shares(model, nodes, node, workspace), targets.target - value
    splits, scores = _most_promising(model, shares, pseudo_costs, targets, gap, candidates)
    if splits[0] == NO_SPLIT:
        return _any_split(model, nodes, node), 0.5
    best = 0
    for rank, split in enumerate(splits):
        if split == NO_SPLIT:
            break
        if min(pseudo_costs.trials[0, split], pseudo_costs.trials[1, split]) < RELIABLE:
            scores[rank] = 1.0
            for up in (False, True):
                make_child(model, nodes, node, spare, split, up)
                reached = np.inf
                if propagate(model, nodes, spare, plan):
                    reached = ascend(model, nodes, spare, workspace, PROBE, targets)
                gain = min(max(reached - value, 0.0), gap)
                learn(pseudo_costs, split, up, shares[split], gain)
                scores[rank] *= MIN_GAIN * gap + gain
        if scores[rank] > scores[best]:
            best = rank
    return splits[best], shares[splits[best]]


@subroutine
def _most_promising(
    model: Model,
    shares: Floats,
    pseudo_costs: PseudoCosts,
    targets: Targets,
    gap: float,
    count: int,
) -> tuple[Ints, Floats]:
    """The open splits with the highest product of expected gains, and those products."""
    splits, scores = np.full(count + 1, NO_SPLIT, np.int64), np.zeros(count + 1)
    untried_rate = UNTRIED_GAIN * (targets.target - targets.cutoff)
    for split, share in enumerate(shares):
        if not 1e-6 < share < 1 - 1e-6:
            continue
        score = 1.0 if FRACTIONAL < share < 1 - FRACTIONAL else LOPSIDED_SCORE
        sku = split // _features(model) - len(model.weights)
        if sku >= 0 and _is_popular(model, sku):
            score *= POPULAR_SCORE
        for up in range(2):
            trials = pseudo_costs.trials[up, split]
            rate = pseudo_costs.gain[up, split] / trials if trials else untried_rate
            score *= MIN_GAIN * gap + _distance(share, up == 1) * rate
        rank = count
        while rank and scores[rank - 1] < score:
            splits[rank], scores[rank] = splits[rank - 1], scores[rank - 1]
            rank -= 1
        splits[rank], scores[rank] = split, score
    return splits[:count], scores[:count]


@subroutine
def _shares(model: Model, nodes: Nodes, node: int, workspace: Workspace) -> Floats:
    """By split: how often the recent choices that the node still allows had its feature."""
    size, orders, features = len(model.room), len(model.weights), _features(model)
    shares = np.zeros((orders + len(model.row_start) - 1, features))
    for order in range(orders):
        total, share, regions = 0.0, shares[order], regions_of(nodes, node, order)
        for age in range(RECENT):
            region, weight = workspace.recent[age, order], FADING**age
            if regions[min(np.searchsorted(regions, region), len(regions) - 1)] != region:
                continue
            total, previous, locations = total + weight, -1, locations_of(model, region)
            for location in locations:
                share[location] += weight
                if model.subaisle[location] != previous:
                    previous = model.subaisle[location]
                    share[2 * size + previous] += weight
            for location in range(locations[-1] + 1):
                share[size + location] += weight
        for feature in range(features):
            share[feature] /= max(total, 1e-9)
    for sku in range(len(model.row_start) - 1):
        share, total, popular = shares[orders + sku], 0.0, _is_popular(model, sku)
        for row in range(model.row_start[sku], model.row_start[sku + 1]):
            for location in range(size):
                used = nodes.usage[node, row, location] * nodes.domain[node, sku, location]
                share[2 * size + model.subaisle[location]] += used
                share[location] += used * popular
                total += used
        for feature in range(features if total else 0):
            share[feature] /= total
    return shares.ravel()


@subroutine
def _any_split(model: Model, nodes: Nodes, node: int) -> int:
    """A split on a location in which two of an order's regions differ, or `NO_SPLIT`."""
    passing = np.empty(len(model.room), np.int64)
    for order in range(len(model.weights)):
        regions = regions_of(nodes, node, order)
        passing[:] = 0
        for region in regions:
            for location in locations_of(model, region):
                passing[location] += 1
        for location in range(len(passing) - 1, -1, -1):
            if 0 < passing[location] < len(regions):
                return order * _features(model) + location
    return NO_SPLIT
