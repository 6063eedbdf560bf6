"""Label setting, which finds an order's routes of lowest reduced cost.

A label is the start of a route. Labels advance in levels: each extension is one pick or the arrival
at a mandatory stop, so all complete routes end on the same level. A level keeps only the `width`
labels with the lowest bounds, and the lowest bound of any dropped label is remembered. So a narrow
search is a heuristic that still gives a valid lower bound, and a search that drops no label is
exact.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, out_of_time, subroutine, trailing_zeros
from slaprp.layout import Floats, Ints
from slaprp.routing.lengths.measure import sort_stops
from slaprp.routing.pricing_walks.graph import NO_ARC, RouteGraph
from slaprp.solvers.bcp.completion import LARGE_GRAPH, Subproblem, completions, cut_gains, restrict

# The columns of `Labels.state`: the label that this one extends, its node, the picks still to make,
# the picks made at this node, and the previous label of this level and node. From SETS on come the
# bit sets of the collected cuts, and then of the locations that the route may no longer visit.
PARENT, NODE, LEFT, HERE, SIBLING, SETS = range(6)
COST, BOUND = range(2)  # of `Labels.value`: the value so far, and that plus its completion bound
DEPOT = -1

ARCS_BETWEEN_POLLS = 20_000_000  # of the clock: a few hundredths of a second
ARCS_PER_LABEL = 4_000  # making a label and testing its dominance takes as long as this many arcs
MAX_COMPARISONS = 256  # in a label's dominance test; further ones seldom repay their time


class Labels(NamedTuple):
    state: Ints
    value: Floats


class BitSets(NamedTuple):
    """Sets as words of 32 bits."""

    cuts_at: Ints  # by location: the cuts that a pick there collects
    cuts_ahead: Ints  # by location: the cuts that can still be collected
    mandatory: Ints  # empty in an acyclic graph, where no location needs closing


class PricingGraph(NamedTuple):
    """A subproblem with its subgraph, and all that is computed before the first label."""

    graph: RouteGraph
    subproblem: Subproblem
    bits: BitSets
    gains: Floats  # from `cut_gains`
    leave: Floats  # from `completions`
    enter: Floats  # from `completions`


@subroutine
def cheapest_routes(
    full_graph: RouteGraph, subproblem: Subproblem, threshold: float, width: int, routes: Ints
) -> tuple[int, float, bool]:
    """Write the picks of routes with a value below `threshold` into `routes`, best first.

    Returns their number, a lower bound on all routes, and whether that bound is the true minimum
    (or else the threshold).
    """
    graph, gains = restrict(full_graph, subproblem), cut_gains(subproblem)
    bits = _bit_sets(subproblem, full_graph.elementary)
    leave, enter = completions(graph, subproblem, gains)
    if len(graph.location) > LARGE_GRAPH and out_of_time():
        return 0, -NO_ARC, False
    prepared, levels = PricingGraph(graph, subproblem, bits, gains, leave, enter), subproblem.picks
    for is_mandatory in subproblem.mandatory:
        levels += is_mandatory
    columns = SETS + bits.cuts_at.shape[1] + len(bits.mandatory)
    max_labels = 1 + levels * width
    labels = Labels(np.empty((max_labels, columns), np.int64), np.empty((max_labels, 2)))
    buffer = 4 * width + len(graph.location) + 1
    candidates = Labels(np.empty((buffer, SIBLING), np.int64), np.empty((buffer, 2)))
    for column in range(columns):
        labels.state[0, column] = 0
    labels.state[0, NODE], labels.state[0, LEFT] = DEPOT, subproblem.picks
    labels.value[0, COST] = 0.0
    latest = np.empty(len(graph.location), np.int64)  # by node: its latest label on this level
    begin, end, arcs_seen, dropped = 0, 1, 0, NO_ARC
    for level in range(levels):
        count, limit = 0, threshold
        for label in range(begin, end):
            if count > 4 * width:
                count, limit = 2 * width, _keep_best(candidates, count, 2 * width)
                dropped = min(dropped, limit)
            count = _extend(prepared, labels, label, limit, candidates, count)
            arcs_seen += len(graph.location) * (1 + len(subproblem.cut_duals) // 8)
            if arcs_seen > ARCS_BETWEEN_POLLS:
                if out_of_time():
                    return 0, -NO_ARC, False
                arcs_seen = 0
        begin = end
        latest[:] = -1
        for candidate in _by_bound(candidates, count):
            if end - begin == width:
                dropped = min(dropped, candidates.value[candidate, BOUND])
                break
            if not _make_label(prepared, candidates, candidate, labels, end):
                continue
            node = labels.state[end, NODE]
            # Complete routes skip the dominance test: the second best is a useful column too.
            if level == levels - 1 or not _dominated(prepared, labels, end, latest[node]):
                labels.state[end, SIBLING], latest[node] = latest[node], end
                end += 1
            arcs_seen += ARCS_PER_LABEL
            if arcs_seen > ARCS_BETWEEN_POLLS:
                if out_of_time():
                    return 0, -NO_ARC, False
                arcs_seen = 0
    best = labels.value[begin, BOUND] if end > begin else threshold
    return _read_routes(graph, labels, begin, end, routes), min(best, dropped), best <= dropped


@subroutine
def _bit_sets(subproblem: Subproblem, elementary: bool) -> BitSets:
    size, words = len(subproblem.mandatory), (len(subproblem.cut_duals) + 31) // 32
    at, ahead = np.zeros((size, words), np.int64), np.zeros((size, words), np.int64)
    mandatory = np.zeros((size + 31) // 32 if elementary else 0, np.int64)
    for location in range(size - 1, -1, -1):
        for cut in range(len(subproblem.cut_duals)):
            at[location, cut >> 5] |= np.int64(subproblem.cut_sets[cut, location]) << (cut & 31)
        for word in range(words):
            later = ahead[location + 1, word] if location + 1 < size else 0
            ahead[location, word] = -1 if elementary else at[location, word] | later
        if elementary:
            mandatory[location >> 5] |= np.int64(subproblem.mandatory[location]) << (location & 31)
    return BitSets(at, ahead, mandatory)


@inlined
def _dual_sum(duals: Floats, word: int, members: int) -> float:
    """The sum of the duals of the cuts in one word of a bit set."""
    total = 0.0
    while members:
        total += duals[32 * word + trailing_zeros(members)]
        members &= members - 1
    return total


@subroutine(allocates=False)
def _extend(
    prepared: PricingGraph, labels: Labels, label: int, limit: float, candidates: Labels, count: int
) -> int:
    """Add each extension of `label` whose bound is below `limit` to the `count` candidates, and
    return their new number."""
    graph, subproblem, bits, gains, leave, enter = prepared
    state, location_of, words = labels.state, graph.location, bits.cuts_at.shape[1]
    tail, left, cost = state[label, NODE], state[label, LEFT], labels.value[label, COST]
    for head in range(0 if graph.elementary else max(tail, 0), len(location_of)):
        location, here = location_of[head], state[label, HERE] if head == tail else 0
        length = 0.0
        if head != tail:
            length = graph.start[head] if tail == DEPOT else graph.arc[tail, head]
            if length >= NO_ARC:
                continue
            closed_column = SETS + words + (location >> 5)
            if graph.elementary and state[label, closed_column] >> (location & 31) & 1:
                continue
        is_pick = head == tail or not subproblem.mandatory[location]
        if is_pick and (left == 0 or here == subproblem.max_picks[location]):
            continue
        first_pick_duals = 0.0
        if here == 0:
            origin = DEPOT if tail == DEPOT else location_of[tail]
            if is_pick and cost + length + enter[left, head] - gains[origin, location] >= limit:
                continue
            first_pick_duals = subproblem.stop_duals[location]
            for word in range(words):
                new = bits.cuts_at[location, word] & ~state[label, SETS + word]
                first_pick_duals += _dual_sum(subproblem.cut_duals, word, new)
        new_cost = cost + length
        if is_pick:
            new_cost = new_cost - first_pick_duals - subproblem.pick_duals[location]
            first_pick_duals = 0.0
        rest, here = left - is_pick, here + is_pick
        ahead = leave[rest, head]
        for more in range(1, min(rest, subproblem.max_picks[location] - here) + 1):
            later = leave[rest - more, head] - more * subproblem.pick_duals[location]
            ahead = min(ahead, later - first_pick_duals)
        if new_cost + ahead < limit:
            candidates.state[count, PARENT], candidates.state[count, NODE] = label, head
            candidates.state[count, LEFT], candidates.state[count, HERE] = rest, here
            candidates.value[count, COST] = new_cost
            candidates.value[count, BOUND] = new_cost + ahead
            count += 1
    return count


@subroutine
def _keep_best(candidates: Labels, count: int, keep: int) -> float:
    """Move the best candidates to the front, and return the best bound among the others."""
    ranked = _by_bound(candidates, count)
    limit, kept = candidates.value[ranked[keep], BOUND], np.zeros(count, np.bool_)
    for rank in range(keep):
        kept[ranked[rank]] = True
    to = 0
    for candidate in range(count):
        if kept[candidate]:
            for column in range(SIBLING):
                candidates.state[to, column] = candidates.state[candidate, column]
            for column in range(2):
                candidates.value[to, column] = candidates.value[candidate, column]
            to += 1
    return limit


@subroutine
def _by_bound(candidates: Labels, count: int) -> Ints:
    bounds = np.empty(count)
    for candidate in range(count):
        bounds[candidate] = candidates.value[candidate, BOUND]
    return np.argsort(bounds)


@inlined
def _make_label(
    prepared: PricingGraph, candidates: Labels, candidate: int, labels: Labels, to: int
) -> bool:
    """Make a candidate into label `to`, unless it has passed a mandatory stop without stopping."""
    graph, subproblem, bits = prepared.graph, prepared.subproblem, prepared.bits
    state, parent, words = labels.state, candidates.state[candidate, PARENT], bits.cuts_at.shape[1]
    for column in range(state.shape[1]):
        state[to, column] = (
            candidates.state[candidate, column] if column < SIBLING else state[parent, column]
        )
    for column in range(2):
        labels.value[to, column] = candidates.value[candidate, column]
    tail, location = state[parent, NODE], graph.location[state[to, NODE]]
    if state[to, HERE]:
        for word in range(words):
            state[to, SETS + word] |= bits.cuts_at[location, word]
    if graph.elementary and tail != state[to, NODE]:
        origin = DEPOT if tail == DEPOT else graph.location[tail]
        for other in range(len(subproblem.mandatory)):
            if other == location or graph.on_the_way[origin, location, other]:
                column, bit = SETS + words + (other >> 5), 1 << (other & 31)
                must_stop = other != location and subproblem.mandatory[other]
                if must_stop and not state[to, column] & bit:
                    return False
                state[to, column] |= bit
    return True


@inlined
def _dominated(prepared: PricingGraph, labels: Labels, label: int, other: int) -> bool:
    """Whether `other` or an earlier sibling is at least as good, however the route goes on.

    A dominating label must be free to visit every location that `label` may visit. With as many
    picks left, it has then made the same mandatory stops. Its cost must be no higher even after
    adding the duals of the cuts that only `label` can still collect.
    """
    graph, subproblem, bits = prepared.graph, prepared.subproblem, prepared.bits
    state, words = labels.state, bits.cuts_at.shape[1]
    location = graph.location[state[label, NODE]]
    for _ in range(MAX_COMPARISONS):
        if other < 0:
            break
        if state[other, LEFT] == state[label, LEFT] and state[other, HERE] == state[label, HERE]:
            advantage = labels.value[label, COST] - labels.value[other, COST]
            for column in range(SETS + words, state.shape[1]):
                if state[other, column] & ~state[label, column]:
                    advantage = -1.0
            for word in range(words):
                if advantage >= 0:
                    only = state[other, SETS + word] & ~state[label, SETS + word]
                    only &= bits.cuts_ahead[location, word]
                    advantage -= _dual_sum(subproblem.cut_duals, word, only)
            if advantage >= 0:
                return True
        other = state[other, SIBLING]
    return False


@subroutine(allocates=False)
def _read_routes(graph: RouteGraph, labels: Labels, begin: int, end: int, routes: Ints) -> int:
    """Write the sorted picks of complete labels, each set of picks once."""
    state, count, picks = labels.state, 0, labels.state[0, LEFT]
    for label in range(begin, end):
        if count == len(routes):
            break
        made = 0
        while label:
            parent, location = state[label, PARENT], graph.location[state[label, NODE]]
            if state[label, LEFT] < state[parent, LEFT]:
                routes[count, made], made = location, made + 1
            label = parent
        sort_stops(routes[count])
        new = True
        for earlier in range(count):
            same = 0
            for n in range(picks):
                same += routes[earlier, n] == routes[count, n]
            new &= same < picks
        count += new
    return count
