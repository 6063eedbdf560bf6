"""Label setting: an order's routes of least reduced cost.

Labels advance in levels. A step is either a pick or the arrival at a mandatory stop, so all
complete routes end on the same level. A level keeps the `width` labels with the best completion
bounds, and the best bound among those dropped is reported. A narrow run is thus a heuristic that
still gives a valid lower bound, and a run that drops nothing is exact.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, out_of_time, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.pricing_walks.graph import NO_ARC, RouteGraph
from slaprp.solvers.bcp.completion import LARGE, Subproblem, completions, cut_gains, restrict

# The columns of a label's state. Sets of cuts, then of closed locations, follow from SETS on.
PARENT, NODE, LEFT, HERE, SIBLING, SETS = range(6)
COST, BOUND = range(2)
DEPOT = -1

WORK_BETWEEN_POLLS = 20_000_000  # arcs looked at: a few hundredths of a second
WORK_OF_A_LABEL = 4_000  # in arcs, to settle it and test its dominance
MOST_COMPARISONS = 256  # for a label's dominance; further ones seldom repay their time


class Labels(NamedTuple):
    """`LEFT` counts the picks still to make and `HERE` those made at the label's node."""

    state: Ints
    value: Floats


class Bits(NamedTuple):
    """Sets as words of 32 bits."""

    cuts_at: Ints  # by location
    cuts_ahead: Ints  # by location: the cuts that can still be collected
    mandatory: Ints  # empty in an acyclic graph, where no location needs closing


class Network(NamedTuple):
    """A subproblem on its own part of the graph, with what is worked out before any label."""

    graph: RouteGraph
    subproblem: Subproblem
    bits: Bits
    gains: Floats  # of `cut_gains`
    leave: Floats  # of `completions`, as is the next
    enter: Floats


@subroutine
def cheapest_routes(
    whole: RouteGraph, subproblem: Subproblem, threshold: float, width: int, routes: Ints
) -> tuple[int, float, bool]:
    """Write the picks of routes with a value below `threshold` into `routes`, best first.

    Returns their number, a lower bound on all routes, and whether that bound is the true minimum
    (or else the threshold).
    """
    graph, gains, bits = (
        restrict(whole, subproblem),
        cut_gains(subproblem),
        _bits(subproblem, whole.elementary),
    )
    leave, enter = completions(graph, subproblem, gains)
    if len(graph.location) > LARGE and out_of_time():
        return 0, -NO_ARC, False
    network, steps = Network(graph, subproblem, bits, gains, leave, enter), subproblem.picks
    for is_mandatory in subproblem.mandatory:
        steps += is_mandatory
    columns = SETS + bits.cuts_at.shape[1] + len(bits.mandatory)
    labels = Labels(
        np.empty((1 + steps * width, columns), np.int64), np.empty((1 + steps * width, 2))
    )
    room = 4 * width + len(graph.location) + 1
    candidates = Labels(np.empty((room, SIBLING), np.int64), np.empty((room, 2)))
    for column in range(columns):
        labels.state[0, column] = 0
    labels.state[0, NODE], labels.state[0, LEFT], labels.value[0, COST] = (
        DEPOT,
        subproblem.picks,
        0.0,
    )
    latest = np.empty(len(graph.location), np.int64)  # at each node, the head of a list of siblings
    begin, end, work, dropped = 0, 1, 0, NO_ARC
    for step in range(steps):
        count, limit = 0, threshold
        for label in range(begin, end):
            if count > 4 * width:
                count, limit = 2 * width, _keep_best(candidates, count, 2 * width)
                dropped = min(dropped, limit)
            count = _extend(network, labels, label, limit, candidates, count)
            work += len(graph.location) * (1 + len(subproblem.cut_duals) // 8)
            if work > WORK_BETWEEN_POLLS:
                if out_of_time():
                    return 0, -NO_ARC, False
                work = 0
        begin = end
        latest[:] = -1
        for candidate in _by_bound(candidates, count):
            if end - begin == width:
                dropped = min(dropped, candidates.value[candidate, BOUND])
                break
            if not _settle(network, candidates, candidate, labels, end):
                continue
            node = labels.state[end, NODE]
            # Complete routes need no thinning, and the master is glad of the second best.
            if step == steps - 1 or not _dominated(network, labels, end, latest[node]):
                labels.state[end, SIBLING], latest[node] = latest[node], end
                end += 1
            work += WORK_OF_A_LABEL
            if work > WORK_BETWEEN_POLLS:
                if out_of_time():
                    return 0, -NO_ARC, False
                work = 0
    best = labels.value[begin, BOUND] if end > begin else threshold
    return _read_routes(graph, labels, begin, end, routes), min(best, dropped), best <= dropped


@subroutine
def _bits(subproblem: Subproblem, elementary: bool) -> Bits:
    size, words = len(subproblem.mandatory), (len(subproblem.cut_duals) + 31) // 32
    at, ahead = np.zeros((size, words), np.int64), np.zeros((size, words), np.int64)
    mandatory = np.zeros((size + 31) // 32 if elementary else 0, np.int64)
    for place in range(size - 1, -1, -1):
        for cut in range(len(subproblem.cut_duals)):
            at[place, cut >> 5] |= np.int64(subproblem.cut_sets[cut, place]) << (cut & 31)
        for word in range(words):
            later = ahead[place + 1, word] if place + 1 < size else 0
            ahead[place, word] = -1 if elementary else at[place, word] | later
        if elementary:
            mandatory[place >> 5] |= np.int64(subproblem.mandatory[place]) << (place & 31)
    return Bits(at, ahead, mandatory)


@inlined
def _dual_sum(duals: Floats, word: int, members: int) -> float:
    total = 0.0
    while members:
        lowest = members & -members
        total += duals[32 * word + BIT_NUMBER[lowest % 37]]
        members ^= lowest
    return total


# The 32 lowest powers of two all differ modulo 37.
BIT_NUMBER = np.zeros(37, np.int64)
BIT_NUMBER[[(1 << bit) % 37 for bit in range(32)]] = range(32)


@subroutine(allocates=False)
def _extend(
    network: Network, labels: Labels, label: int, limit: float, candidates: Labels, count: int
) -> int:
    """Add a candidate for each step from `label` whose bound is below `limit`."""
    graph, subproblem, bits, gains, leave, enter = network
    state, location, words = labels.state, graph.location, bits.cuts_at.shape[1]
    tail, left, cost = state[label, NODE], state[label, LEFT], labels.value[label, COST]
    for head in range(0 if graph.elementary else max(tail, 0), len(location)):
        place, here = location[head], state[label, HERE] if head == tail else 0
        length = 0.0
        if head != tail:
            length = graph.start[head] if tail == DEPOT else graph.arc[tail, head]
            if length >= NO_ARC:
                continue
            if graph.elementary and state[label, SETS + words + (place >> 5)] >> (place & 31) & 1:
                continue
        picks = head == tail or not subproblem.mandatory[place]
        if picks and (left == 0 or here == subproblem.most_picks[place]):
            continue
        fresh = 0.0  # what a first pick here would collect
        if here == 0:
            origin = DEPOT if tail == DEPOT else location[tail]
            if picks and cost + length + enter[left, head] - gains[origin, place] >= limit:
                continue
            fresh = subproblem.stop_duals[place]
            for word in range(words):
                new = bits.cuts_at[place, word] & ~state[label, SETS + word]
                fresh += _dual_sum(subproblem.cut_duals, word, new)
        reached = cost + length
        if picks:
            reached, fresh = reached - fresh - subproblem.pick_duals[place], 0.0
        rest, here = left - picks, here + picks
        ahead = leave[rest, head]
        for more in range(1, min(rest, subproblem.most_picks[place] - here) + 1):
            ahead = min(
                ahead, leave[rest - more, head] - more * subproblem.pick_duals[place] - fresh
            )
        if reached + ahead < limit:
            candidates.state[count, PARENT], candidates.state[count, NODE] = label, head
            candidates.state[count, LEFT], candidates.state[count, HERE] = rest, here
            candidates.value[count, COST], candidates.value[count, BOUND] = reached, reached + ahead
            count += 1
    return count


@subroutine
def _by_bound(candidates: Labels, count: int) -> Ints:
    bounds = np.empty(count)
    for candidate in range(count):
        bounds[candidate] = candidates.value[candidate, BOUND]
    return np.argsort(bounds)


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


@inlined
def _settle(network: Network, candidates: Labels, candidate: int, labels: Labels, to: int) -> bool:
    """Make a candidate into label `to`, unless it has passed a mandatory stop without stopping."""
    graph, subproblem, bits = network.graph, network.subproblem, network.bits
    state, parent, words = labels.state, candidates.state[candidate, PARENT], bits.cuts_at.shape[1]
    for column in range(state.shape[1]):
        state[to, column] = (
            candidates.state[candidate, column] if column < SIBLING else state[parent, column]
        )
    for column in range(2):
        labels.value[to, column] = candidates.value[candidate, column]
    tail, place = state[parent, NODE], graph.location[state[to, NODE]]
    if state[to, HERE]:
        for word in range(words):
            state[to, SETS + word] |= bits.cuts_at[place, word]
    if graph.elementary and tail != state[to, NODE]:
        origin = DEPOT if tail == DEPOT else graph.location[tail]
        for other in range(len(subproblem.mandatory)):
            if other == place or graph.on_the_way[origin, place, other]:
                column, bit = SETS + words + (other >> 5), 1 << (other & 31)
                if other != place and subproblem.mandatory[other] and not state[to, column] & bit:
                    return False
                state[to, column] |= bit
    return True


@inlined
def _dominated(network: Network, labels: Labels, label: int, other: int) -> bool:
    """Whether a label of the same level and node does as well along every way on.

    The other must have no more locations closed. With as many picks left it has then made the same
    mandatory stops. It is charged for the cuts that only `label` can still collect.
    """
    graph, subproblem, bits = network.graph, network.subproblem, network.bits
    state, words = labels.state, bits.cuts_at.shape[1]
    place = graph.location[state[label, NODE]]
    for _ in range(MOST_COMPARISONS):
        if other < 0:
            break
        if state[other, LEFT] == state[label, LEFT] and state[other, HERE] == state[label, HERE]:
            lead = labels.value[label, COST] - labels.value[other, COST]
            for column in range(SETS + words, state.shape[1]):
                if state[other, column] & ~state[label, column]:
                    lead = -1.0
            for word in range(words):
                if lead >= 0:
                    only = state[other, SETS + word] & ~state[label, SETS + word]
                    lead -= _dual_sum(
                        subproblem.cut_duals, word, only & bits.cuts_ahead[place, word]
                    )
            if lead >= 0:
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
            parent, place = state[label, PARENT], graph.location[state[label, NODE]]
            if state[label, LEFT] < state[parent, LEFT]:
                at = made
                while at and routes[count, at - 1] > place:
                    routes[count, at] = routes[count, at - 1]
                    at -= 1
                routes[count, at] = place
                made += 1
            label = parent
        new = True
        for earlier in range(count):
            same = 0
            for n in range(picks):
                same += routes[earlier, n] == routes[count, n]
            new &= same < picks
        count += new
    return count
